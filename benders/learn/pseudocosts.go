package learn

// Remembered pseudo-costs (Bénichou and others, 1971).
//
// A search finds out what branching on each variable gains, mostly by strong branching. On another day the answers are much
// the same. These are the gains of real children, after their cuts, which is more than strong branching can see.

import (
	"math"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn/internal/memory"
	"github.com/corepoint/corepoint/internal/hint"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// The sides of a branching.
const (
	down = iota
	up
)

// pseudoCosts watches a search, and rates branchings by all that it has seen and been given.
type pseudoCosts struct {
	problem *benders.Problem
	gains   [][2]memory.Gain // by variable and side
	overall [2]memory.Gain
	parents map[int]*parent // by node
}

// parent is a node whose children are still to come.
type parent struct {
	fractions map[model.Var]float64
	bound     float64
	children  int // so far
}

func newPseudoCosts(problem *benders.Problem, days []memory.Day) *pseudoCosts {
	p := &pseudoCosts{problem: problem, gains: make([][2]memory.Gain, len(problem.Master.Vars)), parents: map[int]*parent{}}
	for _, day := range days {
		for _, gain := range day.Gains {
			p.add(gain)
		}
	}
	return p
}

// add ignores a gain that makes no sense.
func (p *pseudoCosts) add(g memory.Gain) {
	fits := 0 <= g.Var && g.Var < len(p.gains) && (g.Side == down || g.Side == up)
	if !fits || g.Rise < 0 || g.Distance <= 0 || !numeric.IsFinite(g.Rise+g.Distance) {
		return
	}
	for _, sum := range [...]*memory.Gain{&p.gains[g.Var][g.Side], &p.overall[g.Side]} {
		sum.Rise += g.Rise
		sum.Distance += g.Distance
	}
}

// list returns the gains that have been seen.
func (p *pseudoCosts) list() (gains []memory.Gain) {
	for j, sides := range p.gains {
		for side, g := range sides {
			if g.Distance > 0 {
				gains = append(gains, memory.Gain{Var: j, Side: side, Rise: g.Rise, Distance: g.Distance})
			}
		}
	}
	return gains
}

// watch notes a node that is about to be split, and returns its fractional variables in their order.
func (p *pseudoCosts) watch(node hint.Node) (fractional []model.Var) {
	fractions := map[model.Var]float64{}
	for j, value := range node.Point {
		if p.problem.Master.Vars[j].Integer && math.Abs(value-math.Round(value)) > tolerance.Feasibility {
			fractions[model.Var(j)], fractional = value-math.Floor(value), append(fractional, model.Var(j))
		}
	}
	p.parents[node.ID] = &parent{fractions: fractions}
	return fractional
}

// observe learns from a node that has been solved. A child that was pruned counts as having reached the incumbent.
func (p *pseudoCosts) observe(event benders.Event) {
	if event.Kind != benders.NodeEvent {
		return
	}
	sign := p.problem.Master.Sense.Sign()
	bound := min(sign*event.NodeBound, sign*event.Objective)
	if own := p.parents[event.Node]; own != nil {
		own.bound = bound
	}
	above := p.parents[event.Parent]
	if above == nil {
		return
	}
	if fraction, ok := above.fractions[event.Branch.Var]; ok {
		g := memory.Gain{Var: int(event.Branch.Var), Side: down, Rise: (bound - above.bound) / math.Abs(above.bound), Distance: fraction}
		if event.Branch.Up {
			g.Side, g.Distance = up, 1-fraction
		}
		p.add(g)
	}
	above.children++
	if above.children == 2 {
		delete(p.parents, event.Parent)
	}
}

// choose returns, of the fractional variables of highest priority, the one with the greatest product of gains.
// It makes no choice while it knows of no gains.
func (p *pseudoCosts) choose(node hint.Node) model.Var {
	fractional := p.watch(node)
	if p.overall[down].Rise == 0 || p.overall[up].Rise == 0 {
		return hint.NoChoice
	}
	best, bestPriority, bestScore := hint.NoChoice, math.MinInt, 0.0
	for _, j := range fractional {
		fraction, priority := p.parents[node.ID].fractions[j], 0
		if p.problem.Priorities != nil {
			priority = p.problem.Priorities[j]
		}
		score := fraction * p.rate(j, down) * (1 - fraction) * p.rate(j, up)
		if priority > bestPriority || priority == bestPriority && score > bestScore {
			best, bestPriority, bestScore = j, priority, score
		}
	}
	return best
}

// rate returns the rise for each unit moved. Every variable starts with one child that was below average, as those that
// earlier searches passed over probably are.
func (p *pseudoCosts) rate(j model.Var, side int) float64 {
	const priorDistance, priorShare = 0.5, 0.5
	own, all := p.gains[j][side], p.overall[side]
	return (own.Rise + priorDistance*priorShare*all.Rise/all.Distance) / (own.Distance + priorDistance)
}
