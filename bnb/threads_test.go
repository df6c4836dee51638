package bnb_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
)

// The tree is large enough for all the workers. The callbacks share a log without a lock, which the race detector watches.
func TestThreadsChangeNothing(t *testing.T) {
	const n = 27
	p, nodes := marketSplit(4, n, 10), testenv.Scaled(25_000)
	run := func(threads int) (bnb.Result, []bnb.Event) {
		var log []bnb.Event
		options := bnb.Options{Threads: threads, NodeLimit: nodes, PoolSize: 10}
		options.Observer = func(event bnb.Event) {
			if event.Kind != bnb.RootEvent { // That one points to the live LP.
				log = append(log, event)
			}
		}
		options.Lazy = func(x []float64) ([]model.Row, error) {
			log = append(log, bnb.Event{Objective: p.Objective(x)})
			if math.Mod(math.Round(p.Objective(x)), 3) == 0 {
				return []model.Row{noGood(x, n)}, nil
			}
			return nil, nil
		}
		return solve(t, p, options), log
	}
	want, wantLog := run(1)
	if want.Nodes != nodes {
		t.Fatalf("the search ended after %d nodes", want.Nodes)
	}
	if got, log := run(3); !reflect.DeepEqual(got, want) || !reflect.DeepEqual(log, wantLog) {
		t.Errorf("three threads give %v after %d iterations, and one gives %v after %d", got.Objective, got.Iterations, want.Objective, want.Iterations)
	}
}

func TestManyWorkersFindTheOptimum(t *testing.T) {
	const n = 20
	testenv.Costly(t, "it searches a whole tree")
	p := marketSplit(4, n, 11)
	best := math.Inf(1)
	for choice := range 1 << n {
		total := 0.0
		for _, row := range p.Rows {
			deviation := -row.Upper
			for _, term := range row.Terms[:len(row.Terms)-2] {
				deviation += term.Coef * float64(choice>>term.Var&1)
			}
			total += math.Abs(deviation)
		}
		best = min(best, total)
	}
	expectOptimum(t, p, solve(t, p, bnb.Options{Gap: tight, Threads: 2}), best)
}

func TestPanicInACallbackReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "enough" {
			t.Errorf("recovered %v", got)
		}
	}()
	solve(t, marketSplit(5, 40, 12), bnb.Options{Threads: 2, Observer: func(event bnb.Event) {
		if event.Nodes == 15_000 {
			panic("enough")
		}
	}})
}

// The callback steps aside for its work. What it sees must not depend on the threads, nor change while it is away.
func TestNodesAtOnce(t *testing.T) {
	p := marketSplit(3, 18, 10)
	run := func(threads int) (bnb.Result, []int, int) {
		var log []int
		away, mostAway := 0, 0
		options := bnb.Options{Gap: tight, Threads: threads, NodesAtOnce: 3}
		options.Cuts = func(node bnb.Node, x []float64) ([]model.Row, error) {
			if node.Meanwhile == nil {
				return nil, nil
			}
			before, during := slices.Concat(x, node.Lower, node.Upper), []float64(nil)
			away++
			mostAway = max(mostAway, away)
			node.Meanwhile(func() { during = slices.Concat(x, node.Lower, node.Upper) })
			away--
			if !slices.Equal(before, during) {
				t.Errorf("node %d changed while its callback was away", node.ID)
			}
			log = append(log, node.ID, node.Worker)
			return nil, nil
		}
		return solve(t, p, options), log, mostAway
	}
	want, wantLog, mostAway := run(1)
	expectOptimum(t, p, want, solve(t, p, bnb.Options{Gap: tight}).Objective)
	if mostAway != 3 {
		t.Errorf("%d nodes were in progress at once, not 3", mostAway)
	}
	if got, log, _ := run(3); !reflect.DeepEqual(got, want) || !slices.Equal(log, wantLog) {
		t.Errorf("three threads take %d nodes, and one takes %d", got.Nodes, want.Nodes)
	}
}

func TestPanicAmongSeveralNodesReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "enough" {
			t.Errorf("recovered %v", got)
		}
	}()
	solve(t, marketSplit(3, 18, 10), bnb.Options{Threads: 2, NodesAtOnce: 3, Cuts: func(node bnb.Node, _ []float64) ([]model.Row, error) {
		if node.Worker == 2 {
			panic("enough")
		}
		if node.Meanwhile != nil {
			node.Meanwhile(func() {})
		}
		return nil, nil
	}})
}
