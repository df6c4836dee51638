package ascent

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/model"
)

// Problem is a minimization over binaries.
type Problem struct {
	Offset   float64
	Costs    []float64 // by binary
	Settings []Setting // likewise
	Blocks   [][]Offer // in each, the cheapest first, and no binary twice
}

// Offer serves a whole block at a price, if its binary is on.
type Offer struct {
	Price  float64
	Binary int32
}

// Setting says whether a binary is fixed.
type Setting int8

// The settings.
const (
	Free Setting = iota
	Off
	On
)

// Source is a subproblem whose blocks may be lists of offers.
type Source interface {
	// Offers returns those of each block, or nil.
	Offers() [][]Offer
}

// Implies reports whether every solution meets the rows. It knows only of those that hold once any one offer of some block is on.
func (p *Problem) Implies(rows []model.Row) bool {
	coefs := make([]float64, len(p.Costs))
	for _, row := range rows {
		clear(coefs)
		for _, t := range row.Terms {
			coefs[t.Var] += t.Coef
		}
		fallsShort := func(o Offer) bool { return coefs[o.Binary] < row.Lower }
		meetsRow := func(offers []Offer) bool { return !slices.ContainsFunc(offers, fallsShort) }
		if !math.IsInf(row.Upper, 1) || slices.Min(coefs) < 0 || !slices.ContainsFunc(p.Blocks, meetsRow) {
			return false
		}
	}
	return true
}

// IsSparse reports whether the blocks have offers from few of the binaries. The gap then lies in many parts that barely touch.
// Cutting planes close those one by one, while a tree without them must try their combinations.
func (p *Problem) IsSparse() bool {
	const leastShare = 0.25
	offers := 0
	for _, block := range p.Blocks {
		offers += len(block)
	}
	return float64(offers) < leastShare*float64(len(p.Blocks))*float64(len(p.Costs))
}

// typicalCost returns the median cost of the free binaries, or 1 if there are none.
func (p *Problem) typicalCost(settings []Setting) float64 {
	var costs []float64
	for j, setting := range settings {
		if setting == Free {
			costs = append(costs, p.Costs[j])
		}
	}
	if costs == nil {
		return 1
	}
	slices.Sort(costs)
	return costs[(len(costs)-1)/2]
}

// cost returns what a solution costs, which is +∞ if it leaves a block without an offer.
func (p *Problem) cost(on []bool) float64 {
	total := p.Offset
	for j, cost := range p.Costs {
		if on[j] {
			total += cost
		}
	}
	for _, offers := range p.Blocks {
		first := firstOn(offers, on)
		if first == len(offers) {
			return math.Inf(1)
		}
		total += offers[first].Price
	}
	return total
}

// firstOn returns the position of the cheapest offer that is on, or the number of offers.
func firstOn(offers []Offer, on []bool) int {
	for k, o := range offers {
		if on[o.Binary] {
			return k
		}
	}
	return len(offers)
}
