package heuristic

// RENS, the relaxation enforced neighbourhood search (Berthold 2014), finds the best rounding of an LP solution:
// it fixes the integer variables that are whole, lets the others take the two values beside them, and solves that MIP.

import (
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
)

// RENS searches the roundings of an LP solution.
func (f *Finder) RENS(start Start) bool {
	lower, upper := slices.Clone(f.Problem.Lower), slices.Clone(f.Problem.Upper)
	for _, j := range f.Problem.Integers {
		lower[j], upper[j] = milp.Floor(start.X[j]), milp.Ceil(start.X[j])
	}
	return f.searchBox(lower, upper)
}
