package main

import (
	"context"
	"fmt"
	"log"

	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/model"
)

var (
	warehouses = []struct {
		name           string
		capacity, rent float64
	}{{"Leeds", 60, 300}, {"Bristol", 50, 260}, {"Glasgow", 40, 150}, {"London", 90, 500}}

	shops = []struct {
		demand  float64
		freight []float64 // for one unit, from each warehouse
	}{
		{20, []float64{1, 5, 4, 5}},
		{25, []float64{5, 1, 8, 3}},
		{15, []float64{4, 8, 1, 9}},
		{35, []float64{5, 3, 9, 1}},
		{20, []float64{2, 2, 6, 3}},
	}
)

// build returns the model and the variables that say which warehouses are open.
func build() (*model.Problem, []model.Var) {
	p := &model.Problem{}
	var open []model.Var
	var cost model.Expr
	received := make([]model.Expr, len(shops))
	for w, warehouse := range warehouses {
		open = append(open, p.Binary("open_"+warehouse.name))
		cost = cost.Plus(open[w].Times(warehouse.rent))
		var sent model.Expr
		for s, shop := range shops {
			ship := p.Continuous(fmt.Sprint("ship_", warehouse.name, "_", s), 0, shop.demand)
			sent, received[s] = sent.Plus(ship), received[s].Plus(ship)
			cost = cost.Plus(ship.Times(shop.freight[w]))
		}
		p.Require("capacity_"+warehouse.name, sent.Minus(open[w].Times(warehouse.capacity)).AtMost(0))
	}
	for s, shop := range shops {
		p.Require(fmt.Sprint("demand_", s), received[s].Equals(shop.demand))
	}
	p.Minimize(cost)
	return p, open
}

func main() {
	p, open := build()
	d, err := decompose.Model(p, nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := d.Solve(context.Background(), decompose.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d)
	fmt.Printf("%v at a cost of %.0f\n", result.Status, result.Objective)
	for w, warehouse := range warehouses {
		if result.X[open[w]] == 1 {
			fmt.Println("open", warehouse.name)
		}
	}
}
