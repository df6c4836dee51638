package presolve

// Dual substitution (Achterberg and others 2020, §4.4). Suppose that a single row is all that objects to raising xⱼ,
// and that a binary variable z switches that row: at one value the row holds whatever the others are, and at the
// other it forces them to their bounds. Then xⱼ may as well be at its far bound whenever z allows, and so is an
// affine function of z. That turns x₁ + … + xₙ ≤ n·z into xⱼ = z.

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// followSwitches adds those equalities as rows, for substitution to use.
func (r *reducer) followSwitches() {
	if !r.options.Dual || !r.options.DualSubstitution {
		return
	}
	locks := r.locks()
	taken := make([]bool, len(r.Vars)) // It has a new row, which the locks do not count.
	for i := range len(r.Rows) {
		row := r.Rows[i]
		z, sign, found := r.findSwitch(&row)
		if !found {
			continue
		}
		for _, t := range row.Terms {
			j := int(t.Var)
			if t.Var == z.Var || taken[j] || !r.onlyLock(j, sign*t.Coef, locks[j]) {
				continue
			}
			taken[j], taken[z.Var] = true, true
			r.follow(t, z, sign)
		}
	}
}

// findSwitch returns the switch of an inequality, and the sign that makes the row an upper bound.
func (r *reducer) findSwitch(row *model.Row) (z model.Term, sign float64, found bool) {
	if len(row.Terms) < 2 || numeric.IsFinite(row.Lower) == numeric.IsFinite(row.Upper) {
		return z, 0, false
	}
	z = slices.MaxFunc(row.Terms, func(a, b model.Term) int { return cmp.Compare(math.Abs(a.Coef), math.Abs(b.Coef)) })
	if !r.isBinary(int(z.Var)) || !r.robust(row) {
		return z, 0, false
	}
	s := r.span(row.Terms, int(z.Var))
	sign, least, most, limit := 1.0, s.least-s.leastNoise, s.most+s.mostNoise, row.Upper
	if numeric.IsFinite(row.Lower) {
		sign, least, most, limit = -1, -s.most-s.mostNoise, -s.least+s.leastNoise, -row.Lower
	}
	return z, sign, most+min(0, sign*z.Coef) <= limit && least+max(0, sign*z.Coef) == limit
}

// onlyLock reports whether one row alone, and not the objective, objects to moving variable j in a direction.
func (r *reducer) onlyLock(j int, direction float64, l locks) bool {
	v, objections := &r.Vars[j], l.up
	if direction < 0 {
		objections = l.down
	}
	return objections == 1 && direction*v.Cost <= 0 && v.Lower < v.Upper && v.Upper-v.Lower < 1/leastPivot
}

// follow ties a term's variable to the switch of its row.
func (r *reducer) follow(t, z model.Term, sign float64) {
	forced, free := r.Vars[t.Var].Lower, r.Vars[t.Var].Upper
	if sign*t.Coef < 0 {
		forced, free = free, forced
	}
	atZero, atOne := forced, free
	if sign*z.Coef > 0 {
		atZero, atOne = free, forced
	}
	r.addRow(model.Sum(t.Var, z.Var.Times(atZero-atOne)).Equals(atZero))
	if r.witness != nil {
		r.witness[t.Var] = atZero + (atOne-atZero)*r.witness[z.Var]
	}
}
