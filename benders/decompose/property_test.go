package decompose_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

var seeds = flag.Uint64("seeds", 240, "how many random models each property test draws")

func seedCount() uint64 {
	if !testenv.Thorough() {
		return *seeds / 6
	}
	return *seeds
}

type strategy struct {
	name string
	decompose.Options
}

// strategies has each selector once, and the textbook method. The seed picks the other options.
func strategies(seed uint64) []strategy {
	var all []strategy
	selectors := []benders.Selector{
		nil,
		benders.Classic(),
		benders.InOut(),
		benders.Papadakos(),
		benders.MagnantiWong(10),
		benders.RunningMean(),
		benders.Deepest(),
	}
	for k, selector := range selectors {
		turn := int(seed) + k
		search := benders.Search(turn / 4 % 2)
		options := benders.Options{Selector: selector, Search: search, Aggregation: benders.Aggregation(turn % 4), SkipRoot: turn%5 == 0, Threads: 1}
		all = append(all, strategy{fmt.Sprintf("%T, search %d, turn %d", selector, search, turn), decompose.Options{Options: options}})
	}
	textbook := benders.Options{Search: benders.Textbook, Threads: 1}
	if seed%2 == 1 {
		textbook.Selector = benders.Papadakos()
	}
	return append(all, strategy{"textbook", decompose.Options{Options: textbook}})
}

// An integer that lacks a bound can keep any tree growing.
const nodeLimit = 500

func hasOpenInteger(p *model.Problem) bool {
	return slices.ContainsFunc(p.Vars, func(v model.Variable) bool { return v.Integer && math.IsInf(v.Upper-v.Lower, 0) })
}

// agrees solves a decomposition by every strategy, and compares with branch-and-cut on the whole model.
// It returns the status that they agree on. Only a steep model may be given up to the whole solve.
func agrees(t *testing.T, seed uint64, whole *model.Problem, d *decompose.Decomposition, steep bool) model.Status {
	t.Helper()
	want, err := bnb.Solve(t.Context(), whole, bnb.Options{Gap: 1e-9, Threads: 1, NodeLimit: nodeLimit})
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	if want.Status == model.NodeLimit {
		return want.Status
	}
	relaxed, _ := simplex.Solve(t.Context(), whole, simplex.Options{})
	for _, s := range strategies(seed) {
		s.NodeLimit = nodeLimit
		got, err := d.Solve(t.Context(), s.Options)
		tolerance := 3e-6*math.Abs(want.Objective) + 1e-7
		switch {
		case got.Status == model.NodeLimit && (steep || hasOpenInteger(whole)):
		case err != nil || got.Status != want.Status:
			t.Errorf("seed %d, %s: got %v, %v, want %v", seed, s.name, got.Status, err, want.Status)
		case !steep && (strings.Contains(got.Whole, "rounding error") || strings.Contains(got.Whole, "unbounded") && relaxed.Status == model.Optimal):
			t.Errorf("seed %d, %s: cuts did not settle an %v model: %s", seed, s.name, want.Status, got.Whole)
		case want.Status != model.Optimal:
		case math.Abs(got.Objective-want.Objective) > tolerance || math.Abs(got.Bound-want.Objective) > tolerance:
			t.Errorf("seed %d, %s: got %v with the bound %v, want %v", seed, s.name, got.Objective, got.Bound, want.Objective)
		case len(got.X) == len(whole.Vars) && (whole.CheckSolution(got.X, 1e-6) != nil || math.Abs(whole.Objective(got.X)-got.Objective) > tolerance):
			t.Errorf("seed %d, %s: %v is not a solution that costs %v", seed, s.name, got.X, got.Objective)
		}
	}
	return want.Status
}

// forSeeds fails unless the seeds have met each verdict.
func forSeeds(t *testing.T, try func(seed uint64) model.Status) {
	count, met := seedCount(), map[model.Status]int{}
	for seed := range count {
		met[try(seed)]++
	}
	if t.Log(met); met[model.Optimal] < int(count/2) || met[model.Infeasible] == 0 || met[model.Unbounded] == 0 {
		t.Errorf("the models lack variety: %v", met)
	}
}

func TestRandomModelsAgreeWithBranchAndCut(t *testing.T) {
	forSeeds(t, func(seed uint64) model.Status {
		p, split := randomModel(seed)
		if seed%3 == 0 {
			split = nil
		}
		d, err := decompose.Model(p, split)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		return agrees(t, seed, p, d, false)
	})
}

// Penalties make the first cuts cost far more than the optimum, which must not blunt the tolerances.
func TestHeavyPenalties(t *testing.T) {
	for seed := range seedCount() / 2 {
		p, split := randomModel(seed)
		penalty := 0.0
		for _, v := range p.Vars {
			penalty = max(penalty, math.Pow10(3+int(seed%5))*math.Abs(v.Cost))
		}
		for i, row := range p.Rows {
			if place := split[row.Terms[0].Var]; place != decompose.Master {
				for _, sign := range []float64{1, -1} {
					slack := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: p.Sense.Sign() * penalty})
					p.Rows[i].Terms, split = append(p.Rows[i].Terms, slack.Times(sign)), append(split, place)
				}
			}
		}
		d, err := decompose.Model(p, split)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		agrees(t, seed, p, d, true)
	}
}

func TestRandomProgramsAgreeWithTheirEquivalents(t *testing.T) {
	forSeeds(t, func(seed uint64) model.Status {
		p := randomProgram(seed)
		whole, err := p.DeterministicEquivalent()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		d, err := decompose.Stochastic(p)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		return agrees(t, seed, whole, d, false)
	})
}
