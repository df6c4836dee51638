package tolerance

import (
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
)

const (
	// Feasibility is the amount by which a row may be missed, in its own unit, and an integer too.
	Feasibility = 1e-6

	// OwnShare is the greatest share of a row's own numbers by which it may be missed. It keeps Feasibility from swallowing
	// data that are tiny, as in x ≥ 10⁻⁹.
	OwnShare = 0.01

	// LeastLimit is the least limit, in its row's unit, to which OwnShare applies. A smaller one is zero, or somebody's round-off.
	// In a row of integers, it is the least size of the terms.
	LeastLimit = 1e-10

	// BigRatio is the ratio to the least coefficient of its row from which a coefficient is a big M.
	BigRatio = 1e3

	// Rounding is the relative error allowed to a computed value: some hundreds of units in the last place.
	Rounding = 1e-13

	// lastPlace bounds the relative error of a decimal fraction that has been read into a float64.
	lastPlace = 0x1p-52
)

// Row gathers the terms of one row at one point. The zero Row has none.
type Row struct {
	activity          numeric.Sum // a big M that cancels leaves the small terms whole
	size              float64     // Σ |aⱼxⱼ|
	noise             float64     // what the terms cannot resolve
	smallest, largest float64     // of all |aⱼ|
	hasContinuous     bool
}

// Add adds the term coef · value. The value of an integer variable is rounded first.
func (r *Row) Add(coef, value float64, integer bool) {
	size := math.Abs(coef)
	if size == 0 {
		return
	}
	if r.largest == 0 || size < r.smallest {
		r.smallest = size
	}
	r.largest = max(r.largest, size)
	if integer {
		value = math.Round(value)
		if size != math.Trunc(size) {
			r.noise += lastPlace * size * math.Abs(value)
		}
	} else {
		r.noise += Rounding * size * math.Abs(value)
		r.hasContinuous = true
	}
	if value != 0 {
		r.activity.AddProduct(coef, value)
		r.size += size * math.Abs(value)
	}
}

// Activity returns Σ aⱼxⱼ.
func (r *Row) Activity() float64 { return r.activity.Value() }

// Violation returns the distance from the activity to [lower, upper]. It is NaN if a term overflowed.
func (r *Row) Violation(lower, upper float64) float64 {
	return max(0, -r.activity.Minus(lower), r.activity.Minus(upper))
}

// Unit returns the row's unit, which depends on its coefficients alone.
func (r *Row) Unit() float64 {
	switch {
	case 0 < r.largest && r.largest < 1:
		return r.largest
	case r.hasContinuous && r.smallest > 1:
		return r.smallest
	}
	return 1
}

// Noise returns the part of the allowance that is for rounding.
func (r *Row) Noise() float64 { return r.noise }

// Allowance returns the greatest miss of a limit that the rule forgives.
func (r *Row) Allowance(limit float64) float64 { return r.allowance(limit, Feasibility) }

func (r *Row) allowance(limit, tolerance float64) float64 {
	looser, unit, size := max(1, tolerance/Feasibility), r.Unit(), math.Abs(limit)
	allowed := min(looser*Feasibility*unit, tolerance*max(1, size))
	own := size
	if !r.hasContinuous {
		own = r.size // Integers are exact, so their terms are no round-off, as in 10⁻⁶k − y ≤ 0.
	}
	if own >= LeastLimit*unit {
		allowed = min(allowed, looser*OwnShare*(size+r.size))
	}
	return allowed + r.noise
}

// Meets reports whether the row holds by the rule.
func (r *Row) Meets(lower, upper float64) bool { return r.MeetsWithin(lower, upper, Feasibility) }

// MeetsWithin is [Row.Meets] with another tolerance in the place of [Feasibility]. A larger one scales the whole rule.
// A smaller one is relative to the limit, if that is above 1.
func (r *Row) MeetsWithin(lower, upper, tolerance float64) bool {
	violation := r.Violation(lower, upper)
	if violation == 0 {
		return true
	}
	limit := upper
	if r.activity.Minus(lower) < 0 {
		limit = lower
	}
	return violation <= r.allowance(limit, tolerance)
}
