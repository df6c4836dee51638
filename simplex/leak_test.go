package simplex

import (
	"fmt"
	"math"
	"testing"

	"github.com/corepoint/corepoint/model"
)

// The big Ms give x and y a huge scale, before the row comes that asks for 3 of them.
func TestABigMHidesNoLaterRow(t *testing.T) {
	const text = "min; 6 x + 4 y + a + b; st; a = 1; u - a <= 0; v - u <= 0; x - 1e%[1]d v <= 0; b = 1; w - b <= 0; y - 1e%[1]d w <= 0"
	for exponent := 6; exponent <= 15; exponent++ {
		lp, err := New(parse(t, fmt.Sprintf(text, exponent)))
		must(t, err)
		lp.Solve(t.Context(), Options{})
		must(t, lp.AddRows(model.Sum(model.Var(0), model.Var(1)).AtLeast(3)))
		if status := lp.Solve(t.Context(), Options{}); status != model.Optimal || math.Abs(lp.Objective()-(2+3*4)) > 1e-6 {
			t.Errorf("with M = 1e%d: %v at %g", exponent, status, lp.Objective())
		}
	}
}
