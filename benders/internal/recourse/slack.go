package recourse

// Slacks at a penalty.
//
// Let each row without links be missed at a penalty for each unit. That relaxes the block, so its duals still give an
// optimality cut, and it does so at points where the block is infeasible. A feasibility cut alone says nothing of the
// costs there. The slacks also keep the LP of a working set feasible, so that one pricing pass finds variables for all
// rows at once, where a ray would find them for one.

import (
	"context"
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// The penalty starts at the largest cost, and grows slowly. The lower it is, the more its cuts say of the costs:
// at 16 times that, network design needs half as many rounds again.
const penaltyGrowth = 1.2

type slacks struct {
	rows    []int // of the LP, one for each slack
	penalty float64
	open    bool
	used    bool // by the last solution

	multipliers []float64 // of the penalized cut, which outlives the spare tangent
}

// addSlacks gives the LP's problem its first variables, if the block has the structure in which they pay.
func (l *LP) addSlacks(live *model.Problem) {
	s, p := &l.slacks, l.Problem
	wantsCuts := len(l.knapsacks) > 0 && !l.Off.Has(technique.PenalizedCuts)
	if !wantsCuts && !l.working.isSifting() {
		return
	}
	for _, v := range p.Vars {
		s.penalty = max(s.penalty, math.Abs(v.Cost))
	}
	for k, i := range l.rows {
		if len(l.Links[i]) > 0 {
			continue
		}
		for _, direction := range []float64{1, -1} {
			if math.Abs(numeric.BoundFor(direction, p.Rows[i].Lower, p.Rows[i].Upper)) < infinity {
				slack := live.AddVar(model.Variable{Cost: s.penalty})
				s.rows, live.Rows[k].Terms = append(s.rows, k), append(live.Rows[k].Terms, slack.Times(direction))
			}
		}
	}
}

func (s *slacks) read(values []float64) {
	s.used = false
	for _, value := range values[:len(s.rows)] {
		s.used = s.used || value > 0
	}
}

func (l *LP) openSlacks(open bool) error {
	s, upper := &l.slacks, 0.0
	if open {
		upper = infinity
	}
	for k := 0; k < len(s.rows) && open != s.open; k++ {
		if err := l.Live.SetBounds(model.Var(k), 0, upper); err != nil {
			return err
		}
	}
	s.open = open
	return nil
}

// optimizeWithSlacks solves the relaxation, and then the block itself if they differ.
func (l *LP) optimizeWithSlacks(ctx context.Context) (model.Status, error) {
	if err := l.openSlacks(true); err != nil {
		return model.Unsolved, err
	}
	status, err := l.optimize(ctx)
	settled := status == stopped || status == model.Optimal && !l.slacks.used
	if err != nil || settled || len(l.slacks.rows) == 0 {
		return status, err
	}
	penalized := false
	if status == model.Optimal && !l.Off.Has(technique.PenalizedCuts) {
		penalized = l.writeOptimality(&l.spare)
	}
	if err := l.openSlacks(false); err != nil {
		return model.Unsolved, err
	}
	status, err = l.optimize(ctx)
	if err == nil && status == model.Optimal {
		err = l.raisePenalty()
	}
	if status == model.Infeasible && penalized {
		l.finish(&l.spare, model.Optimal, &l.Penalized)
		l.slacks.multipliers = append(l.slacks.multipliers[:0], l.Penalized.Multipliers...)
		l.Penalized.Multipliers = l.slacks.multipliers
		l.HasPenalized = true
	}
	return status, err
}

// raisePenalty is for a penalty that has proved too low: the block was feasible, but cheaper with slack.
func (l *LP) raisePenalty() error {
	s := &l.slacks
	s.penalty *= penaltyGrowth
	for k := range s.rows {
		if err := l.Live.SetCost(model.Var(k), s.penalty); err != nil {
			return err
		}
	}
	return nil
}
