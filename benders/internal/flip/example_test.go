package flip_test

import (
	"fmt"

	"github.com/corepoint/corepoint/benders/internal/flip"
	"github.com/corepoint/corepoint/model"
)

// One of two plants must be open. The first is cheaper to open, but a cut says that the second saves more than that.
func Example() {
	master := &model.Problem{}
	first, second := master.Binary("first"), master.Binary("second")
	master.Minimize(model.Sum(first.Times(3), second.Times(5)))
	master.Require("", model.Sum(first, second).AtLeast(1))

	search := flip.New(master)
	search.AddOptimalityCut(10, []model.Term{second.Times(-4)})
	x := []float64{1, 0}
	price := search.Descend(x, []float64{0, 0}, []float64{1, 1})
	fmt.Println(x, price)
	// Output: [0 1] 11
}
