package benders

import (
	"context"
	"fmt"
	"math"

	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// The root loop has tailed off when its last tailRounds rounds have closed less than tailShare of the gap.
const (
	tailRounds = 4
	tailShare  = 0.1
	widestGap  = 0.01 // of the bound: a poor incumbent must not make every gain look small
)

// Where a large tree is expected, every node would have to make up for a weak root. The loop then looks back over one in
// patientRounds of all its rounds, as slow convergence has long plateaus, and asks less of them.
const (
	patientRounds = 4
	patientShare  = 0.02
)

// worthDeleting is the share of the columns that must be fixed before deleting them repays a new factorization.
const worthDeleting = 0.1

// errRelaxation reports that the master's LP has failed. A search can go on without it, by branching.
var errRelaxation = fmt.Errorf("%w: in the master's LP", errNumerical)

// root tightens the relaxation with rounds of cuts while that pays, and shrinks the master as the gap closes.
// It reports whether that has settled the problem.
func (s *solver) root(ctx context.Context) (done bool, err error) {
	m, packings := s.master, packingRows(s.problem.Master)
	var bounds []float64
	for {
		if done, err := s.relax(ctx); done || err != nil {
			return done, err
		}
		if s.options.SkipRoot {
			return false, nil
		}
		bounds = s.recordBound(bounds)
		columns, penalties := append([]float64(nil), m.lp.Values()...), m.penalties(packings)
		m.ageRows()

		tailing, probed := s.hasTailedOff(bounds), 0
		if err := s.improveAtRoot(ctx, m.point(columns), tailing); err != nil || s.isClosed() {
			return true, err
		}
		s.begin(Eliminating)
		if tailing || s.state.Stalled > 0 {
			probed = s.probe(ctx, penalties)
		}
		s.eliminate(penalties)
		s.eliminated = m.fixedCount()

		rows, err := s.round(ctx, columns)
		if err != nil || s.isClosed() {
			return true, err
		}
		m.addRows(cutRow, rows)
		if s.state.Stalled == 0 { // while the bound stands still, dropping cuts could cycle
			m.dropSlackRows(s.problem.SearchHeuristics && s.isPatient())
		}
		m.deleteZeroColumns(worthDeleting)
		exhausted := tailing || len(rows) == 0
		refined := s.refineParts(exhausted)
		if refined {
			bounds = nil
		} else if exhausted && probed == 0 {
			m.deleteZeroColumns(0)
			return s.relax(ctx)
		}
	}
}

// recordBound appends the LP's value to the history, and counts the rounds in which it has not risen.
func (s *solver) recordBound(bounds []float64) []float64 {
	bound := s.master.lp.Objective() / s.master.scale
	if len(bounds) > 0 && bound <= bounds[len(bounds)-1]+leastGap*math.Abs(bound) {
		s.state.Stalled++
	} else {
		s.state.Stalled = 0
	}
	return append(bounds, bound)
}

// isPatient reports whether a large tree is expected, and so a long root loop is worth its while.
func (s *solver) isPatient() bool {
	if s.problem.Exact != nil { // The gap then lies in the blocks, where no round at the root can close it.
		return false
	}
	if s.master.holdsRelaxation() { // It keeps the bound from the plateaus that patience is for.
		return false
	}
	return (s.problem.CuttingPlanes || s.problem.SearchHeuristics) && !s.off.Has(technique.PatientRoot)
}

// hasTailedOff compares the recent rise of the bound with the gap, or with 1% of the bound if that is less.
func (s *solver) hasTailedOff(bounds []float64) bool {
	rounds, share := tailRounds, tailShare
	if s.isPatient() {
		rounds, share = max(tailRounds, len(bounds)/patientRounds), patientShare
	}
	if len(bounds) <= rounds {
		return false
	}
	before, now := bounds[len(bounds)-1-rounds], bounds[len(bounds)-1]
	return now-before <= share*min(s.state.Objective-before, widestGap*math.Abs(now))
}

// relax solves the relaxation with its implications and lazy rows, and raises the bound to its value.
// It reports whether that has settled the problem.
func (s *solver) relax(ctx context.Context) (done bool, err error) {
	m := s.master
	var progress lazyProgress
	reach, grown := 1.0, false
	for m.err == nil {
		s.resume()
		status := m.lp.Solve(ctx, simplex.Options{})
		s.iterations += m.lp.Iterations()
		switch status {
		case model.Optimal:
			s.raiseBound(m.bound(), s.relaxationCause())
			unmoved := grown && m.lp.Iterations() == 0 // the LP cannot see that the last rows are broken
			grown = false
			if !s.isClosed() && !unmoved {
				progress.record(m.lp.Objective(), m.scale*s.state.Objective)
				grown, err = s.addOmittedRows(ctx, m.lp.Values(), progress.hasStalled())
			}
			if !grown && err == nil {
				s.emit(Event{Kind: BoundEvent, Cause: s.relaxationCause()})
				return s.isClosed(), nil
			}
		case model.Infeasible:
			if s.state.Incumbent != nil && math.IsInf(s.discarded, 1) {
				return true, errNumerical // the incumbent is a solution
			}
			s.announceBound(math.Inf(1), byEmptyMaster)
			return true, nil
		case model.Unbounded:
			reach, err = s.cutOffRay(ctx, reach)
		default:
			err = errRelaxation
		}
		if err != nil {
			return true, err
		}
	}
	return true, m.err
}

// addOmittedRows gives the LP the implications, lazy rows and cuts of known duals that its columns break, and reports whether there were any.
func (s *solver) addOmittedRows(ctx context.Context, columns []float64, stalled bool) (bool, error) {
	implications := s.master.violatedImplications(columns)
	lazy, err := s.lazyRows(ctx, columns, stalled)
	s.master.addRows(implicationRow, implications)
	s.master.addRows(lazyRow, lazy)
	if len(implications)+len(lazy) > 0 || err != nil {
		return true, err
	}
	cuts, err := s.knownCuts(ctx, columns)
	s.master.addRows(cutRow, cuts)
	return len(cuts) > 0, err
}

// The blocks are asked for a cut ever further along a ray, and beyond farthestReach the relaxation is called unbounded.
const (
	farthestReach = 1e9
	reachGrowth   = 4
	reachCreep    = 1.1 // after a success too, so that an endless series of rays ends
)

// cutOffRay separates a point along the ray of the unbounded relaxation, going further out until a cut
// is violated. The cuts far out are those that say how the blocks' costs grow in that direction.
func (s *solver) cutOffRay(ctx context.Context, reach float64) (nextReach float64, err error) {
	m := s.master
	length := 0.0
	for _, step := range m.lp.Ray() {
		length = max(length, math.Abs(step))
	}
	inward := make([]float64, len(m.variables))
	for ; reach <= farthestReach; reach *= reachGrowth {
		columns := append([]float64(nil), m.lp.Values()...)
		for c, step := range m.lp.Ray() {
			columns[c] += reach*step/length + inward[c]
		}
		added, err := s.addOmittedRows(ctx, columns, false)
		if err != nil {
			return reach, err
		}
		x := m.point(columns)
		found, err := s.separate(ctx, Choice{Point: x}, m.parts)
		if err != nil {
			return reach, err
		}
		if rows := s.violatedRows(found, x, columns); len(rows) > 0 || added {
			m.addRows(cutRow, rows)
			return reachCreep * reach, nil
		}
		m.stepInside(inward, found.feasibility)
	}
	return reach, ErrUnbounded
}

// stepInside adds to a step of the LP's columns what takes it across feasibility cuts that are broken by less than the
// LP can see. Their blocks give no optimality cut on this side, so their θ would stay unbounded.
func (m *master) stepInside(step []float64, cuts []Cut) {
	for k := range cuts {
		length := tolerance.Feasibility / cutSize(&cuts[k])
		for _, t := range cuts[k].Terms {
			if column := m.column[t.Var]; column != none {
				step[column] -= length * t.Coef
			}
		}
	}
}
