package main

import (
	"context"
	"fmt"
	"log"
)

// Two triangles, each 16 round, would give every city two edges. Lazy rows forbid them, so the tour crosses the gap
// twice and takes two sides of each triangle: 2·10 + 4·5.
func Example() {
	cities := []city{{4, 0}, {14, 6}, {0, 3}, {14, 0}, {4, 6}, {18, 3}}
	tour, result, err := shortestTour(context.Background(), cities)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v has the length %.2f\n", tour, result.Objective)
	// Output: [0 2 4 1 5 3] has the length 40.00
}
