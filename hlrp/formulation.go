package hlrp

import (
	"context"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/model"
)

// formulation is an instance prepared for decomposition.
type formulation struct {
	*Instance
	n         int
	allocated bool // the master has a variable for each allocation, and not only for each hub

	hubArc [][]float64 // h(k,l)
	linear [][]float64 // the master's cost of allocating i to k, with the hub's own cost on the diagonal
	pairs  []pair
	legs   *legs // for Paper and Multiple

	greedy    greedyGuess
	center    []float64 // set by start
	heuristic *heuristic
}

// pair is one block: the flow from one node to another, with that of the way back if it takes the same route.
type pair struct {
	from, to int32
	weight   float64
}

// formulate prepares a valid instance. Its only error is that of a context that is done.
func formulate(ctx context.Context, in *Instance) (*formulation, error) {
	n := in.Size()
	f := &formulation{Instance: in, n: n}
	f.allocated = in.Routing == Single || in.Routing == Paper && (in.AllocationCost != nil || in.MinCluster > 1)
	f.hubArc = newMatrix(n, func(k, l int) float64 {
		if k == l {
			return 0
		}
		return in.Alpha*in.Time[k][l] + (optional(in.Transshipment, k) + optional(in.Transshipment, l))
	})
	f.linear, f.pairs = f.linearCosts(), f.listPairs()
	if in.Routing != Single {
		f.legs = newLegs(ctx, f)
	}
	f.greedy, f.heuristic = f.guessGreedily(ctx), newHeuristic(f)
	return f, ctx.Err()
}

func optional(values []float64, k int) float64 {
	if values == nil {
		return 0
	}
	return values[k]
}

func (f *formulation) nodes() []int {
	all := make([]int, f.n)
	for k := range all {
		all[k] = k
	}
	return all
}

func (f *formulation) roundTrip(i, k int) float64 { return f.Time[i][k] + f.Time[k][i] }

// totals returns the flow out of and into each node.
func (f *formulation) totals() (out, in []float64) {
	out, in = make([]float64, f.n), make([]float64, f.n)
	for i, row := range f.Flow {
		for j, w := range row {
			out[i] += w
			in[j] += w
		}
	}
	return out, in
}

// linearCosts puts in the master all that depends on one allocation alone. Under Single that includes
// collection and distribution, so only the transfer between hubs is left to the subproblem.
func (f *formulation) linearCosts() [][]float64 {
	out, in := f.totals()
	return newMatrix(f.n, func(i, k int) float64 {
		cost := 0.0
		if i == k {
			cost += optional(f.HubCost, k)
		}
		if f.AllocationCost != nil && f.Routing != Multiple {
			cost += f.AllocationCost[i][k]
		}
		if f.Routing == Single {
			cost += f.Collect*out[i]*f.Time[i][k] + f.Distribute*in[i]*f.Time[k][i]
		}
		return cost
	})
}

// listPairs returns the pairs with flow, by origin. Where a route costs the same both ways, two pairs are one,
// and parity decides which end owns it, so that all origins get an equal share.
func (f *formulation) listPairs() []pair {
	reversible := isSymmetric(f.Time) && (f.Routing != Multiple || f.Collect == f.Distribute)
	var pairs []pair
	for i, row := range f.Flow {
		for j, weight := range row {
			if reversible && i != j {
				if ((i+j)%2 == 0) == (i < j) {
					continue
				}
				weight += f.Flow[j][i]
			}
			if weight > 0 && (i != j || f.Routing == Multiple) {
				pairs = append(pairs, pair{int32(i), int32(j), weight})
			}
		}
	}
	return pairs
}

func isSymmetric(matrix [][]float64) bool {
	for i, row := range matrix {
		for j := range i {
			if row[j] != matrix[j][i] {
				return false
			}
		}
	}
	return true
}

func transpose(matrix [][]float64) [][]float64 {
	if isSymmetric(matrix) {
		return matrix
	}
	return newMatrix(len(matrix), func(i, j int) float64 { return matrix[j][i] })
}

// Blocks returns one block for each pair, grouped by origin.
func (f *formulation) Blocks() []benders.Block {
	blocks := make([]benders.Block, len(f.pairs))
	for b, p := range f.pairs {
		blocks[b].Group = int(p.from)
	}
	return blocks
}

// z returns the variable that allocates node i to hub k.
func (f *formulation) z(i, k int) model.Var { return model.Var(i*f.n + k) }

// hub returns the variable that makes k a hub.
func (f *formulation) hub(k int) model.Var {
	if f.allocated {
		return f.z(k, k)
	}
	return model.Var(k)
}

func (f *formulation) variables() int { return int(f.hub(f.n-1)) + 1 }

func (f *formulation) problem(plainLP bool) *benders.Problem {
	p := &benders.Problem{
		Master: f.master(), Center: f.center, Priorities: make([]int, f.variables()), Heuristic: f.heuristic.run,
	}
	for k := range f.n {
		p.Priorities[f.hub(k)] = 1
	}
	switch {
	case plainLP:
		p.Subproblem = benders.Linear(f)
	case f.Routing == Single:
		p.Subproblem = newTransport(f)
	default:
		p.Subproblem = newRouter(f)
	}
	return p
}

// pairCeiling is the most that a subproblem charges one pair. A solution in which a pair pays more is far worse than the
// best known, so its true cost does not matter. Without the ceiling, a time such as 1e20 for "no connection" would
// enter the cuts, and rounding would wipe out all that stands beside it.
func (f *formulation) pairCeiling() float64 { return 4 * f.heuristic.bestCost }

// costCeiling bounds the routing cost that the subproblems charge any solution, and so the rounding error in a cut.
func (f *formulation) costCeiling() float64 {
	flow, time := 0.0, 0.0
	for i, row := range f.Flow {
		for j, w := range row {
			flow += w
			time = max(time, (1+f.Collect+f.Distribute)*f.Time[i][j]+f.hubArc[i][j])
		}
	}
	return min(flow*time, float64(f.n*f.n)*f.pairCeiling())
}
