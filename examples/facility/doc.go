// Facility decides which warehouses to open. It states the model with the builder, as one mixed-integer program,
// and lets package decompose find the master and the subproblem.
package main
