package hlrp

import "context"

// spread is the number of candidates that the greedy rule names for each hub.
const spread = 3

// greedyGuess is a first guess at the hubs.
type greedyGuess struct {
	candidates []int // the best first
	hubs       int   // how many of them were worth their cost, within the limits on hubs
}

// openness shares the hubs evenly among the candidates.
func (g greedyGuess) openness(n int) []float64 {
	open := make([]float64, n)
	for _, k := range g.candidates {
		open[k] = float64(g.hubs) / float64(len(g.candidates))
	}
	return open
}

// guessGreedily opens one candidate after another, each time the one that most shortens the nodes' way to a hub.
// That way also brings the flow nearer to where it is going, so a part of the transfer is taken off.
func (f *formulation) guessGreedily(ctx context.Context) (g greedyGuess) {
	collect, distribute := f.accessFactors()
	access := transpose(f.accessCosts(max(collect-f.Alpha/2, collect/4), max(distribute-f.Alpha/2, distribute/4)))
	current := make([]float64, f.n) // each node's cheapest access so far
	for _, costs := range access {
		for i, cost := range costs {
			current[i] = max(current[i], cost)
		}
	}
	loss := func(k int) float64 {
		sum := optional(f.HubCost, k)
		for i, cost := range access[k] {
			if cost < current[i] {
				sum += cost - current[i]
			}
		}
		return sum
	}
	fewest, most := f.hubRange()
	for closed := f.nodes(); len(closed) > 0 && len(g.candidates) < spread*max(g.hubs, 1) && ctx.Err() == nil; {
		k := best(closed, loss)
		if g.hubs == len(g.candidates) && (g.hubs < fewest || g.hubs < most && loss(k) < 0) {
			g.hubs++
		}
		g.candidates, closed = append(g.candidates, k), without(closed, k)
		for i, cost := range access[k] {
			current[i] = min(current[i], cost)
		}
	}
	return g
}

// accessFactors returns the factors on the time to the first hub and from the last.
func (f *formulation) accessFactors() (collect, distribute float64) {
	if f.Routing == Paper {
		return 1, 1
	}
	return f.Collect, f.Distribute
}

// accessCosts returns, by node and hub, what it costs the node's flow to reach the hub and to come from it.
func (f *formulation) accessCosts(collect, distribute float64) [][]float64 {
	out, in := f.totals()
	return newMatrix(f.n, func(i, k int) float64 {
		cost := collect*out[i]*f.Time[i][k] + distribute*in[i]*f.Time[k][i]
		if f.AllocationCost != nil && f.allocated {
			cost += f.AllocationCost[i][k]
		}
		return cost
	})
}
