package benders_test

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
)

var forbiddenSeeds = flag.Int("seeds", 240, "how many models with forbidden costs to draw")

// location opens up to three of six sites, and serves each customer from the cheapest open one.
// Some sites and some links are forbidden by their cost.
type location struct {
	opening []float64
	serving [][]float64 // by customer and site
	lower   float64     // of each block
	query   *benders.Query
}

func newLocation(seed uint64) *location {
	const sites, customers = 6, 5
	r := rand.New(rand.NewPCG(seed, 4))
	never := math.Pow10(8 + r.IntN(23))
	costs := func(oneIn int) []float64 {
		drawn := make([]float64, sites)
		for i := range drawn {
			drawn[i] = float64(1+r.IntN(999)) / 100
			if r.IntN(oneIn) == 0 {
				drawn[i] = never
			}
		}
		return drawn
	}
	l := &location{opening: costs(5), lower: []float64{0, math.Inf(-1)}[r.IntN(2)]}
	for range customers {
		l.serving = append(l.serving, costs(2+r.IntN(2)))
	}
	return l
}

func (l *location) master() *model.Problem {
	p := &model.Problem{}
	for _, cost := range l.opening {
		p.AddVar(model.Variable{Upper: 1, Cost: cost, Integer: true})
	}
	open := model.SumOver(len(l.opening), func(i int) model.Var { return model.Var(i) })
	p.Require("", open.AtLeast(1))
	p.Require("", open.AtMost(3))
	return p
}

func (l *location) cost(x []float64) float64 {
	cost := l.master().Objective(x)
	for _, costs := range l.serving {
		least := math.Inf(1)
		for i, c := range costs {
			if x[i] == 1 {
				least = min(least, c)
			}
		}
		cost += least
	}
	return cost
}

func (l *location) best() float64 {
	best, x := math.Inf(1), make([]float64, len(l.opening))
	for set := range 1 << len(x) {
		for i := range x {
			x[i] = float64(set >> i & 1)
		}
		if l.master().CheckFeasible(x) == nil {
			best = min(best, l.cost(x))
		}
	}
	return best
}

func (l *location) Blocks() []benders.Block {
	blocks := make([]benders.Block, len(l.serving))
	for b := range blocks {
		blocks[b] = benders.Block{Group: b / 2, Lower: l.lower}
	}
	return blocks
}

func (l *location) Form(customer int, _, _ []float64) *benders.Form {
	form := &benders.Form{Problem: &model.Problem{}}
	for i, cost := range l.serving[customer] {
		share := form.Problem.AddVar(model.Variable{Upper: math.Inf(1), Cost: cost})
		form.Problem.Require("", model.Sum(share).AtMost(0))
		form.Links = append(form.Links, []model.Term{model.Var(i).Times(-1)})
	}
	form.Problem.Require("", model.SumOver(len(l.opening), func(i int) model.Var { return model.Var(i) }).Equals(1))
	form.Links = append(form.Links, nil)
	return form
}

func (l *location) Prepare(_ context.Context, query *benders.Query) { l.query = query }

// Solve writes the textbook cut θ ≥ c − Σ max(0, c − cᵢ)·xᵢ, where c is the cost of the last site that the customer needs.
func (l *location) Solve(_ context.Context, _, customer int, cut *benders.Cut) error {
	costs := l.serving[customer]
	for _, critical := range slices.Sorted(slices.Values(costs)) {
		cut.Constant = critical
		served := 0.0
		for i, cost := range costs {
			if cost <= critical {
				served += l.query.Point[i]
			}
		}
		if served >= 1-1e-9 {
			break
		}
	}
	for i, cost := range costs {
		cut.Add(model.Var(i), min(0, cost-cut.Constant))
	}
	return nil
}

func TestForbiddenCostsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(testenv.Scaled(*forbiddenSeeds)) {
		l := newLocation(seed)
		p := &benders.Problem{Master: l.master(), Subproblem: l}
		if seed%2 == 0 {
			p.Subproblem = benders.Linear(l)
		}
		if seed%3 == 0 {
			p.Center = slices.Repeat([]float64{0.3}, len(l.opening))
		}
		selectors := []benders.Selector{benders.InOut(), benders.Classic(), benders.Papadakos(), benders.MagnantiWong(10), nil}
		options := benders.Options{
			Selector: selectors[seed%5], Search: benders.Search(seed / 2 % 3), Aggregation: benders.Aggregation(seed / 4 % 4), Threads: 1,
		}
		got, err := benders.Solve(t.Context(), p, options)
		want := l.best()
		if err != nil || got.Status != model.Optimal {
			t.Errorf("seed %d: got %v %v, %v; want %v", seed, got.Status, got.Objective, err, want)
			continue
		}
		if math.Abs(got.Objective-want) > 1e-6*want || l.cost(got.X) > want*(1+1e-6) || got.Bound > want*(1+1e-15) {
			t.Errorf("seed %d: got %v with the bound %v; want %v", seed, got.Objective, got.Bound, want)
		}
	}
}
