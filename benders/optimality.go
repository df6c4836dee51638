package benders

// Optimality cuts.
//
// At the master's point x̄, a block is the linear program
//
//	Q(x̄) = min { dᵀy : By ≥ b − Ax̄, y ≥ 0 } = max { uᵀ(b − Ax̄) : Bᵀu ≤ d, u ≥ 0 }.
//
// The constraints of the dual do not depend on x. So an optimal u is feasible at every x, and by weak duality
//
//	θ ≥ uᵀ(b − Ax) = α + βᵀx
//
// holds everywhere and is exact at x̄ (Benders, 1962). The cuts of a part's blocks add up to one on the part's θ.
// This file decides which of them the master needs, and makes them safe for floating point.

import (
	"math"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// minorShare is the share of the mean shortfall of θ below which a cut would only burden the LP.
const minorShare = 0.05

// optimalityRows returns the rows of the cuts that the master's solution breaks. Shortfalls of θ that are too small to
// matter to the gap, even all together, are let pass.
func (s *solver) optimalityRows(found separation, x, columns []float64) []model.Row {
	objective, total := s.sign*s.problem.Master.Objective(x), 0.0
	shortfall := make([]float64, len(found.parts))
	for part := range found.parts {
		theta := s.master.theta(columns, part)
		objective += theta
		if cut := &found.parts[part]; cut.Kind == Optimality {
			shortfall[part] = max(0, cut.At(x)-cut.Rounding-theta)
			total += shortfall[part]
		}
	}
	allowed := cutShare * s.tolerance(objective)
	if total <= allowed {
		return nil
	}
	var rows []model.Row
	least := max(allowed, minorShare*total) / float64(len(shortfall))
	for part := range found.parts {
		if shortfall[part] >= least {
			rows = s.appendOptimalityRow(rows, found, part, x, s.master.theta(columns, part), s.ceiling(objective))
		}
	}
	return rows
}

// ceiling returns how far a cut need raise θ at a point with the given objective: far enough to rule it out.
func (s *solver) ceiling(objective float64) float64 {
	const amply = 4
	room := s.state.Objective - objective
	if s.state.Incumbent == nil {
		room = math.Abs(objective - s.sign*s.problem.Master.Offset)
	}
	return max(scaleRange*s.sizes.solution, amply*room)
}

// appendOptimalityRow appends a part's cut as θ − βᵀx ≥ α, unless it is too steep to be of use. At the point x, the cut
// need not raise θ from its present value by more than the ceiling.
func (s *solver) appendOptimalityRow(rows []model.Row, found separation, part int, x []float64, theta, ceiling float64) []model.Row {
	m, cut := s.master, &found.parts[part]
	s.announceCut(cut, part, found.origin)
	safe := recourse.Cut{Constant: cut.Constant, Terms: cut.Terms, Rounding: cut.Rounding}
	largest := solving.LargestCoefficient(safe.Terms)
	if largest > s.sizes.solution || safe.At(x) > theta+ceiling {
		if !s.moderate(&safe, x, found.floors[part], theta, ceiling) {
			return rows
		}
		largest = solving.LargestCoefficient(safe.Terms)
	}
	s.roundDown(&safe, found.rounding)
	row := m.row(&safe, m.scale, min(largest, s.sizes.solution))
	row.Terms = append(row.Terms, m.thetaColumn(part).Times(1))
	return append(rows, row)
}

// moderate spares the LP numbers such as 10³⁰, by weakening a cut where that does not matter. It reports whether the cut
// is now fit for the LP. Most of this needs a floor: a value that the part's cost is never far above, and never below.
func (s *solver) moderate(cut *recourse.Cut, x []float64, floor, theta, ceiling float64) bool {
	steepest := scaleRange * ceiling
	if depth := theta - floor; depth > steepest && solving.LargestCoefficient(cut.Terms) > scaleRange*depth {
		ceiling, steepest = depth, scaleRange*depth // A floor far below is still of use to a cut that is steeper by far.
	}
	hasFloor := theta-floor <= steepest
	if top, value := max(theta, floor)+ceiling, cut.At(x); hasFloor && value > top {
		damp(cut, floor, (top-floor)/(value-floor))
	}
	s.domain().Tighten(cut, x, floor, ceiling)

	slope := 0.0
	for _, t := range cut.Terms {
		if s.integer[t.Var] && s.state.Lower[t.Var] < s.state.Upper[t.Var] {
			slope = max(slope, math.Abs(t.Coef))
		}
	}
	if hasFloor && slope > steepest {
		damp(cut, floor, steepest/slope)
	}
	return hasFloor || slope <= steepest*scaleRange
}

// damp replaces a cut by floor + share·(cut − floor), which is a mean of two valid cuts.
func damp(cut *recourse.Cut, floor, share float64) {
	cut.Rounding += 2 * recourse.UnitRoundoff * math.Abs(cut.Constant)
	cut.Constant -= floor
	cut.Scale(share)
	cut.Constant += floor
	cut.Rounding += 2 * recourse.UnitRoundoff * math.Abs(floor)
}

// roundDown lowers a cut whose slopes may be off by a share of themselves, so that it holds whatever the errors are.
// No slope is safe for a variable without useful bounds. As in the LP's proof, the cut is then exact for a cost
// that differs by rounding.
func (s *solver) roundDown(cut *recourse.Cut, share float64) {
	const widest = 1e3 // of a variable of either sign, whose error the constant must bear
	for k, t := range cut.Terms {
		doubt := share * math.Abs(t.Coef)
		lower, upper := s.state.Lower[t.Var], s.state.Upper[t.Var]
		switch reach := max(-lower, upper); {
		case lower >= 0 && numeric.IsFinite(upper):
			cut.Terms[k].Coef -= doubt
		case upper <= 0 && numeric.IsFinite(lower):
			cut.Terms[k].Coef += doubt
		case reach <= widest:
			cut.Rounding += doubt * reach
		}
	}
}
