// Command user stands for another project that imports simplex and bnb. The script .ci/install gives it a module.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

func main() {
	var p model.Problem
	tables, chairs := p.Integer("tables", 0, 100), p.Integer("chairs", 0, 100)
	p.Maximize(tables.Times(50), chairs.Times(30))
	p.Require("wood", model.Sum(tables.Times(4), chairs.Times(2)).AtMost(101))
	p.Require("labour", model.Sum(tables, chairs).AtMost(40))

	relaxed, err := simplex.Solve(context.Background(), &p, simplex.Options{})
	if err != nil {
		log.Fatal(err)
	}
	whole, err := bnb.Solve(context.Background(), &p, bnb.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("relaxed %.0f, whole %.0f\n", relaxed.Objective, whole.Objective)
}
