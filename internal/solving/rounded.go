package solving

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// HasRoundedData reports whether the tolerance could be what makes a problem feasible.
func HasRoundedData(p *model.Problem) bool {
	roundedBounds := func(v model.Variable) bool { return looksRounded(v.Lower) || looksRounded(v.Upper) }
	roundedIndicator := func(i model.Indicator) bool { return IsRoundedRow(i.Row) }
	return slices.ContainsFunc(p.Vars, roundedBounds) || slices.ContainsFunc(p.Rows, IsRoundedRow) ||
		slices.ContainsFunc(p.Indicators, roundedIndicator)
}

// IsRoundedRow reports whether a limit or a coefficient of the row has more than four decimals.
func IsRoundedRow(row model.Row) bool {
	return looksRounded(row.Lower) || looksRounded(row.Upper) ||
		slices.ContainsFunc(row.Terms, func(t model.Term) bool { return looksRounded(t.Coef) })
}

func looksRounded(x float64) bool {
	const fourDecimals = 1e4 // Data that short miss a row by far more than the tolerance, or not at all.
	scaled := fourDecimals * x
	return math.Abs(scaled-math.Round(scaled)) > tolerance.Rounding*math.Abs(scaled)
}
