package benders

// A search on trust.
//
// Where the trees are small, most of a solve goes into the root loop, which finds much the same duals day after day.
// Given those, the master can be searched at once. Known duals make the cuts at fractional points, and the blocks are
// solved only at integer points that they cannot rule out. That search is exact. But poor duals make its tree huge, so it
// has a limit, after which the ordinary solve begins with the solutions and duals that it has found.

import (
	"context"
	"errors"
	"slices"

	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// trustedNodes returns the limit of the search on trust, or 0 if there is to be none.
func (s *solver) trustedNodes() int {
	if s.separator.known == nil || s.problem.Exact != nil {
		return 0
	}
	if s.options.NodeLimit > 0 { // The ordinary search must have some left.
		return min(s.plan().TrustedNodes, (s.options.NodeLimit-s.nodes)/2)
	}
	return s.plan().TrustedNodes
}

// searchOnTrust settles the problem if it can, and otherwise leaves the solver ready for the root loop.
func (s *solver) searchOnTrust(ctx context.Context) error {
	nodes := s.trustedNodes()
	if nodes <= 0 {
		return nil
	}
	options, local := s.options, s.local.prices
	defer func() {
		s.options, s.local.prices, s.hitLimit = options, local, false
		s.state.Node, s.state.Round, s.state.NodeLower, s.state.NodeUpper = 0, 0, nil, nil
	}()
	s.options.NodeLimit = s.nodes + nodes
	s.options.SkipRoot = true // which leaves fractional points without rounds
	s.local.prices = nil      // Local search would ask the blocks more often than the tree does.
	done, err := s.prepareTrustedSearch(ctx)
	if !done && err == nil {
		err = s.tree(ctx)
	}
	if errors.Is(err, errNumerical) && ctx.Err() == nil { // The ordinary solve may fare better.
		return nil
	}
	return err
}

// roundingPasses is how often the master's feasibility cuts are offered for rounding. Each pass leads to points that break other rays.
const roundingPasses = 2

// prepareTrustedSearch stands in for the root loop, and reports whether that has settled the problem.
func (s *solver) prepareTrustedSearch(ctx context.Context) (done bool, err error) {
	m := s.master
	for range roundingPasses {
		if done, err := s.relax(ctx); done || err != nil {
			return done, err
		}
		s.roundFeasibilityRows()
	}
	if done, err := s.relax(ctx); done || err != nil {
		return done, err
	}
	if err := s.consultBeforeSearch(ctx); err != nil {
		return true, err
	}
	if done, err := s.relax(ctx); done || err != nil {
		return done, err
	}
	penalties := m.penalties(packingRows(s.problem.Master))
	m.ageRows()
	m.deleteRows(func(r rowRecord) bool { return r.kind == cutRow && r.idle > 0 }) // Known duals can give them again.
	s.eliminate(penalties)
	s.eliminated = m.fixedCount()
	m.deleteZeroColumns(0)
	return s.relax(ctx)
}

// roundFeasibilityRows offers the master's feasibility cuts for rounding. That is usually done in a round, and the cuts of
// known rays have had none.
func (s *solver) roundFeasibilityRows() {
	if s.off.Has(technique.RoundedCuts) {
		return
	}
	m := s.master
	isTheta := func(t model.Term) bool { return m.isTheta(m.variables[t.Var]) }
	var cuts []Cut
	for i, row := range m.lp.Problem().Rows {
		if m.rows[i].kind != cutRow || slices.ContainsFunc(row.Terms, isTheta) {
			continue
		}
		cut := Cut{Kind: Feasibility, Constant: row.Lower}
		for _, t := range row.Terms {
			cut.Add(m.variables[t.Var], -t.Coef)
		}
		cuts = append(cuts, cut)
	}
	s.rounder.remember(cuts)
}
