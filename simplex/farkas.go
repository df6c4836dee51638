package simplex

import (
	"math"

	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/tolerance"
)

// farkasRay proves an LP infeasible.
//
// When no variable can enter, the leaving row of B⁻¹ is a Farkas ray y, and its Lagrangian bound is the margin by which
// the rows that it combines cannot be met. Letting row i miss its bound by tᵢ takes |yᵢ|tᵢ off that margin. So the LP is
// infeasible only if the margin is beyond the tolerance. Otherwise the rows are widened for the rest of the solve.
type farkasRay struct {
	*core
	y           []sparse.Entry // scaled
	multipliers []float64      // unscaled, by row; empty until a ray is stored
	original    map[int]datum  // the given bounds of the logicals that the solve in progress has widened
}

// find sets y to sign times the row of B⁻¹ without its noise, and returns the margin that it proves.
func (f *farkasRay) find(sign float64) (margin float64) {
	largest := largestEntry(f.tableau.rowOfInverse)
	for _, level := range noiseLevels {
		f.y = f.y[:0]
		f.proof.start(nil, 0)
		for _, e := range f.tableau.rowOfInverse {
			j, y := f.data.n+int(e.Index), sign*e.Value
			if math.Abs(y) > level*largest && numeric.IsFinite(numeric.BoundFor(y, f.data.lower[j], f.data.upper[j])) {
				f.y = append(f.y, sparse.Entry{Index: e.Index, Value: y})
				f.proof.addRow(int(e.Index), y)
			}
		}
		f.proof.minimize(nil)
		if f.proof.bound > 0 || (!f.factors.fresh() && level > noiseLevels[0]) {
			break
		}
	}
	return f.proof.bound
}

func (f *farkasRay) store() {
	f.multipliers = sparse.Zeroed(f.multipliers, f.data.m)
	for _, e := range f.y {
		f.multipliers[e.Index] = e.Value / f.data.scale[f.data.n+int(e.Index)]
	}
}

// forgives reports whether the margin of the ray is within the tolerance: its rows must have the room, and their sum
// must be allowed to miss by so much.
func (f *farkasRay) forgives(margin float64) bool {
	if margin > f.roomInRay() {
		return false
	}
	var sum tolerance.Combination
	for _, e := range f.y {
		i := int(e.Index)
		scale := f.data.scale[f.data.n+i]
		weight, limit, row := e.Value/scale, f.givenLimit(i, e.Value), f.rowAtBasis(i)
		sum.AddRow(weight, &row, limit)
		for _, entry := range f.data.matrix.Row(i) {
			k := int(entry.Index)
			coef, value := entry.Value*scale/f.data.scale[k], f.basis.value(k)*f.data.scale[k]
			sum.AddNumber(coef, -weight*value)
			if f.basis.place[k] != inBasis { // Its value is a bound.
				sum.AddNumber(value, -weight*coef)
			}
		}
	}
	return margin <= sum.Allowance()
}

// roomInRay returns how much of a margin the rows of the ray can still take up.
func (f *farkasRay) roomInRay() float64 {
	together := 0.0
	for _, e := range f.y {
		together += math.Abs(e.Value) * f.roomInRow(int(e.Index), e.Value)
	}
	return together
}

// roomInRow returns how much further row i may be widened on the side that the multiplier y takes, scaled.
func (f *farkasRay) roomInRow(i int, y float64) float64 {
	const usable = 0.99 // leaves something for the residual of the row's equation
	j := f.data.n + i
	side, limit, row := numeric.BoundFor(y, f.data.lower[j], f.data.upper[j]), f.givenLimit(i, y), f.rowAtBasis(i)
	used := math.Abs(side - limit/f.data.scale[j])
	return max(0, usable*row.Allowance(limit)/f.data.scale[j]-used-f.tolerances.primalSlack(j, side))
}

// givenLimit returns the user's bound on the side of row i that the multiplier y takes.
func (f *farkasRay) givenLimit(i int, y float64) float64 {
	given, found := f.original[f.data.n+i]
	if !found {
		given = f.data.given[f.data.n+i]
	}
	return numeric.BoundFor(y, given.lower, given.upper)
}

// rowAtBasis returns row i at the basic solution, unscaled.
func (f *farkasRay) rowAtBasis(i int) (row tolerance.Row) {
	for _, e := range f.data.matrix.Row(i) {
		k := int(e.Index)
		value := f.basis.value(k)
		if f.basis.place[k] == fixed {
			value = 0 // It has no rounding error, and its coefficient may be a big M.
		}
		row.Add(e.Value*f.data.scale[f.data.n+i]/f.data.scale[k], value*f.data.scale[k], false)
	}
	return row
}

// widenRows takes a margin off the ray, by using the same share of the room in each of its rows.
func (f *farkasRay) widenRows(margin float64) {
	const (
		overshoot = 1.5  // so that the same ray does not come back with a remainder
		generous  = 0.02 // A face without an interior has thousands of such rays, so each gets more, up to this share.
	)
	needed := margin / f.roomInRay()
	share := min(1, max(overshoot*needed, min(generous, math.Ldexp(needed, f.run.widenings))))
	if f.original == nil {
		f.original = map[int]datum{}
	}
	for _, e := range f.y {
		j := f.data.n + int(e.Index)
		miss := share * f.roomInRow(int(e.Index), e.Value) * f.data.scale[j]
		if _, found := f.original[j]; !found {
			f.original[j] = f.data.given[j]
		}
		if e.Value > 0 {
			f.data.given[j].lower -= miss
		} else {
			f.data.given[j].upper += miss
		}
		f.data.edited = append(f.data.edited, int32(j))
	}
	f.data.widened = true
	f.run.widenings++
	if f.run.widenings > f.data.m {
		f.run.setbacks++
	}
}

// narrowRows gives the user's bounds back. The working bounds, to which the solution belongs, follow at the next solve.
func (f *farkasRay) narrowRows() {
	for j, original := range f.original {
		f.data.given[j] = original
	}
	clear(f.original)
}
