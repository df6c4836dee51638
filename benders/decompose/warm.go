package decompose

import (
	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// The scenarios of a lane take turns in one LP, and each has two bases to start from.
//
// That of the scenario before it is already factorized, and is often optimal as it stands, which is known as
// bunching. Its own basis of the last round needs a factorization, but few pivots once the master's point has settled.
// Which is cheaper depends on the model and on the round, so a lane measures both.
type start int

const (
	fromNeighbor start = iota
	fromOwnBasis
)

const (
	trialInterval = 16      // one solve in this many tries the start that has been dearer
	basisBudget   = 1 << 28 // bytes, for the bases of all scenarios
	basisOverhead = 100     // bytes, for the headers and the map entry of one
)

type scenarioLane struct {
	*sheet
	lp     *recourse.LP
	off    technique.Set
	bases  map[int]simplex.Basis // by scenario; nil if they would take too much memory
	solves int

	scenario int // the latest, with its start and the LP's work before it
	start    start
	work     int64
	effort   [2]float64 // by start: a running mean of the work of a solve
}

func (s *scenarios) open(off technique.Set) loader {
	keepBases := s.problem.NumScenarios() < basisBudget/(basisOverhead+len(s.base.Problem.Vars)+len(s.base.Problem.Rows))
	return s.openLanes(off, keepBases)
}

func (s *scenarios) openCold(_ loader, off technique.Set) loader { return s.openLanes(off, false) }

func (s *scenarios) openLanes(off technique.Set, keepBases bool) loader {
	lanes := make([]*scenarioLane, benders.Lanes())
	return func(lane, scenario int) (liveBlock, error) {
		if lanes[lane] == nil {
			lanes[lane] = &scenarioLane{sheet: s.newSheet(), off: off}
			if keepBases {
				lanes[lane].bases = map[int]simplex.Basis{}
			}
		}
		probability, err := lanes[lane].load(scenario)
		return liveBlock{lanes[lane].lp, probability, s.integers}, err
	}
}

func (s *scenarios) fork(_ loader, off technique.Set) loader { return s.open(off) }

func (l *scenarioLane) load(scenario int) (probability float64, err error) {
	probability, changed := l.show(scenario)
	if l.lp != nil && scenario == l.scenario {
		return probability, nil
	}
	var basis simplex.Basis
	if l.lp != nil {
		basis = l.leave()
	}
	l.start = l.cheaperStart()
	if l.lp == nil || changed&matrix != 0 {
		l.start = fromOwnBasis
		l.lp, err = recourse.New(recourse.Form{Problem: l.Problem, Links: l.Links, Off: l.off})
	} else if changed&cost != 0 {
		err = l.lp.ReadCosts()
	}
	if err != nil {
		return 0, err
	}
	if own, ok := l.bases[scenario]; ok && l.start == fromOwnBasis {
		basis = own
	} else {
		l.start = fromNeighbor
	}
	l.scenario, l.work = scenario, l.lp.Live.Work()
	if (l.start == fromOwnBasis || changed&matrix != 0) && fits(basis, l.lp.Live) {
		err = l.lp.Live.SetBasis(basis)
	}
	return probability, err
}

// leave notes what the latest scenario has cost, and returns its basis if bases are kept.
func (l *scenarioLane) leave() simplex.Basis {
	const memory = 0.75
	l.solves++
	if l.solves > 1 { // the first had no warm start at all
		l.effort[l.start] = memory*l.effort[l.start] + (1-memory)*float64(l.lp.Live.Work()-l.work)
	}
	basis := l.bases[l.scenario]
	if !fits(basis, l.lp.Live) {
		if l.bases != nil {
			basis = l.lp.Live.Basis()
			l.bases[l.scenario] = basis
		}
		return basis
	}
	for j := range basis.Vars {
		basis.Vars[j] = l.lp.Live.VarState(model.Var(j))
	}
	for i := range basis.Rows {
		basis.Rows[i] = l.lp.Live.RowState(i)
	}
	return basis
}

func (l *scenarioLane) cheaperStart() start {
	ownIsCheaper, isTrial := l.effort[fromOwnBasis] < l.effort[fromNeighbor], l.solves%trialInterval == 0
	if ownIsCheaper != isTrial {
		return fromOwnBasis
	}
	return fromNeighbor
}
