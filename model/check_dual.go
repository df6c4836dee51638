package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
)

// CheckOptimal checks that x is feasible, as [Problem.CheckSolution] has it, and that the row duals y prove it optimal for the continuous,
// convex problem: each multiplier has the sign of a finite bound, and the duality gap
// Σ multiplier · (distance to that bound) is at most tolerance · max(1, |objective|). Integrality is ignored.
//
// A small multiplier counts too, over its whole distance. Only if its bound is missing, or over 10¹⁰ away, may it be
// taken for zero: a dual up to the tolerance, and a reduced cost that errors of that size in the duals would explain.
func (p *Problem) CheckOptimal(x, y []float64, tolerance float64) error {
	return p.checkOptimal(x, y, tolerance, relatively)
}

// CheckOptimalByRule is [Problem.CheckOptimal], but holds x to the solvers' [Rule], with tolerance in the place of 10⁻⁶.
func (p *Problem) CheckOptimalByRule(x, y []float64, tolerance float64) error {
	return p.checkOptimal(x, y, tolerance, byRule)
}

func (p *Problem) checkOptimal(x, y []float64, tolerance float64, test rowTest) error {
	if err := p.checkVector("solution", x, len(p.Vars)); err != nil {
		return err
	}
	rule := newRule(p, tolerance, true)
	rounded := rule.rounded(x)
	checkRow := func(row Row) error { return test(rule, row, x, rounded) }
	if err := p.checkPoint(rounded, tolerance, checkRow); err != nil {
		return err
	}
	if err := p.RefuseDisjunctions("the check of duals"); err != nil {
		return err
	}
	if err := p.checkVector("dual solution", y, len(p.Rows)); err != nil {
		return err
	}
	ofRows, err := p.gapOfRows(x, y, tolerance)
	if err != nil {
		return err
	}
	ofVars, err := p.gapOfVars(x, y, tolerance)
	if err != nil {
		return err
	}
	gap, objective := ofRows+ofVars, p.Objective(x)
	if !numeric.IsFinite(objective) || !(gap <= tolerance*max(1, math.Abs(objective))) {
		return fmt.Errorf("the duality gap is %g", gap)
	}
	return nil
}

// far is the distance at which a bound is as good as missing: the last digit of a multiplier would decide the gap.
const far = 1e10

// gapOfRows returns the rows' share of the duality gap. A row that is missed, as the rule has allowed, has none.
func (p *Problem) gapOfRows(x, y []float64, tolerance float64) (gap float64, err error) {
	for i, row := range p.Rows {
		if y[i] == 0 {
			continue
		}
		dual := p.Sense.Sign() * y[i]
		activity, magnitude := row.activityAndMagnitude(x)
		offset := activity - numeric.BoundFor(dual, row.Lower, row.Upper)
		switch distance := math.Abs(offset); {
		case distance >= far && math.Abs(dual) <= tolerance:
			continue
		case math.IsInf(distance, 1):
			return 0, fmt.Errorf("the dual of %s is %g, the sign of a bound that it lacks", p.describeRow(i), y[i])
		case distance > roundoff*magnitude && dual*offset > 0:
			gap += math.Abs(dual) * (distance - roundoff*magnitude)
		}
	}
	return gap, nil
}

// gapOfVars returns the variables' share of the duality gap. One with the curvature q can gain at most d²/2q.
func (p *Problem) gapOfVars(x, y []float64, tolerance float64) (gap float64, err error) {
	combined, magnitude := p.combineRows(y)
	gradient, bending, curvature := p.gradient(x)
	var doubt []float64 // computed if needed
	for j, v := range p.Vars {
		reduced := p.Sense.Sign() * (gradient[j] - combined[j])
		terms := math.Abs(v.Cost) + bending[j] + magnitude[j]
		size := math.Abs(reduced) - 10*roundoff*terms
		if size <= 0 {
			continue
		}
		distance := math.Abs(x[j] - numeric.BoundFor(reduced, v.Lower, v.Upper))
		if distance >= far {
			if doubt == nil {
				doubt = p.doubtOfReducedCosts(y, tolerance)
			}
			if size <= tolerance*(math.Abs(gradient[j])+magnitude[j])+doubt[j] {
				continue
			}
		}
		if q := p.Sense.Sign() * curvature[j]; q > 0 {
			distance = min(distance, size/(2*q))
		}
		if math.IsInf(distance, 1) {
			return 0, fmt.Errorf("the reduced cost of %s is %g, the sign of a bound that it lacks", p.describeVar(j), gradient[j]-combined[j])
		}
		gap += size * distance
	}
	return gap, nil
}

// doubtOfReducedCosts returns how much each would change if every dual moved toward zero by up to the tolerance.
func (p *Problem) doubtOfReducedCosts(y []float64, tolerance float64) []float64 {
	change := make([]float64, len(y))
	for i := range y {
		change[i] = min(math.Abs(y[i]), tolerance)
	}
	_, doubt := p.combineRows(change)
	return doubt
}

// CheckFarkas checks that the row multipliers y prove the continuous problem infeasible, as the package
// documentation describes. An entry of Aᵀy that has cancelled to within tolerance of the terms that made
// it counts as zero. A lower bound above its upper bound is proof enough, whatever y is.
func (p *Problem) CheckFarkas(y []float64, tolerance float64) error {
	if err := p.checkVector("Farkas ray", y, len(p.Rows)); err != nil {
		return err
	}
	if err := p.RefuseDisjunctions("the check of a Farkas ray"); err != nil {
		return err
	}
	if p.hasCrossedBounds() {
		return nil
	}
	excess, scale := 0.0, 0.0 // excess = β − max yᵀAx
	for i, row := range p.Rows {
		if y[i] == 0 {
			continue
		}
		bound := numeric.BoundFor(y[i], row.Lower, row.Upper)
		if !numeric.IsFinite(bound) {
			return fmt.Errorf("the multiplier of %s is %g, the sign of a bound that it lacks", p.describeRow(i), y[i])
		}
		excess += y[i] * bound
		scale += math.Abs(y[i] * bound)
	}
	combined, magnitude := p.combineRows(y)
	for j, v := range p.Vars {
		bound := numeric.BoundFor(-combined[j], v.Lower, v.Upper)
		switch {
		case math.Abs(combined[j]) <= roundoff*magnitude[j] && numeric.IsFinite(magnitude[j]): // zero, however large the bound
		case numeric.IsFinite(bound):
			excess -= combined[j] * bound
			scale += math.Abs(combined[j] * bound)
		case math.Abs(combined[j]) > tolerance*magnitude[j]:
			return fmt.Errorf("%s has the coefficient %g in the combined row, and no bound on that side", p.describeVar(j), combined[j])
		}
	}
	if !(excess > roundoff*scale) {
		return fmt.Errorf("the combined row can be satisfied, with %g to spare", -excess)
	}
	return nil
}

// CheckRay checks that moving along ray violates no bound and improves the objective at a constant rate.
// The rate of a row may be wrong by tolerance times the terms that make it, and that of a variable by
// tolerance times the largest entry.
func (p *Problem) CheckRay(ray []float64, tolerance float64) error {
	if err := p.checkVector("ray", ray, len(p.Vars)); err != nil {
		return err
	}
	if err := p.RefuseDisjunctions("the check of a ray"); err != nil {
		return err
	}
	largest, rate, scale := 0.0, 0.0, 0.0
	for j, v := range p.Vars {
		largest = max(largest, math.Abs(ray[j]))
		rate += v.Cost * ray[j]
		scale += math.Abs(v.Cost * ray[j])
	}
	if !(p.Sense.Sign()*rate < -roundoff*scale) {
		return errors.New("the objective does not improve along the ray")
	}
	for j, v := range p.Vars {
		if blocked(ray[j], v.Lower, v.Upper, tolerance*largest) {
			return fmt.Errorf("%s meets a bound along the ray", p.describeVar(j))
		}
	}
	for i, row := range p.Rows {
		if change, magnitude := row.activityAndMagnitude(ray); blocked(change, row.Lower, row.Upper, tolerance*magnitude) {
			return fmt.Errorf("%s meets a bound along the ray", p.describeRow(i))
		}
	}
	curvature, size := 0.0, 0.0
	for _, q := range p.Quadratic {
		curvature += q.Coef * ray[q.I] * ray[q.J]
		size = max(size, math.Abs(q.Coef))
	}
	if p.Sense.Sign()*curvature > tolerance*tolerance*size*largest*largest {
		return errors.New("the objective curves back along the ray")
	}
	return nil
}

func blocked(change, lower, upper, negligible float64) bool {
	return math.Abs(change) > negligible && numeric.IsFinite(numeric.BoundFor(-change, lower, upper))
}

func (p *Problem) hasCrossedBounds() bool {
	return slices.ContainsFunc(p.Vars, func(v Variable) bool { return v.Lower > v.Upper }) ||
		slices.ContainsFunc(p.Rows, func(row Row) bool { return row.Lower > row.Upper })
}

// combineRows returns Aᵀy and |A|ᵀ|y|.
func (p *Problem) combineRows(y []float64) (combined, magnitude []float64) {
	combined, magnitude = make([]float64, len(p.Vars)), make([]float64, len(p.Vars))
	for i, row := range p.Rows {
		if y[i] == 0 {
			continue
		}
		for _, t := range row.Terms {
			combined[t.Var] += y[i] * t.Coef
			magnitude[t.Var] += math.Abs(y[i] * t.Coef)
		}
	}
	return combined, magnitude
}

// gradient returns c + Qx; |Q||x|, on which its rounding error depends; and the diagonal of Q.
func (p *Problem) gradient(x []float64) (gradient, bending, curvature []float64) {
	gradient, bending, curvature = make([]float64, len(p.Vars)), make([]float64, len(p.Vars)), make([]float64, len(p.Vars))
	for j, v := range p.Vars {
		gradient[j] = v.Cost
	}
	for _, q := range p.Quadratic {
		gradient[q.I] += q.Coef * x[q.J]
		gradient[q.J] += q.Coef * x[q.I]
		bending[q.I] += math.Abs(q.Coef * x[q.J])
		bending[q.J] += math.Abs(q.Coef * x[q.I])
		if q.I == q.J {
			curvature[q.I] += 2 * q.Coef
		}
	}
	return gradient, bending, curvature
}
