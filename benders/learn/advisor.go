package learn

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/internal/known"
	"github.com/corepoint/corepoint/benders/learn/internal/memory"
	"github.com/corepoint/corepoint/internal/hint"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// How much of the memory a solve takes up. Each dual costs a pass over its block, and each solution or point a round.
const (
	rootDays        = 8    // the nearest, from whose roots duals are seeded
	rootDuals       = 128  // from the ends of those roots. Many blocks need few stops, as each chooses among its own.
	mostRays        = 1000 // of the nearest days
	stopsPerRound   = 1    // of an average day's tree, so that completing their duals costs a fraction of its LPs
	triedSolutions  = 8
	siftedSolutions = 32 // where known duals rule most of them out with no round
	triedPoints     = 2  // where there are no duals
)

// advisor follows one method in one solve.
type advisor struct {
	method    Method
	network   forecaster
	tries     int // of the heuristic, for [MoreHeuristic]
	shortcuts []string

	store      known.Store
	seeded     map[seedKey]bool
	branchings *pseudoCosts // nil unless they choose the branches
	units      *memory.Units
	days       []memory.Day // that resemble today, the nearest first
	note       string
}

func (a *advisor) KnownDuals() *known.Store { return &a.store }

// Plan implements [hint.Planner].
func (a *advisor) Plan() hint.Plan {
	if a.note != "" {
		return hint.Plan{}
	}
	plan := planOf(a.shortcuts, len(a.days) > 0)
	plan.Observes = a.branchings != nil
	return plan
}

// ChooseBranch implements [hint.Chooser].
func (a *advisor) ChooseBranch(node hint.Node) model.Var {
	if a.branchings == nil {
		return hint.NoChoice
	}
	return a.branchings.choose(node)
}

// Observe shows the search to the pseudo-costs.
func (a *advisor) Observe(event benders.Event) {
	if a.branchings != nil {
		a.branchings.observe(event)
	}
}

func (a *advisor) Advise(_ context.Context, state *benders.State, root *benders.Root) benders.Advice {
	if root == nil {
		return a.begin(state)
	}
	if a.note != "" {
		return benders.Advice{}
	}
	advice := a.beforeSearch(state, root)
	if slices.Contains(a.shortcuts, noCorePoint) {
		advice.Core = nil
	}
	return advice
}

func (a *advisor) beforeSearch(state *benders.State, root *benders.Root) benders.Advice {
	view, variables := newRootView(state, root), len(state.Lower)
	relaxed := view.widen(variables)
	switch a.method {
	case Network, Untrained:
		if f, err := a.network.predict(view, a.days, variables); err == nil {
			return a.follow(state, f)
		}
	case Relaxation:
		return a.follow(state, forecast{relaxed, relaxed})
	case WholeMemory, NearestDay:
		return a.replay()
	case RunningMean:
		return benders.Advice{Core: towardMean(relaxed, 0)}
	case MoreHeuristic:
		return benders.Advice{Guesses: perturbations(relaxed, func(tried int) bool { return tried < a.tries })}
	}
	return benders.Advice{}
}

// begin recalls the days that resemble today, and starts the root where theirs ended.
func (a *advisor) begin(state *benders.State) (advice benders.Advice) {
	if a.network.memory == nil {
		return advice
	}
	a.recall(state.Problem)
	if len(a.days) == 0 {
		a.note = "the policy is not used: it remembers a network with other variables, or with very different costs"
		return advice
	}
	nearest := a.days[:min(rootDays, len(a.days))]
	duals, rays := rootDuals, mostRays
	switch a.method {
	case RunningMean, MoreHeuristic: // They take nothing from the memory, but their gain was measured on its network alone.
		a.days = nil
		return advice
	case NearestDay:
		a.days, nearest, duals = a.days[:1], a.days[:1], math.MaxInt
	case WholeMemory:
		nearest, duals, rays = a.days, math.MaxInt, math.MaxInt
	}
	a.store.Familiar = true
	for _, day := range a.days {
		if len(a.seeded) < rays {
			a.seedDuals(day.Rays)
		}
	}
	a.seed(memory.LastRootStops(nearest, duals)...)
	if slices.Contains(a.shortcuts, rememberBranches) {
		a.branchings = newPseudoCosts(state.Problem, a.days)
	}
	advice.Center = memory.Mean(a.days, len(state.Lower), memory.Day.Relaxed)
	if a.Plan().TrustedNodes == 0 { // Otherwise no root loop needs it, and known duals can sift the solutions first.
		advice.Solutions = [][]float64{a.days[0].Optimum().Unpack()}
	}
	if state.Problem.Completer == nil {
		for _, day := range nearest[:min(triedPoints, len(nearest))] {
			advice.Points = append(advice.Points, day.Relaxed().Unpack())
		}
	}
	return advice
}

func (a *advisor) recall(problem *benders.Problem) {
	a.days, a.units = a.network.memory.Recall(memory.Summarize(problem)), memory.NewUnits(problem)
	if a.seeded == nil {
		a.seeded = map[seedKey]bool{}
	}
}

func (a *advisor) seed(stops ...memory.Stop) {
	for _, stop := range stops {
		a.seedDuals(stop.Duals)
	}
}

// seedKey tells duals apart. One that was best at many stops must be completed only once.
type seedKey struct {
	block       int
	ray         bool
	multipliers string
}

func (a *advisor) seedDuals(duals []memory.Dual) {
	for _, dual := range duals {
		if key := (seedKey{dual.Block, dual.Ray, string(dual.Multipliers)}); !a.seeded[key] {
			a.seeded[key] = true
			a.store.Seed(a.units.Recall(dual))
		}
	}
}

// follow takes the solutions nearest to the predicted optimum, and the duals that were best nearest to where the search
// is expected to go. The prediction is also the heuristic's next start, and the core point.
func (a *advisor) follow(state *benders.State, f forecast) benders.Advice {
	rounds := 0
	for _, day := range a.days {
		rounds += max(day.TreeRounds, len(day.Tree))
	}
	a.seed(memory.NearestStops(a.days, f.core, stopsPerRound*rounds/max(1, len(a.days)))...)
	solutions := triedSolutions
	if state.Problem.Completer != nil {
		solutions = siftedSolutions
	}
	return benders.Advice{
		Solutions: unpacked(memory.NearestSolutions(a.days, f.optimum, solutions)),
		Guesses:   slices.Values([][]float64{f.optimum}),
		Core:      towardMean(f.core, predictionWeight),
	}
}

// replay takes all that the days hold, in their own order.
func (a *advisor) replay() benders.Advice {
	for _, day := range a.days {
		a.seed(day.Tree...)
	}
	return benders.Advice{Solutions: unpacked(memory.Solutions(a.days))}
}

func unpacked(points []memory.Numbers) (values [][]float64) {
	for _, x := range points {
		values = append(values, x.Unpack())
	}
	return values
}

// predictionWeight is how many of the tree's own points the predicted core point counts for.
const predictionWeight = 20

// towardMean returns the core point for each round in the tree: the running mean of its points, which begins at a
// prediction of the given weight.
func towardMean(prediction []float64, weight float64) func(*benders.State) []float64 {
	mean := slices.Clone(prediction)
	return func(state *benders.State) []float64 {
		weight++
		numeric.Blend(mean, 1/weight, state.Point)
		return mean
	}
}

// perturbations yields random points near x, for as long as more says so.
func perturbations(x []float64, more func(tried int) bool) iter.Seq[[]float64] {
	const spread = 0.5 // of each value
	return func(yield func([]float64) bool) {
		random, near := rand.New(rand.NewPCG(0, 0)), slices.Clone(x)
		for tried := 0; more(tried) && yield(near); tried++ {
			for j, value := range x {
				near[j] = value * numeric.Uniform(random, 1-spread, 1+spread)
			}
		}
	}
}
