package cut

// Gomory mixed-integer cuts (Gomory 1960; Balas, Ceria, Cornuéjols and Natraj 1996). The tableau row of a basic
// integer variable is a sum of rows in which every other variable is at a bound. If that variable is
// fractional, the mixed-integer rounding of the sum therefore cuts off the LP solution.

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/bnb/internal/relax"
	"github.com/corepoint/corepoint/model"
)

// Gomory are the cuts of this file.
var Gomory = Family{separate: (*Separator).separateGomory}

const (
	maxTableauRows  = 100
	negligibleEntry = 1e-11 // of a tableau row
)

func (s *Separator) separateGomory() {
	first := len(s.cuts)
	candidates := slices.Clone(s.fractional)
	balance := func(j int) float64 { return math.Abs(milp.Fraction(s.x[j]) - 0.5) }
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(balance(a), balance(b)) })
	vars, rows := make([]float64, s.n), make([]float64, s.LP.NumRows())
	failures := 0
	for _, j := range candidates[:min(len(candidates), maxTableauRows)] {
		if s.spent() || failures == mostFailures || balance(j) > 0.5-leastFraction {
			return
		}
		s.rationDense(first)
		s.work += int64(2*len(s.x) + s.Problem.Nonzeros/4)
		if s.LP.TableauRow(model.Var(j), vars, rows) != nil || !s.sumTableauRow(vars, rows) {
			continue
		}
		failures++
		if s.roundTableauRow() {
			failures = 0
		}
	}
}

// roundTableauRow emits the deepest of three cuts: Gomory's own, and the best rounding of either side with variable bounds.
func (s *Separator) roundTableauRow() bool {
	first := len(s.cuts)
	if s.buildKnapsack(1, false) {
		s.round("Gomory", 1)
	}
	for _, sign := range [...]float64{1, -1} {
		if s.buildKnapsack(sign, true) {
			s.roundDeepest("Gomory")
		}
	}
	if found := s.cuts[first:]; len(found) > 1 {
		depth := func(c *relax.Cut) float64 { return (c.Activity(s.x) - c.Upper) / c.Norm }
		s.cuts = append(s.cuts[:first], slices.MaxFunc(found, func(a, b *relax.Cut) int { return cmp.Compare(depth(a), depth(b)) }))
	}
	return len(s.cuts) > first
}

// sumTableauRow forms the sum of rows that has the given coefficients, unless it is far too dense for a cut.
func (s *Separator) sumTableauRow(vars, rows []float64) bool {
	length := 0
	for j, coef := range vars {
		if math.Abs(coef) > negligibleEntry && s.lower[j] < s.upper[j] {
			length++
		}
	}
	if length > 2*s.longest {
		return false
	}
	s.sum.Reset()
	s.sizes.Reset()
	for i, coef := range rows {
		if math.Abs(coef) > negligibleEntry && !s.inexact[i] {
			s.addRow(i, -coef)
			for _, t := range s.relaxation.Row(i).Terms {
				s.sizes.Add(int(t.Var), math.Abs(coef*t.Coef))
			}
		}
	}
	s.dropRemainders()
	return true
}

// dropRemainders clears what rounding has left of the other basic variables. A coefficient that is small without having
// cancelled is data: it stays, unless its variable's whole range makes nothing of it.
func (s *Separator) dropRemainders() {
	const cancelled, harmless = 1e-9, 1e-9
	for _, j := range s.sizes.Support {
		size := math.Abs(s.sum.Values[j])
		reach := max(math.Abs(s.lower[j]), math.Abs(s.upper[j]))
		if size <= negligibleEntry && (size <= cancelled*s.sizes.Values[j] || size*reach <= harmless) {
			s.sum.Values[j] = 0
		}
	}
}
