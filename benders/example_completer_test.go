package benders_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/model"
)

// dispatch is a subproblem with a method of its own: on each day, the plants that are built run, the cheapest first.
// It finds only the price of power, which is the multiplier of the one free row, and leaves the cut to its completer.
type dispatch struct {
	forms
	completer benders.Completer
	query     *benders.Query
}

var plants = []struct{ building, running, capacity float64 }{{40, 1, 6}, {12, 2, 5}, {9, 4, 4}, {5, 7, 8}}

func (d *dispatch) Prepare(_ context.Context, query *benders.Query) { d.query = query }

func (d *dispatch) Solve(_ context.Context, lane, day int, cut *benders.Cut) error {
	cut.Kind, cut.Multipliers = benders.Feasibility, []float64{1} // the ray, unless the plants suffice
	left := d.forms[day].Problem.Rows[0].Lower
	for j, plant := range plants {
		left -= plant.capacity * d.query.Point[j]
		if left <= 1e-9 {
			cut.Kind, cut.Multipliers[0] = benders.Optimality, plant.running
			break
		}
	}
	if !d.completer.Complete(lane, day, d.query, cut) {
		return fmt.Errorf("the multipliers %v give no cut", cut.Multipliers)
	}
	return nil
}

func ExampleLinearCompleter() {
	master, days := &model.Problem{}, forms{}
	for _, plant := range plants {
		master.AddVar(model.Variable{Upper: 1, Cost: plant.building, Integer: true})
	}
	for _, demand := range []float64{4, 9, 13} {
		day := &benders.Form{Problem: &model.Problem{Rows: []model.Row{{Lower: demand, Upper: math.Inf(1)}}}, Links: [][]model.Term{nil}}
		for j, plant := range plants {
			made := day.Problem.AddVar(model.Variable{Upper: math.Inf(1), Cost: plant.running})
			day.Problem.Rows[0].Terms = append(day.Problem.Rows[0].Terms, made.Times(1))
			day.Problem.Require("", model.Sum(made).AtMost(0)) // with its link: made ≤ capacity·built
			day.Links = append(day.Links, []model.Term{model.Var(j).Times(-plant.capacity)})
		}
		days = append(days, day)
	}
	completer := benders.LinearCompleter(days)
	problem := &benders.Problem{Master: master, Subproblem: &dispatch{forms: days, completer: completer}, Completer: completer}
	result, err := benders.Solve(context.Background(), problem, benders.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("build %.0f, for a total of %.0f\n", result.X, result.Objective)
	// Output: build [1 1 1 0], for a total of 101
}
