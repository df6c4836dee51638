package learn

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
)

// The files there are never rewritten. The samples come from three hub instances, and the scout from two epochs on them.
const stored = "testdata/stored"

func storedSamples(t *testing.T) *Dataset {
	t.Helper()
	samples, err := Open(filepath.Join(stored, "samples-1"))
	must(t, err)
	return samples
}

// nonzeros counts the scalars within a value that are not zero. A field that gob drops makes it fall.
func nonzeros(v reflect.Value) (count int) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			count = nonzeros(v.Elem())
		}
	case reflect.Struct:
		for _, field := range v.Fields() {
			count += nonzeros(field)
		}
	case reflect.Slice, reflect.Array:
		for k := range v.Len() {
			count += nonzeros(v.Index(k))
		}
	default:
		if !v.IsZero() {
			count = 1
		}
	}
	return count
}

func TestStoredSamplesOpenWhole(t *testing.T) {
	var counts []int
	for _, file := range storedSamples(t).files {
		var saved demonstration
		_, err := loadFile(file.path, sampleFormat, &saved)
		must(t, err)
		counts = append(counts, nonzeros(reflect.ValueOf(saved)))
	}
	if want := []int{7555, 16048, 15803}; !slices.Equal(counts, want) {
		t.Errorf("the files hold %v numbers, want %v", counts, want)
	}
}

// The loss depends on the meaning of every weight and of every part of a sample.
func TestStoredPoliciesKeepTheirLoss(t *testing.T) {
	for name, want := range map[string]Loss{
		"learned-mw-1":  {Cut: 0.002189, Point: 0.5562},
		"learned-lid-1": {Cut: 0.001999, Point: 2.101},
		"scout-1":       {Point: 0.8454},
	} {
		policy, err := ReadPolicyFile(filepath.Join(stored, name))
		must(t, err)
		got, err := policy.Loss(t.Context(), storedSamples(t))
		must(t, err)
		if !(math.Abs(got.Cut-want.Cut) <= 0.01*want.Cut && math.Abs(got.Point-want.Point) <= 0.01*want.Point) {
			t.Errorf("%s has the loss %+v, want %+v", name, got, want)
		}
	}
}

func TestAStoredCheckpointResumes(t *testing.T) {
	data, err := os.ReadFile(filepath.Join(stored, "checkpoint-1"))
	must(t, err)
	options := TrainOptions{Kind: Scout, Epochs: 2, Checkpoint: filepath.Join(t.TempDir(), "checkpoint")}
	must(t, os.WriteFile(options.Checkpoint, data, 0o666))
	var saved checkpoint
	_, err = loadFile(options.Checkpoint, checkpointFormat, &saved)
	must(t, err)
	if got, want := nonzeros(reflect.ValueOf(saved)), 102_685; got != want {
		t.Errorf("the file holds %d numbers, want %d", got, want)
	}

	training, validation := storedSamples(t).Split()
	got, _, err := Train(t.Context(), training, validation, options)
	must(t, err)
	want, err := ReadPolicyFile(filepath.Join(stored, "scout-1"))
	must(t, err)
	if !slices.Equal(got.weights(), want.weights()) {
		t.Error("the weights are not those of the run that wrote the checkpoint")
	}
	options.Epochs++
	if _, history, err := Train(t.Context(), training, validation, options); err != nil || len(history) != 4 || history[2] != saved.Progress.History[2] {
		t.Errorf("one more epoch gives the history %+v (error %v)", history, err)
	}
}

// These are four days of a stochastic network design, and the policy of three epochs on the first two.
func TestStoredDaysOpenWhole(t *testing.T) {
	samples, err := Open(filepath.Join(stored, "samples-2", "training"), filepath.Join(stored, "samples-2", "validation"))
	must(t, err)
	var counts []int
	for _, file := range samples.files {
		var saved demonstration
		_, err := loadFile(file.path, sampleFormat, &saved)
		must(t, err)
		counts = append(counts, nonzeros(reflect.ValueOf(saved)))
	}
	policy, err := ReadPolicyFile(filepath.Join(stored, "policy-1"))
	must(t, err)
	counts = append(counts, policy.Days(), nonzeros(reflect.ValueOf(policy.model.(forecaster).memory)), nonzeros(reflect.ValueOf(policy.Timing())))
	if want := []int{26393, 24330, 19696, 20605, 2, 18944, 62}; !slices.Equal(counts, want) {
		t.Errorf("the files hold %v numbers, want %v", counts, want)
	}
	if loss, err := policy.Loss(t.Context(), samples); err != nil || math.Abs(loss.Point/0.46-1) > 0.01 {
		t.Errorf("the policy has the loss %+v (error %v)", loss, err)
	}
}
