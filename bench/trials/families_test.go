package trials

// The models, in plain numbers but for the one habit that each family is about.

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/corepoint/corepoint/model"
)

var infinity = math.Inf(1)

// family draws a problem to minimize, and its answer.
type family struct {
	name string
	draw func(d dice) (*model.Problem, answer)

	// anyUnits is false where other units would round a big M that must cancel exactly, or magnify the rounding of a share.
	anyUnits bool
}

var families = []family{
	{"lp", func(d dice) (*model.Problem, answer) { return answered(general(d, 0)) }, true},
	{"mip", func(d dice) (*model.Problem, answer) { return answered(general(d, d.between(1, 3))) }, true},
	{"assignment", assignment, true},
	{"shares", shares, false},
	{"facilities", facilities, true},
	{"jobs", jobs, false},
	{"stand-ins", standIns, false},
	{"budget", budget, false},
	{"qp", plantedQP, true},
	{"widely scaled", widelyScaled, false},
	{"loose ties", looseTies, false},
	{"qp that pays", payingQP, true},
	{"loose bounds", looseBounds, false},
	{"shared capacity", sharedCapacity, false},
	{"shortage", shortage, true},
}

// dice returns a whole number from low to high. Small ones make simple models, so that rapid can shrink them.
type dice func(low, high int) int

func seededDice(seed int) dice {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	return func(low, high int) int { return low + random.IntN(high-low+1) }
}

func (d dice) between(low, high int) int   { return d(low, high) }
func (d dice) whole(low, high int) float64 { return float64(d(low, high)) }
func (d dice) oneIn(n int) bool            { return d(1, n) == n }
func (d dice) power(low, high int) float64 { return math.Pow10(d(low, high)) }

// forbidden is a cost that means "never".
func (d dice) forbidden() float64 {
	if d.oneIn(8) {
		return 1e30
	}
	return d.power(8, 20)
}

func answered(p *model.Problem) (*model.Problem, answer) { return p, enumerate(p) }

// general has rows of every kind around a point that most of them admit.
func general(d dice, integers int) *model.Problem {
	p, point, never := &model.Problem{}, []float64{}, 0.0
	if d.oneIn(2) {
		never = d.forbidden()
	}
	for j := range integers + d.between(1, 5) {
		v := model.Variable{Upper: d.whole(1, 9), Cost: d.whole(-500, 999) / 100}
		switch kind := d.between(0, 9); {
		case j < integers:
			v.Upper, v.Integer = d.whole(1, 2), true
		case kind == 9:
			v.Lower, v.Upper = -infinity, infinity
		case kind >= 6:
			v.Upper = infinity
		}
		value := d.whole(0, int(min(v.Upper, 5)))
		if never > 0 && v.Lower == 0 && d.oneIn(3) {
			v.Cost, value = never, 0
		}
		p.AddVar(v)
		point = append(point, value)
	}
	for range d.between(1, 5) {
		row := model.Row{Lower: -infinity, Upper: infinity}
		for j := range p.Vars {
			if coef := d.whole(-6, 9); coef != 0 && !d.oneIn(3) {
				row.Terms = append(row.Terms, model.Var(j).Times(coef))
			}
		}
		level := row.Activity(point)
		if d.oneIn(15) {
			level += d.whole(-20, 20)
		}
		switch d.between(0, 4) {
		case 0, 1:
			row.Upper = level + d.whole(0, 4)
		case 2, 3:
			row.Lower = level - d.whole(0, 4)
		default:
			row.Lower, row.Upper = level, level+d.whole(0, 1)
		}
		p.Require("", row)
	}
	return p
}

// assignment forbids some pairs by their cost. Its answer is that of the best permutation.
func assignment(d dice) (*model.Problem, answer) {
	p, n, never, integer := &model.Problem{}, d.between(2, 7), d.forbidden(), d.oneIn(2)
	for range n * n {
		cost := d.whole(1, 999) / 100
		if d.oneIn(3) {
			cost = never
		}
		p.AddVar(model.Variable{Upper: 1, Cost: cost, Integer: integer})
	}
	for i := range n {
		p.Require("", model.SumOver(n, func(j int) model.Var { return model.Var(i*n + j) }).Equals(1))
		p.Require("", model.SumOver(n, func(j int) model.Var { return model.Var(j*n + i) }).Equals(1))
	}
	var complete func(row int, taken uint) float64
	complete = func(row int, taken uint) float64 {
		if row == n {
			return 0
		}
		best := infinity
		for j := range n {
			if taken&(1<<j) == 0 {
				best = min(best, p.Vars[row*n+j].Cost+complete(row+1, taken|1<<j))
			}
		}
		return best
	}
	return p, answer{model.Optimal, complete(0, 0)}
}

// shares is a balanced transportation problem whose amounts are parts of a whole, rounded to eight digits.
// Its answer is that of the true parts.
func shares(d dice) (*model.Problem, answer) {
	p, sources, sinks, total := &model.Problem{}, d.between(2, 3), d.between(2, 4), 0.0
	rows := make([]model.Row, sources+sinks)
	for i := range sources {
		for k := range sinks {
			amount, flow := d.whole(1, 9), p.AddVar(model.Variable{Upper: infinity, Cost: d.whole(1, 20)})
			total += amount
			for _, row := range []*model.Row{&rows[i], &rows[sources+k]} {
				row.Terms, row.Lower, row.Upper = append(row.Terms, flow.Times(1)), row.Lower+amount, row.Upper+amount
			}
		}
	}
	p.Rows = rows
	if d.oneIn(2) { // The first link must be opened.
		open := p.AddVar(model.Variable{Upper: 1, Cost: d.whole(1, 50), Integer: true})
		p.Require("", model.Sum(model.Var(0), open.Times(-total)).AtMost(0))
	}
	want := enumerate(p)
	want.objective /= total
	for i := range rows {
		share := math.Round(rows[i].Lower/total*1e8) / 1e8
		p.Rows[i].Lower, p.Rows[i].Upper = share, share
	}
	if p.HasIntegers() {
		p.Vars[len(p.Vars)-1].Cost /= total
	}
	return p, want
}

// facilities ties each site's flow to its opening by a big M. Demand may go unmet at a huge cost.
func facilities(d dice) (*model.Problem, answer) {
	p, sites, customers, bigM, never := &model.Problem{}, d.between(2, 3), d.between(1, 3), d.power(3, 13), d.forbidden()
	served := make([]model.Expr, customers)
	for range sites {
		open, sent := p.AddVar(model.Variable{Upper: 1, Cost: d.whole(1, 200), Integer: true}), model.Expr{}
		for k := range customers {
			cost := d.whole(1, 999) / 100
			if d.oneIn(6) {
				cost = never
			}
			flow := p.AddVar(model.Variable{Upper: infinity, Cost: cost})
			sent, served[k] = sent.Plus(flow), served[k].Plus(flow)
		}
		p.Require("", sent.Plus(open.Times(-bigM)).AtMost(0))
		if d.oneIn(2) {
			p.Require("", sent.AtMost(d.whole(5, 40)))
		}
	}
	for _, supply := range served {
		if d.oneIn(2) {
			supply = supply.Plus(p.AddVar(model.Variable{Upper: infinity, Cost: never}))
		}
		p.Require("", supply.AtLeast(d.whole(1, 20)))
	}
	return answered(p)
}

// jobs share a machine. A binary orders each two of them, through a big M that the solution cancels.
func jobs(d dice) (*model.Problem, answer) {
	p, bigM := &model.Problem{}, d.power(3, 14)
	lengths := make([]float64, d.between(2, 3))
	for j := range lengths {
		lengths[j] = d.whole(1, 9)
		start := model.Variable{Lower: d.whole(0, 5), Upper: infinity, Cost: d.whole(1, 9)}
		if d.oneIn(3) {
			start.Upper = start.Lower + d.whole(0, 12)
		}
		p.AddVar(start)
	}
	for b := range model.Var(len(lengths)) {
		for a := range b {
			aFirst := p.Binary("")
			p.Require("", model.Sum(b, a.Times(-1), aFirst.Times(-bigM)).AtLeast(lengths[a]-bigM))
			p.Require("", model.Sum(a, b.Times(-1), aFirst.Times(bigM)).AtLeast(lengths[b]))
		}
	}
	return answered(p)
}

// standIns moves the big Ms of jobs to continuous variables, each of which a chain of equations ties to its binary.
func standIns(d dice) (*model.Problem, answer) {
	p, want := jobs(d)
	standIn := make([]model.Var, len(p.Vars))
	rows := p.Rows
	p.Rows = nil
	for j := range model.Var(len(standIn)) {
		standIn[j] = j
		if !p.Vars[j].Integer {
			continue
		}
		for link := d.between(1, 3); link > 0; link-- {
			next, name := p.Continuous("", 0, infinity), ""
			if link > 1 { // If it were lazy and met exactly, the solver would never learn of the chain.
				name = fmt.Sprint("eager", next)
			}
			p.Require(name, model.Sum(next, standIn[j].Times(-1)).Equals(0))
			standIn[j] = next
		}
	}
	for _, row := range rows {
		for k, t := range row.Terms {
			row.Terms[k].Var = standIn[t.Var]
		}
		p.Require("", row)
	}
	return p, want
}

// looseTies is a choice of sites whose big Ms stand on continuous variables. The rows that tie those to the binaries are
// inequalities, in a chain that may be long or have fractional coefficients.
func looseTies(d dice) (*model.Problem, answer) {
	p, bigM, served := &model.Problem{}, d.power(3, 11), model.Expr{}
	integer := !d.oneIn(4) // Otherwise a row says whether each site is open.
	for range 2 {
		gate := p.AddVar(model.Variable{Upper: 1, Cost: d.whole(1, 200), Integer: integer})
		if !integer {
			p.Require("", model.Sum(gate).Equals(d.whole(0, 1)))
		}
		for range d.between(1, 3) * d.between(1, 3) {
			next, coef, reach := p.Continuous("", 0, infinity), 1.0, 1.0
			if d.oneIn(4) {
				coef = d.whole(1, 20) / 8
			}
			if d.oneIn(20) {
				reach = 2.5
			}
			p.Require(fmt.Sprint("eager", next), model.Sum(next.Times(coef), gate.Times(-coef*reach)).AtMost(0))
			gate = next
		}
		flow := p.AddVar(model.Variable{Upper: d.whole(5, 40), Cost: d.whole(1, 999) / 100})
		p.Require("", model.Sum(flow, gate.Times(-bigM)).AtMost(0))
		served = served.Plus(flow)
	}
	if d.oneIn(2) {
		served = served.Plus(p.AddVar(model.Variable{Upper: infinity, Cost: d.whole(10, 50)}))
	}
	p.Require("", served.AtLeast(d.whole(1, 30)))
	return answered(p)
}

// widelyScaled is a MIP whose rows and continuous variables are scaled by factors that are not round, so that all its data are rounded.
func widelyScaled(d dice) (*model.Problem, answer) {
	p, want := answered(general(d, d.between(1, 3)))
	factor := func() float64 { return math.Pow(10, d.whole(-7000, 7000)/1000) }
	changeUnits(p, factor)
	return p, want
}

// looseBounds repeats columns in other units, some with a bound that is far from any solution, or with a forbidden cost.
func looseBounds(d dice) (*model.Problem, answer) {
	p, units := general(d, d.between(0, 3)), []float64{1, 1, 2, 0.5, 1 << 10, 1.0 / (1 << 10), 1 << 20, 1 << 23}
	for range d.between(1, 3) {
		j, unit := d.between(0, len(p.Vars)-1), units[d.between(0, len(units)-1)]
		v := model.Variable{Upper: p.Vars[j].Upper, Cost: unit * (p.Vars[j].Cost + d.whole(-1, 1)/4)}
		if d.oneIn(2) {
			v.Upper = d.power(3, 12)
		}
		if d.oneIn(6) {
			v.Cost = d.forbidden()
		}
		twin := p.AddVar(v)
		for i, row := range p.Rows {
			if k := slices.IndexFunc(row.Terms, func(t model.Term) bool { return int(t.Var) == j }); k >= 0 {
				p.Rows[i].Terms = append(p.Rows[i].Terms, twin.Times(unit*row.Terms[k].Coef))
			}
		}
	}
	return answered(p)
}

// sharedCapacity opens sites, whose capacities are quarters, for demands that are shares of 1 rounded to eight digits.
func sharedCapacity(d dice) (*model.Problem, answer) {
	p, spare, total := &model.Problem{}, model.Expr{}, 0.0
	for range d.between(2, 4) {
		spare = spare.Plus(p.AddVar(model.Variable{Upper: 1, Cost: d.whole(1, 30), Integer: true}).Times(d.whole(1, 4) / 4))
	}
	parts := make([]float64, d.between(3, 8))
	for k := range parts {
		parts[k] = d.whole(1, 9)
		total += parts[k]
	}
	sites := p.Clone()
	sites.Require("", spare.AtLeast(1))
	want := enumerate(sites)
	for _, part := range parts {
		cost := d.whole(1, 9)
		served := p.AddVar(model.Variable{Upper: infinity, Cost: cost})
		p.Require("", model.Sum(served).AtLeast(math.Round(part/total*1e8)/1e8))
		spare, want.objective = spare.Minus(served), want.objective+cost*part/total
	}
	p.Require("", spare.AtLeast(0))
	return p, want
}

// shortage buys whole units of capacity, whose number has no bound of its own, before the demands are known.
// Some links, and any shortage, have a forbidden cost.
func shortage(d dice) (*model.Problem, answer) {
	const sites, enough = 2, 4 // units, for any scenario
	p, bigM, never := &model.Problem{}, d.power(1, 6), d.forbidden()
	var units [sites]model.Var
	for i := range units {
		open := p.AddVar(model.Variable{Upper: 1, Cost: d.whole(1, 200), Integer: true})
		units[i] = p.AddVar(model.Variable{Upper: enough, Cost: d.whole(100, 999) / 100, Integer: true})
		p.Require("eager"+fmt.Sprint(i), model.Sum(units[i], open.Times(-bigM)).AtMost(0))
	}
	for range d.between(1, 2) {
		served := make([]model.Expr, d.between(1, 2))
		for _, bought := range units {
			spare := model.Sum(bought.Times(d.whole(15, 20) / 2))
			for k := range served {
				flow := p.AddVar(model.Variable{Upper: infinity, Cost: d.whole(1, 999) / 100})
				if d.oneIn(5) {
					p.Vars[flow].Cost = never
				}
				spare, served[k] = spare.Minus(flow), served[k].Plus(flow)
			}
			p.Require("", spare.AtLeast(0))
		}
		for _, supply := range served {
			if d.oneIn(2) {
				supply = supply.Plus(p.AddVar(model.Variable{Upper: infinity, Cost: never}))
			}
			p.Require("", supply.AtLeast(d.whole(1, 15)))
		}
	}
	want := enumerate(p)
	for _, bought := range units {
		p.Vars[bought].Upper = infinity
	}
	return p, want
}

// budget is a knapsack in billions, which some set of projects fills exactly or misses by one.
func budget(d dice) (*model.Problem, answer) {
	p, size, direct := &model.Problem{}, d.power(5, 10), d.oneIn(2)
	spent, limit := model.Expr{}, d.whole(-1, 0)
	for range d.between(2, 4) {
		chosen := p.AddVar(model.Variable{Upper: 1, Cost: -d.whole(1, 20), Integer: true})
		price := size*d.whole(1, 9) + d.whole(0, 2)
		if !d.oneIn(3) {
			limit += price
		}
		if direct {
			spent = spent.Plus(chosen.Times(price))
			continue
		}
		outlay := p.Continuous("", 0, infinity)
		p.Require("", model.Sum(outlay, chosen.Times(-price)).AtLeast(0))
		spent = spent.Plus(outlay)
	}
	p.Require("", spent.AtMost(limit))
	return answered(p)
}

// plantedQP chooses a point and its multipliers, and then the costs c = Aᵀy + d − Qx that make them optimal.
func plantedQP(d dice) (*model.Problem, answer) {
	p, point, never := &model.Problem{}, make([]float64, d.between(1, 6)), d.forbidden()
	for j := range point {
		point[j] = d.whole(0, 5)
		v := model.Variable{}
		v.Lower, v.Upper, v.Cost = plantBounds(d, point[j])
		p.AddVar(v)
	}
	for range d.between(1, len(point)) {
		addSquare(p, point, sparseTerms(d, len(point)))
	}
	for range d.between(0, 4) {
		row, dual := model.Row{Terms: sparseTerms(d, len(point))}, 0.0
		row.Lower, row.Upper, dual = plantBounds(d, row.Activity(point))
		for _, t := range row.Terms {
			p.Vars[t.Var].Cost += dual * t.Coef
		}
		p.Require("", row)
	}
	want := answer{model.Optimal, p.Objective(point)}
	if d.oneIn(3) { // A way around a row, at a cost that is never worth paying.
		detour := p.AddVar(model.Variable{Upper: infinity, Cost: never})
		if len(p.Rows) > 0 {
			p.Rows[0].Terms = append(p.Rows[0].Terms, detour.Times(d.whole(0, 1)*2-1))
		}
	}
	if d.oneIn(15) {
		p.AddVar(model.Variable{Upper: infinity, Cost: -d.whole(1, 9)})
		want = answer{model.Unbounded, -infinity}
	}
	return p, want
}

// payingQP is a planted QP with one more row, which only variables of a forbidden cost can meet. The optimum pays for
// the cheapest of them in full. One may also take part in a row of the QP, through the difference from its optimal value.
func payingQP(d dice) (*model.Problem, answer) {
	p, want := plantedQP(d)
	never, need, supply := max(d.forbidden(), 1e12), d.whole(1, 9), model.Expr{}
	for k := range d.between(1, 3) {
		source := p.AddVar(model.Variable{Upper: infinity, Cost: never * float64(1+k)})
		if d.oneIn(2) {
			p.Vars[source].Upper = need + d.whole(0, 5)
		}
		supply = supply.Plus(source)
		if k == 0 && len(p.Rows) > 0 && d.oneIn(2) {
			row, coef := &p.Rows[len(p.Rows)-1], d.whole(0, 1)*2-1
			row.Terms, row.Lower, row.Upper = append(row.Terms, source.Times(coef)), row.Lower+coef*need, row.Upper+coef*need
		}
	}
	p.Require("", supply.AtLeast(need))
	want.objective += never * need
	return p, want
}

// plantBounds returns bounds that hold the value, and a multiplier that is complementary to them.
func plantBounds(d dice, value float64) (lower, upper, multiplier float64) {
	room := func() float64 {
		if d.oneIn(2) {
			return infinity
		}
		return d.whole(1, 9)
	}
	switch d.between(0, 5) {
	case 0, 1:
		return value - room(), value + room(), 0
	case 2, 3:
		return value, value + room(), d.whole(0, 9)
	case 4:
		return value - room(), value, -d.whole(0, 9)
	}
	return value, value, d.whole(-9, 9)
}

func sparseTerms(d dice, n int) (terms []model.Term) {
	for j := range model.Var(n) {
		if coef := d.whole(-3, 4); coef != 0 && !d.oneIn(3) {
			terms = append(terms, j.Times(coef))
		}
	}
	return terms
}

// addSquare adds (bᵀx)² to the objective, less its slope at the point.
func addSquare(p *model.Problem, point []float64, terms []model.Term) {
	level := model.Row{Terms: terms}.Activity(point)
	for _, a := range terms {
		p.Vars[a.Var].Cost -= 2 * level * a.Coef
		for _, b := range terms {
			p.Quadratic = append(p.Quadratic, model.Product{I: a.Var, J: b.Var, Coef: a.Coef * b.Coef})
		}
	}
}
