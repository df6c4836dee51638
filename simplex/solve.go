package simplex

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// checkTolerance is the tolerance to which every verdict of Solve is checked on the original problem.
const checkTolerance = tolerance.Feasibility

// strictnesses are the factors on the tolerances in each attempt. Any smaller would ask for digits that rounding takes.
var strictnesses = [...]float64{1, 1e-2, 1e-4}

// Solve solves a linear problem, ignoring integrality. The error is for bad input only.
//
// A verdict has passed [model.Problem.CheckOptimal], [model.Problem.CheckFarkas] or [model.Problem.CheckRay], on p and
// with the tolerance 10⁻⁶, and its point has passed [model.Problem.CheckFeasible] but for integrality.
// A problem that is both primal and dual infeasible is [model.Infeasible].
func Solve(ctx context.Context, p *model.Problem, options Options) (Result, error) {
	if err := validate(p); err != nil {
		return Result{}, err
	}
	if options.Method < Auto || options.Method > Primal {
		return Result{}, fmt.Errorf("simplex: method %d is unknown", options.Method)
	}
	if options.IterationLimit < 0 {
		return Result{}, fmt.Errorf("simplex: the iteration limit %d is negative", options.IterationLimit)
	}
	if options.Cutoff != nil && math.IsNaN(*options.Cutoff) {
		return Result{}, errors.New("simplex: the cutoff is NaN")
	}
	if !options.NoPresolve && options.Basis == nil {
		if result, done := solvePresolved(ctx, p, options); done {
			return result, nil
		}
	}
	return solveFrom(ctx, p, options.Basis, options)
}

// solveFrom solves a valid problem without presolve, from a basis if one is given, and checks the verdict.
// One that fails its check is sought again with tighter tolerances.
func solveFrom(ctx context.Context, p *model.Problem, basis *Basis, options Options) (Result, error) {
	lp := build(p)
	if basis != nil {
		if err := lp.SetBasis(*basis); err != nil {
			return Result{}, err
		}
	}
	iterations, limit := 0, options.IterationLimit
	for _, strictness := range strictnesses {
		lp.setStrictness(strictness)
		lp.Solve(ctx, options)
		iterations += lp.run.iterations
		if result := lp.result(iterations); result.holdsFor(p) {
			if options.Ranging && result.Status == model.Optimal {
				return result, lp.addRanges(&result)
			}
			return result, nil
		}
		if limit > 0 && iterations >= limit {
			break
		}
		options.IterationLimit = max(0, limit-iterations)
	}
	lp.status = model.NumericalFailure
	lp.conclude()
	return lp.result(iterations), nil
}

// setStrictness changes the factor on the tolerances. A stricter solve starts from a fresh, careful factorization.
func (lp *LP) setStrictness(strictness float64) {
	if strictness == lp.tolerances.strictness {
		return
	}
	lp.tolerances.strictness, lp.factors.threshold = strictness, lastThreshold
	lp.forget()
	lp.basis.loadAllBasicBounds()
}

// result collects the outcome of the last solve. It shares memory with lp.
func (lp *LP) result(iterations int) Result {
	r := Result{
		Status: lp.status, Objective: lp.Objective(), Basis: lp.Basis(), Iterations: iterations,
		Farkas: lp.Farkas(), Ray: lp.Ray(),
	}
	if r.Status == model.Optimal || r.Status == model.Unbounded {
		r.X = lp.Values()
	}
	if r.Status == model.Optimal {
		r.Duals, r.ReducedCosts = lp.Duals(), lp.ReducedCosts()
	}
	return r
}

// holdsFor reports whether r is a verdict that passes its check, or a stop that needs none.
func (r *Result) holdsFor(p *model.Problem) bool {
	switch r.Status {
	case model.Optimal:
		return p.CheckOptimalByRule(r.X, r.Duals, checkTolerance) == nil
	case model.Infeasible:
		return p.CheckFarkas(r.Farkas, checkTolerance) == nil
	case model.Unbounded:
		return p.CheckRay(r.Ray, checkTolerance) == nil && p.Relaxation().CheckFeasible(r.X) == nil
	}
	return r.Status != model.NumericalFailure
}

func (lp *LP) addRanges(r *Result) (err error) {
	r.CostRanges, r.RHSRanges = make([]Range, lp.data.n), make([]Range, lp.data.m)
	for j := 0; j < lp.data.n && err == nil; j++ {
		r.CostRanges[j], err = lp.CostRange(model.Var(j))
	}
	for i := 0; i < lp.data.m && err == nil; i++ {
		r.RHSRanges[i], err = lp.RHSRange(i)
	}
	return err
}
