package gcn

import (
	"bytes"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/model"
)

// storedFile is never rewritten. Its weight k is (37k mod 101 − 48) / 64.
const storedFile = "testdata/stored/weights-1"

func storedWeight(k int) float32 { return float32(37*k%101-48) / 64 }

// storedState has every kind of variable and row, so that each feature counts.
func storedState() State {
	p := &model.Problem{}
	a, b, c := p.Binary("a"), p.Integer("b", 0, 7), p.Continuous("c", -1, 4)
	free, fixed := p.Continuous("free", math.Inf(-1), math.Inf(1)), p.Continuous("fixed", 2, 2)
	p.Maximize(a.Times(9), b.Times(2), c.Times(-0.1), free.Times(0.5))
	p.Require("", model.Sum(a.Times(5), b.Times(3), c.Times(-1)).AtMost(8))
	p.Require("", model.Sum(b, free.Times(2), fixed).Equals(6))
	p.Require("", model.Sum(a, c.Times(4), free.Times(-1)).Between(-3, 12))
	return State{Problem: p, X: []float64{0.8, 1.5, 0.5, 1.25, 2}, Duals: []float64{0.6, 0.25, 0}, Incumbent: []float64{1, 1, 0, 1.5, 2}}
}

// The weights must not only load: they must still mean what they meant.
func TestStoredWeightsOpen(t *testing.T) {
	stored, err := os.ReadFile(storedFile)
	if err != nil {
		t.Fatal(err)
	}
	network, err := Read(bytes.NewReader(stored))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := network.Config(), (Config{Width: 6, Convolutions: 2, Outputs: 2, Label: "stored"}); got != want {
		t.Errorf("the shape is %+v, want %+v", got, want)
	}
	var weights []float32
	for _, p := range network.Parameters() {
		weights = append(weights, p.Data()...)
	}
	for k, weight := range weights {
		if weight != storedWeight(k) {
			t.Fatalf("weight %d is %v, want %v", k, weight, storedWeight(k))
		}
	}
	got := evaluate(t, network, graphOf(t, storedState()))
	want := []float32{-4.645103, -4.203497, -4.335786, -3.21241, -3.44731, -2.607745, -4.043856, -2.64541, -1.996714, -0.554187}
	if !slices.EqualFunc(got, want, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-4 }) {
		t.Errorf("the outputs are %v, want %v", got, want)
	}

	later := bytes.Replace(stored, []byte("corepoint-weights 1"), []byte("corepoint-weights 99"), 1)
	if _, err := Read(bytes.NewReader(later)); err == nil || !strings.Contains(err.Error(), `has version "99"`) {
		t.Errorf("a later version gives the error %v", err)
	}
}
