// Package presolve makes a mixed-integer program smaller and its LP relaxation tighter.
//
// The reductions are those of Savelsbergh (1994) and of Achterberg, Bixby, Gu, Rothberg and Weninger (2020).
// A primal reduction keeps every solution. A dual one keeps at least one optimal solution, which it
// can promise only if it sees every row.
package presolve
