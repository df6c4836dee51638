package bnb

// Integers that only seem whole. In k ≤ 10¹⁰y, the LP buys k = 100 with y = 10⁻⁸, which passes for 0. No solution slips through,
// as candidates are rounded first. But the search would split k again and again, while the one split that matters is that of y.

import (
	"math"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

// findBigMs returns, for each integer whose tolerance is worth more than a unit of some row, its largest coefficient.
func findBigMs(p *milp.Problem) (bigMs []model.Term) {
	for _, j := range p.Integers {
		largest := 0.0
		for _, e := range p.Columns[j] {
			largest = max(largest, math.Abs(e.Coef))
		}
		if largest*milp.Tolerance > 1 {
			bigMs = append(bigMs, model.Var(j).Times(largest))
		}
	}
	return bigMs
}

// leanedOn returns the integer that passes for whole and whose rounding would move a row most, by over a unit, or else −1.
func (b *brancher) leanedOn() int {
	choice, most := -1, 1.0
	for _, t := range b.bigMs {
		j := int(t.Var)
		value := b.current.x[j]
		if move := t.Coef * math.Abs(value-milp.Round(value)); move > most && milp.IsInteger(value) && !b.isWide(j) {
			choice, most = j, move
		}
	}
	return choice
}
