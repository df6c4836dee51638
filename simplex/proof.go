package simplex

import (
	"math"

	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/internal/numeric"
)

// lagrangian proves bounds. For any multipliers y, every point with Ax = r has
//
//	cᵀx = dᵀx + yᵀr,   where d = c − Aᵀy,
//
// and so costs no less than the least that each term can be within its bounds. That takes no trust in the basis or in
// the accuracy of y. It is enough to compute d afresh from the data, and to charge every rounding error against the
// bound (Neumaier and Shcherbina, 2004). With c = 0, a positive bound shows that there is no such point.
//
// A term has no least value if dⱼ leans toward a missing bound, and that of a basic variable always may, by its
// rounding error. A dⱼ that is only noise is charged at the variable's present size: the bound is then exact for a cost
// that differs from cⱼ by that noise. A larger one needs a bound that a row implies, or else nothing is proved.
type lagrangian struct {
	*program
	basis   *basis
	factors *factors
	reduced *reducedCosts

	prices []price // by variable, logicals included

	bound     float64
	avoidable float64 // what the bound loses to reduced costs that have the wrong sign by more than noise
	rounded   float64 // and what it loses to the others
	junk      float64 // the size of a dual that stands for zero
	known     bool    // all this belongs to the last solve

	precise bool // the prices are those of sharpen
	sums    []numeric.Sum
	delta   []sparse.Entry
}

// price is a reduced cost, with the sum of the magnitudes of the terms that made it.
type price struct{ value, terms float64 }

const (
	// provedGap is the share of an optimum by which its bound may fall short without more work being done.
	provedGap = 1e-9

	// noiseShare is the share of its terms up to which a reduced cost may be error in the duals. It allows for a basis
	// whose condition number is 10⁶.
	noiseShare = 1e-10

	// junkShare is the share of the costs up to which a dual may be what is left of a zero.
	junkShare = 1e-12

	// aim is the share of the noise that a tightened solve leaves, so that its own errors do not spoil the proof.
	aim = 1e-2
)

// start sets d to the costs, or to zero if there are none.
func (l *lagrangian) start(costs []float64, junk float64) {
	l.prices, l.junk, l.known = sparse.Resize(l.prices, l.n+l.m), junk, false
	l.precise = false
	for j, cost := range costs {
		l.prices[j] = price{cost, math.Abs(cost)}
	}
	clear(l.prices[len(costs):])
}

// addRow takes in the multiplier y of row i.
func (l *lagrangian) addRow(i int, y float64) {
	prices := l.prices
	prices[l.n+i] = price{value: y}
	for _, e := range l.matrix.Row(i) {
		p, term := &prices[e.Index], y*e.Value
		p.value -= term
		p.terms += math.Abs(term)
	}
}

// rounding bounds the error of a price that is the sum of a cost and count products.
func (l *lagrangian) rounding(p price, count int) float64 {
	share := float64(count+2) * unitRoundoff
	if l.precise { // There are twice as many products, and the errors are of the second order until the last rounding.
		return 2*unitRoundoff*math.Abs(p.value) + 8*share*share*p.terms
	}
	return share * p.terms
}

// noise returns the size up to which the reduced cost of variable j cannot be told from zero.
func (l *lagrangian) noise(j int, cost float64) float64 {
	p := l.prices[j]
	if cost != 0 && p.terms == math.Abs(cost) { // No dual has touched it.
		return 0
	}
	return noiseShare*p.terms + l.junk
}

// minimize sets the bound, once all rows have been added.
func (l *lagrangian) minimize(costs []float64) {
	var sum numeric.Sum
	size, count := 0.0, len(l.prices)
	l.avoidable, l.rounded = 0, 0
	lower, upper, x, places := l.lower[:count], l.upper[:count], l.basis.x[:count], l.basis.place[:count]
	for j, p := range l.prices {
		at := numeric.BoundFor(p.value, lower[j], upper[j])
		sideIsSure := math.Abs(p.value) > l.rounding(p, l.m) || places[j] == fixed
		rests := sideIsSure && at == x[j] && places[j] != inBasis
		if (rests && at == 0) || p == (price{}) {
			continue
		}
		rounding := l.rounding(p, len(l.column(j)))
		least := p.value*at - rounding*math.Abs(at)
		if !rests {
			cost := 0.0
			if j < len(costs) {
				cost = costs[j]
			}
			least = l.leastOfDoubtful(j, rounding, l.noise(j, cost))
		}
		sum.Add(least)
		size += math.Abs(least)
	}
	l.bound = sum.Value() - 4*unitRoundoff*size
	if !numeric.IsFinite(l.bound) {
		l.bound = -infinity
	}
}

// leastOfDoubtful returns the least value of dⱼxⱼ for a variable that is not plainly at the bound that dⱼ calls for.
func (l *lagrangian) leastOfDoubtful(j int, rounding, noise float64) float64 {
	d, x := l.prices[j].value, l.basis.value(j)
	lower, upper := l.lower[j], l.upper[j]
	isNoise := math.Abs(d) <= noise
	switch {
	case isNoise:
		// A bound that only scaling has made huge still counts, unless dⱼ is the mere rounding of its own terms.
		reach, cancels := 1+math.Abs(x), math.Abs(d) <= sumError*l.prices[j].terms
		if lower <= -huge && (cancels || l.given[j].lower <= -huge) {
			lower = min(x-reach, upper)
		}
		if upper >= huge && (cancels || l.given[j].upper >= huge) {
			upper = max(x+reach, lower)
		}
	case math.Abs(numeric.BoundFor(d, lower, upper)) >= huge && j < l.n:
		lower, upper = l.impliedBounds(j)
	}
	least := min(leastProduct(d-rounding, lower, upper), leastProduct(d+rounding, lower, upper))
	if math.Abs(d) > aim*noise {
		l.avoidable += max(0, d*x-least)
	} else {
		l.rounded += max(0, d*x-least)
	}
	return least
}

func leastProduct(coefficient, lower, upper float64) float64 {
	if coefficient == 0 {
		return 0
	}
	return coefficient * numeric.BoundFor(coefficient, lower, upper)
}

// impliedBounds returns the bounds of structural variable j, narrowed by what each of its rows leaves to it.
func (l *lagrangian) impliedBounds(j int) (lower, upper float64) {
	lower, upper = l.lower[j], l.upper[j]
	for _, own := range l.matrix.Column(j) {
		row := l.matrix.Row(int(own.Index))
		rounding := float64(len(row)+4) * unitRoundoff
		least, greatest := l.lower[l.n+int(own.Index)], l.upper[l.n+int(own.Index)]
		least, greatest = least-rounding*math.Abs(least), greatest+rounding*math.Abs(greatest)
		for _, e := range row {
			if int(e.Index) == j {
				continue
			}
			low, high := e.Value*l.lower[e.Index], e.Value*l.upper[e.Index]
			if e.Value < 0 {
				low, high = high, low
			}
			least -= high + rounding*math.Abs(high)
			greatest -= low - rounding*math.Abs(low)
			if least == -infinity && greatest == infinity {
				break
			}
		}
		if own.Value < 0 {
			least, greatest = greatest, least
		}
		lower, upper = max(lower, least/own.Value), min(upper, greatest/own.Value)
	}
	return lower, upper
}

// prove computes the bound that the present duals give for the true costs.
func (l *lagrangian) prove() {
	typical := l.basis.tolerances.typicalCost
	l.start(l.trueCost[:l.n], junkShare*min(max(typical, l.basis.largestBasicCost()), prohibitive*typical))
	for j := l.n; j < l.n+l.m; j++ {
		y := l.reduced.d[j] - l.cost[j]
		if y == 0 || l.basis.place[j] == inBasis {
			continue
		}
		if side := numeric.BoundFor(y, l.lower[j], l.upper[j]); math.Abs(side) < huge || side == l.basis.x[j] {
			l.addRow(j-l.n, y)
		}
	}
	l.minimize(l.trueCost[:l.n])
	if l.factors.known && l.rounded > provedGap*max(math.Abs(l.bound), min(1, typical)) && l.rounded > l.avoidable {
		l.sharpen()
	}
	l.known = true
}

func (l *lagrangian) refresh() {
	if !l.known {
		l.prove()
	}
}
