package learn

import (
	"context"
	"slices"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/internal/known"
	"github.com/corepoint/corepoint/benders/learn/internal/memory"
)

// Hindsight returns an oracle for one more solve of an instance: the remembered duals that a perfect ranking would take.
// They are those that made a cut in a solve which was given them all. Where the subproblem reports no duals, they are
// the remembered points nearest to today's optimum.
//
// Only the study asks for it, through an interface of its own.
func (a *advisor) Hindsight(ctx context.Context, solve Solver, options benders.Options) (benders.Advisor, error) {
	first, best := &recollection{advisor: advisor{network: a.network}}, []float64(nil)
	options.Advisor, options.Observer = first, benders.ObserverFunc(func(event benders.Event) {
		if event.Kind == benders.IncumbentEvent {
			best = slices.Clone(event.X)
		}
	})
	if _, err := solve(ctx, options); err != nil {
		return nil, err
	}
	second := new(recollection)
	for _, r := range first.store.Records() {
		if r.Seed != known.NotSeeded && r.Uses > 0 {
			second.store.Seed(r.Dual)
		}
	}
	for _, stop := range memory.NearestStops(first.days, best, triedPoints) {
		if len(stop.Duals) == 0 {
			second.points = append(second.points, stop.Point.Unpack())
		}
	}
	return second, ctx.Err()
}

// recollection gives a solve all the duals of a memory, if it has one, and its points, and nothing else.
type recollection struct {
	advisor
	points [][]float64
}

func (r *recollection) Advise(_ context.Context, state *benders.State, root *benders.Root) benders.Advice {
	if root != nil {
		return benders.Advice{}
	}
	if r.network.memory != nil {
		r.recall(state.Problem)
	}
	for _, day := range r.days {
		r.seedDuals(day.Rays)
		r.seed(day.Root...)
		r.seed(day.Tree...)
	}
	return benders.Advice{Points: r.points}
}
