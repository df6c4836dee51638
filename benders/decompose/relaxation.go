package decompose

import (
	"github.com/corepoint/corepoint/benders/internal/aggregate"
	"github.com/corepoint/corepoint/benders/internal/recourse"
)

// heldShare is the most that a relaxation in the master may have of all the blocks' variables.
// With more it would be the whole model in all but name.
const heldShare = 2.0 / 3

// Relaxation implements [aggregate.Relaxed]: the mean of the blocks, with its like components merged.
func (s *subproblem) Relaxation() *recourse.Form {
	if !s.mayRelax {
		return nil
	}
	mean := aggregate.Mean(len(s.blocks), func(block int) recourse.Form {
		form := s.source.form(block)
		return recourse.Form{Problem: form.Problem, Links: form.Links}
	})
	if mean == nil {
		return nil
	}
	merged, all := aggregate.Merge(*mean), float64(len(s.blocks))*float64(len(mean.Problem.Vars))
	if float64(len(merged.Problem.Vars)) > heldShare*all || !aggregate.IsWellScaled(merged) {
		return nil
	}
	return merged
}
