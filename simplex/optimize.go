package simplex

import (
	"context"
	"math"

	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// run is what belongs to the solve in progress, or the last one.
type run struct {
	ctx     context.Context
	options Options
	cutoff  float64 // in the terms of core.objective; +∞ if there is none
	phase   int

	iterations, maxIterations int
	setbacks                  int // numerical troubles
	remedies                  int // for a weak proof
	widenings                 int
	nextCutoffCheck           int // an iteration count
	hasRay                    bool
}

// limitReached returns the status of a solve that may not make another iteration, or proceed.
func (r *run) limitReached() model.Status {
	const maxSetbacks = 50
	switch limit := r.options.IterationLimit; {
	case limit > 0 && r.iterations >= limit:
		return model.IterationLimit
	case r.setbacks > maxSetbacks, r.iterations > r.maxIterations:
		return model.NumericalFailure
	}
	return solving.Halted(r.ctx)
}

// An algorithm returns a [model.Status] that ends the solve, or one of these two.
const (
	proceed  = model.Unsolved // from an iteration: go on
	finished = model.Optimal  // optimal for the working data, which may be shifted
)

// Solve optimizes from the present basis. It allocates nothing once its buffers have grown to size, unless a huge cost or a big M casts doubt on its verdict.
//
// A verdict has passed a check against the data: the residuals and signs of an optimal solution, the
// combined row of a Farkas ray, or the rates of a primal ray. Rows that can be met only within the feasibility
// tolerance are met so. [LP.ProvedBound] says how near to the optimum the duals prove the objective to be.
func (lp *LP) Solve(ctx context.Context, options Options) model.Status {
	lp.begin(ctx, options)
	if lp.data.crossed > 0 {
		lp.dual.farkas.multipliers = sparse.Zeroed(lp.dual.farkas.multipliers, lp.data.m)
		lp.status = model.Infeasible
	} else {
		lp.status = lp.persevere()
	}
	if (lp.status == model.Optimal || lp.status == model.Cutoff) && lp.mayHideRay() {
		lp.status = lp.seekHiddenRay()
	}
	if (lp.status == model.Optimal || lp.status == model.Unbounded) && lp.stillLeaks() {
		lp.status = model.NumericalFailure
	}
	lp.conclude()
	lp.dual.farkas.narrowRows()
	lp.basis.setSealed(false)
	lp.tolerances.tightened = lp.tolerances.tightened[:0]
	lp.run.ctx, lp.run.options = nil, Options{}
	return lp.status
}

// begin forgets the last solve.
func (lp *LP) begin(ctx context.Context, options Options) {
	const cycling, leastSize = 200, 100 // iterations for each variable, of at least so many, that only cycling explains
	data := &lp.data
	lp.run = run{ctx: ctx, options: options, cutoff: infinity, phase: 2}
	lp.run.maxIterations = cycling * min(data.n+data.m+leastSize, math.MaxInt/cycling)
	if options.Cutoff != nil {
		lp.run.cutoff = data.sense.Sign() * (*options.Cutoff - data.offset)
	}
	data.work += int64(200 + 2*data.n + 10*data.m)
	lp.proof.known, lp.perturbation.stalled = false, 0
	lp.dual.farkas.multipliers = lp.dual.farkas.multipliers[:0]
	if data.widened {
		data.widened = false
		lp.loadAllBounds()
	}
}

// persevere answers a numerical failure by scaling the problem afresh, which edits may have made overdue,
// and a second one by giving up the basis.
func (lp *LP) persevere() model.Status {
	status := lp.optimize()
	for attempt := 0; attempt < 2 && status == model.NumericalFailure; attempt++ {
		lp.run.setbacks, lp.tolerances.tightened = 0, lp.tolerances.tightened[:0]
		lp.rescale()
		if attempt > 0 {
			lp.resetBasis()
		}
		status = lp.optimize()
	}
	return status
}

// optimize alternates between the two algorithms until the basis is optimal for the true data.
func (lp *LP) optimize() model.Status {
	const maxRounds = 40
	for round := range maxRounds {
		lp.refresh()
		primalFeasible := lp.values.feasible()
		status := finished
		switch {
		case primalFeasible && lp.run.hasRay:
			if lp.confirmation.feasible() {
				return model.Unbounded
			}
		case primalFeasible && lp.reduced.feasible():
			if lp.confirmation.optimal() {
				return model.Optimal
			}
		case primalFeasible && (round > 0 || lp.prefersPrimal()):
			status = lp.primal.solve()
		default:
			status = lp.dual.solve(round == 0 && lp.run.options.Method != Primal)
		}
		lp.perturbation.undo()
		if status != finished {
			return status
		}
	}
	return model.NumericalFailure
}

func (lp *LP) prefersPrimal() bool {
	return lp.run.options.Method == Primal || (lp.run.options.Method == Auto && lp.basis.warm)
}

// conclude sets the objective that goes with the status.
func (lp *LP) conclude() {
	lp.basis.warm = true
	switch lp.status {
	case model.Optimal:
		lp.objective = lp.values.objective()
		if lp.confirmation.optimumReachesCutoff() {
			lp.status = model.Cutoff
		}
	case model.Infeasible:
		lp.objective = infinity
	case model.Unbounded, model.NumericalFailure:
		lp.objective, lp.proof.known = -infinity, false
	case model.Cutoff:
		lp.refresh()
		lp.objective = lp.proof.bound
	default:
		lp.refresh()
		lp.proof.prove()
		lp.objective = lp.proof.bound
	}
}
