package simplex

// Hidden rays. Where a huge cost must be paid, the duals are huge too, and an ordinary slope is lost in their rounding. If that
// slope leads to a bound, it is lost in the objective as well. But it may lead to none. Among the directions that meet no bound,
// the recession cone, nothing must be paid, and so there it shows.

import (
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// mayHideRay reports whether the duals of an optimum or a cutoff are too coarse to rule out a ray, and nothing else does.
func (lp *LP) mayHideRay() bool {
	if lp.data.hasNoRay || lp.tolerances.dualFloor() <= lp.tolerances.dual {
		return false
	}
	for j, cost := range lp.data.trueCost[:lp.data.n] {
		if cost != 0 && !numeric.IsFinite(numeric.BoundFor(cost, lp.data.lower[j], lp.data.upper[j])) {
			return true
		}
	}
	return false
}

// seekHiddenRay solves the LP over its recession cone, and returns what becomes of the status.
func (lp *LP) seekHiddenRay() model.Status {
	cone := build(recessionCone(lp.Problem()))
	cone.begin(lp.run.ctx, Options{})
	status := cone.persevere()
	lp.data.work += cone.data.work
	switch status {
	case model.Optimal:
		lp.data.hasNoRay = true
		return lp.status
	case model.Unbounded: // So is the LP, if it has any solution.
		lp.primal.ray.direction, lp.run.hasRay, lp.run.cutoff = cone.primal.ray.direction, true, infinity
		return lp.persevere()
	}
	return status
}

// recessionCone sets every finite bound of p to zero, and returns it.
func recessionCone(p *model.Problem) *model.Problem {
	recede := func(bound float64) float64 {
		if numeric.IsFinite(bound) {
			return 0
		}
		return bound
	}
	p.Offset = 0
	for j, v := range p.Vars {
		p.Vars[j].Lower, p.Vars[j].Upper = recede(v.Lower), recede(v.Upper)
	}
	for i, row := range p.Rows {
		p.Rows[i].Lower, p.Rows[i].Upper = recede(row.Lower), recede(row.Upper)
	}
	return p
}
