package model

// What the rows force on the switches of [Rule.IsSwitch]: bound propagation that takes only the limits 0 and 1.
// Those are exact, and each variable can gain only a few, so it soon ends.

import (
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/tolerance"
)

// bigM returns the size from which a coefficient of the row is a big M.
func (r Row) bigM() float64 {
	least := math.Inf(1)
	for _, t := range r.Terms {
		if size := math.Abs(t.Coef); 0 < size && size < least {
			least = size
		}
	}
	return tolerance.BigRatio * least
}

// box holds bounds on the variables.
type box struct{ lower, upper []float64 }

// propagate narrows the box by the rows. It sweeps them forwards and backwards in turn, as a chain may be written either way.
func (b box) propagate(rows []Row) {
	for sweep, changed := 0, true; changed; sweep++ {
		changed = false
		for k := range rows {
			row := &rows[k]
			if sweep%2 == 1 {
				row = &rows[len(rows)-1-k]
			}
			changed = b.narrow(row.Terms, 1, row.Upper) || changed
			changed = b.narrow(row.Terms, -1, -row.Lower) || changed
		}
	}
}

// narrow applies sign · Σ terms ≤ limit, and reports whether the box has changed.
func (b box) narrow(terms []Term, sign, limit float64) (changed bool) {
	if !numeric.IsFinite(limit) {
		return false
	}
	var least numeric.Sum // of the terms that have a least value
	unbounded := 0
	for _, t := range terms {
		switch end := b.lowestEnd(t, sign); {
		case !numeric.IsFinite(end):
			unbounded++
		case end != 0:
			least.AddProduct(sign*t.Coef, end)
		}
	}
	for k := 0; k < len(terms) && unbounded <= 1; k++ {
		t, others := terms[k], least
		end := b.lowestEnd(t, sign)
		if t.Coef == 0 || b.lower[t.Var] == b.upper[t.Var] || unbounded == 1 && numeric.IsFinite(end) {
			continue
		}
		if unbounded == 0 {
			others.AddProduct(-sign*t.Coef, end)
		}
		changed = b.limit(t.Var, sign*t.Coef, -others.Minus(limit)) || changed
	}
	return changed
}

// lowestEnd returns the value of its variable at which sign times a term is least.
func (b box) lowestEnd(t Term, sign float64) float64 {
	if t.Coef == 0 {
		return 0
	}
	return numeric.BoundFor(sign*t.Coef, b.lower, b.upper)[t.Var]
}

// limit applies coef · v ≤ room if that makes 0 or 1 a bound, and reports whether it is a new one. One that crosses
// the other bound is passed over, as the rows will refuse the point.
func (b box) limit(v Var, coef, room float64) bool {
	if room != 0 && room != coef {
		return false
	}
	bound, lower, upper := math.Abs(room/coef), b.lower[v], b.upper[v]
	if bound < lower || bound > upper {
		return false
	}
	if coef > 0 {
		b.upper[v] = bound
	} else {
		b.lower[v] = bound
	}
	return b.lower[v] != lower || b.upper[v] != upper
}
