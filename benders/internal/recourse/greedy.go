package recourse

// Blocks of one row.
//
// A customer of uncapacitated sites is the continuous knapsack
//
//	min { Σ cₖyₖ : Σ aₖyₖ = b, 0 ≤ yₖ ≤ uₖxₖ },
//
// which needs no LP. Take the variables in the order of cₖ/aₖ until b is met. The row's dual π is the ratio of the last,
// and the cut is θ ≥ πb + Σ min(0, cₖ − πaₖ)·uₖxₖ. If b is met exactly, π may rise to the ratio of the next variable with
// room. The cut at a core point gains by that until the variables below π meet b there too.

import (
	"cmp"
	"slices"

	"github.com/corepoint/corepoint/benders/internal/ascent"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// greedy is such a block.
type greedy struct {
	demand float64
	offers []offer // the cheapest first
}

type offer struct {
	gauge
	variable      model.Var
	weight, ratio float64 // aₖ and cₖ/aₖ
}

func (o *offer) room(x []float64) float64 {
	if room := o.slope * x[o.link]; room < o.most {
		return room
	}
	return o.most
}

// findGreedy returns the block as a continuous knapsack, if it is one and is wide.
func (l *LP) findGreedy() *greedy {
	if l.Off.Has(technique.Greedy) || !l.working.isSifting() {
		return nil
	}
	return l.asKnapsack()
}

// asKnapsack returns the block as a continuous knapsack, or nil.
func (l *LP) asKnapsack() *greedy {
	if len(l.rows) != 1 || len(l.Links[l.rows[0]]) > 0 || l.Conditions != nil {
		return nil
	}
	row := &l.Problem.Rows[l.rows[0]]
	if row.Lower <= 0 || row.Lower > row.Upper || len(row.Terms) != len(l.costs) {
		return nil
	}
	g := &greedy{demand: row.Lower, offers: make([]offer, 0, len(row.Terms))}
	seen := make([]bool, len(l.costs))
	for _, t := range row.Terms {
		gauge, cost := l.gauge(t.Var), l.costs[t.Var].reduced
		if gauge == nil || seen[t.Var] || t.Coef <= 0 || cost < 0 {
			return nil
		}
		seen[t.Var] = true
		g.offers = append(g.offers, offer{*gauge, t.Var, t.Coef, cost / t.Coef})
	}
	slices.SortFunc(g.offers, func(a, b offer) int {
		return cmp.Or(cmp.Compare(a.ratio, b.ratio), cmp.Compare(a.variable, b.variable))
	})
	return g
}

// IsGreedy reports whether the block is solved without an LP.
func (l *LP) IsGreedy() bool { return l.greedy != nil }

// Offers returns the block as a choice among offers, if it is a knapsack that each variable can fill alone once its link is 1.
// Otherwise it returns nil.
func (l *LP) Offers() []ascent.Offer {
	g := l.greedy
	if g == nil {
		g = l.asKnapsack()
	}
	if g == nil || l.Problem.Offset != 0 {
		return nil
	}
	offers, seen := make([]ascent.Offer, 0, len(g.offers)), map[int32]bool{}
	for _, o := range g.offers {
		if o.weight*min(o.slope, o.most) < g.demand {
			return nil
		}
		if !seen[o.link] {
			offers, seen[o.link] = append(offers, ascent.Offer{Price: o.ratio * g.demand, Binary: o.link}), true
		}
	}
	return offers
}

// solveGreedily leaves the optimality cut at x in l.cut, and reports whether it could. If not, the LP must decide.
func (l *LP) solveGreedily(x, core []float64) bool {
	const met = 1e-12 // of the demand: what is left is rounding
	g := l.greedy
	if l.working.hasNegativeSwitch(x) {
		return false
	}
	clear(l.values)
	left, critical := g.demand, -1
	for left > met*g.demand {
		critical++
		if critical == len(g.offers) {
			return false
		}
		o := &g.offers[critical]
		if room := o.room(x); room != 0 {
			l.values[o.variable] = min(room, left/o.weight)
			left -= o.weight * room
		}
	}
	if core != nil && left >= -met*g.demand {
		critical = g.raise(critical, x, core)
	}

	l.x = x
	dual := g.offers[critical].ratio
	l.cut.reset(l.Problem.Offset)
	l.cut.add(dual * g.demand)
	for k := range g.offers[:critical] {
		o := &g.offers[k]
		reduced, room := (o.ratio-dual)*o.weight, o.room(x)
		if room != 0 {
			l.cut.add(reduced * room)
			l.cut.rounding += 2 * UnitRoundoff * dual * o.weight * room
		}
		if link := model.Var(o.link); o.slope*x[link] <= o.most && !l.domain.isFixedAt(link, x) {
			l.cut.slopes = append(l.cut.slopes, link.Times(reduced*o.slope))
		}
	}
	return true
}

// raise returns the offer whose ratio is the best dual at the core point, of those that are optimal at x.
func (g *greedy) raise(critical int, x, core []float64) int {
	const farDearer = 1e3 // Such a dual would cost the cut's value its digits, and may be a forbidden cost.
	left, highest := g.demand, farDearer*g.offers[critical].ratio
	for k := range g.offers[:len(g.offers)-1] {
		o := &g.offers[k]
		left -= o.weight * o.room(core)
		hasRoom := k > critical && o.room(x) > 0
		if hasRoom || left <= 0 || g.offers[k+1].ratio > highest {
			return max(k, critical)
		}
	}
	return len(g.offers) - 1
}
