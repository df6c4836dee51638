package tolerance

import (
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
)

// Constants is a sum of fixed terms on their way into a row's limits. It is exact, so that big Ms cancel.
type Constants struct {
	numeric.Sum
	noise float64 // what the last places of its decimal fractions leave open
}

// AddProduct adds coef · value.
func (c *Constants) AddProduct(coef, value float64) {
	c.Sum.AddProduct(coef, value)
	if coef != math.Trunc(coef) {
		c.noise += lastPlace * math.Abs(coef*value)
	}
}

// Rest returns the limit less the sum. What 0.1 + 0.2 leave of 0.3 is zero: a huge cost would otherwise be paid to make it up.
func (c *Constants) Rest(limit float64) float64 {
	rest := 0 - c.Minus(limit)
	if math.Abs(rest) <= c.noise {
		return 0
	}
	return rest
}
