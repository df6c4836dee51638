package recourse

import (
	"context"
	"math"

	"github.com/corepoint/corepoint/model"
)

// tight is the relative distance within which a value lies on a bound.
const tight = 1e-9

// sameValue is the share of the block's cost that a chosen dual may give up. It is far below the least gap.
const sameValue = 1e-11

// face records which bounds an optimal solution lies on.
type face struct{ vars, rows []contact }

type contact struct{ lower, upper bool }

func touches(value, lower, upper float64) contact {
	slack := tight * (1 + math.Abs(value))
	return contact{lower == upper || value <= lower+slack, lower == upper || value >= upper-slack}
}

// keep lifts the bounds that are not touched.
func (c contact) keep(lower, upper float64) (float64, float64) {
	if !c.lower {
		lower = math.Inf(-1)
	}
	if !c.upper {
		upper = math.Inf(1)
	}
	return lower, upper
}

// chooseDuals is the second phase of Magnanti and Wong (1981). The optimal duals are those that vanish on the bounds
// which the optimal solution leaves slack. So those bounds are lifted, the others move to the core point, and the LP
// is solved again from the same basis. If that fails, the plain cut stays.
func (l *LP) chooseDuals(ctx context.Context, core []float64) error {
	point := l.x
	l.findFace()
	defer func() { l.only = nil }()
	if crossed, err := l.moveTo(core, &l.face); crossed != none || err != nil {
		return err
	}
	if err := l.openSlacks(false); err != nil {
		return err
	}
	if status, err := l.optimize(ctx); status != model.Optimal {
		return err
	}
	l.x = point
	if !l.writeOptimality(&l.spare) {
		return nil
	}
	// The cut must be as high at the point as the plain one, and not made of huge duals that cancel.
	if l.spare.isBlurred(point) && !l.cut.isBlurred(point) {
		return nil
	}
	loss := l.cut.value - l.cut.rounding - (l.spare.value - l.spare.rounding)
	if loss <= sameValue*math.Abs(l.cut.value) || loss <= tight*l.smallestCost() {
		l.cut, l.spare = l.spare, l.cut
	}
	return nil
}

// smallestCost returns the least size of a cost that is not zero, or 0.
func (l *LP) smallestCost() float64 {
	smallest := 0.0
	for _, v := range l.Problem.Vars {
		if size := math.Abs(v.Cost); size > 0 && (smallest == 0 || size < smallest) {
			smallest = size
		}
	}
	return smallest
}

func (l *LP) findFace() {
	if l.face.vars == nil {
		l.face = face{make([]contact, len(l.lower)), make([]contact, len(l.duals))}
	}
	touchRow := func(i int, activity float64) {
		lower, upper := l.rowBounds(i)
		l.face.rows[i] = touches(activity, lower, upper)
	}
	for k, activity := range l.Live.Activities() {
		touchRow(l.rows[k], activity)
	}
	for j, value := range l.values {
		v := &l.Problem.Vars[j]
		l.face.vars[j] = touches(value, v.Lower, v.Upper)
		for _, s := range l.singletons.of(model.Var(j)) {
			touchRow(s.row, s.coef*value)
		}
	}
}
