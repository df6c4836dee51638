// Package milp holds a mixed-integer program in the form that the search works on: it is minimized,
// its integer variables have integer bounds, and its matrix can be read by row and by column.
package milp
