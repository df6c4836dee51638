package ascent

// Solutions, by rounding and local search.
//
// A move switches one binary on, one off, or both. Let each block pay d₁, and let d₂ be its next best price. Then j coming on
// gains Σ (d₁ − p_bj)⁺ − cⱼ, and i going off gains cᵢ − Σ (d₂ − d₁) over its own blocks. Together they gain the sum of the two,
// and Σ (d₂ − max(d₁, p_bj))⁺ over those blocks besides (Resende and Werneck, 2007). So one pass prices all moves.

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
)

const none = -1

// solution is scratch space for one solution and its moves.
type solution struct {
	*Problem
	on []bool

	order    []int
	gains    []float64  // by binary: of switching it alone
	together []float64  // by binary: what coming on gains besides, as one other goes off
	served   [][]client // by binary
}

// client is a block, as the binary that serves it sees it.
type client struct {
	offers        []Offer // those cheaper than the next best
	paid, instead float64 // d₁ and d₂
}

type move struct {
	on, off int
	gain    float64
}

func newSolution(p *Problem) *solution {
	n := len(p.Costs)
	return &solution{Problem: p, on: make([]bool, n), gains: make([]float64, n), together: make([]float64, n), served: make([][]client, n)}
}

// round switches on as many binaries as x does in sum, the largest first, and one for each block that is still unserved.
// It returns the cost.
func (s *solution) round(x []float64) float64 {
	s.order = s.order[:0]
	sum := 0.0
	for j, value := range x {
		if value > 0 {
			s.order, sum = append(s.order, j), sum+value
		}
	}
	slices.SortFunc(s.order, func(i, j int) int { return cmp.Or(cmp.Compare(x[j], x[i]), cmp.Compare(i, j)) })
	clear(s.on)
	for _, j := range s.order[:int(math.Round(sum))] {
		s.on[j] = true
	}
	if cost := s.cost(s.on); numeric.IsFinite(cost) {
		return cost
	}
	for _, offers := range s.Blocks {
		if firstOn(offers, s.on) == len(offers) {
			s.serve(offers, x)
		}
	}
	return s.cost(s.on)
}

// serve switches on the offer that x favours most, of those that the problem allows.
func (s *solution) serve(offers []Offer, x []float64) {
	best := int32(none)
	for _, o := range offers {
		if s.Settings[o.Binary] != Off && (best == none || x[o.Binary] > x[best]) {
			best = o.Binary
		}
	}
	if best != none {
		s.on[best] = true
	}
}

// descend makes the best move for as long as that lowers the given cost, and returns the new one.
func (s *solution) descend(cost float64) float64 {
	for numeric.IsFinite(cost) {
		best := s.bestMove(cost)
		s.flip(best)
		after := s.cost(s.on)
		if after >= cost {
			s.flip(best)
			break
		}
		cost = after
	}
	return cost
}

func (s *solution) flip(m move) {
	for _, j := range [...]int{m.on, m.off} {
		if j != none {
			s.on[j] = !s.on[j]
		}
	}
}

func (s *solution) bestMove(cost float64) move {
	s.priceSingleMoves(cost)
	best := move{on: none, off: none}
	consider := func(m move) {
		if m.gain > best.gain {
			best = m
		}
	}
	for i, setting := range s.Settings {
		if setting != Free {
			continue
		}
		if !s.on[i] {
			consider(move{i, none, s.gains[i]})
			continue
		}
		consider(move{none, i, s.gains[i]})
		for _, c := range s.served[i] {
			for _, o := range c.offers {
				s.together[o.Binary] += max(0, c.instead-max(c.paid, o.Price))
			}
		}
		for j, extra := range s.together {
			if extra > 0 && !s.on[j] && s.Settings[j] == Free {
				consider(move{j, i, s.gains[i] + s.gains[j] + extra})
			}
		}
		clear(s.together)
	}
	return best
}

// priceSingleMoves fills in gains and served, for a solution of the given cost.
func (s *solution) priceSingleMoves(cost float64) {
	prohibitive := 2 * math.Abs(cost-s.Offset) // stands in for a next best price that is missing, or so high as to swallow the others
	for j, own := range s.Costs {
		s.gains[j], s.served[j] = -own, s.served[j][:0]
		if s.on[j] {
			s.gains[j] = own
		}
	}
	for _, offers := range s.Blocks {
		first := firstOn(offers, s.on)
		second := first + 1 + firstOn(offers[first+1:], s.on)
		server, paid := offers[first].Binary, offers[first].Price
		instead := paid + prohibitive
		if second < len(offers) {
			instead = min(instead, offers[second].Price)
		}
		for _, o := range offers[:first] {
			s.gains[o.Binary] += paid - o.Price
		}
		s.gains[server] -= instead - paid
		s.served[server] = append(s.served[server], client{offers[:second], paid, instead})
	}
}

// point returns the solution as values of the binaries.
func (s *solution) point() []float64 {
	x := make([]float64, len(s.on))
	for j, on := range s.on {
		if on {
			x[j] = 1
		}
	}
	return x
}
