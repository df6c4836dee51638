// Package presolve makes a mixed-integer program smaller and its LP relaxation tighter.
//
// The reductions are those of Savelsbergh (1994) and of Achterberg, Bixby, Gu, Rothberg and Weninger (2020).
// A primal reduction keeps every solution. A dual one keeps at least one optimal solution, which it
// can promise only if it sees every row.
//
// Where a rule is the same as for an LP, the LP's presolve finds the reduction: parallel rows, parallel columns, and
// columns that bounds on the duals decide. The [Map] holds the postsolve stack.
package presolve
