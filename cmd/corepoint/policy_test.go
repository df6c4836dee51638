package main

import (
	"context"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
)

// The policy is timed by a clock that the solves move, so that its gain is known.
func TestAutoFollowsAPolicyOnlyIfItGained(t *testing.T) {
	const stored = "../../benders/learn/testdata/stored"
	untimed, err := learn.ReadPolicyFile(filepath.Join(stored, "learned-mw-1"))
	if err != nil {
		t.Fatal(err)
	}
	samples, err := learn.Open(filepath.Join(stored, "samples-2", "validation"))
	if err != nil {
		t.Fatal(err)
	}
	for taken, wantNote := range map[time.Duration]string{time.Second: "", 3 * time.Second: "was not clear"} {
		var now time.Duration
		var solve learn.Solver = func(_ context.Context, options benders.Options) (benders.Result, error) {
			now += 2 * time.Second
			if options.Selector != nil {
				now += taken - 2*time.Second
			}
			return benders.Result{}, nil
		}
		policy, err := untimed.Measure(t.Context(), samples, learn.MeasureOptions{
			Open: func([]byte) (learn.Solver, error) { return solve, nil }, Clock: func() time.Duration { return now },
		})
		if err != nil {
			t.Fatal(err)
		}
		for cuts, want := range map[string]string{"auto": wantNote, "learned-mw": ""} {
			var options benders.Options
			note, err := (&decompositionFlags{cuts: cuts}).applyPolicy(policy, &options)
			if err != nil || (options.Selector != nil) != (want == "") || !strings.Contains(note(), want) {
				t.Errorf("--cuts %s with the gain %v: selector %v, error %v; want the note %q", cuts, policy.Timing().Gain, options.Selector, err, want)
			}
		}
	}
}
