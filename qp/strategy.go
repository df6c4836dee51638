package qp

import (
	"cmp"
	"context"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// maxCeilings bounds the attempts with capped costs. Each gains five digits or more.
const maxCeilings = 8

// strategy is a way to attempt a problem.
type strategy struct {
	margin float64 // the least distance of the first iterate from the boundary

	balanced bool // in units that do not depend on the user's

	// A modest attempt expects small values, whatever the idle limits suggest, and tethers x to the origin.
	modest bool
}

// Starting close to the boundary is fastest, and starting far inside is safest.
const closeMargin, wideMargin, widestMargin = 1e-2, 1e2, 1e6

// run tries the fastest way and, while that fails on a problem that has a solution, safer ones.
func (m *method) run(ctx context.Context) (model.Status, error) {
	if m.form.hasCrossedBounds() {
		if status, err := m.findFeasiblePoint(ctx); m.diagnosis.point == nil {
			return cmp.Or(status, model.NumericalFailure), err
		}
		m.form.admit(m.diagnosis.point)
	}
	forbidding := solving.ForbiddingCost(m.form.cost)
	if err := m.prepare(ctx); err != nil {
		return model.Unsolved, err
	}
	if err := m.convexity.ensure(ctx, &m.system); err != nil {
		return model.Unsolved, err
	}
	var status model.Status
	var err error
	if fastest := (strategy{margin: closeMargin}); numeric.IsFinite(forbidding) {
		status, err = m.attemptUnderCeilings(ctx, fastest, m.form.largestOrdinary(forbidding))
	} else {
		status, err = m.attempt(ctx, fastest)
	}
	if status != model.Unsolved || err != nil {
		return status, err
	}
	return m.runBalanced(ctx)
}

// runBalanced starts again in units that do not depend on the user's.
func (m *method) runBalanced(ctx context.Context) (model.Status, error) {
	m.form.balance(true)
	if status, err := m.diagnose(ctx); status != model.Unsolved || err != nil {
		return status, err
	}
	if status, err := m.attemptBalanced(ctx); status != model.Unsolved || err != nil {
		return status, err
	}
	if widened := m.widen(); !widened {
		return model.NumericalFailure, nil
	}
	status, err := m.attemptBalanced(ctx)
	return cmp.Or(status, model.NumericalFailure), err
}

func (m *method) attemptBalanced(ctx context.Context) (model.Status, error) {
	for _, s := range [...]strategy{{margin: wideMargin}, {margin: closeMargin, modest: true}, {margin: widestMargin}} {
		s.balanced = true
		if status, err := m.attemptUnderCeilings(ctx, s, 0); status != model.Unsolved || err != nil {
			return status, err
		}
	}
	return model.Unsolved, nil
}

// attemptUnderCeilings makes attempts under a ceiling on the costs that rises from floor, and at last under none.
func (m *method) attemptUnderCeilings(ctx context.Context, s strategy, floor float64) (model.Status, error) {
	f := &m.form
	for round := 0; ; round++ {
		f.restoreCosts()
		if s.balanced {
			f.balance(s.modest)
			floor = f.leastAbove(floor) // Nothing is known to be ordinary here, so each round takes in more costs.
		}
		if round < maxCeilings {
			floor *= headroom
			f.capCosts(floor)
		}
		f.scaleObjective()
		if err := m.prepare(ctx); err != nil {
			return model.Unsolved, err
		}
		status, err := m.attempt(ctx, s)
		if status != model.Unsolved || err != nil || len(f.capped) == 0 {
			return status, err
		}
	}
}
