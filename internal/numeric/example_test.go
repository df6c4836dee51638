package numeric_test

import (
	"fmt"
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
)

func ExampleRelativeGap() {
	fmt.Println(numeric.RelativeGap(-200, -250), numeric.RelativeGap(0, 0), numeric.RelativeGap(0, -1), numeric.RelativeGap(math.Inf(1), 3))
	// Output: 0.25 0 +Inf +Inf
}
