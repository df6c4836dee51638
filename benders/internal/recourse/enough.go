package recourse

// Stopping early.
//
// Any multipliers give a cut, so the LP need not be solved to the end unless its value is wanted. The dual simplex
// method stops when its bound reaches a value that is enough for the master, and the multipliers are completed. With a
// working set that bound is not the block's, so the cut itself must reach the value.

import (
	"context"
	"math"

	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// solveLive solves the LP on the working set, unless a cut on the way is enough.
func (l *LP) solveLive(ctx context.Context) model.Status {
	if l.enough == nil {
		return l.Live.Solve(ctx, simplex.Options{})
	}
	const ample = 1e-6 // so that rounding does not leave the cut just short
	cutoff := *l.enough + ample*math.Abs(*l.enough)
	status := l.Live.Solve(ctx, simplex.Options{Cutoff: &cutoff})
	hasPassed := status == model.Cutoff || status == model.Optimal && l.Live.Objective() >= cutoff
	if hasPassed && l.isEnough() {
		return stopped
	}
	if status == model.Cutoff {
		return l.Live.Solve(ctx, simplex.Options{})
	}
	return status
}

// isEnough reports whether the LP's present duals, completed, give a cut that is high enough. If so, it is in l.cut.
func (l *LP) isEnough() bool {
	l.spread(l.Live.Duals())
	l.price(true, true)
	l.findEntering()
	proved := l.writeTangent(l.Problem.Offset, nil, &l.cut)
	return proved && l.cut.value-l.cut.rounding >= *l.enough
}

// isNearlyOptimal reports whether the cut of the duals that have been priced will do, though some variables could still enter.
// If so, it is in l.cut. That is at a fractional point, if they could gain little of what the cut lacks to be enough.
func (l *LP) isNearlyOptimal(entering []model.Var) bool {
	const little = 0.2
	if l.enough == nil || !l.domain.IsFractional(l.x) {
		return false
	}
	gain := 0.0
	for _, j := range entering {
		gain -= l.prices[j].reduced * l.upper[j].value
	}
	return gain < little*(*l.enough-l.Live.Objective()) && l.writeTangent(l.Problem.Offset, nil, &l.cut)
}

// IsFractional reports whether x is clearly no solution of the master.
func (d Domain) IsFractional(x []float64) bool {
	const clearly = 1e-3
	for j, integer := range d.Integer {
		if integer && math.Abs(x[j]-math.Round(x[j])) > clearly {
			return true
		}
	}
	return false
}

// stopped is the status of a solve that has left such a cut.
const stopped = model.Cutoff
