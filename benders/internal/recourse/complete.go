package recourse

// Completing a dual.
//
// Many blocks have, for a variable xⱼ of the master, a row Σ aₖyₖ ≤ t·xⱼ with aₖ > 0, and singletons yₖ ≤ uₖ·xⱼ: the
// capacity of a site or an arc. Whatever the multipliers of the other rows are, let rₖ be the reduced costs that they
// leave. The best slope for xⱼ is then the value of the continuous knapsack
//
//	min { Σ rₖyₖ : Σ aₖyₖ ≤ t, 0 ≤ yₖ ≤ uₖ },
//
// and the row's multiplier is the ratio rₖ/aₖ at which it fills up. Where xⱼ > 0, optimal duals have that already. Where
// xⱼ = 0, the multiplier does not touch the LP's value, so the simplex method returns any, and the knapsack gives a far
// stronger cut without a second LP (Fischetti, Ljubić and Sinnl, 2016). This only chooses multipliers: the cut is still
// built from them by weak duality, so it holds even if a row is not what it was taken for.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// item is a variable that would gain from room in a knapsack.
type item struct{ gain, size float64 } // −rₖ/aₖ and aₖuₖ

// FindFreeRows notes which rows have no links, and so have their multipliers in a [Cut].
func (l *LP) FindFreeRows() {
	l.free = l.free[:0]
	for i, links := range l.Links {
		if len(links) == 0 {
			l.free = append(l.free, i)
		}
	}
}

// Complete writes the cut of the multipliers that a cut arrives with, and reports whether they prove one. They are those
// of an optimum or of a ray, as the status says, and may come from anywhere. No LP is solved.
func (l *LP) Complete(x []float64, domain Domain, status model.Status, cut *Cut) bool {
	multipliers := cut.Multipliers
	if len(multipliers) != len(l.free) || l.working.hasNegativeSwitch(x) {
		return false
	}
	l.x, l.only, l.domain, l.isGiven = x, nil, domain, false
	for _, j := range l.working.vars {
		l.findLimits(j)
	}
	clear(l.duals)
	for k, i := range l.free {
		l.duals[i] = multipliers[k]
	}
	l.price(status == model.Optimal, true)
	l.findEntering()
	offset := 0.0
	if status == model.Optimal {
		offset = l.Problem.Offset
	}
	proved := l.writeTangent(offset, nil, &l.cut)
	l.finish(&l.cut, status, cut)
	cut.Multipliers = multipliers
	return proved
}

// findKnapsacks returns the rows with one link and one bound, whose variables are nonnegative and push toward that bound.
func (l *LP) findKnapsacks() []int {
	if l.Off.Has(technique.Completion) {
		return nil
	}
	p := l.Problem
	return slices.DeleteFunc(slices.Clone(l.rows), func(i int) bool {
		side := sideOf(&p.Rows[i])
		pulls := func(t model.Term) bool {
			mustStay := l.working.isSifting() && !l.working.optional[t.Var]
			return side*t.Coef <= 0 || p.Vars[t.Var].Lower != 0 || mustStay
		}
		return len(l.Links[i]) != 1 || side == 0 || l.conditionOf(i) != nil || slices.ContainsFunc(p.Rows[i].Terms, pulls)
	})
}

// knapsacksAreDisjoint reports whether completing them one by one is sure to give the best multipliers. Where two share
// a variable, the first may pay for it dearly, and a ray then loses its violation.
func (l *LP) knapsacksAreDisjoint() bool {
	taken := make([]bool, len(l.Problem.Vars))
	for _, i := range l.knapsacks {
		for _, t := range l.Problem.Rows[i].Terms {
			if taken[t.Var] {
				return false
			}
			taken[t.Var] = true
		}
	}
	return true
}

// findEvenGauges returns, for each knapsack whose variables all have the same gauge on its link, that gauge.
// A knapsack's variables lie far apart in memory, so reading their own would take most of the time of completing it.
func (l *LP) findEvenGauges() map[int]*gauge {
	even := map[int]*gauge{}
	for _, i := range l.knapsacks {
		terms, opener := l.Problem.Rows[i].Terms, l.Links[i][0].Var
		if len(terms) == 0 {
			continue
		}
		first := l.gauge(terms[0].Var)
		differs := func(t model.Term) bool {
			g := l.gauge(t.Var)
			return g == nil || model.Var(g.link) != opener || g.slope != first.slope || g.most != first.most
		}
		if !slices.ContainsFunc(terms, differs) {
			even[i] = first
		}
	}
	return even
}

// sideOf returns 1 for a row ≤, −1 for a row ≥, and otherwise 0.
func sideOf(row *model.Row) float64 {
	switch hasLower, hasUpper := row.Lower > -infinity, row.Upper < infinity; {
	case hasUpper && !hasLower:
		return 1
	case hasLower && !hasUpper:
		return -1
	}
	return 0
}

// Completes reports whether completion leaves a second LP little to choose: it covers every linked row but the singletons.
func (l *LP) Completes() bool {
	linked := 0
	for _, i := range l.rows {
		linked += min(1, len(l.Links[i]))
	}
	return linked == len(l.knapsacks) && (linked > 0 || l.working.isSifting())
}

// capacity returns the room that the point leaves in a knapsack.
func (l *LP) capacity(i int) float64 {
	lower, upper := l.rowBounds(i)
	return min(-lower, upper)
}

// mayComplete reports whether a knapsack is closed, or else open and wanted too. Its variables must still start at zero.
func (l *LP) mayComplete(i int, open bool) bool {
	row, room := &l.Problem.Rows[i], l.capacity(i)
	wanted := room == 0 || open && 0 < room && room < infinity
	if !wanted || l.only != nil || sideOf(row) == 0 || len(l.Links[i]) != 1 {
		return false
	}
	return l.working.isSifting() || !slices.ContainsFunc(row.Terms, func(t model.Term) bool { return l.lower[t.Var] != limit{0, own} })
}

// complete sets the multiplier of a knapsack row, which has been left out of the prices, and prices it.
func (l *LP) complete(i int) {
	row := &l.Problem.Rows[i]
	side, room, closed := sideOf(row), l.capacity(i), false
	if room == 0 {
		room, closed = math.Abs(l.Links[i][0].Coef), true
	}
	l.items = l.items[:0]
	wanted := 0.0
	opener, even := l.Links[i][0].Var, l.evenGauges[i]
	for _, t := range row.Terms {
		reduced := l.prices[t.Var].reduced
		if reduced >= 0 {
			continue
		}
		weight := side * t.Coef
		size := weight
		switch {
		case even == nil:
			size *= l.roomOf(t.Var, opener, closed)
		case closed:
			size *= even.slope
		default:
			size *= min(even.slope*l.x[opener], even.most)
		}
		l.items, wanted = append(l.items, item{-reduced / weight, size}), wanted+size
	}
	if wanted <= room {
		return
	}
	l.duals[i] = -side * criticalGain(l.items, room)
	l.priceRow(i)
}

// criticalGain returns the gain of the item at which a knapsack overflows, if the best go in first. It halves the items
// about a pivot in place of sorting them (Balas and Zemel, 1980).
func criticalGain(items []item, room float64) float64 {
	for len(items) > 0 {
		pivot := items[len(items)/2].gain
		better, worse := 0, len(items) // items[:better] gain more than the pivot, and items[worse:] less
		above, equal := 0.0, 0.0
		for k := 0; k < worse; {
			switch it := items[k]; {
			case it.gain > pivot:
				items[k], items[better] = items[better], it
				above += it.size
				better++
				k++
			case it.gain < pivot:
				worse--
				items[k], items[worse] = items[worse], it
			default:
				equal += it.size
				k++
			}
		}
		switch {
		case above > room:
			items = items[:better]
		case above+equal > room:
			return pivot
		default:
			items, room = items[worse:], room-above-equal
		}
	}
	return 0
}

// roomOf returns a variable's upper bound. In a closed knapsack, it returns how fast that grows as the master's variable
// opens it, which is without limit unless a singleton on that variable holds it at zero.
func (l *LP) roomOf(j, opener model.Var, closed bool) float64 {
	if g := l.gauge(j); g != nil && closed && model.Var(g.link) == opener {
		return g.slope
	}
	if l.working.place[j] == none {
		l.findLimits(j)
	}
	bound := l.upper[j]
	if !closed || bound == (limit{0, own}) {
		return bound.value
	}
	if bound.value != 0 {
		return infinity
	}
	s := l.singletons.all[bound.singleton]
	if links := l.Links[s.row]; len(links) == 1 && links[0].Var == opener {
		return math.Abs(links[0].Coef / s.coef)
	}
	return infinity
}
