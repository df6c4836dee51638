package presolve

// Parity (as in SAT solvers: Soos, Nohl and Castelluccia 2009). An equality of integers with whole coefficients also holds modulo 2,
// where its even terms vanish. Gaussian elimination on such rows may show that there is no solution, fix a binary variable, or tie two together.
// No LP sees this, and a tree sees it only by trying every case.

import (
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

const parityWork = 50_000_000 // the most word operations that the elimination may need

// congruence says that the sum of some columns is odd, or even.
type congruence struct {
	columns milp.Bits
	odd     bool
}

func (r *reducer) solveParity() {
	if !r.options.Parity {
		return
	}
	rows, vars := r.parityRows()
	if int64(len(rows))*int64(len(rows))*int64(1+len(vars)/64) > parityWork {
		return
	}
	column := make([]int, len(r.Vars))
	for k, j := range vars {
		column[j] = k
	}
	system := make([]congruence, len(rows))
	for k, row := range rows {
		system[k] = congruence{milp.NewBits(len(vars)), milp.IsOdd(row.Upper)}
		for _, t := range row.Terms {
			if milp.IsOdd(t.Coef) {
				system[k].columns.Flip(column[t.Var])
			}
		}
	}
	r.eliminate(system)
	for _, c := range system {
		if c.columns.Count() <= 2 {
			r.applyCongruence(c, vars)
		}
	}
}

// parityRows returns the equalities of whole numbers, if any has an even term, and their variables with the binary ones last.
func (r *reducer) parityRows() (rows []model.Row, vars []int) {
	isWhole := func(x float64) bool { return x == milp.Round(x) && whole(x) }
	fractional := func(t model.Term) bool { return !r.Vars[t.Var].Integer || !isWhole(t.Coef) }
	even, used := false, make([]bool, len(r.Vars))
	for _, row := range r.Rows {
		if row.Lower != row.Upper || !isWhole(row.Upper) || slices.ContainsFunc(row.Terms, fractional) {
			continue
		}
		rows = append(rows, row)
		r.work += 2 * int64(len(row.Terms))
		for _, t := range row.Terms {
			used[t.Var], even = used[t.Var] || milp.IsOdd(t.Coef), even || !milp.IsOdd(t.Coef)
		}
	}
	if !even {
		return nil, nil
	}
	for _, binary := range [...]bool{false, true} {
		for j := range used {
			if used[j] && r.isBinary(j) == binary {
				vars = append(vars, j)
			}
		}
	}
	return rows, vars
}

func (r *reducer) isBinary(j int) bool {
	v := &r.Vars[j]
	return v.Integer && v.Lower == 0 && v.Upper == 1
}

// eliminate removes the first column of each congruence from all the others.
func (r *reducer) eliminate(system []congruence) {
	for k, pivot := range system {
		for first := range pivot.columns.All() {
			for i := range system {
				if i != k && system[i].columns.Has(first) {
					system[i].columns.Add(pivot.columns)
					system[i].odd = system[i].odd != pivot.odd
					r.work += int64(len(pivot.columns))
				}
			}
			break
		}
	}
}

// applyCongruence draws the consequence of a congruence on at most two variables, if they are binary.
func (r *reducer) applyCongruence(c congruence, vars []int) {
	var members []model.Var
	for k := range c.columns.All() {
		if !r.isBinary(vars[k]) {
			return
		}
		members = append(members, model.Var(vars[k]))
	}
	switch {
	case len(members) == 0:
		r.infeasible = r.infeasible || c.odd
	case len(members) == 1 && c.odd:
		r.restrict(int(members[0]), 1, 1)
	case len(members) == 1:
		r.restrict(int(members[0]), 0, 0)
	case c.odd:
		r.addRow(model.Sum(members[0], members[1]).Equals(1))
	default:
		r.addRow(model.Sum(members[0]).Minus(members[1]).Equals(0))
	}
}
