package domain_test

import (
	"fmt"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

// The row 2x + 3y ≤ 12 gives x ≤ 6 and y ≤ 4. The branch x ≥ 4 leaves 3y ≤ 4, and so y ≤ 1.
func ExampleDomain() {
	p := &model.Problem{}
	x, y := p.Integer("x", 0, 10), p.Integer("y", 0, 10)
	p.Require("budget", model.Sum(x.Times(2), y.Times(3)).AtMost(12))

	d := domain.New(milp.New(p))
	d.Propagate()
	fmt.Println("root:", d.Lower, d.Upper)
	root := d.Mark()
	d.Tighten(domain.AtLeast(int(x), 4))
	d.Propagate()
	fmt.Println("branch:", d.Lower, d.Upper)
	d.Undo(root)
	fmt.Println("undone:", d.Lower, d.Upper)
	// Output:
	// root: [0 0] [6 4]
	// branch: [4 0] [6 1]
	// undone: [0 0] [6 4]
}
