package simplex

import (
	"math"

	"github.com/corepoint/corepoint/model"
)

// dualSimplex keeps the basis dual feasible, while it moves one basic variable after another to a bound that it violates.
type dualSimplex struct {
	*core
	ratio        dualRatioTest
	farkas       farkasRay
	confirmation *confirmation
}

// lastChoice multiplies the pricing weight of a row or a column that has given trouble, so that all others come first.
const lastChoice = 1e12

// solve runs the dual simplex. A basis that is not dual feasible is made so by phase 1, if that is allowed
// and possible, and otherwise by shifting costs, which leaves the primal simplex more to mend.
func (s *dualSimplex) solve(allowPhase1 bool) model.Status {
	feasible := s.flipBoxed()
	if !s.basis.warm && allowPhase1 {
		s.perturbation.perturbCosts()
	}
	if !feasible && allowPhase1 {
		status := s.phase1()
		if status != finished {
			return status
		}
	}
	if !feasible {
		s.forceFeasible()
	}
	return s.loop()
}

// loop iterates until the basis is primal feasible, or something stops it.
func (s *dualSimplex) loop() model.Status {
	s.start()
	s.perturbation.record = s.objective
	for {
		if s.factors.worn() {
			s.restart()
		}
		if s.perturbation.due() {
			s.perturbation.perturbCosts()
			s.objective = s.values.objective()
		}
		if s.objective >= s.run.cutoff && s.confirmation.cutoff() {
			return model.Cutoff
		}
		status := s.iterate()
		if status != proceed {
			return status
		}
	}
}

func (s *dualSimplex) start() {
	s.refresh()
	s.edges.listInfeasible()
	s.objective = s.values.objective()
}

func (s *dualSimplex) restart() {
	s.rebuild()
	s.forceFeasible()
	s.start()
}

// iterate moves one infeasible basic variable to the bound that it violates.
func (s *dualSimplex) iterate() model.Status {
	position := s.edges.chooseLeaving()
	if position < 0 {
		return finished
	}
	status := s.run.limitReached()
	if status != proceed {
		return status
	}
	leaving, basic := int(s.basis.head[position]), &s.basis.basics[position]
	target, bound := atLower, s.data.lower[leaving]
	if basic.value > s.data.upper[leaving] {
		target, bound = atUpper, s.data.upper[leaving]
	}

	s.tableau.computeRow()
	excess := basic.value - bound
	entering, rowElement, element := s.choosePivot(position, excess)
	if entering < 0 {
		return s.suspectInfeasible(position, excess)
	}
	if element == 0 {
		s.restart()
		return proceed
	}

	dualStep := s.stepDuals(entering, leaving, rowElement)
	s.edges.update(position, element)
	primalStep := (basic.value - bound) / element
	s.objective += primalStep * dualStep * rowElement
	s.pivot(position, entering, target, primalStep, element)
	s.perturbation.observe(s.objective)
	s.count(Dual, entering, leaving)
	return proceed
}

// choosePivot runs the ratio test and computes the pivot column. It returns the entering variable, or −1, and the
// pivot element according to the row and to the column; the latter is 0 if the factors are too worn to go on.
func (s *dualSimplex) choosePivot(position int, excess float64) (entering int, fromRow, fromColumn float64) {
	for {
		index := s.ratio.chooseEntering(excess, s.basis.basics[position].violation())
		if index < 0 {
			return -1, 0, 0
		}
		entering, fromRow = int(s.tableau.row[index].Index), s.tableau.row[index].Value
		s.tableau.computeColumn(entering)
		fromColumn = elementAt(s.tableau.column, position)
		if s.factors.pivotAgrees(fromRow, fromColumn) {
			return entering, fromRow, fromColumn
		}
		if !s.factors.fresh() {
			return entering, fromRow, 0
		}
		s.tableau.row[index].Value = 0 // If fresh factors cannot agree on it, it is rounding error.
	}
}

// stepDuals flips the variables that the ratio test passed, takes the step that makes the reduced cost of
// the entering variable zero, and returns it.
func (s *dualSimplex) stepDuals(entering, leaving int, element float64) float64 {
	// The tolerance of the ratio test lets that reduced cost be slightly infeasible. A step backwards could
	// make others much more so; shifting the cost makes it a step of zero instead.
	if s.reduced.violation(entering) > 0 {
		s.perturbation.shiftCost(entering, 0)
	}
	step := s.reduced.d[entering] / element
	if step != 0 {
		for _, j := range s.ratio.flips {
			s.move(int(j), s.basis.place[j].opposite())
		}
		s.values.followMoves()
	}
	s.reduced.step(step, entering, leaving)
	return step
}

// suspectInfeasible is called when no variable can enter to bring the one at position back to its bound.
func (s *dualSimplex) suspectInfeasible(position int, excess float64) model.Status {
	const unprovable = 100 * leastTolerance
	b, j := &s.basis.basics[position], int(s.basis.head[position])
	margin := 0.0
	if s.run.phase == 2 {
		margin = s.farkas.find(math.Copysign(1, excess))
	}
	switch {
	case margin > 0 && !s.farkas.forgives(margin):
		s.farkas.store()
		return model.Infeasible
	case margin > 0:
		s.farkas.widenRows(margin)
		s.start()
	case !s.factors.fresh():
		s.restart()
	case s.run.phase == 1 || math.Abs(excess) <= max(2*s.tolerances.primalSlack(j, b.value), unprovable):
		// The violation is rounding error, too small either to remove or to prove anything.
		b.lower, b.upper = min(b.lower, b.value+excess), max(b.upper, b.value+excess)
	case s.farkas.forgives(math.Abs(excess)):
		// The basis is so ill-conditioned that a large excess is only rounding error in the data.
		s.farkas.widenRows(math.Abs(excess))
		s.start()
	default:
		s.run.setbacks++
		b.weight *= lastChoice
		s.restart()
	}
	return proceed
}
