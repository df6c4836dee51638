package exact

// Feasibility, by the rule of package tolerance, of which only the constants are shared.

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

func (c *checker) checkPoint(values []float64, stated *float64) {
	c.report.Violation = 0
	c.isSwitch = c.findSwitches()
	x := c.roundIntegers(values)
	c.roundSwitches(values, x)
	for j, v := range c.Vars {
		if !v.Semi || !isZero(values[j]) {
			c.checkRow(c.variable(j), model.Sum(model.Var(j)).Between(v.Lower, v.Upper), x)
		}
	}
	for i, row := range c.Rows {
		c.checkRow(c.row(i), row, x)
	}
	for k, indicator := range c.Indicators {
		if (x[indicator.If].Sign() != 0) != indicator.Negated {
			c.checkRow(fmt.Sprintf("indicator row %q", cmp.Or(indicator.Row.Name, strconv.Itoa(k+1))), indicator.Row, x)
		}
	}
	for k, set := range c.Sets {
		c.checkSet(cmp.Or(set.Name, strconv.Itoa(k+1)), set, values)
	}
	c.checkObjective(x, stated)
}

func isZero(value float64) bool { return math.Abs(value) <= tolerance.Feasibility }

// roundIntegers returns the point on which the rows are judged.
func (c *checker) roundIntegers(values []float64) []*big.Rat {
	x := rationals(values)
	for j, v := range c.Vars {
		if !v.Integer {
			continue
		}
		whole := rational(math.Round(values[j]))
		fraction := abs(minus(x[j], whole))
		c.observe(c.variable(j), fraction)
		if exceeds(fraction, rational(tolerance.Feasibility)) {
			c.fault("%s is %v, not an integer", c.variable(j), values[j])
			continue
		}
		x[j] = whole
	}
	return x
}

func (c *checker) checkRow(name string, row model.Row, x []*big.Rat) {
	activity := &dot(row.Terms, x).value
	missed := distance(activity, row.Lower, row.Upper)
	if missed.Sign() == 0 {
		return
	}
	c.observe(name, missed)
	limit := row.Upper
	if !math.IsInf(row.Lower, 0) && exceeds(rational(row.Lower), activity) {
		limit = row.Lower
	}
	if exceeds(missed, c.allowance(row.Terms, limit, x)) {
		c.fault("%s is %v, outside [%v, %v] by %.3g", name, rounded(activity), row.Lower, row.Upper, rounded(missed))
	}
}

// allowance is the most by which a point may miss a limit of a row.
func (c *checker) allowance(terms []model.Term, limit float64, x []*big.Rat) *big.Rat {
	const lastPlace = 0x1p-52 // of a decimal fraction
	var all, continuous, fractional sum
	hasContinuous := false
	for _, t := range terms {
		all.add(t.Coef, x[t.Var])
		isOn := c.isSwitch[t.Var] && x[t.Var].Cmp(rational(1)) == 0
		switch {
		case !c.Vars[t.Var].Integer && !isOn:
			continuous.add(t.Coef, x[t.Var])
			hasContinuous = hasContinuous || t.Coef != 0
		case t.Coef != math.Trunc(t.Coef):
			fractional.add(t.Coef, x[t.Var])
		}
	}
	unit := unitOf(terms, hasContinuous)
	allowed, size := slack(unit, limit), abs(rational(limit))
	own := size
	if !hasContinuous {
		own = &all.size
	}
	if !exceeds(scaled(tolerance.LeastLimit, rational(unit)), own) {
		allowed = smaller(allowed, scaled(tolerance.OwnShare, plus(size, &all.size)))
	}
	return plus(allowed, plus(scaled(tolerance.Rounding, &continuous.size), scaled(lastPlace, &fractional.size)))
}

// slack is the tolerance of a limit, in a row of the given unit.
func slack(unit, limit float64) *big.Rat {
	return scaled(tolerance.Feasibility, rational(min(unit, max(1, math.Abs(limit)))))
}

func unitOf(terms []model.Term, hasContinuous bool) float64 {
	switch smallest, largest := coefficientRange(terms); {
	case 0 < largest && largest < 1:
		return largest
	case hasContinuous && smallest > 1:
		return smallest
	}
	return 1
}

// coefficientRange returns the least and the greatest size of the coefficients that are not zero.
func coefficientRange(terms []model.Term) (smallest, largest float64) {
	smallest = math.Inf(1)
	for _, t := range terms {
		if size := math.Abs(t.Coef); size > 0 {
			smallest, largest = min(smallest, size), max(largest, size)
		}
	}
	return smallest, largest
}

// observe keeps the largest violation.
func (c *checker) observe(name string, violation *big.Rat) {
	size := rounded(violation)
	if size > c.report.Violation {
		c.report.Violation, c.report.Violated = size, name
	}
}

func (c *checker) checkSet(name string, set model.OrderedSet, values []float64) {
	first := -1
	for place, v := range set.Vars {
		switch {
		case isZero(values[v]):
			continue
		case first < 0:
			first = place
		case place-first >= int(set.Kind):
			c.observe(fmt.Sprintf("%s set %q", set.Kind, name), abs(rational(values[v])))
			c.fault("%s set %q has both %s and %s away from zero", set.Kind, name, c.variable(int(set.Vars[first])), c.variable(int(v)))
			return
		}
	}
}

func (c *checker) objective(x []*big.Rat) *sum {
	total := new(sum)
	total.add(c.Offset, rational(1))
	for j, v := range c.Vars {
		total.add(v.Cost, x[j])
	}
	for _, q := range c.Quadratic {
		total.add(q.Coef, times(x[q.I], x[q.J]))
	}
	return total
}

func (c *checker) checkObjective(x []*big.Rat, stated *float64) {
	objective := c.objective(x)
	c.report.Objective = rounded(&objective.value)
	if stated == nil {
		return
	}
	allowed := plus(scaled(objectiveAccuracy, atLeastOne(&objective.value)), scaled(tolerance.Rounding, &objective.size))
	if exceeds(abs(minus(rational(*stated), &objective.value)), allowed) {
		c.fault("the objective is stated as %v, but the values give %v", *stated, c.report.Objective)
	}
}

// atLeastOne returns max(1, |a|).
func atLeastOne(a *big.Rat) *big.Rat { return larger(rational(1), abs(a)) }
