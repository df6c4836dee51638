package benders

// Cuts that are good enough.
//
// In the tree, only a candidate solution needs its exact cost. The known duals bound each block's cost at the point, and
// leave some room between their total and the incumbent. A block that exceeds its bound by more than all that room has
// shown that the point is no candidate. At a fractional point its share of the room will do.

import (
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/technique"
)

// enoughMargin is the share of the incumbent's costs that is asked beyond that room.
// A cut that only just rules its point out says little of the points around.
const enoughMargin = 0.0002

// enough returns the [Query.Enough] of a point, or nil if the blocks must be solved to the end.
func (s *solver) enough(x []float64) []float64 {
	if s.separator.known == nil || s.state.Node == 0 || s.off.Has(technique.EarlyStop) {
		return nil
	}
	enough, room := make([]float64, len(s.blocks)), s.state.Objective-s.sign*s.problem.Master.Objective(x)
	for b := range enough {
		enough[b] = s.separator.known.Bound(b, x)
		room -= enough[b]
	}
	if !numeric.IsFinite(room) {
		return nil
	}
	excess := max(0, room) + enoughMargin*s.incumbent.size + s.tolerance(s.state.Objective)
	if s.domain().IsFractional(x) {
		excess /= float64(len(enough))
	}
	for b := range enough {
		enough[b] += excess
	}
	return enough
}
