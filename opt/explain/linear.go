package explain

import (
	"context"
	"math"
	"slices"

	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// reduceLinear returns a conflict of the relaxation of p, given a Farkas ray, and reports whether it is irreducible.
//
// It is the deletion filter of Chinneck and Dravnieks (1991): leave out each member in turn, and take it back only if the
// rest are feasible. A ray that comes from a basis uses hardly a member that it does not need, so the filter starts from
// those, and most tests take one pivot from that basis.
func reduceLinear(ctx context.Context, p *model.Problem, y []float64) (conflict []Member, irreducible bool, err error) {
	if crossed := crossedBounds(p); crossed != nil {
		return crossed, true, nil
	}
	members, err := firstConflict(ctx, p, y)
	if err != nil {
		return nil, false, err
	}
	// A set that was feasible only within the tolerance may have an infeasible subset, whose sum of rows is allowed less.
	// After such a verdict the filter runs again, until it removes nothing.
	for {
		filter, err := newLinearFilter(p, members)
		if err != nil {
			return nil, false, err
		}
		conflict, irreducible, err := filter.reduce(ctx)
		if err != nil || !irreducible || !filter.leaned || len(conflict) == len(members) {
			return conflict, irreducible, err
		}
		members = conflict
	}
}

// firstConflict returns the support of the ray y, with the bounds that seem to cancel if it is no conflict without them.
func firstConflict(ctx context.Context, p *model.Problem, y []float64) ([]Member, error) {
	const cancelled = 1e-10 // the share of its terms at which a sum is zero
	lean, full := supportOf(p, y, cancelled), supportOf(p, y, 0)
	status, err := linearStatus(ctx, p, lean)
	if status == model.Infeasible {
		return lean, err
	}
	return full, err
}

func linearStatus(ctx context.Context, p *model.Problem, members []Member) (model.Status, error) {
	r, err := simplex.Solve(ctx, Subproblem(p, members).Relaxation(), simplex.Options{})
	return r.Status, err
}

// crossedBounds returns a row, or the bounds of a variable, whose lower side is above the upper one. It needs no ray.
func crossedBounds(p *model.Problem) []Member {
	for i, row := range p.Rows {
		if row.Lower > row.Upper {
			return []Member{{Row, i}}
		}
	}
	for j, v := range p.Vars {
		if v.Lower > v.Upper && !v.Semi {
			return slices.DeleteFunc(membersOf(p), func(m Member) bool { return !m.isBound() || m.Index != j })
		}
	}
	return nil
}

// supportOf returns the members that the Farkas ray y relies on. They are the rows that it combines, and the
// bounds that hold down the combined row.
func supportOf(p *model.Problem, y []float64, cancelled float64) []Member {
	combined, terms := make([]float64, len(p.Vars)), make([]float64, len(p.Vars))
	for i, row := range p.Rows {
		for _, t := range row.Terms {
			combined[t.Var] += y[i] * t.Coef
			terms[t.Var] += math.Abs(y[i] * t.Coef)
		}
	}
	isUsed := func(m Member) bool {
		if !m.isBound() {
			return m.Kind == Row && y[m.Index] != 0
		}
		coef := combined[m.Index]
		return math.Abs(coef) > cancelled*terms[m.Index] && (m.Kind == Semi || (m.Kind == Upper) == (coef > 0))
	}
	return slices.DeleteFunc(membersOf(p), func(m Member) bool { return !isUsed(m) })
}

// linearFilter holds a conflict as a live LP.
type linearFilter struct {
	p       *model.Problem
	members []Member
	rowOf   map[int]int // in the LP, of a row of p
	lp      *simplex.LP
	leaned  bool // whether a set has been found feasible only within the tolerance
}

func newLinearFilter(p *model.Problem, members []Member) (*linearFilter, error) {
	f := &linearFilter{p: p, members: slices.Clone(members), rowOf: map[int]int{}}
	for _, m := range members {
		if m.Kind == Row {
			f.rowOf[m.Index] = len(f.rowOf)
		}
	}
	var err error
	f.lp, err = simplex.New(Subproblem(p, members).Relaxation())
	return f, err
}

// reduce tests each member, the rows first, so that the conflict has few of those.
func (f *linearFilter) reduce(ctx context.Context) (conflict []Member, irreducible bool, err error) {
	var before simplex.Snapshot
	f.lp.Solve(ctx, simplex.Options{})
	f.lp.Save(&before)
	irreducible = true
	for k, m := range f.members {
		if ctx.Err() != nil {
			return append(conflict, f.members[k:]...), false, nil
		}
		if err := f.leaveOut(m); err != nil {
			return nil, false, err
		}
		status := f.lp.Solve(ctx, simplex.Options{})
		leans := status == model.Optimal && f.leansOnTolerance()
		f.leaned = f.leaned || leans
		if status != model.Optimal || leans { // An irreducible set is on the brink of feasibility, so get a second opinion.
			status, err = linearStatus(ctx, f.p, slices.Concat(conflict, f.members[k+1:]))
			if err != nil {
				return nil, false, err
			}
		}
		if status == model.Infeasible {
			f.lp.Save(&before)
			continue
		}
		conflict = append(conflict, m)
		irreducible = irreducible && status == model.Optimal
		if err := f.lp.Restore(&before); err != nil {
			return nil, false, err
		}
	}
	return conflict, irreducible, nil
}

// leansOnTolerance reports whether the LP's point misses a limit by more than rounding.
func (f *linearFilter) leansOnTolerance() bool {
	const rounding = 1e-12
	misses := func(value, lower, upper float64) bool {
		return max(lower-value, value-upper) > rounding*max(1, math.Abs(value))
	}
	for j, value := range f.lp.Values() {
		lower, upper := f.lp.Bounds(model.Var(j))
		if misses(value, lower, upper) {
			return true
		}
	}
	for i, activity := range f.lp.Activities() {
		lower, upper := f.lp.RowBounds(i)
		if misses(activity, lower, upper) {
			return true
		}
	}
	return false
}

func (f *linearFilter) leaveOut(m Member) error {
	if m.Kind == Row {
		return f.lp.SetRowBounds(f.rowOf[m.Index], -infinity, infinity)
	}
	var v model.Variable
	v.Lower, v.Upper = f.lp.Bounds(model.Var(m.Index))
	copyBound(&v, loosest(f.p.Vars[m.Index]), m.Kind)
	return f.lp.SetBounds(model.Var(m.Index), v.Lower, v.Upper)
}
