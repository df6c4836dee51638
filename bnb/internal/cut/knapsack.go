package cut

// From a sum of rows to a knapsack and back (Marchand and Wolsey 2001). Each variable is replaced by its
// distance y ≥ 0 from the nearest of its bounds. For a continuous variable that may be a variable bound such as
// x ≤ 10z, which brings the integer z into the knapsack and is what makes these cuts strong on fixed charges.

import (
	"math"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// largestShift is the furthest bound that a variable is shifted to. A further one would swamp the fractional parts.
const largestShift = 1e8

// variableBound is the bound slope·x[integer] + constant. A plain bound has the slope 0.
type variableBound struct {
	integer         int
	slope, constant float64
}

func (b variableBound) at(x []float64) float64 { return b.slope*x[b.integer] + b.constant }

// origin says which bound a continuous variable is measured from.
type origin int8

const (
	nearestBound origin = iota
	lowerBound
	upperBound
)

// item is the term coef·y of a knapsack, where y = sign·(x[variable] − origin) lies in [0, width].
type item struct {
	variable           int
	origin             variableBound
	sign               float64
	coef, value, width float64
}

// knapsack is Σ integers + Σ continuous ≤ limit. Continuous items with positive coefficients have been dropped.
type knapsack struct {
	integers, continuous []item
	sign                 float64 // by which the sum was multiplied
	limit                float64
	magnitude            float64 // of the terms that made the limit
}

// complement measures integer item k from its other bound.
func (p *knapsack) complement(k int) {
	it := &p.integers[k]
	p.limit -= it.coef * it.width
	p.magnitude += math.Abs(it.coef * it.width)
	it.origin.constant += it.sign * it.width
	it.sign, it.coef, it.value = -it.sign, -it.coef, it.width-it.value
}

// findVariableBounds finds each continuous variable's tightest bounds at x, among its plain ones, the rows
// that tie it to one integer variable, and the table of implications. Ties go to a variable bound.
func (s *Separator) findVariableBounds() {
	for j := range s.n {
		s.below[j], s.above[j] = variableBound{constant: s.lower[j]}, variableBound{constant: s.upper[j]}
	}
	for _, row := range s.Problem.Rows {
		if len(row.Terms) != 2 {
			continue
		}
		t, z := row.Terms[0], row.Terms[1]
		if s.integer[t.Var] {
			t, z = z, t
		}
		if s.integer[z.Var] && t.Coef != 0 {
			s.offerBound(int(t.Var), t.Coef > 0, variableBound{int(z.Var), -z.Coef / t.Coef, row.Upper / t.Coef})
			s.offerBound(int(t.Var), t.Coef < 0, variableBound{int(z.Var), -z.Coef / t.Coef, row.Lower / t.Coef})
		}
	}
	if len(s.Problem.Integers) < s.n {
		s.eachImpliedBound(s.Problem.Integers, s.offerBound)
	}
}

func (s *Separator) offerBound(j int, upper bool, b variableBound) {
	if s.integer[j] || s.lower[b.integer] == s.upper[b.integer] || !(math.Abs(b.constant)+math.Abs(b.slope) < largestShift) {
		return
	}
	best, sign := &s.below[j], -1.0
	if upper {
		best, sign = &s.above[j], 1
	}
	gain := sign * (best.at(s.x) - b.at(s.x))
	if gain > milp.Tolerance || gain >= -milp.Tolerance && best.slope == 0 {
		*best = b
	}
}

// bounds returns the bounds that variable j may be measured from, and the distance of x from each.
func (s *Separator) bounds(j int, variable bool) (below, above variableBound, down, up float64) {
	below, above = variableBound{constant: s.lower[j]}, variableBound{constant: s.upper[j]}
	if variable && j < s.n && !s.integer[j] && s.lower[j] < s.upper[j] {
		below, above = s.below[j], s.above[j]
	}
	down, up = max(0, s.x[j]-below.at(s.x)), max(0, above.at(s.x)-s.x[j])
	if math.Abs(below.constant) > largestShift {
		down = math.Inf(1)
	}
	if math.Abs(above.constant) > largestShift {
		up = math.Inf(1)
	}
	return below, above, down, up
}

// buildKnapsack turns sign · sum ≤ 0 into a knapsack, with or without variable bounds. It fails on a free variable.
func (s *Separator) buildKnapsack(sign float64, variableBounds bool) bool {
	p := &s.knapsack
	*p = knapsack{integers: p.integers[:0], continuous: p.continuous[:0], sign: sign}
	s.shifted.Reset()
	s.work += int64(10 * len(s.sum.Support))
	for _, j := range s.sum.Support {
		coef := sign * s.sum.Values[j]
		if s.integer[j] {
			s.shifted.AddCancelling(j, coef)
		} else if coef != 0 && !s.shift(j, coef, variableBounds) {
			return false
		}
	}
	for _, j := range s.shifted.Support {
		if coef := s.shifted.Values[j]; coef != 0 && !s.shift(j, coef, false) {
			return false
		}
	}
	return len(p.integers) > 0
}

// shift adds the term coef·x[j] to the knapsack.
func (s *Separator) shift(j int, coef float64, variableBounds bool) bool {
	below, above, down, up := s.bounds(j, variableBounds)
	if !numeric.IsFinite(min(down, up)) {
		return false
	}
	fromAbove := up < down
	if !s.integer[j] && math.Abs(up-down) <= milp.Tolerance { // Prefer a variable bound, and then an item that can be dropped.
		fromAbove = coef < 0
		if (above.slope != 0) != (below.slope != 0) {
			fromAbove = above.slope != 0
		}
	}
	if j < s.n && s.origins[j] != nearestBound && numeric.IsFinite(down+up) {
		fromAbove = s.origins[j] == upperBound
	}
	it := item{j, below, 1, coef, down, s.upper[j] - s.lower[j]}
	if fromAbove {
		it.origin, it.sign, it.coef, it.value = above, -1, -coef, up
	}
	p := &s.knapsack
	p.limit -= coef * it.origin.constant
	p.magnitude += math.Abs(coef * it.origin.constant)
	if it.origin.slope != 0 {
		s.shifted.AddCancelling(it.origin.integer, coef*it.origin.slope)
	}
	if it.width != 0 && s.integer[j] {
		p.integers = append(p.integers, it)
	} else if it.width != 0 && it.coef < 0 {
		p.continuous = append(p.continuous, it)
	}
	return true
}

// emitKnapsackCut shifts Σ coefs·integers + weight·Σ continuous ≤ limit back to the problem's variables, and emits it.
func (s *Separator) emitKnapsackCut(name string, coefs []float64, weight, limit float64) bool {
	p, violation := &s.knapsack, -limit
	for k, it := range p.integers {
		violation += coefs[k] * it.value
	}
	for _, it := range p.continuous {
		violation += weight * it.coef * it.value
	}
	if !(violation > 10*milp.Tolerance) {
		return false
	}
	s.shifted.Reset()
	for k := range p.integers {
		limit += s.unshift(&p.integers[k], coefs[k])
	}
	for k := range p.continuous {
		limit += s.unshift(&p.continuous[k], weight*p.continuous[k].coef)
	}
	terms := s.terms[:0]
	for _, j := range s.shifted.Support {
		if coef := s.shifted.Values[j]; coef != 0 {
			terms = append(terms, model.Term{Var: model.Var(j), Coef: coef})
		}
	}
	s.terms = terms
	s.work += int64(10 * len(terms))
	return s.emit(name, terms, limit)
}

// unshift adds coef·y to the cut in the problem's variables, and returns the constant for its right-hand side.
func (s *Separator) unshift(it *item, coef float64) float64 {
	if coef == 0 {
		return 0
	}
	coef *= it.sign
	if it.variable < s.n {
		s.shifted.AddCancelling(it.variable, coef)
	} else {
		terms := s.relaxation.Row(it.variable - s.n).Terms
		for _, t := range terms {
			s.shifted.AddCancelling(int(t.Var), coef*t.Coef)
		}
		s.work += int64(2 * len(terms))
	}
	if it.origin.slope != 0 {
		s.shifted.AddCancelling(it.origin.integer, -coef*it.origin.slope)
	}
	return coef * it.origin.constant
}
