package domain

// Conflict analysis (Marques-Silva and Sakallah 1999; Achterberg 2007, ch. 11). A contradiction rests on a few of the
// changes. The latest is replaced by those that implied it, until only one is left from after the last decision.
// What remains is a nogood, which rules out the same mistake wherever else in the tree it would be made.

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

const (
	// A nogood may have shortNogood bounds and one more for every ten variables, up to longNogood. A longer one rarely applies again.
	shortNogood, longNogood = 10, 100

	activityGrowth = 1.02 // of the weight of each conflict over the last
	largestBump    = 1e100
)

// analysis is the state of one analysis, and what is kept of them all.
type analysis struct {
	blamed   []bool // by entry of the trail
	decision int    // the last entry without a reason
	open     int    // blamed entries from there on that have yet to be looked at
	causes   []cause
	bounds   []Change

	activity    []float64 // by variable: the weights of the conflicts that it had a part in
	bump, total float64
}

// cause is a change that raises the least activity of an inequality.
type cause struct {
	entry int
	rise  float64
}

// Activity says how large a part variable j has had in recent conflicts. The average is 1, or 0 before the first.
func (d *Domain) Activity(j int) float64 {
	if a := &d.analysis; a.total > 0 {
		return a.activity[j] / a.total * float64(len(a.activity))
	}
	return 0
}

// Analyze learns from the propagation that has just failed.
func (d *Domain) Analyze() {
	if d.empty && d.culprit != decided {
		d.startAnalysis()
		d.explain(d.culprit, len(d.trail))
		d.resolve()
	}
}

// AnalyzeRow learns from a row Σ terms ≤ Upper that holds wherever the settled bounds do, if the present ones
// contradict it. It reports whether they do.
func (d *Domain) AnalyzeRow(row model.Row) bool {
	d.startAnalysis()
	violated := d.explainInequality(&inequality{terms: row.Terms, sign: 1, limit: row.Upper}, len(d.trail))
	if violated {
		d.resolve()
	}
	return violated
}

func (d *Domain) startAnalysis() {
	a := &d.analysis
	if a.activity == nil {
		a.activity, a.bump = make([]float64, len(d.Lower)), 1
	}
	a.blamed = append(a.blamed[:0], make([]bool, len(d.trail))...)
	a.decision, a.open = len(d.trail)-1, 0
	for a.decision > d.settled && d.trail[a.decision].reason != decided {
		a.decision--
	}
	a.bump *= activityGrowth
	if a.bump > largestBump {
		for j := range a.activity {
			a.activity[j] /= largestBump
		}
		a.bump, a.total = a.bump/largestBump, a.total/largestBump
	}
	d.Work += int64(100 + 2*(len(d.trail)-d.settled))
}

func (d *Domain) blame(at int) {
	a := &d.analysis
	if at < d.settled || a.blamed[at] {
		return
	}
	a.blamed[at] = true
	if at >= a.decision {
		a.open++
	}
}

// resolve turns the blamed entries into a nogood on integer variables, if it can be short.
func (d *Domain) resolve() {
	a := &d.analysis
	a.bounds = a.bounds[:0]
	longest := min(shortNogood+len(d.Lower)/10, longNogood)
	for at := len(d.trail) - 1; at >= d.settled; at-- {
		if !a.blamed[at] {
			continue
		}
		e := &d.trail[at]
		a.open--
		a.activity[e.Var] += a.bump
		a.total += a.bump
		continuous, crowded := !d.integer[e.Var], at >= a.decision && a.open > 0
		if e.reason != decided && (continuous || crowded) {
			d.explain(e.reason, at)
			continue
		}
		if continuous || len(a.bounds) == longest {
			return
		}
		if !slices.ContainsFunc(a.bounds, func(c Change) bool { return c.side() == e.side() }) { // A later one is tighter.
			a.bounds = append(a.bounds, e.Change)
		}
	}
	if len(a.bounds) > 0 {
		d.AddNogood(a.bounds)
		d.nogoods.news = append(d.nogoods.news, slices.Clone(a.bounds))
	}
}

// explain blames the changes from which a reason implied an entry or, at the end of the trail, a contradiction.
func (d *Domain) explain(why reason, at int) {
	if why >= 0 {
		d.explainInequality(&d.inequalities[why], at)
		return
	}
	if why <= firstImplication {
		d.blame(int(firstImplication - why))
		return
	}
	for _, c := range d.nogoods.all[^why].bounds {
		bound, since := d.boundAt(int(c.Var), c.Upper, at)
		for since >= 0 && c.impliedBy(d.trail[since].replaced) {
			since = int(d.trail[since].previous)
		}
		if c.impliedBy(bound) {
			d.blame(since)
		}
	}
}

// explainInequality blames as few changes as it can. An entry on an integer variable is implied if its negation violates
// the inequality. It reports whether there is a violation. If not, it blames every change.
func (d *Domain) explainInequality(in *inequality, at int) bool {
	a := &d.analysis
	a.causes = a.causes[:0]
	excess, magnitude := -in.limit-milp.Allowance(in.limit), 0.0
	for _, t := range in.terms {
		coef, j := in.sign*t.Coef, int(t.Var)
		bound, since := d.boundAt(j, coef < 0, at)
		if at < len(d.trail) && d.trail[at].Var == int32(j) {
			bound, since = d.trail[at].Negation().Value, -1
		}
		if coef == 0 {
			continue
		}
		excess, magnitude = excess+coef*bound, magnitude+math.Abs(coef*bound)
		if since >= d.settled && !a.blamed[since] {
			global, _ := d.boundAt(j, coef < 0, d.settled)
			a.causes = append(a.causes, cause{since, coef * (bound - global)})
		}
	}
	d.Work += int64(10*len(in.terms) + 40*len(a.causes))
	excess -= milp.Noise(magnitude)
	if at < len(d.trail) && !d.integer[d.trail[at].Var] {
		excess = 0
	}
	violated := excess > 0
	slices.SortFunc(a.causes, func(b, c cause) int { return cmp.Or(cmp.Compare(b.rise, c.rise), c.entry-b.entry) })
	for _, c := range a.causes {
		excess -= c.rise
		if !(excess > 0) {
			d.blame(c.entry)
		}
	}
	return violated
}
