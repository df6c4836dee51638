package memory

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/internal/known"
	"github.com/corepoint/corepoint/internal/numeric"
)

// Units carries duals from one day to another. A row's multiplier is a price, and is remembered in the unit
//
//	Σ |cost of yₖ| / Σ |coefficient of yₖ|
//
// over the row's variables. If a customer's demand grows by a fifth, so do the costs of serving it, and so will its price.
type Units struct {
	problem *benders.Problem
	byBlock map[int][]float64
}

// NewUnits returns the units of a problem's free rows. It works out those of a block when they are first needed.
func NewUnits(problem *benders.Problem) *Units { return &Units{problem, map[int][]float64{}} }

// Remember packs a dual of the problem.
func (u *Units) Remember(dual known.Dual) Dual {
	multipliers := append([]float64(nil), dual.Multipliers...)
	if units := u.of(dual.Block); !dual.Ray && len(units) == len(multipliers) {
		floats.Div(multipliers, units)
	}
	return Dual{dual.Block, dual.Ray, Pack(multipliers)}
}

// Recall unpacks a dual for the problem.
func (u *Units) Recall(dual Dual) known.Dual {
	multipliers := dual.Multipliers.Unpack()
	if units := u.of(dual.Block); !dual.Ray && len(units) == len(multipliers) {
		floats.Mul(multipliers, units)
	}
	return known.Dual{Block: dual.Block, Ray: dual.Ray, Multipliers: multipliers}
}

func (u *Units) of(block int) []float64 {
	units, ok := u.byBlock[block]
	if ok {
		return units
	}
	form, blocks := formOf(u.problem, block)
	for i, links := range form.Links {
		if len(links) > 0 {
			continue
		}
		costs, coefficients := 0.0, 0.0
		for _, t := range form.Problem.Rows[i].Terms {
			costs, coefficients = costs+math.Abs(form.Problem.Vars[t.Var].Cost), coefficients+math.Abs(t.Coef)
		}
		unit := float64(blocks) * costs / coefficients // A scenario's costs fall as the scenarios multiply, but its duals do not.
		if unit == 0 || !numeric.IsFinite(unit) {
			unit = 1
		}
		units = append(units, unit)
	}
	u.byBlock[block] = units
	return units
}
