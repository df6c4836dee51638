package oracle

// Strong branching with cuts. The search rates a child by the master's LP, which lacks the cuts that the child has yet to
// get. This oracle gives each child those cuts first, in a relaxation of its own, and takes the greatest product of gains.

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/internal/hint"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

const (
	candidates  = 8    // the most fractional variables of the highest priority
	mostNodes   = 150  // The first decide the size of a tree, and each takes the oracle as long as a hundred rounds.
	childRounds = 2    // of cuts
	firstPoints = 30   // the last of the earlier root, whose cuts the relaxation starts with
	mostCuts    = 400  // before slack ones are dropped
	leastGain   = 1e-7 // of the bound, so that one child that does not move leaves the other to count
	fractional  = 1e-4
)

// Branching chooses the branching variable at the first nodes. It does its work within offClock, which is to leave that time out.
func (r *Recording) Branching(offClock func(work func())) benders.Advisor {
	return &strongBranching{points: r.root[max(0, len(r.root)-firstPoints):], offClock: offClock}
}

type strongBranching struct {
	points   [][]float64
	offClock func(work func())
	choose   func(hint.Node) model.Var
}

func (s *strongBranching) Advise(ctx context.Context, state *benders.State, root *benders.Root) benders.Advice {
	if root != nil {
		s.offClock(func() {
			b := newBrancher(ctx, state, s.points)
			s.choose = func(node hint.Node) model.Var { return b.choose(ctx, node.Lower, node.Upper, node.Point) }
		})
	}
	return benders.Advice{}
}

// ChooseBranch implements [hint.Chooser]. Where the root has failed, there has been no advice, and the search chooses.
func (s *strongBranching) ChooseBranch(node hint.Node) model.Var {
	v := hint.NoChoice
	if s.choose != nil {
		s.offClock(func() { v = s.choose(node) })
	}
	return v
}

// brancher holds the master's relaxation, with a θ for each group of blocks.
type brancher struct {
	problem      *benders.Problem
	lower, upper []float64
	lp           *simplex.LP
	thetas       map[int]model.Var // by group
	nodes        int
	err          error // after which the search chooses
}

func newBrancher(ctx context.Context, state *benders.State, points [][]float64) *brancher {
	master := state.Problem.Master
	b := &brancher{problem: state.Problem, lower: state.Lower, upper: state.Upper, thetas: map[int]model.Var{}}
	relaxation := &model.Problem{Rows: master.Rows}
	for j, v := range master.Vars {
		relaxation.AddVar(model.Variable{Lower: b.lower[j], Upper: b.upper[j], Cost: master.Sense.Sign() * v.Cost})
	}
	for _, block := range b.problem.Subproblem.Blocks() {
		if _, ok := b.thetas[block.Group]; !ok {
			b.thetas[block.Group] = relaxation.AddVar(model.Variable{Upper: math.Inf(1), Cost: 1})
		}
		relaxation.Vars[b.thetas[block.Group]].Lower += block.Lower
	}
	b.lp, b.err = simplex.New(relaxation)
	for _, point := range points {
		b.cutAt(ctx, point)
	}
	return b
}

// cutAt adds the cuts of a point.
func (b *brancher) cutAt(ctx context.Context, point []float64) {
	if b.err != nil {
		return
	}
	x := make([]float64, len(b.lower))
	for j := range x {
		x[j] = min(max(point[j], b.lower[j]), b.upper[j])
	}
	blocks := b.problem.Subproblem
	blocks.Prepare(ctx, &benders.Query{Choice: benders.Choice{Point: x}, Lower: b.lower, Upper: b.upper})
	sums, infeasible := make([]benders.Cut, len(b.thetas)), make([]bool, len(b.thetas))
	for k, block := range blocks.Blocks() {
		var cut benders.Cut
		b.err = errors.Join(b.err, blocks.Solve(ctx, 0, k, &cut))
		group := int(b.thetas[block.Group]) - len(x)
		if cut.Kind == benders.Optimality {
			sums[group].Constant, sums[group].Terms = sums[group].Constant+cut.Constant, append(sums[group].Terms, cut.Terms...)
		} else {
			infeasible[group] = true
			b.add(cut)
		}
	}
	for group, sum := range sums {
		if !infeasible[group] {
			sum.Add(model.Var(len(x)+group), -1)
			b.add(sum)
		}
	}
}

// add adds the row 0 ≥ cut.
func (b *brancher) add(cut benders.Cut) {
	coefficients := make([]float64, b.lp.NumVars())
	for _, t := range cut.Terms {
		coefficients[t.Var] += t.Coef
	}
	var merged benders.Cut
	for j, coefficient := range coefficients {
		merged.Add(model.Var(j), coefficient)
	}
	b.err = errors.Join(b.err, b.lp.AddRows(model.Row{Lower: math.Inf(-1), Upper: -cut.Constant, Terms: merged.Terms}))
}

// bound returns the relaxation's value after some rounds of cuts.
func (b *brancher) bound(ctx context.Context, rounds int) float64 {
	for ; b.lp.Solve(ctx, simplex.Options{}) == model.Optimal; rounds-- {
		if rounds == 0 {
			return b.lp.Objective()
		}
		b.cutAt(ctx, b.lp.Values())
	}
	return math.Inf(1)
}

func (b *brancher) restrict(j int, lower, upper float64) {
	b.err = errors.Join(b.err, b.lp.SetBounds(model.Var(j), lower, upper))
}

func (b *brancher) choose(ctx context.Context, lower, upper, point []float64) model.Var {
	choice, best := model.Var(-1), 0.0
	b.nodes++
	if b.err != nil || b.nodes > mostNodes {
		return choice
	}
	for j := range lower {
		b.restrict(j, lower[j], upper[j])
	}
	b.cutAt(ctx, point)
	here := b.bound(ctx, childRounds)
	b.dropSlackCuts()
	gain := func(j int, least, most float64) float64 {
		b.restrict(j, least, most)
		defer b.restrict(j, lower[j], upper[j])
		return min(max(b.bound(ctx, childRounds)-here, leastGain*math.Abs(here)), math.Abs(here))
	}
	for _, j := range b.candidates(point) {
		if score := gain(j, lower[j], math.Floor(point[j])) * gain(j, math.Ceil(point[j]), upper[j]); score > best {
			choice, best = model.Var(j), score
		}
	}
	return choice
}

func (b *brancher) candidates(point []float64) (list []int) {
	fraction := func(j int) float64 { return math.Abs(point[j] - math.Round(point[j])) }
	priority := func(j int) int {
		if b.problem.Priorities == nil {
			return 0
		}
		return b.problem.Priorities[j]
	}
	for j, v := range b.problem.Master.Vars {
		if v.Integer && fraction(j) > fractional {
			list = append(list, j)
		}
	}
	slices.SortStableFunc(list, func(j, k int) int { return cmp.Or(priority(k)-priority(j), cmp.Compare(fraction(k), fraction(j))) })
	count := 0
	for count < min(candidates, len(list)) && priority(list[count]) == priority(list[0]) {
		count++
	}
	return list[:count]
}

func (b *brancher) dropSlackCuts() {
	first := len(b.problem.Master.Rows)
	if b.lp.NumRows()-first <= mostCuts {
		return
	}
	var slack []int
	for i := first; i < b.lp.NumRows(); i++ {
		if b.lp.RowState(i) == simplex.Basic {
			slack = append(slack, i)
		}
	}
	b.err = errors.Join(b.err, b.lp.DeleteRows(slack))
}
