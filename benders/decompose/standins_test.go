package decompose_test

import (
	"math"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/model"
)

func TestStandInsGoToTheMaster(t *testing.T) {
	const jobs = "min; a + b; st; b - a - 1e13 w >= -9999999999997; a - b + 1e13 w >= 4; w - v = 0; v - y = 0; bounds; a >= 4; b >= 1; binary; y"
	for text, want := range map[string]struct {
		master    string
		objective float64
	}{
		jobs: {"master of 3 variables", 6},
		"min; 9 y + x + 3 z; st; x - 1e9 w <= 0; w - y <= 0; x + z >= 5; binary; y": {"master of 2 variables", 14},

		// Here w has a cost, and is best a half.
		"min; y + 2 w; st; x - 1e4 w <= 0; w - y <= 0; x >= 5000; binary; y": {"master of 1 variable ", 2},

		// The weight of c is large, but no big M.
		"min; y; st; a + 50 b + 2000 c >= 9; a - y <= 0; b - y <= 0; c - y <= 0; binary; y": {"master of 1 variable ", 1},
	} {
		p := parse(t, text)
		oneBlock := make(decompose.Split, len(p.Vars))
		for j, v := range p.Vars {
			if !v.Integer {
				oneBlock[j] = 1
			}
		}
		for _, split := range []decompose.Split{nil, oneBlock} {
			d, err := decompose.Model(p, split)
			if err != nil {
				t.Fatal(err)
			}
			got := solve(t.Context(), t, p, split, decompose.Options{})
			isRight := got.Status == model.Optimal && math.Abs(got.Objective-want.objective) < 1e-6
			if !isRight || got.Whole != "" || !strings.HasPrefix(d.String(), want.master) {
				t.Errorf("%s, split %v: got %v %v with a %v %s; want %+v", text, split, got.Status, got.Objective, d, got.Whole, want)
			}
		}
	}
}

// The shares add up to 1.00000001, which two sites of a half must still be able to serve.
func TestRoundedSharesInAFeasibilityCut(t *testing.T) {
	for text, want := range map[string]float64{
		"min; 13 u + 2 v + 2 w + a + b + 3 c + d; st; a >= 0.11764706; b >= 0.29411765; c >= 0.41176471; d >= 0.17647059; " +
			"a + b + c + d - 0.5 u - 0.25 v - 0.5 w <= 0; binary; u v w": 16.82352943,
		"min; p + 2 q + 3 r + y; st; p >= 0.33333334; q >= 0.33333334; r >= 0.33333334; p + q + r - y = 0; binary; y": 3,
	} {
		if got := solve(t.Context(), t, parse(t, text), nil, decompose.Options{}); got.Status != model.Optimal || math.Abs(got.Objective-want) > 1e-6 {
			t.Errorf("%s: got %v %v, want %v", text, got.Status, got.Objective, want)
		}
	}
}
