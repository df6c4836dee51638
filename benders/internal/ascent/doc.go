// Package ascent solves a decomposition in which every block takes the cheapest of the offers that the master's
// binaries have switched on:
//
//	minimize Σⱼ cⱼxⱼ + Σ_b min { p_bj : xⱼ = 1 }.
//
// Such a block has one free row, and any multiplier u_b of it completes to the cut θ_b ≥ u_b − Σⱼ (u_b − p_bj)⁺xⱼ.
// A master that holds only the sum of these cuts needs no LP. Its value is
//
//	L(u) = Σ_b u_b + Σⱼ min ρⱼxⱼ,   with the reduced costs ρⱼ = cⱼ − Σ_b (u_b − p_bj)⁺,
//
// and at the best u that is the bound of a master with all cuts. So in place of collecting cuts in an LP, each node of the
// search improves its one cut, by ascent on u from that of its parent. Any u gives a valid bound.
//
// Read relaxation.go and sweep.go for the bound, local.go for the solutions, and search.go for the tree.
package ascent
