// Package bench holds the benchmarks of every layer, and no library code.
//
// The solvers are measured as whole processes on one thread, in turn with their peers (highs, scip, clp, cbc, glpsol),
// and every answer is checked against the published one. A result is a ratio to a peer in the same run.
//
//	export COREPOINT_DATA=/path/to/the/benchmark/sets
//	go test ./bench -run '^$' -bench . -benchtime 1x -timeout 0
//
// These variables adjust a run:
//
//	COREPOINT_BENCH_ONLY    a regular expression that selects instances by name
//	COREPOINT_BENCH_LIMIT   the time limit of each solve, such as 2s
//	COREPOINT_BENCH_CLOCK   "cpu" compares user plus system time, for a busy machine; the default is wall time
//	COREPOINT_BENCH_OTHER   the path of another build of corepoint, which the benchmarks Families and MIPOther run too
//	COREPOINT_BENCH_TABLES  a directory that receives a table of every run, one file a suite; "-" prints the tables
package bench
