package ascent

// The bound of one node.

import (
	"math"
	"slices"
)

// iterate is where the ascent stands at a node. Its children start from there.
type iterate struct {
	settings []Setting
	x        []float64 // an estimate of the relaxation's solution
	u        []float64 // by block
}

func (it *iterate) clone() *iterate {
	return &iterate{slices.Clone(it.settings), slices.Clone(it.x), slices.Clone(it.u)}
}

func (it *iterate) fix(j int, setting Setting) {
	it.settings[j], it.x[j] = setting, 0
	if setting == On {
		it.x[j] = 1
	}
}

// shortlist is what a block can use at a node: its cheapest offers whose binaries are free. There is one more price than
// binaries. It is the block's ceiling, which u may not pass, so the offers that are left out add nothing to any ρ.
type shortlist struct {
	binaries []int32
	prices   []float64
	below    int  // u lies between the prices of the first so many offers and those of the rest
	isCut    bool // the ceiling is not the price of an offer that is on, so a longer list would raise it
}

func (s *shortlist) ceiling() float64 { return s.prices[len(s.binaries)] }

// relaxation is the scratch space in which nodes are bounded. It keeps nothing from one to the next.
type relaxation struct {
	*Problem
	*iterate
	stiffness float64 // σ of sweep.go
	lists     []shortlist
	reduced   []float64 // ρ
	trial     []float64 // by binary: x − ρ/σ
}

func newRelaxation(p *Problem, stiffness float64) *relaxation {
	n := len(p.Costs)
	return &relaxation{Problem: p, stiffness: stiffness, lists: make([]shortlist, len(p.Blocks)), reduced: make([]float64, n), trial: make([]float64, n)}
}

// verdict is what the ascent has shown of a node.
type verdict struct {
	bound     float64
	discarded float64 // nothing that fixing has ruled out costs less
	isSettled bool    // more sweeps would not prune the node
}

const (
	sweepsPerCheck = 5
	mostChecks     = 20

	// A node is settled once the relaxation's value is known to lie within this share of the way from the bound to the cutoff.
	settledShare = 0.7
)

// ascend raises the bound of an iterate until it reaches the cutoff, or is seen to fall short of it.
func (r *relaxation) ascend(it *iterate, cutoff float64) verdict {
	r.iterate = it
	v := verdict{bound: math.Inf(-1), discarded: math.Inf(1)}
	isStale := true
	for range mostChecks {
		if isStale && !r.drawUpLists() {
			v.bound = math.Inf(1)
			return v
		}
		for range sweepsPerCheck {
			if r.sweep() >= cutoff {
				break
			}
		}
		bound := r.provedBound()
		v.bound = max(v.bound, bound)
		if v.bound >= cutoff {
			return v
		}
		isCramped := r.isCramped()
		v.isSettled = !isCramped && r.fractionalCost()-v.bound < settledShare*(cutoff-v.bound)
		discarded := r.fixByReducedCosts(bound, cutoff)
		v.discarded = min(v.discarded, discarded)
		if v.isSettled {
			return v
		}
		isStale = isCramped || !math.IsInf(discarded, 1)
	}
	return v
}

// drawUpLists makes the shortlists around u, and the reduced costs. It reports whether every block has an offer left.
func (r *relaxation) drawUpLists() bool {
	const spare = 6 // offers above u, and one more for each that it has reached
	for b, offers := range r.Blocks {
		list := &r.lists[b]
		binaries, prices := list.binaries[:0], list.prices[:0]
		below, reached := 0, 0
		ceiling, isCut := math.Inf(1), false
		for _, o := range offers {
			setting := r.settings[o.Binary]
			if setting == Off {
				continue
			}
			if setting == On || len(binaries) >= 2*reached+spare {
				ceiling, isCut = o.Price, setting == Free
				break
			}
			binaries, prices = append(binaries, o.Binary), append(prices, o.Price)
			if o.Price < r.u[b] {
				below++
			}
			if o.Price <= r.u[b] {
				reached++
			}
		}
		*list = shortlist{binaries, append(prices, ceiling), below, isCut}
		if math.IsInf(list.prices[0], 1) {
			return false
		}
		r.u[b] = max(list.prices[0], min(r.u[b], ceiling))
	}
	r.price()
	return true
}

// price computes the reduced costs afresh.
func (r *relaxation) price() {
	copy(r.reduced, r.Costs)
	for b, u := range r.u {
		list := &r.lists[b]
		for k, j := range list.binaries[:list.below] {
			r.reduced[j] -= u - list.prices[k]
		}
	}
}

// provedBound returns L(u), less all that rounding can have added to it.
func (r *relaxation) provedBound() float64 {
	r.price()
	bound, size := r.Offset, math.Abs(r.Offset)
	for _, u := range r.u {
		bound, size = bound+u, size+math.Abs(u)
	}
	for j, setting := range r.settings {
		switch setting {
		case On:
			bound, size = bound+r.Costs[j], size+math.Abs(r.Costs[j])
		case Free:
			r.reduced[j] -= r.roundoff() * (r.Costs[j] + math.Abs(r.reduced[j]))
			loss := max(0, -r.reduced[j])
			bound, size = bound-loss, size+loss
		}
	}
	return bound - r.roundoff()*size
}

// roundoff bounds the relative error of a sum with a term for each block and binary, whose terms were rounded too.
func (r *relaxation) roundoff() float64 { return float64(len(r.Blocks)+len(r.Costs)+4) * 0x1p-52 }

// isCramped reports whether some u is held back only by the length of its shortlist.
func (r *relaxation) isCramped() bool {
	for b, u := range r.u {
		if list := &r.lists[b]; list.isCut && u >= list.ceiling() {
			return true
		}
	}
	return false
}

// fractionalCost estimates the relaxation's value from above, by the cost of x. What x leaves of a block is bought at its
// ceiling, or if it has none, at one typical cost above u.
func (r *relaxation) fractionalCost() float64 {
	total := r.Offset
	for j, x := range r.x {
		total += r.Costs[j] * x
	}
	for b, u := range r.u {
		list, left := &r.lists[b], 1.0
		dearest := min(list.ceiling(), u+r.stiffness/stiffnessShare)
		for k := 0; left > 0 && list.prices[k] < dearest; k++ {
			share := min(left, r.x[list.binaries[k]])
			total, left = total+share*list.prices[k], left-share
		}
		total += left * dearest
	}
	return total
}

// fixByReducedCosts fixes each binary whose other value would raise L(u) to the cutoff. It returns the least such L(u).
func (r *relaxation) fixByReducedCosts(bound, cutoff float64) (discarded float64) {
	discarded = math.Inf(1)
	for j, reduced := range r.reduced {
		other := bound + math.Abs(reduced)*(1-r.roundoff())
		if r.settings[j] != Free || other < cutoff {
			continue
		}
		discarded = min(discarded, other)
		if reduced > 0 {
			r.fix(j, Off)
		} else {
			r.fix(j, On)
		}
	}
	return discarded
}

// fixedBound returns the bound of an iterate with no free binary, which is its cost but for rounding.
func (r *relaxation) fixedBound() float64 {
	if !r.drawUpLists() {
		return math.Inf(1)
	}
	return r.provedBound()
}
