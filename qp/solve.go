package qp

import (
	"context"
	"errors"
	"math"

	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// certificateTolerance is the tolerance with which rays are checked.
const certificateTolerance = 1e-6

// Result is the outcome of [Solve], with the sign conventions of package model.
type Result struct {
	Status     model.Status
	Objective  float64 // NaN unless the status is optimal
	Iterations int

	X            []float64 // the solution, or a feasible point of an unbounded problem
	Duals        []float64 // by row, if optimal
	ReducedCosts []float64 // by variable, if optimal
	Farkas       []float64 // by row, if infeasible
	Ray          []float64 // by variable, if unbounded

	// Warnings are for people. There is one if Q was not convex, though only by the rounding of its entries.
	// The verdict is then that of a Q with a slightly larger diagonal, and Objective is the true value at X.
	Warnings []string
}

// Solve solves a convex quadratic or linear program. It returns an error for invalid data, for integer
// variables, and [ErrNonConvex]. Each verdict has passed the problem's own checker.
func Solve(ctx context.Context, p *model.Problem, options Options) (Result, error) {
	result := Result{Objective: math.NaN()}
	if err := p.Validate(); err != nil {
		return result, err
	}
	if err := p.RefuseDisjunctions("the QP solver"); err != nil {
		return result, err
	}
	if p.HasIntegers() {
		return result, errors.New("a quadratic program cannot have integer variables")
	}
	if observer := options.Observer; observer != nil {
		options.Observer = func(it Iteration) {
			it.Objective *= p.Sense.Sign()
			observer(it)
		}
	}
	var m method
	result, err := m.solveProblem(ctx, p, options)
	if err == nil && result.Status == model.NumericalFailure {
		result = m.solveByTiers(ctx, p, result)
	}
	if result.Status == model.Optimal && solving.NoteOnHugeCosts(p, result.X) != "" {
		result = m.withHiddenRay(ctx, p, result)
	}
	return result, err
}

// withHiddenRay returns an optimum that pays a huge cost as it is, unless there is a ray whose slope was lost beside that cost.
func (m *method) withHiddenRay(ctx context.Context, p *model.Problem, optimum Result) Result {
	status, _ := m.diagnose(ctx)
	unbounded := Result{
		Status: status, Objective: math.NaN(), X: optimum.X, Ray: m.diagnosis.ray, Iterations: optimum.Iterations, Warnings: optimum.Warnings,
	}
	if status == model.Unbounded && m.holds(p, unbounded) {
		return unbounded
	}
	return optimum
}

// solveProblem runs the method on a valid problem.
func (m *method) solveProblem(ctx context.Context, p *model.Problem, options Options) (Result, error) {
	m.form.loadProblem(p)
	optimum := Result{Status: model.Optimal}
	m.confirm = func() bool {
		optimum.X = m.primal()
		optimum.Duals, optimum.ReducedCosts = m.duals(p.Sense.Sign())
		return m.holds(p, optimum)
	}
	m.convexity.variables = p.Vars
	status, err := m.solve(ctx, options)
	if err != nil {
		return Result{Objective: math.NaN()}, err
	}
	result := Result{Status: status, Objective: math.NaN(), Iterations: m.iterations, Warnings: m.convexity.warnings}
	switch status {
	case model.Optimal:
		optimum.Objective, optimum.Iterations, optimum.Warnings = p.Objective(optimum.X), result.Iterations, result.Warnings
		return optimum, nil
	case model.Infeasible:
		result.Farkas = m.diagnosis.farkas
	case model.Unbounded:
		result.X, result.Ray = m.diagnosis.point, m.diagnosis.ray
	}
	if !m.holds(p, result) {
		result.Status, result.X, result.Farkas, result.Ray = model.NumericalFailure, nil, nil, nil
	}
	return result, nil
}

// holds reports whether a result is a verdict that passes its check, or a stop that needs none.
func (m *method) holds(p *model.Problem, r Result) bool {
	switch r.Status {
	case model.Optimal:
		if m.asSolved(p).CheckOptimalByRule(r.X, r.Duals, m.maxGap()) != nil {
			return false
		}
		isAsStrict := !m.form.widened && m.options.Tolerance <= defaultTolerance // That check has then applied the rule to p.
		return isAsStrict || p.CheckFeasible(r.X) == nil
	case model.Infeasible:
		return p.CheckFarkas(r.Farkas, certificateTolerance) == nil
	case model.Unbounded:
		return p.CheckFeasible(r.X) == nil && p.CheckRay(r.Ray, certificateTolerance) == nil
	}
	return true
}

// asSolved returns p with the repair of its Q, if any, and with any limits that were widened.
func (m *method) asSolved(p *model.Problem) *model.Problem {
	f := &m.form
	if m.convexity.added == nil && !f.widened {
		return p
	}
	p = p.Clone()
	for j, added := range m.convexity.added {
		p.Quadratic = append(p.Quadratic, model.Product{I: model.Var(j), J: model.Var(j), Coef: p.Sense.Sign() * added / 2})
	}
	for j := range p.Vars {
		p.Vars[j].Lower, p.Vars[j].Upper = f.lower[j], f.upper[j]
	}
	for i := range p.Rows {
		p.Rows[i].Lower, p.Rows[i].Upper = f.lower[len(p.Vars)+i], f.upper[len(p.Vars)+i]
	}
	return p
}

func (f *form) loadProblem(p *model.Problem) {
	n, sign := len(p.Vars), p.Sense.Sign()
	f.reset(n, len(p.Rows), solving.CountTerms(p.Rows))
	f.offset = sign * p.Offset
	for j, v := range p.Vars {
		f.cost[j], f.lower[j], f.upper[j] = sign*v.Cost, v.Lower, v.Upper
	}
	for i, row := range p.Rows {
		f.lower[n+i], f.upper[n+i] = row.Lower, row.Upper
		for _, t := range row.Terms {
			f.rows.add(int(t.Var), t.Coef)
		}
		f.rows.endRow()
	}
	f.setQuadratic(p.Quadratic, sign)
}

// duals returns the multipliers of the rows and of the variables, in their original units and sense.
func (m *method) duals(sign float64) (rows, variables []float64) {
	f := &m.form
	all := make([]float64, f.quantities())
	copy(all, m.proof.multiplier)
	copy(all, m.proof.reduced)
	for k := range all {
		all[k] *= sign * f.objectiveUnit / f.unit[k]
	}
	n := f.variables()
	return all[n:], all[:n:n]
}
