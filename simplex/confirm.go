package simplex

import (
	"cmp"
	"math"

	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/internal/numeric"
)

// confirmation tests against the data what the iterations find. That is only a suspicion, since it rests on quantities
// that have been updated many times. A test that fails mends what it can, and the solve goes on.
type confirmation struct {
	*core
	unshifted []float64 // room for the reduced costs of the true costs
}

// refinable is the solution of a linear system: the basic values, or the reduced costs.
type refinable interface {
	measure() float64 // computes the residual, and returns its ratio to what rounding can explain
	correct()
	feasible() bool
}

func (c *confirmation) feasible() bool {
	if !c.refine(&c.values) {
		return false
	}
	return !c.values.sealLeaks()
}

func (c *confirmation) optimal() bool { return c.feasible() && c.refine(&c.reduced) && c.boundHolds() }

// refine reports whether a feasible solution meets its equations, after iterative refinement if need be, and is
// still feasible. That takes no new factorization unless it fails.
func (c *confirmation) refine(solution refinable) bool {
	const (
		maxRefinements       = 2
		acceptable, hopeless = 10, 1e3 // ratios; between them, only fresh factors are believed
	)
	ratio, refinements := solution.measure(), 0
	for ; !(ratio <= 1) && refinements < maxRefinements; refinements++ {
		solution.correct()
		ratio = solution.measure()
	}
	if ratio <= acceptable || (ratio <= hopeless && c.factors.fresh()) {
		return refinements == 0 || solution.feasible()
	}
	if c.factors.fresh() {
		c.factors.raiseThreshold()
	}
	c.forget()
	return false
}

// boundHolds reports whether the duals prove the objective, or no more can be done to make them.
func (c *confirmation) boundHolds() bool {
	const maxRemedies = 6
	t := &c.tolerances
	c.proof.known = false
	largest := c.basis.largestBasicCost()
	if t.pricedCost > prohibitive*cmp.Or(largest, t.typicalCost) {
		c.reduced.known = false // They have lost their digits to a cost that has since left the basis.
		return false
	}
	objective := c.values.objective()
	size := min(math.Abs(objective), math.Abs(objective+c.data.sense.Sign()*c.data.offset))
	size = max(size, min(1, t.typicalCost))
	allowed := provedGap * size
	keepsDigits := max(largest, t.typicalCost*c.values.farthest) <= prohibitive*size
	if t.strictness < 1 { // A check has failed, perhaps on a sign that costs the bound nothing.
		allowed = 0
	} else if keepsDigits && c.reduced.nextViolation(0, aim*junkShare*t.typicalCost) < 0 {
		return true // No remedy would apply, so the proof can wait until it is asked for.
	}

	c.proof.prove()
	if math.Abs(objective-c.proof.bound) <= allowed || c.run.remedies == maxRemedies {
		return true
	}
	c.run.remedies++
	if c.evictProhibitive(max(size, math.Abs(objective))) {
		return false
	}
	if c.retreat(allowed) {
		return false
	}
	if c.proof.avoidable <= allowed {
		return true
	}
	c.tightenDuals()
	return false
}

// evictProhibitive drops from the basis each variable that has a prohibitive cost and does not pay it, since it sits at its
// cheaper bound. That changes no value, and makes the duals small again. It reports whether there was any.
func (c *confirmation) evictProhibitive(objective float64) bool {
	for position, j := range c.basis.head {
		cost := c.data.trueCost[j]
		cheap := numeric.BoundFor(cost, c.data.lower[j], c.data.upper[j])
		unpaid := numeric.IsFinite(cheap) && math.Abs(c.basis.basics[position].value-cheap) <= c.tolerances.primalSlack(int(j), cheap)
		if unpaid && math.Abs(cost) > prohibitive*objective {
			c.basis.put(int(j), c.tolerances.wishOf(cost, atLower))
		}
	}
	evicted := c.basis.dropNonbasics()
	if evicted {
		c.forget()
	}
	return evicted
}

// retreat brings back each variable that rests on a far bound and gains nothing by it, as one of two parallel columns may. Other
// variables cancel it there, which takes the digits of the objective. It reports whether there was any.
func (c *confirmation) retreat(allowed float64) (moved bool) {
	for j, p := range c.proof.prices {
		x := c.basis.x[j]
		isFlat := math.Abs(p.value) <= sumError*p.terms
		if !isFlat || lastPlaces*p.terms*math.Abs(x) <= allowed {
			continue
		}
		c.move(j, c.data.restingPlace(j, atZero))
		moved = moved || c.basis.x[j] != x
	}
	c.values.known = c.values.known && !moved
	return moved
}

// tightenDuals lowers the dual tolerance of each variable, for the rest of the solve, to what the proof takes for noise.
func (c *confirmation) tightenDuals() {
	c.tolerances.tightened = sparse.Resize(c.tolerances.tightened, c.data.n+c.data.m)
	for j := range c.tolerances.tightened {
		c.tolerances.tightened[j] = aim * c.proof.noise(j, c.data.trueCost[j])
	}
	c.reduced.known = false
}

// cutoff reports whether the optimum under the true costs is proved to be no better than the cutoff.
func (c *confirmation) cutoff() bool {
	const spacing = 8 // A failed proof is not tried again until the iterations have grown by one part in so many.
	if c.run.iterations < c.run.nextCutoffCheck {
		return false
	}
	c.run.nextCutoffCheck = c.run.iterations + 1 + c.run.iterations/spacing
	cost, reduced := c.data.cost, c.reduced.d
	if c.perturbation.costsShifted {
		c.unshifted = sparse.Resize(c.unshifted, len(reduced))
		c.data.cost, c.reduced.d = c.data.trueCost, c.unshifted
		c.reduced.compute()
	}
	c.proof.prove()
	c.data.cost, c.reduced.d = cost, reduced
	return c.proof.bound >= c.run.cutoff
}

// optimumReachesCutoff is cutoff for an optimal basis. If the two are equal, that can be proved only up to rounding.
func (c *confirmation) optimumReachesCutoff() bool {
	if c.objective < c.run.cutoff {
		return false
	}
	c.proof.refresh()
	return c.proof.bound >= c.run.cutoff-roundoff*math.Abs(c.run.cutoff)
}
