package recourse

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// singleton is a row with one variable of the block, such as "ship only from an open plant". Once x is known it is
// a bound. Location and network models have one for nearly every variable, so the LP is far smaller without them.
type singleton struct {
	row  int
	coef float64
}

func isSingleton(row model.Row) bool { return len(row.Terms) == 1 && row.Terms[0].Coef != 0 }

// singletons are those of a form, sorted by variable.
type singletons struct {
	all   []singleton
	start []int32 // by variable, and one more
}

func findSingletons(p *model.Problem) singletons {
	s := singletons{start: make([]int32, len(p.Vars)+1)}
	for _, row := range p.Rows {
		if isSingleton(row) {
			s.start[row.Terms[0].Var]++
		}
	}
	for j := range p.Vars {
		s.start[j+1] += s.start[j]
	}
	s.all = make([]singleton, s.start[len(p.Vars)])
	for i, row := range slices.Backward(p.Rows) {
		if isSingleton(row) {
			t := row.Terms[0]
			s.start[t.Var]--
			s.all[s.start[t.Var]] = singleton{i, t.Coef}
		}
	}
	return s
}

func (s *singletons) of(j model.Var) []singleton { return s.all[s.start[j]:s.start[j+1]] }

// limit is the tightest bound on one side of a variable.
type limit struct {
	value     float64
	singleton int // that gives it, or own
}

const (
	own  = -1
	none = -1
)

// placement is what the master's point makes of the bounds.
type placement struct {
	x            []float64
	only         *face   // if not nil, all other bounds are lifted
	lower, upper []limit // by variable; outside the working set, found on demand
	isGiven      bool    // the LP has those limits, and none is lifted
}

// moveTo gives the LP its bounds at x: all of them, or only those of a face. It returns the first variable whose
// bounds cross, or none.
func (l *LP) moveTo(x []float64, only *face) (crossed model.Var, err error) {
	l.x, l.only = x, only
	if err := l.admitAllIfNegative(x); err != nil {
		return none, err
	}
	for k, i := range l.rows {
		lower, upper := l.rowBounds(i)
		if err := l.Live.SetRowBounds(k, lower, upper); err != nil {
			return none, err
		}
	}
	crossed = none
	wasGiven := l.isGiven && only == nil
	l.isGiven = only == nil
	for place, j := range l.working.vars {
		if wasGiven && l.keepsItsLimits(j) {
			continue
		}
		l.findLimits(j)
		lower, upper := l.lower[j].value, l.upper[j].value
		if lower > upper {
			lower = max(upper, lower-l.give(l.lower[j]))
			if crossed == none && lower > upper+l.give(l.upper[j]) {
				crossed = j
			}
			upper = lower
		}
		if err := l.Live.SetBounds(l.column(place), lower, upper); err != nil {
			return none, err
		}
	}
	return crossed, nil
}

// keepsItsLimits reports whether a variable has only bounds of its own, which have neither changed nor crossed.
func (l *LP) keepsItsLimits(j model.Var) bool {
	v, start := &l.Problem.Vars[j], l.singletons.start
	return start[j] == start[j+1] && v.Lower == l.lower[j].value && v.Upper == l.upper[j].value && v.Lower <= v.Upper
}

// rowBounds returns the bounds on Wᵢy. Tᵢx is not rounded before it is taken off them, as a big M may cancel.
func (l *LP) rowBounds(i int) (lower, upper float64) {
	if l.only == nil && l.Conditions != nil && l.isSwitchedOff(i) {
		return -infinity, infinity
	}
	row := &l.Problem.Rows[i]
	if len(l.Links[i]) == 0 && l.only == nil {
		return row.Lower, row.Upper
	}
	if links := l.Links[i]; len(links) == 1 && l.only == nil && isZeroOrInfinite(row.Lower) && isZeroOrInfinite(row.Upper) {
		shift := links[0].Coef * l.x[links[0].Var] // nothing can cancel
		return row.Lower - shift, row.Upper - shift
	}
	var shift tolerance.Constants
	for _, t := range l.Links[i] {
		if x := l.x[t.Var]; x != 0 {
			shift.AddProduct(t.Coef, x)
		}
	}
	lower, upper = shift.Rest(row.Lower), shift.Rest(row.Upper)
	if l.only != nil {
		return l.only.rows[i].keep(lower, upper)
	}
	return lower, upper
}

func isZeroOrInfinite(bound float64) bool { return bound == 0 || math.IsInf(bound, 0) }

// give returns how far a bound may yield to another that it crosses. That is what the rule for feasibility forgives
// its row, unless the variable's unit is so small that this would swallow the data.
func (l *LP) give(bound limit) float64 {
	const (
		usable   = 0.9  // of the rule's allowance
		greatest = 2e-7 // of the row's terms: a little more than the master's LP may miss a cut by
	)
	if bound.singleton == own {
		return 0
	}
	s := l.singletons.all[bound.singleton]
	var row tolerance.Row
	row.Add(s.coef, bound.value, false)
	room := greatest * math.Abs(s.coef*bound.value)
	for _, t := range l.Links[s.row] {
		whole := l.x[t.Var] == math.Round(l.x[t.Var])
		integer, share := whole && l.domain.Integer != nil && l.domain.Integer[t.Var], greatest
		if integer {
			share = tolerance.Rounding
		}
		row.Add(t.Coef, l.x[t.Var], integer)
		room += share * math.Abs(t.Coef) * max(1, math.Abs(l.x[t.Var]))
	}
	limits := &l.Problem.Rows[s.row]
	return min(usable*row.Allowance(min(max(row.Activity(), limits.Lower), limits.Upper)), room) / math.Abs(s.coef)
}

// findLimits finds the tightest bounds of a variable. A tie goes to the singleton, whose cut responds to x.
func (l *LP) findLimits(j model.Var) {
	if g := l.gauge(j); g != nil && l.only == nil {
		l.lower[j], l.upper[j] = limit{0, own}, limit{g.slope * l.x[g.link], int(g.singleton)}
		if l.upper[j].value > g.most {
			l.upper[j] = limit{g.most, own}
		}
		return
	}
	v := &l.Problem.Vars[j]
	lower, upper := limit{v.Lower, own}, limit{v.Upper, own}
	if l.only != nil {
		lower.value, upper.value = l.only.vars[j].keep(v.Lower, v.Upper)
	}
	for k, s := range l.singletons.of(j) {
		least, most := l.rowBounds(s.row)
		least, most = divide(least, most, s.coef)
		if least >= lower.value && least > -infinity {
			lower = limit{least, int(l.singletons.start[j]) + k}
		}
		if most <= upper.value && most < infinity {
			upper = limit{most, int(l.singletons.start[j]) + k}
		}
	}
	l.lower[j], l.upper[j] = lower, upper
}

// divide returns the bounds on y that those on coef·y give.
func divide(lower, upper, coef float64) (float64, float64) {
	if coef < 0 {
		return upper / coef, lower / coef
	}
	return lower / coef, upper / coef
}
