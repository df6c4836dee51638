package cut

// The last step of every cut: making it safe for the LP, and as tight as the bounds allow.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/bnb/internal/relax"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

const (
	minEfficacy = 1e-4
	maxDynamism = 1e6 // the ratio of a cut's largest coefficient to its smallest

	// A cut on continuous variables is loosened by this share. Its rounding could otherwise force a trace of one, which
	// a huge cost turns into a false bound.
	safetyMargin = 1e-10

	// A cut on integers gets whole coefficients if none need pass largestWhole, nor move by more than nearlyWhole.
	largestWhole, nearlyWhole = 1000, 1e-9
	wholeMargin               = 1e-6 // the share of its limit that is taken for round-off before that is rounded down
)

// emit keeps the cut Σ terms ≤ limit if, made safe, it is sparse enough and cuts off x. It may change the terms, and keeps a copy.
func (s *Separator) emit(name string, terms []model.Term, limit float64) bool {
	terms, limit = s.dropSmall(terms, limit)
	if len(terms) == 0 || len(terms) > s.longest || !(math.Abs(limit) < math.MaxFloat32) {
		return false
	}
	if (model.Row{Terms: terms}).Activity(s.x)-limit < milp.Tolerance {
		return false
	}
	limit = s.tighten(terms, limit)
	mixed := slices.ContainsFunc(terms, func(t model.Term) bool { return !s.integer[t.Var] })
	if scale := wholeScale(terms); !mixed && scale > 0 {
		limit = s.makeWhole(terms, limit, scale)
	} else {
		limit = normalize(terms, limit)
	}
	if mixed {
		limit += safetyMargin * (1 + math.Abs(limit))
	}
	c := relax.NewCut(model.Row{Name: name, Lower: math.Inf(-1), Upper: limit, Terms: slices.Clone(terms)}, false)
	if !(c.Activity(s.x)-c.Upper >= minEfficacy*c.Norm) || math.Abs(c.Upper) > domain.LargestBound {
		return false
	}
	s.cuts = append(s.cuts, c)
	return true
}

// normalize scales a cut so that its largest coefficient is about 1, by a power of two, which rounds nothing.
func normalize(terms []model.Term, limit float64) float64 {
	_, exponent := math.Frexp(solving.LargestCoefficient(terms))
	scale := math.Ldexp(1, 1-exponent)
	for k := range terms {
		terms[k].Coef *= scale
	}
	return scale * limit
}

// wholeScale returns a factor that makes all the coefficients small whole numbers, but for round-off, or else 0.
func wholeScale(terms []model.Term) float64 {
	largest := solving.LargestCoefficient(terms)
	multiple := 1.0 // what the largest becomes
	for _, t := range terms {
		multiple *= denominator(multiple * math.Abs(t.Coef) / largest)
		if multiple > largestWhole {
			return 0
		}
	}
	return multiple / largest
}

// denominator returns the least q that makes q·x nearly whole, by continued fractions, or else a number above largestWhole.
func denominator(x float64) float64 {
	before, q := 0.0, 1.0
	for rest := x; q <= largestWhole && math.Abs(q*x-math.Round(q*x)) > nearlyWhole; {
		rest = 1 / milp.Fraction(rest)
		before, q = q, math.Floor(rest)*q+before
	}
	return q
}

// makeWhole scales a cut on integers to whole coefficients, and rounds its limit down. Its slack is then an integer too,
// which makes the cuts that are derived from it stronger.
func (s *Separator) makeWhole(terms []model.Term, limit, scale float64) float64 {
	limit *= scale
	for k, t := range terms {
		terms[k].Coef = math.Round(scale * t.Coef)
		if change := terms[k].Coef - scale*t.Coef; math.Abs(change) > roundoff {
			limit += max(change*s.lower[t.Var], change*s.upper[t.Var])
		}
	}
	return math.Floor(limit + wholeMargin*(1+math.Abs(limit)))
}

// dropSmall replaces fixed variables, and those with tiny coefficients, by the bound that keeps the cut valid.
func (s *Separator) dropSmall(terms []model.Term, limit float64) ([]model.Term, float64) {
	small := solving.LargestCoefficient(terms) / maxDynamism
	terms = slices.DeleteFunc(terms, func(t model.Term) bool {
		lower, upper := s.lower[t.Var], s.upper[t.Var]
		if math.Abs(t.Coef) >= small && lower < upper {
			return false
		}
		limit -= min(t.Coef*lower, t.Coef*upper)
		return true
	})
	return terms, limit
}

// tighten shrinks coefficients of integers that exceed the most by which the cut can be violated.
func (s *Separator) tighten(terms []model.Term, limit float64) float64 {
	excess, magnitude := -limit, 0.0
	for _, t := range terms {
		most := max(t.Coef*s.lower[t.Var], t.Coef*s.upper[t.Var])
		excess, magnitude = excess+most, magnitude+math.Abs(most)
	}
	if !(excess > max(magnitude, solving.LargestCoefficient(terms))/maxDynamism) { // A smaller one may be round-off, which scaling would blow up.
		return limit
	}
	for k, t := range terms {
		if s.integer[t.Var] && math.Abs(t.Coef) > excess {
			worst := s.upper[t.Var]
			if t.Coef < 0 {
				worst = s.lower[t.Var]
			}
			terms[k].Coef = math.Copysign(excess, t.Coef)
			limit += (terms[k].Coef - t.Coef) * worst
		}
	}
	return limit
}
