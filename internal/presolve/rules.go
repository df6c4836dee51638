package presolve

import (
	"context"
	"math"

	"github.com/corepoint/corepoint/model"
)

// Rules finds the reductions that a mixed-integer program has in common with a linear one. The caller applies them to
// its own problem, since it needs no duals back and has integers to respect. Each value serves one search.
type Rules struct {
	lp   *program
	vars []model.Variable
}

// NewRules returns the rules for a minimization problem.
func NewRules(ctx context.Context, p *model.Problem) *Rules {
	return &Rules{newProgram(ctx, p), p.Vars}
}

// ParallelRows calls merge for each row i that is ratio times an earlier one. merge reports whether it has removed row i.
func (r *Rules) ParallelRows(merge func(first, i int, ratio float64) bool) {
	r.eachParallel(r.lp.rows, len(r.lp.columns), merge)
}

// ParallelColumns is the same for columns. Their costs need not be in that ratio.
func (r *Rules) ParallelColumns(merge func(first, k int, ratio float64) bool) {
	r.eachParallel(r.lp.columns, len(r.lp.rows), merge)
}

func (r *Rules) eachParallel(all lines, width int, merge func(first, k int, ratio float64) bool) {
	r.lp.eachParallel(all, width, func(first, k int32, ratio float64) {
		if merge(int(first), int(k), ratio) {
			all[k] = nil
		}
	})
}

// Dominated reports the rows and the variables that are at one of their bounds in every optimum, if there is one.
// The bound of a variable may be infinite.
func (r *Rules) Dominated(tightRow, fixedColumn func(index int32, side State)) {
	r.lp.eachDominated(func(j int) bool { return !r.vars[j].Integer }, tightRow, fixedColumn)
}

// Sum is two variables with parallel columns, for which the one variable  Kept + Ratio · Removed  has been put.
type Sum struct {
	Kept, Removed model.Variable
	Ratio         float64
}

// Bounds returns those of the sum.
func (s *Sum) Bounds() (lower, upper float64) {
	bounds := interval{s.Kept.Lower, s.Kept.Upper}.plus(interval{s.Removed.Lower, s.Removed.Upper}.times(s.Ratio))
	return bounds.lower, bounds.upper
}

// Split returns values of the two variables that give the sum. The removed one is as near to 0 as the kept one's bounds allow.
// If they are integers, the ratio must be whole and the kept one must have at least |Ratio| values.
func (s *Sum) Split(sum float64) (kept, removed float64) {
	allowed := point(sum).minus(interval{s.Kept.Lower, s.Kept.Upper}).over(s.Ratio)
	if s.Removed.Integer && sum == math.Floor(sum) {
		allowed = interval{math.Ceil(allowed.lower), math.Floor(allowed.upper)}
	}
	removed = min(max(0, allowed.lower), allowed.upper)
	removed = min(max(removed, s.Removed.Lower), s.Removed.Upper)
	return sum - s.Ratio*removed, removed
}
