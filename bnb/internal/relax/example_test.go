package relax_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/bnb/internal/relax"
	"github.com/corepoint/corepoint/model"
)

// The LP follows the domain: the branch x ≥ 2 moves its solution, and raises the bound from 4.5 to 6.
func ExampleRelaxation() {
	p := &model.Problem{}
	x, y := p.Integer("x", 0, 5), p.Continuous("y", 0, 5)
	p.Minimize(x.Times(3), y.Times(2))
	p.Require("demand", model.Sum(x.Times(2), y).AtLeast(3))
	r, err := relax.New(milp.New(p), true)
	if err != nil {
		log.Fatal(err)
	}
	solve := func() {
		status := r.Solve(context.Background(), math.Inf(1), 0)
		fmt.Printf("%v: %.1f at x = %.1f\n", status, r.LP.Objective(), r.LP.Values()[x])
	}
	solve()
	r.Domain.Tighten(domain.AtLeast(int(x), 2))
	solve()
	// Output:
	// optimal: 4.5 at x = 1.5
	// optimal: 6.0 at x = 2.0
}
