package milp_test

import (
	"fmt"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

// The bounds of x are rounded inwards. Raising x may break both rows, while y may break one in each direction.
func ExampleNew() {
	p := &model.Problem{}
	x, y := p.Integer("x", 0.5, 3.7), p.Continuous("y", 0, 2.5)
	p.Require("budget", model.Sum(x.Times(2), y).AtMost(7))
	p.Require("order", model.Sum(x, y.Times(-1)).AtMost(1))

	working := milp.New(p)
	fmt.Println("bounds:", working.Lower, working.Upper)
	fmt.Printf("column of x: %+v\n", working.Columns[x])
	fmt.Println("locks:", working.DownLocks, "down,", working.UpLocks, "up")
	// Output:
	// bounds: [1 0] [3 2.5]
	// column of x: [{Row:0 Coef:2} {Row:1 Coef:1}]
	// locks: [0 1] down, [2 1] up
}
