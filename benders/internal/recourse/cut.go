package recourse

import (
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// Cut is an affine function of the master's variables, in which a variable may appear more than once.
type Cut struct {
	Constant float64
	Terms    []model.Term
	Rounding float64 // a bound on the error in Constant

	Multipliers []float64 // of the rows without links, as a view that the next solve overwrites
}

// At returns the value of the function at x.
func (c *Cut) At(x []float64) float64 { return c.Constant + model.Row{Terms: c.Terms}.Activity(x) }

// Scale multiplies the function by a positive factor.
func (c *Cut) Scale(factor float64) {
	c.Constant *= factor
	c.Rounding *= factor
	for k := range c.Terms {
		c.Terms[k].Coef *= factor
	}
}

// tangent is a cut written about the point x̄ at which the block was solved: value + Σ Coef·(x − x̄).
// A big M that the point cancels is then in a slope alone, and cannot blur the value.
type tangent struct {
	value       float64
	slopes      []model.Term
	rounding    float64     // a bound on the error in value
	doubt       float64     // of a ray: what rounded data may have added to value
	conditions  []Condition // under which it holds
	multipliers []float64   // as in [Cut]
}

func (t *tangent) reset(value float64) {
	*t = tangent{value: value, slopes: t.slopes[:0], conditions: t.conditions[:0], multipliers: t.multipliers[:0]}
}

// add adds to the value. The addend has been through a few roundings, and the sum takes one more.
func (t *tangent) add(addend float64) {
	t.value += addend
	t.rounding += UnitRoundoff * (4*math.Abs(addend) + math.Abs(t.value))
}

// write moves the origin from the point to 0.
func (t *tangent) write(point []float64, cut *Cut) {
	var constant numeric.Sum
	constant.Add(t.value)
	for _, s := range t.slopes {
		if x := point[s.Var]; x != 0 {
			constant.AddProduct(-s.Coef, x)
		}
	}
	cut.Constant, cut.Terms = constant.Value(), append(cut.Terms[:0], t.slopes...)
	cut.Rounding = t.rounding + UnitRoundoff*(4*t.cancellation(point)+math.Abs(cut.Constant))
}

// cancellation returns the size of the terms that stand between the value and the constant.
func (t *tangent) cancellation(point []float64) float64 {
	size := 0.0
	for _, s := range t.slopes {
		size += math.Abs(s.Coef * point[s.Var])
	}
	return size
}

// UnitRoundoff bounds the relative error of one operation.
const UnitRoundoff = 0x1p-53

// A reduced cost is rounding noise if it is this share of the terms that made it. Where it points at an infinite
// bound it may be as large as the simplex method's own proof allows. The cut is then exact for costs that differ by it.
const (
	noise     = 1e-13
	cancelled = 1e-9
)

// price computes the reduced costs d = c − Wᵀπ of the multipliers in l.duals, with or without the costs, and completes
// those of the knapsacks that are closed, or of all. A multiplier that points at an infinite bound is taken as zero.
func (l *LP) price(withCosts, all bool) {
	l.isRay = !withCosts
	if withCosts {
		copy(l.prices, l.costs)
	} else {
		clear(l.prices)
	}
	l.incomplete = l.incomplete[:0]
	for _, i := range l.knapsacks {
		if l.mayComplete(i, all) {
			l.incomplete, l.duals[i] = append(l.incomplete, i), 0
		}
	}
	for _, i := range l.rows {
		if l.duals[i] != 0 {
			l.priceRow(i)
		}
	}
	for _, i := range l.incomplete {
		l.complete(i)
	}
}

func (l *LP) priceRow(i int) {
	dual, prices, row := l.duals[i], l.prices, &l.Problem.Rows[i]
	lower, upper := row.Lower, row.Upper
	if l.only != nil || l.Conditions != nil { // Only these can lift a bound.
		lower, upper = l.rowBounds(i)
	}
	if !numeric.IsFinite(numeric.BoundFor(dual, lower, upper)) {
		l.duals[i] = 0
		return
	}
	for _, t := range row.Terms {
		p, term := &prices[t.Var], dual*t.Coef
		p.reduced -= term
		p.magnitude += math.Abs(term)
	}
}

// price is a reduced cost, with the size of the terms that made it.
type price struct{ reduced, magnitude float64 }

// writeTangent writes the cut of the multipliers that have been priced. It reports whether the cut is a proof:
// no reduced cost may point at an infinite bound. One that is left out is charged at the variable's value, if given.
func (l *LP) writeTangent(offset float64, values []float64, cut *tangent) (proved bool) {
	cut.reset(offset)
	for _, i := range l.free {
		cut.multipliers = append(cut.multipliers, l.duals[i])
	}
	for _, i := range l.rows {
		if l.duals[i] != 0 {
			l.addRow(i, l.duals[i], cut)
		}
	}
	for _, j := range l.working.negative {
		l.addUpper(j, cut)
	}
	proved = true
	for _, j := range l.working.vars {
		p := l.prices[j]
		if p.reduced > noise*p.magnitude && l.lower[j] == (limit{0, own}) {
			continue // as most variables do, it adds nothing
		}
		size, doubt := math.Abs(p.reduced), 4*UnitRoundoff*p.magnitude
		bound := numeric.BoundFor(p.reduced, l.lower, l.upper)[j]
		if size <= noise*p.magnitude || !numeric.IsFinite(bound.value) {
			proved = proved && size <= cancelled*p.magnitude
			if values != nil {
				cut.rounding += (size + doubt) * math.Abs(values[j])
			}
			continue
		}
		cut.rounding += doubt * math.Abs(bound.value)
		if p.reduced < 0 {
			l.addUpper(j, cut)
		} else {
			l.addLimit(bound, p.reduced, cut)
		}
	}
	return proved
}

// addRow adds multiplier·(bound − Tᵢx) to the cut.
func (l *LP) addRow(i int, multiplier float64, cut *tangent) {
	l.noteCondition(i, cut)
	l.doubtRow(i, multiplier, cut)
	lower, upper := l.rowBounds(i)
	cut.add(multiplier * numeric.BoundFor(multiplier, lower, upper))
	for _, t := range l.Links[i] {
		if !l.domain.isFixedAt(t.Var, l.x) {
			cut.slopes = append(cut.slopes, model.Term{Var: t.Var, Coef: -multiplier * t.Coef})
		}
	}
}

// addUpper adds a negative reduced cost times the upper bound of its variable.
func (l *LP) addUpper(j model.Var, cut *tangent) {
	g, reduced := l.gauge(j), l.prices[j].reduced
	if g == nil || l.upper[j].singleton == own {
		l.addLimit(l.upper[j], reduced, cut)
		return
	}
	link, slope := model.Var(g.link), reduced*g.slope
	cut.add(slope * l.x[link])
	l.doubtBound(g.slope, reduced, cut)
	if !l.domain.isFixedAt(link, l.x) {
		cut.slopes = append(cut.slopes, link.Times(slope))
	}
}

// addLimit adds multiplier·(a bound of a variable) to the cut.
func (l *LP) addLimit(bound limit, multiplier float64, cut *tangent) {
	if bound.singleton == own {
		cut.add(multiplier * bound.value)
		l.doubtBound(bound.value, multiplier, cut)
		return
	}
	s := l.singletons.all[bound.singleton]
	l.addRow(s.row, multiplier/s.coef, cut)
}

// LeastCost returns the least that a block can cost within the bounds of its variables, or −∞.
func LeastCost(p *model.Problem) float64 {
	var sum tangent
	sum.reset(p.Offset)
	for j := range p.Vars {
		if v := &p.Vars[j]; v.Cost != 0 {
			sum.add(v.Cost * numeric.BoundFor(v.Cost, v.Lower, v.Upper))
		}
	}
	if !numeric.IsFinite(sum.value) {
		return math.Inf(-1)
	}
	return sum.value - sum.rounding
}
