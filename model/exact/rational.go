package exact

import (
	"math"
	"math/big"

	"github.com/corepoint/corepoint/model"
)

// These never change their operands, so that values can be shared.

// rational returns the finite number x exactly.
func rational(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func zero() *big.Rat               { return new(big.Rat) }
func plus(a, b *big.Rat) *big.Rat  { return new(big.Rat).Add(a, b) }
func minus(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func abs(a *big.Rat) *big.Rat      { return new(big.Rat).Abs(a) }
func exceeds(a, b *big.Rat) bool   { return a.Cmp(b) > 0 }

func scaled(factor float64, a *big.Rat) *big.Rat { return times(rational(factor), a) }

func larger(a, b *big.Rat) *big.Rat {
	if exceeds(a, b) {
		return a
	}
	return b
}

func smaller(a, b *big.Rat) *big.Rat {
	if exceeds(a, b) {
		return b
	}
	return a
}

func rounded(a *big.Rat) float64 {
	x, _ := a.Float64()
	return x
}

func rationals(xs []float64) []*big.Rat {
	values := make([]*big.Rat, len(xs))
	for k, x := range xs {
		values[k] = rational(x)
	}
	return values
}

// sum is Σ terms, with the Σ |terms| against which a remainder is judged.
type sum struct{ value, size big.Rat }

func (s *sum) add(coef float64, x *big.Rat) {
	if coef == 0 || x.Sign() == 0 {
		return
	}
	term := scaled(coef, x)
	s.value.Add(&s.value, term)
	s.size.Add(&s.size, term.Abs(term))
}

// share returns |value| / size, or 0 for an empty sum.
func (s *sum) share() float64 {
	if s.size.Sign() == 0 {
		return 0
	}
	return rounded(new(big.Rat).Quo(abs(&s.value), &s.size))
}

func dot(terms []model.Term, x []*big.Rat) *sum {
	s := new(sum)
	for _, t := range terms {
		s.add(t.Coef, x[t.Var])
	}
	return s
}

// distance returns how far the value lies outside [lower, upper].
func distance(value *big.Rat, lower, upper float64) *big.Rat {
	outside := zero()
	if !math.IsInf(lower, 0) {
		outside = larger(outside, minus(rational(lower), value))
	}
	if !math.IsInf(upper, 0) {
		outside = larger(outside, minus(value, rational(upper)))
	}
	return outside
}

// leastAt returns the end of [lower, upper] at which a multiple of the given sign is least, and whether it is finite.
func leastAt(sign int, lower, upper float64) (*big.Rat, bool) {
	end := lower
	if sign < 0 {
		end = upper
	}
	if math.IsInf(end, 0) {
		return nil, false
	}
	return rational(end), true
}
