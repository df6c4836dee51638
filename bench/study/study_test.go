package study

import (
	"context"
	"encoding/csv"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/internal/dev/testenv"
)

// tiny is a whole study in a second. Its gap is small, or most solves would end before the first choice of a cut.
func tiny() Plan {
	plan := Quick()
	plan.Strategies = Strategies()
	plan.Sizes, plan.Gap, plan.PoolSize, plan.Epochs = []int{7, 9}, 1e-6, 30, 2
	plan.Training, plan.Validation, plan.Tuning, plan.Test = 2, 1, 1, 2
	return plan
}

func classical() Plan {
	plan := tiny()
	plan.Strategies = []string{"mw", "inout"}
	return plan
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

func runAll(t *testing.T, directory string, plan Plan) {
	t.Helper()
	for _, stage := range plan.Stages() {
		must(t, Run(t.Context(), directory, plan, stage, Options{}))
	}
}

// readRuns returns the rows of runs.csv, without the heading, cut to their first columns.
func readRuns(t *testing.T, directory string, columns int) []string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(directory, "runs.csv"))
	must(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	must(t, err)
	return each(rows[1:], func(row []string) string { return strings.Join(row[:columns], ",") })
}

const timelessColumns, allColumns = 14, 17

// contents returns the files that match a pattern in any of the directories, by their names within them.
func contents(t *testing.T, pattern string, directories ...string) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, directory := range directories {
		paths, err := filepath.Glob(filepath.Join(directory, pattern))
		must(t, err)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			must(t, err)
			files[strings.TrimPrefix(path, directory)] = string(text)
		}
	}
	return files
}

func TestShardsMergeToOneRun(t *testing.T) {
	testenv.Costly(t, "it runs a study twice")
	plan, whole := tiny(), t.TempDir()
	runAll(t, whole, plan)

	// Each stage has its own three directories, and sees those of the stages before.
	var shards []string
	for _, stage := range []Stage{Collect, Train, Validate, Test} {
		earlier := slices.Clone(shards)
		for shard := 1; shard <= 3; shard++ {
			shards = append(shards, t.TempDir())
			must(t, Run(t.Context(), shards[len(shards)-1], plan, stage, Options{Shard: shard, Shards: 3, Merge: earlier}))
		}
	}
	merged := t.TempDir()
	for _, stage := range plan.Stages() {
		must(t, Run(t.Context(), merged, plan, stage, Options{Merge: shards}))
	}
	for pattern, count := range map[string]int{"samples/*/*/*": 12, "policies/*.policy": len(plan.policyIDs())} {
		if got := contents(t, pattern, shards...); len(got) != count || !maps.Equal(got, contents(t, pattern, whole)) {
			t.Errorf("the %d files %s of the shards are not the %d of one run", len(got), pattern, count)
		}
	}
	got, want := readRuns(t, merged, timelessColumns), readRuns(t, whole, timelessColumns)
	if count := (4 + 8) * len(plan.Strategies) * 2; len(got) != count || !slices.Equal(got, want) {
		t.Errorf("the %d runs of the shards are not the %d of one run", len(got), count)
	}
	for _, row := range got {
		if !strings.Contains(row, ",optimal,") {
			t.Errorf("unsolved: %s", row)
		}
	}
	if figures := contents(t, "figures/*.svg", merged); len(figures) != 2*2*4 {
		t.Errorf("got %d figures, want four for each routing and setting", len(figures))
	}

	lastShard, others := len(shards)-1, slices.Clone(shards[:len(shards)-1])
	err := Run(t.Context(), t.TempDir(), plan, Report, Options{Merge: others})
	wantError(t, err, "missing", "test lacks 2 of its 8", "shard 3 of 3")
	wantError(t, Run(t.Context(), t.TempDir(), plan, Report, Options{Merge: append(others, shards[lastShard], shards[lastShard])}), "repeated")
	if err := Run(t.Context(), t.TempDir(), plan, Train, Options{Merge: shards[:2]}); !errors.Is(err, ErrIncomplete) {
		t.Errorf("training without a shard of the samples: %v", err)
	}
	wantError(t, Run(t.Context(), t.TempDir(), plan, Train, Options{Merge: []string{shards[0], shards[1], shards[1], shards[2]}}), "repeated")
}

func TestResumingRepeatsNoRun(t *testing.T) {
	testenv.Costly(t, "it runs a study twice")
	plan, directory := classical(), t.TempDir()
	const before, total = 6, 8 * 4 // It stops half way through an instance.
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := Run(ctx, directory, plan, Test, Options{Progress: func(done, _ int) {
		if done == before {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v after cancellation", err)
	}
	var seen []int
	must(t, Run(t.Context(), directory, plan, Test, Options{Progress: func(done, _ int) { seen = append(seen, done) }}))
	if seen[0] != before || len(seen) != total-before+1 {
		t.Errorf("the counts of runs done are %v, want %d to %d", seen, before, total)
	}
	runAll(t, directory, plan)
	whole := t.TempDir()
	runAll(t, whole, plan)
	if !slices.Equal(readRuns(t, directory, timelessColumns), readRuns(t, whole, timelessColumns)) {
		t.Error("the resumed study has other results")
	}
}

func TestOnlyTheTestSetMayChange(t *testing.T) {
	testenv.Costly(t, "it draws every figure several times")
	plan, directory := classical(), t.TempDir()
	runAll(t, directory, plan)
	before := readRuns(t, directory, allColumns)
	plan.Test, plan.Larger, plan.LargerTest = 3, []int{12}, 1
	runAll(t, directory, plan)
	after := readRuns(t, directory, allColumns)
	if len(after) != len(before)+6*4 || slices.ContainsFunc(before, func(row string) bool { return !slices.Contains(after, row) }) {
		t.Errorf("%d runs grew to %d, or some were made again", len(before), len(after))
	}

	plan.Gap = 0.01
	wantError(t, Run(t.Context(), directory, plan, Test, Options{}), "another study", "Gap is 1e-06, not 0.01")
	other := t.TempDir()
	must(t, os.CopyFS(filepath.Join(other, "test"), os.DirFS(filepath.Join(directory, "test"))))
	wantError(t, Run(t.Context(), other, plan, Test, Options{}), "belongs to another study")
}

func TestChosenOnly(t *testing.T) {
	plan, directory := classical(), t.TempDir()
	plan.ChosenOnly, plan.Routings, plan.Aggregations = true, []hlrp.Routing{hlrp.Single}, aggregationNames
	if err := Run(t.Context(), directory, plan, Test, Options{}); !errors.Is(err, ErrIncomplete) {
		t.Errorf("testing before validation: %v", err)
	}
	must(t, Run(t.Context(), directory, plan, Validate, Options{}))
	for path := range contents(t, "validate/*", directory) {
		edit(t, plan, directory+path, func(r *run) {
			if r.setting == (setting{"mw", "pair"}) || r.setting == (setting{"inout", summed}) {
				r.Seconds = 1e-6
			}
		})
	}
	runAll(t, directory, plan)
	var got []string
	for _, row := range readRuns(t, directory, 6) {
		if rest, ok := strings.CutPrefix(row, "test,single,n7-seed3000000,7,"); ok {
			got = append(got, rest)
		}
	}
	if want := []string{"mw,sum", "mw,pair", "inout,sum"}; !slices.Equal(got, want) {
		t.Errorf("got the runs %v, want %v", got, want)
	}
}

func edit(t *testing.T, plan Plan, path string, change func(*run)) {
	t.Helper()
	r, err := plan.readRecord(path)
	must(t, err)
	for k := range r.Runs {
		change(&r.Runs[k])
	}
	must(t, writeJSON(path, r))
}

func TestBadResultsAreNotReported(t *testing.T) {
	testenv.Costly(t, "it draws every figure several times")
	plan, directory := classical(), t.TempDir()
	runAll(t, directory, plan)
	path := filepath.Join(directory, "test", "paper-n7-seed3000001.json")
	edit(t, plan, path, func(r *run) {
		if r.Strategy == "inout" {
			*r.Objective *= 0.999
		}
	})
	wantError(t, Run(t.Context(), directory, plan, Report, Options{}), "n7-seed3000001 contradict")
	must(t, os.Truncate(path, 100))
	wantError(t, Run(t.Context(), directory, plan, Report, Options{}), path, "damaged")
}

func TestTimeLimitIsAResult(t *testing.T) {
	plan, directory := classical(), t.TempDir()
	plan.TimeLimit, plan.Sizes, plan.Test = time.Nanosecond, []int{40}, 1
	runAll(t, directory, plan)
	for _, row := range readRuns(t, directory, 7) {
		if !strings.HasSuffix(row, ",time-limit") {
			t.Errorf("got %s", row)
		}
	}
	for name, text := range contents(t, "figures/*.svg", directory) {
		if strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
			t.Errorf("%s has a coordinate that is not finite", name)
		}
	}
}
