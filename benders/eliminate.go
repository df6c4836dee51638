package benders

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// eliminate narrows the bounds of the integers to the values at which a solution could still beat the cutoff.
func (s *solver) eliminate(p penalties) {
	m := s.master
	room := m.scale*s.cutoff() - p.bound
	if !numeric.IsFinite(room) || room <= 0 {
		return
	}
	for _, v := range m.variables {
		if m.isTheta(v) || m.lower[v] == m.upper[v] || p.up[v]+p.down[v] == 0 {
			continue
		}
		if steps := math.Floor(room / p.up[v]); m.lower[v]+steps < m.upper[v] {
			m.tighten(v, m.lower[v], m.lower[v]+steps)
			s.discard((p.bound + (steps+1)*p.up[v]) / m.scale)
		}
		if steps := math.Floor(room / p.down[v]); m.upper[v]-steps > m.lower[v] {
			m.tighten(v, m.upper[v]-steps, m.upper[v])
			s.discard((p.bound + (steps+1)*p.down[v]) / m.scale)
		}
	}
}

// Probing gives each trial this many pivots, and gives up after this many trials in a row have failed.
const (
	probeIterations = 100
	probePatience   = 8
)

// probe tries the binaries of the highest priority at the value that the relaxation avoids, and fixes those for
// which the bound then passes the cutoff. This is the partial enumeration of Zetina, Contreras and Jayaswal
// (arXiv 2107.09746). It returns the number that it fixed.
func (s *solver) probe(ctx context.Context, p penalties) int {
	m := s.master
	cutoff := m.scale * s.cutoff()
	if !numeric.IsFinite(cutoff) {
		return 0
	}
	trials := s.probeTrials(p)
	var refuted []trial
	var start simplex.Snapshot
	m.lp.Save(&start)
	for failures := 0; len(trials) > 0 && failures < probePatience && ctx.Err() == nil; trials = trials[1:] {
		t := trials[0]
		m.note(m.lp.SetBounds(m.column[t.variable], t.value, t.value))
		status := m.lp.Solve(ctx, simplex.Options{Cutoff: &cutoff, IterationLimit: probeIterations})
		s.iterations += m.lp.Iterations()
		t.bound = math.Inf(1)
		if status == model.Cutoff {
			t.bound = max(s.cutoff(), m.bound())
		}
		m.note(m.lp.Restore(&start))
		failures++
		if status == model.Cutoff || status == model.Infeasible {
			refuted, failures = append(refuted, t), 0
		}
	}
	for _, t := range refuted {
		m.tighten(t.variable, 1-t.value, 1-t.value)
		s.discard(t.bound)
	}
	return len(refuted)
}

func (m *master) isFreeBinary(v model.Var) bool {
	return !m.isTheta(v) && isBinary(m.problem.Vars[v]) && m.lower[v] < m.upper[v]
}

type trial struct {
	variable       model.Var
	value, penalty float64
	bound          float64 // on the solutions with that value, once it is refuted
}

// probeTrials lists the trials, the likeliest to be refuted first.
func (s *solver) probeTrials(p penalties) []trial {
	if len(s.problem.Priorities) == 0 {
		return nil
	}
	m, highest := s.master, slices.Max(s.problem.Priorities)
	var trials []trial
	for c, value := range m.lp.Values() {
		v := m.variables[c]
		if !m.isFreeBinary(v) || s.problem.Priorities[v] < highest {
			continue
		}
		if value < 0.5 {
			trials = append(trials, trial{variable: v, value: 1, penalty: p.up[v]})
		} else {
			trials = append(trials, trial{variable: v, value: 0, penalty: p.down[v]})
		}
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(b.penalty, a.penalty) })
	return trials
}
