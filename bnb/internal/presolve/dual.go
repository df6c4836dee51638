package presolve

// Dual fixing (Achterberg and others 2020, §4.4). Like the other dual reductions, it removes solutions, but only those
// that can be turned into others that are no worse. The witness is turned in that way, so that the audit checks the argument.

import (
	"math"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/internal/numeric"
)

// locks count the rows that may be violated by moving a variable down, and up.
type locks struct{ down, up int }

// locks returns those of each variable. Counting by row spares transposing the matrix.
func (r *reducer) locks() []locks {
	all := make([]locks, len(r.Vars))
	for _, row := range r.Rows {
		var own locks // of a variable with a positive coefficient
		if numeric.IsFinite(row.Lower) {
			own.down = 1
		}
		if numeric.IsFinite(row.Upper) {
			own.up = 1
		}
		for _, t := range row.Terms {
			if l := &all[t.Var]; t.Coef > 0 {
				l.down, l.up = l.down+own.down, l.up+own.up
			} else if t.Coef < 0 {
				l.down, l.up = l.down+own.up, l.up+own.down
			}
		}
		r.work += 2 * int64(len(row.Terms))
	}
	return all
}

// fixByLocks fixes a variable at a bound if neither a row nor the objective objects to moving it there.
func (r *reducer) fixByLocks() {
	if !r.options.Dual {
		return
	}
	for j, l := range r.locks() {
		v := &r.Vars[j]
		if v.Lower == v.Upper {
			continue
		}
		down, up := l.down, l.up
		value := math.Inf(1)
		switch {
		case down == 0 && up == 0 && v.Cost == 0:
			value = min(max(0, v.Lower), v.Upper)
		case down == 0 && v.Cost >= 0:
			value = v.Lower
		case up == 0 && v.Cost <= 0:
			value = v.Upper
		}
		if math.Abs(value) < domain.LargestBound { // A larger constant would swamp the rows that it moves into.
			r.restrict(j, value, value)
			if r.witness != nil {
				r.witness[j] = value
			}
		}
	}
}
