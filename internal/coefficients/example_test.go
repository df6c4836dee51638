package coefficients_test

import (
	"fmt"

	"github.com/corepoint/corepoint/internal/coefficients"
	"github.com/corepoint/corepoint/model"
)

func ExampleLargest() {
	fmt.Println(coefficients.Largest([]model.Term{{Var: 0, Coef: 2}, {Var: 1, Coef: -5}}), coefficients.Largest(nil))
	// Output: 5 0
}
