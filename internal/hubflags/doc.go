// Package hubflags defines the command-line flags that shape a hub instance. The command and the tests
// that follow a table of published optima share them.
package hubflags
