package hlrp

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/hlrp/internal/crowding"
	"github.com/corepoint/corepoint/hlrp/internal/network"
	"github.com/corepoint/corepoint/hlrp/internal/routing"
	"github.com/corepoint/corepoint/hlrp/internal/rule"
	"github.com/corepoint/corepoint/hlrp/internal/start"
	"github.com/corepoint/corepoint/model"
)

// formulation joins an instance's routing, rules and heuristic into a problem for package benders.
type formulation struct {
	*network.Formulation
	instance   *Instance
	model      routing.Model
	extensions []rule.Extension
	master     *model.Problem
	search     *start.Search
	center     []float64
	known      headStart
	crowding   *crowding.Bound // or nil
}

// formulate prepares a valid instance. Its only error is that of a context that is done.
func formulate(ctx context.Context, in *Instance, scope *network.Scope) (*formulation, error) {
	rules := in.rules()
	f := &formulation{Formulation: network.Formulate(in.network(), scope), instance: in, extensions: rule.Those[rule.Extension](rules)}
	f.known.bound = math.Inf(-1)
	f.model = in.Routing.implementation().Formulate(ctx, f.Formulation)
	f.master = scope.Master(func(i, k int) float64 { return f.Linear[i][k] })
	for _, r := range rules {
		r.AddRows(f.master, scope)
	}
	f.search = start.New(ctx, f.Formulation, f.model, rules)
	return f, ctx.Err()
}

// start looks for a first solution with no help, and sets the center.
func (f *formulation) start(ctx context.Context) {
	f.search.Begin(ctx, nil)
	f.meetCrowding(ctx)
	f.setCenter(nil)
}

// adopt keeps the best of some known solutions, and searches from each.
func (f *formulation) adopt(ctx context.Context, starts []Solution) {
	for _, known := range starts {
		if cost, err := f.instance.Cost(known); err == nil {
			f.search.Offer(network.Solution(f.solution(f.point(network.Solution(known)))), cost)
		}
		f.search.Resume(ctx, known.Hubs)
	}
}

// meetCrowding gives the master its bound on transfers, and the search its starts, if the first solution shows the need.
func (f *formulation) meetCrowding(ctx context.Context) {
	if f.instance.Capacity == nil || !f.instance.Routing.traits().FollowsAllocation || !crowding.Shows(f.Formulation) {
		return
	}
	f.crowding = crowding.New(f.master, f.Formulation, f.instance.Capacity)
	for _, hubs := range f.crowding.Starts() {
		f.search.Resume(ctx, hubs)
	}
}

func (f *formulation) setCenter(chances []float64) {
	f.center = f.search.Center(f.instance.Routing.traits(), chances)
	f.center = append(f.center, f.point(f.Best)[f.Choices():]...)
}

func (f *formulation) problem(plainLP bool) *benders.Problem {
	for j := range f.master.Vars {
		f.master.Vars[j].Cost = min(f.master.Vars[j].Cost, f.Ceiling())
	}
	p := &benders.Problem{Master: f.master, Center: f.center, Priorities: make([]int, len(f.master.Vars)), Heuristic: f.improve}
	p.CuttingPlanes = f.Capacity != nil // Knapsack rows are the only ones that give cuts worth their cost.
	for _, k := range f.Scope.Sites {
		p.Priorities[f.Hub(k)] = 1
	}
	for j := f.Choices(); j < len(p.Priorities); j++ { // Tours are settled once the allocation is.
		p.Priorities[j] = -1
	}
	var solver routing.Solver
	if !plainLP {
		solver = f.model.Networks()
	}
	if solver == nil {
		solver = benders.Linear(f)
	}
	p.Subproblem = subproblem{f, solver}
	if f.crowding != nil {
		p.Floor = f.crowding.Floor()
	}
	if f.hasLazyRows() {
		p.Lazy = f.lazyRows
	}
	return p
}

// subproblem is also a [benders.Former], and offers a survey.
type subproblem struct {
	*formulation
	routing.Solver
}

// Blocks returns one block for each pair, grouped by origin.
func (f *formulation) Blocks() []benders.Block {
	blocks := make([]benders.Block, len(f.Pairs))
	for b, p := range f.Pairs {
		blocks[b].Group = int(p.From)
	}
	return blocks
}

// Form writes a pair's subproblem as a plain linear program.
func (f *formulation) Form(block int, _, upper []float64) *benders.Form {
	return routing.NewForm(f.model, f.Formulation, f.Pairs[block], upper)
}

// Describe returns a pair's subproblem with names. It serves the command's trace and report.
func (f *formulation) Describe(block int, _, _, upper []float64) *benders.Form {
	return routing.NewNamedForm(f.model, f.Formulation, f.Pairs[block], upper, func(k int) string {
		if f.instance.Names == nil {
			return strconv.Itoa(k + 1)
		}
		return f.instance.Names[k]
	})
}

func (f *formulation) hasLazyRows() bool { return len(f.extensions) > 0 || f.crowding != nil }

func (f *formulation) lazyRows(ctx context.Context, point []float64, integer bool) (rows []model.Row, _ error) {
	if f.crowding != nil {
		rows = f.crowding.Rows(point)
		if f.crowding.Undecided(point) {
			return rows, nil
		}
	}
	for _, extension := range f.extensions {
		rows = append(rows, extension.Lazy(ctx, point, integer)...)
	}
	return rows, nil
}

// improve searches from a point, and returns the best solution so far, or nil.
func (f *formulation) improve(ctx context.Context, point []float64) []float64 {
	f.search.Run(ctx, point)
	if f.Best.Hubs == nil {
		return nil
	}
	return f.point(f.Best)
}

// point writes a solution in the master's variables.
func (f *formulation) point(solution network.Solution) []float64 {
	x := make([]float64, len(f.master.Vars))
	f.Write(solution, x)
	for _, extension := range f.extensions {
		extension.Write(solution, x)
	}
	if f.crowding != nil {
		f.crowding.Write(solution, x)
	}
	return x
}

// solution reads an integer point. Where the master has no allocations but the routing does, they cost nothing,
// and each node goes to its nearest hub.
func (f *formulation) solution(x []float64) Solution {
	solution := f.Read(x)
	if f.instance.Routing.Allocates() && !f.Allocated {
		for i, times := range f.Time {
			hub := i
			if !slices.Contains(solution.Hubs, i) {
				hub = network.Best(solution.Hubs, func(k int) float64 { return times[k] })
			}
			solution.Allocation = append(solution.Allocation, hub)
		}
	}
	for _, extension := range f.extensions {
		extension.Read(x, &solution)
	}
	return Solution(solution)
}
