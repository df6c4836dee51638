package presolve

// Dual fixing (Achterberg and others 2020, §4.4). Like the other dual reductions, it removes solutions, but only those
// that can be turned into others that are no worse. The witness is turned in that way, so that the audit checks the argument.

import (
	"math"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
)

// fixByLocks fixes a variable at a bound if neither a row nor the objective objects to moving it there.
func (r *reducer) fixByLocks() {
	if !r.options.Dual {
		return
	}
	for j, column := range r.columns() {
		v := &r.Vars[j]
		if v.Lower == v.Upper {
			continue
		}
		down, up := milp.Locks(column, r.Rows)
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
