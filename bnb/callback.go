package bnb

// The passage between a worker's presolved variables and the caller's.

import (
	"fmt"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
)

// submit takes a point of the working problem to be judged, by the given method.
func (w *workspace) submit(x []float64, method func(*solver, []float64) judgement) judgement {
	w.rounded = append(w.rounded[:0], x...)
	for _, j := range w.Problem.Integers { // Substituted variables must follow the rounded values.
		w.rounded[j] = milp.Round(x[j])
	}
	verdict := doubtful
	w.inTurn(func(t *search) {
		t.expand(w.rounded)
		verdict = method(t.solver, t.point)
		if verdict == rejected {
			t.callHeuristic(func() (Node, []float64) { return t.describe(w), slices.Clone(t.candidate) })
			w.current.userRounds++
		}
	})
	return verdict
}

// expand leaves in t.point the caller's point for one of the working problem.
func (t *search) expand(x []float64) { t.point = t.units.toCaller(t.stage.mapping.Expand(t.point, x)) }

// consultCallbacks shows the LP solution to Cuts and Heuristic, and reports whether the node must be bounded again.
func (w *workspace) consultCallbacks() bool {
	if !w.options.watchesNodes {
		return false
	}
	before := w.goal.target
	w.inTurn(func(t *search) {
		t.callCuts(w)
		t.callHeuristic(func() (Node, []float64) { return t.show(w) })
	})
	w.current.userRounds++
	if w.ctx.Err() != nil || w.addCallbackRows() {
		return true
	}
	return w.goal.target < before && w.benefitsFromIncumbent()
}

// benefitsFromIncumbent reports whether a new incumbent prunes the node or changes its LP.
func (w *workspace) benefitsFromIncumbent() bool {
	if w.prunes(w.current.node.bound) {
		return true
	}
	w.fixByReducedCosts()
	return !w.Propagate() || !w.stillAdmitsLP()
}

func (t *search) callCuts(w *workspace) {
	if t.options.Cuts == nil || t.err != nil {
		return
	}
	rows, err := t.options.Cuts(t.show(w))
	if t.collect("Cuts", &t.userCuts, rows, err) {
		t.auditUserCuts(rows)
	}
}

func (t *search) callHeuristic(view func() (Node, []float64)) {
	if t.options.Heuristic == nil || t.err != nil {
		return
	}
	points, err := t.options.Heuristic(view())
	if err != nil {
		t.fail(fmt.Errorf("the Heuristic callback: %w", err))
		return
	}
	for k, point := range points {
		if err := validatePoint(point, len(t.problem.Vars)); err != nil {
			t.fail(fmt.Errorf("the Heuristic callback: solution %d: %w", k, err))
			return
		}
		t.submitOrRepair(point)
	}
}

// callBranch returns the fractional variable that the Branch callback names, or nothing.
func (w *workspace) callBranch() (named []int) {
	if !w.options.branches || w.nested {
		return nil
	}
	w.inTurn(func(t *search) {
		t.expand(w.current.x)
		v := t.options.Branch(t.describe(w), t.point)
		named = slices.DeleteFunc(slices.Clone(w.current.fractional), func(j int) bool { return t.stage.mapping.Original(j) != int(v) })
	})
	return named
}

// show returns a worker's node and its LP solution for a callback that may step aside.
func (t *search) show(w *workspace) (Node, []float64) {
	t.expand(w.current.x)
	node, x := t.describe(w), t.point
	if w.meanwhile != nil { // The search's scratch space will be used for other nodes.
		node.Lower, node.Upper, x = slices.Clone(node.Lower), slices.Clone(node.Upper), slices.Clone(x)
		node.Meanwhile = w.meanwhile
	}
	return node, x
}

// describe returns a worker's node in the caller's terms.
func (t *search) describe(w *workspace) Node {
	lower, upper := t.view.Lower[:0], t.view.Upper[:0]
	for j := range t.problem.Vars {
		v := t.units.variable(j, 0)
		lower, upper = append(lower, v.Lower), append(upper, v.Upper)
	}
	t.stage.mapping.ExpandBounds(lower, w.Domain.Lower)
	t.stage.mapping.ExpandBounds(upper, w.Domain.Upper)
	t.view = Node{
		ID: t.number(w.current.node), Depth: int(w.current.node.depth), Round: w.current.userRounds, Worker: w.number,
		Bound: t.costs.inCallerSense(w.current.node.bound), Incumbent: t.costs.inCallerSense(t.incumbentValue()),
		Lower: t.units.toCaller(lower), Upper: t.units.toCaller(upper),
	}
	return t.view
}
