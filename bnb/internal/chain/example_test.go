package chain_test

import (
	"fmt"

	"github.com/corepoint/corepoint/bnb/internal/chain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

// Opening the second site breaks the row "one site", so the first closes. The cost θ then follows, from 7 down to 4.
func ExampleWalker() {
	p := &model.Problem{}
	first, second, theta := p.Binary("first"), p.Binary("second"), p.Continuous("theta", 0, 10)
	p.Minimize(theta)
	p.Require("one site", model.Sum(first, second).Equals(1))
	p.Require("cut", model.Sum(theta, second.Times(3)).AtLeast(7))

	walker := chain.New(milp.New(p))
	walker.Start([]float64{1, 0, 7})
	found := walker.Try(int(second), 1)
	fmt.Println(found, walker.X)
	walker.Undo()
	fmt.Println(walker.X)
	// Output:
	// true [0 1 4]
	// [1 0 7]
}
