// Package numeric holds what package math lacks: a test for finite values, the relative gap, and functions that give
// the same bits on every processor.
package numeric
