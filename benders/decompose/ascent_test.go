package decompose_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/benders/internal/ascent"
	"github.com/corepoint/corepoint/model"
)

// choices is a model whose blocks each take one offer, with what enumeration needs to know of it.
type choices struct {
	*model.Problem
	prices [][]float64 // by block and binary; +∞ where there is no offer
}

// randomChoices has prices of a narrow range, which leave a gap for the tree. By its seed, it has ties, missing and
// forbidden offers, fixed and rewarded binaries, a constant, a tiny or a huge unit, and is maximized.
func randomChoices(seed uint64, binaries, blocks int) choices {
	const offers = 24
	r, c := rand.New(rand.NewPCG(seed, 8)), choices{Problem: &model.Problem{}}
	unit, isOdd := []float64{1, 1e-4, 1e6}[seed%3], seed%2 == 1
	draw := func(least, most int) float64 { return unit * float64(least+r.IntN(most-least)) }
	for range binaries {
		v := model.Variable{Upper: 1, Cost: draw(40, 60), Integer: true}
		switch kind := r.IntN(30); {
		case !isOdd:
		case kind == 0:
			v.Lower = 1
		case kind == 1:
			v.Cost = draw(-5, 1)
		case kind < 5:
			v.Upper = 0
		}
		c.AddVar(v)
	}
	for b := range blocks {
		prices, demand, count := make([]float64, binaries), float64(1+r.IntN(4)), max(offers, binaries)
		if isOdd && b%5 == 4 {
			count = 2 + r.IntN(3)
		}
		for j := range prices {
			prices[j] = math.Inf(1)
		}
		var served model.Expr
		for range count {
			j, price := r.IntN(binaries), draw(10, 60)
			if isOdd && r.IntN(20) == 0 {
				price *= 1e7
			}
			share := c.AddVar(model.Variable{Upper: math.Inf(1), Cost: price / demand})
			c.Require("", model.Sum(share, model.Var(j).Times(-demand*float64(1+r.IntN(2)))).AtMost(0))
			served.Terms, prices[j] = append(served.Terms, share.Times(1)), min(prices[j], price)
		}
		c.Require("", served.AtLeast(demand))
		c.prices = append(c.prices, prices)
	}
	if seed%5 == 4 {
		c.Sense, c.Offset = model.Maximize, draw(100, 900)
		for j := range c.Vars {
			c.Vars[j].Cost *= -1
		}
	}
	return c
}

// least returns the least cost, as a minimization, of the corners that meet the test.
func (c choices) least(admits func(x []float64) bool) float64 {
	best, sign, x := math.Inf(1), c.Sense.Sign(), make([]float64, len(c.prices[0]))
	for set := range 1 << len(x) {
		total := sign * c.Offset
		for j := range x {
			x[j] = float64(set >> j & 1)
			total += sign * c.Vars[j].Cost * x[j]
			if x[j] < c.Vars[j].Lower || x[j] > c.Vars[j].Upper {
				total = math.Inf(1)
			}
		}
		for _, prices := range c.prices {
			cheapest := math.Inf(1)
			for j, price := range prices {
				if x[j] == 1 {
					cheapest = min(cheapest, price)
				}
			}
			total += cheapest
		}
		if admits(x) {
			best = min(best, total)
		}
	}
	return best
}

func anyCorner([]float64) bool { return true }

// A wide gap lets the search end without the optimum, so that its bound is put to the test.
func TestAscentAgainstEnumeration(t *testing.T) {
	branched := 0
	for seed := range seedCount() {
		c, gap := randomChoices(seed, 10, 20), []float64{1e-9, 1e-6, 0.02, 0.1}[seed/2%4]
		best, sign := c.least(anyCorner), c.Sense.Sign()
		slack := 1e-9 * math.Abs(best)
		observer := benders.ObserverFunc(func(e benders.Event) {
			if sign*e.Bound > best+slack {
				t.Fatalf("seed %d: the bound %v is beyond the optimum %v", seed, e.Bound, sign*best)
			}
		})
		got := solve(t.Context(), t, c.Problem, nil, decompose.Options{Options: benders.Options{Gap: gap, Observer: observer}})
		right := got.Status == model.Optimal && sign*got.Objective >= best-slack && sign*got.Objective <= best+gap*math.Abs(got.Objective)+slack
		if !right && (got.Status != model.Infeasible || !math.IsInf(best, 1)) {
			t.Errorf("seed %d: got %v %v; want %v", seed, got.Status, got.Objective, sign*best)
		}
		if got.Nodes > 1 && got.Iterations == 0 {
			branched++
		}
	}
	if branched == 0 {
		t.Error("no search branched without an LP")
	}
}

func TestAscentYieldsToRowsThatMatterAndToANamedSelector(t *testing.T) {
	c := randomChoices(0, 10, 20)
	count := model.SumOver(10, func(j int) model.Var { return model.Var(j) })
	rows := c.Rows[:len(c.Rows):len(c.Rows)]
	for name, test := range map[string]struct {
		row      model.Row
		selector benders.Selector
		ascends  bool
	}{
		"implied":  {model.Row{Terms: count.Terms, Lower: 1, Upper: math.Inf(1)}, nil, true},
		"named":    {model.Row{Terms: count.Terms, Lower: 1, Upper: math.Inf(1)}, benders.InOut(), false},
		"at least": {model.Row{Terms: count.Terms, Lower: 7, Upper: math.Inf(1)}, nil, false},
		"at most":  {model.Row{Terms: count.Terms, Lower: 1, Upper: 2}, nil, false},
	} {
		c.Rows = append(rows, test.row) //nolint:gocritic // each case has its own last row
		best := c.least(func(x []float64) bool {
			return test.row.Lower <= test.row.Activity(x) && test.row.Activity(x) <= test.row.Upper
		})
		got := solve(t.Context(), t, c.Problem, nil, decompose.Options{Options: benders.Options{Selector: test.selector}})
		if math.Abs(got.Objective-best) > 1e-6*best || (got.Iterations == 0) != test.ascends {
			t.Errorf("%s: got %v after %d pivots; want %v", name, got.Objective, got.Iterations, best)
		}
	}
}

func TestAscentKeepsItsNodeLimitAndIgnoresThreads(t *testing.T) {
	p := randomChoices(0, 70, 90).Problem
	run := func(options benders.Options) decompose.Result {
		return solve(t.Context(), t, p, nil, decompose.Options{Options: options})
	}
	want := run(benders.Options{Threads: 1})
	if got := run(benders.Options{Threads: 3}); !reflect.DeepEqual(got, want) || want.Nodes < 50 || want.Iterations > 0 {
		t.Errorf("three threads take %d nodes, and one takes %d with %d pivots", got.Nodes, want.Nodes, want.Iterations)
	}
	if got := run(benders.Options{NodeLimit: 20}); got.Status != model.NodeLimit || got.Nodes != 20 || got.Bound > want.Objective {
		t.Errorf("got %v after %d nodes, with the bound %v", got.Status, got.Nodes, got.Bound)
	}
}

// deafHost takes no solution, so the search must reach the optimum by its bounds alone.
type deafHost struct{ cutoff float64 }

func (h deafHost) Incumbent() (objective, cutoff float64) { return h.cutoff, h.cutoff }
func (deafHost) Offer(context.Context, []float64) error   { return nil }
func (deafHost) Visited(*ascent.Node, float64)            {}

func TestAscentNeverPrunesTheOptimum(t *testing.T) {
	for k := range seedCount() / 2 {
		c, p := randomChoices(10*k, 10, 20), &ascent.Problem{Settings: make([]ascent.Setting, 10)}
		for _, v := range c.Vars[:10] {
			p.Costs = append(p.Costs, v.Cost)
		}
		for _, prices := range c.prices {
			var offers []ascent.Offer
			for j, price := range prices {
				if !math.IsInf(price, 1) {
					offers = append(offers, ascent.Offer{Price: price, Binary: int32(j)})
				}
			}
			slices.SortFunc(offers, func(a, b ascent.Offer) int { return cmp.Compare(a.Price, b.Price) })
			p.Blocks = append(p.Blocks, offers)
		}
		best := c.least(anyCorner)
		search := ascent.New(p, deafHost{1.001 * best}, 1)
		_, err := search.Start(t.Context())
		for err == nil && !search.IsDone() {
			err = search.Advance(t.Context(), math.MaxInt)
		}
		if err != nil || search.Bound() > best || search.Bound() < best*(1-1e-12) {
			t.Errorf("seed %d: the search ends at %v, %v; want %v", 10*k, search.Bound(), err, best)
		}
	}
}

// Each of 30 triangles has a customer on every side, whom only its two corners serve for nothing. So each needs two corners,
// and its relaxation one and a half. A tree must try the combinations of all triangles, but one cutting plane settles each.
func TestAscentYieldsWhereItsGapDoesNotClose(t *testing.T) {
	const triangles = 30
	p := &model.Problem{}
	for range 3 * triangles {
		p.AddVar(model.Variable{Upper: 1, Cost: 10, Integer: true})
	}
	for side := range model.Var(3 * triangles) {
		var served model.Expr
		for corner := range model.Var(3 * triangles) {
			share := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: 100})
			if corner/3 == side/3 && corner != side {
				p.Vars[share].Cost = 0
			}
			p.Require("", model.Sum(share, corner.Times(-1)).AtMost(0))
			served = served.Plus(share)
		}
		p.Require("", served.AtLeast(1))
	}
	got := solve(t.Context(), t, p, nil, decompose.Options{Options: benders.Options{NodeLimit: 2000}})
	if got.Status != model.Optimal || math.Abs(got.Objective-2*10*triangles) > 1e-6 {
		t.Errorf("got %v %v after %d nodes", got.Status, got.Objective, got.Nodes)
	}
}
