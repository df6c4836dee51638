package recourse

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// ErrNumerical reports an LP that could not be solved, or a ray that did not pass its check.
var ErrNumerical = errors.New("numerical failure")

// Form is a block's data. Integrality is ignored.
type Form struct {
	Problem *model.Problem
	Links   [][]model.Term // Tᵢ, for each row
}

// LP is a block's live linear program. It reads the form's bounds and links afresh for each solve, so forms that
// differ only in those can take turns in one LP, each starting from the basis of the last.
type LP struct {
	Form
	*simplex.LP

	rows       []int       // the rows of the form that are rows of the LP
	singletons []singleton // and those that are bounds in it
	placement

	duals              []float64 // by row of the form
	reduced, magnitude []float64 // by variable: dⱼ, and the size of the terms that made it
	face               face
	spare              Cut
	elastic            *elastic // built when it is first needed
}

// New returns the LP of a valid form.
func New(form Form) (*LP, error) {
	vars, rows := len(form.Problem.Vars), len(form.Problem.Rows)
	l := &LP{
		Form: form, placement: newPlacement(vars, rows),
		duals: make([]float64, rows), reduced: make([]float64, vars), magnitude: make([]float64, vars),
	}
	kept := &model.Problem{Vars: form.Problem.Vars, Offset: form.Problem.Offset}
	for i, row := range form.Problem.Rows {
		if len(row.Terms) == 1 && row.Terms[0].Coef != 0 {
			l.singletons = append(l.singletons, singleton{i, row.Terms[0]})
		} else {
			l.rows, kept.Rows = append(l.rows, i), append(kept.Rows, row)
		}
	}
	var err error
	l.LP, err = simplex.New(kept)
	return l, err
}

// Separate solves the block at the point. If the status is optimal or infeasible, it writes an optimality or a
// feasibility cut. Among the optimal duals it takes the one whose cut is highest at core, unless that is nil.
func (l *LP) Separate(ctx context.Context, point, core []float64, cut *Cut) (model.Status, error) {
	status, err := l.solveAt(ctx, point, 0, cut)
	if status == model.Infeasible && l.isMarginal(cut, point) {
		status, err = l.solveAt(ctx, point, margin, cut)
	}
	switch {
	case err != nil:
		return status, err
	case status == model.Optimal && core != nil:
		err = l.chooseDuals(ctx, point, core, cut)
	case status == model.Infeasible:
		err = l.normalize(ctx, point, cut)
	}
	return status, err
}

// solveAt solves the LP at x, with the linked rows widened by a share of their bounds, and writes the plain cut.
func (l *LP) solveAt(ctx context.Context, x []float64, widening float64, cut *Cut) (model.Status, error) {
	crossed, err := l.moveTo(x, widening, nil)
	if err != nil {
		return model.Unsolved, err
	}
	if crossed >= 0 {
		l.writeCrossing(crossed, cut)
		return model.Infeasible, nil
	}
	status := l.Solve(ctx, simplex.Options{})
	switch status {
	case model.Optimal:
		l.spread(l.Duals())
		l.writeCut(true, cut)
	case model.Infeasible:
		l.spread(l.Farkas())
		if slices.ContainsFunc(l.Form.Problem.Rows, func(row model.Row) bool { return row.Lower > row.Upper }) {
			cut.Constant, cut.Terms = 1, cut.Terms[:0] // that row is the proof, and there is no ray
		} else if !l.writeCut(false, cut) || cut.At(x) <= 0 {
			err = fmt.Errorf("%w: a Farkas ray did not pass its check", ErrNumerical)
		}
	case model.Unbounded:
	default:
		err = fmt.Errorf("%w: its LP ended with %v", ErrNumerical, status)
	}
	return status, err
}

// spread takes multipliers of the LP's rows as those of the form's.
func (l *LP) spread(multipliers []float64) {
	clear(l.duals)
	for k, i := range l.rows {
		l.duals[i] = multipliers[k]
	}
}

// ReadCosts takes in the form's costs after they have changed.
func (l *LP) ReadCosts() error {
	for j := range l.Form.Problem.Vars {
		if err := l.SetCost(model.Var(j), l.Form.Problem.Vars[j].Cost); err != nil {
			return err
		}
	}
	return nil
}
