// Package cut finds inequalities that every solution satisfies and an LP solution does not.
//
// Gomory, MIR, cover and flow-cover cuts share one path: add up some rows, shift each variable to a bound, which gives
// a knapsack, round or lift that, and shift back. The sum is always formed from the rows themselves, so an
// inexact multiplier makes a cut weaker and never wrong. Clique and implied-bound cuts come from the table of
// cliques and implications.
package cut
