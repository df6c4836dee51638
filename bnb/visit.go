package bnb

// The life of one node.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

const (
	maxFailures = 1000 // nodes with failed LPs that a worker splits before it gives up on further ones
	roundsSlack = 3    // within one node, a cut leaves the LP after being slack for this many rounds
	leastRise   = 1e-9 // the share by which an LP's value must rise for that to be no round-off

	// The pool is scanned for the solver's own cuts at every so many levels, and gives at most so many.
	poolLevels, poolCuts = 4, 20
)

// visit is what a worker knows about the node that it is solving.
type visit struct {
	node        *node
	x           []float64 // the LP solution
	objective   float64   // its value, which guides the search
	proved      float64   // the bound that its duals prove, which alone may prune
	firstBound  float64   // of the node, after its first LP
	fractional  []int
	solves      int  // of the LP
	userRounds  int  // calls of Cuts and Heuristic
	tightenings int  // by strong branching
	rose        bool // the last LP raised the bound
	scanned     bool // the pool has been scanned
	separated   bool // new cuts have been sought
	searched    bool // the heuristics have had their turn
	propagated  bool // propagation has tightened a bound before the first LP
	pruning     pruning
	witnessed   bool // the branchings that lead here admit the witness
}

// solveNode bounds a node, and then closes it or splits it.
func (w *worker) solveNode(n *node) Outcome {
	w.current = visit{node: n, x: w.current.x, fractional: w.current.fractional, witnessed: leadsTo(w.witness, n)}
	w.brancher.effort.nodes++
	if !w.path.enter(n) {
		w.brancher.history.observeCutoff(n.branch)
		w.auditLoss("propagation")
		return w.prune(byPropagation)
	}
	w.audit("propagation")
	outcome := undecided
	if n.parent == nil {
		outcome = w.openRoot()
		w.current.propagated = w.Domain.Mark() > 0
	} else {
		w.current.propagated = w.path.inferences() > 0
	}
	for outcome == undecided {
		outcome = w.advance()
	}
	w.brancher.learnFromCuts()
	if outcome != Branched {
		w.path.warm = nil
	}
	return outcome
}

// advance solves the node's LP, and takes one step on its solution.
func (w *worker) advance() Outcome {
	if outcome := w.solveLP(); outcome != undecided {
		return outcome
	}
	if len(w.current.fractional) == 0 {
		return w.settleIntegral()
	}
	return w.settleFractional()
}

// solveLP solves the node's LP and fixes variables by their reduced costs, until the two agree.
func (w *worker) solveLP() Outcome {
	n := w.current.node
	for w.Work() <= w.workLimit {
		switch status := w.optimizeLP(); status {
		case model.Optimal:
			w.readLP()
		case model.Infeasible, model.Cutoff:
			w.auditLoss("the LP")
			if n.parent == nil && w.current.solves > 1 { // The observer has yet to see the cuts that have closed the root.
				w.inTurn(func(t *search) { t.reportRoot(w.Relaxation) })
			}
			n.bound = max(n.bound, w.goal.target)
			if status == model.Infeasible {
				return w.prune(byEmptyLP)
			}
			return w.prune(byLPBound)
		default:
			return w.survive(status)
		}
		if w.prunes(n.bound) {
			w.auditLoss("the LP bound")
			return w.prune(byLPBound)
		}
		mark := w.Domain.Mark()
		w.fixByReducedCosts()
		if !w.Propagate() {
			w.auditLoss("reduced-cost fixing")
			return w.prune(byReducedCosts)
		}
		w.audit("reduced-cost fixing")
		if mark == w.Domain.Mark() || w.stillAdmitsLP() {
			return undecided
		}
	}
	return postponed
}

// optimizeLP solves the LP, and asks for a second opinion if it fails.
func (w *worker) optimizeLP() model.Status {
	n, before := w.current.node, w.Iterations
	var status model.Status
	if w.makesJobs() && !w.options.SlowCuts { // Among slow cuts, such short jobs would only keep the long ones apart.
		status = w.solveAsJob()
	} else {
		status = w.Solve(w.ctx, w.goal.cutoff, 0)
	}
	if status == model.NumericalFailure || status == model.IterationLimit {
		status = w.SolveAfresh(w.ctx)
	}
	if status == model.TimeLimit || status == model.Interrupted {
		n.bound = max(n.bound, w.LP.ProvedBound())
	}
	if w.ctx.Err() != nil {
		return solving.Halted(w.ctx)
	}
	w.current.solves++
	if n.parent != nil {
		w.brancher.learnFromNode(status, w.Iterations-before, w.path.inferences())
	}
	return status
}

// readLP takes in an optimal LP solution.
func (w *workspace) readLP() {
	v := &w.current
	v.rose = v.solves > 1 && w.LP.Objective() > v.objective+leastRise*math.Abs(v.objective)
	v.x, v.objective, v.proved = append(v.x[:0], w.LP.Values()...), w.LP.Objective(), w.LP.ProvedBound()
	for _, j := range w.Problem.Integers { // A value just beyond its bound is not a reason to branch.
		if lower, upper := w.Domain.Lower[j], w.Domain.Upper[j]; v.x[j] < lower {
			v.x[j] = lower
		} else if v.x[j] > upper {
			v.x[j] = upper
		}
	}
	v.fractional = w.Problem.Fractional(v.fractional[:0], v.x)
	v.node.bound = max(v.node.bound, v.proved)
	if v.solves == 1 {
		v.firstBound = v.node.bound
	}
	w.Age()
	if v.node.parent == nil {
		w.inTurn(func(t *search) { t.noteRoot(w) })
	}
}

// stillAdmitsLP reports whether the integers of the LP solution are within the domain.
func (w *workspace) stillAdmitsLP() bool {
	return !slices.ContainsFunc(w.Problem.Integers, func(j int) bool {
		return domain.AtLeast(j, w.Domain.Lower[j]).Excludes(w.current.x) || domain.AtMost(j, w.Domain.Upper[j]).Excludes(w.current.x)
	})
}

// survive deals with an LP that has given neither a solution nor a proof. The node is never pruned.
func (w *worker) survive(status model.Status) Outcome {
	switch {
	case w.ctx.Err() != nil:
		return postponed
	case status == model.Unbounded && w.current.node.parent == nil && len(w.Problem.Indicators) == 0:
		w.unbounded = true
		return postponed
	}
	w.current.x = w.current.x[:0]
	for j, value := range w.Domain.Lower {
		if !numeric.IsFinite(value) {
			value = min(0, w.Domain.Upper[j])
		}
		w.current.x = append(w.current.x, value)
	}
	if status == model.Unbounded && len(w.Problem.Indicators) > 0 {
		return w.settleRay()
	}
	w.failures++
	if w.failures > maxFailures {
		return w.closeFixed()
	}
	if w.splitAnywhere() {
		return Branched
	}
	return w.closeFixed()
}

// settleFractional takes the next step at a node whose LP solution is fractional.
func (w *worker) settleFractional() Outcome {
	if w.separatePool() {
		return undecided
	}
	if w.consultCallbacks() {
		return undecided
	}
	advance := w.advanceInTree
	if w.current.node.parent == nil {
		advance = w.advanceRoot
	}
	if outcome := advance(); outcome != Branched {
		return outcome
	}
	if j := w.brancher.leanedOn(); j >= 0 {
		w.split(w.brancher.childrenAround(j))
		return Branched
	}
	choice, outcome := w.brancher.choose()
	if outcome == Branched {
		w.split(w.brancher.children(choice))
	}
	return outcome
}

// advanceInTree gives cuts and heuristics their turn below the root. The outcome Branched means that the node is ready to be split.
func (w *worker) advanceInTree() Outcome {
	if w.treeCutter.round(w.brancher.effort.nodes) {
		return undecided
	}
	if !w.current.searched {
		w.current.searched = true
		if w.portfolio.search(inTree) {
			return undecided
		}
	}
	return Branched
}

// settleIntegral submits an LP solution whose integers are all within the tolerance of whole numbers.
// That closes the node only if the rounded point is accepted and is as good as the LP promised.
func (w *worker) settleIntegral() Outcome {
	n := w.current.node
	if w.addCallbackRows() {
		return undecided
	}
	if w.splitOnIndicator() {
		return Branched
	}
	verdict := w.submit(w.current.x, (*solver).submit)
	if verdict <= rejected && w.addCallbackRows() {
		return undecided
	}
	if verdict < unneeded || !w.enumerating && !w.prunes(n.bound) {
		verdict = w.submit(w.current.x, (*solver).repair)
	}
	switch {
	case verdict == rejected:
		w.addCallbackRows()
		return undecided
	case w.ctx.Err() != nil:
		return postponed
	case w.prunes(n.bound):
		w.auditLoss("an integral LP solution")
	case w.splitAnywhere():
		return Branched
	case verdict == doubtful, w.reducedDually, slices.ContainsFunc(w.Problem.Integers, w.isUndecided):
		// The LP promised more than the caller's problem gives. A dual reduction may have relied on that promise.
		w.unresolved = min(w.unresolved, n.bound)
	}
	return Integral
}

// split records the node's basis and takes its children into the plunge. The last is solved first.
func (w *worker) split(children [2]*node) {
	n := w.current.node
	n.basis, w.path.warm = w.Record(), n
	for _, child := range children {
		w.fixOrbit(child)
		w.agenda.plunge = append(w.agenda.plunge, child)
	}
}

// splitAnywhere branches although no variable is fractional: the LP has failed, or rounding spoils its solution,
// or other solutions are wanted. It fails if the caller's integers are all fixed, or too wide to be gone through.
func (w *worker) splitAnywhere() bool {
	j := w.brancher.leastIntegral()
	if j < 0 {
		return false
	}
	if w.isWide(j) && !w.enumerating {
		w.brancher.blindSplits++
	}
	w.split(w.brancher.childrenAround(j))
	return true
}

// closeFixed ends a node that cannot be split. If the caller's integers are all fixed, one LP on the caller's data decides it.
func (w *worker) closeFixed() Outcome {
	verdict := rejected
	if slices.ContainsFunc(w.Problem.Integers, w.isUndecided) {
		verdict = doubtful
	}
	for verdict == rejected {
		verdict = w.submit(w.current.x, (*solver).repair)
	}
	if verdict == doubtful {
		w.unresolved = min(w.unresolved, w.current.node.bound)
	}
	return Pruned
}

// separatePool brings back cuts that the LP solution violates. Those of callbacks are sought always, the others now and then.
func (w *workspace) separatePool() bool {
	v := &w.current
	due := !v.scanned && v.node.depth > 0 && v.node.depth%poolLevels == 0
	v.scanned = true
	if due {
		return w.addCuts(poolCuts)
	}
	return w.addCallbackRows()
}

func (w *workspace) addCallbackRows() bool { return w.Pool.HasPermanent() && w.addCuts(0) }

// addCuts moves violated cuts from the pool to the LP, and reports whether there were any. The limit
// does not count those of callbacks.
func (w *workspace) addCuts(limit int) bool {
	added := w.Separate(w.current.x, limit) > 0
	if added && w.current.rose { // Retiring cuts at an unchanged bound could cycle.
		w.Retire(roundsSlack)
	}
	return added
}
