// Package tolerance holds the arithmetic of the one rule for feasibility, which docs/numerics.md states.
//
// A [Row] says by how much a point may miss one row or bound. A [Combination] says by how much a weighted sum of rows may be
// missed, and so whether a Farkas ray proves a problem infeasible. Package model applies the first to whole points.
package tolerance
