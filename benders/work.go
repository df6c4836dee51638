package benders

// Choices by measured work.
//
// Whether a cut is worth more than it costs depends on how the blocks' work compares with the master's. The first rounds
// measure both. Work is counted, not timed, so the choices are the same in every run.

import (
	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/technique"
)

// Work is the effort of the rounds before the search, in the unit of [simplex.LP.Work].
type Work struct {
	Master int64
	Blocks int64 // 0 unless the subproblem is that of package decompose
}

// measureWork brings [State.Work] up to date, until the search begins.
func (s *solver) measureWork() {
	if s.state.Node > 0 {
		return
	}
	if s.master != nil {
		s.state.Work.Master = s.master.lp.Work()
	}
	if source, ok := s.problem.Subproblem.(recourse.Metered); ok {
		s.state.Work.Blocks = source.Work()
	}
}

// slowBlocks is the factor over the master's work from which a round costs more than a node with its strong branching.
const slowBlocks = 20

// hasSlowBlocks reports whether the tree should spend work on the master to save rounds.
func (s *solver) hasSlowBlocks() bool {
	return s.problem.SearchHeuristics && s.state.Work.Blocks > slowBlocks*s.state.Work.Master
}

// affordsCutsByBlock reports whether the master would still work less than the blocks with a cut for each.
// Its work grows about as the square of the cuts in a round.
func (s *solver) affordsCutsByBlock() bool {
	source, ok := s.problem.Subproblem.(recourse.Regroupable)
	if !ok || !source.MayRegroup() || s.off.Has(technique.MeasuredAggregation) {
		return false
	}
	if !s.integers || s.rounds < summedRounds { // Without a tree, finer cuts than the groups' seldom save a round.
		return false
	}
	growth := float64(len(s.blocks)) / float64(len(s.master.parts.lower))
	return growth*growth*float64(s.state.Work.Master) < float64(s.state.Work.Blocks)
}
