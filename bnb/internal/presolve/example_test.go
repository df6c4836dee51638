package presolve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/corepoint/corepoint/bnb/internal/presolve"
	"github.com/corepoint/corepoint/model"
)

// The piano never fits, so it is fixed at 0. What is left, 3·desk + 4·sofa ≤ 5, is tightened to say that only one fits.
func ExampleRun() {
	p := &model.Problem{}
	piano, desk, sofa := p.Binary("piano"), p.Binary("desk"), p.Binary("sofa")
	p.Minimize(piano.Times(-9), desk.Times(-2), sofa.Times(-3))
	p.Require("van", model.Sum(piano.Times(8), desk.Times(3), sofa.Times(4)).AtMost(5))

	result, err := presolve.Run(context.Background(), p, presolve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.Problem.Rows {
		fmt.Printf("%+v ≤ %v\n", row.Terms, row.Upper)
	}
	fmt.Println("the reduced point [0 1] stands for", result.Map.Expand(nil, []float64{0, 1}))
	// Output:
	// [{Var:0 Coef:1} {Var:1 Coef:1}] ≤ 1
	// the reduced point [0 1] stands for [0 0 1]
}
