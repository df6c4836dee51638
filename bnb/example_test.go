package bnb_test

import (
	"context"
	"fmt"
	"log"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
)

func knapsack() (p *model.Problem, stove, rope model.Var) {
	p = &model.Problem{}
	tent := p.Binary("tent")
	stove, rope = p.Binary("stove"), p.Binary("rope")
	p.Maximize(tent.Times(9), stove.Times(6), rope.Times(5))
	p.Require("weight", model.Sum(tent.Times(5), stove.Times(3), rope.Times(3)).AtMost(7))
	return p, stove, rope
}

func ExampleSolve() {
	p := &model.Problem{}
	chairs, tables := p.Integer("chairs", 0, 10), p.Integer("tables", 0, 10)
	p.Maximize(chairs.Times(5), tables.Times(8))
	p.Require("labour", model.Sum(chairs, tables).AtMost(6))
	p.Require("wood", model.Sum(chairs.Times(5), tables.Times(9)).AtMost(45))

	result, err := bnb.Solve(context.Background(), p, bnb.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.X[chairs], result.X[tables])
	// Output: optimal 40 0 5
}

// A lazy row is stated only when a candidate solution breaks it.
func ExampleOptions_lazy() {
	p, stove, rope := knapsack()
	lazy := func(x []float64) ([]model.Row, error) {
		if x[stove] == 1 && x[rope] == 1 {
			return []model.Row{model.Sum(stove, rope).AtMost(1)}, nil
		}
		return nil, nil
	}
	result, err := bnb.Solve(context.Background(), p, bnb.Options{Lazy: lazy})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective, result.X)
	// Output: 9 [1 0 0]
}

// A pool that cannot be filled holds every solution.
func ExampleOptions_pool() {
	p, _, _ := knapsack()
	result, err := bnb.Solve(context.Background(), p, bnb.Options{PoolSize: 100, FillPool: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, solution := range result.Pool {
		fmt.Println(solution.Objective, solution.Dense(len(p.Vars)))
	}
	// Output:
	// 11 [0 1 1]
	// 9 [1 0 0]
	// 6 [0 1 0]
	// 5 [0 0 1]
	// 0 [0 0 0]
}

func ExampleTechnique() {
	p, _, _ := knapsack()
	options := bnb.Options{Disable: bnb.Presolve | bnb.AllCuts | bnb.Diving}
	result, err := bnb.Solve(context.Background(), p, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective, "without", options.Disable)
	// Output: 11 without Presolve|AllCuts|Diving
}
