package simplex

import (
	"cmp"
	"math"

	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/internal/numeric"
)

// liftSmallValues settles what the entries leave open. Multiplying the rows of a connected block, and dividing its
// columns, by one number changes no entry, but it does change the values. They must be large beside the tolerances.
func (s *scaling) liftSmallValues(rows, columns []float64) {
	const (
		small       = 1.0 / 256
		highestLift = 1 << 40
	)
	unit := make([]float64, s.n+s.m)
	for j, factor := range columns {
		unit[j] = s.scale[j] * factor
	}
	for i, factor := range rows {
		unit[s.n+i] = s.scale[s.n+i] / factor
	}
	seen := make([]bool, len(unit))
	var block []int32
	for first, d := range s.given {
		leastNonzero := min(cmp.Or(math.Abs(d.lower), infinity), cmp.Or(math.Abs(d.upper), infinity))
		if seen[first] || leastNonzero >= small*unit[first] {
			continue
		}
		block = s.connected(block[:0], first, seen)
		var bounds geometricMean
		for _, j := range block {
			bounds.add(s.given[j].lower / unit[j])
			bounds.add(s.given[j].upper / unit[j])
		}
		if bounds.value() > small {
			continue
		}
		lift := min(1/bounds.value(), highestLift)
		for _, j := range block {
			if int(j) < s.n {
				columns[j] /= lift
			} else {
				rows[int(j)-s.n] *= lift
			}
		}
	}
}

// connected appends the variables, logicals included, that the matrix links with the first, and marks them as seen.
func (s *scaling) connected(block []int32, first int, seen []bool) []int32 {
	block, seen[first] = append(block, int32(first)), true
	for k := 0; k < len(block); k++ {
		var line []sparse.Entry
		var offset int32
		if j := int(block[k]); j < s.n {
			line, offset = s.matrix.Column(j), int32(s.n)
		} else {
			line = s.matrix.Row(j - s.n)
		}
		for _, e := range line {
			if other := e.Index + offset; !seen[other] {
				block, seen[other] = append(block, other), true
			}
		}
	}
	return block
}

// geometricMean averages the exponents of numbers, leaving out zeros and infinities.
type geometricMean struct{ exponents, count int }

func (g *geometricMean) add(x float64) {
	if x != 0 && numeric.IsFinite(x) {
		_, exponent := math.Frexp(x)
		g.exponents += exponent
		g.count++
	}
}

// value returns a power of two near the mean, or 1 if there is no number.
func (g *geometricMean) value() float64 { return math.Ldexp(1, g.exponents/max(1, g.count)) }
