// Package heuristic looks for solutions near an LP solution. Each heuristic reports whether it has found
// a new incumbent, and leaves the relaxation as it was.
package heuristic
