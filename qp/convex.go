package qp

import (
	"context"
	"errors"
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
)

// ErrNonConvex is the error for an objective that is not convex when minimized, or not concave when maximized.
var ErrNonConvex = errors.New("the quadratic objective is not convex")

// dataPrecision is the relative error of a number printed with six digits. A semidefinite matrix that
// has been through a file is often indefinite by this much.
const dataPrecision = 5e-6

// checkConvex returns [ErrNonConvex] unless P is positive semidefinite, up to the precision of its
// entries. The test is on P scaled to a unit diagonal, so the variables' units do not matter.
func (s *newtonSystem) checkConvex(ctx context.Context) error {
	f := s.form
	roots, spread := s.weight[:f.variables()], s.reduced[:f.variables()] // both free until the first factorization
	for j, d := range f.diagonal {
		if d < 0 {
			return ErrNonConvex
		}
		roots[j], spread[j] = 1/math.Sqrt(d), 0
	}
	for i := range roots {
		index, values := f.triangle.row(i)
		for e, j := range index {
			if values[e] != 0 {
				size := math.Abs(values[e]) * roots[i] * roots[j]
				spread[i] += size
				spread[j] += size
			}
		}
	}
	switch widest := largest(spread); {
	case widest <= 1+dataPrecision: // diagonally dominant
		return nil
	case !numeric.IsFinite(widest): // an entry beside a zero diagonal
		return ErrNonConvex
	}
	// Infinite pivots cut the rows off, which leaves Cholesky's test of P alone.
	fill(s.diagonal, math.Inf(-1))
	for j, d := range f.diagonal {
		if s.diagonal[j] = d * (1 + dataPrecision*(1+spread[j])); d == 0 {
			s.diagonal[j] = 1
		}
	}
	repaired, err := s.matrix.factor(ctx, s.diagonal)
	if err == nil && repaired > 0 {
		return ErrNonConvex
	}
	return err
}
