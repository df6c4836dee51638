// Package roundoff tells the errors of floating point from tiny data, so that people read 0 in place of 8.88178e-16.
// A number is round-off only if it is tiny in itself and also beside the numbers from which it was computed. Files
// and JSON keep every digit.
package roundoff

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

const (
	tiny = 1e-9  // Nothing larger is hidden, since the numbers beside it may be costs that mean "forbidden".
	lost = 1e-11 // of those numbers
)

// Clean returns 0 for a value that is round-off beside numbers of the given size, and otherwise the value.
func Clean(value, size float64) float64 {
	if math.Abs(value) <= min(tiny, lost*size) {
		return 0
	}
	return value
}

// CostSize returns the size of a problem's objective: its constant, or its largest cost times [ValueSize].
func CostSize(p *model.Problem) float64 {
	size := 0.0
	for _, v := range p.Vars {
		size = max(size, math.Abs(v.Cost))
	}
	return max(math.Abs(p.Offset), size*ValueSize(p))
}

// ValueSize returns the largest bound of a variable or a row, which is 1 for an integer. It is 0 if all are 0 or infinite.
func ValueSize(p *model.Problem) float64 {
	size := 0.0
	for _, v := range p.Vars {
		size = max(size, numeric.FiniteSize(v.Lower), numeric.FiniteSize(v.Upper))
		if v.Integer {
			size = max(size, 1)
		}
	}
	for i := range p.Rows {
		size = max(size, numeric.FiniteSize(p.Rows[i].Lower), numeric.FiniteSize(p.Rows[i].Upper))
	}
	return size
}

// Vector cleans a point or a ray beside its own largest entry, or beside the given size if that is more.
func Vector(x []float64, size float64) []float64 {
	for _, value := range x {
		size = max(size, math.Abs(value))
	}
	clean := slices.Clone(x)
	for j, value := range x {
		clean[j] = Clean(value, size)
	}
	return clean
}

// Solution returns x without its round-off. A tiny value stays if the data ask for it: if it is a bound of its
// variable, if it counts in some row beside that row's constant and other values, or if it is in no row at all.
func Solution(p *model.Problem, x []float64) []float64 {
	if x == nil {
		return nil
	}
	inRow := make([]bool, len(x))
	for _, row := range p.Rows {
		for _, t := range row.Terms {
			inRow[t.Var] = true
		}
	}
	clean := slices.Clone(x)
	for j, v := range p.Vars {
		if math.Abs(x[j]) <= tiny && inRow[j] && x[j] != v.Lower && x[j] != v.Upper {
			clean[j] = 0
		}
	}
	const passes = 20 // A value that stays may speak for others, along a chain of rows.
	for pass, restored := 0, true; restored && pass < passes; pass++ {
		restored = false
		for _, row := range p.Rows {
			restored = restore(row, x, clean) || restored
		}
	}
	return clean
}

// restore gives back the values that count in a row, and reports whether there were any.
func restore(row model.Row, x, clean []float64) (restored bool) {
	size := max(numeric.FiniteSize(row.Lower), numeric.FiniteSize(row.Upper))
	for _, t := range row.Terms {
		size = max(size, math.Abs(t.Coef*clean[t.Var]))
	}
	for _, t := range row.Terms {
		if size > 0 && clean[t.Var] != x[t.Var] && math.Abs(t.Coef*x[t.Var]) > lost*size {
			clean[t.Var], restored = x[t.Var], true
		}
	}
	return restored
}

// Objective returns 0 for the objective of a solution if its terms cancel, or come from round-off alone.
func Objective(p *model.Problem, x []float64, objective float64) float64 {
	if x == nil || math.Abs(objective) > tiny {
		return objective
	}
	clean, size := Solution(p, x), math.Abs(p.Offset)
	for j, v := range p.Vars {
		size += math.Abs(v.Cost * clean[j])
	}
	if Clean(objective, size) == 0 || p.Objective(clean) == 0 && p.Objective(x) != 0 {
		return 0
	}
	return objective
}
