package recourse

// Rounded data in a ray. Shares of eight digits may add up to 1.00000002, and the block is still feasible by the rule where the
// capacity is 1. A ray from another point would say that it is not. So a feasibility cut gives up the last digits of its numbers.

import (
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/tolerance"
)

// mostDoubt, for one row or bound, is a little less than the block's LP forgives.
const mostDoubt = 0.9 * tolerance.Feasibility

// doubtRow notes the rounded numbers of a row of the ray.
func (l *LP) doubtRow(i int, multiplier float64, cut *tangent) {
	if !l.isRay {
		return
	}
	row := &l.Problem.Rows[i]
	doubt := tolerance.LastDigit(numeric.BoundFor(multiplier, row.Lower, row.Upper))
	for _, t := range l.Links[i] {
		doubt += tolerance.LastDigit(t.Coef)
	}
	for _, t := range row.Terms {
		doubt += tolerance.LastDigit(t.Coef)
	}
	cut.doubt += math.Abs(multiplier) * min(doubt, mostDoubt)
}

// doubtBound does so for a variable's bound.
func (l *LP) doubtBound(bound, multiplier float64, cut *tangent) {
	if l.isRay {
		cut.doubt += math.Abs(multiplier) * min(tolerance.LastDigit(bound), mostDoubt)
	}
}
