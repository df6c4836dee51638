// Package hubtest turns the rows of a table of hub optima into instances, for tests and benchmarks.
package hubtest
