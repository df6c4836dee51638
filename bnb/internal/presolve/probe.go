package presolve

// Bound tightening, and probing (Savelsbergh 1994): set a binary variable to each of its values and propagate.
// If one value fails, the other holds. A bound that follows from both holds. A variable that both fix,
// at different values, is an affine function of the binary one.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

const (
	// A sweep stops after fruitlessProbing work without a result, or a tenth of all its work if that is more.
	// All probing stops at totalProbing, which rises by probingReward for each bound that it moves.
	fruitlessProbing = 3_000_000
	totalProbing     = 100_000_000
	probingReward    = 200_000

	// It records so many implications, and one for each nonzero. The root finds those that its cuts need.
	recordedImplications = 100_000
)

func (r *reducer) tightenBounds() {
	bounded := r.problem()
	if r.options.Cutoff != nil {
		bounded = milp.WithCutoff(bounded, *r.options.Cutoff)
	}
	p := milp.New(bounded)
	d := domain.New(p)
	d.LeastGain = domain.FineGain
	d.UseTable(r.table)
	r.work += 30 * int64(p.Nonzeros)
	possible := d.Propagate()
	if possible && r.options.Probe {
		possible = r.probeAll(p, d)
	}
	if !possible {
		r.infeasible = true
		return
	}
	r.work += d.Work
	// A bound on a continuous variable makes the LP degenerate. It is kept only where it may tighten a coefficient.
	mixed := make([]bool, len(p.Rows))
	for i, row := range p.Rows {
		mixed[i] = row.Lower != row.Upper && slices.ContainsFunc(row.Terms, func(t model.Term) bool { return p.Integer[t.Var] })
	}
	for j, column := range p.Columns {
		if p.Integer[j] || d.Fixed(j) || slices.ContainsFunc(column, func(e milp.Entry) bool { return mixed[e.Row] }) {
			r.restrict(j, d.Lower[j], d.Upper[j])
		}
	}
}

// prober holds the bounds that follow from the first value of the variable being probed.
type prober struct {
	*domain.Domain
	table         *domain.Table
	capacity      int       // of the table
	lower, upper  []float64 // NaN for a variable that the first value leaves alone
	first, second []domain.Change
	common        []domain.Change
	linked        []bool // an equality has been found for the variable
	equalities    []model.Row
}

// probeAll probes the binary variables, and reports whether a solution may be left. Those in most rows imply the most, so they go first.
// If they give nothing, a second sweep starts with those in fewest, which have the least to support them.
func (r *reducer) probeAll(p *milp.Problem, d *domain.Domain) bool {
	order := slices.DeleteFunc(slices.Clone(p.Integers), func(j int) bool { return !d.Binary(j) })
	slices.SortStableFunc(order, func(a, b int) int { return len(p.Columns[b]) - len(p.Columns[a]) })
	n := len(p.Cost)
	b := prober{Domain: d, table: r.table, lower: slices.Repeat([]float64{math.NaN()}, n), upper: make([]float64, n), linked: make([]bool, n)}
	if r.options.Implications {
		b.capacity = recordedImplications + p.Nonzeros
		r.work += r.table.ReadCliques(r.problem())
	}
	d.Settle()
	rest, possible := r.sweep(&b, order)
	if possible {
		slices.Reverse(rest)
		_, possible = r.sweep(&b, rest)
	}
	for _, row := range b.equalities {
		r.addRow(row)
	}
	return possible
}

// sweep probes variables in turn for as long as that pays. It returns those that are left, and whether a solution may be.
func (r *reducer) sweep(b *prober, order []int) (rest []int, possible bool) {
	start, lastSuccess := b.Work, b.Work
	for k, j := range order {
		if b.Work-lastSuccess > max(fruitlessProbing, (b.Work-start)/10) || r.hasProbedEnough() || r.stopped() {
			return order[k:], true
		}
		if !b.Binary(j) || b.linked[j] {
			continue
		}
		mark, equalities, before := b.Mark(), len(b.equalities), b.Work
		if !b.probe(j) {
			return nil, false
		}
		r.probeWork += b.Work - before
		r.probeRewards += probingReward * int64(b.Mark()-mark)
		if b.Mark() > mark || len(b.equalities) > equalities {
			lastSuccess = b.Work
		}
	}
	return nil, true
}

func (r *reducer) hasProbedEnough() bool {
	limit := r.options.ProbeLimit
	return r.probeWork > totalProbing+r.probeRewards || limit > 0 && r.probeWork > limit
}

// probe tries both values of variable j, and reports whether a solution may be left.
func (b *prober) probe(j int) bool {
	low, mark := b.Lower[j], b.Mark()
	b.Fix(j, low+1)
	if !b.Propagate() {
		b.Undo(mark)
		b.Fix(j, low)
		return b.Propagate()
	}
	b.record(domain.Literals(j)[0], low, mark)
	b.first = b.Since(b.first[:0], mark)
	for _, c := range b.first {
		b.lower[c.Var], b.upper[c.Var] = b.Lower[c.Var], b.Upper[c.Var]
	}
	b.Undo(mark)

	b.Fix(j, low)
	if b.Propagate() {
		b.record(domain.Literals(j)[1], low, mark)
		b.compare(j, low, mark)
	} else {
		b.common = append(b.common[:0], b.first...)
	}
	b.Undo(mark)
	for _, c := range b.first {
		b.lower[c.Var] = math.NaN()
	}
	for _, c := range b.common {
		b.Tighten(c)
	}
	return b.Propagate()
}

// record enters the changes since the mark in the table, if it has room and the literal's variable starts at 0.
func (b *prober) record(l domain.Literal, low float64, mark int) {
	if low == 0 && b.table.Size() < b.capacity {
		b.Record(b.table, l, mark)
	}
}

// compare finds what the present bounds, with xⱼ at low, have in common with those for xⱼ at low + 1.
func (b *prober) compare(j int, low float64, mark int) {
	b.second, b.common = b.Since(b.second[:0], mark), b.common[:0]
	for _, c := range b.second {
		k := int(c.Var)
		if k == j || math.IsNaN(b.lower[k]) {
			continue
		}
		b.common = append(b.common, domain.AtLeast(k, min(b.lower[k], b.Lower[k])), domain.AtMost(k, max(b.upper[k], b.Upper[k])))
		slope := b.lower[k] - b.Lower[k]
		fixedByBoth, stable := b.Fixed(k) && b.lower[k] == b.upper[k], isStable(slope)
		if fixedByBoth && stable && !b.linked[k] {
			b.linked[k] = true
			b.equalities = append(b.equalities, model.Sum(model.Var(k), model.Var(j).Times(-slope)).Equals(b.Lower[k]-slope*low))
		}
	}
}
