package benders

import (
	"context"
	"math"
	"slices"
)

// incumbent holds what State does not say of the best solution.
type incumbent struct {
	size      float64   // the sum of the sizes of its costs
	rounding  float64   // a bound on the error in its objective
	partCosts []float64 // nil once the search has heard of it
}

// tie is the share of a solution's costs within which the search cannot tell two values apart.
const tie = 2e-10

// meetsIncumbent reports whether only rounding parts a bound from the incumbent's cost. Beside a huge cost that must be
// paid, whole small costs would pass for rounding, so the difference must be slight against those too.
func (s *solver) meetsIncumbent(bound float64) bool {
	const (
		slight  = 1e-3
		margins = 2e-9 // The search's own cuts are loosened for safety, and several may add up.
	)
	share := min(max(cutShare*s.options.Gap, tie), margins)
	return bound >= s.state.Objective-min(share*s.incumbent.size, slight*s.sizes.unit)
}

// offer makes the master's solution x the incumbent if it is feasible and better, given the cuts found at x.
func (s *solver) offer(x []float64, found separation) error {
	s.doubtful = false
	if len(found.feasibility) > 0 {
		return nil
	}
	objective := s.sign * s.problem.Master.Objective(x)
	offered := incumbent{size: s.masterCostSize(x), partCosts: make([]float64, len(found.parts))}
	for part, cut := range found.parts {
		cost := cut.At(x)
		offered.partCosts[part] = cost
		objective += cost
		offered.size += math.Abs(cost)
		offered.rounding += cut.Rounding
		for _, t := range cut.Terms {
			offered.rounding += found.rounding * math.Abs(t.Coef*x[t.Var])
		}
	}
	least := objective - offered.rounding
	isFree := offered.size <= offered.rounding && offered.rounding <= faintRounding*s.sizes.unit // but for rounding
	if !isFree && offered.rounding > max(cutShare*s.options.Gap*math.Abs(objective), resolution*max(offered.size, s.sizes.unit)) {
		objective += offered.rounding // Huge terms have cancelled in the cuts, so this is all that is certain.
		offered.size += offered.rounding
		offered.rounding = 0
		s.doubtful = least < s.state.Objective
	}
	if objective >= s.state.Objective {
		return nil
	}
	s.state.Incumbent, s.state.Objective, s.incumbent = slices.Clone(x), objective, offered
	if s.meetsIncumbent(s.state.Bound) {
		s.state.Bound = objective
	}
	s.emit(Event{Kind: IncumbentEvent, X: s.state.Incumbent})
	s.sizes.measure(offered.size, offered.rounding)
	if s.master == nil || s.doubtful {
		return nil
	}
	return s.checkScale()
}

// improveAtRoot seeks solutions near the relaxation's. Local search waits for the last rounds, when the cuts price well.
func (s *solver) improveAtRoot(ctx context.Context, point []float64, last bool) error {
	err := s.runHeuristic(ctx, point, s.master.parts)
	if err == nil && last {
		_, err = s.searchLocally(ctx, point)
	}
	return err
}

// runHeuristic costs and offers whatever the problem's heuristic makes of a point.
func (s *solver) runHeuristic(ctx context.Context, point []float64, parts *partition) error {
	if s.problem.Heuristic == nil {
		return nil
	}
	s.begin(Improving)
	defer s.resume()
	return s.try(ctx, s.problem.Heuristic(ctx, point), parts)
}

// try costs and offers a point, if it is a solution of the master other than the incumbent.
func (s *solver) try(ctx context.Context, point []float64, parts *partition) error {
	x := slices.Clone(point)
	if !isPoint(x, len(s.integer)) || slices.Equal(x, s.state.Incumbent) || !s.snapToIntegers(x) {
		return nil
	}
	if solution, err := s.solvesMaster(ctx, x); !solution {
		return err
	}
	if out, err := s.isRuledOut(ctx, x, parts); out {
		return err
	}
	return s.cost(ctx, x, parts)
}

// cost solves the blocks at a solution of the master, and offers it.
func (s *solver) cost(ctx context.Context, x []float64, parts *partition) error {
	s.separator.screening = s.screens(x)
	found, err := s.exact.cost(ctx, x, s.integer, parts)
	if err != nil {
		return err
	}
	return s.offer(x, found)
}
