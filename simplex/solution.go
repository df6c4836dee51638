package simplex

import (
	"math"

	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// Objective returns the optimum found by the last solve, which is infinite if the LP is infeasible or unbounded.
// After a limit or a cutoff it is a bound that no feasible point beats. That bound is finite if the solve
// stopped at a dual feasible basis, as the dual simplex does.
func (lp *LP) Objective() float64 { return lp.data.sense.Sign()*lp.objective + lp.data.offset }

// Iterations returns the number of iterations of the last solve.
func (lp *LP) Iterations() int { return lp.run.iterations }

// Work returns a deterministic measure of the effort of all solves so far. A unit is about one nonzero
// touched, and may change between releases.
func (lp *LP) Work() int64 { return lp.data.work }

// Values returns the value of each variable in the basic solution at which the last solve stopped.
// Like every slice of the solution, it is a view that the next call of the same method, or solve, overwrites.
func (lp *LP) Values() []float64 {
	lp.views.values = lp.unscaledValues(lp.views.values, 0, lp.data.n)
	return lp.views.values
}

// Activities returns the value of each row.
func (lp *LP) Activities() []float64 {
	lp.views.activities = lp.unscaledValues(lp.views.activities, lp.data.n, lp.data.m)
	return lp.views.activities
}

func (lp *LP) unscaledValues(dst []float64, first, count int) []float64 {
	dst = sparse.Resize(dst, count)
	x, scale := lp.basis.x[first:first+count], lp.data.scale[first:first+count]
	for k := range dst {
		dst[k] = x[k] * scale[k]
	}
	for position, j := range lp.basis.head {
		if k := int(j) - first; k >= 0 && k < count {
			dst[k] = lp.basis.basics[position].value * scale[k]
		}
	}
	return dst
}

// Duals returns the dual of each row.
func (lp *LP) Duals() []float64 {
	lp.views.duals = sparse.Resize(lp.views.duals, lp.data.m)
	for i := range lp.views.duals {
		lp.views.duals[i] = lp.reduced.unscaled(lp.data.n + i)
	}
	return lp.views.duals
}

// ReducedCosts returns the reduced cost of each variable.
func (lp *LP) ReducedCosts() []float64 {
	lp.views.reducedCosts = sparse.Resize(lp.views.reducedCosts, lp.data.n)
	for j := range lp.views.reducedCosts {
		lp.views.reducedCosts[j] = lp.reduced.unscaled(j)
	}
	return lp.views.reducedCosts
}

// ReducedCost returns the reduced cost of one variable. That of a fixed variable is computed on demand,
// so where many are fixed and of no interest, this is cheaper than [LP.ReducedCosts].
func (lp *LP) ReducedCost(v model.Var) float64 {
	_ = lp.data.given[:lp.data.n][v]
	return lp.reduced.unscaled(int(v))
}

// Farkas returns the multipliers of the rows that prove the LP infeasible, or nil if the last solve did not
// find it so. If some lower bound exceeds its upper bound, that is the proof, and they are zero.
func (lp *LP) Farkas() []float64 {
	if lp.status != model.Infeasible {
		return nil
	}
	return lp.dual.farkas.multipliers
}

// Ray returns the direction that proves the LP unbounded, or nil if the last solve did not find it so.
func (lp *LP) Ray() []float64 {
	if lp.status != model.Unbounded {
		return nil
	}
	return lp.primal.ray.direction
}

// ProvedBound returns an objective value that no feasible point beats, whatever the status of the last solve. It is
// computed from the duals and the data alone, with every rounding error counted against it, and may be infinite.
// It belongs to the bounds of the last solve, or of the last [LP.Restore], and is computed at most once for each.
//
// One thing is taken on trust. A variable that lacks a bound may have a reduced cost that is lost in the error of the
// duals, under 10⁻¹⁰ of the terms that make it. That is counted over the variable's present size, not over all its range.
func (lp *LP) ProvedBound() float64 {
	if lp.status == model.Infeasible || lp.status == model.Unbounded {
		return lp.Objective()
	}
	lp.proof.refresh()
	bound := lp.proof.bound
	if lp.data.offset != 0 && numeric.IsFinite(bound) {
		bound = math.Nextafter(bound+lp.data.sense.Sign()*lp.data.offset, -infinity)
	}
	return lp.data.sense.Sign() * bound
}

// ProvedReducedCost returns the reduced cost of v that goes with [LP.ProvedBound], less its rounding error. When
// minimizing, a feasible point costs at least that bound plus d·(x − lower) for each variable with d > 0, and plus
// d·(x − upper) for each with d < 0. When maximizing, it earns at most that bound plus d·(x − lower) for each d < 0,
// and plus d·(x − upper) for each d > 0. So it is safe to fix variables by.
func (lp *LP) ProvedReducedCost(v model.Var) float64 {
	lp.proof.refresh()
	p := lp.proof.prices[:lp.data.n][v]
	sure := math.Abs(p.value) - 2*lp.proof.rounding(p, len(lp.data.matrix.Column(int(v))))
	side := numeric.BoundFor(p.value, lp.data.lower[v], lp.data.upper[v])
	if !(sure > 0) || (math.Abs(side) >= huge && side != lp.basis.x[v]) {
		return 0
	}
	return lp.data.sense.Sign() * math.Copysign(sure, p.value) / lp.data.scale[v]
}
