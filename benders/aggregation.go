package benders

import (
	"context"
	"errors"
	"math"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/technique"
)

// Finer cuts save rounds and burden the master. These limits on the terms of one round's cuts strike the balance.
const (
	mostTerms   = 8_000_000 // even an aggregation that was asked for waits until elimination brings it below this
	cheapTerms  = 500_000   // for cuts by group that are far shorter than the blocks' own, as solving those dominates
	modestTerms = 60_000    // for any finer cuts, once the summed ones have had summedRounds
)

const (
	farShorter   = 3 // the factor that "far shorter" stands for
	summedRounds = 4
	mostGroups   = 3000 // that automatic aggregation gives a θ each
	mostBlocks   = 300  // likewise
)

// firstCuts separates the center, as finely as the options and the size of the cuts allow.
func (s *solver) firstCuts(ctx context.Context) (separation, *partition, error) {
	aggregation, limit := s.options.Aggregation, mostTerms
	if aggregation == AutoAggregation {
		aggregation, limit = ByGroup, cheapTerms
	}
	parts, summed := s.partition(aggregation), s.partition(Summed)
	if len(parts.lower) > 1 {
		s.separator.termLimit = limit
	}
	first, err := s.separate(ctx, Choice{Point: s.state.Center}, parts)
	s.separator.termLimit = 0
	if errors.Is(err, errTooManyTerms) {
		first, err = s.separate(ctx, Choice{Point: s.state.Center}, summed)
		return first, summed, err
	}
	if err != nil || len(parts.lower) <= 1 {
		return first, parts, err
	}
	if s.options.Aggregation == AutoAggregation && s.wantedAggregation() == Summed {
		floor := 0.0
		for _, part := range first.floors {
			floor += part - first.rounding*math.Abs(part)
		}
		first.parts, first.floors = []Cut{s.separator.sum(first.parts)}, []float64{floor}
		return first, summed, nil
	}
	return first, parts, nil
}

// wantedAggregation judges by the size of the last round's cuts.
func (s *solver) wantedAggregation() Aggregation {
	byBlock := s.blockTerms
	byGroup := int(min(float64(byBlock), float64(s.groups)*float64(s.summedTerms)))
	switch asked := s.options.Aggregation; {
	case asked == ByBlock && byBlock <= mostTerms, asked == ByGroup && byGroup <= mostTerms:
		return asked
	case asked != AutoAggregation || s.groups > mostGroups:
		return Summed
	case s.rounds >= summedRounds && len(s.blocks) <= mostBlocks && byBlock <= modestTerms:
		return ByBlock
	case s.rounds >= summedRounds && byGroup <= modestTerms, byGroup <= min(cheapTerms, byBlock/farShorter):
		return ByGroup
	}
	return Summed
}

// refineParts moves to finer cuts once the master is small enough to carry them, and reports whether it did.
// Converged says that the root loop would end otherwise.
func (s *solver) refineParts(converged bool) bool {
	aggregation := s.wantedAggregation()
	if converged && s.hasShortCuts() || s.affordsCutsByBlock() {
		aggregation = ByBlock
	}
	if aggregation <= s.master.parts.aggregation {
		return false
	}
	finer := s.partition(aggregation)
	if len(finer.lower) == len(s.master.parts.lower) {
		return false
	}
	s.master.refine(finer)
	return true
}

// shortCuts is the most that all blocks' own cuts may weigh, in summed cuts, for a tree to take them one by one.
const shortCuts = 20

// hasShortCuts reports whether the blocks' own cuts are so sparse that adding them up would save the LP little.
// They are sparser far from the optimum, so only the end of the root loop can tell.
func (s *solver) hasShortCuts() bool {
	source, ok := s.problem.Subproblem.(recourse.Regroupable)
	if !ok || !source.MayRegroup() || s.off.Has(technique.ShortCuts) {
		return false
	}
	return len(s.blocks) <= mostGroups && s.blockTerms <= shortCuts*s.summedTerms
}
