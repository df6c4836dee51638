package bnb

// Units. Presolve, propagation and the cuts have one absolute tolerance, which suits quantities of about 1. So each
// continuous variable that is far smaller, and then each row, is scaled by a power of two, which rounds nothing.
// No row is ever held to less than the rule of package tolerance asks.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

const (
	smallVariable = 0x1p-10 // one that seems to be no larger than this is scaled
	leastUnit     = 0x1p-40 // a smaller number in a model is round-off, and says nothing of a variable's size
)

// units relates the caller's variables to those of the search: xⱼ = of[j] · x′ⱼ.
type units struct {
	vars []model.Variable
	of   []float64
}

func callersUnits(p *model.Problem) units {
	return units{p.Vars, slices.Repeat([]float64{1}, len(p.Vars))}
}

func (u units) areCallers() bool {
	return !slices.ContainsFunc(u.of, func(unit float64) bool { return unit != 1 })
}

// newUnits takes for a variable's size the least that its bounds, its rows and its cost suggest, since big Ms only overstate it.
func newUnits(p *model.Problem, costs *objective) units {
	u := callersUnits(p)
	suggest := func(j int, size float64) {
		if !p.Vars[j].Integer && leastUnit <= size && size <= smallVariable {
			u.of[j] = min(u.of[j], powerOfTwoBelow(size))
		}
	}
	integerCost := 0.0
	for j, v := range p.Vars {
		if v.Integer {
			integerCost = max(integerCost, math.Abs(costs.cappedCost(j)))
		}
	}
	for j, v := range p.Vars {
		suggest(j, max(numeric.FiniteSize(v.Lower), numeric.FiniteSize(v.Upper)))
		suggest(j, integerCost/math.Abs(costs.cappedCost(j)))
	}
	for _, row := range slices.Concat(p.Rows, indicatorRows(p, nil)) {
		size := max(numeric.FiniteSize(row.Lower), numeric.FiniteSize(row.Upper))
		for _, t := range row.Terms {
			if p.Vars[t.Var].Integer {
				size = max(size, math.Abs(t.Coef))
			}
		}
		for _, t := range row.Terms {
			suggest(int(t.Var), size/math.Abs(t.Coef))
		}
	}
	return u
}

func powerOfTwoBelow(x float64) float64 {
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, exponent-1)
}

// ofRow returns the unit of one of the caller's rows: that of the shared rule, or its largest continuous term if that is less.
func (u units) ofRow(row *model.Row) float64 {
	var rule tolerance.Row
	continuous := 0.0
	for _, t := range row.Terms {
		integer := u.vars[t.Var].Integer
		rule.Add(t.Coef, 0, integer)
		if !integer {
			continuous = max(continuous, math.Abs(t.Coef)*u.of[t.Var])
		}
	}
	if continuous == 0 {
		return rule.Unit()
	}
	return min(rule.Unit(), continuous)
}

// toSeeSteps returns the largest unit in which the tolerance does not swallow a step of any integer in a row of integers,
// as it would that of k in 10⁻⁶k − y ≤ 0. For other rows it is +∞.
func (u units) toSeeSteps(row *model.Row, unit float64) float64 {
	step := math.Inf(1)
	for _, t := range row.Terms {
		if !u.vars[t.Var].Integer {
			return math.Inf(1)
		}
		if size := math.Abs(t.Coef); size >= tolerance.LeastLimit*unit {
			step = min(step, size)
		}
	}
	return tolerance.OwnShare * step / tolerance.Feasibility
}

// row returns one of the caller's rows in the variables of the search, with a unit of at least 1. The two may share their terms.
func (u units) row(row model.Row) model.Row {
	unit := u.ofRow(&row)
	unit = powerOfTwoBelow(min(unit, u.toSeeSteps(&row, unit)))
	if !numeric.IsFinite(max(numeric.FiniteSize(row.Lower), numeric.FiniteSize(row.Upper), solving.LargestCoefficient(row.Terms)) / unit) {
		unit = 1
	}
	if unit == 1 && !slices.ContainsFunc(row.Terms, func(t model.Term) bool { return u.of[t.Var] != 1 }) {
		return row
	}
	row.Lower, row.Upper, row.Terms = row.Lower/unit, row.Upper/unit, slices.Clone(row.Terms)
	for k, t := range row.Terms {
		row.Terms[k].Coef = t.Coef * u.of[t.Var] / unit
	}
	return row
}

// variable returns the caller's variable j, with the given cost, as one of the search.
func (u units) variable(j int, cost float64) model.Variable {
	v := u.vars[j]
	v.Lower, v.Upper, v.Cost = v.Lower/u.of[j], v.Upper/u.of[j], cost*u.of[j]
	return v
}

// toCaller converts a point in place, and returns it.
func (u units) toCaller(x []float64) []float64 {
	for j := range x {
		x[j] *= u.of[j]
	}
	return x
}

// fromCaller returns a copy of one of the caller's points, or nil, in the variables of the search.
func (u units) fromCaller(x []float64) []float64 {
	x = slices.Clone(x)
	for j := range x {
		x[j] /= u.of[j]
	}
	return x
}
