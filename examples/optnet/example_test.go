package main

import "fmt"

// A puzzle has one completion. The learner sees such pairs, and never the rules.
func Example_puzzle() {
	clues := grid{
		1, 0, 3, 0,
		0, 4, 0, 2,
		2, 0, 4, 0,
		0, 3, 0, 1,
	}
	fmt.Println(clues.completions())
	// Output: [[1 2 3 4 3 4 1 2 2 1 4 3 4 3 2 1]]
}
