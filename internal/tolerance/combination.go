package tolerance

import (
	"cmp"
	"math"
	"slices"
)

const (
	// exactDecimals is the most decimals of a number that is taken to be exact.
	exactDecimals = 4

	// roundedData is the greatest share of itself by which a longer number may be off. It is that of six digits.
	roundedData = 1e-5

	// ordinarySpread is how many times the least allowance a few rows get together, as their weights differ without any big M.
	ordinarySpread = 100
)

// Combination is a weighted sum of rows. Their allowances add up, but a large weight, such as a big M calls for, must not
// multiply one. So they get a modest multiple of the least of them, and beyond that only rounding is forgiven: that of
// the arithmetic, and that of the data (Oettli and Prager, 1964). The zero Combination has no rows.
type Combination struct {
	rows         int
	least, noise float64
	limits       float64 // what the rounding of the limits explains
	rounded      []roundedNumber
}

// roundedNumber is a datum that seems to have been rounded.
type roundedNumber struct {
	digits int64
	term   float64 // what its error can add to the miss
}

// AddRow adds weight · (limit − the row's terms). The numbers in the terms are for the caller to add.
func (c *Combination) AddRow(weight float64, row *Row, limit float64) {
	allowed := math.Abs(weight) * Feasibility * min(row.Unit(), max(1, math.Abs(limit)))
	if c.rows == 0 || allowed < c.least {
		c.least = allowed
	}
	c.rows++
	c.noise += math.Abs(weight) * row.noise
	if LastDigit(limit) > 0 {
		c.limits += min(allowed, roundedData*math.Abs(weight*limit)) // It may have been computed from rounded data.
	}
}

// AddNumber notes that the miss has the term number · factor, where the number is a coefficient or a variable's bound.
// If it has many decimals, the last of them is in doubt.
func (c *Combination) AddNumber(number, factor float64) {
	if doubt := LastDigit(number); doubt > 0 && factor != 0 {
		digits, _ := decimalDigits(number)
		c.rounded = append(c.rounded, roundedNumber{digits, math.Copysign(doubt, number) * factor})
	}
}

// LastDigit returns how far a number may be off through an error in its last digit. That is 0 if it has few decimals.
func LastDigit(number float64) float64 {
	if number == math.Trunc(number) {
		return 0
	}
	digits, decimals := decimalDigits(number)
	if decimals <= exactDecimals {
		return 0
	}
	return min(roundedData, 10/float64(digits)) * math.Abs(number)
}

// decimalDigits writes |x| as digits · 10^−decimals, with as few digits as give its first fourteen.
func decimalDigits(x float64) (digits int64, decimals int) {
	const significant = 14 // The later ones may be the round-off of a change of unit.
	size := max(math.Abs(x), 1e-290)
	decimals = significant - 1 - int(math.Floor(math.Log10(size)))
	digits = int64(math.Round(size * math.Pow10(decimals)))
	for digits%10 == 0 && digits > 0 {
		digits, decimals = digits/10, decimals-1
	}
	return digits, decimals
}

// Allowance returns the greatest miss of the sum that the rule forgives, provided that the rows' own allowances can take it up.
// A number is rounded the same way wherever it stands, so its terms may cancel.
func (c *Combination) Allowance() float64 {
	slices.SortStableFunc(c.rounded, func(a, b roundedNumber) int { return cmp.Compare(a.digits, b.digits) })
	doubt, terms := 0.0, 0.0
	for k, number := range c.rounded {
		terms += number.term
		if k+1 == len(c.rounded) || c.rounded[k+1].digits != number.digits {
			doubt, terms = doubt+math.Abs(terms), 0
		}
	}
	return float64(max(c.rows, ordinarySpread))*c.least + c.noise + c.limits + doubt
}
