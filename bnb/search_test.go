package bnb

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/model"
)

// searchWithFailingLPs runs a search in which the LP of every node fails.
func searchWithFailingLPs(t *testing.T, p *model.Problem) Result {
	s := newSolver(t.Context(), p, Options{Disable: ObjectivePropagation})
	defer s.cancel()
	tree, err := newSearch(s, s.firstStage())
	if err != nil {
		t.Fatal(err)
	}
	w := tree.seats[0].worker
	for w.agenda.plunge = []*node{tree.take()}; len(w.agenda.plunge) > 0; {
		w.current.node = popLast(&w.agenda.plunge)
		if w.path.enter(w.current.node) {
			w.survive(model.NumericalFailure)
		}
	}
	tree.merge(tree.seats[0])
	return s.result(s.conclude())
}

func TestFailedLPsAreNeverPruned(t *testing.T) {
	build := func(n int) *model.Problem {
		p := &model.Problem{}
		items := model.SumOver(n, func(j int) model.Term { return p.Binary("").Times(float64(j + 2)) })
		rest := p.Continuous("rest", 0, math.Inf(1))
		p.Require("", items.Plus(rest).AtLeast(1.5))
		p.Minimize(items, rest.Times(3))
		return p
	}
	if result := searchWithFailingLPs(t, build(5)); result.Status != model.Optimal || result.Objective != 2 {
		t.Errorf("a tree that can be enumerated: got %+v", result)
	}
	if result := searchWithFailingLPs(t, build(12)); result.Status != model.NumericalFailure || result.Bound > 2 {
		t.Errorf("a tree that is given up on: got %+v", result)
	}
}

func TestQueueKeepsBothOrders(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var queue nodeQueue
	var open []*node
	for range 2000 {
		if len(open) == 0 || random.IntN(5) < 3 {
			n := &node{bound: float64(random.IntN(50)), estimate: random.Float64(), depth: random.Int32N(9)}
			open = append(open, n)
			queue.push(n)
			continue
		}
		order := random.IntN(2)
		n := queue.pop(order)
		k := slices.Index(open, n)
		if k < 0 || slices.ContainsFunc(open, func(other *node) bool { return precedes(order, other, n) }) {
			t.Fatalf("%+v is not the first in order %d", n, order)
		}
		open = slices.Delete(open, k, k+1)
	}
}
