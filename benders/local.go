package benders

// Local search on the master's binaries.
//
// The known cuts price a solution from below, so package flip can descend on them without the blocks. Only where it ends
// at a price that would beat the incumbent are the blocks solved. Their cut makes the price exact there, and the next
// descent goes elsewhere. Descents start from each new incumbent, and from roundings of the tree's points.

import (
	"context"
	"math"

	"github.com/corepoint/corepoint/benders/internal/flip"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

const (
	// A start is given up when this many promising points in a row have proved no better than the incumbent.
	localPatience = 5

	// Points that screening rules out cost no round, so a descent may meet this many.
	mostScreened = 50

	// Descents from roundings may take this many rounds, and this share of all.
	firstLocalRounds = 20
	localShare       = 0.2

	// One more point is passed over between two descents for each so many that have failed.
	localBackoff = 10
)

// localSearch is the record of the descents so far.
type localSearch struct {
	prices *flip.Search // nil if there is no local search

	rounds           int
	drought, skipped int     // descents since the last success, and points since the last descent
	settled          float64 // the cost of the last incumbent that was a start
}

func (s *solver) openLocalSearch() {
	s.local = localSearch{settled: math.Inf(1)}
	if s.problem.SearchHeuristics && s.problem.Exact == nil && !s.options.SkipRoot && !s.off.Has(technique.LocalSearch) {
		s.local.prices = flip.New(s.problem.Master)
	}
}

// learn takes in feasibility cuts, and optimality cuts on all blocks together.
func (l *localSearch) learn(cuts ...Cut) {
	for _, cut := range cuts {
		switch {
		case l.prices == nil:
		case cut.Kind == Feasibility:
			l.prices.AddFeasibilityCut(cut.Constant-cut.Rounding, cut.Terms)
		default:
			l.prices.AddOptimalityCut(cut.Constant, cut.Terms)
		}
	}
}

// isDue counts a point, and reports whether a descent should start from it.
func (l *localSearch) isDue(allRounds int) bool {
	l.skipped++
	if l.skipped <= l.drought/localBackoff || float64(l.rounds) >= firstLocalRounds+localShare*float64(allRounds) {
		return false
	}
	l.skipped = 0
	l.drought++
	return true
}

// searchLocally descends from the master's point if that is due, and from the incumbent if that is new.
// It returns the cuts that it has found on the way.
func (s *solver) searchLocally(ctx context.Context, point []float64) (rows []model.Row, err error) {
	if s.local.prices == nil {
		return nil, nil
	}
	s.begin(Improving)
	defer s.resume()
	if s.local.isDue(s.rounds) {
		rows, err = s.descend(ctx, point, rows)
	}
	if err == nil && s.state.Objective < s.local.settled {
		s.local.settled = s.state.Objective
		rows, err = s.descend(ctx, s.state.Incumbent, rows)
	}
	return rows, err
}

// descend sends the promising points near a start to the blocks, and appends their cuts to rows.
// A point that becomes the incumbent is the next start.
func (s *solver) descend(ctx context.Context, start []float64, rows []model.Row) ([]model.Row, error) {
	for failures, screened := 0, 0; failures < localPatience && screened < mostScreened; {
		x := s.withinBounds(start)
		for j := range x {
			if s.integer[j] {
				x[j] = math.Round(x[j])
			}
		}
		if s.local.prices.Descend(x, s.state.Lower, s.state.Upper) >= s.cutoff() {
			break
		}
		if solution, err := s.solvesMaster(ctx, x); !solution {
			return rows, err
		}
		found, err := s.separate(ctx, Choice{Point: x}, s.master.parts)
		if err != nil {
			return nil, err
		}
		s.begin(Improving)
		before := s.state.Objective
		if err := s.offer(x, found); err != nil {
			return nil, err
		}
		rows = append(rows, s.allRows(found, x)...)
		if found.isScreened {
			screened++
			continue
		}
		s.local.rounds++
		failures++
		if s.state.Objective < before {
			start, failures, screened = x, 0, 0
			s.local.drought, s.local.settled = 0, s.state.Objective
		}
	}
	return rows, nil
}
