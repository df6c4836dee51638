package benders

// Rounded feasibility cuts.
//
// A feasibility cut often says that the capacities across some set must cover a demand: Σ aⱼtⱼ ≥ b, where tⱼ ≥ 0 is the
// distance of a variable from one of its bounds. Fractions meet that too easily. Divide it by some δ > 0, let fⱼ and f be
// the fractional parts of aⱼ/δ and b/δ, and round (Nemhauser and Wolsey, 1990; Marchand and Wolsey, 2001):
//
//	Σ_integer (⌊aⱼ/δ⌋ + min(1, fⱼ/f))·tⱼ + Σ_continuous max(0, aⱼ/(δf))·tⱼ ≥ ⌈b/δ⌉.
//
// With the variables near 1 measured from above and δ the largest capacity left, this is a cover inequality. With all
// measured from 0, it is the cutset inequality of network design. Old cuts are rounded afresh at each fractional point,
// which costs no block an LP.

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

const (
	keptCuts      = 300  // the feasibility cuts that are remembered
	mostRounded   = 10   // rounded cuts at one point
	mostDivisors  = 4    // tried for one cut
	leastFraction = 0.01 // of b/δ: a smaller one would magnify rounding errors
	leastEfficacy = 0.05 // the distance by which a rounded cut must remove the point
)

// rounder remembers feasibility cuts, and rounds them.
type rounder struct {
	cuts []measuredCut // the most recently useful last

	// The cut that is being rounded: Σ coef·t ≥ demand.
	terms, away []shiftedTerm
	demand      float64
}

// shiftedTerm is a term in t = direction·(x − origin).
type shiftedTerm struct {
	variable                model.Var
	coef, origin, direction float64
	value                   float64 // of t
	integer                 bool
}

// remember takes in cuts whose terms will not change.
func (r *rounder) remember(cuts []Cut) {
	for _, cut := range cuts {
		c := measuredCut{Cut: cut, size: cutSize(&cut)}
		same := func(old measuredCut) bool { return c.isParallel(old) && c.Constant/c.size >= old.Constant/old.size }
		r.cuts = append(slices.DeleteFunc(r.cuts, same), c)
	}
	r.cuts = slices.Delete(r.cuts, 0, max(0, len(r.cuts)-keptCuts))
}

// separate returns the best rounded cuts that x breaks.
func (r *rounder) separate(x []float64, domain recourse.Domain) []Cut {
	var found []measuredCut
	for _, old := range r.cuts {
		if old.At(x) <= -old.size || !r.shift(&old.Cut, x, domain) { // Rounding gains less than one variable's step.
			continue
		}
		if divisor, efficacy := r.bestDivisor(); efficacy >= leastEfficacy {
			cut := r.round(divisor)
			found = append(found, measuredCut{cut, cutSize(&cut), efficacy})
		}
	}
	return deepestOf(found, mostRounded)
}

// shift measures each variable of a cut from its nearer bound. It fails if one has none.
func (r *rounder) shift(cut *Cut, x []float64, domain recourse.Domain) bool {
	r.terms = r.terms[:0]
	var demand numeric.Sum
	demand.Add(cut.Constant - cut.Rounding)
	for _, t := range cut.Terms {
		lower, upper := domain.Lower[t.Var], domain.Upper[t.Var]
		term := shiftedTerm{variable: t.Var, origin: lower, direction: 1, integer: domain.Integer[t.Var]}
		if upper-x[t.Var] < x[t.Var]-lower {
			term.origin, term.direction = upper, -1
		}
		if !numeric.IsFinite(term.origin) {
			return false
		}
		term.coef, term.value = -term.direction*t.Coef, term.direction*(x[t.Var]-term.origin)
		demand.AddProduct(t.Coef, term.origin)
		demand.Add(-blockRoundings * recourse.UnitRoundoff * math.Abs(t.Coef*term.origin))
		if lower < upper {
			r.terms = append(r.terms, term)
		}
	}
	r.demand = demand.Value()
	return true
}

// bestDivisor tries the coefficients of the most fractional integers.
func (r *rounder) bestDivisor() (divisor, efficacy float64) {
	away := r.away[:0] // the terms that are off their bounds, which alone decide the violation
	for _, t := range r.terms {
		if t.value > 0 {
			away = append(away, t)
		}
	}
	r.away = away
	for k := range min(mostDivisors, len(away)) {
		for other := k + 1; other < len(away); other++ {
			if away[other].value > away[k].value {
				away[k], away[other] = away[other], away[k]
			}
		}
		delta := math.Abs(away[k].coef)
		if !away[k].integer || away[k].value <= tolerance.Feasibility || !r.suits(delta) {
			continue
		}
		violation, norm := math.Ceil(r.demand/delta), 0.0
		for _, t := range away {
			violation -= r.rounded(t, delta) * t.value
		}
		for k := 0; k < len(r.terms) && violation > 0; k++ {
			coef := r.rounded(r.terms[k], delta)
			norm += coef * coef
		}
		if violation > efficacy*math.Sqrt(norm) && norm > 0 {
			divisor, efficacy = delta, violation/math.Sqrt(norm)
		}
	}
	return divisor, efficacy
}

func (r *rounder) suits(divisor float64) bool {
	const mostSteps = 1e4 // Beyond this, b/δ has too few digits left for its fraction.
	steps := r.demand / divisor
	return math.Abs(steps) <= mostSteps && steps-math.Floor(steps) >= leastFraction
}

// rounded returns a term's coefficient in the rounded cut.
func (r *rounder) rounded(t shiftedTerm, divisor float64) float64 {
	steps, coef := r.demand/divisor, t.coef/divisor
	fraction := steps - math.Floor(steps)
	if !t.integer {
		return max(0, coef/fraction)
	}
	return math.Floor(coef) + min(1, (coef-math.Floor(coef))/fraction)
}

// round writes the rounded cut in the master's variables.
func (r *rounder) round(divisor float64) Cut {
	cut := Cut{Kind: Feasibility, Constant: math.Ceil(r.demand / divisor)}
	size := math.Abs(cut.Constant)
	for _, t := range r.terms {
		coef := t.direction * r.rounded(t, divisor)
		cut.Add(t.variable, -coef)
		cut.Constant += coef * t.origin
		size += math.Abs(coef) * (1 + math.Abs(t.origin))
	}
	cut.Rounding = float64(len(r.terms)+blockRoundings) * recourse.UnitRoundoff * size
	slices.SortFunc(cut.Terms, func(a, b model.Term) int { return cmp.Compare(a.Var, b.Var) })
	return cut
}
