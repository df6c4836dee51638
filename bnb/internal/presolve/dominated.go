package presolve

// Dominated columns (Gamrath and others 2015; Achterberg and others 2020, §6.4 and §7.5). If xⱼ costs no more than xₖ and is
// no worse in any row, value can be moved from xₖ to xⱼ. If xⱼ always has room for it, xₖ is fixed at its lower bound.
//
// A column may also be dominated by a mix of continuous ones. The LP's presolve finds that, from bounds on the duals.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
	linear "github.com/corepoint/corepoint/internal/presolve"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// dominanceWork is what the search for pairs may spend without finding one.
const dominanceWork = 1_000_000

// dominance compares columns.
type dominance struct {
	*reducer
	columns [][]milp.Entry
	traits  []traits
}

// traits are what a quick comparison needs to know of a column.
type traits struct {
	upLocks, downLocks uint64 // a bit for each row that objects to that move, by its number modulo 64

	boundless bool // its upper bound is infinite, or a row implies it
	saturates bool // no row objects to raising it, and at its upper bound it satisfies all of them alone
}

func (r *reducer) newDominance() *dominance {
	d := &dominance{reducer: r, columns: r.columns(), traits: make([]traits, len(r.Vars))}
	spans := make([]span, len(r.Rows))
	for i, row := range r.Rows {
		spans[i] = r.span(row.Terms, -1)
	}
	for j := range d.traits {
		d.traits[j] = d.traitsOf(j, spans)
	}
	return d
}

func (d *dominance) traitsOf(j int, spans []span) traits {
	v := &d.Vars[j]
	t := traits{boundless: !numeric.IsFinite(v.Upper), saturates: true}
	for _, e := range d.columns[j] {
		row, s := &d.Rows[e.Row], &spans[e.Row]
		// With xⱼ at its lower bound, room is the most that the row lets its term move, and need the most that it asks for.
		room, need := row.Upper-s.least+s.leastNoise, row.Lower-s.least+s.leastNoise
		above, below := row.Upper, row.Lower
		if e.Coef < 0 {
			room, need = s.most+s.mostNoise-row.Lower, s.most+s.mostNoise-row.Upper
			above, below = below, above
		}
		reach := min(math.Abs(e.Coef)*(v.Upper-v.Lower), math.MaxFloat64)
		if numeric.IsFinite(above) {
			t.upLocks |= 1 << (e.Row % 64)
			t.boundless = t.boundless || room <= reach && math.Abs(e.Coef) >= leastPivot
		}
		if numeric.IsFinite(below) {
			t.downLocks |= 1 << (e.Row % 64)
		}
		t.saturates = t.saturates && !numeric.IsFinite(above) && need <= reach
	}
	return t
}

// fixDominatedColumns compares each column with those that share one of its rows.
func (r *reducer) fixDominatedColumns() {
	if !r.options.Dual || !r.options.DominatedColumns {
		return
	}
	d := r.newDominance()
	limit := r.work + dominanceWork
	for k := 0; k < len(r.Vars) && r.work < limit && !r.stopped(); k++ {
		if len(d.columns[k]) == 0 || r.Vars[k].Lower == r.Vars[k].Upper {
			continue
		}
		rivals := r.Rows[d.rowOfRivals(k)].Terms
		r.work += int64(2 * len(rivals))
		if slices.ContainsFunc(rivals, func(t model.Term) bool { return d.fixIfDominated(k, int(t.Var)) }) {
			limit = max(limit, r.work) + dominanceWork/100
		}
	}
}

// rowOfRivals returns the shortest row that needs variable k, and so has every column that dominates it, or else the shortest of all.
func (d *dominance) rowOfRivals(k int) int {
	best, least := 0, math.MaxInt
	for at, e := range d.columns[k] {
		rank := len(d.Rows[e.Row].Terms)
		if down, _ := milp.Locks(d.columns[k][at:at+1], d.Rows); down == 0 {
			rank += len(d.Vars)
		}
		if rank < least {
			best, least = e.Row, rank
		}
	}
	return best
}

// fixIfDominated fixes variable k at its lower bound if variable j can stand in for it, and reports whether it did.
func (d *dominance) fixIfDominated(k, j int) bool {
	weak, strong := &d.traits[k], &d.traits[j]
	if strong.upLocks&^weak.upLocks != 0 || weak.downLocks&^strong.downLocks != 0 || j == k {
		return false
	}
	v, w := &d.Vars[k], &d.Vars[j]
	hasRoom := strong.boundless || strong.saturates && v.Cost >= 0
	movable := v.Lower < v.Upper && w.Lower < w.Upper && math.Abs(v.Lower) < domain.LargestBound && (v.Integer || !w.Integer)
	if !hasRoom || !movable || w.Cost > v.Cost || !d.isNoWorse(d.columns[j], d.columns[k]) {
		return false
	}
	if d.witness != nil {
		d.witness[j], d.witness[k] = min(w.Upper, d.witness[j]+d.witness[k]-v.Lower), v.Lower
	}
	d.restrict(k, v.Lower, v.Lower)
	return true
}

// isNoWorse reports whether no row objects to a unit of one column in the place of a unit of the other.
func (d *dominance) isNoWorse(column, other []milp.Entry) bool {
	for len(column)+len(other) > 0 {
		var change milp.Entry
		switch {
		case len(other) == 0 || len(column) > 0 && column[0].Row < other[0].Row:
			change, column = column[0], column[1:]
		case len(column) == 0 || other[0].Row < column[0].Row:
			change, other = milp.Entry{Row: other[0].Row, Coef: -other[0].Coef}, other[1:]
		default:
			change, column, other = milp.Entry{Row: column[0].Row, Coef: column[0].Coef - other[0].Coef}, column[1:], other[1:]
		}
		d.work += 4
		row := &d.Rows[change.Row]
		if change.Coef > 0 && numeric.IsFinite(row.Upper) || change.Coef < 0 && numeric.IsFinite(row.Lower) {
			return false
		}
	}
	return true
}

// fixByDualBounds fixes the variables whose reduced cost has a certain sign.
func (r *reducer) fixByDualBounds() {
	canBoundDuals := func(v model.Variable) bool { return !v.Integer && !numeric.IsFinite(v.Upper-v.Lower) }
	if !r.options.Dual || !r.options.DominatedColumns || !slices.ContainsFunc(r.Vars, canBoundDuals) {
		return
	}
	before := r.changes
	r.sharedRules().Dominated(func(int32, linear.State) {}, func(j int32, side linear.State) {
		value := r.Vars[j].Lower
		if side == linear.AtUpper {
			value = r.Vars[j].Upper
		}
		if math.Abs(value) < domain.LargestBound {
			r.restrict(int(j), value, value)
		}
	})
	if r.witness != nil && r.changes > before {
		r.moveWitnessIntoBounds()
	}
}

// moveWitnessIntoBounds lets the continuous variables make up for those just fixed. If they cannot do so at no cost,
// the witness is left for the audit to find.
func (r *reducer) moveWitnessIntoBounds() {
	lp := r.problem().Relaxation().Clone()
	for j, v := range r.Vars {
		if v.Integer {
			value := min(max(milp.Round(r.witness[j]), v.Lower), v.Upper)
			lp.Vars[j].Lower, lp.Vars[j].Upper = value, value
		}
	}
	value := lp.Objective(r.witness)
	solved, err := simplex.Solve(r.ctx, lp, simplex.Options{})
	if err == nil && solved.Status == model.Optimal && solved.Objective <= value+milp.Tolerance*max(1, math.Abs(value)) {
		r.witness = solved.X
	}
}
