// Optnet learns the rules of 4×4 Sudoku from solved puzzles alone, after Amos and Kolter (ICML 2017).
//
// The whole model is one quadratic program with a variable for each digit in each cell:
//
//	minimize ε‖x‖²/2 − cluesᵀx   subject to   A x = A u,   x ≥ 0,
//
// where u gives every digit the same share. The matrix A starts as noise, and gradients through the
// solver shape it into the hidden constraints. The test puzzles have solutions that training never saw.
package main
