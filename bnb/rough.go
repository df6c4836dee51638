package bnb

// Rough candidates. The rule forgives a row a small miss, but a big M on a continuous variable can turn that into a large
// gain elsewhere, and so can a huge cost. So a candidate that makes much use of the tolerance is not judged as it is.
// It is repaired first: its continuous variables are solved for again, with the integers fixed.

import (
	"math"

	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

func (s *solver) firstLeverage() float64 {
	leverage := max(leverageOf(s.problem.Vars, s.problem.Rows), leverageOf(s.problem.Vars, indicatorRows(s.problem, nil)))
	if len(s.costs.huge) > 0 {
		return max(leverage, tierRatio)
	}
	return leverage
}

// leverageOf returns the largest big M on a continuous variable, as a ratio to the least coefficient of its row, or else 1.
func leverageOf(vars []model.Variable, rows []model.Row) float64 {
	leverage := 1.0
	for _, row := range rows {
		least, largest := math.Inf(1), 0.0
		for _, t := range row.Terms {
			size := math.Abs(t.Coef)
			if vars[t.Var].Integer {
				size = max(size, 1) // A small coefficient on an integer makes no other a big M.
			} else if size > largest {
				largest = size
			}
			if 0 < size && size < least {
				least = size
			}
		}
		if largest >= tolerance.BigRatio*least {
			leverage = max(leverage, largest/least)
		}
	}
	return leverage
}

// isRough reports whether x violates the row, or misses it by more than a repair would.
func (s *solver) isRough(row *model.Row, x []float64) bool {
	if s.plainlyMeets(row, x) {
		return false
	}
	var sum tolerance.Row
	leverage := 1.0 // No repair changes a row of integers.
	for _, t := range row.Terms {
		integer := s.problem.Vars[t.Var].Integer
		sum.Add(t.Coef, x[t.Var], integer || x[t.Var] == 1 && s.rule.IsSwitch(t.Var))
		if !integer {
			leverage = s.leverage
		}
	}
	fine := tolerance.Feasibility*s.units.ofRow(row)/leverage + sum.Noise()
	return !(sum.Violation(row.Lower, row.Upper) <= fine) || s.violates(row, x)
}

// plainlyMeets is a quick test that passes most rows that are not rough, and none that is.
func (s *solver) plainlyMeets(row *model.Row, x []float64) bool {
	const rounding = 0x1p-52 // for each term
	activity, magnitude, leastUnit := 0.0, 0.0, 1.0
	for _, t := range row.Terms {
		product := t.Coef * x[t.Var]
		activity += product
		magnitude += math.Abs(product)
		if size := math.Abs(t.Coef) * s.units.of[t.Var]; size < leastUnit {
			leastUnit = size
		}
	}
	margin := min(tolerance.Feasibility*leastUnit/s.leverage, tolerance.OwnShare*magnitude) - rounding*float64(len(row.Terms))*magnitude
	return row.Lower-activity <= margin && activity-row.Upper <= margin
}

// isLostInRounding reports whether the incumbent lies so far out along a flat valley that the last places of its continuous
// variables are worth more than the gap. Its value then says nothing.
func (s *solver) isLostInRounding() bool {
	const lastPlace = 0x1p-52
	terms := 0.0
	for j, v := range s.problem.Vars {
		if !v.Integer {
			terms += math.Abs(v.Cost * (s.incumbent[j] - s.costs.origins[j]))
		}
	}
	return lastPlace*terms > max(s.options.Gap, tolerance.Feasibility)*max(1, math.Abs(s.objective))
}
