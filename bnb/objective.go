package bnb

// The objective, as the search sees it: minimized, without its constant, and with its huge costs capped.
//
// A cost such as 1e30 means "forbidden". Beside it no other cost survives a sum, in presolve or in the duals. But if
// cⱼ is lowered to a ceiling, with xⱼ measured from the bound at which it is cheapest, no point becomes dearer. So
// every bound for the capped objective holds for the true one, and a capped optimum that pays no such cost is optimal.
// A variable whose coefficients are all large has a large unit, and its ceiling is higher in proportion.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

const (
	// A cost is huge if it is at least leastHuge, and either tierRatio times the next smaller one or widestRange times the smallest.
	leastHuge   = 1e7
	tierRatio   = 1e4
	widestRange = 1e10
)

// objective is  sign · (the caller's objective) = constant + Σ costs[j]·(xⱼ − origins[j]).
type objective struct {
	sign, constant float64
	costs          []float64
	origins        []float64 // 0, or for a huge cost the bound at which it is cheapest
	huge           []int     // the variables that have such a cost and such a bound
	bulk           []float64 // by variable, if any cost is huge: its least coefficient, or 1 if that is more
	ceilings       []float64 // those still to be tried, rising to +∞; the first is in force
}

func newObjective(p *model.Problem) objective {
	sign, n := p.Sense.Sign(), len(p.Vars)
	o := objective{sign: sign, costs: make([]float64, n), origins: make([]float64, n)}
	for j, v := range p.Vars {
		o.costs[j] = sign * v.Cost
	}
	o.ceilings = ceilingsFor(o.costs)
	if len(o.ceilings) > 1 {
		o.bulk = bulkOf(p)
	}
	var constant numeric.Sum
	constant.Add(sign * p.Offset)
	for j, v := range p.Vars {
		cheapest := cheapestValue(v, o.costs[j])
		isReward := o.costs[j]*cheapest < 0 // Solutions may lie far from that bound, and their values would cancel the constant.
		if o.bulk != nil && math.Abs(v.Cost) > o.ceiling(j) && numeric.IsFinite(cheapest) && !isReward {
			o.huge, o.origins[j] = append(o.huge, j), cheapest
			constant.AddProduct(o.costs[j], cheapest)
		}
	}
	o.constant = constant.Value()
	return o
}

// ceilingsFor returns two ceilings above each tier of costs but the last, where they fit below the next, and then +∞.
func ceilingsFor(costs []float64) []float64 {
	var sizes, ceilings []float64
	if slices.ContainsFunc(costs, func(cost float64) bool { return math.Abs(cost) >= leastHuge }) {
		for _, cost := range costs {
			if cost != 0 {
				sizes = append(sizes, math.Abs(cost))
			}
		}
	}
	slices.Sort(sizes)
	first := 0 // of the present tier
	for k := 1; k < len(sizes); k++ {
		below := math.Pow10(int(math.Ceil(math.Log10(sizes[k-1])))) // A round number keeps an integral objective so.
		if sizes[k] < leastHuge || sizes[k] <= min(tierRatio*below, widestRange*sizes[first]) {
			continue
		}
		first, ceilings = k, append(ceilings, tierRatio*below)
		if higher := tierRatio * tierRatio * below; higher < sizes[k] {
			ceilings = append(ceilings, higher)
		}
	}
	return append(ceilings, math.Inf(1))
}

// bulkOf counts only continuous variables, as the coefficient of an integer may be a big M.
func bulkOf(p *model.Problem) []float64 {
	bulk := make([]float64, len(p.Vars))
	for _, row := range p.Rows {
		for _, t := range row.Terms {
			size, least := math.Abs(t.Coef), &bulk[t.Var]
			if size > 0 && !p.Vars[t.Var].Integer && (*least == 0 || size < *least) {
				*least = size
			}
		}
	}
	for j := range bulk {
		bulk[j] = max(1, bulk[j])
	}
	return bulk
}

func cheapestValue(v model.Variable, cost float64) float64 {
	lower, upper := v.Lower, v.Upper
	if v.Integer {
		lower, upper = milp.Ceil(lower), milp.Floor(upper)
	}
	if cost > 0 {
		return lower
	}
	return upper
}

// capped reports whether the present ceiling lowers any cost.
func (o *objective) capped() bool {
	return slices.ContainsFunc(o.huge, func(j int) bool { return math.Abs(o.costs[j]) > o.ceiling(j) })
}

func (o *objective) ceiling(j int) float64 { return o.ceilings[0] * o.bulk[j] }

func (o *objective) raiseCeiling() { o.ceilings = o.ceilings[1:] }

// cappedCost returns the cost of variable j under the present ceiling.
func (o *objective) cappedCost(j int) float64 {
	if _, huge := slices.BinarySearch(o.huge, j); huge {
		return min(max(o.costs[j], -o.ceiling(j)), o.ceiling(j))
	}
	return o.costs[j]
}

// cappedOffset returns the capped value at x = 0.
func (o *objective) cappedOffset() float64 {
	offset := 0.0
	for _, j := range o.huge {
		offset -= o.cappedCost(j) * o.origins[j]
	}
	return offset
}

// values returns the true and the capped value of a point.
func (o *objective) values(x []float64) (full, capped float64) {
	for j, cost := range o.costs {
		full += cost * (x[j] - o.origins[j])
		capped += o.cappedCost(j) * (x[j] - o.origins[j])
	}
	return full, capped
}

// clean removes round-off from the variables with huge costs, for which it would be charged in full.
func (o *objective) clean(x []float64, u units) {
	const roundoff = 1e-11
	for _, j := range o.huge {
		if math.Abs(x[j]-o.origins[j]) <= roundoff*min(u.of[j], 1/o.bulk[j]) {
			x[j] = o.origins[j]
		}
	}
}

// inCallerSense converts a value to one of the caller's objective. It never returns −0.
func (o *objective) inCallerSense(value float64) float64 { return o.sign*(value+o.constant) + 0 }

// below returns the value that a point must beat to be strictly better than one of the caller's objective.
func (o *objective) below(callers float64) float64 {
	const rounding = 0x1p-51 // of the constant, as it was added and as it is taken away
	return o.sign*callers - o.constant - rounding*math.Abs(o.constant)
}

// gapScale is what the gap is relative to at a value: the objective with or without its constant, whichever is less.
func gapScale(value, constant float64) float64 { return min(math.Abs(value), math.Abs(value+constant)) }
