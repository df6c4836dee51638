package hlrp

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
)

// wild is a selector that makes no sense.
type wild struct{ random *rand.Rand }

func (w wild) Select(_ context.Context, state *benders.State) ([]benders.Choice, error) {
	point := func() []float64 {
		x := make([]float64, len(state.Point))
		for j := range x {
			x[j] = 3 * w.random.NormFloat64()
		}
		if w.random.IntN(4) == 0 {
			x[0] = math.NaN()
		}
		return x
	}
	return []benders.Choice{{Point: point(), Core: point()}, {Point: state.Point, Core: point()}}[:w.random.IntN(3)], nil
}

// everySetting calls run with each selector, aggregation and search, and with the textbook method.
func everySetting(random *rand.Rand, run func(benders.Options)) {
	selectors := []benders.Selector{
		benders.Classic(), benders.MagnantiWong(20), benders.Papadakos(), benders.InOut(), wild{random},
	}
	run(benders.Options{Search: benders.Textbook, Threads: 1, Gap: 1e-7})
	for _, selector := range selectors {
		for aggregation := benders.AutoAggregation; aggregation <= benders.ByBlock; aggregation++ {
			for _, search := range []benders.Search{benders.Tree, benders.Loop} {
				run(benders.Options{
					Selector: selector, Aggregation: aggregation, Search: search, SkipRoot: random.IntN(3) == 0, Threads: 1, Gap: 1e-7,
				})
			}
		}
	}
}

var more = flag.Uint64("more", 1, "multiply the number of random instances by this")

func seeds(count uint64) uint64 {
	count *= *more
	if !testenv.Thorough() {
		return count / 6
	}
	return count
}

func TestEverySettingFindsTheEnumeratedOptimum(t *testing.T) {
	for seed := range seeds(24) {
		in, random := oddInstance(t, seed, 6)
		optimum := enumeratedOptimum(in)
		everySetting(random, func(options benders.Options) {
			result, err := Solve(t.Context(), in, Options{Options: options, PlainLP: random.IntN(20) == 0})
			if err != nil || result.Status != model.Optimal || math.Abs(result.Objective-optimum) > 1e-7*optimum ||
				result.Bound > optimum*(1+1e-12) || result.Gap > 1e-7 {
				t.Fatalf("seed %d, %+v: %+v, %v; the optimum is %v", seed, options, result, err, optimum)
			}
		})
	}
}

// At this size the heuristic finds the optimum at once, which would hide an invalid cut or elimination. So here it is
// replaced by nothing, or by a solution that is just worse than the optimum.
func TestTheOptimumIsFoundWithoutHelp(t *testing.T) {
	for seed := range seeds(24) {
		in, random := oddInstance(t, 1000+seed, 6)
		table, optimum := newSolutionTable(t, in), enumeratedOptimum(in)
		var runnerUp []float64
		master, second := table.master, math.Inf(1)
		for k, x := range table.points {
			if cost := master.Objective(x) + table.routing[k]; cost > optimum*(1+1e-6) && cost < second {
				runnerUp, second = x, cost
			}
		}
		everySetting(random, func(options benders.Options) {
			problem := table.problem(false)
			problem.Heuristic = nil
			if random.IntN(2) == 0 {
				problem.Heuristic = func(context.Context, []float64) []float64 { return runnerUp }
			}
			result, err := benders.Solve(t.Context(), problem, options)
			if err != nil || result.Status != model.Optimal || math.Abs(result.Objective-optimum) > 1e-7*optimum+table.tolerance()/1e3 {
				t.Fatalf("seed %d, %+v: %+v, %v; the optimum is %v", seed, options, result, err, optimum)
			}
		})
	}
}

func TestLooseGapGivesAValidBound(t *testing.T) {
	for seed := range seeds(60) {
		in, _ := oddInstance(t, 2000+seed, 7)
		optimum := enumeratedOptimum(in)
		result, err := Solve(t.Context(), in, Options{Options: benders.Options{Gap: 0.05}})
		if err != nil || result.Status != model.Optimal || result.Bound > optimum*(1+1e-12) || result.Gap > 0.05 {
			t.Fatalf("seed %d: %+v, %v; the optimum is %v", seed, result, err, optimum)
		}
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for _, routing := range routings {
		in, _ := Generate(GenerateOptions{Nodes: 18, Seed: 3, Routing: routing})
		one, _ := Solve(t.Context(), in, Options{Options: benders.Options{Threads: 1}})
		five, _ := Solve(t.Context(), in, Options{Options: benders.Options{Threads: 5}})
		if one.Status != model.Optimal || !reflect.DeepEqual(one, five) {
			t.Errorf("%s: %+v with one thread, %+v with five", routing, one, five)
		}
	}
}

func TestCancellingKeepsTheBestSolutionAndBound(t *testing.T) {
	for _, routing := range routings {
		in, _ := Generate(GenerateOptions{Nodes: 20, Seed: 1, Routing: routing})
		full, _ := Solve(t.Context(), in, Options{})
		ctx, cancel := context.WithCancel(t.Context())
		stopAtFirstBound := benders.ObserverFunc(func(event benders.Event) {
			if event.Kind == benders.BoundEvent {
				cancel()
			}
		})
		result, err := Solve(ctx, in, Options{Options: benders.Options{Observer: stopAtFirstBound}})
		if err != nil || result.Status != model.Interrupted || result.Hubs == nil ||
			result.Objective < full.Objective || result.Bound <= 0 || result.Bound > full.Objective {
			t.Errorf("%s: %+v, %v; the optimum is %v", routing, result, err, full.Objective)
		}
		if result, err = Solve(ctx, in, Options{}); err != nil || result.Status != model.Interrupted {
			t.Errorf("%s, cancelled from the start: %+v, %v", routing, result, err)
		}
	}
}

func TestAStopDuringTheHeuristicKeepsItsSolution(t *testing.T) {
	in, _ := Generate(GenerateOptions{Nodes: 12, Routing: Single})
	f := formulated(t, in)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	f.start(ctx)
	found, err := benders.Solve(ctx, f.problem(false), benders.Options{})
	result := f.result(found)
	cost, _ := in.Cost(result.Solution)
	if err != nil || result.Status != model.Interrupted || result.Hubs == nil || result.Objective != cost || result.Gap != 1 {
		t.Errorf("%+v, %v", result, err)
	}
}

func TestLimitsThatCannotBothHoldAreInfeasible(t *testing.T) {
	in, _ := Generate(GenerateOptions{Nodes: 8})
	in.MinHubs, in.MaxHubs, in.MinCluster = 3, 4, 3
	if result, err := Solve(t.Context(), in, Options{}); err != nil || result.Status != model.Infeasible {
		t.Errorf("%+v, %v", result, err)
	}
}

func TestCostRefusesWhatIsNoSolution(t *testing.T) {
	in, _ := Generate(GenerateOptions{Nodes: 6, Routing: Single})
	for name, solution := range map[string]Solution{
		"too few hubs":     {Hubs: []int{0}, Allocation: []int{0, 0, 0, 0, 0, 0}},
		"repeated hub":     {Hubs: []int{0, 0}, Allocation: []int{0, 0, 0, 0, 0, 0}},
		"no such node":     {Hubs: []int{0, 6}, Allocation: []int{0, 0, 0, 6, 6, 6}},
		"no allocation":    {Hubs: []int{0, 3}, Allocation: nil},
		"closed hub":       {Hubs: []int{0, 3}, Allocation: []int{0, 0, 0, 3, 3, 4}},
		"hub sent abroad":  {Hubs: []int{0, 3}, Allocation: []int{3, 0, 0, 3, 3, 0}},
		"cluster too tiny": {Hubs: []int{0, 3}, Allocation: []int{0, 0, 0, 3, 3, 0}},
	} {
		if _, err := in.Cost(solution); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
