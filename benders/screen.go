package benders

// Screening solutions.
//
// One infeasible block rules a solution out, and among many scenarios it is mostly the same few that are infeasible. So a
// solution first goes to the blocks that have lately been, one after another. If one of them gives a feasibility cut, the
// others are spared.

import (
	"context"
	"slices"

	"github.com/corepoint/corepoint/internal/technique"
)

// blocksPerSuspect keeps a screening that finds nothing to a small share of the round that follows.
const blocksPerSuspect = 16

// screens reports whether a point is worth screening. A node that steps aside has solved all blocks by the time that it is back.
func (s *solver) screens(x []float64) bool {
	isWanted := s.problem.SearchHeuristics && s.integers && !s.off.Has(technique.Screening)
	return isWanted && s.aside.meanwhile == nil && !s.domain().IsFractional(x)
}

// screen solves the suspects for the prepared query, until one is infeasible. It returns that block's cut, or a separation with none.
func (s *separator) screen(ctx context.Context, parts *partition) (separation, error) {
	w := &s.workers[0]
	for _, suspect := range s.suspects {
		if err := s.solveBlock(ctx, suspect.lane, suspect.block, w); err != nil {
			return separation{}, err
		}
		if w.cut.Kind != Feasibility {
			continue
		}
		s.remember(suspect.block, &w.cut)
		s.suspect(suspect)
		if s.items != nil && !s.costing {
			cut := Cut{Kind: Feasibility, Constant: w.cut.Constant, Terms: slices.Clone(w.cut.Terms), Rounding: w.cut.Rounding}
			*s.items = append((*s.items)[:0], item{BlockCut{suspect.block, cut}, parts.of[suspect.block]})
		}
		count := len(parts.lower)
		return separation{
			parts: slices.Repeat([]Cut{{Kind: Feasibility}}, count), floors: make([]float64, count),
			feasibility: []Cut{s.sum([]Cut{w.cut})}, isScreened: true,
		}, nil
	}
	return separation{}, nil
}

// suspect is a block that has been infeasible.
type suspect struct {
	lane, block int
	depth       float64 // by which the point broke its cut
}

// suspect puts a block first among the suspects.
func (s *separator) suspect(first suspect) {
	others := slices.DeleteFunc(s.suspects, func(other suspect) bool { return other.block == first.block })
	s.suspects = slices.Insert(others, 0, first)
	s.suspects = s.suspects[:min(len(s.suspects), len(s.blocks)/blocksPerSuspect)]
}

// suspectTheWorst takes in the block whose cut a round's point has broken most, if there is one.
func (s *separator) suspectTheWorst() {
	var worst suspect
	for l := range s.lanes {
		if s.lanes[l].worst.depth > worst.depth {
			worst = s.lanes[l].worst
		}
	}
	if worst.depth > 0 {
		s.suspect(worst)
	}
}
