package learn

import (
	"context"
	"slices"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/internal/known"
	"github.com/corepoint/corepoint/benders/learn/internal/memory"
	"github.com/corepoint/corepoint/internal/hint"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// Solver solves one instance as its user would, under the given options. It may be called again and again.
type Solver func(ctx context.Context, options benders.Options) (benders.Result, error)

// trace is what a solve with no policy has shown. Sample files hold it.
type trace struct {
	Day     memory.Day
	Root    *rootView // nil if there was no search
	Visited []float64 // the mean of the points in the tree
	Hard    bool      // the problem expects a large tree
}

// How much of a solve a day keeps.
const (
	keptSolutions = 4
	keptRootStops = 16
	keptTreeStops = 32
	keptRays      = 64
)

// tracer advises a solve of nothing, and records it.
type tracer struct {
	trace
	store                 known.Store
	units                 *memory.Units
	branchings            *pseudoCosts
	root, tree, solutions [][]float64
}

// record solves an instance and returns its trace, or nil if the decomposition found no solution.
func record(ctx context.Context, name string, solve Solver, options benders.Options) (*trace, error) {
	t := new(tracer)
	options.Advisor, options.Observer = t, t
	if _, err := solve(ctx, options); err != nil {
		return nil, err
	}
	if len(t.solutions) == 0 || t.units == nil {
		return nil, ctx.Err()
	}
	slices.Reverse(t.solutions)
	t.Day.Name, t.Visited = name, slices.Clone(t.solutions[0])
	for k, point := range t.tree {
		numeric.Blend(t.Visited, 1/float64(k+2), point)
	}
	for _, x := range t.solutions[:min(keptSolutions, len(t.solutions))] {
		t.Day.Solutions = append(t.Day.Solutions, memory.Pack(x))
	}
	// The root's early points are far from all that matters.
	t.Day.Root = t.stops(memory.Spread(t.root[len(t.root)/2:], keptRootStops))
	t.Day.Tree = t.stops(memory.Spread(append(t.tree, t.solutions[0]), keptTreeStops))
	t.Day.TreeRounds, t.Day.Gains = len(t.tree), t.branchings.list()
	for _, r := range t.store.Records() {
		if r.Ray {
			t.Day.Rays = append(t.Day.Rays, t.units.Remember(r.Dual))
		}
	}
	t.Day.Rays = memory.Spread(t.Day.Rays, keptRays)
	return &t.trace, ctx.Err()
}

func (t *tracer) stops(points [][]float64) (stops []memory.Stop) {
	for _, point := range points {
		stop := memory.Stop{Point: memory.Pack(point)}
		for _, r := range t.store.Best(point) {
			stop.Duals = append(stop.Duals, t.units.Remember(r.Dual))
		}
		stops = append(stops, stop)
	}
	return stops
}

func (t *tracer) KnownDuals() *known.Store { return &t.store }

func (t *tracer) Advise(_ context.Context, state *benders.State, root *benders.Root) benders.Advice {
	if root == nil {
		t.Day.Summary, t.units = memory.Summarize(state.Problem), memory.NewUnits(state.Problem)
		t.branchings = newPseudoCosts(state.Problem, nil)
		t.Hard = state.Problem.CuttingPlanes || state.Problem.SearchHeuristics
		return benders.Advice{}
	}
	t.Root = newRootView(state, root)
	t.root = append(t.root, t.Root.widen(len(state.Lower)))
	return benders.Advice{}
}

func (t *tracer) ChooseBranch(node hint.Node) model.Var {
	t.branchings.watch(node)
	return hint.NoChoice
}

func (t *tracer) Observe(event benders.Event) {
	switch {
	case event.Kind == benders.NodeEvent && t.branchings != nil:
		t.branchings.observe(event)
	case event.Kind == benders.IncumbentEvent && len(event.X) > 0:
		t.solutions = append(t.solutions, slices.Clone(event.X))
	case event.Kind == benders.RoundEvent && event.State.Node == 0:
		t.root = append(t.root, slices.Clone(event.State.Point))
	case event.Kind == benders.RoundEvent:
		t.tree = append(t.tree, slices.Clone(event.State.Point))
	}
}
