package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/smps"
)

var crops = []struct {
	name                string
	planting            float64 // $ an acre
	yield, feed, quota  float64 // tons: from an acre in a usual year, that the cattle need, and that fetch the full price
	buy, sell, overflow float64 // $ a ton
}{
	{"wheat", 150, 2.5, 200, math.Inf(1), 238, 170, 0},
	{"corn", 230, 3, 240, math.Inf(1), 210, 150, 0},
	{"beets", 260, 20, 0, 6000, 1000, 36, 10},
}

func build() *smps.Problem {
	// The first stage comes first in the core.
	core := &model.Problem{}
	var land, profit model.Expr
	acres := make([]model.Var, len(crops))
	for c, crop := range crops {
		acres[c] = core.Continuous(crop.name, 0, math.Inf(1))
		land, profit = land.Plus(acres[c]), profit.Minus(acres[c].Times(crop.planting))
	}
	core.Require("land", land.AtMost(500))
	p := &smps.Problem{Core: core, FirstVars: len(core.Vars), FirstRows: len(core.Rows)}

	balance := make([]int, len(crops))
	for c, crop := range crops {
		bought := core.Continuous("buy_"+crop.name, 0, crop.feed)
		sold := core.Continuous("sell_"+crop.name, 0, crop.quota)
		dumped := core.Continuous("dump_"+crop.name, 0, math.Inf(1))
		left := model.Sum(acres[c].Times(crop.yield), bought).Minus(sold).Minus(dumped)
		balance[c] = core.Require("feed_"+crop.name, left.AtLeast(crop.feed))
		profit = profit.Plus(model.Sum(sold.Times(crop.sell), dumped.Times(crop.overflow), bought.Times(-crop.buy)))
	}
	core.Maximize(profit)

	// A scenario lists what it changes in the core.
	var weather []smps.Outcome
	for _, factor := range []float64{0.8, 1, 1.2} {
		year := smps.Outcome{Probability: 1.0 / 3}
		for c, crop := range crops {
			year.Changes = append(year.Changes, smps.Change{Kind: smps.Coefficient, Row: balance[c], Var: acres[c], Value: factor * crop.yield})
		}
		weather = append(weather, year)
	}
	p.Blocks = [][]smps.Outcome{weather}
	return p
}

func main() {
	d, err := decompose.Stochastic(build())
	if err != nil {
		log.Fatal(err)
	}
	result, err := d.Solve(context.Background(), decompose.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: an expected profit of $%.0f\n", result.Status, result.Objective)
	for c, crop := range crops {
		fmt.Printf("%.0f acres of %s\n", result.X[c], crop.name)
	}
}
