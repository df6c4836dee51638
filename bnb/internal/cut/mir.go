package cut

// Mixed-integer rounding (Nemhauser and Wolsey 1990). If Σ aⱼyⱼ − s ≤ b, with integers y ≥ 0 and s ≥ 0, then
//
//	Σ (⌊aⱼ⌋ + max(0, fⱼ − f)/(1 − f))·yⱼ − s/(1 − f) ≤ ⌊b⌋,
//
// where fⱼ and f are the fractional parts of aⱼ and b. Following Marchand and Wolsey (2001), the knapsack is first
// divided by the number, and its variables are measured from the bounds, that give the deepest cut.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
)

// MIR are the cuts of this file.
var MIR = Family{fromKnapsack: func(s *Separator) bool { return s.roundDeepest("MIR") }}

const (
	leastFraction    = 0.01  // a right-hand side nearer to an integer gives an unsafe cut
	largestQuotient  = 1e7   // of the limit's terms over the divisor; beyond it the fraction is round-off
	leastDivisor     = 1e-4  // a smaller one would magnify the tolerance into a fraction
	roundoff         = 1e-12 // of a coefficient near 1
	leastImprovement = 1e-9  // of the efficacy, so that ties go to the first divisor
	maxDivisors      = 8
	maxFlips         = 20
)

// roundedCoefficient is the coefficient that a gets when the right-hand side has the fractional part f.
func roundedCoefficient(a, f float64) float64 {
	whole := math.Floor(a)
	if rest := a - whole - f; rest > 0 {
		return whole + rest/(1-f)
	}
	return whole
}

// fraction returns the fractional part of the limit over the divisor, and whether it is safe to round.
func (p *knapsack) fraction(divisor float64) (float64, bool) {
	f := milp.Fraction(p.limit / divisor)
	return f, leastFraction <= f && f <= 1-leastFraction && p.magnitude < largestQuotient*divisor
}

// rounder rates the ways to round one knapsack. It looks only at the integer items that are off their bound.
// The others add nothing to the violation, and their share of the norm is estimated.
type rounder struct {
	*knapsack
	inside             []int
	slack, slackSquare float64 // Σ coef·value and Σ coef² of the continuous items
	restSquare         float64 // Σ coef² of the integer items at their bound
}

func (r *rounder) efficacy(divisor float64) float64 {
	f, safe := r.fraction(divisor)
	if !safe {
		return 0
	}
	weight := 1 / (divisor * (1 - f))
	violation := weight*r.slack - math.Floor(r.limit/divisor)
	square := weight*weight*r.slackSquare + r.restSquare/(divisor*divisor)
	for _, k := range r.inside {
		coef := roundedCoefficient(r.integers[k].coef/divisor, f)
		violation += coef * r.integers[k].value
		square += coef * coef
	}
	return violation / math.Sqrt(square+roundoff)
}

// roundDeepest emits the deepest rounding of the knapsack that it can find.
func (s *Separator) roundDeepest(name string) bool {
	r := rounder{knapsack: &s.knapsack, inside: s.order[:0]}
	for _, it := range r.continuous {
		r.slack += it.coef * it.value
		r.slackSquare += it.coef * it.coef
	}
	for k, it := range r.integers {
		if it.value > milp.Tolerance {
			r.inside = append(r.inside, k)
		} else {
			r.restSquare += it.coef * it.coef
		}
	}
	s.order = r.inside
	s.work += int64(4 * (maxDivisors + maxFlips) * len(r.inside))
	divisor, best := 0.0, milp.Tolerance
	consider := func(d float64) bool {
		efficacy := r.efficacy(d)
		if efficacy <= best*(1+leastImprovement) {
			return false
		}
		divisor, best = d, efficacy
		return true
	}
	for _, d := range s.chooseDivisors(r.inside) {
		consider(d)
	}
	if divisor == 0 {
		return false
	}
	for _, d := range [...]float64{divisor / 2, divisor / 4, divisor / 8} {
		consider(d)
	}
	for _, k := range r.inside[:min(len(r.inside), maxFlips)] {
		if it, limit, magnitude := r.integers[k], r.limit, r.magnitude; it.width < largestShift {
			r.complement(k)
			if !consider(divisor) {
				r.integers[k], r.limit, r.magnitude = it, limit, magnitude
			}
		}
	}
	return s.round(name, divisor)
}

// chooseDivisors returns the distinct sizes of the coefficients of the given items, and one above them all.
func (s *Separator) chooseDivisors(inside []int) []float64 {
	s.divisors = s.divisors[:0]
	for _, k := range inside {
		size := math.Abs(s.knapsack.integers[k].coef)
		known := slices.ContainsFunc(s.divisors, func(d float64) bool { return math.Abs(d-size) < milp.Tolerance*size })
		if !known && size > leastDivisor && len(s.divisors) < maxDivisors {
			s.divisors = append(s.divisors, size)
		}
	}
	if len(s.divisors) > 0 {
		s.divisors = append(s.divisors, slices.Max(s.divisors)+1, 1)
	}
	return s.divisors
}

// round emits the rounding of the knapsack over a divisor.
func (s *Separator) round(name string, divisor float64) bool {
	p := &s.knapsack
	f, safe := p.fraction(divisor)
	if !safe {
		return false
	}
	s.coefs = s.coefs[:0]
	for _, it := range p.integers {
		a := it.coef / divisor
		if nearest := math.RoundToEven(a); math.Abs(a-nearest) < roundoff {
			a = nearest
		}
		s.coefs = append(s.coefs, roundedCoefficient(a, f))
	}
	return s.emitKnapsackCut(name, s.coefs, 1/(divisor*(1-f)), math.Floor(p.limit/divisor))
}
