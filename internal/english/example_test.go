package english_test

import (
	"fmt"

	"github.com/corepoint/corepoint/internal/english"
)

func ExampleCount() {
	fmt.Printf("%s, %s and %s\n", english.Count(0, "cut"), english.Count(1, "row"), english.Count(2, "node"))
	// Output: 0 cuts, 1 row and 2 nodes
}
