package recourse

// Indicator rows, and the combinatorial cuts of Codato and Fischetti (2006).
//
// An indicator row holds only while a binary of the master has a given value. At the point x̄, the block has the rows that
// are switched on. Its duals give a cut ℓ(x) that holds wherever the set C of indicator rows which they use stays on.
// Let Δ(x) count the binaries of C that are switched off, and let M be the most by which ℓ exceeds the floor. Then
//
//	ℓ(x) − M·Δ(x)
//
// is no more than the floor anywhere else, so it is a cut for all solutions. If the block is infeasible and has no other
// links, this reads Δ(x) ≥ 1: one row of an infeasible set must go. No big M is asked of the user, and none enters an LP.

import (
	"slices"

	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// Condition is the value of a binary of the master under which a row holds.
// A block with conditions must have a finite [LeastCost], and links only to variables with finite bounds.
type Condition struct {
	If      model.Var
	Negated bool // the value is 0, and not 1
}

// distance returns how far x is from switching the row on.
func (c Condition) distance(x []float64) float64 {
	if c.Negated {
		return x[c.If]
	}
	return 1 - x[c.If]
}

// IsOff reports whether x switches the row off.
func (c Condition) IsOff(x []float64) bool { return c.distance(x) > tolerance.Feasibility }

// conditionOf returns the condition of row i, or nil.
func (f *Form) conditionOf(i int) *Condition {
	if k := i - (len(f.Links) - len(f.Conditions)); k >= 0 {
		return &f.Conditions[k]
	}
	return nil
}

func (l *LP) isSwitchedOff(i int) bool {
	c := l.conditionOf(i)
	return c != nil && c.IsOff(l.x)
}

// noteCondition records that a cut uses row i.
func (l *LP) noteCondition(i int, cut *tangent) {
	if c := l.conditionOf(i); c != nil && !slices.Contains(cut.conditions, *c) {
		cut.conditions = append(cut.conditions, *c)
	}
}

// liftConditions subtracts M·Δ(x) from a cut.
func (l *LP) liftConditions(cut *tangent, status model.Status) {
	if len(cut.conditions) == 0 || l.domain.Lower == nil {
		return
	}
	excess := l.domain.excess(cut, l.x, l.floor(status))
	most := max(0, excess.value+excess.rounding)
	for _, c := range cut.conditions {
		slope := most
		if c.Negated {
			slope = -most
		}
		cut.add(-most * c.distance(l.x))
		if !l.domain.isFixedAt(c.If, l.x) {
			cut.slopes = append(cut.slopes, c.If.Times(slope))
		}
	}
}
