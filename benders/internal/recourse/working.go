package recourse

// The working set.
//
// A block of facility location has a variable for each customer and site, and a solution uses few. So the LP holds only
// those that have lately been of use, and the others rest at zero. Its duals are optimal for the whole block once no
// variable outside has both room to rise and a negative reduced cost. This is sifting (Bixby et al., 1992).

import (
	"cmp"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

const (
	// wide is the ratio of variables to rows from which leaving some out pays for pricing them.
	wide = 16

	// perRow is how many variables a row may bring in at first. It doubles with each pass at the same point.
	perRow = 2

	// A variable leaves once it has been unused for this many solves.
	patience = 50
)

type workingSet struct {
	vars  []model.Var // of the form
	place []int32     // by variable of the form: its position in vars, or none

	gauges []gauge // by variable; nil if the form may change

	// The rest is empty if every variable is in the set for good.
	optional []bool            // by variable
	entries  [][]simplex.Entry // by variable, in the LP's rows
	switches []model.Var       // the master's variables in the singletons of the optional ones
	lastUsed []int32           // by variable: the solve
	solves   int32
	pruned   int32 // the solve of the last pruning

	negative []model.Var // outside the set, with a negative reduced cost
	entering []model.Var // those of them that have room
	brought  []int       // by row of the LP
}

// gauge is the usual case of a variable's limits, 0 ≤ y ≤ min(most, slope·x[link]), in a form that is quick to read.
type gauge struct {
	slope, most     float64
	link, singleton int32 // link is none for any other case
}

// gauge returns a variable's gauge, or nil.
func (l *LP) gauge(j model.Var) *gauge {
	if gauges := l.working.gauges; gauges != nil && gauges[j].link != none {
		return &gauges[j]
	}
	return nil
}

func (l *LP) gaugeOf(j model.Var) gauge {
	singletons, p := l.singletons.of(j), l.Problem
	if len(singletons) != 1 || !l.startsAtZero(j) {
		return gauge{link: none}
	}
	s := singletons[0]
	row, links := &p.Rows[s.row], l.Links[s.row]
	if len(links) != 1 || numeric.BoundFor(s.coef, row.Upper, row.Lower) != 0 || l.conditionOf(s.row) != nil {
		return gauge{link: none}
	}
	return gauge{-links[0].Coef / s.coef, p.Vars[j].Upper, int32(links[0].Var), l.singletons.start[j]}
}

// IsWide reports whether a block has so many variables for its rows that [NewFixed] leaves most of them out.
func IsWide(p *model.Problem) bool {
	rows := 0
	for _, row := range p.Rows {
		if !isSingleton(row) {
			rows++
		}
	}
	return len(p.Vars) >= wide*max(1, rows)
}

// chooseWorkingSet starts with the variables that cannot be left out, and the cheapest few of each row.
func (l *LP) chooseWorkingSet(fixed bool) {
	w, p := &l.working, l.Problem
	w.place = slices.Repeat([]int32{none}, len(p.Vars))
	sifting := fixed && IsWide(p) && !l.Off.Has(technique.Sifting)
	if sifting {
		l.prepareSifting()
	}
	if fixed {
		w.gauges = make([]gauge, len(p.Vars))
		for j := range w.gauges {
			w.gauges[j] = l.gaugeOf(model.Var(j))
		}
	}
	var optional []model.Var
	for j := range model.Var(len(p.Vars)) {
		if sifting && w.optional[j] {
			optional = append(optional, j)
		} else {
			w.add(j)
		}
	}
	copy(l.prices, l.costs)
	for _, j := range l.bestOf(optional, 0) {
		w.add(j)
	}
}

func (l *LP) prepareSifting() {
	w, p := &l.working, l.Problem
	w.optional, w.lastUsed, w.brought = make([]bool, len(p.Vars)), make([]int32, len(p.Vars)), make([]int, len(l.rows))
	const usualEntries = 2 // a free row and a capacity
	w.entries = make([][]simplex.Entry, len(p.Vars))
	storage := make([]simplex.Entry, usualEntries*len(p.Vars))
	for j := range w.entries {
		w.entries[j] = storage[usualEntries*j : usualEntries*j : usualEntries*(j+1)]
	}
	for k, i := range l.rows {
		for _, t := range p.Rows[i].Terms {
			w.entries[t.Var] = append(w.entries[t.Var], simplex.Entry{Row: k, Coef: t.Coef})
		}
	}
	isSwitch := map[model.Var]bool{}
	for j := range model.Var(len(p.Vars)) {
		w.optional[j] = l.mayRestAtZero(j)
		l.lower[j] = limit{0, own}
		for _, s := range l.singletons.of(j) {
			for _, t := range l.Links[s.row] {
				if w.optional[j] && !l.Nonnegative && !isSwitch[t.Var] {
					isSwitch[t.Var], w.switches = true, append(w.switches, t.Var)
				}
			}
		}
	}
}

// mayRestAtZero reports whether a variable can be left out of the LP.
func (l *LP) mayRestAtZero(j model.Var) bool {
	entries := l.working.entries[j]
	for k := 1; k < len(entries); k++ {
		if entries[k].Row == entries[k-1].Row {
			return false // The LP takes no column with a row twice.
		}
	}
	return l.startsAtZero(j)
}

// startsAtZero reports whether 0 is a variable's lower bound, and within its upper ones at every x ≥ 0.
func (l *LP) startsAtZero(j model.Var) bool {
	p := l.Problem
	for _, s := range l.singletons.of(j) {
		row := &p.Rows[s.row]
		lower, upper := divide(row.Lower, row.Upper, s.coef)
		tightens := func(t model.Term) bool { return t.Coef/s.coef > 0 }
		if lower > -infinity || upper < 0 || slices.ContainsFunc(l.Links[s.row], tightens) {
			return false
		}
	}
	return p.Vars[j].Lower == 0 && p.Vars[j].Upper >= 0
}

func (w *workingSet) add(j model.Var) {
	w.place[j] = int32(len(w.vars))
	w.vars = append(w.vars, j)
}

func (w *workingSet) isSifting() bool { return w.optional != nil }

// IsSifted reports whether the LP leaves variables out.
func (l *LP) IsSifted() bool { return l.working.isSifting() }

// readValues takes in the LP's solution.
func (l *LP) readValues() {
	w, values := &l.working, l.Live.Values()
	l.slacks.read(values)
	w.solves++
	if l.greedy != nil {
		clear(l.values)
	}
	for place, value := range values[len(l.slacks.rows):] {
		j := w.vars[place]
		l.values[j] = value
		if value != 0 && w.isSifting() {
			w.lastUsed[j] = w.solves
		}
	}
}

// findEntering returns the variables outside the set that could improve on the multipliers which have been priced.
func (l *LP) findEntering() []model.Var {
	w := &l.working
	w.negative, w.entering = w.negative[:0], w.entering[:0]
	if !w.isSifting() {
		return nil
	}
	for j, p := range l.prices {
		if p.reduced >= -noise*p.magnitude || w.place[j] != none {
			continue
		}
		w.negative = append(w.negative, model.Var(j))
		l.findLimits(model.Var(j))
		if l.upper[j].value > 0 {
			w.entering = append(w.entering, model.Var(j))
		}
	}
	return w.entering
}

// bestOf keeps the variables that are among the best few of one of their rows.
func (l *LP) bestOf(candidates []model.Var, pass int) []model.Var {
	const doublings = 20
	w, most := &l.working, perRow<<min(pass, doublings)
	slices.SortFunc(candidates, func(a, b model.Var) int {
		return cmp.Or(cmp.Compare(l.prices[a].reduced, l.prices[b].reduced), cmp.Compare(a, b))
	})
	clear(w.brought)
	return slices.DeleteFunc(candidates, func(j model.Var) bool {
		wanted := len(w.entries[j]) == 0
		for _, e := range w.entries[j] {
			wanted = wanted || w.brought[e.Row] < most
			w.brought[e.Row]++
		}
		return !wanted
	})
}

// admit brings variables into the LP, with the upper bounds that were last found for them.
func (l *LP) admit(vars []model.Var) error {
	w := &l.working
	columns := make([]simplex.Column, len(vars))
	for k, j := range vars {
		columns[k] = simplex.Column{Upper: max(0, l.upper[j].value), Cost: l.costs[j].reduced, Entries: w.entries[j]}
		w.add(j)
	}
	return l.Live.AddVars(columns...)
}

func (w *workingSet) hasNegativeSwitch(x []float64) bool {
	return slices.ContainsFunc(w.switches, func(v model.Var) bool { return x[v] < 0 })
}

// admitAllIfNegative gives up sifting for a point at which a variable's upper bound may be below zero.
func (l *LP) admitAllIfNegative(x []float64) error {
	w := &l.working
	if !w.hasNegativeSwitch(x) {
		return nil
	}
	var outside []model.Var
	for j, place := range w.place {
		if place == none {
			outside = append(outside, model.Var(j))
		}
	}
	return l.admit(outside)
}

// prune deletes the variables that have long been unused.
func (l *LP) prune() error {
	w := &l.working
	if !w.isSifting() || w.solves < w.pruned+patience {
		return nil
	}
	var doomed []model.Var
	all := w.vars
	w.vars = w.vars[:0]
	for place, j := range all {
		unused := w.optional[j] && w.lastUsed[j] <= w.pruned
		if unused && l.Live.VarState(l.column(place)) != simplex.Basic {
			doomed = append(doomed, l.column(place))
			w.place[j], l.lower[j] = none, limit{0, own}
		} else {
			w.add(j)
		}
	}
	w.pruned = w.solves
	return l.Live.DeleteVars(doomed)
}
