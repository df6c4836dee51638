package facility_test

import (
	"fmt"

	"github.com/corepoint/corepoint/internal/facility"
)

func ExampleGenerate() {
	in := facility.Generate(3, 5, 1)
	fmt.Println(len(in.Model().Vars), "variables: 3 sites, and 3 × 5 shares of demand")
	// Output: 18 variables: 3 sites, and 3 × 5 shares of demand
}
