// Package coefficients measures the coefficients of a row or a cut.
package coefficients
