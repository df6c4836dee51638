package bnb

// The test mode of Options.Witness. A step may remove the witness only once a solution is known that is as
// good, within the gap. Presolve audits itself in the same way.

import (
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/relax"
	"github.com/corepoint/corepoint/bnb/internal/symmetry"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

const witnessTolerance = 1e-5

// leadsTo reports whether there is a witness and every branching on the way to the node admits it.
func leadsTo(witness []float64, n *node) bool {
	for ; witness != nil && n.parent != nil; n = n.parent {
		if n.branch.Excludes(witness) || slices.ContainsFunc(n.fixings[:n.orbit], func(c domain.Change) bool { return c.Excludes(witness) }) {
			return false
		}
	}
	return witness != nil
}

// audit checks that a step has left the witness in the domain.
func (w *workspace) audit(step string) {
	if w.current.witnessed && !w.Domain.Contains(w.witness) {
		w.auditLoss(step)
	}
}

// auditLoss checks that a step was entitled to remove the node's share of the witness.
func (w *workspace) auditLoss(step string) {
	if !w.current.witnessed {
		return
	}
	w.current.witnessed = false
	value := w.Problem.Objective(w.witness)
	if value+absoluteResolution*max(1, math.Abs(value)) < min(w.goal.cutoff, w.goal.enough) {
		w.inTurn(func(t *search) { t.fail(fmt.Errorf("%s removes the witness near node %d", step, t.nodes+1)) })
	}
}

// auditCut checks a cut that was derived from the global bounds. Below the root, its round is 0.
func (w *workspace) auditCut(c *relax.Cut, round int) {
	if w.current.witnessed && w.Problem.Objective(w.witness) <= w.goal.cutoff && excess(c.Row, w.witness) > witnessTolerance {
		w.current.witnessed = false
		w.inTurn(func(t *search) { t.fail(fmt.Errorf("a %s cut of round %d removes the witness", c.Name, round)) })
	}
}

// auditSymmetries checks that each symmetry takes the witness to a solution of the same value.
func (w *workspace) auditSymmetries(g *symmetry.Group) {
	for k := 0; w.witness != nil && k < g.Size(); k++ {
		twin, value := g.Apply(k, w.witness), w.Problem.Objective(w.witness)
		broken := func(row model.Row) bool { return excess(row, twin) > witnessTolerance }
		if slices.ContainsFunc(w.Problem.Rows, broken) || math.Abs(w.Problem.Objective(twin)-value) > witnessTolerance*max(1, math.Abs(value)) {
			w.inTurn(func(t *search) { t.fail(fmt.Errorf("symmetry %d takes the witness to no solution of its value", k)) })
		}
	}
}

func (s *solver) auditUserCuts(rows []model.Row) {
	for k, row := range rows {
		if s.options.Witness != nil && excess(row, s.options.Witness) > witnessTolerance {
			s.fail(fmt.Errorf("the Cuts callback: row %d %q removes the witness at node %d", k, row.Name, s.nodes+1))
		}
	}
}

// excess is the violation of a row relative to its largest coefficient, or to 1 if that is larger.
func excess(row model.Row, x []float64) float64 {
	scale, activity := max(1, solving.LargestCoefficient(row.Terms)), row.Activity(x)
	return max(row.Lower-activity, activity-row.Upper) / scale
}
