// Custom solves a p-median problem with a subproblem and a selector of its own. The master opens p sites. Each
// customer is a block, whose cut has a closed form and needs no LP.
package main
