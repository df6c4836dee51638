// Package relax keeps the LP relaxation of a search in step with its domain and its cuts.
package relax
