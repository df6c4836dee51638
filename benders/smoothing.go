package benders

// In-out with a step that adapts.
//
// Let f(x) = cᵀx + Σ Q(x). The cut is made at a trial point, a step of the way from a center to the master's point. The
// center moves to the trial point only if that is an improvement (Wentges, 1997), so it stays where the blocks are
// feasible and cheap. The cut also shows whether f still falls there toward the master's point. If so the step grows,
// and otherwise it shrinks (Pessoa, Sadykov, Uchoa and Vanderbeck, 2018). Short steps keep the blocks' bases warm too.

import (
	"context"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/technique"
)

type smoothing struct {
	fixed Selector // takes over if the technique is off

	center, trial []float64
	target        []float64 // the master's point that led to the trial point
	cost          float64   // f at the center
	step          float64
}

// No fixed step will do: network design needs about 0.1, and facility location 0.3 or more.
const (
	firstStep, shortestStep, longestStep = 0.5, 0.05, 0.9
	stepGrowth, stepDecay                = 1.3, 0.8
	smoothingPatience                    = 5 // stalled rounds before the master's own point is separated
)

func (s *smoothing) Select(ctx context.Context, state *State) ([]Choice, error) {
	if technique.Off(ctx).Has(technique.AdaptiveStep) {
		return s.fixed.Select(ctx, state)
	}
	if state.Round == 0 {
		s.center, s.cost, s.step = slices.Clone(state.Center), math.Inf(1), firstStep
	} else {
		s.adapt(state)
	}
	s.target, s.trial = append(s.target[:0], state.Point...), append(s.trial[:0], s.center...)
	numeric.Blend(s.trial, s.step, s.target)
	if state.Stalled >= smoothingPatience {
		return []Choice{{Point: state.Point, Core: s.trial}}, nil
	}
	return []Choice{{Point: s.trial}}, nil
}

// adapt moves the center and the step by what the last trial has shown.
func (s *smoothing) adapt(state *State) {
	cost, falls := math.Inf(1), false
	if cut := supportAt(s.trial, state.Cuts); cut != nil {
		master := state.Problem.Master
		f := func(x []float64) float64 { return master.Sense.Sign()*master.Objective(x) + cut.At(x) }
		cost, falls = f(s.trial), f(s.target) < f(s.trial)
	}
	if falls || cost < s.cost {
		copy(s.center, s.trial)
		s.cost = cost
	}
	if falls {
		s.step = min(longestStep, s.step*stepGrowth)
	} else {
		s.step = max(shortestStep, s.step*stepDecay)
	}
}

// supportAt returns the optimality cut that is highest at x, or nil if there is none or x breaks a feasibility cut.
func supportAt(x []float64, cuts []Cut) *Cut {
	var highest *Cut
	for k := range cuts {
		switch cut := &cuts[k]; {
		case cut.Kind == Feasibility && cut.At(x) > feasibilityTolerance*cutSize(cut):
			return nil
		case cut.Kind == Optimality && (highest == nil || cut.At(x) > highest.At(x)):
			highest = cut
		}
	}
	return highest
}
