package benders

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// rememberedCuts is the length of State.Cuts.
const rememberedCuts = 16

// round separates the master's solution, given as the LP's columns, where the selector says.
// It returns the rows that the solution violates. If there are none, θ is right and the blocks are feasible.
func (s *solver) round(ctx context.Context, columns []float64) ([]model.Row, error) {
	if rows, err := s.knownCuts(ctx, columns); len(rows) > 0 || err != nil {
		return rows, err
	}
	x := s.master.point(columns)
	s.state.Point, s.state.Integer = x, s.snapToIntegers(x)
	s.state.Parts = len(s.master.parts.lower)
	defer s.resume()
	choices, err := s.choose(ctx, columns)
	if err != nil {
		return nil, err
	}

	var rows []model.Row
	for _, choice := range choices {
		cuts, err := s.follow(ctx, choice, columns)
		if errors.Is(err, errNumerical) && !slices.Equal(choice.Point, x) {
			continue // The selector's point was only a means, and the master's own is still to come.
		}
		if err != nil {
			return nil, err
		}
		rows = append(rows, cuts...)
	}
	if s.mustSeparateOwnPoint(choices, rows, columns) {
		cuts, err := s.follow(ctx, ownPoint(x, choices), columns)
		if err != nil {
			return nil, err
		}
		rows = append(rows, cuts...)
	}
	if s.needsExactCosts() && !cutsOff(rows, columns) {
		if solution, err := s.isSolution(ctx, x); !solution {
			return rows, err
		}
		return s.exactRound(ctx, x, columns)
	}
	return rows, s.checkScale()
}

// choose begins a round with the selector's choices.
func (s *solver) choose(ctx context.Context, columns []float64) ([]Choice, error) {
	choices, err := s.askSelector(ctx)
	if err != nil {
		return nil, err
	}
	s.steer(choices)
	s.announceRound(choices, columns)
	s.state.Round++
	return choices, nil
}

// askSelector drops what is malformed from the selector's choices.
func (s *solver) askSelector(ctx context.Context) ([]Choice, error) {
	s.begin(Selecting)
	choices, err := s.options.Selector.Select(ctx, &s.state)
	if err != nil {
		return nil, fmt.Errorf("selector: %w", err)
	}
	var usable []Choice
	for _, choice := range choices {
		if !isPoint(choice.Core, len(s.state.Point)) {
			choice.Core = nil
		}
		if isPoint(choice.Point, len(s.state.Point)) {
			usable = append(usable, s.aside.own(choice))
		}
	}
	return usable, nil
}

// mustSeparateOwnPoint reports whether the selector's choices leave the master's point to be separated.
// This is why a selector cannot cost the optimum.
func (s *solver) mustSeparateOwnPoint(choices []Choice, rows []model.Row, columns []float64) bool {
	if slices.ContainsFunc(choices, func(c Choice) bool { return slices.Equal(c.Point, s.state.Point) }) {
		return false
	}
	if s.state.Integer && s.integers {
		return true // It may be the best solution yet, and only its own cuts give its cost.
	}
	return !cutsOff(rows, columns)
}

// ownPoint returns the choice of the master's point, with the selector's last point as core point.
func ownPoint(x []float64, choices []Choice) Choice {
	if len(choices) == 0 {
		return Choice{Point: x}
	}
	return Choice{Point: x, Core: choices[len(choices)-1].Point}
}

// follow solves the blocks as a choice says, and returns the cuts that the master's solution breaks.
// A point that proves to be a solution is offered as the incumbent.
func (s *solver) follow(ctx context.Context, choice Choice, columns []float64) ([]model.Row, error) {
	found, err := s.separate(ctx, choice, s.master.parts)
	if err != nil {
		return nil, err
	}
	solution := false
	if s.exact == s.separator {
		solution, err = s.isSolution(ctx, choice.Point)
	}
	if solution {
		err = s.offer(choice.Point, found)
	}
	if err != nil {
		return nil, err
	}
	rows := s.violatedRows(found, s.state.Point, columns)
	if solution && s.doubtful {
		err = s.cost(ctx, choice.Point, s.master.parts)
	}
	if err != nil || len(rows) == 0 || choice.Projections <= 0 {
		return rows, err
	}
	deeper, err := s.deepen(ctx, choice.Projections, columns)
	return append(rows, deeper...), err
}

// violatedRows returns the cuts that the master's solution breaks, given as x and as the LP's columns.
func (s *solver) violatedRows(found separation, x, columns []float64) []model.Row {
	return append(s.feasibilityRows(found, x), s.optimalityRows(found, x, columns)...)
}

// cutsOff reports whether some row is violated by so much that the LP and the search are sure to see it.
func cutsOff(rows []model.Row, columns []float64) bool {
	return slices.ContainsFunc(rows, func(row model.Row) bool { return row.Lower-row.Activity(columns) > visibleViolation(row) })
}

// visibleViolation is twice what the LP may let pass, which grows with the size of a row's terms.
func visibleViolation(row model.Row) float64 {
	const relative = 1e-9
	return 2 * max(tolerance.Feasibility, relative*math.Abs(row.Lower))
}

// isSolution reports whether a point that has been separated solves the master. With integers, only the master's own
// point is a candidate. Any other is held to a tighter tolerance, as it may be closing in from outside.
func (s *solver) isSolution(ctx context.Context, point []float64) (bool, error) {
	const inside = 1e-9
	candidate := s.state.Integer
	if !slices.Equal(point, s.state.Point) {
		master := s.problem.Master
		candidate = !s.integers && master.CheckSolution(point, inside) == nil && master.CheckFeasible(point) == nil
	}
	if !candidate {
		return false, nil
	}
	return s.solvesMaster(ctx, point)
}

// solvesMaster reports whether an integer point meets the master's rows, the lazy ones included.
func (s *solver) solvesMaster(ctx context.Context, x []float64) (bool, error) {
	if s.problem.Master.CheckFeasible(x) != nil {
		return false, nil //nolint:nilerr // the check's error is the answer
	}
	broken, err := s.brokenLazyRows(ctx, x, true)
	return len(broken) == 0 && err == nil, err
}

// snapToIntegers rounds the integer variables of x if all are within tolerance, and reports whether they were.
func (s *solver) snapToIntegers(x []float64) bool {
	for j, value := range x {
		if s.integer[j] && math.Abs(value-math.Round(value)) > tolerance.Feasibility {
			return false
		}
	}
	for j, value := range x {
		if s.integer[j] {
			x[j] = math.Round(value) + 0 // which turns −0 into 0
		}
	}
	return true
}

// separate solves the blocks, and remembers their cuts for the selector.
func (s *solver) separate(ctx context.Context, choice Choice, parts *partition) (separation, error) {
	s.begin(Separating, choice)
	query := s.query(choice)
	query.Enough = s.enough(choice.Point)
	s.separator.screening = s.screens(choice.Point)
	found, err := s.solveBlocks(ctx, query, parts)
	if err != nil {
		return found, err
	}
	if !found.isScreened {
		s.rounds, s.blockTerms = s.rounds+1, found.blockTerms
	}
	s.measureWork()
	found.feasibility = s.strongest(found.feasibility, choice.Point)
	if s.problem.CuttingPlanes && s.integers && !s.off.Has(technique.RoundedCuts) {
		s.rounder.remember(found.feasibility)
	}
	cuts := found.feasibility
	if len(cuts) == 0 {
		cuts = []Cut{s.separator.sum(found.parts)}
		s.summedTerms = len(cuts[0].Terms)
	}
	s.local.learn(cuts...)
	s.state.Cuts = append(s.state.Cuts, cuts...)
	s.state.Cuts = slices.Delete(s.state.Cuts, 0, max(0, len(s.state.Cuts)-rememberedCuts))
	return found, nil
}

func (s *solver) query(choice Choice) *Query {
	return &Query{Choice: choice, Lower: s.state.Lower, Upper: s.state.Upper, Integer: s.integer}
}
