// Package flip is local search on the binaries of a master problem, priced by the cuts that are known.
//
// The highest cut at a point x is a bound below its cost, and is called its price here. A move flips one binary, or two,
// which includes every swap. It changes each cut by one or two of its slopes, so thousands of moves are priced in the time
// that the blocks take for one. A descent ends at a point that no move makes cheaper. If even that price does not beat the
// incumbent, the blocks need not be asked.
package flip
