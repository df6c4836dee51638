package ascent

// One sweep of the ascent.
//
// L has a kink wherever a reduced cost is 0, and there no single u_b can raise it. The proximal method of multipliers
// (Rockafellar, 1976) rounds those kinks off, by charging σ/2·(xⱼ − x̄ⱼ)² for leaving the last estimate x̄. The master's answer to u is then
//
//	xⱼ(u) = x̄ⱼ − ρⱼ/σ, clipped to [0, 1],
//
// and the slope in u_b is the block's shortage, 1 − Σ { xⱼ(u) : p_bj < u_b }. A sweep takes one Newton step toward no shortage
// in each block, and then x(u) becomes x̄. A step stops at a price if the shortage changes its sign there.

// stiffnessShare is σ as a share of a typical cost. A third of this, or three times it, takes up to half as many sweeps again.
const stiffnessShare = 0.15

// sweep moves u and x, and returns L(u) but for rounding.
func (r *relaxation) sweep() float64 {
	for j, x := range r.x {
		r.trial[j] = x - r.reduced[j]/r.stiffness
	}
	bound := r.Offset
	for b := range r.lists {
		r.u[b] = r.step(&r.lists[b], r.u[b])
		bound += r.u[b]
	}
	for j, setting := range r.settings {
		switch setting {
		case On:
			bound += r.Costs[j]
		case Free:
			r.reduced[j] = (r.x[j] - r.trial[j]) * r.stiffness
			r.x[j] = clip(r.trial[j])
			bound += min(0, r.reduced[j])
		}
	}
	return bound
}

func clip(x float64) float64 { return min(max(x, 0), 1) }

// newton is a block's multiplier with its shortage, which falls by suppliers/σ for each unit that u rises.
type newton struct {
	u, shortage float64
	suppliers   int // one more than there are, for those that the step may bring in
}

// step returns a block's next u, and brings the trial point up to date.
func (r *relaxation) step(list *shortlist, u float64) float64 {
	trial, before := r.trial, list.below
	n := newton{u: u, shortage: 1, suppliers: 1}
	for _, j := range list.binaries[:before] {
		n.shortage -= clip(trial[j])
		if trial[j] > 0 {
			n.suppliers++
		}
	}
	if n.shortage > 0 {
		r.raise(list, &n)
	} else {
		r.lower(list, &n)
	}

	for k := before; k < list.below; k++ {
		trial[list.binaries[k]] += (n.u - list.prices[k]) / r.stiffness
	}
	for k := list.below; k < before; k++ {
		trial[list.binaries[k]] -= (u - list.prices[k]) / r.stiffness
	}
	if change := (n.u - u) / r.stiffness; change != 0 {
		for _, j := range list.binaries[:min(before, list.below)] {
			trial[j] += change
		}
	}
	return n.u
}

// raise lifts u past one price after another, until the shortage is made up.
func (r *relaxation) raise(list *shortlist, n *newton) {
	for {
		rate, next := float64(n.suppliers)/r.stiffness, list.prices[list.below]
		if n.shortage <= rate*(next-n.u) {
			n.u = min(next, n.u+n.shortage/rate)
			return
		}
		n.u, n.shortage = next, n.shortage-rate*(next-n.u)
		if list.below == len(list.binaries) {
			return
		}
		if supply := r.trial[list.binaries[list.below]]; supply > 0 {
			n.shortage, n.suppliers = n.shortage-clip(supply), n.suppliers+1
		}
		if n.shortage <= 0 {
			return
		}
		list.below++
	}
}

// lower drops u past one price after another, until the surplus is gone.
func (r *relaxation) lower(list *shortlist, n *newton) {
	for n.shortage < 0 && list.below > 0 {
		rate, next := float64(n.suppliers)/r.stiffness, list.prices[list.below-1]
		if n.shortage >= rate*(next-n.u) {
			n.u = max(next, n.u+n.shortage/rate)
			return
		}
		n.u, n.shortage = next, n.shortage-rate*(next-n.u)
		list.below--
		if supply := r.trial[list.binaries[list.below]]; supply > 0 {
			n.shortage, n.suppliers = n.shortage+clip(supply), max(1, n.suppliers-1)
		}
	}
}
