// Package domain keeps the bounds of the variables during a search. Bounds only tighten, every change
// can be undone, and [Domain.Propagate] derives the changes that the rows then imply. Each change
// records its reason, so that a contradiction can be traced to its causes and avoided from then on.
// A [Table] holds the cliques and implications that presolve, propagation and the cuts share.
package domain
