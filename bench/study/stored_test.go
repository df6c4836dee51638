package study

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// The stored study is never rewritten. Its runs must still belong to its plan, and give the same rows.
func TestAStoredStudyOpens(t *testing.T) {
	const stored = "testdata/stored/study-1"
	directory := t.TempDir()
	must(t, os.CopyFS(directory, os.DirFS(stored)))
	must(t, os.Remove(filepath.Join(directory, "runs.csv")))
	plan, err := ReadPlan(filepath.Join(directory, planName))
	must(t, err)
	runAll(t, directory, plan)
	if got, want := readRuns(t, directory, allColumns), readRuns(t, stored, allColumns); len(want) != 18 || !slices.Equal(got, want) {
		t.Errorf("the rows are\n%q, want\n%q", got, want)
	}
}
