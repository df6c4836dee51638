package milp

// Integral objectives (Achterberg 2007, §7.6). If the values of solutions lie whole steps apart, a better solution is better
// by a step, and a bound can be rounded up to the next one.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// ObjectiveStep returns numbers such that every solution's value is offset plus a multiple of step. The step is 0 if none is found.
// A continuous variable may have a cost if an equality of integers determines it. If only the best solutions matter,
// it is enough that it shares no row with another.
func (p *Problem) ObjectiveStep(onlyBest bool) (step, offset float64) {
	costs, offset := p.costsOnIntegers()
	var steps []float64
	for j, cost := range costs {
		if cost == 0 {
			continue
		}
		if !p.Integer[j] && onlyBest {
			cost *= p.stepOfBest(j)
		} else if !p.Integer[j] {
			return 0, offset
		}
		if cost == 0 {
			return 0, offset
		}
		steps = append(steps, cost)
	}
	return CommonDivisor(steps), offset
}

// costsOnIntegers returns the objective with each continuous variable replaced by the integers that determine it, if some do.
func (p *Problem) costsOnIntegers() (costs []float64, offset float64) {
	costs, offset = slices.Clone(p.Cost), p.Offset
	moved := make([]float64, len(costs)) // the size of what has been added to each cost
	for j, cost := range p.Cost {
		if cost == 0 || p.Integer[j] {
			continue
		}
		k := slices.IndexFunc(p.Columns[j], func(e Entry) bool { return p.determines(&p.Rows[e.Row], j) })
		if k < 0 {
			continue
		}
		row, factor := &p.Rows[p.Columns[j][k].Row], cost/p.Columns[j][k].Coef
		for _, t := range row.Terms {
			costs[t.Var] -= factor * t.Coef
			moved[t.Var] += math.Abs(factor * t.Coef)
		}
		costs[j], offset = 0, offset+factor*row.Upper
	}
	for j, size := range moved { // Take out the round-off of those sums.
		nearest := math.Round(costs[j]*commonDenominator) / commonDenominator
		if math.Abs(costs[j]-nearest) < lastPlaces*size {
			costs[j] = nearest
		}
	}
	return costs, offset
}

// determines reports whether a row is an equality whose only continuous variable is xⱼ.
func (p *Problem) determines(row *model.Row, j int) bool {
	other := func(t model.Term) bool { return !p.Integer[t.Var] && int(t.Var) != j }
	return row.Lower == row.Upper && !slices.ContainsFunc(row.Terms, other)
}

// stepOfBest returns a number that divides each bound that continuous variable j can have once the integers are fixed,
// and so its best value, or else 0.
func (p *Problem) stepOfBest(j int) float64 {
	values := []float64{p.Lower[j], p.Upper[j]}
	for _, e := range p.Columns[j] {
		row := &p.Rows[e.Row]
		values = append(values, row.Lower/e.Coef, row.Upper/e.Coef)
		for _, t := range row.Terms {
			if p.Integer[t.Var] {
				values = append(values, t.Coef/e.Coef)
			} else if int(t.Var) != j {
				return 0
			}
		}
	}
	return CommonDivisor(slices.DeleteFunc(values, func(value float64) bool { return !numeric.IsFinite(value) }))
}
