package decompose

// Integer L-shaped cuts.
//
// The cost of a block with integer variables is not convex, but a cut can be exact at a binary point z. Let Δ(x) count the
// linked binaries in which x differs from z. If ℓ is the cut of the block's LP at z, and Q(z) its true cost, then
//
//	θ ≥ ℓ(x) + (Q(z) − ℓ(z))·(1 − Δ(x))
//
// is exact at z, and no more than ℓ at any other binary point. This is the cut of Laporte and Louveaux (1993) with
// ℓ in place of a constant bound. If the block has no solution at z, the cut is 0 ≥ 1 − Δ(x).

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
)

// integerSubproblem yields those cuts.
type integerSubproblem struct {
	subproblem
	linked []model.Var
	known  map[string][]float64 // the blocks' weighted costs at each point so far, NaN where unknown
	costs  []float64            // those at the query's point
}

func (s *integerSubproblem) Prepare(_ context.Context, query *benders.Query) {
	key := make([]byte, len(s.linked))
	for k, v := range s.linked {
		key[k] = byte(math.Round(query.Point[v]))
	}
	if s.known[string(key)] == nil {
		s.known[string(key)] = slices.Repeat([]float64{math.NaN()}, len(s.blocks))
	}
	s.query, s.costs = query, s.known[string(key)]
}

func (s *integerSubproblem) Penalized(int) *recourse.Cut { return nil }

func (s *integerSubproblem) Solve(ctx context.Context, lane, block int, cut *benders.Cut) error {
	live, err := s.load(lane, block)
	if err != nil {
		return err
	}
	z := s.query.Point
	err = live.separate(ctx, s.query, block, false, cut)
	if err != nil || cut.Kind != benders.Optimality || live.isIntegral() {
		return err
	}
	if math.IsNaN(s.costs[block]) {
		result, err := live.branch(ctx, z)
		if err != nil {
			return err
		}
		s.costs[block] = math.Inf(1)
		if result.X != nil {
			s.costs[block] = live.weight * result.Objective
		}
	}
	lift := max(0, s.costs[block]-cut.At(z))
	if math.IsInf(lift, 1) {
		*cut, lift = benders.Cut{Kind: benders.Feasibility, Terms: cut.Terms[:0]}, 1
	}
	cut.Constant += lift
	cut.Rounding += recourse.UnitRoundoff * float64(len(s.linked)*len(s.linked)) * lift
	for _, v := range s.linked {
		cut.Constant -= lift * z[v]
		cut.Add(v, lift*(2*z[v]-1))
	}
	return nil
}

// isIntegral reports whether the LP's solution is one of the block itself.
func (b liveBlock) isIntegral() bool {
	const whole = 1e-9 // far below the usual tolerance, since the LP's cost is then taken for the block's
	values := b.Values()
	return !slices.ContainsFunc(b.integers, func(v model.Var) bool { return math.Abs(values[v]-math.Round(values[v])) > whole })
}

// blockGap is the least gap that a solve can be asked for, as a block's cost must be as exact.
const blockGap = 1e-9

// branch solves the block as an integer program at x. Without an error, it is optimal or infeasible.
func (b liveBlock) branch(ctx context.Context, x []float64) (bnb.Result, error) {
	p := b.At(x)
	for _, v := range b.integers {
		p.Vars[v].Integer = true
	}
	for j := 0; j < len(p.Vars) && b.weight == 0; j++ {
		p.Vars[j].Cost = 0
	}
	result, err := bnb.Solve(ctx, p, bnb.Options{Gap: blockGap, Threads: 1})
	if err == nil && result.Status != model.Optimal && result.Status != model.Infeasible {
		err = fmt.Errorf("%w: its integer program ended with %v", recourse.ErrNumerical, result.Status)
	}
	return result, err
}

// solution returns the values of the block's variables at a point where it is feasible.
func (b liveBlock) solution(ctx context.Context, x []float64) ([]float64, error) {
	status, err := b.Separate(ctx, recourse.Query{Point: x}, &recourse.Cut{})
	values := b.Values()
	if err == nil && status == model.Optimal && (!b.isIntegral() || b.At(x).CheckFeasible(values) != nil) {
		var result bnb.Result
		result, err = b.branch(ctx, x) // Unlike the live LP, it holds its point to the rule in the model's own units.
		status, values = result.Status, result.X
	}
	if err != nil || status != model.Optimal {
		return nil, fmt.Errorf("%w: a block is not solved at the master's solution", recourse.ErrNumerical)
	}
	for _, v := range b.integers {
		values[v] = math.Round(values[v])
	}
	return values, nil
}
