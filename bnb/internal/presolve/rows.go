package presolve

// Reductions that look at one row (Savelsbergh 1994; Achterberg and others 2020, §3), and the comparison of parallel rows.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// These are well clear of the tolerance.
const (
	leastExcess  = 1e3 * milp.Tolerance // the smallest coefficient that tightening makes
	leastDivisor = 1e2 * milp.Tolerance // to whose multiples the bounds of a row are rounded
)

// largestWhole is the largest coefficient that dividing a row may make. In whole numbers, its slack is an integer for the cuts.
const largestWhole = 1e4

// span is the range of a row's activity over the variables' bounds.
type span struct {
	least, most           float64
	leastNoise, mostNoise float64 // the round-off in each
}

// span returns the range of the terms, leaving out one variable unless that is −1.
func (r *reducer) span(terms []model.Term, without int) span {
	var s span
	for _, t := range terms {
		if int(t.Var) == without {
			continue
		}
		v := &r.Vars[t.Var]
		low, high := t.Coef*v.Lower, t.Coef*v.Upper
		if t.Coef < 0 {
			low, high = high, low
		}
		s.least, s.leastNoise = s.least+low, s.leastNoise+math.Abs(low)
		s.most, s.mostNoise = s.most+high, s.mostNoise+math.Abs(high)
	}
	r.work += 2 * int64(len(terms))
	s.leastNoise, s.mostNoise = milp.Noise(s.leastNoise), milp.Noise(s.mostNoise)
	return s
}

func (r *reducer) bounds(v model.Var) (lower, upper float64) { return r.Vars[v].Lower, r.Vars[v].Upper }

func (r *reducer) addRow(row model.Row) {
	slices.SortFunc(row.Terms, byVariable)
	r.Rows, r.shifted = append(r.Rows, row), append(r.shifted, 0)
	r.changes++
}

func (r *reducer) dropRow(i int) {
	r.Rows[i] = model.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
	r.changes++
}

func (r *reducer) simplifyRows() {
	r.transposed = nil // Dropping a fixed term or dividing a row counts as no change.
	for i := 0; i < len(r.Rows) && !r.stopped(); i++ {
		row := &r.Rows[i]
		if !numeric.IsFinite(row.Lower) && !numeric.IsFinite(row.Upper) {
			row.Terms = nil
			continue
		}
		r.removeFixedTerms(i)
		*row = milp.WithoutDust(*row, r.bounds)
		r.compareWithSpan(i)
		if len(row.Terms) == 1 {
			r.singletonToBounds(i)
		}
		if len(row.Terms) > 1 && !r.options.OnlyCompact {
			r.roundBounds(i)
			r.tightenCoefficients(row)
		}
	}
}

func (r *reducer) removeFixedTerms(i int) {
	row := &r.Rows[i]
	var constants milp.Constants
	row.Terms = slices.DeleteFunc(row.Terms, func(t model.Term) bool {
		v := &r.Vars[t.Var]
		if v.Lower == v.Upper {
			constants.AddProduct(t.Coef, v.Lower)
			r.shifted[i] += math.Abs(t.Coef * v.Lower)
		}
		return v.Lower == v.Upper || t.Coef == 0
	})
	row.Lower, row.Upper = constants.From(row.Lower, row.Upper)
}

// compareWithSpan finds a row that cannot hold, a row that holds only with every variable at a bound,
// and bounds of the row that cannot be passed.
func (r *reducer) compareWithSpan(i int) {
	row := &r.Rows[i]
	s, allowed := r.span(row.Terms, -1), milp.Allowance(r.shifted[i])
	switch {
	case s.least-s.leastNoise > row.Upper+max(allowed, milp.Allowance(row.Upper)),
		s.most+s.mostNoise < row.Lower-max(allowed, milp.Allowance(row.Lower)):
		r.infeasible = true
	case len(row.Terms) == 0:
		r.dropRow(i)
	case s.least-s.leastNoise >= row.Upper && r.robust(row):
		r.force(i, 1)
	case s.most+s.mostNoise <= row.Lower && r.robust(row):
		r.force(i, -1)
	default:
		keepLower, keepUpper := !(s.least-s.leastNoise >= row.Lower-exact), !(s.most+s.mostNoise <= row.Upper+exact)
		keepLower, keepUpper = keepLower && numeric.IsFinite(row.Lower), keepUpper && numeric.IsFinite(row.Upper)
		ranged := row.Lower < row.Upper // An equality is worth more than the side that it does not need.
		switch {
		case !keepLower && !keepUpper:
			r.dropRow(i)
		case ranged && !keepLower:
			row.Lower = math.Inf(-1)
		case ranged && !keepUpper:
			row.Upper = math.Inf(1)
		}
	}
}

// robust reports whether no coefficient is so small that the row's tolerance would free its variable.
func (r *reducer) robust(row *model.Row) bool {
	return !slices.ContainsFunc(row.Terms, func(t model.Term) bool { return math.Abs(t.Coef) < milp.Tolerance })
}

// force fixes each variable of a row at the bound that makes sign · activity least.
func (r *reducer) force(i int, sign float64) {
	for _, t := range r.Rows[i].Terms {
		if v := &r.Vars[t.Var]; sign*t.Coef > 0 {
			v.Upper = v.Lower
		} else {
			v.Lower = v.Upper
		}
		r.changes++
	}
	r.dropRow(i)
}

func (r *reducer) singletonToBounds(i int) {
	row := &r.Rows[i]
	t := row.Terms[0]
	v, lower, upper := &r.Vars[t.Var], row.Lower, row.Upper
	if v.Integer { // Round as the row's own tolerance demands, which for a large coefficient is stricter than the variable's.
		allowed := milp.Allowance(r.shifted[i])
		lower, upper = lower-max(allowed, milp.Allowance(lower)), upper+max(allowed, milp.Allowance(upper))
	}
	lower, upper = min(lower/t.Coef, upper/t.Coef), max(lower/t.Coef, upper/t.Coef)
	switch {
	case !r.robust(row) || r.infeasible:
		return
	case v.Integer:
		r.restrict(int(t.Var), math.Ceil(lower), math.Floor(upper))
	default: // The row has been found satisfiable within its tolerance.
		r.restrict(int(t.Var), min(lower, v.Upper), max(upper, v.Lower))
	}
	r.dropRow(i)
}

// roundBounds rounds the bounds of a row of integers to multiples of its coefficients' common divisor, and divides the row by that.
func (r *reducer) roundBounds(i int) {
	row := &r.Rows[i]
	if slices.ContainsFunc(row.Terms, func(t model.Term) bool { return !r.Vars[t.Var].Integer }) {
		return
	}
	r.coefficients = r.coefficients[:0]
	for _, t := range row.Terms {
		r.coefficients = append(r.coefficients, t.Coef)
	}
	divisor := milp.CommonDivisor(r.coefficients)
	if divisor < leastDivisor {
		return
	}
	lower := divisor * math.Ceil((row.Lower-milp.Allowance(row.Lower))/divisor)
	upper := divisor * math.Floor((row.Upper+milp.Allowance(row.Upper))/divisor)
	if lower > row.Lower+exact || upper < row.Upper-exact {
		r.infeasible = r.infeasible || lower > upper
		row.Lower, row.Upper = max(lower, row.Lower), min(upper, row.Upper)
		if row.Lower > row.Upper || lower == upper {
			row.Lower, row.Upper = lower, lower
		}
		r.changes++
	}
	if divisor != 1 && solving.LargestCoefficient(row.Terms) <= largestWhole*divisor {
		for k, t := range row.Terms {
			row.Terms[k].Coef = math.Round(t.Coef / divisor)
		}
		row.Lower, row.Upper, r.shifted[i] = math.Round(lower/divisor), math.Round(upper/divisor), 0
	}
}

// tightenCoefficients shrinks coefficients of integers in an inequality. If the greatest activity passes the
// bound by e, a variable with |a| > e satisfies the row alone by leaving its bound, and |a| = e does the same.
func (r *reducer) tightenCoefficients(row *model.Row) {
	if numeric.IsFinite(row.Lower) == numeric.IsFinite(row.Upper) {
		return
	}
	sign, bound := 1.0, row.Upper
	if numeric.IsFinite(row.Lower) {
		sign, bound = -1, row.Lower
	}
	worst := func(t model.Term) float64 {
		if sign*t.Coef < 0 {
			return r.Vars[t.Var].Lower
		}
		return r.Vars[t.Var].Upper
	}
	var greatest milp.Constants
	for _, t := range row.Terms {
		greatest.AddProduct(sign*t.Coef, worst(t))
	}
	r.work += 2 * int64(len(row.Terms))
	slack, _ := greatest.From(sign*bound, math.Inf(1))
	excess := -slack
	if !(excess > leastExcess) {
		return
	}
	var constants milp.Constants
	for k, t := range row.Terms {
		if r.Vars[t.Var].Integer && math.Abs(t.Coef) > excess*(1+milp.Tolerance) {
			row.Terms[k].Coef = math.Copysign(excess, t.Coef)
			constants.AddProduct(t.Coef, worst(t))
			constants.AddProduct(-row.Terms[k].Coef, worst(t))
			r.changes++
		}
	}
	row.Lower, row.Upper = constants.From(row.Lower, row.Upper)
}

// mergeParallelRows joins rows that are multiples of one another.
func (r *reducer) mergeParallelRows() {
	r.sharedRules().ParallelRows(func(first, i int, ratio float64) bool {
		into, row := &r.Rows[first], &r.Rows[i]
		lower := max(into.Lower, min(row.Lower/ratio, row.Upper/ratio))
		upper := min(into.Upper, max(row.Lower/ratio, row.Upper/ratio))
		if lower > upper || !isStable(ratio) {
			return false
		}
		into.Lower, into.Upper = lower, upper
		r.dropRow(i)
		return true
	})
}

// isStable reports whether a factor is near enough to 1 that it does not magnify the tolerance.
func isStable(factor float64) bool {
	return leastPivot <= math.Abs(factor) && math.Abs(factor) <= 1/leastPivot
}
