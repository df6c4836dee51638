package simplex

import (
	"cmp"
	"math"

	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/model"
)

// scaling brings the entries of the matrix near 1, so that one set of tolerances suits every problem.
// All factors are powers of two: scaling loses no digit, and the scaled problem is exactly the original one.
type scaling struct {
	*program
	scalingHistory
}

type scalingHistory struct {
	reviewedSize int // the number of nonzeros when the factors were last reviewed
	count        int // of the times that all were set
}

const (
	widestColumnScale = 1 << 50
	widestRowScale    = 1 << 60
)

// powerOfTwo returns the power of two nearest to x, between 1/limit and limit.
func powerOfTwo(x, limit float64) float64 {
	const exponentBits = 0x7ff << 52
	return math.Float64frombits(math.Float64bits(min(max(x, 1/limit), limit)*math.Sqrt2) & exponentBits)
}

// extremes returns the least and the greatest magnitude in a line after its crossing lines are scaled,
// or 1 and 1 for an empty line.
func extremes(line []sparse.Entry, crossing []float64) (least, greatest float64) {
	if len(line) == 0 {
		return 1, 1
	}
	// Positive floats are ordered as their bits are, and integers compare faster.
	low, high := uint64(math.MaxUint64), uint64(0)
	for _, e := range line {
		size := math.Float64bits(e.Value*crossing[e.Index]) &^ (1 << 63)
		low, high = min(low, size), max(high, size)
	}
	return math.Float64frombits(low), math.Float64frombits(high)
}

// factors returns what the rows and columns should now be multiplied by. A few passes divide each line
// by the geometric mean of its extremes, and a last one makes the largest entry of each line about 1.
func (s *scaling) factors() (rows, columns []float64) {
	const (
		mostPasses = 30
		// Units that are far off take many passes to cross the matrix, and are then followed to the end.
		roughChange, fineChange = 16.0, 1.2
		widestSpan              = 1e-8 // smaller entries of a line are taken for noise
	)
	rows, columns = make([]float64, s.m), sparse.Filled(nil, s.n, 1.0)
	balance := func(line []sparse.Entry, crossing []float64, limit float64) float64 {
		least, greatest := extremes(line, crossing)
		return min(max(1/(greatest*math.Sqrt(max(least/greatest, widestSpan))), 1/limit), limit)
	}
	settled := roughChange
	for pass := range mostPasses {
		for i := range rows {
			rows[i] = balance(s.matrix.Row(i), columns, widestRowScale)
		}
		change := 1.0
		for j, old := range columns {
			columns[j] = balance(s.matrix.Column(j), rows, widestColumnScale)
			if columns[j] > change*old || old > change*columns[j] {
				change = max(columns[j]/old, old/columns[j])
			}
		}
		if pass > 0 && change <= settled {
			break
		}
		if pass > 0 {
			settled = fineChange
		}
	}
	for i := range rows {
		_, greatest := extremes(s.matrix.Row(i), columns)
		rows[i] = powerOfTwo(1/greatest, widestRowScale)
	}
	for j := range columns {
		_, greatest := extremes(s.matrix.Column(j), rows)
		columns[j] = powerOfTwo(s.scale[j]/greatest, widestColumnScale) / s.scale[j]
	}
	s.liftSmallValues(rows, columns)
	return rows, columns
}

// review rescales a matrix whose columns are far from their best scale, and reports whether it did.
// It looks when the matrix has doubled, or sooner if there is cause.
func (s *scaling) review(cause bool) bool {
	const tolerated, sooner = 32, 8
	growth := s.matrix.Nonzeros() - s.reviewedSize
	if growth <= s.reviewedSize && (!cause || growth <= s.reviewedSize/sooner) {
		return false
	}
	s.reviewedSize = s.matrix.Nonzeros()
	rows, columns := s.factors()
	for _, factor := range columns {
		if factor > tolerated || factor*tolerated < 1 {
			s.apply(rows, columns)
			return true
		}
	}
	return false
}

func (s *scaling) apply(rows, columns []float64) {
	s.matrix.Scale(rows, columns)
	for j, factor := range columns {
		s.scale[j] *= factor
	}
	for i, factor := range rows {
		s.scale[s.n+i] /= factor
	}
	s.reviewedSize = s.matrix.Nonzeros()
	s.count++
}

// scaleNewRows gives rows that are about to be appended a largest entry near 1. Variables that are in no row
// yet have no scale to speak of, and are heeded only in a row that has no others.
func (s *scaling) scaleNewRows(rows []model.Row) {
	for k, row := range rows {
		var ofUsed, ofAll float64
		for _, t := range row.Terms {
			size := math.Abs(t.Coef) * s.scale[t.Var]
			ofAll = max(ofAll, size)
			if len(s.matrix.Column(int(t.Var))) > 0 {
				ofUsed = max(ofUsed, size)
			}
		}
		s.scale[s.n+s.m+k] = powerOfTwo(cmp.Or(ofUsed, ofAll, 1), widestRowScale)
	}
}

// drownsUnboundedVariable reports whether a row from first on has a very small entry for a variable that can be
// large enough to make it matter, as the value of a subproblem is in a Benders cut.
func (s *scaling) drownsUnboundedVariable(first int) bool {
	const small = 1e-4
	for i := first; i < s.m; i++ {
		for _, e := range s.matrix.Row(i) {
			if math.Abs(e.Value) < small && s.upper[e.Index]-s.lower[e.Index] > 1/small {
				return true
			}
		}
	}
	return false
}

// equilibrateColumn gives column j a largest entry near 1.
func (s *scaling) equilibrateColumn(j int) {
	greatest := 0.0
	for _, e := range s.matrix.Column(j) {
		greatest = max(greatest, math.Abs(e.Value))
	}
	scale := powerOfTwo(s.scale[j]/cmp.Or(greatest, 1), widestColumnScale)
	s.matrix.ScaleColumn(j, scale/s.scale[j])
	s.scale[j] = scale
}
