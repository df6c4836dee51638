package recourse

import "slices"

// Fork returns a copy of an LP from [NewFixed], which starts from the same basis and shares what never changes.
func (l *LP) Fork() *LP {
	w := l.working
	return &LP{
		Form: l.Form, Live: l.Live.Clone(),
		rows: l.rows, singletons: l.singletons, knapsacks: l.knapsacks, disjoint: l.disjoint, evenGauges: l.evenGauges, free: l.free, greedy: l.greedy, costs: l.costs,
		slacks: slacks{rows: l.slacks.rows, penalty: l.slacks.penalty, open: l.slacks.open},
		working: workingSet{
			vars: slices.Clone(w.vars), place: slices.Clone(w.place), lastUsed: slices.Clone(w.lastUsed), brought: slices.Clone(w.brought),
			optional: w.optional, entries: w.entries, gauges: w.gauges, switches: w.switches, solves: w.solves, pruned: w.pruned,
		},
		placement: placement{lower: slices.Clone(l.lower), upper: slices.Clone(l.upper)},
		duals:     make([]float64, len(l.duals)), prices: make([]price, len(l.prices)), values: make([]float64, len(l.values)),
	}
}
