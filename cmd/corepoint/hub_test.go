package main

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/spf13/pflag"

	"github.com/corepoint/corepoint/cmd/corepoint/internal/hubflags"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/hlrp/hubfile"
	"github.com/corepoint/corepoint/internal/dev/testenv"
)

func TestHubCases(t *testing.T) {
	rows := testenv.Table(t, "../../hlrp/testdata/optima.tsv")
	if !testenv.Thorough() {
		rows = slices.DeleteFunc(rows, func(row testenv.Row) bool { return readRow(t, row).Size() > 15 })
	}
	reproduce(t, rows)
}

func TestPublishedHubOptima(t *testing.T) {
	reproduce(t, slices.DeleteFunc(testenv.Optima(t, "hub"), func(row testenv.Row) bool { return row.Size() > 25 }))
}

func TestPlanningCases(t *testing.T) {
	reproduce(t, testenv.Table(t, "../../hlrp/testdata/planning/optima.tsv"))
}

// The rows of 100 nodes are large enough to be screened.
func TestPublishedCapacitatedOptima(t *testing.T) {
	for _, row := range testenv.Optima(t, "capacitated") {
		if n := row.Size(); n <= 20 || n == 100 && !testing.Short() {
			t.Run(row.Label(), func(t *testing.T) { checkRow(t, row, readRow(t, row), "auto") })
		}
	}
}

func TestRowsOfOptimaAreRead(t *testing.T) {
	for _, row := range testenv.Optima(t, "hub") {
		if n := row.Size(); n <= 25 {
			in := readRow(t, row)
			if hubs := len(row.Hubs()); in.Size() != n || hubs > 0 && (hubs < in.MinHubs || hubs > in.MaxHubs) {
				t.Errorf("%s: %d nodes and %d to %d hubs", row.Label(), in.Size(), in.MinHubs, in.MaxHubs)
			}
		}
	}
}

// readRow reads the row's file with the row's flags.
func readRow(t testing.TB, row testenv.Row) *hlrp.Instance {
	t.Helper()
	var options hubfile.Options
	flags := pflag.NewFlagSet(row.Name, pflag.ContinueOnError)
	hubflags.BindReading(flags, &options)
	hubflags.BindModel(flags, &options)
	hubflags.BindPlanning(flags, &options)
	if err := flags.Parse(row.Flags()); err != nil {
		t.Fatalf("%s: %v", row.Name, err)
	}
	in, _, err := hubfile.ReadFile(row.Path, options)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// reproduce solves each row under three cut strategies, and costs the printed solution again.
func reproduce(t *testing.T, rows []testenv.Row) {
	for _, row := range rows {
		in := readRow(t, row)
		if testing.Short() && in.Size() > 10 {
			continue
		}
		for _, cuts := range []string{"classic", "mw", "learned-mw"} {
			t.Run(row.Label()+"/"+cuts, func(t *testing.T) {
				t.Parallel()
				checkRow(t, row, in, cuts)
			})
		}
	}
}

func checkRow(t *testing.T, row testenv.Row, in *hlrp.Instance, cuts string) {
	arguments := append([]string{"hub", "solve", row.Path, "--cuts", cuts, "--threads", "1"}, row.Flags()...)
	if cuts == "mw" && (testing.Short() || in.Size() != 20) { // Filling the whole pool is most of the work.
		arguments = append(arguments, "--pool", "100")
	}
	got, status, messages := call(t.Context(), t, nil, arguments...)
	if row.Status == "infeasible" && got.Status == row.Status {
		return
	}
	if status != exitOK || got.Status != "optimal" || row.Status == "infeasible" {
		t.Fatalf("got %q and exit status %d; %s", got.Status, status, messages)
	}
	if math.Abs(*got.Objective-row.Objective) > 2*row.Rounding()+1e-7*row.Objective {
		t.Errorf("got %v, want %v", *got.Objective, row.Objective)
	}
	solution := hlrp.Solution{Hubs: fromZero(got.Hubs), Allocation: fromZero(got.Allocation)}
	for _, tour := range got.Tours {
		solution.Tours = append(solution.Tours, fromZero(tour))
	}
	if cost, err := in.Cost(solution); err != nil || math.Abs(cost-*got.Objective) > 1e-9*cost {
		t.Errorf("the printed solution costs %v, not %v; %v", cost, *got.Objective, err)
	}
	if want := row.Hubs(); want != nil && !slices.Equal(solution.Hubs, want) {
		t.Errorf("got hubs %v, want %v, counting from 0", solution.Hubs, want)
	}
}

func TestCBCAgreesOnTheExport(t *testing.T) {
	for _, routing := range []string{"paper", "single", "multiple"} {
		instance := []string{"--random", "6", "--routing", routing}
		ours, _, _ := call(t.Context(), t, nil, append([]string{"hub", "solve"}, instance...)...)
		for _, name := range []string{"model.mps", "model.lp"} {
			path := filepath.Join(t.TempDir(), name)
			if status := run(t.Context(), append([]string{"hub", "export", "-o", path}, instance...), nil, t.Output(), t.Output()); status != exitOK {
				t.Fatalf("the exit status is %d", status)
			}
			if theirs := testenv.SolveWithCBC(t, path); math.Abs(theirs / *ours.Objective - 1) > 1e-6 {
				t.Errorf("%s as %s: CBC finds %v, and we find %v", routing, name, theirs, *ours.Objective)
			}
		}
	}
}

func fromZero(numbers []int) (nodes []int) {
	for _, number := range numbers {
		nodes = append(nodes, number-1)
	}
	return nodes
}
