// Package chain walks from a solution to its neighbours without an LP.
//
// One integer variable is moved, and each row that this breaks is mended by moving another. A continuous
// variable that shares no row with another one, like the θ of a Benders master, follows: it takes the best
// value that its rows allow. Other continuous variables stay where they are.
package chain
