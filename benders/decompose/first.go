package decompose

// The first basis.
//
// Blocks of one size are usually scenarios of one another. So for its first query a subproblem solves block 0 alone, and
// every LP that has yet to be solved starts from that basis in place of none. Where many scenarios take turns in each LP,
// a short cold start is not worth saving, and the LPs go their own ways.

import (
	"context"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/simplex"
)

// firstBasis returns the basis of block 0 at the query's point, or nil. Any failure will recur when that block has its turn.
func (s *subproblem) firstBasis(ctx context.Context) *simplex.Basis {
	if len(s.blocks) < 2 || technique.Off(ctx).Has(technique.FirstBasis) {
		return nil
	}
	live, err := s.load(0, 0)
	if err != nil || live.IsSifted() {
		return nil
	}
	if _, err := live.Separate(ctx, recourse.Query{Point: s.query.Point}, &recourse.Cut{}); err != nil {
		return nil
	}
	if live.Live.Iterations() < leastSaving*s.source.blocksPerLP() {
		return nil
	}
	return new(live.Live.Basis())
}

// leastSaving is the pivots for each block from which the first basis is shared: about those of one warm solve.
const leastSaving = 4

func (m *modelBlocks) blocksPerLP() int { return 1 }

func (s *scenarios) blocksPerLP() int { return max(1, s.problem.NumScenarios()/benders.Lanes()) }

// startFrom gives a basis to an LP that has done no work, if it fits.
func (b liveBlock) startFrom(basis *simplex.Basis) error {
	if basis == nil || b.Live.Work() > 0 || !fits(*basis, b.Live) {
		return nil
	}
	return b.Live.SetBasis(*basis)
}

func fits(basis simplex.Basis, lp *simplex.LP) bool {
	return len(basis.Vars) == lp.NumVars() && len(basis.Rows) == lp.NumRows()
}
