package simplex

import (
	"math"

	"github.com/corepoint/corepoint/internal/tolerance"
)

const (
	// Tolerances on the scaled problem. Each is tightened where scaling would let it exceed unscaledTolerance.
	primalTolerance   = 1e-8
	dualTolerance     = 1e-7
	unscaledTolerance = 2e-7
	leastTolerance    = 1e-11

	unitRoundoff = 0x1p-53
	lastPlaces   = 1e-15 // the relative error of a value that has been rounded a few times
	sumError     = 1e-14 // the share of its terms by which a residual may be off

	// prohibitive is the ratio of a cost to the objective at which it takes too many digits from the duals.
	prohibitive = 1e5
)

// tolerances says how far a value may pass a bound, and a reduced cost pass zero. The dual tolerances are a first guess,
// which the proof of the bound corrects.
type tolerances struct {
	*program
	costScale
	strictness float64   // a factor on every tolerance
	sealed     bool      // the primal tolerance is next to nothing, since it may leak through a big M
	tightened  []float64 // by variable, a dual tolerance that the proof calls for; usually empty
}

// costScale stands in for a scale of the objective.
type costScale struct {
	typicalCost float64 // the geometric mean of the ordinary scaled costs, or 0 if they have changed since
	pricedCost  float64 // the largest cost that has been basic since the reduced costs were computed
	dual        float64 // the tolerance
}

// measureCosts sets the first dual tolerance: relative to the costs if they are small or enormous, and otherwise absolute.
// Costs that dwarf both 1 and the least cost are left out: they mean "forbidden", and say nothing of those that are paid.
func (t *tolerances) measureCosts() {
	const forbidden = 1e7
	least := infinity
	for _, d := range t.given[:t.n] {
		if size := math.Abs(d.cost); 0 < size && size < least {
			least = size
		}
	}
	var costs geometricMean
	for j, cost := range t.trueCost[:t.n] {
		if math.Abs(t.given[j].cost) < forbidden*max(1, least) {
			costs.add(cost)
		}
	}
	t.typicalCost = costs.value()
	t.dual = max(dualTolerance*min(1, t.typicalCost), leastTolerance*t.typicalCost)
}

// dualSlack returns the dual tolerance of variable j.
func (t *tolerances) dualSlack(j int) float64 {
	unscaled := unscaledTolerance * max(t.scale[j], math.Abs(t.trueCost[j]))
	slack := max(min(t.dual, unscaled)*t.strictness, t.dualFloor())
	if len(t.tightened) > 0 {
		return min(slack, t.tightened[j])
	}
	return slack
}

// dualFloor returns the reduced cost that is lost in the rounding of the duals.
func (t *tolerances) dualFloor() float64 {
	return max(leastTolerance*t.typicalCost*t.strictness, aim*junkShare*t.pricedCost)
}

// leastDualSlack returns a bound below the dual tolerances of all variables.
func (t *tolerances) leastDualSlack() float64 {
	if len(t.tightened) > 0 {
		return 0
	}
	return t.dualFloor()
}

// primalSlack returns the tolerance of variable j at one of its bounds.
func (t *tolerances) primalSlack(j int, bound float64) float64 {
	unscaled := t.unscaledSlack(j, bound)
	slack := max(min(primalTolerance, unscaled), leastTolerance) * t.strictness
	if t.sealed {
		slack = min(slack, sealedTolerance, unscaled)
	}
	return slack + lastPlaces*math.Abs(bound)
}

// unscaledSlack returns the tolerance that the user's units call for, in the scaled ones.
func (t *tolerances) unscaledSlack(j int, bound float64) float64 {
	size := math.Abs(bound)
	slack := unscaledTolerance/t.scale[j] + tolerance.Rounding/2*size
	if size >= tolerance.LeastLimit {
		return min(slack, tolerance.OwnShare/2*size)
	}
	return slack
}

// wishOf returns the place at which a reduced cost is feasible, or otherwise if it is about zero.
func (t *tolerances) wishOf(reduced float64, otherwise place) place {
	switch {
	case reduced > t.dual:
		return atLower
	case reduced < -t.dual:
		return atUpper
	}
	return otherwise
}

// harris returns the tolerance within which the ratios of the dual simplex tie.
func (t *tolerances) harris() float64 { return t.dual * t.strictness / 2 }
