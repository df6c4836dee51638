package simplex

// Leaks through a big M. In
//
//	x − 10⁸ w ≤ 0,   w ≤ 0,
//
// a miss of the second row by 10⁻⁸ buys x = 1. The shared rule rounds w first, and so refuses that point. Scaling usually gives w a
// unit in which the miss is plain, but not at the end of a long chain of rows. So where a solution both misses a bound and
// leans on a value that the rule might round away, the solve goes on with hardly any tolerance.

import (
	"math"

	"github.com/corepoint/corepoint/internal/tolerance"
)

// sealedStrictness is the factor on the primal tolerance once a leak is suspected. What it leaves is rounding error.
const sealedStrictness = 1e-5

// sealLeaks reports whether it has tightened the primal tolerance, for the rest of the solve.
func (b *basis) sealLeaks() bool {
	if b.tolerances.sealed || !b.usesTolerance() || !b.leansOnTrifle() {
		return false
	}
	b.setSealed(true)
	return true
}

func (b *basis) setSealed(sealed bool) {
	if sealed != b.tolerances.sealed {
		b.tolerances.sealed = sealed
		b.loadAllBasicBounds()
	}
}

// usesTolerance reports whether a basic variable misses a bound by more than a sealed solve would let it.
func (b *basis) usesTolerance() bool {
	for position, j := range b.head {
		v := &b.basics[position]
		if lower := b.lower[j]; lower-v.value > sealedStrictness*(lower-v.lower) {
			return true
		}
		if upper := b.upper[j]; v.value-upper > sealedStrictness*(v.upper-upper) {
			return true
		}
	}
	return false
}

// leansOnTrifle reports whether a variable is within the rule's tolerance of 0 or 1, and yet a row would feel its rounding.
func (b *basis) leansOnTrifle() bool {
	for position, j := range b.head {
		if int(j) >= b.n {
			continue
		}
		value := b.basics[position].value * b.scale[j]
		trifle := min(math.Abs(value), math.Abs(value-1))
		if trifle == 0 || trifle > tolerance.Feasibility {
			continue
		}
		for _, e := range b.matrix.Column(int(j)) {
			if math.Abs(e.Value)*trifle/b.scale[j] > b.tolerances.primalSlack(b.n+int(e.Index), 0) {
				return true
			}
		}
	}
	return false
}
