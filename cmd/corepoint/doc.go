// Corepoint solves linear, mixed-integer and quadratic programs, and hub location problems.
//
//	corepoint solve model.mps
//	corepoint hub solve --random 30
//
// Run "corepoint --help" for the commands, and see docs/command-line.md for the reference.
// This package holds only flags and printing: everything that it does can be done from Go.
package main
