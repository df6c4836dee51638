package presolve

import (
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
)

// strictness is how far from zero a bound on a dual must be, relative to its terms, to settle the dual's sign.
const strictness = 1e-7

func (lp *program) fixDominatedColumns() {
	lp.eachDominated(func(int) bool { return true }, lp.makeEquation, lp.fix)
}

// eachDominated bounds the duals, and from them the reduced costs. By complementary slackness, a variable or a row whose
// dual cannot be zero is at a bound in every optimum. Only a continuous variable may bound a dual.
func (lp *program) eachDominated(continuous func(j int) bool, tightRow, fixedColumn func(int32, State)) {
	duals := make([]interval, len(lp.rows))
	for i, bounds := range lp.rowBounds {
		duals[i] = dualSigns(bounds)
	}
	// A conclusion must not remove its own premise. So rows are judged by singletons alone, and
	// variables that have bounded a dual stay.
	premises := make([]bool, len(lp.columns))
	for j, column := range lp.columns {
		premises[j] = len(column) == 1 && continuous(j) && lp.boundDuals(j, duals)
	}
	lp.findTightRows(duals, tightRow)
	for j, column := range lp.columns {
		premises[j] = premises[j] || len(column) > 1 && continuous(j) && lp.boundDuals(j, duals)
	}
	for j, column := range lp.columns {
		if len(column) == 0 || premises[j] || !lp.spend(len(column)) {
			continue
		}
		priced := activityOf(column, duals)
		price, cost := priced.bounds(), lp.cost[j]
		if clearlyAbove(cost, price.upper) {
			fixedColumn(int32(j), AtLower)
		} else if clearlyAbove(price.lower, cost) {
			fixedColumn(int32(j), AtUpper)
		}
	}
}

func (lp *program) findTightRows(duals []interval, tightRow func(int32, State)) {
	for i, dual := range duals {
		if clearlyAbove(dual.lower, 0) && math.Abs(lp.rowBounds[i].lower) < hugeTerm {
			tightRow(int32(i), AtLower)
		} else if clearlyAbove(0, dual.upper) && math.Abs(lp.rowBounds[i].upper) < hugeTerm {
			tightRow(int32(i), AtUpper)
		}
	}
}

func clearlyAbove(a, b float64) bool { return a-b > strictness*(1+math.Abs(a)) }

// dualSigns returns the values open to the dual of a variable or a row with the given bounds.
func dualSigns(bounds interval) interval {
	var dual interval
	if numeric.IsFinite(bounds.lower) {
		dual.upper = infinity
	}
	if numeric.IsFinite(bounds.upper) {
		dual.lower = -infinity
	}
	return dual
}

// boundDuals narrows duals by column j, and reports whether that changed any. A variable that lacks a bound
// restricts the sign of its reduced cost c − aᵀy, and so bounds each dual in its column in terms of the others.
func (lp *program) boundDuals(j int, duals []interval) (changed bool) {
	column, allowed := lp.columns[j], point(lp.cost[j]).minus(dualSigns(lp.bounds[j]))
	if !numeric.IsFinite(allowed.lower) && !numeric.IsFinite(allowed.upper) || !lp.spend(len(column)) {
		return false
	}
	priced := activityOf(column, duals)
	if priced.least.infinite > 1 && priced.greatest.infinite > 1 {
		return false
	}
	for _, e := range column {
		implied := allowed.minus(priced.without(duals[e.index].times(e.value))).over(e.value)
		narrowed, replaced, feasible := duals[e.index].intersect(implied)
		duals[e.index], lp.abandoned = narrowed, lp.abandoned || !feasible
		changed = changed || replaced.lower || replaced.upper
	}
	return changed
}
