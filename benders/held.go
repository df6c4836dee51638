package benders

// A relaxation of the blocks, held in the master.
//
// Cuts tell the master of the blocks' rows only one combination at a time, and where most points are infeasible that
// takes hundreds of rounds. So the master's LP may hold a small linear program that relaxes all blocks together, with
// the row Σθ ≥ its cost. Its variables, like the θ, are columns of the LP and no variables of the problem. Its rows with
// a single variable, such as y ≤ u·x, are many and mostly slack, so they enter only when they are violated.

import (
	"context"
	"math"

	"github.com/corepoint/corepoint/benders/internal/aggregate"
	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// held is such a relaxation. Its zero value is none.
type held struct {
	vars         []model.Variable
	rows, bounds []model.Row // in the master's variables, with its own numbered after them; bounds have one of its own
	cost         []model.Term
	lp           *recourse.LP // finds the values that go with a solution
}

// findHeld returns the relaxation that the subproblem offers, if any.
func (s *solver) findHeld() held {
	source, ok := s.problem.Subproblem.(aggregate.Relaxed)
	if !ok || s.options.SkipRoot || s.off.Has(technique.HeldRelaxation) {
		return held{}
	}
	form := source.Relaxation()
	if form == nil {
		return held{}
	}
	lp, err := recourse.New(*form)
	if err != nil {
		return held{}
	}
	h, first := held{lp: lp}, model.Var(len(s.problem.Master.Vars))
	for j, v := range form.Problem.Vars {
		h.vars = append(h.vars, model.Variable{Lower: v.Lower, Upper: v.Upper})
		h.cost = append(h.cost, (first + model.Var(j)).Times(v.Cost))
	}
	for i, own := range form.Problem.Rows {
		row := model.Row{Lower: own.Lower, Upper: own.Upper}
		for _, t := range own.Terms {
			row.Terms = append(row.Terms, (first + t.Var).Times(t.Coef))
		}
		row.Terms = append(row.Terms, form.Links[i]...)
		if len(own.Terms) == 1 {
			h.bounds = append(h.bounds, row)
		} else {
			h.rows = append(h.rows, row)
		}
	}
	return h
}

func (m *master) holdsRelaxation() bool { return m.held.lp != nil }

// dearBesideHeld is what the search does without when the master holds a relaxation. Its LP is then large, and the dense cuts
// tie all its rows together, so whatever solves it often or adds up its rows costs more than the rounds that it saves.
const dearBesideHeld = bnb.AllHeuristics | bnb.GomoryCuts | bnb.ZeroHalfCuts | bnb.PathCuts

// heldViolation is the violation, in its largest coefficient, from which such a row is worth its place in the LP.
const heldViolation = 0.01

// violatedBounds returns the held rows with a single variable that the LP's columns break by enough to matter.
func (m *master) violatedBounds(columns []float64) []model.Row {
	var rows []model.Row
	for _, row := range m.held.bounds {
		activity, size := 0.0, 0.0
		for _, t := range row.Terms {
			if column := m.column[t.Var]; column != none {
				activity += t.Coef * columns[column]
				size = max(size, math.Abs(t.Coef))
			}
		}
		if max(row.Lower-activity, activity-row.Upper) > heldViolation*size {
			rows = append(rows, m.inColumns(row))
		}
	}
	return rows
}

// heldValues returns the cheapest values of the held variables at a solution, or nil.
func (m *master) heldValues(x []float64) []float64 {
	if m.held.lp == nil {
		return nil
	}
	status, err := m.held.lp.Separate(context.Background(), recourse.Query{Point: x}, &recourse.Cut{})
	if err != nil || status != model.Optimal {
		return nil
	}
	return m.held.lp.Values()
}
