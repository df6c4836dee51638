package main

import (
	"context"
	"fmt"
	"os"
	"strings"
)

// The command "corepoint solve -" reads a model from standard input. Both rows are tight at the optimum.
func Example() {
	const workshop = `Maximize
 2 chairs + 3 tables
Subject To
 labour: chairs + tables <= 4
 wood: chairs + 3 tables <= 6
End`
	var output strings.Builder
	status := run(context.Background(), []string{"solve", "-", "--quiet"}, strings.NewReader(workshop), &output, os.Stderr)
	answer, _, _ := strings.Cut(output.String(), "\nWork") // The last line holds a time.
	fmt.Println(answer)
	fmt.Println("exit status", status)
	// Output:
	// Model       -: LP, maximize, 2 variables, 2 rows, 4 nonzeros
	// Status      optimal
	// Objective   9
	// Solution    chairs = 3
	//             tables = 1
	// exit status 0
}
