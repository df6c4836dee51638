package benders_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/model"
)

// forms is a [benders.Former] whose blocks are written out in advance.
type forms []*benders.Form

func (f forms) Form(block int, _, _ []float64) *benders.Form { return f[block] }

func (f forms) Blocks() []benders.Block {
	blocks := make([]benders.Block, len(f))
	for b := range blocks {
		blocks[b] = benders.Block{Group: b, Lower: math.Inf(-1)}
	}
	return blocks
}

// generators buys generators at 10 each. On each day they make up to 4 units each at 1 a unit, and up to 6 more can
// be imported at 3.
func generators(demands ...float64) *benders.Problem {
	master := &model.Problem{}
	bought := master.Integer("bought", 0, 10)
	master.Minimize(bought.Times(10))

	var days forms
	for _, demand := range demands {
		day := &model.Problem{}
		made, imported := day.Continuous("made", 0, math.Inf(1)), day.Continuous("imported", 0, 6)
		day.Minimize(made, imported.Times(3))
		day.Require("demand", model.Sum(made, imported).AtLeast(demand))
		day.Require("capacity", model.Sum(made).AtMost(0)) // with its link: made − 4·bought ≤ 0
		days = append(days, &benders.Form{Problem: day, Links: [][]model.Term{nil, {bought.Times(-4)}}})
	}
	return &benders.Problem{Master: master, Subproblem: benders.Linear(days)}
}

func ExampleSolve() {
	result, err := benders.Solve(context.Background(), generators(7, 15), benders.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: buy %.0f, for a total of %.0f\n", result.Status, result.X[0], result.Objective)
	// Output: optimal: buy 3, for a total of 58
}

func ExampleObserverFunc() {
	show := func(event benders.Event) {
		if event.Kind == benders.CutEvent && event.Cut.Kind == benders.Feasibility {
			fmt.Printf("buy at least %.2f\n", -event.Cut.Constant/event.Cut.Terms[0].Coef)
		}
	}
	options := benders.Options{Selector: benders.Classic(), Observer: benders.ObserverFunc(show)}
	if _, err := benders.Solve(context.Background(), generators(15), options); err != nil {
		log.Fatal(err)
	}
	// Output: buy at least 2.25
}

// towardsCenter separates at the master's point, and of the optimal duals takes the best at the center.
type towardsCenter struct{}

func (towardsCenter) Select(_ context.Context, state *benders.State) ([]benders.Choice, error) {
	return []benders.Choice{{Point: state.Point, Core: state.Center}}, nil
}

func ExampleSelector() {
	problem := generators(7, 15)
	problem.Center = []float64{5}
	result, err := benders.Solve(context.Background(), problem, benders.Options{Selector: towardsCenter{}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.0f\n", result.Status, result.Objective)
	// Output: optimal: 58
}

// shortfall is one block, whose cost Q(x) = 7·max(0, 10 − 4x) is known in closed form.
type shortfall struct{ query *benders.Query }

func (*shortfall) Blocks() []benders.Block { return []benders.Block{{Lower: 0}} }

func (s *shortfall) Prepare(_ context.Context, query *benders.Query) { s.query = query }

func (s *shortfall) Solve(_ context.Context, _, _ int, cut *benders.Cut) error {
	if 4*s.query.Point[0] < 10 { // Otherwise the empty cut, θ ≥ 0, is the right one.
		cut.Constant = 70
		cut.Add(0, -28)
	}
	return nil
}

func ExampleSubproblem() {
	master := &model.Problem{}
	master.Minimize(master.Integer("bought", 0, 10).Times(15))
	result, err := benders.Solve(context.Background(), &benders.Problem{Master: master, Subproblem: &shortfall{}}, benders.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("buy %.0f, for a total of %.0f\n", result.X[0], result.Objective)
	// Output: buy 2, for a total of 44
}
