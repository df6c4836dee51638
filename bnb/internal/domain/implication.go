package domain

// Propagation of implications (Achterberg 2007, §7.7). If probing has found that z = 1 implies x ≤ 5, the rows will find that again.
// But if it took a chain of them, they may not see that x ≥ 6 implies z = 0. The [Table] does.

import (
	"math"
)

// implications is a domain's use of a table.
type implications struct {
	table   *Table
	checked int // the entries of the trail that have been shown to it

	// Scratch space for recording.
	inCliques Conflicts
	known     []int32 // by side: one more than its place among the literal's implications
	adjacent  []bool  // by inequality: the literal is in it
}

// UseTable has propagation use the implications of a table.
func (d *Domain) UseTable(t *Table) { d.implications.table = t }

// checkImplications rules out the literals whose implications the new changes contradict.
func (d *Domain) checkImplications() {
	m := &d.implications
	for ; m.table != nil && m.checked < len(d.trail) && !d.empty; m.checked++ {
		c := d.trail[m.checked].Change
		causes := m.table.causes[c.side()^1]
		if len(causes) == 0 {
			continue
		}
		sign, margin := 1.0, 0.5
		if c.Upper {
			sign = -1
		}
		if !d.integer[c.Var] {
			margin = leastStep * max(1, math.Abs(c.Value))
		}
		for _, cause := range causes {
			if !d.Fixed(cause.literal.Var()) && sign*(c.Value-cause.value) > margin {
				d.tighten(cause.literal.Negation().Change(), firstImplication-reason(m.checked))
			}
		}
		d.Work += int64(2 * len(causes))
	}
}

// Record enters in a table that the changes since the mark follow from the first of them, which made a literal hold.
// The bounds at the mark must hold for every solution of interest.
func (d *Domain) Record(t *Table, l Literal, mark int) {
	m := &d.implications
	if m.known == nil {
		m.known = make([]int32, len(d.latest))
	}
	m.adjacent = append(m.adjacent, make([]bool, max(0, len(d.slacks)-len(m.adjacent)))...)
	m.inCliques.findInCliques(t, l)
	t.zeroOne[l.Var()] = true
	d.markNeighbours(t, l, true)
	for at := mark + 1; at < len(d.trail); at++ {
		e, side := &d.trail[at], d.trail[at].side()
		superseded, inClique := int(d.latest[side]) != at, t.zeroOne[e.Var] && m.inCliques.Has(Literal(side).Negation())
		if superseded || inClique {
			continue
		}
		if k := m.known[side]; k == 0 {
			t.implied[l], t.size = append(t.implied[l], e.Change), t.size+1
		} else if !e.impliedBy(t.implied[l][k-1].Value) {
			t.implied[l][k-1] = e.Change
		} else {
			continue
		}
		if direct := e.reason >= 0 && m.adjacent[e.reason]; !direct {
			t.causes[side] = append(t.causes[side], implier{l, e.Value})
		}
	}
	d.markNeighbours(t, l, false)
	d.Work += int64(4*(len(d.trail)-mark) + len(m.inCliques.Members))
}

// markNeighbours sets, or clears, the marks of what a literal is known to imply and of the inequalities that it tightens.
func (d *Domain) markNeighbours(t *Table, l Literal, set bool) {
	m := &d.implications
	for k, c := range t.implied[l] {
		m.known[c.side()] = 0
		if set {
			m.known[c.side()] = int32(k + 1)
		}
	}
	for _, w := range d.watchers[l] {
		m.adjacent[w.inequality] = set
	}
}
