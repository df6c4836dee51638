package domain

// What a domain learns: further inequalities, and nogoods, which are sets of bounds that cannot all hold. A nogood
// implies nothing while two of its bounds do not hold, so only two are watched (Moskewicz and others 2001;
// Chu, Harwood and Stuckey 2009 for the escape).
// When there are too many of either kind, the half that has been idle longest is forgotten.

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

const (
	fewInequalities, mostInequalities = 20, 200
	fewNogoods, mostNogoods           = 100, 4000

	// The last few of each kind are examined at every propagation. They were learned deep in the tree, and may
	// imply something higher up, where no bound of theirs moves again.
	recent = 2
)

// Upkeep is the work that has gone into propagating what was learned.
type Upkeep struct{ Inequalities, Nogoods int64 }

type nogood struct {
	bounds []Change // on integer variables; the first two are watched
	used   int64    // the Work when it last implied something
}

// nogoodWatch says that a nogood watches a side. While its escape holds, the nogood cannot, and need not be fetched from memory.
type nogoodWatch struct {
	escape Change // the negation of another of its bounds
	nogood int32
}

type nogoods struct {
	all      []nogood
	watchers [][]nogoodWatch // by side
	checked  int             // the entries of the trail that have been shown to them
	news     [][]Change      // the nogoods that analysis has found since TakeNogoods
	global   []Change        // what nogoods of one bound imply
}

func (g *nogoods) clone() nogoods {
	twin := nogoods{checked: g.checked, global: slices.Clone(g.global)}
	for _, n := range g.all {
		twin.add(nogood{slices.Clone(n.bounds), n.used}, len(g.watchers))
	}
	return twin
}

func (g *nogoods) add(n nogood, sides int) {
	if g.watchers == nil {
		g.watchers = make([][]nogoodWatch, sides)
	}
	g.watch(int32(len(g.all)), n.bounds[0], n.bounds[1])
	g.watch(int32(len(g.all)), n.bounds[1], n.bounds[0])
	g.all = append(g.all, n)
}

func (g *nogoods) watch(k int32, watched, other Change) {
	g.watchers[watched.side()] = append(g.watchers[watched.side()], nogoodWatch{other.Negation(), k})
}

// TakeGlobal appends to dst the bounds that have been found to hold everywhere since the last call.
func (d *Domain) TakeGlobal(dst []Change) []Change {
	dst, d.nogoods.global = append(dst, d.nogoods.global...), d.nogoods.global[:0]
	return dst
}

// Learn has propagation use a row that holds wherever the settled bounds do. The domain keeps its terms.
func (d *Domain) Learn(row model.Row) {
	sameTerms := func(in inequality) bool { return &in.terms[0] == &row.Terms[0] }
	if len(row.Terms) == 0 || slices.ContainsFunc(d.inequalities[d.given:], sameTerms) {
		return
	}
	if len(d.inequalities)-d.given >= mostInequalities {
		d.ForgetInequalities()
	}
	d.addInequality(inequality{row.Terms, 1, row.Upper, d.Work})
	d.addInequality(inequality{row.Terms, -1, -row.Lower, d.Work})
}

func (d *Domain) addInequality(in inequality) {
	if numeric.IsFinite(in.limit) {
		d.watch(in)
		d.slacks = append(d.slacks, slack{})
		d.resetSlack(len(d.slacks) - 1)
		d.Work += int64(20 * len(in.terms))
	}
}

// ForgetInequalities drops the half of the learned ones that has been idle longest, unless they are few.
func (d *Domain) ForgetInequalities() {
	if len(d.inequalities)-d.given < fewInequalities {
		return
	}
	learned := slices.Clone(d.inequalities[d.given:])
	isLearned := func(w watch) bool { return int(w.inequality) >= d.given }
	for _, in := range learned {
		for _, t := range in.terms {
			side := Change{Var: int32(t.Var), Upper: in.sign*t.Coef < 0}.side()
			if first := slices.IndexFunc(d.watchers[side], isLearned); first >= 0 {
				d.watchers[side] = slices.Clip(d.watchers[side][:first])
			}
		}
	}
	d.inequalities, d.slacks = d.inequalities[:d.given], d.slacks[:d.given]
	d.queue = slices.DeleteFunc(d.queue, func(i int32) bool { return int(i) >= d.given })
	d.forgetReasons(reason(d.given), math.MaxInt32)
	slices.SortStableFunc(learned, func(a, b inequality) int { return cmp.Compare(a.used, b.used) })
	for _, in := range learned[len(learned)/2:] {
		d.addInequality(in)
	}
}

// forgetReasons makes decisions of the changes whose reason lies in a range.
func (d *Domain) forgetReasons(first, last reason) {
	d.culprit = decided
	for k, e := range d.trail {
		if first <= e.reason && e.reason <= last {
			d.trail[k].reason = decided
		}
	}
}

// TakeNogoods returns the nogoods that analysis has found since the last call. The list is valid until the next is found.
func (d *Domain) TakeNogoods() [][]Change {
	news := d.nogoods.news
	d.nogoods.news = news[:0]
	return news
}

// AddNogood has propagation use a nogood of this domain or of a clone.
func (d *Domain) AddNogood(bounds []Change) {
	g := &d.nogoods
	if len(bounds) == 1 {
		g.global = append(g.global, bounds[0].Negation())
		return
	}
	if len(g.all) >= mostNogoods {
		d.ForgetNogoods()
	}
	bounds = slices.Clone(bounds)
	for k, watched := 0, 0; k < len(bounds) && watched < 2; k++ { // A bound that holds already would never wake it.
		if !d.holds(bounds[k]) {
			bounds[watched], bounds[k] = bounds[k], bounds[watched]
			watched++
		}
	}
	g.add(nogood{bounds, d.Work}, len(d.latest))
}

// ForgetNogoods drops the half of them that has been idle longest, unless they are few.
func (d *Domain) ForgetNogoods() {
	g := &d.nogoods
	all := g.all
	if len(all) < fewNogoods {
		return
	}
	slices.SortStableFunc(all, func(a, b nogood) int { return cmp.Compare(a.used, b.used) })
	for _, n := range all {
		for _, c := range n.bounds[:2] {
			g.watchers[c.side()] = g.watchers[c.side()][:0]
		}
	}
	g.all = all[:0]
	for _, n := range all[len(all)/2:] {
		g.add(n, len(d.latest))
	}
	d.forgetReasons(firstImplication+1, -1)
}

func (d *Domain) reviewRecent() {
	for i := max(d.given, len(d.slacks)-recent); i < len(d.slacks); i++ {
		if d.slacks[i].infinite == 0 {
			d.enqueueIfTight(int32(i))
		}
	}
	for k := max(0, len(d.nogoods.all)-recent); k < len(d.nogoods.all) && !d.empty; k++ {
		bounds := d.nogoods.all[k].bounds
		open := slices.IndexFunc(bounds, func(c Change) bool { return !d.holds(c) })
		if !slices.ContainsFunc(bounds[open+1:], func(c Change) bool { return !d.holds(c) }) {
			d.refute(int32(k), bounds[max(open, 0)])
		}
	}
}

// refute draws the consequence of a nogood, all of whose bounds hold but perhaps the given one.
func (d *Domain) refute(k int32, last Change) {
	if d.holds(last) {
		d.empty, d.culprit, d.nogoods.all[k].used = true, reason(^k), d.Work
	} else if !d.holds(last.Negation()) {
		d.tighten(last.Negation(), reason(^k))
		d.nogoods.all[k].used = d.Work
	}
}

// checkNogoods shows the new changes to the nogoods that watch them.
func (d *Domain) checkNogoods() {
	g, start := &d.nogoods, d.Work
	for ; g.watchers != nil && g.checked < len(d.trail) && !d.empty; g.checked++ {
		side := d.trail[g.checked].side()
		watchers, kept := g.watchers[side], 0
		d.Work += int64(4 * len(watchers))
		for _, w := range watchers {
			if d.empty || d.holds(w.escape) || !d.moveWatch(&w, side) {
				watchers[kept] = w
				kept++
			}
		}
		g.watchers[side] = watchers[:kept]
	}
	d.Upkeep.Nogoods += d.Work - start
}

// moveWatch examines a nogood that watches a side, and reports whether it now watches another instead.
func (d *Domain) moveWatch(w *nogoodWatch, side int) bool {
	bounds := d.nogoods.all[w.nogood].bounds
	if bounds[0].side() != side {
		bounds[0], bounds[1] = bounds[1], bounds[0]
	}
	d.Work += 25
	w.escape = bounds[1].Negation()
	if !d.holds(bounds[0]) || d.holds(w.escape) {
		return false
	}
	for at := 2; at < len(bounds); at++ {
		if c := bounds[at]; !d.holds(c) {
			bounds[0], bounds[at] = c, bounds[0]
			d.nogoods.watch(w.nogood, c, bounds[1])
			d.Work += int64(3 * at)
			return true
		}
	}
	d.Work += int64(3 * len(bounds))
	d.refute(w.nogood, bounds[1])
	return false
}
