package decompose_test

import (
	"context"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/internal/facility"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/lpfile"
	"github.com/corepoint/corepoint/model/smps"
)

func parse(t *testing.T, text string) *model.Problem {
	t.Helper()
	p, _, err := lpfile.Read(strings.NewReader(strings.ReplaceAll(text, "; ", "\n") + "\nend"))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func solve(ctx context.Context, t *testing.T, p *model.Problem, split decompose.Split, options decompose.Options) decompose.Result {
	t.Helper()
	d, err := decompose.Model(p, split)
	if err != nil {
		t.Fatal(err)
	}
	result, err := d.Solve(ctx, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestAwkwardModels(t *testing.T) {
	for _, c := range []struct {
		name, text string
		split      decompose.Split
		status     model.Status
		objective  float64
		whole      string
	}{
		{name: "a first master that is unbounded", text: "max; 3 n - y; st; y - 5 n >= -20; general; n", status: model.Optimal, objective: 12},
		{name: "a master that only a feasibility cut bounds", text: "max; n + 0 y; st; n + y <= 1234567.5; general; n", status: model.Optimal, objective: 1234567},
		{name: "a big M", text: "min; 100 b + y + 2 z; st; y + z - 1e9 b <= 0; y + z >= 0.5; binary; b", status: model.Optimal, objective: 100.5},
		{name: "a big M as a bound", text: "min; 100 b + y; st; y - 1e5 b <= 0; y >= 0.001; binary; b", status: model.Optimal, objective: 100.001},
		{name: "a big M that saves a penalty", text: "min; 100 b + y + 1e6 z; st; y - 1e8 b <= 0; y + z >= 1; binary; b", status: model.Optimal, objective: 101},
		{name: "a big M in the master", text: "max; b - y; st; y - b >= -1; 6e6 b + 6 c <= 5999999; binary; b; c", status: model.Optimal},
		{name: "a big M that cancels", text: "min; 3 b + y; st; y - 1e14 b >= -99999999999993; y + 1e14 b >= 11; binary; b", status: model.Optimal, objective: 10},
		{
			name: "a budget overspent by one", text: "max; 5 a + 4 b; st; y - 3000000001 a >= 0; z - 2e9 b >= 0; y + z <= 5e9; binary; a; b",
			status: model.Optimal, objective: 5,
		},
		{name: "an optimum of zero", text: "min; b + y; st; y + b >= 0; binary; b", status: model.Optimal},
		{name: "feasible only between integers", text: "min; n + y; st; y - 2 n = 0; y >= 0.5; y <= 1.5; general; n", status: model.Infeasible},
		{name: "a block that is never feasible", text: "min; b + y + z; st; y + z - b >= 0; y + z <= -1; binary; b", status: model.Infeasible},
		{name: "an unbounded block", text: "min; b - y; st; y - b >= 0; binary; b", status: model.Unbounded, whole: "unbounded"},
		{name: "an unbounded block and no integer point", text: "min; - y + 0 n; st; y - n >= 0; 2 n = 1; general; n", status: model.Infeasible, whole: "unbounded"},
		{name: "only integers", text: "max; 2 a + 3 b; st; a + b <= 1; binary; a; b", status: model.Optimal, objective: 3, whole: "nothing to split"},
		{name: "no integers", text: "max; 2 x + 3 y; st; x + y <= 1.5", status: model.Optimal, objective: 4.5, whole: "nothing to split"},
		{name: "an LP split by name", text: "max; 2 x + 3 y; st; x + y <= 1.5", split: decompose.Split{0, 4}, status: model.Optimal, objective: 4.5},
		{name: "integer blocks", text: "max; - b + y; st; 2 y - 5 b <= 0; binary; b; general; y", split: decompose.Split{0, 1}, status: model.Optimal, objective: 1},
		{name: "integer blocks that rule a point out", text: "max; b + 0 y; st; 2 y - b = 0; binary; b; general; y", split: decompose.Split{0, 1}, status: model.Optimal},
		{
			name: "integer blocks on a general integer", text: "max; - n + y; st; 2 y - 5 n <= 0; n <= 3; general; n; y", split: decompose.Split{0, 1},
			status: model.Optimal, objective: 4, whole: `"n", which is not binary`,
		},
	} {
		for _, s := range strategies(0) {
			got := solve(t.Context(), t, parse(t, c.text), c.split, s.Options)
			askedNoBlock := s.Search == benders.Textbook && got.Status == model.Infeasible && got.Rounds == 0
			if got.Status != c.status || c.status == model.Optimal && math.Abs(got.Objective-c.objective) > 1e-6*(1+c.objective) ||
				!strings.Contains(got.Whole, c.whole) && !askedNoBlock || c.whole == "" && got.Whole != "" {
				t.Errorf("%s, %s: got %v %v %q", c.name, s.name, got.Status, got.Objective, got.Whole)
			}
		}
	}
}

// These have feasibility cuts that are tight but for rounding, big Ms on both sides of a row, unbounded integers, a forbidden
// cost that sets the first scale, or numbers whose rounding spoils the cuts.
func TestDelicateModels(t *testing.T) {
	for _, want := range testenv.Table(t, "testdata/optima.tsv") {
		p, _, err := lpfile.ReadFile(want.Path)
		if err != nil {
			t.Fatal(err)
		}
		for _, options := range []benders.Options{{}, {Search: benders.Loop}} {
			got := solve(t.Context(), t, p, nil, decompose.Options{Options: options})
			if got.Status != model.Optimal || !want.Matches(got.Objective, 2e-6) {
				t.Errorf("%s, search %d: got %v %v, want %v", want.Name, options.Search, got.Status, got.Objective, want.Objective)
			}
		}
	}
}

// With k ≤ 10¹⁰y, the search must split y although it passes for whole, or it goes through the values of k one by one.
func TestAnIntegerThatSeemsWholeIsSplit(t *testing.T) {
	p, _, err := lpfile.ReadFile("testdata/big-m-capacities.lp")
	if err != nil {
		t.Fatal(err)
	}
	got := solve(t.Context(), t, p, nil, decompose.Options{Options: benders.Options{Selector: benders.Deepest(), NodeLimit: 1000}})
	if got.Status != model.Optimal || math.Abs(got.Objective-1367.61) > 1e-6 {
		t.Errorf("got %v %v after %d nodes", got.Status, got.Objective, got.Nodes)
	}
}

// Demand is 2 or 9, and what is not built must be bought at a cost that means "never".
func TestARecourseThatPaysAHugeCostIsNoted(t *testing.T) {
	for most, want := range map[string]string{"9": "", "5": "in scenario 2, the solution pays the huge cost 1e+20 of bought = 4"} {
		core := parse(t, "min; 3 built + 1e20 bought; st; demand: built + bought >= 2; bounds; built <= "+most+"; general; built")
		high := smps.Outcome{Probability: 0.5, Changes: []smps.Change{{Kind: smps.RowLower, Value: 9}}}
		d, err := decompose.Stochastic(&smps.Problem{Core: core, FirstVars: 1, Blocks: [][]smps.Outcome{{{Probability: 0.5}, high}}})
		if err != nil {
			t.Fatal(err)
		}
		got, err := d.Solve(t.Context(), decompose.Options{})
		if err != nil || got.Status != model.Optimal || got.Whole != "" || !strings.HasPrefix(got.Note, want) || want == "" && got.Objective != 27 {
			t.Errorf("at most %s: got %+v, %v", most, got, err)
		}
	}
}

func TestBadSplitsAreNamed(t *testing.T) {
	p := parse(t, "min; b + x + y; st; own: x - b >= 0; joint: x + y >= 1; binary; b")
	for want, split := range map[string]decompose.Split{
		`row "joint" joins variable "x" of block 1 to variable "y" of block 5`: {0, 1, 5},
		"2 entries for 3 variables": {0, 1},
		`variable "y" in block -1`:  {0, 1, -1},
	} {
		if _, err := decompose.Model(p, split); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := decompose.Model(nil, nil); err == nil {
		t.Error("a nil model is accepted")
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	for seed := uint64(0); seed < 160; seed += 16 {
		d, err := decompose.Stochastic(randomProgram(seed))
		if err != nil {
			t.Fatal(err)
		}
		one, _ := d.Solve(t.Context(), decompose.Options{Options: benders.Options{Threads: 1}})
		many, err := d.Solve(t.Context(), decompose.Options{Options: benders.Options{Threads: 5}})
		if err != nil || !reflect.DeepEqual(one, many) {
			t.Errorf("seed %d: one thread gives %+v, and five give %+v, %v", seed, one, many, err)
		}
	}
}

// Wherever a solve is stopped, its bound is valid and its solution is one of the whole model.
func TestStoppingEarly(t *testing.T) {
	p := facility.Generate(15, 20, 1).Model()
	best := solve(t.Context(), t, p, nil, decompose.Options{})
	for rounds := 0; rounds < best.Rounds; rounds += 2 {
		ctx, cancel := context.WithCancel(t.Context())
		got := solve(ctx, t, p, nil, decompose.Options{Options: benders.Options{Observer: benders.ObserverFunc(func(e benders.Event) {
			if e.Rounds >= rounds {
				cancel()
			}
		})}})
		cancel()
		if got.Status != model.Interrupted && got.Status != model.Optimal || got.Bound > best.Objective+1e-6 || got.Objective < best.Bound-1e-6 ||
			got.X != nil && (p.CheckSolution(got.X, 1e-6) != nil || math.Abs(p.Objective(got.X)-got.Objective) > 1e-6) {
			t.Errorf("after %d rounds: got %v from %v to %v, but the optimum is %v", rounds, got.Status, got.Bound, got.Objective, best.Objective)
		}
	}
}

func TestGroupsBoundTheCutsOfARound(t *testing.T) {
	in := facility.Generate(10, 40, 2)
	in.Capacity = nil
	parts := map[int]bool{}
	options := decompose.Options{Groups: 7}
	options.Observer = benders.ObserverFunc(func(e benders.Event) {
		if e.Kind == benders.CutEvent {
			parts[e.Part] = true
		}
	})
	if solve(t.Context(), t, in.Model(), nil, options); len(parts) != 7 {
		t.Errorf("there are cuts on %d θ", len(parts))
	}
}

func TestAStrangePolicyKeepsTheOptimum(t *testing.T) {
	for seed := range uint64(90) {
		policy, err := learn.NewPolicy([]learn.Kind{learn.MagnantiWong, learn.LastIterationDual}[seed%2], seed)
		if err != nil {
			t.Fatal(err)
		}
		p, split := randomModel(seed)
		want := solve(t.Context(), t, p, split, decompose.Options{})
		selector := []benders.Selector{policy.Selector(), learn.Centered(policy.Predict)}[seed%2]
		got := solve(t.Context(), t, p, split, decompose.Options{Options: benders.Options{Selector: selector}})
		if got.Status != want.Status || got.Status == model.Optimal && math.Abs(got.Objective-want.Objective) > 3e-6*math.Abs(want.Objective)+1e-7 {
			t.Errorf("seed %d: got %v %v, want %v %v", seed, got.Status, got.Objective, want.Status, want.Objective)
		}
	}
}

// The master's relaxation is feasible, but only a search without end could show that its pool stays empty.
func TestThePoolGivesUpOnAMasterWithoutSolutions(t *testing.T) {
	testenv.Costly(t, "it searches until the pool gives up")
	p, _, err := lpfile.ReadFile("testdata/empty-pool.lp")
	if err != nil {
		t.Fatal(err)
	}
	options := decompose.Options{Options: benders.Options{Selector: benders.MagnantiWong(10)}}
	if got := solve(t.Context(), t, p, nil, options); got.Status != model.Infeasible {
		t.Errorf("got %v, but rows r19 and r20 contradict each other", got.Status)
	}
}
