package decompose

import (
	"context"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/internal/ascent"
	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// subproblem yields the cuts of the blocks' linear programs.
type subproblem struct {
	source source
	blocks []benders.Block
	load   loader
	query  *benders.Query
	start  *simplex.Basis // for the first query

	spacing    recourse.Nodes
	mayRegroup bool            // nobody has asked for these groups
	mayRelax   bool            // the master may hold a relaxation of the blocks
	mayAscend  bool            // no strategy has been named, and the blocks are wide
	oneLP      bool            // see [recourse.Query]
	penalized  []*recourse.Cut // by lane
	work       []int64         // likewise
}

// fork returns a subproblem with LPs of its own.
func (s *subproblem) fork(off technique.Set) *subproblem {
	twin := *s
	twin.load, twin.penalized, twin.work = s.source.fork(s.load, off), make([]*recourse.Cut, len(s.penalized)), make([]int64, len(s.work))
	return &twin
}

func (s *subproblem) Blocks() []benders.Block { return s.blocks }

func (s *subproblem) Spacing() recourse.Nodes { return s.spacing }

func (s *subproblem) MayRegroup() bool { return s.mayRegroup }

// workOutsideLP estimates what a solve spends on the variables' bounds, prices and slopes.
func (b liveBlock) workOutsideLP() int64 {
	const usual, greedily = 30, 8 // for each variable, as measured against the simplex method's count
	if b.IsGreedy() {
		return greedily * int64(len(b.Problem.Vars))
	}
	return usual * int64(len(b.Problem.Vars))
}

// Work implements [recourse.Metered].
func (s *subproblem) Work() (total int64) {
	for _, work := range s.work {
		total += work
	}
	return total
}

func (s *subproblem) Form(block int, _, _ []float64) *benders.Form { return s.source.form(block) }

func (s *subproblem) Prepare(ctx context.Context, query *benders.Query) {
	isFirst := s.query == nil
	s.query, s.start = query, nil
	if isFirst {
		s.start = s.firstBasis(ctx)
	}
}

// Offers implements [ascent.Source].
func (s *subproblem) Offers() [][]ascent.Offer {
	if !s.mayAscend {
		return nil
	}
	all := make([][]ascent.Offer, len(s.blocks))
	for b := range all {
		live, err := s.load(0, b)
		if err != nil || live.weight != 1 {
			return nil
		}
		if all[b] = live.Offers(); all[b] == nil {
			return nil
		}
	}
	return all
}

// areCompleted judges by the first block whether completion makes a second LP for a core point needless.
func (s *subproblem) areCompleted() bool {
	live, err := s.load(0, 0)
	return err == nil && len(live.integers) == 0 && live.Completes()
}

func (s *subproblem) Solve(ctx context.Context, lane, block int, cut *benders.Cut) error {
	live, err := s.load(lane, block)
	if err != nil {
		return err
	}
	if err := live.startFrom(s.start); err != nil {
		return err
	}
	before := live.Live.Work()
	err = live.separate(ctx, s.query, block, s.oneLP, cut)
	s.work[lane] += live.Live.Work() - before + live.workOutsideLP()
	s.penalized[lane] = nil
	if live.HasPenalized {
		live.Penalized.Scale(live.weight)
		s.penalized[lane] = &live.Penalized
	}
	return err
}

func (s *subproblem) Penalized(lane int) *recourse.Cut { return s.penalized[lane] }

// separate writes the cut of the block's LP.
func (b liveBlock) separate(ctx context.Context, query *benders.Query, block int, oneLP bool, cut *benders.Cut) error {
	found := recourse.Cut{Terms: cut.Terms}
	domain := recourse.Domain{Lower: query.Lower, Upper: query.Upper, Integer: query.Integer}
	own := recourse.Query{Point: query.Point, Core: query.Core, OneLP: oneLP, Domain: domain}
	if query.Enough != nil && b.weight > 0 {
		own.Enough = new(query.Enough[block] / b.weight)
	}
	status, err := b.Separate(ctx, own, &found)
	if status == model.Optimal {
		found.Scale(b.weight)
	} else if status == model.Unbounded && b.weight == 0 { // a scenario that cannot happen need only be feasible
		status, found = model.Optimal, recourse.Cut{Terms: found.Terms[:0]}
	}
	*cut = benders.Cut{Kind: cutKinds[status], Constant: found.Constant, Terms: found.Terms, Rounding: found.Rounding, Multipliers: found.Multipliers}
	return err
}

var cutKinds = [model.Cutoff + 1]benders.CutKind{model.Infeasible: benders.Feasibility, model.Unbounded: benders.Unbounded}

// completer completes duals on the blocks that its loader readies.
type completer struct{ load loader }

func (c completer) Complete(lane, block int, query *benders.Query, cut *benders.Cut) bool {
	live, err := c.load(lane, block)
	if err != nil {
		return false
	}
	found, status := recourse.Cut{Terms: cut.Terms, Multipliers: cut.Multipliers}, model.Optimal
	if cut.Kind == benders.Feasibility {
		status = model.Infeasible
	}
	ok := live.Complete(query.Point, recourse.Domain{Lower: query.Lower, Upper: query.Upper, Integer: query.Integer}, status, &found)
	if status == model.Optimal {
		found.Scale(live.weight)
	}
	cut.Constant, cut.Terms, cut.Rounding = found.Constant, found.Terms, found.Rounding
	return ok
}
