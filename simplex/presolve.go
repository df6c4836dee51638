package simplex

import (
	"context"
	"math"

	"github.com/corepoint/corepoint/internal/presolve"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// restoredTolerance is how well a restored optimum must check to be returned without a clean-up.
const restoredTolerance = 1e-7

// solvePresolved solves p through a smaller problem. It reports false if p must be solved as it stands.
//
// However the smaller problem ends, its last basis is carried back to p. A restored optimum that passes
// the check is the answer. Every other verdict is reached anew on p, starting from that basis.
func solvePresolved(ctx context.Context, p *model.Problem, options Options) (Result, bool) {
	reduction := presolve.Reduce(ctx, p)
	if reduction == nil || validate(reduction.Problem) != nil { // its numbers may have overflowed
		return Result{}, false
	}
	lp, reducedOptions := build(reduction.Problem), options
	reducedOptions.Observer = renumbering(options.Observer, reduction, len(p.Vars))
	status := lp.Solve(ctx, reducedOptions)
	restored, isVertex := restore(p, reduction, lp)

	isExactOptimum := status == model.Optimal && isVertex && !lp.data.widened
	if isExactOptimum && !options.Ranging && restored.needsNoCleanUp(p) {
		return restored, true
	}
	stopped := Result{Status: status, Objective: lp.Objective(), Basis: restored.Basis, Iterations: lp.run.iterations}
	if status == model.TimeLimit || status == model.Interrupted || status == model.IterationLimit {
		return stopped, true
	}
	if options.IterationLimit > 0 {
		options.IterationLimit -= lp.run.iterations
		if options.IterationLimit <= 0 {
			stopped.Status, stopped.Objective = model.IterationLimit, -p.Sense.Sign()*infinity
			return stopped, true
		}
	}
	options.Observer = countingOn(options.Observer, lp.run.iterations)
	result, err := solveFrom(ctx, p, &restored.Basis, options)
	result.Iterations += stopped.Iterations
	return result, err == nil && result.Status != model.NumericalFailure
}

// needsNoCleanUp reports whether a restored optimum checks, with duals that are small enough for the check to mean much.
// Prohibitive ones, which a forbidden cost in the basis brings, would let rounding error hide any gap, or a ray.
func (r *Result) needsNoCleanUp(p *model.Problem) bool {
	if solving.NoteOnHugeCosts(p, r.X) != "" {
		return false
	}
	limit := prohibitive * max(1, math.Abs(r.Objective-p.Offset))
	for j, v := range p.Vars {
		if r.Basis.Vars[j] == Basic && math.Abs(v.Cost) > limit {
			return false
		}
	}
	for i, row := range p.Rows {
		if r.Duals[i] == 0 {
			continue
		}
		for _, t := range row.Terms {
			if math.Abs(r.Duals[i]*t.Coef*r.X[t.Var]) > limit {
				return false
			}
		}
	}
	return p.CheckOptimalByRule(r.X, r.Duals, restoredTolerance) == nil
}

// restore carries the basic solution of lp back to p. It reports whether the basis describes the
// solution, which fails if a variable with bounds is nonbasic between them.
func restore(p *model.Problem, reduction *presolve.Reduction, lp *LP) (r Result, isVertex bool) {
	basis := lp.Basis()
	s := reduction.Restore(presolve.Solution{
		X: lp.Values(), ReducedCosts: lp.ReducedCosts(), Duals: lp.Duals(),
		Vars: convertStates[presolve.State](basis.Vars), Rows: convertStates[presolve.State](basis.Rows),
	})
	r = Result{
		Status: lp.status, X: s.X, Duals: s.Duals, ReducedCosts: s.ReducedCosts, Iterations: lp.run.iterations,
		Basis: Basis{convertStates[State](s.Vars), convertStates[State](s.Rows)},
	}
	isVertex = true
	for j, v := range p.Vars {
		state := &r.Basis.Vars[j]
		if *state == Basic {
			continue
		}
		switch {
		case *state == AtLower || v.Lower == v.Upper:
			*state, r.X[j] = AtLower, v.Lower
		case *state == AtUpper:
			r.X[j] = v.Upper
		default:
			isFree := v.Lower == -infinity && v.Upper == infinity
			isVertex = isVertex && isFree && r.X[j] == 0
		}
	}
	for i, row := range p.Rows {
		if state := &r.Basis.Rows[i]; *state != Basic && row.Lower == row.Upper {
			*state = AtLower
		}
	}
	r.Objective = p.Objective(r.X)
	return r, isVertex
}

// convertStates relies on the two packages numbering their states alike.
func convertStates[To, From State | presolve.State](from []From) []To {
	to := make([]To, len(from))
	for k, state := range from {
		to[k] = To(state)
	}
	return to
}

// renumbering lets an observer see pivots of the reduced problem in the numbers of the original.
func renumbering(observer func(Pivot), reduction *presolve.Reduction, numVars int) func(Pivot) {
	if observer == nil {
		return nil
	}
	original := func(j int) int {
		if j < len(reduction.Columns) {
			return int(reduction.Columns[j])
		}
		return numVars + int(reduction.Rows[j-len(reduction.Columns)])
	}
	return func(pivot Pivot) {
		pivot.Entering, pivot.Leaving = original(pivot.Entering), original(pivot.Leaving)
		observer(pivot)
	}
}

// countingOn lets an observer see the iterations of a clean-up follow those already done.
func countingOn(observer func(Pivot), done int) func(Pivot) {
	if observer == nil {
		return nil
	}
	return func(pivot Pivot) {
		pivot.Iteration += done
		observer(pivot)
	}
}
