package simplex

import (
	"math"

	"github.com/corepoint/corepoint/internal/linalg/sparse"
)

// reducedCosts keeps d = c − [A −I]ᵀy, where Bᵀy = c_B. A pivot changes it by a multiple of the pivot row, which saves a
// solve and a product. The reduced cost of a logical is its cost plus the dual of its row, so y needs no array.
type reducedCosts struct {
	*program
	basis      *basis
	tolerances *tolerances
	tableau    *tableau

	d     []float64 // not kept up for a structural variable that is fixed
	known bool

	residual []sparse.Entry // by position
}

// compute solves Bᵀy = c_B and prices the variables that can enter.
func (r *reducedCosts) compute() {
	copy(r.d, r.cost)
	r.residual = r.residual[:0]
	for position, j := range r.basis.head {
		if r.cost[j] != 0 {
			r.residual = append(r.residual, sparse.Entry{Index: int32(position), Value: r.cost[j]})
		}
	}
	r.correct()
	r.known, r.tolerances.pricedCost = true, r.basis.largestBasicCost()
}

// correct adds B⁻ᵀ times the residual to the duals.
func (r *reducedCosts) correct() {
	// The solves drop what is tiny, and so must not be given tiny costs as they are.
	const smallCost = 0x1p-20
	unit := min(1, r.tolerances.typicalCost/smallCost)
	for k := range r.residual {
		r.residual[k].Value /= unit
	}
	sparse.AddTo(r.d, -unit, r.tableau.combineRows(r.residual))
	for _, j := range r.basis.head {
		r.d[j] = 0
	}
}

// measure sets the residual to c_B − Bᵀy, and returns its largest ratio to what rounding can explain.
// The costs must not be shifted.
func (r *reducedCosts) measure() float64 {
	const (
		share         = 0.01 // of the tolerance, that a residual may use
		worthRefining = 2    // the ratio given to one that is within it, but would void the proof of the bound
	)
	y, worst, junk := r.d[r.n:], 0.0, junkShare*r.tolerances.typicalCost
	r.residual = r.residual[:0]
	for _, j := range r.basis.head {
		if int(j) >= r.n {
			r.d[j] = 0
		}
	}
	for position, j := range r.basis.head {
		if int(j) >= r.n {
			continue
		}
		residual, magnitude := r.cost[j], 0.0
		for _, e := range r.matrix.Column(int(j)) {
			residual -= e.Value * y[e.Index]
			magnitude += math.Abs(e.Value * y[e.Index])
		}
		if residual != 0 {
			r.residual = append(r.residual, sparse.Entry{Index: int32(position), Value: residual})
			worst = max(worst, math.Abs(residual)/(share*r.tolerances.dualSlack(int(j))+sumError*magnitude))
		}
		if math.Abs(residual) > noiseShare*magnitude+junk && !r.boxed(int(j)) {
			worst = max(worst, worthRefining)
		}
	}
	return worst
}

// price returns the reduced cost of a structural variable, from the duals.
func (r *reducedCosts) price(j int) float64 {
	y, shift := r.d[r.n:], r.cost[r.n:]
	reduced := r.cost[j]
	for _, e := range r.matrix.Column(j) {
		reduced -= e.Value * (y[e.Index] - shift[e.Index])
	}
	return reduced
}

// step applies a pivot, with α the pivot row: d ← d − length · α, which makes the entering variable's zero.
func (r *reducedCosts) step(length float64, entering, leaving int) {
	if length != 0 {
		sparse.AddTo(r.d, -length, r.tableau.row)
	}
	r.d[entering], r.d[leaving] = 0, -length
	r.tolerances.pricedCost = max(r.tolerances.pricedCost, math.Abs(r.trueCost[entering]))
}

// violation returns how far the reduced cost of variable j is on the wrong side of zero.
func (r *reducedCosts) violation(j int) float64 { return r.basis.place[j].dualViolation(r.d[j]) }

// nextViolation returns the first variable from j on whose violation is above floor, or −1.
func (r *reducedCosts) nextViolation(j int, floor float64) int {
	places := r.basis.place
	d := r.d[:len(places)]
	for ; j < len(places); j++ {
		if places[j].dualViolation(d[j]) > floor {
			return j
		}
	}
	return -1
}

// nextInfeasible returns the first variable from j on that could lower the cost by more than its tolerance, or −1.
func (r *reducedCosts) nextInfeasible(j int) int {
	floor := r.tolerances.leastDualSlack()
	j = r.nextViolation(j, floor)
	for j >= 0 && r.violation(j) <= r.tolerances.dualSlack(j) {
		j = r.nextViolation(j+1, floor)
	}
	return j
}

func (r *reducedCosts) feasible() bool { return r.nextInfeasible(0) < 0 }

// unscaled returns the reduced cost of any variable as the user sees it.
func (r *reducedCosts) unscaled(j int) float64 {
	reduced, where := r.d[j], r.basis.place[j]
	if where == fixed && j < r.n {
		reduced = r.price(j)
	}
	if reduced == 0 || where == inBasis {
		return 0
	}
	return r.sense.Sign() * reduced / r.scale[j]
}
