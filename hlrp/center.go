package hlrp

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A center is mostly the first solution. The rest goes to the hubs that might replace its own, so that the first cut
// prices them well. The shares were chosen on validation instances.
const (
	solutionShare = 0.6
	greedyShare   = 0.3 // of the rest, beside a prediction

	// The least chance at which a predicted hub enters the center. Each one makes the subproblems larger.
	leastChance       = 0.05
	leastSingleChance = 0.15
)

// start finds a first solution and the center, with the help of each node's chance of being a hub, if that is not nil.
// Whatever the chances are, they only decide where the search begins.
func (f *formulation) start(ctx context.Context, chances []float64) {
	guess := f.greedy.openness(f.n)
	var solution []float64
	if chances == nil {
		solution = f.heuristic.run(ctx, f.shareNodes(guess))
	} else {
		f.heuristic.favour(chances)
		solution = f.heuristic.run(ctx, f.shareNodes(chances))
	}
	hubs := len(f.heuristic.best.Hubs)
	switch {
	case hubs == 0:
		f.center = f.shareNodes(guess)
	case f.Routing == Single: // Lifting prices the other hubs well enough, so only a likely one is worth a larger network.
		f.center = solution
		if likely, trust := likeliest(chances, leastSingleChance, hubs); trust > 0 {
			blend(f.center, (1-solutionShare)*trust, f.shareNodes(likely))
		}
	default:
		if likely, trust := likeliest(chances, leastChance, hubs); trust > 0 {
			blend(guess, (1-greedyShare)*trust, likely)
		}
		for k := range guess {
			guess[k] = (1-solutionShare)*guess[k] + solutionShare*solution[f.hub(k)]
		}
		f.center = f.shareNodes(guess)
	}
}

// likeliest shares a number of hubs among the nodes with at least the given chance, and at most [spread] for each hub.
// It also returns their part of all the chances, which is small if the prediction is vague.
func likeliest(chances []float64, least float64, hubs int) (open []float64, trust float64) {
	if room := spread * hubs; room < len(chances) {
		least = max(least, slices.Sorted(slices.Values(chances))[len(chances)-room])
	}
	open = slices.Clone(chances)
	for k, chance := range open {
		if chance < least {
			open[k] = 0
		}
	}
	kept := floats.Sum(open)
	if kept == 0 {
		return nil, 0
	}
	for k := range open {
		open[k] = min(1, open[k]*float64(hubs)/kept)
	}
	return open, kept / floats.Sum(chances)
}

// blend moves a point by a share of the way to another.
func blend(point []float64, share float64, other []float64) {
	for j := range point {
		point[j] += share * (other[j] - point[j])
	}
}

// shareNodes returns the master's point at which the hubs are as open as given, and every node is shared among
// the nearest. Hubs that are all but closed are left out.
func (f *formulation) shareNodes(open []float64) []float64 {
	point := make([]float64, f.variables())
	var candidates, nearest []int
	for k, share := range open {
		if share > closedHub {
			point[f.hub(k)], candidates = share, append(candidates, k)
		}
	}
	if !f.allocated {
		return point
	}
	for i := range f.n {
		nearest = append(nearest[:0], candidates...)
		slices.SortStableFunc(nearest, func(k, l int) int { return cmp.Compare(f.roundTrip(i, k), f.roundTrip(i, l)) })
		left := 1 - point[f.hub(i)]
		for _, k := range nearest {
			if k != i {
				point[f.z(i, k)] = max(0, min(left, open[k]))
				left -= point[f.z(i, k)]
			}
		}
	}
	return point
}
