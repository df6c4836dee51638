// Package formattest holds the tests that every format for a [model.Problem] must pass.
package formattest
