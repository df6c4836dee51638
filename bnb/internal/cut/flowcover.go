package cut

// Flow covers (Padberg, Van Roy and Wolsey 1985). A row is read as one node of a network: Σ inflows − Σ outflows ≤ b, where
// arc j carries at most uⱼzⱼ for a binary zⱼ. A flow cover is a set of arcs whose capacities, in less out, pass b by some λ > 0.
// For inflows alone, its cut is
//
//	Σ_C (yⱼ + max(0, uⱼ − λ)(1 − zⱼ)) ≤ b.
//
// This and its lifted forms are mixed-integer roundings (Louveaux and Wolsey 2003), with the arcs of the cover measured
// from their capacities. So the cover only chooses the bounds, where plain MIR takes the nearest.

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
)

// FlowCovers are the cuts of this file.
var FlowCovers = Family{fromKnapsack: (*Separator).roundFlowCover}

// arc is a term of the sum that a binary variable switches. That variable may be the term's own.
type arc struct {
	variable, binary int
	flow, capacity   float64
	in, covered      bool
}

// roundFlowCover emits the cut of a flow cover of the sum that the knapsack was made from.
func (s *Separator) roundFlowCover() bool {
	sign := s.knapsack.sign
	supply, found := s.findArcs(sign)
	if !found {
		return false
	}
	excess := s.coverArcs(supply)
	if excess < minEfficacy {
		return false
	}
	for _, a := range s.arcs {
		s.origins[a.variable] = a.origin(excess, s.x[a.binary])
	}
	built := s.buildKnapsack(sign, true)
	for _, a := range s.arcs {
		s.origins[a.variable] = nearestBound
	}
	if !built {
		return false
	}
	s.measureFromCover()
	return s.roundDeepest("flow-cover")
}

// findArcs lists the arcs of sign · sum ≤ 0, and returns b, with the other terms at their nearest bounds.
// It reports whether a continuous arc has a fractional switch.
func (s *Separator) findArcs(sign float64) (supply float64, found bool) {
	s.arcs = s.arcs[:0]
	s.work += int64(6 * len(s.sum.Support))
	for _, j := range s.sum.Support {
		coef := sign * s.sum.Values[j]
		switch size := math.Abs(coef); {
		case coef == 0:
		case j < s.n && s.zeroOne(j):
			s.arcs = append(s.arcs, arc{variable: j, binary: j, flow: size * s.x[j], capacity: size, in: coef > 0})
		case j < s.n && s.hasSwitch(j) && s.zeroOne(s.above[j].integer):
			b := s.above[j]
			s.arcs = append(s.arcs, arc{variable: j, binary: b.integer, flow: size * (s.x[j] - s.lower[j]), capacity: size * b.slope, in: coef > 0})
			supply -= coef * s.lower[j]
			found = found || !milp.IsInteger(s.x[b.integer])
		default:
			origin, _ := s.nearerBound(j)
			supply -= coef * origin
		}
	}
	return supply, found && math.Abs(supply) < largestShift
}

// coverArcs marks a flow cover whose switches are nearly on, and returns its excess λ. It starts from the inflows that are in use.
// For as long as an excess is left, it gives up an inflow or takes in an outflow, the best for its capacity first.
func (s *Separator) coverArcs(supply float64) float64 {
	excess := -supply
	for k := range s.arcs {
		a := &s.arcs[k]
		a.covered = a.in && s.x[a.binary] > milp.Tolerance || !a.in && s.x[a.binary] > 1-milp.Tolerance
		if a.covered && a.in {
			excess += a.capacity
		} else if a.covered {
			excess -= a.capacity
		}
	}
	gain := func(k int) float64 {
		a := &s.arcs[k]
		if a.in {
			return (1 - s.x[a.binary]) / a.capacity
		}
		return s.x[a.binary] / a.capacity
	}
	s.order = s.order[:0]
	for k, a := range s.arcs {
		if !milp.IsInteger(s.x[a.binary]) {
			s.order = append(s.order, k)
		}
	}
	slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Compare(gain(b), gain(a)) })
	for _, k := range s.order {
		if a := &s.arcs[k]; excess-a.capacity >= minEfficacy {
			a.covered, excess = !a.in, excess-a.capacity
		}
	}
	return excess
}

// origin returns the bound that an arc is best measured from. Outside the cover, an inflow may be dropped and an outflow kept as it is.
func (a arc) origin(excess, open float64) origin {
	switch {
	case a.variable == a.binary:
		return nearestBound
	case a.covered, a.in && a.flow > max(0, a.capacity-excess)*open, !a.in && a.flow >= min(excess, a.capacity)*open:
		return upperBound
	}
	return lowerBound
}

// measureFromCover measures the switches of the cover from 1, and the others from 0.
func (s *Separator) measureFromCover() {
	s.shifted.Reset()
	for _, a := range s.arcs {
		if a.covered {
			s.shifted.Add(a.binary, 1)
		}
	}
	for k, it := range s.knapsack.integers {
		if it.variable < s.n && s.zeroOne(it.variable) && s.shifted.Has(it.variable) != (it.sign < 0) {
			s.knapsack.complement(k)
		}
	}
}
