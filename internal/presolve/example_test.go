package presolve_test

import (
	"context"
	"fmt"

	"github.com/corepoint/corepoint/internal/presolve"
	"github.com/corepoint/corepoint/model"
)

// The row only restates a bound, and without it each variable goes to its better bound.
func ExampleReduce() {
	p := &model.Problem{}
	x, y := p.Continuous("x", 0, 10), p.Continuous("y", 1, 5)
	p.Maximize(x, y.Times(-1))
	p.Require("limit", model.Sum(x.Times(2)).AtMost(8))

	reduction := presolve.Reduce(context.Background(), p)
	fmt.Println(len(reduction.Problem.Vars), "variables are left")
	solution := reduction.Restore(presolve.Solution{})
	fmt.Println(solution.X, solution.Duals)
	// Output:
	// 0 variables are left
	// [4 1] [0.5]
}
