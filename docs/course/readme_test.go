package course_test

import (
	"context"
	"fmt"
	"log"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
)

func Example_readme() {
	var p model.Problem
	tables, chairs := p.Integer("tables", 0, 100), p.Integer("chairs", 0, 100)
	p.Maximize(tables.Times(50), chairs.Times(30))
	p.Require("wood", model.Sum(tables.Times(4), chairs.Times(2)).AtMost(101))
	p.Require("labour", model.Sum(tables, chairs).AtMost(40))
	result, err := bnb.Solve(context.Background(), &p, bnb.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.X)
	// Output:
	// optimal 1400 [10 30]
}
