package hlrp

import (
	"context"
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/hlrp/internal/lagrange"
	"github.com/corepoint/corepoint/hlrp/internal/network"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// A large instance gets a bound before the decomposition, whose first cut and first LP can take minutes.
const (
	leastScreened = 6400 // variables of the master, from which screening saves more than it costs
	leastFloored  = 200  // nodes, from which the first cut takes more than a second
)

// headStart is what is known before the decomposition begins.
type headStart struct {
	bound      float64
	eliminated int
}

// screens reports whether the master is worth screening first. It cannot be with costs that the relaxation does not see.
func (f *formulation) screens(options Options) bool {
	large := f.Choices() >= leastScreened && !options.SkipRoot
	return large && f.instance.Routing.traits().FollowsAllocation && len(f.extensions) == 0
}

// screen bounds the problem, looks for good solutions, and takes what cannot be optimal out of the master.
func (f *formulation) screen(ctx context.Context, options Options) {
	linearizer, ok := f.model.Networks().(lagrange.Linearizer)
	if !ok {
		return
	}
	s := lagrange.New(f.Formulation, linearizer)
	improve := func(point []float64) { f.search.Run(ctx, point) }
	s.Run(ctx, f.center, options.Gap, improve, func() {
		f.known = headStart{s.Bound, f.Choices() - s.Left}
		f.announce(options.Observer, "A Lagrangian relaxation gives a bound before any cut is made.")
	})
	if f.Best.Hubs != nil {
		f.center = f.point(f.Best)
	}
	restrict(f.master, s.Upper)
}

// restrict takes the binaries whose upper bound is zero out of the rows, and drops the rows that then cannot fail.
func restrict(p *model.Problem, upper []float64) {
	for j, bound := range upper {
		p.Vars[j].Upper = bound
	}
	var kept []model.Row
	for _, row := range p.Rows {
		row.Terms = slices.DeleteFunc(row.Terms, func(t model.Term) bool { return upper[t.Var] == 0 })
		least, most := 0.0, 0.0
		for _, t := range row.Terms {
			least, most = least+min(t.Coef, 0), most+max(t.Coef, 0)
		}
		if least < row.Lower || most > row.Upper {
			row.Terms = slices.Clone(row.Terms) // which frees the array that all rows shared
			kept = append(kept, row)
		}
	}
	p.Rows = kept
}

// floor is a bound for routes that depend on the hubs alone: they cost least when every site is open. Besides, some hubs
// must be paid for, and every node allocated.
func (f *formulation) floor() float64 {
	sites := f.Scope.Sites
	bound := f.model.Price(&network.Clusters{Formulation: f.Formulation, Hubs: sites})
	var opening []float64
	for _, k := range sites {
		opening = append(opening, f.HubCost[k])
	}
	slices.Sort(opening)
	for _, cost := range opening[:f.Fewest] {
		bound += cost
	}
	for _, costs := range f.AllocationCost {
		bound += costs[network.Best(sites, func(k int) float64 { return costs[k] })]
	}
	return bound * (1 - network.SumError(f.N))
}

// announce tells an observer how things stand before the decomposition.
func (f *formulation) announce(observer benders.Observer, cause string) {
	if observer == nil {
		return
	}
	problem := &benders.Problem{Master: f.master, Subproblem: subproblem{f, benders.Linear(f)}}
	observer.Observe(benders.Event{
		Kind: benders.StepEvent, Step: benders.Eliminating, Bound: f.known.bound, Objective: f.BestCost, Eliminated: f.known.eliminated,
		Cause: cause, State: &benders.State{Problem: problem, Bound: f.known.bound, Objective: f.BestCost},
	})
}

// decompose runs the decomposition, unless the gap is closed or the time is up, and adds the head start to all that it tells.
func (f *formulation) decompose(ctx context.Context, options Options) (benders.Result, error) {
	known := f.known
	if known.bound >= (1-options.Gap)*f.BestCost && !math.IsInf(f.BestCost, 1) {
		return benders.Result{
			Status: model.Optimal, X: f.point(f.Best), Objective: f.BestCost, Bound: known.bound, Eliminated: known.eliminated,
		}, nil
	}
	if ctx.Err() != nil {
		return benders.Result{
			Status: solving.Halted(ctx), Objective: math.Inf(1), Bound: known.bound, Gap: math.Inf(1), Eliminated: known.eliminated,
		}, nil
	}
	if observer := options.Observer; observer != nil && known.bound > 0 {
		options.Observer = benders.ObserverFunc(func(event benders.Event) {
			event.Objective, event.Eliminated = min(event.Objective, f.BestCost), event.Eliminated+known.eliminated
			event.Bound = min(max(event.Bound, known.bound), event.Objective)
			observer.Observe(event)
		})
	}
	ctx = technique.Without(ctx, technique.GeneralCuts) // Beside the covers of the capacities, they cost more than they save.
	found, err := benders.Solve(ctx, f.problem(options.PlainLP), options.Options)
	found.Bound, found.Eliminated = max(found.Bound, known.bound), found.Eliminated+known.eliminated
	return found, err
}
