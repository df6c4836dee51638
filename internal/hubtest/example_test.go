package hubtest_test

import (
	"fmt"

	"github.com/corepoint/corepoint/internal/hubtest"
	"github.com/corepoint/corepoint/internal/testenv"
)

// A table counts hubs from 1, and the solver from 0.
func Example() {
	row := testenv.Row{Name: "towns.csv", Columns: map[string]string{"n": "5", "flags": "--routing single --hubs 2", "hubs": "1 4"}}
	fmt.Println(hubtest.Name(row))
	fmt.Println(hubtest.Size(row), "nodes, hubs", hubtest.Hubs(row))
	// Output:
	// towns.csv,routing=single,hubs=2
	// 5 nodes, hubs [0 3]
}
