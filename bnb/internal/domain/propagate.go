package domain

// Activity-based bound propagation (Savelsbergh 1994; Achterberg 2007, §7.1).
//
// For Σ aⱼxⱼ ≤ b, let the slack s be b minus the least activity that the bounds allow. Then s < 0 is a
// contradiction, and no variable can move further than s/|aⱼ| from the bound at which it is cheapest.

import (
	"math"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

const (
	// LargestBound is the size beyond which a derived bound is too inexact to use.
	LargestBound = 1e9

	leastStep = 1e3 * milp.Tolerance // of a continuous bound; a smaller one could be the tolerance at work

	// One propagation examines each inequality at most this often on average. Integers without bounds could go on for ever.
	maxPasses = 20
)

// inequality is one side of a row: sign · Σ terms ≤ limit.
type inequality struct {
	terms       []model.Term
	sign, limit float64
	used        int64 // if it is learned, the Work when it last implied something
}

// slack is kept up to date as bounds move, but only to decide which inequalities to examine.
// Every deduction is made from a fresh sum, so round-off cannot build up into a wrong one.
type slack struct {
	value    float64 // the limit minus the finite terms of the least activity
	reach    float64 // the largest |aⱼ|(uⱼ − lⱼ); a slack above it implies nothing
	infinite int32   // the number of terms whose least value is −∞
	queued   bool
}

// watch says that a bound enters an inequality with a coefficient of the given size.
type watch struct {
	inequality int32
	weight     float64
}

func (d *Domain) watchRows(p *milp.Problem) {
	storage := make([]watch, 2*p.Nonzeros)
	d.watchers = make([][]watch, 2*len(p.Cost))
	for j := range p.Cost {
		d.watchers[2*j], storage = storage[:0:p.UpLocks[j]], storage[p.UpLocks[j]:]
		d.watchers[2*j+1], storage = storage[:0:p.DownLocks[j]], storage[p.DownLocks[j]:]
	}
	for _, row := range p.Rows {
		d.watch(inequality{terms: row.Terms, sign: 1, limit: row.Upper})
		d.watch(inequality{terms: row.Terms, sign: -1, limit: -row.Lower})
	}
	d.watchObjective(p)
	d.given, d.slacks = len(d.inequalities), make([]slack, len(d.inequalities))
	d.Settle()
	for i := range d.slacks {
		d.enqueue(int32(i))
	}
}

func (d *Domain) watch(in inequality) {
	if !numeric.IsFinite(in.limit) {
		return
	}
	for _, t := range in.terms {
		if t.Coef != 0 {
			side := Change{Var: int32(t.Var), Upper: in.sign*t.Coef < 0}.side()
			d.watchers[side] = append(d.watchers[side], watch{int32(len(d.inequalities)), math.Abs(t.Coef)})
		}
	}
	d.inequalities = append(d.inequalities, in)
}

// Settle declares that the present bounds will never be undone, which lets more inequalities rest.
func (d *Domain) Settle() {
	d.Keep()
	for i := range d.inequalities {
		d.resetSlack(i)
	}
}

// Keep is a quicker [Domain.Settle], for a few further changes.
func (d *Domain) Keep() { d.settled = len(d.trail) }

func (d *Domain) resetSlack(i int) {
	s := &d.slacks[i]
	s.value, s.infinite, _ = d.measure(d.inequalities[i])
	s.reach = 0
	for _, t := range d.inequalities[i].terms {
		lower, upper := d.Global(int(t.Var))
		if reach := math.Abs(t.Coef) * (upper - lower); reach > s.reach {
			s.reach = reach
		}
	}
}

// updateSlacks follows a lower bound, or a negated upper bound, as it moves.
func (d *Domain) updateSlacks(watchers []watch, from, to float64, tighter bool) {
	var infinite int32
	if !numeric.IsFinite(from) {
		from, infinite = 0, -1
	} else if !numeric.IsFinite(to) {
		to, infinite = 0, 1
	}
	step := to - from
	for _, w := range watchers {
		s := &d.slacks[w.inequality]
		s.value -= w.weight * step
		s.infinite += infinite
		if tighter && (s.infinite == 0 && s.value < s.reach || s.infinite == 1) {
			d.enqueue(w.inequality)
		}
	}
	d.Work += int64(10 + 3*len(watchers))
}

// enqueueIfTight queues an inequality that may imply something although none of its bounds has moved.
func (d *Domain) enqueueIfTight(i int32) {
	if s := &d.slacks[i]; s.infinite == 0 && s.value < s.reach || s.infinite == 1 {
		d.enqueue(i)
	}
}

func (d *Domain) enqueue(i int32) {
	if !d.slacks[i].queued {
		d.slacks[i].queued = true
		d.queue = append(d.queue, i)
	}
}

// clearQueue empties the queue, whose entries before the given one have been taken.
func (d *Domain) clearQueue(taken int) {
	for _, i := range d.queue[taken:] {
		d.slacks[i].queued = false
	}
	d.queue = d.queue[:0]
}

// Propagate applies the changes that the rows imply, and reports whether any point may be left.
func (d *Domain) Propagate() bool {
	taken := 0
	d.reviewRecent()
	if d.objective.examined == unexamined && d.objective.inequality >= 0 {
		d.enqueueIfTight(d.objective.inequality)
	}
	for ; d.followTrail() && taken < min(len(d.queue), maxPasses*len(d.slacks)); taken++ {
		i := d.queue[taken]
		d.examine(i)
		d.slacks[i].queued = false
	}
	d.clearQueue(taken)
	d.objective.examined = min(d.objective.examined, len(d.trail))
	return !d.empty
}

// followTrail shows the new changes to the table and the nogoods, and reports whether any point may be left.
func (d *Domain) followTrail() bool {
	for length := -1; length < len(d.trail) && !d.empty; {
		d.checkImplications()
		length = len(d.trail)
		d.checkNogoods()
	}
	return !d.empty
}

// Abandon drops the pending deductions, and reports whether the bounds are consistent without them.
func (d *Domain) Abandon() bool {
	d.clearQueue(0)
	return !d.empty
}

// measure returns the finite part of the slack, the number of infinite terms, and the size of the sum.
func (d *Domain) measure(in inequality) (value float64, infinite int32, magnitude float64) {
	value = in.limit
	for _, t := range in.terms {
		a, bound := in.sign*t.Coef, d.Lower[t.Var]
		if a < 0 {
			bound = d.Upper[t.Var]
		}
		if least := a * bound; numeric.IsFinite(least) {
			value -= least
			magnitude += math.Abs(least)
		} else if a != 0 {
			infinite++
		}
	}
	return value, infinite, magnitude
}

func (d *Domain) examine(i int32) {
	in, s, mark := d.inequalities[i], &d.slacks[i], d.Mark()
	work := int64(20 + 6*len(in.terms))
	d.Work += work
	if int(i) >= d.given {
		d.Upkeep.Inequalities += work
	}
	var magnitude float64
	s.value, s.infinite, magnitude = d.measure(in)
	room, allowed := s.value+milp.Noise(magnitude), milp.Allowance(in.limit)
	switch {
	case s.infinite == 1:
		d.boundInfiniteTerm(i, room, allowed)
	case s.infinite == 0 && room < -allowed:
		d.empty, d.culprit = true, reason(i)
	case s.infinite == 0:
		room = max(room, 0)
		for _, t := range in.terms {
			a, lower, upper := in.sign*t.Coef, d.Lower[t.Var], d.Upper[t.Var]
			if math.Abs(a)*(upper-lower) > room+allowed {
				if a < 0 {
					lower = upper
				}
				d.deduce(i, int(t.Var), a, lower, room, allowed)
			}
		}
	}
	if d.empty || d.Mark() > mark {
		d.inequalities[i].used = d.Work
	}
}

// boundInfiniteTerm bounds the one term that has no least value by the room that the others leave.
func (d *Domain) boundInfiniteTerm(i int32, room, allowed float64) {
	in := &d.inequalities[i]
	for _, t := range in.terms {
		a := in.sign * t.Coef
		if a > 0 && !numeric.IsFinite(d.Lower[t.Var]) || a < 0 && !numeric.IsFinite(d.Upper[t.Var]) {
			d.deduce(i, int(t.Var), a, 0, room, allowed)
			return
		}
	}
}

// deduce applies a·(xⱼ − origin) ≤ room, which follows from inequality i.
func (d *Domain) deduce(i int32, j int, a, origin, room, allowed float64) {
	lower, upper := d.Lower[j], d.Upper[j]
	if d.integer[j] {
		room += allowed
	}
	value := origin + room/a
	leaky := !d.integer[j] && math.Abs(a) < milp.Tolerance // The row's own tolerance would be a long way in xⱼ.
	if leaky || math.Abs(value) > LargestBound {
		return
	}
	switch {
	case d.integer[j] && a > 0:
		d.tighten(AtMost(j, milp.Floor(value)), reason(i))
	case d.integer[j]:
		d.tighten(AtLeast(j, milp.Ceil(value)), reason(i))
	case a > 0 && d.worthwhile(upper-value, upper-lower, value):
		d.tighten(AtMost(j, max(value, lower)), reason(i))
	case a < 0 && d.worthwhile(value-lower, upper-lower, value):
		d.tighten(AtLeast(j, min(value, upper)), reason(i))
	}
}

// worthwhile reports whether a continuous bound should move by the given gain.
func (d *Domain) worthwhile(gain, width, value float64) bool {
	if !numeric.IsFinite(width) {
		width = max(1, math.Abs(value))
	}
	return gain > max(d.LeastGain*width, leastStep)
}
