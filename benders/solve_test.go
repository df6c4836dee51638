package benders_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/model"
)

// The property tests of whole solves, which need a model to split, are in package decompose.

type selectorFunc func(state *benders.State) ([]benders.Choice, error)

func (f selectorFunc) Select(_ context.Context, state *benders.State) ([]benders.Choice, error) {
	return f(state)
}

func TestAPoorSelectorCostsOnlyTime(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for name, choose := range map[string]func() []benders.Choice{
		"nothing":      func() []benders.Choice { return nil },
		"NaN":          func() []benders.Choice { return []benders.Choice{{Point: []float64{math.NaN()}, Core: []float64{1}}} },
		"wrong length": func() []benders.Choice { return []benders.Choice{{Point: []float64{4}, Core: []float64{1, 2}}, {}} },
		"one point":    func() []benders.Choice { return []benders.Choice{{Point: []float64{9}}} },
		"out of bounds": func() []benders.Choice {
			return []benders.Choice{{Point: []float64{50 * r.NormFloat64()}, Core: []float64{50 * r.NormFloat64()}}}
		},
	} {
		for _, integer := range []bool{true, false} {
			p, want := generators(7, 15), 58.0
			if p.Master.Vars[0].Integer = integer; !integer {
				want = 56.5
			}
			selector := selectorFunc(func(*benders.State) ([]benders.Choice, error) { return choose(), nil })
			got, err := benders.Solve(t.Context(), p, benders.Options{Selector: selector})
			if err != nil || got.Status != model.Optimal || math.Abs(got.Objective-want) > 1e-4 {
				t.Errorf("%s: got %v %v, %v; want %v", name, got.Status, got.Objective, err, want)
			}
		}
	}
}

func TestASelectorsErrorComesBack(t *testing.T) {
	failure := errors.New("out of ideas")
	selector := selectorFunc(func(*benders.State) ([]benders.Choice, error) { return nil, failure })
	if _, err := benders.Solve(t.Context(), generators(7, 15), benders.Options{Selector: selector}); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}

func TestAHeuristicIsNotBelieved(t *testing.T) {
	for _, claim := range [][]float64{{2}, {2.25}, {-1}, {math.NaN()}, {3, 3}, {10}} {
		p := generators(7, 15)
		p.Heuristic = func(context.Context, []float64) []float64 { return claim }
		if got, err := benders.Solve(t.Context(), p, benders.Options{}); err != nil || math.Abs(got.Objective-58) > 1e-6 {
			t.Errorf("%v: got %v, %v", claim, got.Objective, err)
		}
	}
}

func TestAMasterMayHaveNoSolution(t *testing.T) {
	bought := model.Var(0)
	for name, row := range map[string]model.Row{
		"no point":            model.Sum(bought).AtLeast(11),
		"no integer point":    model.Sum(bought.Times(2)).Equals(7),
		"none that is of use": model.Sum(bought).AtMost(2),
	} {
		for _, search := range []benders.Search{benders.Tree, benders.Loop, benders.Textbook} {
			p := generators(7, 15)
			p.Master.Require("", row)
			p.Heuristic = func(context.Context, []float64) []float64 { return nil }
			got, err := benders.Solve(t.Context(), p, benders.Options{Search: search})
			if err != nil || got.Status != model.Infeasible || got.X != nil || !math.IsInf(got.Bound, 1) {
				t.Errorf("%s, %v: got %+v, %v", name, search, got, err)
			}
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	form := func(p *benders.Problem) *benders.Form { return p.Subproblem.(benders.Former).Form(0, nil, nil) }
	for want, spoil := range map[string]func(p *benders.Problem, options *benders.Options){
		"needs a master":           func(p *benders.Problem, _ *benders.Options) { p.Master = nil },
		"the center needs":         func(p *benders.Problem, _ *benders.Options) { p.Center = []float64{1, 2} },
		"2 priorities for 1":       func(p *benders.Problem, _ *benders.Options) { p.Priorities = []int{1, 2} },
		"differ in their blocks":   func(p *benders.Problem, _ *benders.Options) { p.Exact = generators(1, 2).Subproblem },
		"links for each row":       func(p *benders.Problem, _ *benders.Options) { form(p).Links = nil },
		"row 1 links to variable":  func(p *benders.Problem, _ *benders.Options) { form(p).Links[1][0].Var = 5 },
		"minimized linear program": func(p *benders.Problem, _ *benders.Options) { form(p).Problem.Sense = model.Maximize },
		"relaxation is unbounded": func(p *benders.Problem, _ *benders.Options) {
			form(p).Problem.Vars[1] = model.Variable{Upper: math.Inf(1), Cost: -1}
		},
		"the gap is NaN": func(_ *benders.Problem, options *benders.Options) { options.Gap = math.NaN() },
		"unknown search": func(_ *benders.Problem, options *benders.Options) { options.Search = 9 },
	} {
		p, options := generators(7), benders.Options{}
		spoil(p, &options)
		if _, err := benders.Solve(t.Context(), p, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
