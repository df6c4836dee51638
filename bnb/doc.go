// Package bnb solves mixed-integer linear programs by branch-and-cut.
//
// [Solve] presolves the problem, strengthens its LP relaxation with cutting planes, and searches a tree
// of subproblems, each solved by the dual simplex from its parent's basis. Callbacks add what the model
// does not state: lazy rows, cuts and solutions. They see the caller's own variables and objective sense,
// whatever presolve has done.
//
// # What can be relied on
//
//   - Every solution has had its integers rounded and has then been checked against the caller's
//     problem and, if there is one, the [Options.Lazy] callback.
//   - A node is discarded, and a variable fixed, only on a bound that the duals prove with rounding accounted for.
//     If the proof falls short or the LP fails, the node is split.
//   - [Result.Bound] is valid however the solve ends.
//   - Callbacks run one at a time, on the goroutine that called Solve or, under [Options.NodesAtOnce], its coroutines.
//   - The result and the sequence of callbacks depend on the problem, the options and the seed, but not on
//     the number of threads. Only a deadline or cancellation makes runs differ.
//
// # Tolerances
//
// Solutions meet the rule of [model.Problem.CheckFeasible]. The gap is relative to the objective, or to the objective
// without its constant if that is smaller.
package bnb
