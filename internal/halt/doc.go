// Package halt turns the end of a context into the status of a solve.
package halt
