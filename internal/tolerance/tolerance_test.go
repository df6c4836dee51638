package tolerance_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/corepoint/corepoint/internal/tolerance"
)

// The row b − a − M·y ≥ 1 − M says that b starts an hour after a if y = 1.
func ExampleRow() {
	const bigM = 1e13
	for _, b := range []float64{0, 0.9999999} {
		var row tolerance.Row
		row.Add(1, b, false)
		row.Add(-bigM, 1, true)
		fmt.Println(row.Meets(1-bigM, math.Inf(1)))
	}
	// Output:
	// false
	// true
}

func TestRule(t *testing.T) {
	type term struct {
		coef, value float64
		integer     bool
	}
	for _, c := range []struct {
		name   string
		terms  []term
		equals float64
		want   bool
	}{
		{"shares of eight digits", []term{{1, 0.16666667, false}, {1, 0.83333335, false}}, 1, true},
		{"shares of five digits", []term{{1, 0.16667, false}, {1, 0.83334, false}}, 1, false},
		{"a budget over by one", []term{{1, 3e9, false}, {1, 2e9 + 1, false}}, 5e9, false},
		{"a knapsack over by one", []term{{3e9, 1, true}, {2e9 + 1, 1, true}}, 5e9, false},
		{"the last place of a large value", []term{{1, 1e12 + 0x1p-13, false}}, 1e12, true},
		{"cents on large sums", []term{{123456789012.34, 3, true}}, 370370367037.02, true},
		{"a leak through a big M", []term{{1, 50, false}, {-1e9, 5e-8, true}}, 0, false},
		{"a small term between two that cancel", []term{{1e19, 1, true}, {1, 3, false}, {-1e19, 1, true}}, 0, false},
		{"a big M on the one continuous variable", []term{{1, 15, true}, {1e10, 1, false}}, 1e10, false},
		{"a row in a small unit", []term{{1e-9, 1, false}}, 2e-9, false},
		{"a row in a large unit", []term{{1e9, 1 + 1e-8, false}}, 1e9, true},
		{"a large unit, but a small limit", []term{{1e9, 1.001e-9, false}}, 1, false},
		{"a limit finer than the tolerance", []term{{1, 0, false}}, 1e-9, false},
		{"a limit that is round-off", []term{{1, 0, false}}, 1e-12, true},
		{"an overflow", []term{{1e300, 1e300, false}}, 0, false},
	} {
		var row tolerance.Row
		for _, term := range c.terms {
			row.Add(term.coef, term.value, term.integer)
		}
		if got := row.Meets(c.equals, c.equals); got != c.want {
			t.Errorf("%s: a violation of %g with %g allowed gives %v", c.name, row.Violation(c.equals, c.equals), row.Allowance(c.equals), got)
		}
	}
}

func TestConstantsLeaveNoLastPlace(t *testing.T) {
	var shares, bigMs tolerance.Constants
	shares.AddProduct(0.1, 1)
	shares.AddProduct(0.2, 1)
	bigMs.AddProduct(1e17, 1)
	bigMs.AddProduct(3, 1)
	if got := [...]float64{shares.Rest(0.3), bigMs.Rest(1e17)}; got != [...]float64{0, -3} {
		t.Errorf("got %v, want 0 and -3", got)
	}
}
