package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/tolerance"
)

// roundoff is the share of Σ|terms| that a floating-point sum is allowed to be wrong by.
const roundoff = tolerance.Rounding

// CheckFeasible returns an error that names the first bound, integrality requirement, row or disjunction that x
// violates by the [Rule] that all the solvers share. A Semi variable, or a member of an ordered set, counts as zero up to 10⁻⁶.
func (p *Problem) CheckFeasible(x []float64) error {
	return p.checkSolution(x, tolerance.Feasibility, byRule)
}

// CheckSolution is a looser [Problem.CheckFeasible], with a relative tolerance of the caller's choice. A bound b may be missed by
// tolerance · max(1, |b|), and an integer by tolerance. What the integer terms of a row cancel of its b does not count.
func (p *Problem) CheckSolution(x []float64, tolerance float64) error {
	return p.checkSolution(x, tolerance, relatively)
}

// A rowTest says whether a row is met at x, or at that point after rounding.
type rowTest func(rule *Rule, row Row, x, rounded []float64) error

func byRule(rule *Rule, row Row, _, rounded []float64) error { return rule.checkRow(row, rounded) }

// relatively also passes a row that x misses by no more than the tolerance's share of its limit.
func relatively(rule *Rule, row Row, x, rounded []float64) error {
	err := rule.checkRow(row, rounded)
	if err == nil {
		return nil
	}
	activity, magnitude := row.activityAndMagnitude(x)
	integers := 0.0
	for _, t := range row.Terms {
		if rule.isInteger(t.Var) {
			integers += t.Coef * x[t.Var]
		}
	}
	limit := min(max(activity, row.Lower), row.Upper)
	size := math.Abs(limit)
	if left := math.Abs(limit - integers); left < size/2 {
		size, magnitude = left, left
	}
	if math.Abs(activity-limit) <= rule.tolerance*max(1, size)+roundoff*magnitude {
		return nil
	}
	return err
}

func (p *Problem) checkSolution(x []float64, tolerance float64, test rowTest) error {
	if err := p.checkVector("solution", x, len(p.Vars)); err != nil {
		return err
	}
	for j, v := range p.Vars {
		if v.Integer && math.Abs(x[j]-math.Round(x[j])) > tolerance {
			return fmt.Errorf("%s is %g, not an integer", p.describeVar(j), x[j])
		}
	}
	rule := newRule(p, tolerance, false)
	rounded := rule.rounded(x)
	checkRow := func(row Row) error { return test(rule, row, x, rounded) }
	if err := p.checkPoint(rounded, tolerance, checkRow); err != nil {
		return err
	}
	return p.checkDisjunctions(rounded, tolerance, checkRow)
}

// rounded returns a copy of x that has been through [Rule.Round].
func (r *Rule) rounded(x []float64) []float64 {
	x = slices.Clone(x)
	r.Round(x)
	return x
}

// checkPoint checks the bounds and the rows at a point that has been rounded.
func (p *Problem) checkPoint(x []float64, negligible float64, checkRow func(Row) error) error {
	for j, v := range p.Vars {
		isInside, isOff := v.Lower <= x[j] && x[j] <= v.Upper, v.Semi && math.Abs(x[j]) <= negligible
		if !isInside && !isOff && checkRow(Sum(Var(j)).Between(v.Lower, v.Upper)) != nil {
			return fmt.Errorf("%s is %g, outside [%g, %g]", p.describeVar(j), x[j], v.Lower, v.Upper)
		}
	}
	for i, row := range p.Rows {
		if err := checkRow(row); err != nil {
			return fmt.Errorf("%s %w", p.describeRow(i), err)
		}
	}
	return nil
}

// checkVector checks that p is valid and that v has the given number of finite entries.
func (p *Problem) checkVector(what string, v []float64, length int) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if len(v) != length {
		return fmt.Errorf("the %s has %d values, not %d", what, len(v), length)
	}
	for k, value := range v {
		if !numeric.IsFinite(value) {
			return fmt.Errorf("value %d of the %s is %v", k, what, value)
		}
	}
	return nil
}

// activityAndMagnitude returns Σ aⱼxⱼ and Σ |aⱼxⱼ|.
func (r Row) activityAndMagnitude(x []float64) (activity, magnitude float64) {
	for _, t := range r.Terms {
		product := t.Coef * x[t.Var]
		activity += product
		magnitude += math.Abs(product)
	}
	return activity, magnitude
}
