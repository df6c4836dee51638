package testenv

import (
	"os"
	"runtime/debug"
	"slices"
	"strings"
)

// plainGCPercent lets the heap grow sixfold between collections. A plain test solves thousands of tiny problems on a heap
// of a few megabytes, and at the default of 100 would spend a third of its time collecting.
const plainGCPercent = 500

// Benchmarks keep the collector that users have, and so do the tests that may hold large problems.
func init() {
	benchmarks := slices.ContainsFunc(os.Args, func(argument string) bool { return strings.HasPrefix(argument, "-test.bench") })
	isSet := func(variable string) bool { return os.Getenv(variable) != "" }
	if !benchmarks && !slices.ContainsFunc([]string{"GOGC", dataVariable, noSkipVariable}, isSet) {
		debug.SetGCPercent(plainGCPercent)
	}
}
