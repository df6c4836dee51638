package simplex

// Leaks: misses that are slight in the scaled problem, and that the shared rule refuses all the same. A big M brings two kinds. In
//
//	x − 10⁸ w ≤ 0,   w ≤ 0,
//
// a miss of the second row by 10⁻⁸ buys x = 1. Scaling usually gives w a unit in which that is plain, but not at the end of a long
// chain of rows. Or it gives x a unit such as 10¹², in which x ≥ 3 is under the least tolerance. Where a solution shows either
// sign, the solve goes on with hardly any tolerance.

import (
	"math"

	"github.com/corepoint/corepoint/internal/tolerance"
)

// sealedTolerance is the primal tolerance once a leak is suspected. What it leaves is rounding error.
const sealedTolerance = 1e-13

// sealLeaks reports whether it has tightened the primal tolerance, for the rest of the solve. The values must have been measured.
func (v *basicValues) sealLeaks() bool {
	if v.basis.tolerances.sealed || !v.mayLeak() {
		return false
	}
	v.basis.setSealed(true)
	return true
}

func (b *basis) setSealed(sealed bool) {
	if sealed != b.tolerances.sealed {
		b.tolerances.sealed = sealed
		b.loadAllBasicBounds()
	}
}

// stillLeaks reports whether sealing has not helped, as with a big M of 10¹⁷. Only the rule itself can tell that from rounding error.
func (lp *LP) stillLeaks() bool {
	return lp.tolerances.sealed && lp.values.mayLeak() && lp.Problem().CheckFeasible(lp.Values()) != nil
}

func (v *basicValues) mayLeak() bool {
	usesTolerance := false
	for position, j := range v.basis.head {
		value := v.basis.basics[position].value
		if v.lower[j] <= value && value <= v.upper[j] {
			continue
		}
		bound := min(max(value, v.lower[j]), v.upper[j])
		miss := math.Abs(value - bound)
		if v.isRefused(int(j), bound, miss) {
			return true
		}
		usesTolerance = usesTolerance || miss > sealedTolerance+lastPlaces*math.Abs(bound)
	}
	for i, residual := range v.residual {
		if math.Abs(residual)*v.scale[v.n+i] > unscaledTolerance && v.isRefused(v.n+i, v.basis.value(v.n+i), math.Abs(residual)) {
			return true
		}
	}
	return usesTolerance && v.leansOnTrifle()
}

// isRefused reports whether variable j misses a bound by more than the user's units allow, and than rounding explains.
func (v *basicValues) isRefused(j int, bound, miss float64) bool {
	if j >= v.n {
		miss -= tolerance.Rounding * v.magnitude[j-v.n]
	}
	return miss > 2*v.basis.tolerances.unscaledSlack(j, bound)
}

// leansOnTrifle reports whether a variable is within the rule's tolerance of 0 or 1, and yet a row would feel its rounding.
func (v *basicValues) leansOnTrifle() bool {
	for position, j := range v.basis.head {
		if int(j) >= v.n {
			continue
		}
		value := v.basis.basics[position].value * v.scale[j]
		trifle := min(math.Abs(value), math.Abs(value-1))
		if trifle == 0 || trifle > tolerance.Feasibility {
			continue
		}
		for _, e := range v.matrix.Column(int(j)) {
			if v.isRefused(v.n+int(e.Index), 0, math.Abs(e.Value)*trifle/v.scale[j]) {
				return true
			}
		}
	}
	return false
}
