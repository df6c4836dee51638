package bnb_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
)

func TestEverySolutionHasPassedLazy(t *testing.T) {
	p := marketSplit(2, 12, 1)
	free := solve(t, p, bnb.Options{PoolSize: 20})
	accepted := map[string]bool{}
	odd := model.SumOver(12, func(j int) model.Var { return model.Var(j) }).AtMost(4)
	options := bnb.Options{PoolSize: 200, FillPool: true, Starts: [][]float64{free.X}}
	options.Lazy = func(x []float64) ([]model.Row, error) {
		if slices.ContainsFunc(x[:12], func(v float64) bool { return v != 0 && v != 1 }) {
			t.Errorf("Lazy is shown %v", x)
		}
		if odd.Activity(x) > odd.Upper {
			return []model.Row{odd}, nil
		}
		accepted[fmt.Sprint(x)] = true
		return nil, nil
	}
	options.Heuristic = func(bnb.Node, []float64) ([][]float64, error) { return [][]float64{free.X}, nil }
	result := solve(t, p, options)
	if len(result.Pool) != 200 || !accepted[fmt.Sprint(result.X)] || result.Objective <= free.Objective {
		t.Fatalf("%d solutions, the best with %v against %v without the row", len(result.Pool), result.Objective, free.Objective)
	}
	for _, member := range result.Pool {
		if x := member.Dense(len(p.Vars)); !accepted[fmt.Sprint(x)] {
			t.Fatalf("%v has not been shown to Lazy", x)
		}
	}
}

// The start must be repaired, and its repair misses the hidden row by 3, which is little beside the row's bound.
func TestRepairedPointMeetsLazyInFull(t *testing.T) {
	p := parse(t, "max; y + b; st; y + b >= 2; bounds; y <= 4; binary; b")
	hidden := model.Sum(model.Var(0), model.Var(1).Times(5e6)).AtMost(5e6 + 1)
	lazy := func([]float64) ([]model.Row, error) { return []model.Row{hidden}, nil }
	expectOptimum(t, p, solve(t, p, bnb.Options{Lazy: lazy, Starts: [][]float64{{0, 1}}}), 4)
}

func TestSolutionOfPresolveMeetsLazy(t *testing.T) {
	p := &model.Problem{}
	x := p.Binary("x")
	p.Require("", model.Sum(x).AtLeast(1))
	lazy := func([]float64) ([]model.Row, error) { return []model.Row{model.Sum(x).AtMost(0)}, nil }
	if result := solve(t, p, bnb.Options{Lazy: lazy}); result.Status != model.Infeasible {
		t.Errorf("got %+v", result)
	}
}

// Each no-good row is given once, and is slack at almost every node, so it soon leaves the LP.
func TestAgedLazyRowsAreStillEnforced(t *testing.T) {
	const n, banned = 10, 60
	p := marketSplit(2, n, 2)
	solutions := enumerate(t, p)
	pending := slices.Clone(solutions[:banned])
	lazy := func(x []float64) ([]model.Row, error) {
		k := slices.IndexFunc(pending, func(y []float64) bool { return noGood(y, n).Activity(x) < noGood(y, n).Lower-0.5 })
		if k < 0 {
			return nil, nil
		}
		row := noGood(pending[k], n)
		pending = slices.Delete(pending, k, k+1)
		return []model.Row{row}, nil
	}
	expectOptimum(t, p, solve(t, p, bnb.Options{Gap: tight, Lazy: lazy}), p.Objective(solutions[banned]))
}

// noGood excludes the values that x gives to the first n variables, which are binary.
func noGood(x []float64, n int) model.Row {
	return model.SumOver(n, func(j int) model.Expr {
		if x[j] > 0.5 {
			return model.Sum(model.Const(1)).Minus(model.Var(j))
		}
		return model.Sum(model.Var(j))
	}).AtLeast(1)
}

func TestLazyRowsBoundAnUnboundedRelaxation(t *testing.T) {
	for _, limit := range []float64{7.5, 123456.5} {
		p := &model.Problem{}
		x, y := p.Integer("x", 0, math.Inf(1)), p.Continuous("y", math.Inf(-1), math.Inf(1))
		p.Maximize(x.Times(2), y)
		hidden := []model.Row{model.Sum(x).AtMost(limit), model.Sum(x, y).AtMost(limit + 1)}
		lazy := func(point []float64) ([]model.Row, error) {
			return slices.DeleteFunc(slices.Clone(hidden), func(row model.Row) bool { return row.Activity(point) <= row.Upper }), nil
		}
		expectOptimum(t, p, solve(t, p, bnb.Options{Gap: tight, Lazy: lazy}), 2*limit+0.5)

		hidden = hidden[:1]
		if result, err := bnb.Solve(t.Context(), p, bnb.Options{Lazy: lazy}); !errors.Is(err, bnb.ErrUnbounded) || result.X == nil {
			t.Errorf("with y free: got %+v, %v", result, err)
		}

		hidden = []model.Row{model.Sum(x.Times(-1)).AtMost(-2.2), model.Sum(x).AtMost(2.8)}
		if result := solve(t, p, bnb.Options{Lazy: lazy}); result.Status != model.Infeasible {
			t.Errorf("with no integer x: got %+v", result)
		}
	}
}

func TestCallbackErrorsEndTheSolve(t *testing.T) {
	p, failure := marketSplit(3, 20, 3), errors.New("out of tea")
	calls := 0
	count := func() error {
		if calls++; calls > 3 {
			return failure
		}
		return nil
	}
	for name, options := range map[string]bnb.Options{
		"Lazy":      {Lazy: func([]float64) ([]model.Row, error) { return nil, count() }},
		"Cuts":      {Cuts: func(bnb.Node, []float64) ([]model.Row, error) { return nil, count() }},
		"Heuristic": {Heuristic: func(bnb.Node, []float64) ([][]float64, error) { return nil, count() }},
	} {
		calls = 0
		result, err := bnb.Solve(t.Context(), p, options)
		if !errors.Is(err, failure) || !strings.Contains(err.Error(), name) || calls != 4 || result.Status != model.Unsolved {
			t.Errorf("%s: got %v and %v after %d calls", name, result.Status, err, calls)
		}
		if result.Bound > 1e-6 {
			t.Errorf("%s: the bound is %v", name, result.Bound)
		}
	}
}

func TestBadCallbackResultsAreErrors(t *testing.T) {
	rows := func(terms ...model.Term) func([]float64) ([]model.Row, error) {
		return func([]float64) ([]model.Row, error) { return []model.Row{{Terms: terms}}, nil }
	}
	points := func(x ...float64) func(bnb.Node, []float64) ([][]float64, error) {
		return func(bnb.Node, []float64) ([][]float64, error) { return [][]float64{x}, nil }
	}
	for want, options := range map[string]bnb.Options{
		"the Lazy callback: row 0: variable 99 is not among":  {Lazy: rows(model.Var(99).Times(1))},
		"the Lazy callback: row 0: the coefficient":           {Lazy: rows(model.Var(0).Times(math.NaN()))},
		"the Heuristic callback: solution 0: there are 1 val": {Heuristic: points(0)},
	} {
		if _, err := bnb.Solve(t.Context(), marketSplit(2, 8, 4), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWitnessNamesABadCut(t *testing.T) {
	p := marketSplit(2, 10, 5)
	best := solve(t, p, bnb.Options{Gap: tight}).X
	cuts := func(bnb.Node, []float64) ([]model.Row, error) {
		row := noGood(best, 10)
		row.Name = "wishful"
		return []model.Row{row}, nil
	}
	if _, err := bnb.Solve(t.Context(), p, bnb.Options{Witness: best, Cuts: cuts}); err == nil || !strings.Contains(err.Error(), `"wishful" removes the witness`) {
		t.Errorf("got %v", err)
	}
}

// A lazy row is not audited, so one that removes the witness makes the next step that relies on it look wrong.
func TestWitnessNamesTheStepThatLosesIt(t *testing.T) {
	p := marketSplit(2, 10, 5)
	best := solve(t, p, bnb.Options{Gap: tight}).X
	lazy := func([]float64) ([]model.Row, error) { return []model.Row{noGood(best, 10)}, nil }
	_, err := bnb.Solve(t.Context(), p, bnb.Options{Witness: best, Lazy: lazy, Disable: everything})
	if err == nil || !strings.HasPrefix(err.Error(), "the LP") || !strings.Contains(err.Error(), "removes the witness") {
		t.Errorf("got %v", err)
	}
}

func TestEventsDescribesTheTree(t *testing.T) {
	p := marketSplit(3, 12, 6)
	priorities := make([]int, len(p.Vars))
	var nodes []bnb.Event
	var firstFractional int
	options := bnb.Options{Priorities: priorities, Disable: everything &^ bnb.Presolve}
	options.Cuts = func(node bnb.Node, x []float64) ([]model.Row, error) {
		if node.ID != len(nodes)+1 {
			t.Errorf("node %d follows %d others", node.ID, len(nodes))
		}
		if node.Depth == 0 {
			firstFractional = slices.IndexFunc(x, func(v float64) bool { return math.Abs(v-math.Round(v)) > 1e-6 })
		}
		return nil, nil
	}
	for j := range priorities {
		priorities[j] = -j
	}
	options.Observer = func(event bnb.Event) {
		if event.Kind == bnb.NodeEvent {
			nodes = append(nodes, event)
		}
	}
	result := solve(t, p, options)
	if len(nodes) != result.Nodes || nodes[1].Branch.Var != model.Var(firstFractional) {
		t.Fatalf("%d of %d nodes reported; the first branching is %+v, not on %d", len(nodes), result.Nodes, nodes[1].Branch, firstFractional)
	}
	for k, n := range nodes[1:] {
		parent := nodes[n.Parent-1]
		if n.Node != k+2 || parent.Outcome != bnb.Branched || n.Depth != parent.Depth+1 || n.NodeBound < parent.NodeBound || n.Bound < nodes[k].Bound {
			t.Fatalf("%+v is no child of %+v", n, parent)
		}
	}
}

func TestStartsAreCompleted(t *testing.T) {
	p := marketSplit(3, 14, 7)
	best := solve(t, p, bnb.Options{Gap: tight})
	onlyIntegers, outside := slices.Clone(best.X), slices.Repeat([]float64{2}, len(p.Vars))
	clear(onlyIntegers[14:])
	result := solve(t, p, bnb.Options{Starts: [][]float64{outside, onlyIntegers}, NodeLimit: 1, Disable: everything})
	if result.Status != model.NodeLimit || !near(result.Objective, best.Objective) {
		t.Errorf("got %v %v, want the start's %v", result.Status, result.Objective, best.Objective)
	}
}

func TestBranchChoosesTheVariable(t *testing.T) {
	p := marketSplit(2, 12, 1)
	want := solve(t, p, bnb.Options{}).Objective
	for _, name := range []func(x []float64) model.Var{
		func(x []float64) model.Var {
			return model.Var(slices.IndexFunc(x[:12], func(v float64) bool { return 0.01 < v && v < 0.99 }))
		},
		func([]float64) model.Var { return 1 << 20 },
	} {
		named, branched := map[model.Var]bool{}, 0
		options := bnb.Options{Disable: bnb.Presolve | bnb.Restarts | bnb.AllCuts | bnb.AllHeuristics}
		options.Branch = func(node bnb.Node, x []float64) model.Var {
			if node.Depth == 0 {
				named[name(x)] = true
			}
			return name(x)
		}
		options.Observer = func(event bnb.Event) {
			if event.Kind == bnb.NodeEvent && event.Depth == 1 {
				branched++
				if !named[event.Branch.Var] && !named[1<<20] {
					t.Errorf("the root branches on %d, not on %v", event.Branch.Var, named)
				}
			}
		}
		if got := solve(t, p, options).Objective; math.Abs(got-want) > 1e-6 || branched == 0 {
			t.Errorf("got %v with %d children of the root, want %v", got, branched, want)
		}
	}
}

func TestSlowCutsKeepTheOptimum(t *testing.T) {
	const n = 16
	whole := marketSplit(3, n, 10)
	want := solve(t, whole, bnb.Options{Gap: tight})
	relaxed, hidden := *whole, whole.Rows[1:]
	relaxed.Rows = whole.Rows[:1]
	options := bnb.Options{Gap: tight, SlowCuts: true, Lazy: func([]float64) ([]model.Row, error) { return hidden, nil }}
	options.Cuts = func(bnb.Node, []float64) ([]model.Row, error) { return hidden, nil }
	expectOptimum(t, whole, solve(t, &relaxed, options), want.Objective)
}

// With the optimum as its cutoff, a search finds nothing. If that value is attained, it may stop within the gap, and
// its bound must then say so.
func TestTheGapAppliesToAnAttainedCutoff(t *testing.T) {
	p := &model.Problem{}
	x := p.AddVar(model.Variable{Upper: 9, Cost: 1, Integer: true})
	p.Require("", model.Sum(x.Times(2)).AtLeast(7))
	for _, c := range []struct {
		attained   bool
		gap, bound float64
	}{{false, 0.2, 4}, {true, 0.2, 3.5}, {true, 0.1, 4}} {
		got := solve(t, p, bnb.Options{Cutoff: new(4.0), CutoffIsAttained: c.attained, Gap: c.gap, Disable: ^bnb.Technique(0)})
		if got.Status != model.Cutoff || math.Abs(got.Bound-c.bound) > 1e-9 {
			t.Errorf("%+v: got %v with the bound %v", c, got.Status, got.Bound)
		}
	}
}
