package benders

// The blocks' own cuts, which the master sees only as sums, are kept for an observer under [Options.Itemize].

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/model"
)

// BlockCut is the cut that one block gave.
type BlockCut struct {
	Block int
	Cut
}

// item is a block's cut, and the part that it was added to.
type item struct {
	BlockCut
	part int
}

// itemTerms is the number of terms from which a lane keeps no more optimality cuts. Nobody reads that many.
const itemTerms = 10_000

// keep copies the cut of a block into its lane, if it is of the given kind and somebody wants it.
func (s *separator) keep(l *lane, block int, cut *Cut, kind CutKind) {
	if s.items == nil || cut.Kind != kind {
		return
	}
	if kind == Feasibility || l.blockTerms < itemTerms {
		kept := BlockCut{block, *cut}
		kept.Terms, kept.Multipliers = slices.Clone(cut.Terms), nil
		l.items = append(l.items, kept)
	}
}

// publishItems replaces the items of the last round by those that the lanes have kept.
func (s *separator) publishItems(parts *partition) {
	if s.items == nil || s.costing {
		return
	}
	*s.items = (*s.items)[:0]
	for l := range s.lanes {
		for _, kept := range s.lanes[l].items {
			*s.items = append(*s.items, item{kept, parts.of[kept.Block]})
		}
	}
}

// itemsOf returns the blocks' cuts in the last round from which a cut for the master was made.
func (s *solver) itemsOf(cut *Cut, part int) []BlockCut {
	var items []BlockCut
	whole := cut.Kind == Feasibility || s.state.Parts == 1 // The first cuts may be summed after they are found.
	for _, item := range s.items {
		if item.Kind == cut.Kind && (whole || item.part == part) {
			items = append(items, item.BlockCut)
		}
	}
	if cut.Kind == Feasibility && len(items) > 1 {
		return []BlockCut{nearestItem(items, cut)}
	}
	return items
}

// nearestItem finds the source of a feasibility cut, which is that of one block but may have been tightened since.
func nearestItem(items []BlockCut, cut *Cut) BlockCut {
	nearest, least := items[0], math.Inf(1)
	for _, item := range items {
		difference := model.Expr{Terms: item.Terms}.Minus(model.Expr{Terms: cut.Terms}).Equals(0)
		distance := math.Abs(item.Constant - cut.Constant)
		for _, t := range difference.Terms {
			distance += math.Abs(t.Coef)
		}
		if distance < least {
			nearest, least = item, distance
		}
	}
	return nearest
}
