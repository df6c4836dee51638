package benders

// Feasibility cuts.
//
// If a block's rows By ≥ b − Ax̄, y ≥ 0 have no solution, then by Farkas' lemma there is a ray u ≥ 0 with Bᵀu ≤ 0 and
// uᵀ(b − Ax̄) > 0. Wherever the block has a solution y, uᵀ(b − Ax) ≤ uᵀBy ≤ 0. So
//
//	0 ≥ uᵀ(b − Ax) = α + βᵀx
//
// holds for all solutions, and removes x̄. It has no scale of its own, so it is measured by its largest coefficient.

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

const (
	// feasibilityTolerance is the least violation, relative to the cut's size, for which a fractional point is cut off.
	feasibilityTolerance = 1e-7

	// faint is the violation below which an integer point gets a combinatorial cut too, lest the search overlook it.
	faint = 1e-4

	// leastFeasibilityCuts is how many feasibility cuts a round may keep, or one for each variable if that is more.
	leastFeasibilityCuts = 50
)

// feasibilityRows returns the rows of the cuts that the master's point breaks.
func (s *solver) feasibilityRows(found separation, x []float64) []model.Row {
	var rows []model.Row
	for k := range found.feasibility {
		cut := &found.feasibility[k]
		depth := (cut.At(x) - cut.Rounding) / cutSize(cut)
		if depth <= 0 || depth <= feasibilityTolerance && !s.state.Integer {
			continue
		}
		rows = append(rows, s.feasibilityRow(cut, found.origin))
		if depth > faint {
			continue
		}
		if combinatorial, ok := s.combinatorialCut(cut, x); ok {
			rows = append(rows, s.feasibilityRow(&combinatorial, fromFaintCut))
		}
	}
	return rows
}

// feasibilityRow writes a cut as −βᵀx ≥ α. The origin is for [Event.Origin].
func (s *solver) feasibilityRow(cut *Cut, origin string) model.Row {
	s.announceCut(cut, 0, origin)
	size := cutSize(cut)
	return s.master.row(&recourse.Cut{Constant: cut.Constant, Terms: cut.Terms, Rounding: cut.Rounding}, 1/size, size)
}

// cutSize returns the largest coefficient of a cut, or else its constant.
func cutSize(cut *Cut) float64 {
	return cmp.Or(solving.LargestCoefficient(cut.Terms), math.Abs(cut.Constant), 1)
}

// strongest tightens the feasibility cuts found at x, and keeps the most violated. Thousands of scenarios may be
// infeasible for the same few reasons, and of parallel cuts only the deepest matters.
func (s *solver) strongest(cuts []Cut, x []float64) []Cut {
	candidates := make([]measuredCut, len(cuts))
	for k, cut := range cuts {
		tight := recourse.Cut{Constant: cut.Constant, Terms: cut.Terms, Rounding: cut.Rounding}
		s.domain().Tighten(&tight, x, 0, math.Inf(1))
		cut.Constant, cut.Terms, cut.Rounding = tight.Constant, tight.Terms, tight.Rounding
		size := cutSize(&cut)
		candidates[k] = measuredCut{cut, size, cut.At(x) / size}
	}
	return deepestOf(candidates, max(leastFeasibilityCuts, len(x)))
}

// deepestOf returns up to count of the deepest cuts, no two of them parallel.
func deepestOf(candidates []measuredCut, count int) []Cut {
	slices.SortStableFunc(candidates, func(a, b measuredCut) int { return cmp.Compare(b.depth, a.depth) })
	var kept []Cut
	distinct := candidates[:0]
	for _, c := range candidates {
		if len(kept) < count && !slices.ContainsFunc(distinct, c.isParallel) {
			distinct, kept = append(distinct, c), append(kept, c.Cut)
		}
	}
	return kept
}

type measuredCut struct {
	Cut
	size, depth float64
}

func (c measuredCut) isParallel(other measuredCut) bool {
	return slices.EqualFunc(c.Terms, other.Terms, func(a, b model.Term) bool {
		return a.Var == b.Var && math.Abs(a.Coef/c.size-b.Coef/other.size) <= negligible
	})
}
