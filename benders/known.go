package benders

// Cuts from known duals.
//
// A dual that was optimal at one point, or for one block, gives a valid cut at every other. So before the blocks are
// solved, each takes the best of the duals that it knows. The sum over a part is usually a cut that the master has never
// seen, since every block chooses for itself. The LPs are spared if those cuts are deep enough: at a fractional point
// they must close a good share of its gap, and at an integer point they must show that it is no better than the incumbent.

import (
	"context"
	"math"

	"github.com/corepoint/corepoint/benders/internal/known"
	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// deepShare is the share of a fractional point's gap that known duals must close.
const deepShare = 0.2

// familiarShare is what is left of that in a familiar solve, where an LP seldom finds much more.
const familiarShare = 0.25

// openKnownDuals gives the separator an empty store, if duals can be completed and rounds are not the textbook's.
func (s *solver) openKnownDuals() {
	isWanted := s.options.Search == Tree && !s.options.SkipRoot && !s.off.Has(technique.KnownDuals)
	if s.problem.Completer == nil || !s.integers || !isWanted {
		return
	}
	store := &known.Store{}
	if keeper, ok := s.options.Advisor.(known.Keeper); ok && keeper.KnownDuals() != nil {
		store = keeper.KnownDuals()
	}
	store.Open(len(s.blocks), len(s.problem.Master.Vars))
	s.separator.known, s.separator.completer = store, s.problem.Completer
}

// knownCuts returns the cuts of known duals that the LP's columns break, if they are deep enough.
func (s *solver) knownCuts(ctx context.Context, columns []float64) ([]model.Row, error) {
	if s.separator.known == nil {
		return nil, nil
	}
	x := s.master.point(columns)
	integer := s.snapToIntegers(x)
	found, err := s.separator.recall(ctx, s.query(Choice{Point: x}), s.master.parts)
	if err != nil {
		return nil, err
	}
	objective, rise := s.sign*s.problem.Master.Objective(x), 0.0
	for part := range found.parts {
		theta := s.master.theta(columns, part)
		objective += theta
		if cut := &found.parts[part]; cut.Kind == Optimality {
			rise += max(0, cut.At(x)-cut.Rounding-theta)
		}
	}
	gap := s.cutoff() - objective
	if !integer {
		gap = deepShare * min(gap, widestGap*math.Abs(objective))
	}
	if !integer && s.isFamiliar() {
		gap *= familiarShare
	}
	if len(found.feasibility) == 0 && rise <= gap {
		return nil, nil
	}
	found.feasibility = s.strongest(found.feasibility, x)
	rows := s.violatedRows(found, x, columns)
	if !cutsOff(rows, columns) {
		return nil, nil
	}
	s.separator.known.Credit()
	return rows, nil
}

// isRuledOut reports whether known duals show that a solution of the master is infeasible or no better than the incumbent.
func (s *solver) isRuledOut(ctx context.Context, x []float64, parts *partition) (bool, error) {
	if s.separator.known == nil || s.master == nil {
		return false, nil
	}
	found, err := s.separator.recall(ctx, s.query(Choice{Point: x}), parts)
	if err != nil || len(found.feasibility) > 0 {
		return true, err
	}
	least := s.sign * s.problem.Master.Objective(x)
	for part := range found.parts {
		cut := &found.parts[part]
		if cut.Kind != Optimality {
			return false, nil
		}
		least += cut.At(x) - cut.Rounding
	}
	return least >= s.state.Objective, nil
}

// recall answers a query from the known duals alone. A part in which some block knows none has no cut.
func (s *separator) recall(ctx context.Context, query *Query, parts *partition) (separation, error) {
	s.recalling = true
	defer func() { s.recalling = false }()
	found, err := s.runLanes(ctx, query, parts)
	found.origin = fromKnownDuals
	return found, err
}

// recallBlock gives a lane the best cuts that a block knows, and reports whether w.cut is now an optimality cut.
func (s *separator) recallBlock(lane, block int, query *Query, w *worker) bool {
	complete := func(dual known.Dual, into *recourse.Cut) bool {
		w.cut = Cut{Terms: into.Terms[:0], Multipliers: dual.Multipliers}
		if dual.Ray {
			w.cut.Kind = Feasibility
		}
		ok := s.completer.Complete(lane, block, query, &w.cut) && w.check() == nil
		into.Constant, into.Terms, into.Rounding = w.cut.Constant, w.cut.Terms, w.cut.Rounding
		return ok
	}
	own := w.cut
	optimality, feasibility := s.known.Deepest(block, query.Point, complete)
	w.cut = own

	l := &s.lanes[lane]
	if feasibility != nil {
		cut := Cut{Kind: Feasibility}
		cut.read(feasibility)
		l.feasibility = append(l.feasibility, cut)
		s.keep(l, block, &cut, Feasibility)
	}
	if optimality != nil {
		w.cut.Kind = Optimality
		w.cut.read(optimality)
		l.longest = max(l.longest, optimality.Summands)
		s.keep(l, block, &w.cut, Optimality)
	}
	return optimality != nil
}

func (c *Cut) read(dense *known.Cut) {
	c.Constant, c.Terms, c.Rounding = dense.Constant, c.Terms[:0], dense.Rounding
	for j, slope := range dense.Slopes {
		c.Add(model.Var(j), slope)
	}
}

// remember keeps the dual of a block's cut. A cut that was made only to cost a solution holds nowhere else.
func (s *separator) remember(block int, cut *Cut) {
	if s.known == nil || len(cut.Multipliers) == 0 {
		return
	}
	dual := known.Dual{Block: block, Ray: cut.Kind == Feasibility, Multipliers: cut.Multipliers}
	if s.costing {
		s.known.Add(dual, nil)
		return
	}
	s.known.Add(dual, &recourse.Cut{Constant: cut.Constant, Terms: cut.Terms, Rounding: cut.Rounding})
}
