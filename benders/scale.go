package benders

// The scale of the costs.
//
// The tolerances of the master's LP are absolute, so its costs are multiplied by a power of two that suits the size of
// the solutions. That size is only guessed at the start. If the guess pays a cost that means "forbidden", it may be too
// large by twenty orders, and the LP cannot tell good solutions apart. Its bounds still hold, as they are proved, but
// they cannot close the gap. So when a solution shows the scale to be wrong, the master is built again. This is the
// only time that a solve starts over, and it keeps its incumbent and its bound.

import (
	"errors"
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
)

// errOutOfScale ends a run whose master must be built again.
var errOutOfScale = errors.New("the master is out of scale")

const (
	// Scaled costs are near typicalObjective, where the LP's tolerances are far above rounding. A fine gap raises them
	// until it is worth typicalGap, but not beyond largestObjective.
	typicalObjective = 1e4
	largestObjective = 1e7
	typicalGap       = 1e-3

	// The search enforces a row to 10⁻⁶, and θ may fall short by only cutShare of the gap.
	leastVisibleGap = 3e-5

	// scaleRange is the factor by which the scale may be off in any case.
	scaleRange = 1e3

	// resolution is the share of a solution's costs below which the objective, their sum, is only rounding.
	resolution = 1e-11

	// A solution that costs nothing has no relative gap to hold its rounding. Up to this share of a small cost, the tolerance grows to do so.
	faintRounding = 1e-8
)

// costSizes is what is known about the magnitude of the costs.
type costSizes struct {
	solution float64 // the sum of the sizes of the incumbent's costs, or else a guess
	unit     float64 // a small cost of the problem, and at most 1: the measure for a solution that costs nothing
}

// measure takes in the size of a solution's costs, and their rounding error.
func (c *costSizes) measure(size, rounding float64) {
	const (
		noise  = 1e-10 // of the unit
		freely = 100   // units, whose resolution is then 10⁻⁹ of one
	)
	c.solution = size
	if size <= max(scaleRange*rounding, noise*c.unit) {
		c.solution = max(freely*c.unit, min(rounding, faintRounding*c.unit)/cutShare/resolution)
	}
}

// guessSizes judges the costs by the first cuts, and by the incumbent if there is one.
func (s *solver) guessSizes(first separation) {
	size, largest := s.masterCostSize(s.state.Center), 0.0
	for part := range first.parts {
		if cut := &first.parts[part]; cut.Kind == Optimality {
			size += math.Abs(cut.At(s.state.Center))
			largest = max(largest, solving.LargestCoefficient(cut.Terms))
		}
	}
	unit := 1.0
	for _, v := range s.problem.Master.Vars {
		if v.Cost != 0 {
			unit = min(unit, math.Abs(v.Cost))
		}
	}
	if blocks := max(size, largest); blocks > 0 {
		unit = min(unit, blocks)
	}
	s.sizes.unit = unit
	if s.state.Incumbent != nil {
		s.sizes.measure(s.incumbent.size, s.incumbent.rounding)
		return
	}
	s.sizes.measure(max(size, s.boundSize()), 0)
}

func (s *solver) masterCostSize(x []float64) float64 {
	size := 0.0
	for j, v := range s.problem.Master.Vars {
		size += math.Abs(v.Cost * x[j])
	}
	return size
}

// boundSize returns what the bound shows that every solution must pay.
func (s *solver) boundSize() float64 {
	if !numeric.IsFinite(s.state.Bound) {
		return 0
	}
	return max(0, s.state.Bound-s.sign*s.problem.Master.Offset)
}

// wantedScale returns the power of two that suits what is known of the costs.
func (s *solver) wantedScale() float64 {
	objective := s.state.Objective
	if s.state.Incumbent == nil {
		objective = s.sizes.solution
	}
	scale := max(typicalObjective/s.sizes.solution, typicalGap/s.tolerance(objective))
	scale = min(scale, largestObjective/s.sizes.solution)
	return math.Exp2(math.Round(math.Log2(scale)))
}

// checkScale returns errOutOfScale if the master cannot go on with the scale that it has.
func (s *solver) checkScale() error {
	const worthwhile = 4 // a smaller change cannot make the gap visible
	if s.state.Incumbent == nil {
		if s.boundSize() > scaleRange*s.sizes.solution {
			return errOutOfScale
		}
		return nil
	}
	change := s.wantedScale() / s.master.scale
	invisible := s.tolerance(s.state.Objective)*s.master.scale < leastVisibleGap
	if change > scaleRange || change < 1/scaleRange || invisible && change >= worthwhile {
		return errOutOfScale
	}
	return nil
}

// startOver forgets the master. Where the center has overstated the costs, the incumbent takes its place.
func (s *solver) startOver() {
	center := s.state.Center
	if s.state.Incumbent != nil && s.wantedScale() > s.master.scale {
		center = s.state.Incumbent
	}
	s.state = State{
		Problem: s.problem, Center: center, Bound: s.state.Bound, Incumbent: s.state.Incumbent, Objective: s.state.Objective,
	}
	s.state.Lower, s.state.Upper = roundedBounds(s.problem.Master)
	s.rounder = rounder{}
	s.separator.forgetFloors()
	s.exact.forgetFloors()
	s.master, s.discarded, s.eliminated, s.incumbent.partCosts = nil, math.Inf(1), 0, nil
}
