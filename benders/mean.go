package benders

// Cuts toward the mean of the tree.
//
// A node's point lies on many bounds, so its blocks are degenerate. For a small ε, the optimal duals at x̄ + ε(x⁰ − x̄) are
// those of x̄ whose cut is highest at x⁰ (Sherali and Lunday, 2013), so one LP does the work of Magnanti and Wong's two.
// A larger ε gives up a little at x̄ for more elsewhere. The best x⁰ is where the search will go next, and the mean of the
// points that it has been to is a good guess.

import (
	"context"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
)

// RunningMean returns the selector that is [InOut] with an adaptive step before the search. In the tree, it separates a little of the way from
// a fractional point toward the mean of all the tree's points so far.
func RunningMean() Selector { return &runningMean{root: &smoothing{fixed: InOut()}} }

type runningMean struct {
	root        Selector
	mean, point []float64
	count       float64
}

// meanShare is ε.
const meanShare = 0.1

func (s *runningMean) Select(ctx context.Context, state *State) ([]Choice, error) {
	if state.Round == 0 {
		s.mean, s.count = slices.Clone(state.Center), 0
	}
	if state.Node == 0 {
		return s.root.Select(ctx, state)
	}
	if state.Integer {
		return []Choice{{Point: state.Point, Core: s.mean}}, nil
	}
	s.count++
	numeric.Blend(s.mean, 1/s.count, state.Point)
	s.point = append(s.point[:0], state.Point...)
	numeric.Blend(s.point, meanShare, s.mean)
	return []Choice{{Point: s.point}}, nil
}
