package domain

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

// Change is the bound x[Var] ≤ Value if Upper is set, and x[Var] ≥ Value if not.
type Change struct {
	Var   int32
	Upper bool
	Value float64
}

// AtMost returns the change x[j] ≤ value.
func AtMost(j int, value float64) Change { return Change{int32(j), true, value} }

// AtLeast returns the change x[j] ≥ value.
func AtLeast(j int, value float64) Change { return Change{int32(j), false, value} }

// Excludes reports whether x violates the bound by more than the tolerance.
func (c Change) Excludes(x []float64) bool {
	if c.Upper {
		return x[c.Var] > c.Value+milp.Tolerance
	}
	return x[c.Var] < c.Value-milp.Tolerance
}

// impliedBy reports whether a value of the same bound is at least as tight.
func (c Change) impliedBy(bound float64) bool { return bound == c.Value || bound < c.Value == c.Upper }

// Negation returns the opposite of a bound on an integer variable.
func (c Change) Negation() Change {
	if c.Upper {
		return Change{c.Var, false, c.Value + 1}
	}
	return Change{c.Var, true, c.Value - 1}
}

// side numbers the 2n bounds: 2j is the lower bound of variable j, and 2j+1 its upper bound.
func (c Change) side() int {
	if c.Upper {
		return 2*int(c.Var) + 1
	}
	return 2 * int(c.Var)
}

// The values of [Domain.LeastGain]: the default, and one for bounds that are found once and kept.
const (
	coarseGain = 0.2
	FineGain   = 0.01
)

// Domain is a box, with the trail of changes that led to it.
type Domain struct {
	Lower, Upper []float64 // for reading only
	Work         int64     // the effort so far, roughly in nanoseconds
	Upkeep       Upkeep    // a part of that

	// LeastGain is the share of its range that a continuous variable must lose for a bound to be deduced.
	// Without it, two rows could trade tiny steps for ever.
	LeastGain float64

	integer []bool
	trail   []entry // oldest first
	latest  []int32 // for each side, its last entry in the trail, or −1
	settled int     // the entries before this one will never be undone
	empty   bool    // a change or a row has contradicted the bounds
	culprit reason  // of that

	inequalities []inequality // those of the problem, and then learned ones
	given        int          // how many are the problem's
	slacks       []slack      // one for each inequality
	watchers     [][]watch    // for each side, the inequalities whose least activity depends on it
	queue        []int32      // inequalities that may imply a change

	changed   []int // integer variables whose bounds have moved since TakeChanged
	isChanged []bool

	objective    objectiveRow
	implications implications
	nogoods      nogoods
	analysis     analysis
}

// entry is a change, with what it replaced and why.
type entry struct {
	Change
	replaced float64
	previous int32 // the entry before it for the same side, or −1
	reason   reason
}

// reason is the inequality with that number or, if negative, the nogood with its complement. From firstImplication
// downward, it is an implication that the entry of the trail at that distance has contradicted.
type reason int32

const (
	firstImplication reason = ^mostNogoods
	decided          reason = math.MinInt32 // the reason is not known here
)

// New returns the domain of p's bounds, with every row waiting to be propagated.
func New(p *milp.Problem) *Domain {
	d := &Domain{
		Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper),
		LeastGain: coarseGain, integer: p.Integer, isChanged: make([]bool, len(p.Cost)),
		latest: slices.Repeat([]int32{-1}, 2*len(p.Cost)),
	}
	for j := range d.Lower {
		d.empty = d.empty || d.Lower[j] > d.Upper[j]
	}
	d.watchRows(p)
	return d
}

// Clone returns a copy that can be used at the same time as d.
func (d *Domain) Clone() *Domain {
	clone := *d
	clone.Lower, clone.Upper = slices.Clone(d.Lower), slices.Clone(d.Upper)
	clone.trail, clone.slacks, clone.queue = slices.Clone(d.trail), slices.Clone(d.slacks), slices.Clone(d.queue)
	clone.changed, clone.isChanged = slices.Clone(d.changed), slices.Clone(d.isChanged)
	clone.latest, clone.inequalities, clone.watchers = slices.Clone(d.latest), slices.Clone(d.inequalities), slices.Clone(d.watchers)
	for side, watchers := range d.watchers { // The lists are shared, so neither may grow in place.
		d.watchers[side], clone.watchers[side] = slices.Clip(watchers), slices.Clip(watchers)
	}
	clone.nogoods, clone.analysis = d.nogoods.clone(), analysis{activity: slices.Clone(d.analysis.activity), bump: d.analysis.bump, total: d.analysis.total}
	clone.implications = implications{table: d.implications.table, checked: d.implications.checked}
	return &clone
}

// Fixed reports whether variable j has one value left.
func (d *Domain) Fixed(j int) bool { return d.Lower[j] == d.Upper[j] }

// Binary reports whether variable j is an integer with two values left.
func (d *Domain) Binary(j int) bool { return d.integer[j] && d.Upper[j]-d.Lower[j] == 1 }

// Contains reports whether x lies in the box.
func (d *Domain) Contains(x []float64) bool {
	for j, value := range x {
		if allowed := 10 * milp.Tolerance * max(1, math.Abs(value)); value < d.Lower[j]-allowed || value > d.Upper[j]+allowed {
			return false
		}
	}
	return !d.empty
}

// Greatest returns a value that the sum of the terms does not pass in the box.
func (d *Domain) Greatest(terms []model.Term) float64 {
	greatest, infinite, magnitude := d.measure(inequality{terms: terms, sign: -1})
	if infinite > 0 {
		return math.Inf(1)
	}
	return greatest + milp.Noise(magnitude)
}

// Tighten applies a change, unless the bound is already as tight. A change that crosses the opposite
// bound makes the domain empty, which the next [Domain.Propagate] reports.
func (d *Domain) Tighten(c Change) { d.tighten(c, decided) }

func (d *Domain) tighten(c Change, why reason) {
	if c.Upper && c.Value < d.Lower[c.Var] || !c.Upper && c.Value > d.Upper[c.Var] {
		d.empty, d.culprit = true, decided
	} else if !d.holds(c) {
		d.trail = append(d.trail, entry{c, *d.bound(c), d.latest[c.side()], why})
		d.latest[c.side()] = int32(len(d.trail) - 1)
		d.move(c, true)
	}
}

func (d *Domain) holds(c Change) bool {
	if c.Upper {
		return d.Upper[c.Var] <= c.Value
	}
	return d.Lower[c.Var] >= c.Value
}

// boundAt returns a bound as it was when the trail had the given length, and the entry that set it, or −1.
func (d *Domain) boundAt(j int, upper bool, length int) (bound float64, at int) {
	c := Change{Var: int32(j), Upper: upper}
	bound, at = *d.bound(c), int(d.latest[c.side()])
	for at >= length {
		bound, at = d.trail[at].replaced, int(d.trail[at].previous)
	}
	return bound, at
}

// Global returns the bounds of variable j that will never be undone.
func (d *Domain) Global(j int) (lower, upper float64) {
	lower, _ = d.boundAt(j, false, d.settled)
	upper, _ = d.boundAt(j, true, d.settled)
	return lower, upper
}

// Fix gives variable j one value.
func (d *Domain) Fix(j int, value float64) {
	d.Tighten(AtLeast(j, value))
	d.Tighten(AtMost(j, value))
}

// Mark names the present state of a domain that is not empty, for [Domain.Undo] and [Domain.Since].
func (d *Domain) Mark() int { return len(d.trail) }

// Undo returns to a marked state.
func (d *Domain) Undo(mark int) {
	for _, e := range slices.Backward(d.trail[mark:]) {
		d.latest[e.side()] = e.previous
		d.move(Change{e.Var, e.Upper, e.replaced}, false)
	}
	d.settled, d.nogoods.checked = min(d.settled, mark), min(d.nogoods.checked, mark)
	d.implications.checked = min(d.implications.checked, mark)
	if mark < d.objective.examined {
		d.objective.examined = unexamined
	}
	d.trail, d.empty = d.trail[:mark], false
	d.clearQueue(0)
}

// Since appends to dst the present value of each bound that has moved since the mark, once for each move.
func (d *Domain) Since(dst []Change, mark int) []Change {
	dst = slices.Grow(dst, len(d.trail)-mark)
	for _, e := range d.trail[mark:] {
		dst = append(dst, Change{e.Var, e.Upper, *d.bound(e.Change)})
	}
	return dst
}

// TakeChanged returns the integer variables whose bounds have moved since the last call.
// The result is valid until the next change.
func (d *Domain) TakeChanged() []int {
	changed := d.changed
	for _, j := range changed {
		d.isChanged[j] = false
	}
	d.changed = changed[:0]
	return changed
}

func (d *Domain) bound(c Change) *float64 {
	if c.Upper {
		return &d.Upper[c.Var]
	}
	return &d.Lower[c.Var]
}

// move sets a bound and updates the slacks that depend on it.
func (d *Domain) move(c Change, tighter bool) {
	bound := d.bound(c)
	from, to := *bound, c.Value
	*bound = to
	if d.integer[c.Var] && !d.isChanged[c.Var] {
		d.isChanged[c.Var] = true
		d.changed = append(d.changed, int(c.Var))
	}
	if c.Upper {
		from, to = -from, -to
	}
	d.updateSlacks(d.watchers[c.side()], from, to, tighter)
}
