package presolve

// Substitution (Achterberg and others 2020, §4.5).
// An equality a·xⱼ + Σ others = b gives xⱼ in terms of the others. It can then be removed from the objective
// and from every other row. What is left of the equality states the bounds of xⱼ, unless they are implied.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

const (
	leastPivot     = 1e-3 // relative to the largest coefficient of the equality
	longestImplier = 200  // longer rows are not asked whether they imply a bound

	substitutionWork, workPerLine = 20_000_000, 50 // one pass may spend the first, and the second for each row and column

	// A coefficient or a cost above this is not added to others, whose last digits it would erase.
	largestMoved = 1e7
)

func (r *reducer) substituteEqualities() {
	if !slices.ContainsFunc(r.Rows, func(row model.Row) bool { return row.Lower == row.Upper }) {
		return
	}
	rowsOf := make([][]int, len(r.Vars)) // It may list rows that the variable has left, and some twice.
	storage := make([]int, solving.CountTerms(r.Rows))
	for j, column := range r.columns() {
		rowsOf[j], storage = storage[:len(column):len(column)], storage[len(column):]
		for k, e := range column {
			rowsOf[j][k] = e.Row
		}
	}
	limit := r.work + substitutionWork + workPerLine*int64(len(r.Vars)+len(r.Rows))
	for i := 0; i < len(r.Rows) && r.work < limit && !r.stopped(); i++ {
		if row := &r.Rows[i]; row.Lower == row.Upper && len(row.Terms) >= 2 {
			if pivot, free, found := r.choosePivot(row, rowsOf); found {
				r.substitute(i, pivot, free, rowsOf)
			}
		}
	}
}

// choosePivot picks the variable to eliminate, if there is one that leaves the matrix no denser.
// It also says whether that variable's bounds are implied.
func (r *reducer) choosePivot(row *model.Row, rowsOf [][]int) (pivot model.Term, free, found bool) {
	largest, smallest, integers := 0.0, math.Inf(1), 0
	for _, t := range row.Terms {
		largest, smallest = max(largest, math.Abs(t.Coef)), min(smallest, math.Abs(t.Coef))
		if r.Vars[t.Var].Integer {
			integers++
		}
	}
	shortest := math.MaxInt
	for _, t := range row.Terms {
		v, others := &r.Vars[t.Var], len(rowsOf[t.Var])-1
		fill := int64(len(row.Terms)-2)*int64(others) - int64(len(row.Terms))
		stable := math.Abs(t.Coef) >= leastPivot*largest || others == 0 && integers == len(row.Terms)-1 && !v.Integer
		if others >= shortest || fill > 0 || !stable || v.Lower == v.Upper {
			continue
		}
		if v.Integer && (len(row.Terms) > longestImplier || math.Abs(t.Coef) > smallest || !r.makesInteger(row, t)) {
			continue
		}
		if v.Integer && len(row.Terms) > 2 && r.isSwitch(rowsOf[t.Var]) {
			continue
		}
		implied := r.impliedFree(int(t.Var), rowsOf[t.Var])
		keepsBounds := implied || len(row.Terms) == 2 || others == 0 && !v.Integer
		if keepsBounds && !r.swamps(row, t, rowsOf[t.Var]) {
			pivot, free, found, shortest = t, implied, true, others
		}
	}
	return pivot, free, found
}

// isSwitch reports whether an integer variable with these rows bounds a continuous one, as in x ≤ 10z. Cuts need that row
// as it is, and would not know it again with a sum in the place of z.
func (r *reducer) isSwitch(rows []int) bool {
	return slices.ContainsFunc(rows, func(i int) bool {
		terms := r.Rows[i].Terms
		return len(terms) == 2 && r.Vars[terms[0].Var].Integer != r.Vars[terms[1].Var].Integer
	})
}

// swamps reports whether eliminating the pivot's variable would add a huge number to small ones.
func (r *reducer) swamps(row *model.Row, pivot model.Term, rows []int) bool {
	growth, cost := solving.LargestCoefficient(row.Terms)/math.Abs(pivot.Coef), math.Abs(r.Vars[pivot.Var].Cost)
	dwarfed := func(t model.Term) bool {
		other := math.Abs(r.Vars[t.Var].Cost)
		return other != 0 && cost*math.Abs(t.Coef/pivot.Coef) > largestMoved*max(1, other)
	}
	huge := func(i int) bool {
		return &r.Rows[i] != row && growth*math.Abs(coefficient(&r.Rows[i], int(pivot.Var))) > largestMoved
	}
	return growth > largestMoved || slices.ContainsFunc(row.Terms, dwarfed) || slices.ContainsFunc(rows, huge)
}

// whole reports whether x is an integer or an absent bound.
func whole(x float64) bool {
	const roundoff = 1e-12 // of a quotient of small whole numbers
	return !numeric.IsFinite(x) || math.Abs(x-math.Round(x)) <= roundoff && math.Abs(x) < domain.LargestBound
}

// makesInteger reports whether the bounds that a row sets on the pivot's variable are integers at every solution.
func (r *reducer) makesInteger(row *model.Row, pivot model.Term) bool {
	r.work += int64(len(row.Terms))
	return whole(row.Lower/pivot.Coef) && whole(row.Upper/pivot.Coef) && !slices.ContainsFunc(row.Terms, func(t model.Term) bool {
		return t.Var != pivot.Var && !(r.Vars[t.Var].Integer && whole(t.Coef/pivot.Coef))
	})
}

// impliedFree reports whether the rows and the other variables' bounds imply the bounds of variable j.
func (r *reducer) impliedFree(j int, rows []int) bool {
	lower, upper := math.Inf(-1), math.Inf(1)
	for _, i := range rows {
		row := &r.Rows[i]
		a := coefficient(row, j)
		if math.Abs(a) < leastPivot || len(row.Terms) > longestImplier {
			continue
		}
		s := r.span(row.Terms, j)
		from, to := (row.Lower-s.most-s.mostNoise)/a, (row.Upper-s.least+s.leastNoise)/a
		lower, upper = max(lower, min(from, to)), min(upper, max(from, to))
	}
	return lower >= r.Vars[j].Lower-exact && upper <= r.Vars[j].Upper+exact
}

func coefficient(row *model.Row, j int) float64 {
	if k, found := slices.BinarySearchFunc(row.Terms, model.Term{Var: model.Var(j)}, byVariable); found {
		return row.Terms[k].Coef
	}
	return 0
}

// substitute eliminates the pivot's variable by equality i.
func (r *reducer) substitute(i int, pivot model.Term, free bool, rowsOf [][]int) {
	j, row := int(pivot.Var), &r.Rows[i]
	v, constant := &r.Vars[j], row.Upper/pivot.Coef
	var terms []model.Term // xⱼ = constant + Σ terms
	for _, t := range row.Terms {
		if t.Var != pivot.Var {
			terms = append(terms, model.Term{Var: t.Var, Coef: -t.Coef / pivot.Coef})
			r.Vars[t.Var].Cost = add(r.Vars[t.Var].Cost, -v.Cost*t.Coef/pivot.Coef)
		}
	}
	r.Offset += v.Cost * constant
	for _, k := range rowsOf[j] {
		if a := coefficient(&r.Rows[k], j); k != i && a != 0 {
			r.replace(k, j, a, constant, terms, rowsOf)
		}
	}
	if free {
		r.dropRow(i)
	} else {
		from, to := row.Upper-pivot.Coef*v.Lower, row.Upper-pivot.Coef*v.Upper
		row.Lower, row.Upper = min(from, to), max(from, to)
		row.Terms = slices.DeleteFunc(row.Terms, func(t model.Term) bool { return t.Var == pivot.Var })
	}
	m := r.mapping
	m.position[j], m.constant[j], m.steps = substituted, constant, append(m.steps, step{variable: j, terms: terms})
	*v = model.Variable{}
	if r.witness != nil {
		r.witness[j] = 0
	}
	r.changes++
}

// replace puts a·(constant + Σ terms) in the place of a·xⱼ in row i.
func (r *reducer) replace(i, j int, a, constant float64, terms []model.Term, rowsOf [][]int) {
	row := &r.Rows[i]
	rest := slices.DeleteFunc(row.Terms, func(t model.Term) bool { return int(t.Var) == j })
	for _, t := range terms {
		k, found := slices.BinarySearchFunc(rest, t, byVariable)
		if !found {
			rest = slices.Insert(rest, k, model.Term{Var: t.Var})
			rowsOf[t.Var] = append(rowsOf[t.Var], i)
		}
		rest[k].Coef = add(rest[k].Coef, a*t.Coef)
		if rest[k].Coef == 0 {
			rest = slices.Delete(rest, k, k+1)
		}
	}
	r.work += int64(len(rest)) * int64(len(terms))
	r.shifted[i] += math.Abs(a * constant)
	var constants milp.Constants
	constants.AddProduct(a, constant)
	row.Terms = rest
	row.Lower, row.Upper = constants.From(row.Lower, row.Upper)
}
