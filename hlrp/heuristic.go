package hlrp

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// heuristic rounds a fractional point to a set of hubs, and improves that by local search:
// it moves, closes or opens one hub at a time, and allocates the nodes afresh.
type heuristic struct {
	*formulation
	evaluator *evaluator
	costs     map[string]float64 // of the sets of hubs already tried
	best      Solution
	bestCost  float64
	starts    uint  // distinct sets that rounding has given
	sites     []int // the nodes to which a hub may move, beside those that the point uses
	reach     int   // a hub tries this many of the nearest
}

const (
	neighbours = 6    // the usual reach
	closedHub  = 0.01 // a hub that is open by no more than this counts as closed

	// The first few sets get a local search if they cost little more than the best. Later ones get one ever more rarely.
	earlyStarts = 8
	nearMiss    = 1.003
)

func newHeuristic(f *formulation) *heuristic {
	return &heuristic{
		formulation: f, evaluator: newEvaluator(f), costs: map[string]float64{}, bestCost: math.Inf(1),
		sites: f.nodes(), reach: neighbours,
	}
}

// favour keeps the early searches to the nodes that have at least a quarter of the mean chance of being a hub.
func (h *heuristic) favour(chances []float64) {
	hubs := floats.Sum(chances)
	h.sites = slices.DeleteFunc(h.sites, func(k int) bool { return chances[k] < hubs/float64(4*h.n) })
	h.reach = min(max(int(float64(len(h.sites))/max(hubs, 1)), 2), neighbours)
}

// run returns the best solution that it has found so far, in the master's variables.
func (h *heuristic) run(ctx context.Context, point []float64) []float64 {
	if fewest, most := h.hubRange(); fewest > most {
		return nil
	}
	var support []int
	for k := range h.n {
		if point[h.hub(k)] > closedHub {
			support = append(support, k)
		}
	}
	hubs, before := h.roundHubs(point, support), h.bestCost
	if h.allocated {
		h.evaluate(hubs, point)
	}
	if _, tried := h.costs[key(hubs)]; !tried {
		if h.starts++; h.starts == earlyStarts {
			h.sites, h.reach = h.nodes(), neighbours
		}
		early := h.starts < earlyStarts
		if h.cost(hubs) < before || early && h.cost(hubs) < nearMiss*before || !early && bits.OnesCount(h.starts) == 1 {
			h.descend(ctx, hubs, support)
		}
	}
	return h.point(h.best)
}

// roundHubs opens the most open hub, lets it absorb the fractions around it up to a whole hub, and repeats.
func (h *heuristic) roundHubs(point []float64, support []int) []int {
	left, closed, total := make([]float64, h.n), h.nodes(), 0.0
	for k := range h.n {
		left[k] = point[h.hub(k)]
		total += left[k]
	}
	fewest, most := h.hubRange()
	var hubs []int
	for range min(max(int(math.Round(total)), fewest), most) {
		k := best(closed, func(k int) float64 { return -left[k] - 1e-3*point[h.hub(k)] })
		hubs, closed = append(hubs, k), without(closed, k)
		room := 1 - left[k]
		for _, l := range h.nearest(k, support, hubs, neighbours) {
			taken := max(0, min(room, left[l]))
			left[l], room = left[l]-taken, room-taken
		}
	}
	slices.Sort(hubs)
	return hubs
}

// nearest returns up to count of the candidates that are nearest to k and are not hubs.
func (h *heuristic) nearest(k int, candidates, hubs []int, count int) []int {
	found := slices.DeleteFunc(slices.Clone(candidates), func(l int) bool { return slices.Contains(hubs, l) })
	slices.SortStableFunc(found, func(l, m int) int { return cmp.Compare(h.roundTrip(k, l), h.roundTrip(k, m)) })
	return found[:min(count, len(found))]
}

// descend takes the best move of each hub in turn, then the best opening, until nothing improves.
func (h *heuristic) descend(ctx context.Context, hubs, support []int) {
	fewest, most := h.hubRange()
	for cost := math.Inf(1); h.cost(hubs) < cost; {
		cost = h.cost(hubs)
		for _, k := range slices.Clone(hubs) {
			moves, others := [][]int{hubs}, without(hubs, k)
			for _, l := range append(h.nearest(k, h.sites, hubs, h.reach), h.nearest(k, support, hubs, (h.reach+1)/2)...) {
				moves = append(moves, with(others, l))
			}
			if len(hubs) > fewest {
				moves = append(moves, others)
			}
			hubs = h.cheapest(ctx, moves)
		}
		moves := [][]int{hubs}
		for _, l := range support {
			if len(hubs) < most && !slices.Contains(hubs, l) {
				moves = append(moves, with(hubs, l))
			}
		}
		if hubs = h.cheapest(ctx, moves); ctx.Err() != nil {
			return
		}
	}
}

func (h *heuristic) cheapest(ctx context.Context, moves [][]int) []int {
	cheapest := moves[0]
	for _, hubs := range moves[1:] {
		if ctx.Err() == nil && h.cost(hubs) < h.cost(cheapest) {
			cheapest = hubs
		}
	}
	return cheapest
}

func (h *heuristic) cost(hubs []int) float64 {
	cost, tried := h.costs[key(hubs)]
	if !tried {
		cost = h.evaluate(hubs, nil)
		h.costs[key(hubs)] = cost
	}
	return cost
}

// evaluate costs a set of hubs, and keeps it if it is the best.
func (h *heuristic) evaluate(hubs []int, guide []float64) float64 {
	cost := h.evaluator.cost(hubs, guide)
	if cost < h.bestCost {
		h.best, h.bestCost = Solution{Hubs: hubs, Allocation: h.evaluator.allocation()}, cost
	}
	return cost
}

// adopt keeps a solution from elsewhere if it is the best.
func (h *heuristic) adopt(solution Solution) {
	if cost, err := h.Cost(solution); err == nil && cost < h.bestCost {
		if !h.allocated {
			solution.Allocation = nil
		}
		h.best, h.bestCost = solution, cost
	}
}

func key(hubs []int) string {
	var text []byte
	for _, k := range hubs {
		text = binary.AppendUvarint(text, uint64(k))
	}
	return string(text)
}

// with returns a copy of the sorted set with k added.
func with(set []int, k int) []int {
	position, _ := slices.BinarySearch(set, k)
	return slices.Insert(slices.Clone(set), position, k)
}

// without returns a copy of the set with k removed.
func without(set []int, k int) []int {
	return slices.DeleteFunc(slices.Clone(set), func(l int) bool { return l == k })
}
