package main

import (
	"context"
	"fmt"
	"log"
	"math"
)

// The solve agrees with trying every three sites. Two choices tie, so only the distance is shown.
func Example() {
	result, err := solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	best := math.Inf(1)
	for a := range towns {
		for b := range a {
			for c := range b {
				total := 0.0
				for customer := range towns {
					total += min(distance(customer, a), distance(customer, b), distance(customer, c))
				}
				best = min(best, total)
			}
		}
	}
	fmt.Printf("%v: %.6f, and by enumeration %.6f\n", result.Status, result.Objective, best)
	// Output: optimal: 71.397421, and by enumeration 71.397421
}
