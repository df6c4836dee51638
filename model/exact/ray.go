package exact

import (
	"math/big"
	"slices"

	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// checkFarkas verifies that the rows, added up with the multipliers y, demand yᵀAx ≥ β, and that the margin
// β − max yᵀAx over the variables' bounds is positive. That holds for the relaxation, and so for any MIP.
func (c *checker) checkFarkas(multipliers []float64) {
	relaxed := c.Relaxation()
	if hasCrossedBounds(relaxed) {
		return
	}
	margin, forgiven, combined := zero(), zero(), make([]sum, len(c.Vars))
	for i, y := range rationals(multipliers) {
		row := c.Rows[i]
		bound, isFinite := leastAt(y.Sign(), row.Lower, row.Upper)
		if !isFinite { // Any multipliers will do, so this one is dropped.
			continue
		}
		margin.Add(margin, times(y, bound))
		hasContinuous := slices.ContainsFunc(row.Terms, func(t model.Term) bool { return t.Coef != 0 && !c.Vars[t.Var].Integer })
		forgiven.Add(forgiven, times(abs(y), slack(unitOf(row.Terms, hasContinuous), rounded(bound))))
		for _, t := range row.Terms {
			combined[t.Var].add(t.Coef, y)
		}
	}
	c.report.Residual = 0
	for j, v := range relaxed.Vars {
		coef := &combined[j]
		end, isFinite := leastAt(-coef.value.Sign(), v.Lower, v.Upper)
		switch {
		case coef.share() <= tolerance.Rounding, !isFinite && coef.share() <= accuracy:
			c.setAside(coef)
		case isFinite:
			margin.Sub(margin, times(&coef.value, end))
		default:
			c.fault("%s has the coefficient %v in the combined row, and no bound on that side", c.variable(j), rounded(&coef.value))
			return
		}
	}
	c.report.Margin = rounded(margin)
	switch {
	case margin.Sign() <= 0:
		c.fault("the combined row can be met, with %.3g to spare", -c.report.Margin+0)
	case exceeds(forgiven, margin):
		c.note("the ray does not rule out a point that meets each row by itself within the tolerance")
	}
}

func hasCrossedBounds(p *model.Problem) bool {
	return slices.ContainsFunc(p.Vars, func(v model.Variable) bool { return v.Lower > v.Upper }) ||
		slices.ContainsFunc(p.Rows, func(row model.Row) bool { return row.Lower > row.Upper })
}

// checkRay verifies that a move along r meets no bound, and improves the objective at a constant rate: cᵀr < 0 and Qr = 0.
func (c *checker) checkRay(direction []float64) {
	r := c.usableRay(direction)
	c.report.Residual = 0
	for i, row := range c.Rows {
		change := dot(row.Terms, r)
		if _, isBlocked := leastAt(-change.value.Sign(), row.Lower, row.Upper); isBlocked {
			c.requireCancelled(change, c.row(i)+" meets a bound along the ray")
		}
	}
	bending := make([]sum, len(c.Vars))
	for _, q := range c.Quadratic {
		bending[q.I].add(q.Coef, r[q.J])
		bending[q.J].add(q.Coef, r[q.I])
	}
	var gain sum
	for j, v := range c.Vars {
		c.requireCancelled(&bending[j], "the slope of "+c.variable(j)+" changes along the ray")
		gain.add(-c.Sense.Sign()*v.Cost, r[j])
	}
	c.report.Margin = rounded(&gain.value)
	if gain.value.Sign() <= 0 || gain.share() <= tolerance.Rounding {
		c.fault("the objective does not improve along the ray")
	}
}

// usableRay drops each entry that heads for a bound of its variable. Any direction will do, if it passes.
func (c *checker) usableRay(direction []float64) []*big.Rat {
	r := rationals(direction)
	for j, v := range c.Vars {
		if _, isBlocked := leastAt(-r[j].Sign(), v.Lower, v.Upper); isBlocked {
			r[j] = zero()
		}
	}
	return r
}

func (c *checker) requireCancelled(remainder *sum, fault string) {
	if remainder.share() > accuracy {
		c.fault("%s", fault)
		return
	}
	c.setAside(remainder)
}
