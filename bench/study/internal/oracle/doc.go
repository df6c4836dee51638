// Package oracle gives a solve, for nothing, what a policy could at best predict. The time that is then saved bounds
// what learning can gain.
package oracle
