package bnb_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
)

// lotSizing plans the production of some items, each with a set-up cost, on one machine.
func lotSizing(random *rand.Rand, items, periods int) *model.Problem {
	p := &model.Problem{}
	load := make([]model.Expr, periods)
	for range items {
		var stock model.Expr
		for t := range periods {
			made := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: random.Float64()})
			setUp := p.AddVar(model.Variable{Upper: 1, Integer: true, Cost: float64(100 + random.IntN(300))})
			left := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: 1 + random.Float64()})
			p.Require("", stock.Plus(made).Minus(left).Equals(float64(random.IntN(100))))
			p.Require("", model.Sum(made).Minus(setUp.Times(1e4)).AtMost(0))
			stock, load[t] = model.Sum(left), load[t].Plus(made)
		}
	}
	for _, work := range load {
		p.Require("", work.AtMost(float64(100*items)))
	}
	return p
}

// fixedCharge routes one commodity over arcs whose capacity is bought in whole units.
func fixedCharge(random *rand.Rand, nodes int) *model.Problem {
	p := &model.Problem{}
	inflow := make([]model.Expr, nodes)
	for arc := range 3 * nodes {
		from, to := random.IntN(nodes), arc%nodes
		if arc < nodes {
			from = 0
		}
		flow := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: 3 * random.Float64()})
		units := p.AddVar(model.Variable{Upper: float64(1 + random.IntN(3)), Integer: true, Cost: float64(20 + random.IntN(80))})
		p.Require("", model.Sum(flow).Minus(units.Times(20+40*random.Float64())).AtMost(0))
		inflow[to], inflow[from] = inflow[to].Plus(flow), inflow[from].Minus(flow)
	}
	for _, net := range inflow[1:] {
		p.Require("", net.Equals(float64(1+random.IntN(20))))
	}
	return p
}

// transport ships from sources to sinks, over arcs that have a capacity and a cost of opening.
func transport(random *rand.Rand, sources, sinks int) *model.Problem {
	p := &model.Problem{}
	sent := make([]model.Expr, sources)
	for range sinks {
		var received model.Expr
		for source := range sources {
			flow := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: random.Float64()})
			open := p.AddVar(model.Variable{Upper: 1, Integer: true, Cost: float64(20 + random.IntN(30))})
			p.Require("", model.Sum(flow).Minus(open.Times(10+10*random.Float64())).AtMost(0))
			received, sent[source] = received.Plus(flow), sent[source].Plus(flow)
		}
		p.Require("", received.Equals(float64(12+random.IntN(14))))
	}
	for _, sum := range sent {
		p.Require("", sum.AtMost(float64(32*sinks/sources)))
	}
	return p
}

// conflictKnapsack packs items into knapsacks of very different scales, with conflicts and implications between them.
func conflictKnapsack(random *rand.Rand, n int) *model.Problem {
	p := &model.Problem{Sense: model.Maximize}
	for range n {
		p.AddVar(model.Variable{Upper: 1, Integer: true, Cost: float64(10 + random.IntN(40))})
	}
	for range 3 {
		scale := math.Pow10(random.IntN(8) - 2)
		weights := model.SumOver(n, func(j int) model.Term { return model.Var(j).Times(scale * float64(random.IntN(60)-10)) })
		p.Require("", weights.AtMost(scale*float64(4*n)))
	}
	for range 2 * n {
		pair := random.Perm(n)
		if a, b := model.Var(pair[0]), model.Var(pair[1]); random.IntN(8) == 0 {
			p.Require("", model.Sum(a).Minus(b).AtMost(0))
		} else {
			p.Require("", model.Sum(a, b).AtMost(1))
		}
	}
	return p
}

// masts picks the most valuable places in a square, of which no two may be near. It has one row for each such pair.
func masts(random *rand.Rand, n int) *model.Problem {
	p := &model.Problem{Sense: model.Maximize}
	var places []complex128
	for range n {
		place := complex(random.Float64(), random.Float64())
		mast := p.AddVar(model.Variable{Upper: 1, Integer: true, Cost: float64(10 + random.IntN(11))})
		for other, at := range places {
			if cmplx.Abs(place-at) < 0.3 {
				p.Require("", model.Sum(mast, model.Var(other)).AtMost(1))
			}
		}
		places = append(places, place)
	}
	return p
}

// sparseNetwork supplies some nodes from node 0, over arcs that cost something to open and have no real capacity.
func sparseNetwork(random *rand.Rand, nodes int) *model.Problem {
	p := &model.Problem{}
	inflow := make([]model.Expr, nodes)
	for arc := range 3 * nodes {
		from, to := random.IntN(nodes), arc%nodes
		if arc < nodes {
			from = max(0, to-1)
		}
		flow := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: float64(random.IntN(3)) / 4})
		open := p.AddVar(model.Variable{Upper: 1, Integer: true, Cost: float64(20 + random.IntN(80))})
		p.Require("", model.Sum(flow).Minus(open.Times(5000)).AtMost(0))
		inflow[to] = inflow[to].Plus(flow)
		inflow[from] = inflow[from].Minus(flow)
	}
	for _, net := range inflow[1:] {
		demand := float64(random.IntN(2) * random.IntN(20))
		p.Require("", net.Between(demand, demand+float64(random.IntN(2)*random.IntN(9))))
	}
	return p
}

// machines shares jobs, some of them alike or in conflict, among like machines, so as to finish early.
func machines(random *rand.Rand, jobs, count int) *model.Problem {
	p := &model.Problem{}
	for range jobs * count {
		p.Binary("")
	}
	on := func(job, machine int) model.Var { return model.Var(job*count + machine) }
	end, lengths := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: 1}), make([]float64, jobs)
	for job := range jobs {
		lengths[job] = float64(10+random.IntN(2*jobs)) / 4
		p.Require("", model.SumOver(count, func(m int) model.Var { return on(job, m) }).Equals(1))
	}
	rivals := random.Perm(jobs)
	for m := range count {
		p.Require("", model.SumOver(jobs, func(job int) model.Term { return on(job, m).Times(lengths[job]) }).Minus(end).AtMost(0))
		p.Require("", model.Sum(on(rivals[0], m), on(rivals[1], m)).AtMost(1))
	}
	return p
}

// lamps asks for the cheapest switches to press so that each lamp is toggled an odd, or an even, number of times.
func lamps(random *rand.Rand, switches, count int) *model.Problem {
	p := &model.Problem{}
	planted := make([]int, switches)
	for j := range planted {
		planted[j] = random.IntN(2)
		p.AddVar(model.Variable{Upper: 1, Integer: true, Cost: float64(1 + random.IntN(9))})
	}
	for range count {
		wired, parity := random.Perm(switches)[:4], 0
		toggles := model.SumOver(len(wired), func(k int) model.Var { parity ^= planted[wired[k]]; return model.Var(wired[k]) })
		p.Require("", toggles.Minus(p.Integer("", 0, 2).Times(2)).Equals(float64(parity)))
	}
	return p
}

// depots covers towns by routes, of which a depot allows any number once it is open. The regions share nothing.
func depots(random *rand.Rand, regions, count, towns int) *model.Problem {
	p := &model.Problem{}
	for range regions {
		served := make([]model.Expr, towns)
		for range count {
			open := p.AddVar(model.Variable{Upper: 1, Integer: true, Cost: float64(10 + random.IntN(9))})
			var routes model.Expr
			for _, town := range random.Perm(towns)[:towns-2] {
				route := p.AddVar(model.Variable{Upper: 1, Integer: true, Cost: float64(random.IntN(8) / 7)})
				routes, served[town] = routes.Plus(route), served[town].Plus(route)
			}
			p.Require("", routes.Minus(open.Times(float64(towns-2))).AtMost(0))
		}
		for _, routes := range served {
			p.Require("", routes.AtLeast(float64(min(len(routes.Terms), 2))))
		}
	}
	return p
}

var structured = [...]func(*rand.Rand) *model.Problem{
	func(random *rand.Rand) *model.Problem { return lotSizing(random, 2, 6) },
	func(random *rand.Rand) *model.Problem { return fixedCharge(random, 7) },
	func(random *rand.Rand) *model.Problem { return conflictKnapsack(random, 30) },
	func(random *rand.Rand) *model.Problem { return sparseNetwork(random, 7) },
	func(random *rand.Rand) *model.Problem { return machines(random, 7, 3) },
	func(random *rand.Rand) *model.Problem { return lamps(random, 12, 7+random.IntN(5)) },
	func(random *rand.Rand) *model.Problem { return depots(random, 2, 4, 5) },
	func(random *rand.Rand) *model.Problem { return transport(random, 4, 3) },
	func(random *rand.Rand) *model.Problem { return masts(random, 25) },
}

// These problems are too large to enumerate, and large enough to need many rounds of cuts, or a tree with conflicts. Plain
// branch and bound gives the optimum, and other solutions too, which no cut or primal reduction may remove either.
func TestStructuredProblemsKeepTheirSolutions(t *testing.T) {
	count := *seeds / 2
	if !testenv.Thorough() {
		count = uint64(len(structured))
	}
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := structured[seed%uint64(len(structured))](rand.New(rand.NewPCG(seed, 17)))
			plain := solve(t, p, bnb.Options{Gap: tight, Disable: everything, PoolSize: 3})
			expectOptimum(t, p, solve(t, p, bnb.Options{Gap: tight}), plain.Objective)
			treeOnly := bnb.AllHeuristics | bnb.AllCuts | bnb.StrongBranching
			expectOptimum(t, p, solve(t, p, bnb.Options{Gap: tight, Disable: treeOnly, Witness: plain.X}), plain.Objective)
			for k, member := range plain.Pool {
				disabled := bnb.AllHeuristics | bnb.Technique(k%2)*bnb.Presolve
				options := bnb.Options{Gap: tight, Disable: disabled, Witness: member.Dense(len(p.Vars))}
				expectOptimum(t, p, solve(t, p, options), plain.Objective)
			}
		})
	}
}

// Each technique shrinks the tree of the kind of problem that it is for, and all but one at least halve it.
func TestTechniquesDoTheirJob(t *testing.T) {
	random := func() *rand.Rand { return rand.New(rand.NewPCG(3, 17)) }
	bare := bnb.AllCuts | bnb.AllHeuristics | bnb.StrongBranching | bnb.Restarts
	for technique, c := range map[bnb.Technique]struct {
		problem *model.Problem
		others  bnb.Technique // that are off
	}{
		bnb.CutsetCuts:       {sparseNetwork(random(), 14), everything},
		bnb.FlowCoverCuts:    {transport(random(), 4, 4), everything},
		bnb.CliqueMerging:    {masts(random(), 50), bare | bnb.DominatedColumns},
		bnb.PathCuts:         {lotSizing(random(), 2, 10), bare &^ bnb.MIRCuts},
		bnb.ZeroHalfCuts:     {lamps(random(), 16, 16), everything},
		bnb.Parity:           {lamps(random(), 24, 26), bare | bnb.Probing},
		bnb.ConflictAnalysis: {lamps(random(), 48, 46), everything &^ bnb.Propagation},
		bnb.Symmetry:         {machines(random(), 9, 5), bare | bnb.IntegralObjective},
		bnb.Components:       {depots(random(), 5, 6, 6), bare | bnb.DualSubstitution},
		bnb.DualSubstitution: {depots(random(), 1, 14, 9), bare | bnb.Probing},
	} {
		with := solve(t, c.problem, bnb.Options{Disable: c.others &^ technique})
		limit := 2 * with.Nodes
		if technique == bnb.ConflictAnalysis { // Its gain follows the path of the search, and so the processor's rounding.
			limit = with.Nodes * 5 / 4
		}
		without := solve(t, c.problem, bnb.Options{Disable: c.others | technique, NodeLimit: limit})
		if with.Status != model.Optimal || without.Status != model.NodeLimit {
			t.Errorf("%v: %v in %d nodes with it, and %v in %d without", technique, with.Status, with.Nodes, without.Status, without.Nodes)
		}
	}
}

// Only a tree of some size gets cuts of its own. The witness checks each of them.
func TestTreeCutsKeepTheOptimum(t *testing.T) {
	p := fixedCharge(rand.New(rand.NewPCG(2, 17)), 23)
	onlyGomory := everything &^ bnb.GomoryCuts
	without := solve(t, p, bnb.Options{Gap: tight, Disable: onlyGomory})
	with := solve(t, p, bnb.Options{Gap: tight, Disable: onlyGomory &^ bnb.TreeCuts, Witness: without.X})
	expectOptimum(t, p, with, without.Objective)
	if with.Cuts <= without.Cuts {
		t.Errorf("%d cuts in %d nodes, against %d in %d", with.Cuts, with.Nodes, without.Cuts, without.Nodes)
	}
}

func TestFeasibilityJumpNeedsNoLP(t *testing.T) {
	const n = 20 // queens
	p := &model.Problem{}
	lines := make([]model.Expr, 6*n)
	for square := range n * n {
		queen, row, column := p.Binary(""), square/n, square%n
		for _, line := range [...]int{row, n + column, 2*n + row + column, 5*n + row - column} {
			lines[line] = lines[line].Plus(queen)
		}
	}
	for k, line := range lines {
		p.Require("", line.Between(float64(1-min(1, k/(2*n))), 1))
	}
	result := solve(t, p, bnb.Options{Disable: everything &^ bnb.FeasibilityJump})
	expectOptimum(t, p, result, 0)
	if result.Iterations > 0 {
		t.Errorf("it took %d iterations", result.Iterations)
	}
}

// The lazy row tells the machines apart: one of them must take the first job and the last.
func TestLazyRowsMayBreakSymmetry(t *testing.T) {
	for seed := range uint64(6) {
		p := machines(rand.New(rand.NewPCG(seed, 17)), 7, 3)
		hidden := model.Sum(model.Var(seed%3), model.Var(6*3+seed%3)).AtLeast(2)
		lazy := func([]float64) ([]model.Row, error) { return []model.Row{hidden}, nil }
		got := solve(t, p, bnb.Options{Gap: tight, Lazy: lazy, Disable: bnb.AllHeuristics})
		p.Require("", hidden)
		if want := solve(t, p, bnb.Options{Gap: tight, Disable: everything}); got.Status != want.Status || got.X != nil && !near(got.Objective, want.Objective) {
			t.Errorf("seed %d: got %v %v, want %v %v", seed, got.Status, got.Objective, want.Status, want.Objective)
		}
	}
}

// Paths of MIR cuts describe the hull of single-item lot sizing, whose LP is otherwise very weak.
func TestCutsCloseTheGapOfLotSizing(t *testing.T) {
	p := lotSizing(rand.New(rand.NewPCG(1, 1)), 5, 12)
	best := solve(t, p, bnb.Options{}).Objective
	bare := solve(t, p, bnb.Options{NodeLimit: 1, Disable: everything}).Bound
	cut := solve(t, p, bnb.Options{NodeLimit: 1, Disable: bnb.AllHeuristics}).Bound
	if closed := (cut - bare) / (best - bare); closed < 0.9 {
		t.Errorf("the cuts raise the bound from %v to %v, and the optimum is %v", bare, cut, best)
	}
}
