package exact

// Switches: continuous variables with a big M. Where the rows hold one to 0 or 1, it is rounded as an integer is.

import (
	"math"
	"math/big"
	"slices"

	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// findSwitches returns whether each variable is one.
func (c *checker) findSwitches() []bool {
	isSwitch := make([]bool, len(c.Vars))
	for _, row := range c.Rows {
		smallest, _ := coefficientRange(row.Terms)
		for _, t := range row.Terms {
			if !c.Vars[t.Var].Integer && math.Abs(t.Coef) >= tolerance.BigRatio*smallest {
				isSwitch[t.Var] = true
			}
		}
	}
	return isSwitch
}

// roundSwitches moves each switch of x that has just passed a 0 or 1 to which it is held.
func (c *checker) roundSwitches(values []float64, x []*big.Rat) {
	var forced []model.Variable // found when first needed
	for j, value := range values {
		whole := math.Round(value)
		isNear := (whole == 0 || whole == 1) && value != whole && isZero(value-whole)
		if !c.isSwitch[j] || !isNear {
			continue
		}
		if forced == nil {
			forced = c.forcedBounds(values)
		}
		if min(max(value, forced[j].Lower), forced[j].Upper) == whole {
			c.observe(c.variable(j), abs(minus(x[j], rational(whole))))
			x[j] = rational(whole)
		}
	}
}

// forcedBounds returns the variables with the integers fixed, and with every bound of 0 or 1 that the rows then imply.
func (c *checker) forcedBounds(values []float64) []model.Variable {
	vars, rows := c.Relaxation().Vars, slices.Clone(c.Rows)
	for j, v := range c.Vars {
		if v.Integer {
			vars[j].Lower, vars[j].Upper = math.Round(values[j]), math.Round(values[j])
		}
	}
	for {
		before := slices.Clone(vars)
		for _, row := range rows {
			force(vars, row.Terms, row.Upper)
			force(vars, model.Expr{Terms: row.Terms}.Times(-1).Terms, -row.Lower)
		}
		if slices.Equal(before, vars) {
			return vars
		}
		slices.Reverse(rows)
	}
}

// force gives the variables those bounds of 0 or 1 that Σ terms ≤ limit implies.
func force(vars []model.Variable, terms []model.Term, limit float64) {
	if math.IsInf(limit, 0) {
		return
	}
	slack, lowest, unbounded := rational(limit), make([]*big.Rat, len(terms)), 0
	for k, t := range terms {
		end, isFinite := leastAt(rational(t.Coef).Sign(), vars[t.Var].Lower, vars[t.Var].Upper)
		switch {
		case t.Coef == 0:
			lowest[k] = zero()
		case isFinite:
			lowest[k] = scaled(t.Coef, end)
			slack.Sub(slack, lowest[k])
		default:
			unbounded++
		}
	}
	for k, t := range terms {
		switch {
		case unbounded == 0 && t.Coef != 0:
			bound(&vars[t.Var], t.Coef, plus(slack, lowest[k]))
		case unbounded == 1 && lowest[k] == nil:
			bound(&vars[t.Var], t.Coef, slack)
		}
	}
}

// bound applies coef · v ≤ room, if that sets a limit of 0 or 1 within the variable's bounds.
func bound(v *model.Variable, coef float64, room *big.Rat) {
	for _, value := range [...]float64{0, 1} {
		if value < v.Lower || value > v.Upper || room.Cmp(rational(coef*value)) != 0 {
			continue
		}
		if coef > 0 {
			v.Upper = value
		} else {
			v.Lower = value
		}
	}
}
