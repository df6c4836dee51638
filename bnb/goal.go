package bnb

import (
	"math"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
)

// Two objective values count as equal if they differ by the sum of these, or by the gap if that is less.
const (
	absoluteResolution = 1e-7 // times the largest cost, if that is below 1
	relativeResolution = 1e-10

	stepMargin = 0.01 // of the step; it covers the round-off that presolve leaves in the costs

	finestResolution = 1e-4 // the least share of the absolute one that is left for a small objective
)

// goal says which objective values are still of interest.
//
// If every solution's value is offset plus a multiple of step, as when all costs are integers on integer
// variables, a better solution is better by a whole step, and a bound can be rounded up to the next one.
type goal struct {
	target float64 // the value to beat
	cutoff float64 // anything above this does not beat it
	enough float64 // anything from here up does not beat it by more than the gap
	bound  float64 // the least bound of an open node

	gap, step, offset float64
	constant          float64 // the caller's, which the values leave out
	resolution        float64 // absolute differences below this are round-off
}

func newGoal(p *milp.Problem, s *setting, constant float64) goal {
	o := &s.options
	infinity := math.Inf(1)
	g := goal{target: infinity, cutoff: infinity, enough: infinity, bound: -infinity, gap: o.Gap, offset: p.Offset, constant: constant}
	largest := 0.0
	for _, cost := range p.Cost {
		largest = max(largest, math.Abs(cost))
	}
	g.resolution = min(o.Gap, absoluteResolution) * min(1, largest)
	switch {
	case largest == 0: // Every solution has the same value.
		g.step, g.resolution = 1, absoluteResolution
	case o.uses(IntegralObjective):
		g.step, g.offset = p.ObjectiveStep(s.reducedDually)
	}
	return g
}

// aim sets the value to beat. The gap applies only if a solution has that value.
func (g *goal) aim(target float64, solved bool) {
	g.target, g.cutoff = target, target
	if !numeric.IsFinite(target) {
		return
	}
	tolerated, resolution := g.gap*gapScale(target, g.constant), g.resolution
	if target != 0 { // The objective may be far smaller than its largest cost.
		resolution = min(resolution, max(tolerated, finestResolution*resolution))
	}
	g.cutoff -= resolution + min(g.gap, relativeResolution)*math.Abs(target)
	if g.step > 0 {
		below := g.offset + g.step*(math.Ceil((g.cutoff-g.offset)/g.step)-1)
		g.cutoff = min(g.cutoff, below+g.margin(target))
	}
	if solved {
		g.enough = target - tolerated
	}
}

// margin is how far an LP bound near the value may lie above a multiple of the step and still be taken for it.
func (g *goal) margin(value float64) float64 { return stepMargin*g.step + leastRise*math.Abs(value) }

// roundUp returns the least value from the bound up that a solution can have.
func (g *goal) roundUp(bound float64) float64 {
	if g.step == 0 || !numeric.IsFinite(bound) || g.margin(bound) > g.step/2 {
		return bound
	}
	return g.offset + g.step*math.Ceil((bound-g.margin(bound)-g.offset)/g.step)
}

// prunes reports whether a subproblem with the given bound can be dropped. If only the gap allows that,
// the bound is recorded in discarded, so that the final bound stays true.
func (g *goal) prunes(bound float64, discarded *float64) bool {
	if bound > g.cutoff || math.IsInf(bound, 1) {
		return true
	}
	bound = g.roundUp(bound)
	if bound < g.enough {
		return false
	}
	*discarded = min(*discarded, bound)
	return true
}
