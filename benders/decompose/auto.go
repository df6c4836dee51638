package decompose

import (
	"context"

	"github.com/corepoint/corepoint/benders"
)

// measured is the selector of a tree for which none is named. It aims its cuts at the running mean of the tree's points,
// in one of two ways. If the blocks have taken more work than the master before the search, one LP near the node's point
// does it. Otherwise the cut is made exact at that point, and a second LP aims it.
type measured struct {
	mean   benders.Selector
	blocks *subproblem
}

func (m measured) Select(ctx context.Context, state *benders.State) ([]benders.Choice, error) {
	choices, err := m.mean.Select(ctx, state)
	if state.Node == 0 || state.Work.Blocks >= state.Work.Master {
		return choices, err
	}
	m.blocks.oneLP = false // This is known before the subproblem is first forked.
	for k, choice := range choices {
		if choice.Core == nil {
			choices[k] = benders.Choice{Point: state.Point, Core: choice.Point}
		}
	}
	return choices, err
}

// chooseSelector returns the selector for a solve that names none, or nil for the default of package benders.
func (d *Decomposition) chooseSelector(blocks *subproblem) benders.Selector {
	if !d.master.HasIntegers() || d.integerBlocks {
		return nil
	}
	blocks.oneLP = blocks.areCompleted()
	return measured{benders.RunningMean(), blocks}
}
