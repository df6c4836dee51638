package benders

import (
	"context"

	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// start finds a first incumbent and the cuts at the center, and builds the master on the scale that they show.
func (s *solver) start(ctx context.Context) error {
	s.openKnownDuals()
	s.openLocalSearch()
	if s.state.Center == nil {
		s.state.Center = s.firstPoint(ctx)
	}
	if err := s.consult(ctx, nil, s.partition(Summed)); err != nil {
		return err
	}
	if err := s.runHeuristic(ctx, s.state.Center, s.partition(Summed)); err != nil {
		return err
	}
	first, parts, err := s.firstCuts(ctx)
	if err != nil {
		return err
	}
	s.guessSizes(first)
	s.master, err = newMaster(s.problem.Master, parts, s.findHeld(), s.wantedScale())
	if err != nil {
		return err
	}
	s.master.addFloor(s.problem.Floor)
	s.master.addFloor(s.master.held.cost)
	s.state.Lower, s.state.Upper, s.state.Parts = s.master.lower, s.master.upper, len(parts.lower)
	s.master.addRows(cutRow, s.allRows(first, s.state.Center))
	return s.followFirstAdvice(ctx)
}

// allRows returns the rows of all the cuts that were found at a point, whether or not the master's solution breaks them.
func (s *solver) allRows(found separation, point []float64) (rows []model.Row) {
	for part, cut := range found.parts {
		if cut.Kind == Optimality {
			rows = s.appendOptimalityRow(rows, found, part, point, 0, scaleRange*s.sizes.solution)
		}
	}
	for k := range found.feasibility {
		rows = append(rows, s.feasibilityRow(&found.feasibility[k], fromBlocks))
	}
	return rows
}

// firstPoint solves the master's relaxation with no θ. If that fails, any point within the bounds will do.
func (s *solver) firstPoint(ctx context.Context) []float64 {
	point := make([]float64, len(s.state.Lower))
	if lp, err := simplex.New(s.problem.Master); err == nil {
		if status := lp.Solve(ctx, simplex.Options{}); status == model.Optimal || status == model.Unbounded {
			copy(point, lp.Values())
		}
	}
	for j := range point {
		point[j] = min(max(point[j], s.state.Lower[j]), s.state.Upper[j])
	}
	return point
}
