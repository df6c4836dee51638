package hlrp

import (
	"context"
	"math"
	"time"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/hlrp/internal/network"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// Options tunes a solve. The zero Options are good defaults. A time limit is the context's deadline.
//
// The blocks of the decomposition are the pairs of nodes, and the groups are their origins. A Gap of 0 means 1e-7.
// With no Selector, the solve uses in-out while the cuts are summed, and classic cuts once they are finer.
type Options struct {
	benders.Options

	// PlainLP solves each pair's subproblem as a linear program instead of as a network.
	// It is the reference against which the networks are tested, and far slower.
	PlainLP bool

	// Predictor, if set, says where the search for hubs begins.
	Predictor Predictor

	// Starts are known solutions, from which the search for better ones begins. They are only hints: one that breaks a
	// rule, has another number of hubs or lacks its allocation is mended if that is easy, and otherwise ignored.
	Starts []Solution
}

const defaultGap = 1e-7

// Result is the outcome of a solve.
type Result struct {
	Status    model.Status
	Solution          // the best found; it has no hubs if there is none
	Objective float64 // its cost by [Instance.Cost], or +∞
	Bound     float64 // no solution costs less; −∞ if no bound is known
	Gap       float64 // (Objective − Bound) / Objective, or +∞

	Rounds, Cuts, Nodes, Iterations, Eliminated int // as in [benders.Result]

	Reason string // why the instance is infeasible, where that is simple
}

// Solve finds the best hubs and allocations. A limit or a cancelled context is a status,
// and the result then holds the best solution and bound so far.
func Solve(ctx context.Context, in *Instance, options Options) (Result, error) {
	if err := in.Validate(); err != nil {
		return Result{}, err
	}
	unsolved := Result{Objective: math.Inf(1), Bound: math.Inf(-1), Gap: math.Inf(1)}
	scope, reason := in.scope()
	if reason != nil {
		unsolved.Status, unsolved.Bound, unsolved.Reason = model.Infeasible, math.Inf(1), reason.Error()
		return unsolved, nil
	}
	start := time.Now()
	f, err := formulate(ctx, in, scope)
	if err != nil {
		unsolved.Status = solving.Halted(ctx)
		return unsolved, nil //nolint:nilerr // a stop is a status
	}
	if deadline, ok := ctx.Deadline(); ok { // Costing the solution at the end takes about as long as that did.
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-time.Since(start)))
		defer cancel()
	}
	if options.Gap == 0 {
		options.Gap = defaultGap
	}
	options = options.withPredictor()
	if options.Selector == nil && options.Search != benders.Textbook {
		options.Selector = automatic{benders.InOut()}
	}
	f.prepare(ctx, options)
	if options.Aggregation == benders.AutoAggregation {
		options.Aggregation = f.aggregation()
	}
	found, err := f.decompose(ctx, options)
	if err != nil {
		return Result{}, err
	}
	return f.result(found), nil
}

// fewPairs is the number of blocks up to which package benders would move on to a cut for each.
const fewPairs = 300

// aggregation returns the one for a solve that names none.
func (f *formulation) aggregation() benders.Aggregation {
	switch {
	case f.hasLazyRows(): // The LP has enough dense rows already.
		return benders.Summed
	case f.Capacity != nil && len(f.Pairs) <= fewPairs: // The search's cutting planes would have to work through all those rows.
		return benders.ByGroup
	}
	return benders.AutoAggregation
}

// prepare finds what can be had quickly: a first solution, the center, and for a large instance a bound.
func (f *formulation) prepare(ctx context.Context, options Options) {
	if options.Search == benders.Textbook { // It has no head start, and needs the center only as a first core point.
		f.setCenter(nil)
		return
	}
	if f.N >= leastFloored && !f.instance.Routing.traits().FollowsAllocation {
		f.known.bound = f.floor()
		f.announce(options.Observer, "No routes are cheaper than those with every site open, which gives a first bound.")
	}
	chances, screens := f.chances(ctx, options.Predictor), f.screens(options)
	if screens && chances == nil { // The relaxation will be a better guide to the local search, and its bound should not wait.
		f.search.TryGreedy(ctx)
	} else {
		f.search.Begin(ctx, chances)
	}
	f.adopt(ctx, options.Starts)
	f.meetCrowding(ctx)
	f.setCenter(chances)
	if screens && f.crowding == nil { // Its relaxation would be as weak as the pairs' own.
		f.screen(ctx, options)
	}
}

// Decompose returns the problem that [Solve] hands to package benders. It serves one solve at a time.
//
// Variable i·n+k of the master says that node i is allocated to hub k, and so k·n+k that k is a hub. Where allocations
// do not matter, as under [Multiple], there are only n variables, for the hubs. Nodes that cannot be hubs have no
// variables as such; [Instance.MasterVariables] lists what is left. The subproblem is a [benders.Former].
// No block is charged more than four times the cost of the best solution that the problem's heuristic has found.
func Decompose(ctx context.Context, in *Instance) (*benders.Problem, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	scope, _ := in.scope() // If there is no solution, the master's rows say so too.
	f, err := formulate(ctx, in, scope)
	if err != nil {
		return nil, err
	}
	f.start(ctx)
	return f.problem(false), ctx.Err()
}

// agreement is how closely the cuts' cost of the solution and its independent cost must agree.
const agreement = 1e-9

// result costs the solution again, and withdraws the verdict if the cuts had it wrong.
func (f *formulation) result(found benders.Result) Result {
	result := Result{
		Status: found.Status, Objective: found.Objective, Bound: found.Bound, Gap: found.Gap,
		Rounds: found.Rounds, Cuts: found.Cuts, Nodes: found.Nodes, Iterations: found.Iterations, Eliminated: found.Eliminated,
	}
	stopped := found.Status == model.TimeLimit || found.Status == model.Interrupted
	if stopped && f.BestCost < found.Objective { // the stop came before it could be handed over
		found.X, found.Objective = f.point(f.Best), f.BestCost
	}
	if found.X == nil {
		if found.Status == model.Infeasible && f.Best.Hubs != nil {
			result.Status, result.Bound = model.NumericalFailure, math.Inf(-1)
		}
		return result
	}
	result.Solution = f.solution(found.X)
	cost, err := f.instance.Cost(result.Solution)
	if err != nil {
		result.Solution, cost = Solution{}, math.Inf(1)
	}
	if err != nil || math.Abs(cost-found.Objective) > agreement*cost+f.roundingAllowance() {
		result.Status, result.Objective, result.Bound, result.Gap = model.NumericalFailure, cost, math.Inf(-1), math.Inf(1)
		return result
	}
	result.Objective, result.Bound, result.Gap = cost, min(max(found.Bound, 0), cost), 0
	if found.Bound >= found.Objective {
		result.Bound = cost
	}
	if result.Bound < cost {
		result.Gap = (cost - result.Bound) / cost
	}
	return result
}

// roundingAllowance is what the cuts may be off by even at a solution that costs nothing: some tens of roundings of the
// most that they could charge.
func (f *formulation) roundingAllowance() float64 {
	flow, time := 0.0, 0.0
	for i, row := range f.Flow {
		for j, w := range row {
			flow += w
			time = max(time, (1+f.Collect+f.Distribute)*f.Time[i][j]+f.HubArc[i][j])
		}
	}
	return 100 * network.Roundoff * min(flow*time, float64(f.N*f.N)*f.Ceiling())
}
