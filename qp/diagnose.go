package qp

import (
	"context"
	"math"

	"github.com/corepoint/corepoint/internal/linalg/kernel"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// divergence is the factor by which an iterate must outgrow any solution's to raise a suspicion.
const divergence = 1e3

// diagnosis says whether the problem has a solution at all, in its original units.
type diagnosis struct {
	begun      bool      // the simplex method has looked for a feasible point
	farkas     []float64 // by row, with the signs of package model
	point, ray []float64
}

// diverges reports whether the iterate is close to a proof that there is no solution.
func (m *method) diverges() bool {
	if m.diagnosis.begun {
		return false
	}
	f, p, r := &m.form, &m.point, &m.residuals
	// A feasible x has limitᵀz ≤ xᵀBᵀz. Far more than that hints at a Farkas ray.
	var support, explained float64
	for j, reaction := range r.reaction {
		explained += (1 + math.Abs(p.v[j])) * math.Abs(reaction)
	}
	// A dual solution bounds the fall of the linear cost. Far more than that hints at a primal ray.
	resistance := 1 + r.quadratic
	for c, con := range f.constraints {
		support += con.limit * p.z[c]
		resistance += (1 + math.Abs(p.z[c])) * (math.Abs(con.limit) + math.Abs(r.primal[c]))
	}
	return support > divergence*(1+explained+r.quadratic) || -kernel.Dot(f.cost, p.v) > divergence*divergence*resistance
}

// diagnose asks the simplex method whether the constraints can be met and whether a ray leads downhill.
// It returns [model.Unsolved] if it proves neither infeasibility nor unboundedness.
func (m *method) diagnose(ctx context.Context) (model.Status, error) {
	if status, err := m.findFeasiblePoint(ctx); m.diagnosis.point == nil {
		return status, err
	}
	// The simplex method can only refuse data whose scaling overflowed, and then it proves nothing.
	cone, _ := simplex.Solve(ctx, m.form.recessionProblem(), simplex.Options{})
	if cone.Status != model.Unbounded {
		return model.Unsolved, ctx.Err()
	}
	m.diagnosis.ray = cone.Ray
	for j := range cone.Ray {
		cone.Ray[j] *= m.form.unit[j]
	}
	return model.Unbounded, nil
}

// findFeasiblePoint looks for one, once. Its only verdict is [model.Infeasible].
func (m *method) findFeasiblePoint(ctx context.Context) (model.Status, error) {
	if m.diagnosis.begun {
		return model.Unsolved, nil
	}
	m.diagnosis.begun = true
	feasible, _ := simplex.Solve(ctx, m.form.feasibilityProblem(), simplex.Options{})
	switch feasible.Status {
	case model.Infeasible:
		m.diagnosis.farkas = feasible.Farkas
		return model.Infeasible, nil
	case model.Optimal:
		m.diagnosis.point = feasible.X
	}
	return model.Unsolved, ctx.Err()
}

// widen is for rows that can be met only within the tolerance, such as rounded shares. It moves their limits to the
// simplex method's point, and reports whether that gives a new problem to attempt.
func (m *method) widen() bool {
	return !m.form.widened && m.diagnosis.point != nil && m.form.admit(m.diagnosis.point)
}

// feasibilityProblem returns the original constraints, with no objective.
func (f *form) feasibilityProblem() *model.Problem {
	n := f.variables()
	p := &model.Problem{Vars: make([]model.Variable, n)}
	for j := range p.Vars {
		p.Vars[j] = model.Variable{Lower: f.lower[j], Upper: f.upper[j]}
	}
	for k := n; k < f.firstFactor(); k++ {
		p.Rows = append(p.Rows, f.originalRow(k))
	}
	return p
}

// recessionProblem minimizes the linear cost over the scaled directions d that meet no bound and have Qd = 0.
// It is unbounded if and only if the quadratic program is, given that this is feasible.
func (f *form) recessionProblem() *model.Problem {
	n := f.variables()
	recede := func(bound float64) float64 {
		if numeric.IsFinite(bound) {
			return 0
		}
		return bound
	}
	p := &model.Problem{Vars: make([]model.Variable, n), Rows: make([]model.Row, f.quantities())}
	gentlest := math.Inf(1)
	for j, cost := range f.cost {
		p.Vars[j] = model.Variable{Lower: recede(f.lower[j]), Upper: recede(f.upper[j])}
		if cost != 0 && p.Vars[j].Lower < p.Vars[j].Upper {
			p.Vars[j].Cost, gentlest = cost, min(gentlest, math.Abs(cost))
		}
	}
	for j := range p.Vars {
		p.Vars[j].Cost /= gentlest // so that no slope is within the simplex method's tolerance
	}
	f.forQuadratic(func(i, j int, value float64) { // The first rows are Pd = 0.
		p.Rows[i].Terms = append(p.Rows[i].Terms, model.Term{Var: model.Var(j), Coef: value})
		if i != j {
			p.Rows[j].Terms = append(p.Rows[j].Terms, model.Term{Var: model.Var(i), Coef: value})
		}
	})
	for k := n; k < f.quantities(); k++ {
		row := &p.Rows[k]
		index, values := f.rows.row(k - n)
		for e, j := range index {
			row.Terms = append(row.Terms, model.Term{Var: model.Var(j), Coef: values[e]})
		}
		if k < f.firstFactor() {
			row.Lower, row.Upper = recede(f.lower[k]), recede(f.upper[k])
		}
	}
	return p
}

// originalRow returns quantity k, which is a row, in the original units.
func (f *form) originalRow(k int) model.Row {
	index, values := f.rows.row(k - f.variables())
	row := model.Row{Lower: f.lower[k], Upper: f.upper[k], Terms: make([]model.Term, 0, len(index))}
	for e, j := range index {
		if values[e] != 0 {
			row.Terms = append(row.Terms, model.Term{Var: model.Var(j), Coef: values[e] * f.unit[k] / f.unit[j]})
		}
	}
	return row
}
