package presolve

// Implied integers (Achterberg and others 2020, §7.6). A continuous variable that can be taken to be an integer lets
// propagation and cuts round more, and may make the objective integral.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

// findImpliedIntegers marks the variables that an equality of integers determines.
func (r *reducer) findImpliedIntegers() {
	continuous := func(t model.Term) bool { return !r.Vars[t.Var].Integer }
	for i := range r.Rows {
		row := &r.Rows[i]
		if row.Lower != row.Upper {
			continue
		}
		if k := slices.IndexFunc(row.Terms, continuous); k >= 0 && r.makesInteger(row, row.Terms[k]) {
			r.markInteger(int(row.Terms[k].Var))
		}
	}
}

// findHarmlessIntegers marks the variables whose every bound, its own or a row's, is an integer once the integer
// variables are fixed. Its best value is at one of them. This is a dual reduction.
func (r *reducer) findHarmlessIntegers() {
	candidate := func(v model.Variable) bool {
		return !v.Integer && v.Lower < v.Upper && whole(v.Lower) && whole(v.Upper)
	}
	if !r.options.Dual || !slices.ContainsFunc(r.Vars, candidate) {
		return
	}
	for j, column := range r.columns() {
		fractional := func(e milp.Entry) bool { return !r.makesInteger(&r.Rows[e.Row], model.Var(j).Times(e.Coef)) }
		if !candidate(r.Vars[j]) || r.stopped() || slices.ContainsFunc(column, fractional) {
			continue
		}
		r.markInteger(j)
		if r.witness != nil {
			sign := math.Copysign(1, r.Vars[j].Cost)
			r.witness[j] = sign * milp.Floor(sign*r.witness[j])
		}
	}
}

func (r *reducer) markInteger(j int) {
	v := &r.Vars[j]
	v.Integer, v.Lower, v.Upper = true, milp.Ceil(v.Lower), milp.Floor(v.Upper)
	r.infeasible = r.infeasible || v.Lower > v.Upper
	r.changes++
}
