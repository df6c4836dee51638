package hlrp

import (
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/hlrp/internal/network"
)

func formulated(t *testing.T, in *Instance) *formulation {
	t.Helper()
	scope, _ := in.scope()
	f, err := formulate(t.Context(), in, scope)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// cutsAt returns the cut of every pair.
func cutsAt(t *testing.T, subproblem benders.Subproblem, query *benders.Query) []benders.Cut {
	t.Helper()
	subproblem.Prepare(t.Context(), query)
	cuts := make([]benders.Cut, len(subproblem.Blocks()))
	for block := range cuts {
		if err := subproblem.Solve(t.Context(), 0, block, &cuts[block]); err != nil || cuts[block].Kind != benders.Optimality {
			t.Fatalf("block %d: kind %d, error %v", block, cuts[block].Kind, err)
		}
	}
	return cuts
}

func totalAt(cuts []benders.Cut, x []float64) float64 {
	total := 0.0
	for _, cut := range cuts {
		total += cut.At(x)
	}
	return total
}

// solutionTable holds every solution of an instance as a point, with its routing cost.
type solutionTable struct {
	*formulation
	points  [][]float64
	routing []float64
}

func newSolutionTable(t *testing.T, in *Instance) solutionTable {
	t.Helper()
	f := formulated(t, in)
	table, master := solutionTable{formulation: f}, f.master
	enumerate(in, func(solution Solution, cost float64) {
		x := f.point(network.Solution(solution))
		table.points, table.routing = append(table.points, x), append(table.routing, cost-master.Objective(x))
	})
	return table
}

// mixture returns a random convex combination of some solutions.
func (s solutionTable) mixture(random *rand.Rand, count int) []float64 {
	x := slices.Clone(s.points[random.IntN(len(s.points))])
	for range count - 1 {
		weight := float64(1+random.IntN(3)) / 4
		for j, value := range s.points[random.IntN(len(s.points))] {
			x[j] += weight * (value - x[j])
		}
	}
	return x
}

func (s solutionTable) query(point, core []float64) *benders.Query {
	return &benders.Query{
		Choice: benders.Choice{Point: point, Core: core},
		Lower:  make([]float64, len(point)), Upper: slices.Repeat([]float64{1}, len(point)),
	}
}

func (s solutionTable) tolerance() float64 {
	return 1e5*s.roundingAllowance() + 1e-12*slices.Max(s.Linear[0])
}

func TestCutsAreValidEverywhereAndTightAtSolutions(t *testing.T) {
	for seed := range seeds(150) {
		in, random := oddInstance(t, seed, 6)
		table := newSolutionTable(t, in)
		subproblem := table.problem(false).Subproblem
		for trial := range 6 {
			chosen := random.IntN(len(table.points))
			query := table.query(table.points[chosen], nil)
			if trial%2 == 1 {
				query.Core = table.mixture(random, 4)
			}
			if trial >= 3 {
				query.Point = table.mixture(random, 3)
			}
			for j, value := range query.Point { // some variables have been eliminated
				if value == 0 && random.IntN(8) == 0 {
					query.Upper[j] = 0
				}
			}
			cuts := cutsAt(t, subproblem, query)
			for k, x := range table.points {
				excess := totalAt(cuts, x) - table.routing[k]
				if within(x, query.Upper) && excess > table.tolerance() {
					t.Fatalf("seed %d, trial %d: the cut exceeds the cost of %v by %g", seed, trial, x, excess)
				}
				if trial < 3 && k == chosen && -excess > table.tolerance() {
					t.Fatalf("seed %d, trial %d: the cut falls short at its own point by %g", seed, trial, -excess)
				}
			}
		}
	}
}

func within(x, upper []float64) bool {
	for j := range x {
		if x[j] > upper[j] {
			return false
		}
	}
	return true
}

// Both phases must reach the values of the plain LP: the cost at the point, and the highest cut at the core point.
func TestNetworksAgreeWithThePlainLP(t *testing.T) {
	for seed := range seeds(90) {
		in, random := oddInstance(t, seed, 6)
		table := newSolutionTable(t, in)
		query := table.query(table.mixture(random, 1+random.IntN(4)), table.mixture(random, 6))
		network, plain := cutsAt(t, table.problem(false).Subproblem, query), cutsAt(t, table.problem(true).Subproblem, query)
		for block := range network {
			for name, x := range map[string][]float64{"point": query.Point, "core": query.Core} {
				got, want := network[block].At(x), plain[block].At(x)
				// The LP keeps its plain cut where the slopes of the best one would round away the cost at the point.
				declined := name == "core" && got > want && got > 1e4*max(1, plain[block].At(query.Point))
				if !declined && math.Abs(got-want) > table.tolerance() {
					t.Fatalf("seed %d, %s, block %d: %v at the %s, but the LP gives %v", seed, in.Routing, block, got, name, want)
				}
			}
		}
	}
}

// With many hubs open the network takes only the best few, and must notice when it needs more.
func TestLargeSupportsAreSolvedExactly(t *testing.T) {
	for seed := range seeds(12) {
		in, random := oddInstance(t, 3*seed+2*(seed%2), 14)
		f := formulated(t, in)
		table, point := solutionTable{formulation: f}, make([]float64, f.Choices())
		for k := range f.N {
			point[f.Hub(k)] = (1 + random.Float64()) / float64(f.N)
		}
		query := table.query(point, nil)
		got := totalAt(cutsAt(t, f.problem(false).Subproblem, query), point)
		if want := totalAt(cutsAt(t, f.problem(true).Subproblem, query), point); math.Abs(got-want) > table.tolerance() {
			t.Errorf("seed %d, %s: %v, but the LP gives %v", seed, in.Routing, got, want)
		}
	}
}

func TestPairsDoNotAllocate(t *testing.T) {
	for _, routing := range routings {
		in, _ := Generate(GenerateOptions{Nodes: 20, Routing: routing})
		f := formulated(t, in)
		subproblem, spreadOut := f.problem(false).Subproblem, f.search.ShareNodes(f.search.Greedy.Openness(f.N))
		subproblem.Prepare(t.Context(), solutionTable{}.query(spreadOut, spreadOut))
		var cut benders.Cut
		debug.FreeOSMemory() // The collector and the scavenger allocate too, so their work must end before the count.
		allocations := testing.AllocsPerRun(1, func() {
			for block := range f.Pairs {
				cut.Terms = cut.Terms[:0]
				_ = subproblem.Solve(t.Context(), 0, block, &cut)
			}
		})
		if allocations > 0 {
			t.Errorf("%s: %v allocations", routing, allocations)
		}
	}
}

// A core point on many hubs fills the network, so that the price is that of the best gate left out.
func TestCutsAreTightWhenTheCorePointOverflowsTheNetwork(t *testing.T) {
	for seed := range seeds(60) {
		in, random := oddInstance(t, 10*seed+1, 24)
		f := formulated(t, in)
		f.start(t.Context())
		table, point, core := solutionTable{formulation: f}, f.point(f.Best), make([]float64, f.Choices())
		for j := range core {
			core[j] = 0.1 * random.Float64()
		}
		cost, _ := in.Cost(f.solution(point))
		got := f.master.Objective(point) + totalAt(cutsAt(t, f.problem(false).Subproblem, table.query(point, core)), point)
		if math.Abs(got-cost) > 1e-9*cost+table.tolerance() {
			t.Errorf("seed %d, %s: the cuts give %v, not %v", seed, in.Routing, got, cost)
		}
	}
}
