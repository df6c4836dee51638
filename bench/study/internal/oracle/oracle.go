package oracle

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
)

// Recording observes an earlier solve of the same instance.
type Recording struct {
	optimum    []float64
	root, tree [][]float64 // the master's points
}

// Observe implements [benders.Observer].
func (r *Recording) Observe(event benders.Event) {
	switch {
	case event.Kind == benders.IncumbentEvent:
		r.optimum = slices.Clone(event.X)
	case event.Kind == benders.RoundEvent && event.State.Node == 0:
		r.root = append(r.root, slices.Clone(event.State.Point))
	case event.Kind == benders.RoundEvent:
		r.tree = append(r.tree, slices.Clone(event.State.Point))
	}
}

type advisor func(ctx context.Context, state *benders.State, root *benders.Root) benders.Advice

func (a advisor) Advise(ctx context.Context, state *benders.State, root *benders.Root) benders.Advice {
	return a(ctx, state, root)
}

// Incumbent offers the optimum before the first cut.
func (r *Recording) Incumbent() benders.Advisor {
	return advisor(func(_ context.Context, _ *benders.State, root *benders.Root) benders.Advice {
		if root != nil {
			return benders.Advice{}
		}
		return benders.Advice{Solutions: [][]float64{r.optimum}}
	})
}

// hindsighted is the advisor of a policy, which alone can read its memory.
type hindsighted interface {
	Hindsight(ctx context.Context, solve learn.Solver, options benders.Options) (benders.Advisor, error)
}

// Duals offers those of a policy's remembered duals that a perfect ranking would take. It solves the instance to find them.
func Duals(ctx context.Context, policy *learn.Policy, solve learn.Solver, options benders.Options) (benders.Advisor, error) {
	var advised benders.Options
	policy.Apply(&advised, learn.Network)
	source, ok := advised.Advisor.(hindsighted)
	if !ok {
		return nil, errors.New("the policy is of a kind that remembers no duals")
	}
	return source.Hindsight(ctx, solve, options)
}

// Core gives each node the mean of the points that the earlier search visited within that node's bounds, which is where
// its subtree will need cuts. Where there are none, it is the mean of all.
func (r *Recording) Core() benders.Advisor {
	return advisor(func(context.Context, *benders.State, *benders.Root) benders.Advice {
		return benders.Advice{Core: func(state *benders.State) []float64 {
			if core := r.meanWithin(state.NodeLower, state.NodeUpper); core != nil {
				return core
			}
			return r.meanWithin(nil, nil)
		}}
	})
}

func (r *Recording) meanWithin(lower, upper []float64) []float64 {
	sum, count := make([]float64, len(r.optimum)), 0.0
	for _, point := range r.tree {
		if len(point) == len(sum) && isWithin(point, lower, upper) {
			floats.Add(sum, point)
			count++
		}
	}
	if count == 0 {
		return nil
	}
	floats.Scale(1/count, sum)
	return sum
}

func isWithin(point, lower, upper []float64) bool {
	const near = 0.25 // The two trees differ, so a point need not have been fixed in the same way.
	for j := range lower {
		if point[j] < lower[j]-near || point[j] > upper[j]+near {
			return false
		}
	}
	return true
}
