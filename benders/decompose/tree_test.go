package decompose_test

import (
	"context"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/internal/design"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/internal/facility"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// solveSites solves a generated facility location model by cuts alone.
func solveSites(ctx context.Context, t *testing.T, seed uint64, options benders.Options) decompose.Result {
	t.Helper()
	d, err := decompose.Model(facility.Generate(40, 25, seed).Model(), nil)
	if err != nil {
		t.Fatal(err)
	}
	options.Selector = benders.RunningMean()
	result, err := d.Solve(ctx, decompose.Options{Options: options})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// The model has one block, so threads have nothing to share but nodes.
func TestThreadsChangeNothingInATree(t *testing.T) {
	const seed = 19
	run := func(threads int) (result decompose.Result, nodes []int) {
		observer := benders.ObserverFunc(func(e benders.Event) {
			if e.Kind == benders.NodeEvent {
				nodes = append(nodes, e.Node)
			}
		})
		return solveSites(t.Context(), t, seed, benders.Options{Threads: threads, Observer: observer}), nodes
	}
	want, wantNodes := run(1)
	if slices.IsSorted(wantNodes) {
		t.Errorf("no two of the %d nodes were in progress at once", want.Nodes)
	}
	if got, nodes := run(3); !reflect.DeepEqual(got, want) || !slices.Equal(nodes, wantNodes) {
		t.Errorf("three threads take %d rounds and %d nodes, and one takes %d and %d", got.Rounds, got.Nodes, want.Rounds, want.Nodes)
	}
	if !testenv.Thorough() {
		return
	}
	alone := solveSites(technique.Without(t.Context(), technique.NodesAtOnce), t, seed, benders.Options{})
	if want.Status != model.Optimal || math.Abs(want.Objective-alone.Objective) > 2e-6*alone.Objective {
		t.Errorf("got %v %v, but one node at a time gives %v", want.Status, want.Objective, alone.Objective)
	}
}

func TestEachHeuristicImprovesTheRootsSolution(t *testing.T) {
	testenv.Costly(t, "it solves nine roots")
	const both = technique.LocalSearch | technique.DivesAndSubMIPs
	atRoot := func(off technique.Set) (total float64) {
		for _, seed := range []uint64{2, 4, 10} {
			total += solveSites(technique.Without(t.Context(), off), t, seed, benders.Options{NodeLimit: 1}).Objective
		}
		return total
	}
	neither := atRoot(both)
	for _, on := range []technique.Set{technique.LocalSearch, technique.DivesAndSubMIPs} {
		if got := atRoot(both &^ on); got >= neither {
			t.Errorf("the solutions cost %v with %v, and %v without", got, on, neither)
		}
	}
}

// openAll advises the solution that opens every arc.
type openAll struct{}

func (openAll) Advise(_ context.Context, state *benders.State, _ *benders.Root) benders.Advice {
	return benders.Advice{Solutions: [][]float64{slices.Repeat([]float64{1}, len(state.Lower))}}
}

func TestTheWholeModelStartsFromTheSolutionOfTheCuts(t *testing.T) {
	p := design.Generate(8, 40, 12, 0, 3).Model()
	byCuts, atFirst := math.Inf(1), math.NaN()
	options := decompose.Options{Options: benders.Options{Advisor: openAll{}, NodeLimit: 1}}
	options.Observer = benders.ObserverFunc(func(e benders.Event) {
		if e.State.Problem.Subproblem != nil {
			byCuts = e.Objective
		} else if math.IsNaN(atFirst) {
			atFirst = e.Objective
		}
	})
	got := solve(t.Context(), t, p, nil, options)
	if !strings.Contains(got.Whole, "losing") || !(math.Abs(atFirst-byCuts) <= 1e-6*atFirst) {
		t.Errorf("cuts ended at %v, and the whole model began at %v because %q", byCuts, atFirst, got.Whole)
	}
	options.KeepCuts = true
	if got := solve(t.Context(), t, p, nil, options); got.Whole != "" {
		t.Errorf("the cuts were given up because %q", got.Whole)
	}
}

// Cheap blocks get their cuts at the node's own point, and slow ones near it.
func TestTheSelectorFollowsTheWork(t *testing.T) {
	for name, c := range map[string]struct {
		p          *model.Problem
		slowBlocks bool
	}{
		"design":   {design.Generate(8, 40, 12, 0, 3).Model(), false},
		"facility": {facility.Generate(40, 25, 2).Model(), true},
	} {
		var work benders.Work
		rounds, nearby := 0, 0
		options := decompose.Options{KeepCuts: true, Options: benders.Options{NodeLimit: 3}}
		options.Observer = benders.ObserverFunc(func(e benders.Event) {
			if e.Kind == benders.RoundEvent && e.State.Node > 0 && !e.State.Integer {
				rounds, work = rounds+1, e.State.Work
				if !slices.Equal(e.Choices[0].Point, e.State.Point) {
					nearby++
				}
			}
		})
		solve(t.Context(), t, c.p, nil, options)
		if rounds < 2 || (nearby > 0) != c.slowBlocks || (work.Blocks > work.Master) != c.slowBlocks {
			t.Errorf("%s: with the work %+v, %d of %d rounds were not at the node's own point", name, work, nearby, rounds)
		}
	}
}

func TestTheAggregationFollowsTheWork(t *testing.T) {
	testenv.Costly(t, "it needs more scenarios than groups")
	p, err := design.Generate(6, 16, 6, 40, 1).Program().DeterministicEquivalent()
	if err != nil {
		t.Fatal(err)
	}
	parts := func(off technique.Set) (most int) {
		observer := benders.ObserverFunc(func(e benders.Event) { most = max(most, e.State.Parts) })
		ctx := technique.Without(t.Context(), off|technique.ShortCuts|technique.HeldRelaxation)
		solve(ctx, t, p, nil, decompose.Options{Options: benders.Options{Observer: observer, NodeLimit: 1}})
		return most
	}
	if with, without := parts(0), parts(technique.MeasuredAggregation); with < 40 || without >= 40 {
		t.Errorf("a round has %d cuts, and %d without measuring", with, without)
	}
}

// Screening must spare rounds at infeasible solutions, and leave the optimum and the independence of threads as they are.
func TestScreeningSparesRounds(t *testing.T) {
	p, err := design.Generate(4, 10, 4, 32, 1).Program().DeterministicEquivalent()
	if err != nil {
		t.Fatal(err)
	}
	run := func(off technique.Set, threads int) (result decompose.Result, screened int) {
		observer := benders.ObserverFunc(func(e benders.Event) {
			if e.Kind == benders.StepEvent && e.Step == benders.Separating {
				screened++
			}
		})
		ctx := technique.Without(t.Context(), off|technique.HeldRelaxation|technique.KnownDuals)
		result = solve(ctx, t, p, nil, decompose.Options{Options: benders.Options{Threads: threads, Observer: observer}})
		return result, screened - result.Rounds
	}
	with, screened := run(0, 1)
	without, unscreened := run(technique.Screening, 1)
	if screened <= 0 || unscreened != 0 || with.Status != model.Optimal || math.Abs(with.Objective-without.Objective) > 2e-6*with.Objective {
		t.Errorf("got %v with %d points screened out, and %v with %d", with.Objective, screened, without.Objective, unscreened)
	}
	if again, _ := run(0, 3); !reflect.DeepEqual(again, with) {
		t.Errorf("three threads take %d rounds, and one takes %d", again.Rounds, with.Rounds)
	}
}
