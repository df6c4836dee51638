package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/tolerance"
)

// Rule is the test of feasibility that all the solvers share, made ready for one problem. [Problem.CheckFeasible] applies it
// to a whole point, and docs/numerics.md states it in full.
//
// A point is first rounded. Then a row or a bound b may be missed by 10⁻⁶ in its own unit, but by no more than
// 10⁻⁶ · max(1, |b|), nor, unless b is zero and a term is continuous, by over 1% of its own numbers. To that come 10⁻¹³ of its
// continuous terms. Nothing in this grows with an integer's coefficient, so a big M buys no slack.
type Rule struct {
	vars      []Variable
	rows      []Row
	relaxed   bool // integrality is ignored
	tolerance float64
	isSwitch  []bool // by variable; nil if none is
}

// NewRule returns the rule for a valid problem, which must not change while the rule is in use.
func NewRule(p *Problem) *Rule { return newRule(p, tolerance.Feasibility, false) }

func newRule(p *Problem, tolerance float64, relaxed bool) *Rule {
	r := &Rule{vars: p.Vars, rows: slices.Clip(p.Rows), relaxed: relaxed, tolerance: tolerance}
	if relaxed || slices.ContainsFunc(p.Vars, func(v Variable) bool { return !v.Integer }) {
		r.markSwitches(p.Rows)
	}
	return r
}

// AddRows takes further rows of the problem into account, such as lazy ones.
func (r *Rule) AddRows(rows ...Row) {
	r.rows = append(r.rows, rows...)
	r.markSwitches(rows)
}

func (r *Rule) markSwitches(rows []Row) {
	for _, row := range rows {
		bigM := row.bigM()
		for _, t := range row.Terms {
			if math.Abs(t.Coef) < bigM || r.isInteger(t.Var) {
				continue
			}
			if r.isSwitch == nil {
				r.isSwitch = make([]bool, len(r.vars))
			}
			r.isSwitch[t.Var] = true
		}
	}
}

func (r *Rule) isInteger(v Var) bool { return !r.relaxed && r.vars[v].Integer }

// IsSwitch reports whether v is continuous and has a big M: a coefficient of 1,000 times the least in its row. So has w in
//
//	x − 10⁹ w ≤ 0,   w − y ≤ 0,   y binary.
//
// With y = 0, missing the second row by 10⁻⁷ would buy x = 100. So where the rows hold a switch to 0 or 1, through a
// chain of any length, it is rounded as an integer is.
func (r *Rule) IsSwitch(v Var) bool { return r.isSwitch != nil && r.isSwitch[v] }

// Bounds returns those of the variables once the integers are rounded from x, and the switches are held to the 0 or 1
// that the rows then set.
func (r *Rule) Bounds(x []float64) (lower, upper []float64) {
	own := box{make([]float64, len(x)), make([]float64, len(x))}
	for j, v := range r.vars {
		switch {
		case r.isInteger(Var(j)):
			v.Lower, v.Upper = math.Round(x[j]), math.Round(x[j])
		case v.Semi:
			v.Lower, v.Upper = min(v.Lower, 0), max(v.Upper, 0)
		}
		own.lower[j], own.upper[j] = v.Lower, v.Upper
	}
	if r.isSwitch == nil {
		return own.lower, own.upper
	}
	forced := box{slices.Clone(own.lower), slices.Clone(own.upper)}
	forced.propagate(r.rows)
	for j, isSwitch := range r.isSwitch {
		if isSwitch {
			own.lower[j], own.upper[j] = forced.lower[j], forced.upper[j]
		}
	}
	return own.lower, own.upper
}

// Round rounds the integers of x, and each switch that is within the tolerance of a 0 or 1 that it may not pass.
func (r *Rule) Round(x []float64) {
	for j := range Var(len(x)) {
		if r.isInteger(j) {
			x[j] = math.Round(x[j]) + 0 // never −0
		}
	}
	var lower, upper []float64 // found when first needed
	for j, isSwitch := range r.isSwitch {
		whole := min(max(math.Round(x[j]), 0), 1)
		if !isSwitch || x[j] == whole || math.Abs(x[j]-whole) > r.tolerance {
			continue
		}
		if lower == nil {
			lower, upper = r.Bounds(x)
		}
		if min(max(x[j], lower[j]), upper[j]) == whole {
			x[j] = whole
		}
	}
}

// Meets reports whether a point that has been through [Rule.Round] meets a row.
func (r *Rule) Meets(row Row, x []float64) bool {
	if row.hasRoomAt(x) {
		return true
	}
	sum := r.sum(row, x)
	return sum.MeetsWithin(row.Lower, row.Upper, r.tolerance)
}

// hasRoomAt is a quick test that passes a row if no error in its plain sum could take it outside its limits.
func (r Row) hasRoomAt(x []float64) bool {
	if r.Lower == r.Upper {
		return false
	}
	const lastPlace = 0x1p-52
	activity, magnitude := r.activityAndMagnitude(x)
	doubt := lastPlace * float64(len(r.Terms)+1) * magnitude
	return r.Lower <= activity-doubt && activity+doubt <= r.Upper
}

// sum takes a switch that is on for the integer that it is, so that its big M adds nothing to the rounding that the row is allowed.
func (r *Rule) sum(row Row, x []float64) (sum tolerance.Row) {
	for _, t := range row.Terms {
		value := x[t.Var]
		sum.Add(t.Coef, value, r.isInteger(t.Var) || value == 1 && r.IsSwitch(t.Var))
	}
	return sum
}

// checkRow returns an error that follows the row's name.
func (r *Rule) checkRow(row Row, x []float64) error {
	if r.Meets(row, x) {
		return nil
	}
	sum := r.sum(row, x)
	return fmt.Errorf("is %g, outside [%g, %g]", sum.Activity(), row.Lower, row.Upper)
}
