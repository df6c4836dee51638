package simplex

import (
	"fmt"
	"math"

	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// program is the data of an LP. Variables 0 to n−1 are structural, and n+i is the logical of row i.
type program struct {
	n, m   int
	sense  model.Sense
	offset float64

	matrix *sparse.Matrix // scaled; a column is active while it can enter the basis
	units  []sparse.Entry // the columns of the logicals
	scale  []float64      // by variable: the original value is the scaled value times this

	vectors

	work int64 // spent on these data, over all solves; see [LP.Work]
}

// vectors are the bounds and the costs, by variable. Costs are to be minimized, and everything but given is scaled.
type vectors struct {
	given        []datum
	lower, upper []float64 // may be shifted during a solve
	cost         []float64 // may be shifted during a solve
	trueCost     []float64

	edited  []int32 // variables whose bounds changed since the last solve
	crossed int     // variables whose lower bound exceeds their upper bound
	widened bool    // the last solve left the working bounds of some rows wider than the given ones

	hasNoRay bool // the recession cone has been searched, and no edit since can have added a ray
}

// datum is a variable or a row as the user gave it.
type datum struct{ lower, upper, cost float64 }

// huge is the size of a bound that is respected but never chosen to start from, as it would swamp the data.
const huge = 1e10

var infinity = math.Inf(1)

// column returns the scaled column of any variable.
func (p *program) column(j int) []sparse.Entry {
	if j < p.n {
		return p.matrix.Column(j)
	}
	return p.units[j-p.n : j-p.n+1]
}

// loadBounds sets the working bounds of variable j to the given ones.
func (p *program) loadBounds(j int) {
	p.lower[j], p.upper[j] = p.given[j].lower/p.scale[j], p.given[j].upper/p.scale[j]
}

// loadCost sets the working cost of variable j to the given one.
func (p *program) loadCost(j int) {
	p.trueCost[j] = p.sense.Sign() * p.given[j].cost * p.scale[j]
	p.cost[j] = p.trueCost[j]
}

// setBounds only notes the change, so that a bound that is set and set back before a solve costs nothing.
func (p *program) setBounds(j int, lower, upper float64) {
	old := p.given[j]
	if lower == old.lower && upper == old.upper {
		return
	}
	p.setGiven(j, datum{lower, upper, old.cost})
	if len(p.edited) <= len(p.given) {
		p.edited = append(p.edited, int32(j))
	}
}

func (p *program) setGiven(j int, d datum) {
	old := p.given[j]
	if p.hasNoRay && (d.lower == -infinity && old.lower > d.lower || d.upper == infinity && old.upper < d.upper) {
		p.hasNoRay = false
	}
	if old.lower > old.upper {
		p.crossed--
	}
	if d.lower > d.upper {
		p.crossed++
	}
	p.given[j] = d
}

// boxed reports whether variable j can be moved to either bound.
func (p *program) boxed(j int) bool { return p.lower[j] > -huge && p.upper[j] < huge }

// restingPlace returns the nonbasic place for variable j that is closest to the one wished for.
func (p *program) restingPlace(j int, wish place) place {
	lower, upper := p.lower[j], p.upper[j]
	lowerIsNearer := lower >= 0 || upper >= huge || -lower <= upper // to zero
	switch {
	case lower == upper:
		return fixed
	case wish == atUpper && upper < huge, wish == atLower && lower > -huge:
		return wish
	case lower > -huge && lowerIsNearer:
		return atLower
	case upper < huge:
		return atUpper
	}
	return atZero
}

// flipRange returns the distance between the bounds of variable j, or +∞ if it must not be flipped.
func (p *program) flipRange(j int32) float64 {
	if distance := p.upper[j] - p.lower[j]; distance < huge {
		return distance
	}
	return infinity
}

// appendRows adds rows whose logicals have been inserted and given a scale.
func (p *program) appendRows(rows []model.Row) {
	var block []sparse.Entry
	if p.m == 0 { // Later rows get memory of their own, which deleting them frees.
		block = make([]sparse.Entry, solving.CountTerms(rows))
	}
	for _, row := range rows {
		logical := p.n + p.m
		if len(block) < len(row.Terms) {
			block = make([]sparse.Entry, len(row.Terms))
		}
		entries, factor := block[:0], 1/p.scale[logical]
		for _, t := range row.Terms {
			if t.Coef != 0 {
				entries = append(entries, sparse.Entry{Index: int32(t.Var), Value: t.Coef * (p.scale[t.Var] * factor)})
			}
		}
		block = block[len(row.Terms):]
		p.matrix.AddRow(entries)
		p.m++
		p.given[logical] = datum{lower: -infinity, upper: infinity} // which is what the lack of the row meant
		p.setGiven(logical, datum{lower: row.Lower, upper: row.Upper})
		p.loadBounds(logical)
	}
}

func (p *program) checkVar(v model.Var) error {
	if v < 0 || int(v) >= p.n {
		return fmt.Errorf("simplex: variable %d is not among the %d of the LP", v, p.n)
	}
	return nil
}

func (p *program) checkRow(i int) error {
	if i < 0 || i >= p.m {
		return fmt.Errorf("simplex: row %d is not among the %d of the LP", i, p.m)
	}
	return nil
}
