package formattest_test

import (
	"fmt"

	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/internal/formattest"
)

func ExampleDescribe() {
	var p model.Problem
	x := p.Integer("x", 0, 9)
	p.Maximize(x.Times(3))
	p.Require("limit", model.Sum(x.Times(2)).AtMost(7))
	fmt.Println(formattest.Describe(&p))
	// Output: max 0; 3 x [0,9] int; limit: 2 x [-Inf,7]
}
