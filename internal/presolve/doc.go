// Package presolve shrinks a linear program before it is solved, and carries a solution of the smaller
// program back to the original: values, duals and a basis.
//
// [Reduce] applies one reduction after another, each of which leaves an equivalent program, and keeps
// them on a stack. [Reduction.Restore] undoes them in reverse order. Each undoing turns an optimal basic
// solution of the program after its reduction into one of the program before it. So it restores as many
// basic variables as rows, and gives each nonbasic variable and row the side that its dual's sign calls for.
//
// Inside the package the objective is minimized, integrality is ignored, and the reduced costs are
// d = c − Aᵀy. Presolve gives no verdicts: when it suspects that there is no optimum it gives up, and
// leaves the proof to a solver that can return a ray of the original.
//
//	rows.go         empty, singleton, redundant and forcing rows
//	columns.go      fixed and empty columns, and those that at most one row holds back
//	substitute.go   doubleton equations and implied free columns
//	dominated.go    columns and rows decided by bounds on the duals
//	parallel.go     rows and columns that are multiples of others
//	slack.go        singleton columns without cost
//	rules.go        the rules above that also hold with integers, for the presolve of package bnb
package presolve
