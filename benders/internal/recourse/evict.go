package recourse

// A variable with a huge cost can be basic without being used. The duals are then as large as its cost, and the cut's value is
// a difference of huge terms, whose rounding can exceed the gap. Another basis has the same point, and small duals.

import (
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/simplex"
)

// blurred is the share of a cut's value from which its rounding could keep the finest gap open.
const blurred = 1e-11

// blur returns the rounding of the cut's value at the point, once it is written about 0.
func (t *tangent) blur(point []float64) float64 {
	return t.rounding + UnitRoundoff*t.cancellation(point)
}

func (t *tangent) isBlurred(point []float64) bool {
	return t.blur(point) > blurred*max(1, math.Abs(t.value))
}

// evictUnpaid returns the optimal basis without the variables whose costs go unpaid, and whether that can change the cut.
func (l *LP) evictUnpaid() (basis simplex.Basis, evicted bool) {
	basis = l.Live.Basis()
	for place, j := range l.working.vars {
		v, state := &l.Problem.Vars[j], &basis.Vars[l.column(place)]
		cheapest := &numeric.BoundFor(v.Cost, l.lower, l.upper)[j]
		unpaid := math.Abs(v.Cost*(l.values[j]-cheapest.value)) <= tolerance.Feasibility*max(1, math.Abs(l.cut.value))
		if v.Cost == 0 || !unpaid {
			continue
		}
		if *state == simplex.Basic {
			*state, evicted = numeric.BoundFor(v.Cost, simplex.AtLower, simplex.AtUpper), true
		}
		// Where a row only repeats the variable's own bound, it would hand the cost on to the cut's slopes.
		if cheapest.singleton != own && cheapest.value == numeric.BoundFor(v.Cost, v.Lower, v.Upper) {
			cheapest.singleton, evicted = own, true
		}
	}
	return basis, evicted
}
