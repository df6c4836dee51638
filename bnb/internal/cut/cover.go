package cut

// Lifted cover cuts. A cover C is a set of binary items that overfill a knapsack Σ aⱼyⱼ − s ≤ b by some λ > 0.
// Without s, they cannot all be 1: Σ_C yⱼ ≤ |C| − 1 (Balas 1975). With s, Σ_C min(aⱼ, λ)(1 − yⱼ) + s ≥ λ.
// The other items are lifted in all at once by a superadditive function:
// that of Letchford and Souli (2019) in the first case, and of Marchand and Wolsey (1999) in the second.

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
)

// Covers are the cuts of this file.
var Covers = Family{fromKnapsack: (*Separator).liftCover}

// liftCover emits a cover cut for the knapsack, if its integer items are binary.
func (s *Separator) liftCover() bool {
	p := &s.knapsack
	if !p.makeBinary() {
		return false
	}
	cover, excess := s.findCover()
	if cover == nil {
		return false
	}
	slices.SortStableFunc(cover, func(a, b int) int { return cmp.Compare(p.integers[b].coef, p.integers[a].coef) })
	s.work += int64(20 * len(p.integers))
	if len(p.continuous) == 0 {
		return s.liftPure(cover, excess)
	}
	return s.liftMixed(cover, excess)
}

// makeBinary leaves only binary items with positive coefficients. The other integer items are treated as continuous.
func (p *knapsack) makeBinary() bool {
	p.integers = slices.DeleteFunc(p.integers, func(it item) bool {
		if it.width != 1 && it.coef < 0 {
			p.continuous = append(p.continuous, it)
		}
		return it.width != 1
	})
	for k := range p.integers {
		if p.integers[k].coef < 0 {
			p.complement(k)
		}
	}
	return len(p.integers) > 0 && p.limit > milp.Tolerance
}

// findCover takes items by falling value until they overfill the knapsack, and returns them with the excess λ.
func (s *Separator) findCover() ([]int, float64) {
	p := &s.knapsack
	s.order = s.order[:0]
	for k, it := range p.integers {
		if it.value > milp.Tolerance {
			s.order = append(s.order, k)
		}
	}
	slices.SortStableFunc(s.order, func(a, b int) int {
		x, y := &p.integers[a], &p.integers[b]
		return cmp.Or(cmp.Compare(y.value, x.value), cmp.Compare(y.coef, x.coef))
	})
	excess := -p.limit
	for size, k := range s.order {
		excess += p.integers[k].coef
		if excess > 10*milp.Allowance(p.magnitude) {
			return s.order[:size+1], excess
		}
	}
	return nil, 0
}

// liftPure caps the cover's weights at the level at which they just fill the knapsack. An item heavier
// than the h heaviest capped weights together then gets the coefficient h.
func (s *Separator) liftPure(cover []int, excess float64) bool {
	p := &s.knapsack
	level, heavy := 0.0, 0.0
	for size, k := range cover {
		heavy += p.integers[k].coef
		level = (heavy - excess) / float64(size+1)
		if size+1 == len(cover) || level >= p.integers[cover[size+1]].coef {
			break
		}
	}
	sums, total := s.divisors[:0], 0.0
	for _, k := range cover {
		total += min(p.integers[k].coef, level)
		sums = append(sums, total)
	}
	s.divisors, s.coefs = sums, s.coefs[:0]
	for _, it := range p.integers {
		h, _ := slices.BinarySearch(sums, it.coef-2*milp.Allowance(p.magnitude))
		s.coefs = append(s.coefs, float64(h))
	}
	for _, k := range cover {
		s.coefs[k] = max(1, s.coefs[k])
	}
	return s.emitKnapsackCut("cover", s.coefs, 0, float64(len(cover)-1))
}

// liftMixed lifts by a function that rises by λ, with slope 1, just before each partial sum of the cover's weights above λ.
func (s *Separator) liftMixed(cover []int, excess float64) bool {
	p := &s.knapsack
	sums, total := s.divisors[:0], 0.0
	for _, k := range cover {
		if a := p.integers[k].coef; a > excess {
			total += a
			sums = append(sums, total)
		}
	}
	s.divisors = sums
	if len(sums) == 0 {
		return false
	}
	s.coefs = s.coefs[:0]
	for _, it := range p.integers {
		h, _ := slices.BinarySearch(sums[:len(sums)-1], it.coef)
		s.coefs = append(s.coefs, float64(h)+math.Max(0, it.coef-sums[h]+excess)/excess)
	}
	limit := -1.0
	for _, k := range cover {
		s.coefs[k] = min(1, p.integers[k].coef/excess)
		limit += s.coefs[k]
	}
	return s.emitKnapsackCut("cover", s.coefs, 1/excess, limit)
}
