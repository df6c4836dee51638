package heuristic

// The size of a neighbourhood adapts to the problem (Rothberg 2007; Hendel 2022). One that is searched to its end in vain
// was too small, and one whose search runs out of effort was too large.

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/model"
)

const (
	// The share of the integers that a neighbourhood must fix: at first, at least and at most, and its steps down and up.
	firstFixingRate, leastFixingRate, mostFixingRate = 0.6, 0.3, 0.9
	fixingRateFall, fixingRateRise                   = 0.05, 0.1

	leastWidening, mostWidening = 0.05, 0.6
)

// searchBox widens a box and solves the problem within it, if enough of its integers are fixed for that to be quick.
// The LP must stand at its solution.
func (f *Finder) searchBox(lower, upper []float64) bool {
	f.widen(lower, upper)
	fixed := 0
	for _, j := range f.Problem.Integers {
		if lower[j] == upper[j] {
			fixed++
		}
	}
	f.Charge(int64(100*len(lower)), 0)
	if float64(fixed) < math.Floor(f.fixingRate*float64(len(f.Problem.Integers))) {
		return false
	}
	improved, complete := f.host.SolveWithin(lower, upper)
	if complete {
		f.fixingRate = max(leastFixingRate, f.fixingRate-fixingRateFall)
	} else {
		f.widening /= 2
	}
	if complete && !improved {
		f.widening = min(mostWidening, max(leastWidening, 2*f.widening))
	} else if !improved {
		f.fixingRate = min(mostFixingRate, f.fixingRate+fixingRateRise)
	}
	return improved
}

// widen sets free some of the integers that the box fixes, those with the smallest reduced costs, as far as the fixing rate allows.
func (f *Finder) widen(lower, upper []float64) {
	p := f.Problem
	f.order = slices.DeleteFunc(append(f.order[:0], p.Integers...), func(j int) bool { return lower[j] < upper[j] })
	count := min(int(f.widening*float64(len(f.order))), len(f.order)-int(f.fixingRate*float64(len(p.Integers))))
	if count <= 0 {
		return
	}
	f.random.Shuffle(len(f.order), func(a, b int) { f.order[a], f.order[b] = f.order[b], f.order[a] })
	cost := func(j int) float64 { return math.Abs(f.LP.ReducedCost(model.Var(j))) }
	slices.SortStableFunc(f.order, func(a, b int) int { return cmp.Compare(cost(a), cost(b)) })
	for _, j := range f.order[:count] {
		lower[j], upper[j] = p.Lower[j], p.Upper[j]
	}
}
