package bnb

// The root is worth more effort than other nodes, since what is learned there holds in the whole tree.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/cut"
	"github.com/corepoint/corepoint/bnb/internal/relax"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

const (
	maxRounds, maxNestedRounds = 64, 8

	// The cutting ends after stalledRounds in a row without progress. If the LP is degenerate, it may take many cuts to move
	// the bound. So if that is flat, or the gap is still wide, the rounds go on until they have cost stalledWork, up to mostStalledRounds.
	stalledRounds, mostStalledRounds = 3, 10
	wideGap                          = 0.05
	stalledWork                      = 60_000_000

	// A round adds at most this many cuts, and at most leastRoundCuts more than half the rows.
	mostRoundCuts, leastRoundCuts = 500, 50

	weakShare = 0.05 // of the gap; cuts that close less are dropped

	// To count as progress, a round must add a share of all that cuts have gained. The share is the round's work
	// over dearRound, within these limits.
	leastProgress, mostProgress = 0.005, 0.1
	dearRound                   = 4e8

	closingShare = 0.15 // of the gap that is left; to close that much is progress, however much came before
)

// rootRecord is what the search keeps of the root, for reduced-cost fixing and for restarts.
type rootRecord struct {
	x      []float64
	bound  float64 // proved, with the reduced costs
	priced []pricedBound
	work   int64 // of the solver, when the root was done

	fixed int // integer variables with one value left
	cuts  []*relax.Cut
	basis simplex.Basis
	uncut float64 // the LP's value before any cuts
}

// noteRoot publishes the bound of the root's latest LP.
func (t *search) noteRoot(w *workspace) {
	t.root.x, t.root.bound, t.root.work = slices.Clone(w.current.x), w.current.proved, t.work
	t.root.priced = w.pricedBounds(t.root.priced[:0])
	t.seats[0].floor = w.current.node.bound
	t.updateBound()
	t.reportRoot(w.Relaxation)
}

// openRoot looks for a solution before the first LP, which may take long. If that is as good as the bounds of the
// variables allow, as when there is no objective, no LP is needed.
func (w *worker) openRoot() Outcome {
	if !w.Propagate() || !w.portfolio.search(beforeLP) {
		return undecided
	}
	w.inTurn(func(t *search) { t.makeshift, t.best = true, nil })
	gain := model.SumOver(len(w.Problem.Cost), func(j int) model.Term { return model.Var(j).Times(-w.Problem.Cost[j]) })
	w.current.node.bound = w.Problem.Offset - w.Domain.Greatest(gain.Terms)
	if w.prunes(w.current.node.bound) {
		w.auditLoss("the bounds of the variables")
		return w.prune(byVariableBounds)
	}
	return undecided
}

// advanceRoot takes the next step at the root, whose LP is fractional. The outcome Branched means that it is ready to be split.
func (w *worker) advanceRoot() Outcome {
	cutting := !w.cutLoop.done && w.options.uses(AllCuts)
	searching := !w.current.searched && w.options.uses(AllHeuristics)
	share := rootRestartShare
	if cutting || searching {
		share = lateRestartShare
	}
	w.inTurn(func(t *search) { w.restarting = t.considerRestart(w.Relaxation, w.cutLoop.uncut, share) })
	switch {
	case w.restarting:
		return postponed
	case cutting:
		if !w.portfolio.search(betweenRounds) {
			w.cutLoop.advance()
		}
	case searching:
		w.current.searched = true
		w.portfolio.search(afterCuts)
	case w.cutLoop.isWeak():
		w.cutLoop.forget()
	default:
		w.Domain.Settle()
		w.findSymmetry()
		w.treeCutter.cutsPay = !w.cutLoop.forgotten && w.current.objective > w.cutLoop.uncut
		w.StartLearning(w.options.uses(ConflictAnalysis))
		return Branched
	}
	return undecided
}

// cutLoop is the rounds of cuts at the root.
type cutLoop struct {
	*workspace
	separator              *cut.Separator
	rounds, stalled        int
	uncut, previous        float64 // the LP's value before any cuts, or −∞, and at the last progress
	roundStart, progressAt int64   // the work when this round began, and at the last progress
	done, forgotten        bool
}

// advance runs one round, or ends the loop if rounds no longer pay.
func (c *cutLoop) advance() {
	if c.separator == nil {
		c.separator = cut.NewSeparator(c.ctx, c.Relaxation, c.options.cutFamilies(), c.options.Seed)
		c.previous, c.progressAt = c.current.objective, c.Work()
		if math.IsInf(c.uncut, 0) {
			c.uncut = c.current.objective
		}
	}
	c.done = !c.countRound()
	if !c.done {
		c.done = !c.round()
	}
	if c.done {
		c.separator = nil
		c.Retire(1)
	}
}

// round separates the LP solution, and reports whether the LP has changed.
func (c *cutLoop) round() bool {
	mark := c.Domain.Mark()
	for _, found := range c.separator.Separate(c.current.x) {
		c.auditCut(found, c.rounds)
		c.Pool.Add(found)
	}
	c.audit("probing for cuts")
	c.Lenient = c.stalled >= stalledRounds-1 // The cut that moves the bound may have been passed over for a deeper one.
	added := c.addCuts(min(leastRoundCuts+len(c.Problem.Rows)/2, mostRoundCuts))
	c.Lenient = false
	return added || c.Domain.Mark() > mark || !c.Propagate()
}

// countRound counts a round, and reports whether to go on.
func (c *cutLoop) countRound() bool {
	objective, limit := c.current.objective, maxRounds
	if objective-c.previous > c.neededRise()+absoluteResolution*math.Abs(objective) {
		c.previous, c.stalled, c.progressAt = objective, 0, c.Work()
	} else if c.rounds > 0 {
		c.stalled++
	}
	if c.nested {
		limit = maxNestedRounds
	}
	c.rounds, c.roundStart = c.rounds+1, c.Work()
	return (c.stalled < stalledRounds || c.deservesPatience()) && c.rounds <= limit
}

// neededRise is how far the bound must have risen since the last progress for this round to count as progress. It is measured
// against all that cuts have gained, or a quarter of the gap if that is more. The gap counts only up to a quarter of the objective.
func (c *cutLoop) neededRise() float64 {
	objective := c.current.objective
	share := min(max(float64(c.Work()-c.roundStart)/dearRound, leastProgress), mostProgress)
	gained := objective - c.uncut
	if c.best == nil {
		return share * gained
	}
	gap := min(c.goal.target-c.uncut, math.Abs(objective)/4)
	return min(share*max(gained, gap/4), closingShare*(c.goal.target-c.previous))
}

// deservesPatience reports whether rounds should go on although they have stalled.
func (c *cutLoop) deservesPatience() bool {
	objective := c.current.objective
	cheap := !c.nested && c.stalled < mostStalledRounds && c.Work()-c.progressAt < stalledWork
	flat := objective-c.previous <= absoluteResolution*max(1, math.Abs(objective))
	wide := c.best != nil && c.goal.target-objective > wideGap*math.Abs(c.goal.target)
	return cheap && (flat || wide)
}

// isWeak reports whether the cuts have closed so little of the gap that they would only slow the tree.
func (c *cutLoop) isWeak() bool {
	if c.rounds == 0 || c.forgotten || c.best == nil {
		return false
	}
	return c.current.objective-c.uncut < weakShare*(c.goal.target-c.uncut)
}

func (c *cutLoop) forget() {
	c.forgotten = true
	c.Forget()
}
