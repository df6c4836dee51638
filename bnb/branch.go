package bnb

// Reliability branching (Achterberg, Koch and Martin 2005). A variable is rated by its pseudo-costs once they
// rest on enough samples. Until then it is rated by strong branching: a few dual pivots in each child.
//
// Under [Options.SlowCuts], as in Benders decomposition, a child's first LP is only part of its gain: it has yet to get its cuts.
// What they add is learned from the children that are solved, and added to every rating. Strong branching cannot see it, so
// only those children count toward a variable's reliability.

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

const (
	reliability = 8 // samples in each direction that make a pseudo-cost trusted
	lookahead   = 8 // strong branchings in a row without a new best that end the search

	maxTightenings = 100 // of one node; integers without bounds could be tightened for ever

	// Strong branching may take this share of all other work, plus a fixed amount to get started, which is less in a sub-MIP.
	strongShare       = 0.5
	strongStart       = 50 * shiftWork
	nestedStrongStart = strongStart / 16

	// A child gets twice the pivots of an average node, within these limits.
	leastPivots, mostPivots = 25, 200

	conflictWeight = 1e-2

	clearFall      = 0.4  // below its value at the root, a variable is taken to be on its way down
	largestInteger = 1e15 // beyond it, a float64 cannot be relied on to tell neighbours apart
)

// brancher chooses how to split the current node.
type brancher struct {
	*workspace
	history history
	effort  struct {
		nodes, pivots int // the pivots are those of nodes below the root
		strongWork    int64
	}
	blindSplits int // see maxBlindSplits
	bigMs       []model.Term

	// Scratch space.
	unreliable []candidate
	urgentVars []int
	integral   [][]float64 // solutions of children, yet to be submitted
}

// candidate is a fractional variable, with what is known or guessed about its two children.
type candidate struct {
	variable int
	score    float64
	bounds   [2]float64 // proved
	ceilings [2]float64 // on the gains
}

func (c candidate) beats(best candidate) bool { return c.score > best.score || best.score < 0 }

// choose returns the variable to branch on, if the outcome is Branched. If strong branching rules a child out,
// it tightens the node instead.
func (b *brancher) choose() (candidate, Outcome) {
	variables, bound := b.urgent(), b.current.node.bound
	strong := len(variables) > 1 && b.affordsStrongBranching()
	best := candidate{score: -1}
	b.unreliable = b.unreliable[:0]
	for _, j := range variables {
		c := candidate{j, b.score(j, b.gains(j)), [2]float64{bound, bound}, noCeilings()}
		if strong && !b.isReliable(j) {
			b.unreliable = append(b.unreliable, c)
		} else if c.beats(best) {
			best = c
		}
	}
	if len(b.unreliable) == 0 {
		return best, Branched
	}
	slices.SortStableFunc(b.unreliable, func(c, d candidate) int { return cmp.Compare(d.score, c.score) })
	if b.makesJobs() {
		return b.branchStronglyAsJob(best)
	}
	return b.branchStrongly(best)
}

func (b *brancher) isReliable(j int) bool {
	if b.options.SlowCuts {
		return b.history.samples(j, lateGain) >= reliability
	}
	return b.history.samples(j, unitGain) >= reliability
}

// score adds to the rating by history a little for the variable's part in recent conflicts.
func (b *brancher) score(j int, gains [2]float64) float64 {
	if b.options.SlowCuts {
		gains = b.history.withLateGains(j, milp.Fraction(b.current.x[j]), gains)
	}
	activity := b.Domain.Activity(j)
	return b.history.score(j, gains) + conflictWeight*activity/(1+activity)
}

func (b *brancher) gains(j int) [2]float64 { return b.history.gains(j, milp.Fraction(b.current.x[j])) }

func (b *brancher) affordsStrongBranching() bool {
	spent, start := float64(b.effort.strongWork), float64(strongStart)
	if b.nested {
		start = nestedStrongStart
	}
	wanted := b.options.uses(StrongBranching) && b.current.tightenings < maxTightenings
	return wanted && spent < start+strongShare*(float64(b.Work())-spent)
}

// urgent returns the fractional variables of highest priority.
func (b *brancher) urgent() []int {
	if named := b.callBranch(); len(named) > 0 {
		return named
	}
	if b.priorities == nil {
		return b.current.fractional
	}
	highest := math.MinInt
	for _, j := range b.current.fractional {
		highest = max(highest, b.priorities[j])
	}
	b.urgentVars = append(b.urgentVars[:0], b.current.fractional...)
	return slices.DeleteFunc(b.urgentVars, func(j int) bool { return b.priorities[j] < highest })
}

// children returns the two children of a candidate, with their estimates. The last is the one to plunge into: it follows
// the way that the variable has moved since the root (Martin 1998), and otherwise goes up, which tends to decide more.
func (b *brancher) children(c candidate) [2]*node {
	j, value := c.variable, b.current.x[c.variable]
	estimate := b.current.objective
	for _, k := range b.current.fractional {
		if gains := b.gains(k); k != j {
			estimate += min(gains[down], gains[up])
		}
	}
	children, gains := b.current.node.children(j, math.Floor(value)), b.gains(j)
	for side, child := range children {
		child.distance = math.Abs(child.branch.Value - value)
		child.bound = max(child.bound, c.bounds[side])
		child.estimate = max(child.bound, estimate+gains[side])
	}
	if b.rootX != nil && value < b.rootX[j]-clearFall {
		slices.Reverse(children[:])
	}
	return children
}

// leastIntegral returns the undecided variable that is furthest from an integer, or −1 if there is none.
func (b *brancher) leastIntegral() int {
	x := b.current.x
	choice, best := -1, -1.0
	for _, j := range b.Problem.Integers {
		rank := math.Abs(x[j] - milp.Round(x[j]))
		if x[j] > b.Domain.Lower[j] {
			rank += math.SmallestNonzeroFloat64 // Among whole numbers, those above their bound decide the most.
		}
		if rank > best && b.maySplitAround(j) {
			choice, best = j, rank
		}
	}
	return choice
}

// maySplitAround reports whether a split of integer variable j, though it is whole, can help to close the node.
func (b *brancher) maySplitAround(j int) bool {
	exhausted := b.blindSplits > maxBlindSplits && b.isWide(j)
	return b.isUndecided(j) && math.Abs(b.current.x[j]) < largestInteger && !exhausted
}

// maxBlindSplits bounds a worker's splits of wide integers that are whole. Each takes one value off a range that may have no end.
const maxBlindSplits = 1000

func (w *workspace) isWide(j int) bool { return w.Domain.Upper[j]-w.Domain.Lower[j] > maxBlindSplits }

// isUndecided reports whether integer variable j keeps a repair from judging the whole node.
func (w *workspace) isUndecided(j int) bool { return w.decisive[j] && !w.Domain.Fixed(j) }

// childrenAround splits a variable that is nearly whole. The last child is the one without its value.
func (b *brancher) childrenAround(j int) [2]*node {
	value := b.current.x[j]
	below := max(b.Domain.Lower[j], min(math.Floor(value), b.Domain.Upper[j]-1))
	children := b.current.node.children(j, below)
	if value > below+0.5 {
		slices.Reverse(children[:])
	}
	return children
}

// branchStrongly tries the unreliable candidates in turn against the best so far.
func (b *brancher) branchStrongly(best candidate) (candidate, Outcome) {
	start := b.Work()
	defer func() { b.effort.strongWork += b.Work() - start }()
	b.Save()
	for k, idle := 0, 0; k < len(b.unreliable) && idle < lookahead; k++ {
		c := b.unreliable[k]
		idle++
		if b.isHopeless(c, best) {
			continue
		}
		if outcome := b.tryChildren(&c); outcome != Branched {
			return c, outcome
		}
		if c.beats(best) {
			best, idle = c, 0
		}
	}
	return best, Branched
}

// tryChildren gives a candidate its score and its bounds, unless one child is ruled out.
func (b *brancher) tryChildren(c *candidate) Outcome {
	below := math.Floor(b.current.x[c.variable])
	branches := [2]domain.Change{domain.AtMost(c.variable, below), domain.AtLeast(c.variable, below+1)}
	var gains [2]float64
	for _, side := range [...]int{up, down} {
		value, proved := b.tryChild(branches[side])
		gains[side], c.bounds[side] = max(0, value-b.current.objective), max(c.bounds[side], proved)
		if b.ctx.Err() != nil {
			return postponed
		}
		if b.prunes(c.bounds[side]) {
			b.fix(branches[1-side])
			b.current.tightenings++
			b.audit("strong branching")
			return undecided
		}
	}
	c.score = b.score(c.variable, gains)
	return Branched
}

// tryChild returns the LP value of one child of the node after a limited number of pivots, and the bound that this proves.
func (b *brancher) tryChild(branch domain.Change) (value, proved float64) {
	defer b.Restore()
	mark := b.Domain.Mark()
	b.Domain.Tighten(branch)
	if !b.Propagate() {
		b.history.observeCutoff(branch)
		return math.Inf(1), math.Inf(1)
	}
	b.history.observe(branch, inferences, float64(b.Domain.Mark()-mark-1))
	status := b.Solve(b.ctx, b.goal.cutoff, min(max(2*b.effort.pivots/b.effort.nodes, leastPivots), mostPivots))
	b.learn(branch, math.Abs(branch.Value-b.current.x[branch.Var]), b.current.objective, status)
	switch status {
	case model.Infeasible, model.Cutoff:
		return math.Inf(1), math.Inf(1)
	case model.Optimal, model.IterationLimit:
		value, proved = b.LP.Objective(), b.LP.ProvedBound()
		if status == model.Optimal {
			x := b.LP.Values()
			b.lowerCeilings(x, max(0, value-b.current.objective))
			if b.Problem.Integral(x) {
				b.offer(x)
			}
		}
		return value, proved
	}
	return b.current.objective, b.current.proved
}

// offer submits a solution that strong branching has met, or keeps it for the worker's turn if that runs as a job.
func (b *brancher) offer(x []float64) {
	if b.makesJobs() {
		b.integral = append(b.integral, slices.Clone(x))
	} else {
		b.submit(x, (*solver).submit)
	}
}

// learnFromNode records an LP of a node below the root. The first shows what the branching that made the node has achieved.
func (b *brancher) learnFromNode(status model.Status, pivots, inferred int) {
	b.effort.pivots += pivots
	n := b.current.node
	if b.current.solves == 1 && n.distance > 0 && numeric.IsFinite(n.parent.bound) {
		b.history.observe(n.branch, inferences, float64(inferred))
		b.learn(n.branch, n.distance, n.parent.bound, status)
	}
}

// learnFromCuts records how far a node's bound has risen since its first LP.
func (b *brancher) learnFromCuts() {
	v := &b.current
	rise := v.node.bound - v.firstBound
	if b.options.SlowCuts && v.userRounds > 0 && v.node.distance > 0 && numeric.IsFinite(rise) {
		b.history.observe(v.node.branch, lateGain, rise/v.node.distance)
	}
}

// learn records the result of an LP in which a branching moved its variable by the given distance.
func (b *brancher) learn(branch domain.Change, distance, before float64, status model.Status) {
	switch status {
	case model.Infeasible:
		b.history.observeCutoff(branch)
	case model.Cutoff:
		b.history.observeCutoff(branch)
		b.history.observe(branch, unitGain, max(0, b.LP.Objective()-before)/distance)
	case model.Optimal, model.IterationLimit:
		b.history.observe(branch, cutoffRate, 0)
		b.history.observe(branch, unitGain, max(0, b.LP.Objective()-before)/distance)
	}
}
