package trace

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
	"github.com/corepoint/corepoint/internal/english"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/qp"
	"github.com/corepoint/corepoint/simplex"
)

// The simplex method bends costs and bounds in the fifth digit to break ties, so a pivot is told with four.
const pivotDigits = 4

// Simplex returns an observer that narrates each pivot. The solve should not be presolved, since a reduced
// problem's rows no longer mean what their names say.
func Simplex(out io.Writer, p *model.Problem) func(simplex.Pivot) {
	story := &pivotStory{narrator: narrator{out: out, costSize: roundoff.CostSize(p)}, problem: p, valueSize: roundoff.ValueSize(p)}
	story.step("Simplex method on %s and %s.", english.Count(len(p.Vars), "variable"), english.Count(len(p.Rows), "row"))
	return story.tell
}

type pivotStory struct {
	narrator
	problem   *model.Problem
	last      simplex.Pivot
	valueSize float64
}

func (s *pivotStory) tell(pivot simplex.Pivot) {
	if pivot.Method != s.last.Method || pivot.Phase != s.last.Phase {
		s.step("%s", stage(pivot))
	}
	s.last = pivot
	entering, leaving := s.name(pivot.Entering), s.name(pivot.Leaving)
	if pivot.Phase == 1 {
		s.step("Pivot %d: %s leaves the basis, and %s enters.", pivot.Iteration, leaving, entering)
		return
	}
	enters := fmt.Sprintf("%s enters at %s", entering, approximately(pivot.EnteringValue, s.valueSize))
	stop := approximately(pivot.LeavingValue, s.valueSize)
	switch {
	case pivot.Entering == pivot.Leaving:
		s.step("Pivot %d: %s moves to its other bound, %s, and the basis stays.", pivot.Iteration, entering, stop)
	case pivot.Method == simplex.Dual:
		s.step("Pivot %d: %s is beyond its bound of %s, so it leaves the basis; %s.", pivot.Iteration, leaving, stop, enters)
	default:
		s.step("Pivot %d: %s, where %s reaches its bound of %s and leaves the basis.", pivot.Iteration, enters, leaving, stop)
	}
	s.detail("The objective is %s.", approximately(pivot.Objective, s.costSize))
}

func stage(pivot simplex.Pivot) string {
	switch {
	case pivot.Phase == 1:
		return "Phase 1 looks for a basis from which no variable can improve the objective."
	case pivot.Method == simplex.Dual:
		return "The dual simplex mends one broken bound at a time, at the least loss of objective."
	}
	return "The primal simplex keeps every bound, and brings in variables that improve the objective."
}

// name names a variable, or the logical variable that is a row's activity.
func (s *pivotStory) name(j int) string {
	if i := j - len(s.problem.Vars); i >= 0 {
		return "row" + glue + label(s.problem.Rows[i].Name, "r", i)
	}
	return NamesOf(s.problem)(model.Var(j))
}

// approximately spells a value of a pivot, among numbers of the given size, which is 0 if the model has none.
func approximately(value, size float64) string {
	const bent = 1e-5
	if math.Abs(value) < bent*min(1, cmp.Or(size, 1)) {
		return "0"
	}
	return rounded(value, pivotDigits)
}

// InteriorPoint returns an observer that narrates each iteration of a QP.
func InteriorPoint(out io.Writer) func(qp.Iteration) {
	story := &narrator{out: out}
	story.step("Interior-point method: Newton steps drive three errors to zero. The primal error is that of the rows, " +
		"the dual error that of the optimality conditions, and the gap lies between the two objectives.")
	return func(i qp.Iteration) {
		story.step("Iteration %d: objective %s, primal error %.1e, dual error %.1e, gap %.1e.",
			i.Number, story.objective(i.Objective), i.PrimalResidual, i.DualResidual, i.Gap)
	}
}
