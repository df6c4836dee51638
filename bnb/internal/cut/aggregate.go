package cut

// Aggregation (Marchand and Wolsey 2001). A continuous variable far from its bounds spoils a knapsack's cut. Adding
// a multiple of another tight row removes it, and repeating this follows a path through a flow network.

import (
	"math"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
)

// Paths gives the sums of this file to the families that work on knapsacks. Without it they see single rows.
var Paths = Family{aggregates: true}

const (
	maxAggregations = 6
	looseRow        = 0.1 // a sum does not grow from a row with more slack than this
	largestFactor   = 1e4 // by which a row is multiplied, or divided, to enter a sum
)

// separateRows seeks knapsack cuts on each row of the problem and on sums that begin with it.
// It starts where the last round's budget ran out.
func (s *Separator) separateRows() {
	m := len(s.Problem.Rows)
	s.rowCost = s.rowCost[:0]
	for i, row := range s.Problem.Rows {
		cost := math.Inf(1)
		if s.slack(i) <= milp.Tolerance {
			cost = float64(len(row.Terms))
		}
		s.rowCost = append(s.rowCost, cost)
	}
	for range m {
		if s.spent() {
			return
		}
		s.nextRow = (s.nextRow + 1) % m
		if !s.inexact[s.nextRow] && s.promising(s.nextRow) {
			s.followPath(s.nextRow)
		}
	}
}

// promising reports whether row i has a variable that is fractional, or continuous and off its plain bounds.
func (s *Separator) promising(i int) bool {
	terms := s.Problem.Rows[i].Terms
	s.work += int64(len(terms))
	for _, t := range terms {
		j := t.Var
		interesting := s.lower[j] < s.x[j] && s.x[j] < s.upper[j]
		if s.integer[j] {
			interesting = !milp.IsInteger(s.x[j])
		}
		if interesting {
			return true
		}
	}
	return false
}

func (s *Separator) followPath(start int) {
	s.sum.Reset()
	s.addRow(start, 1)
	for step := 0; ; step++ {
		found := false
		for _, sign := range [...]float64{1, -1} {
			if s.usable(start, sign) {
				found = s.cutKnapsack(sign) || found
			}
		}
		grows := s.aggregates && step < maxAggregations && s.slack(start) <= looseRow
		if found || !grows {
			return
		}
		if !s.eliminate() {
			return
		}
	}
}

// usable reports whether sign times a sum that begins with row i is worth a try. The row must have a bound
// on that side, or else be tight, so that its slack can stay in the knapsack.
func (s *Separator) usable(i int, sign float64) bool {
	bound := s.upper[s.n+i]
	if sign < 0 {
		bound = s.lower[s.n+i]
	}
	return numeric.IsFinite(bound) || s.slack(i) <= milp.Tolerance
}

func (s *Separator) cutKnapsack(sign float64) bool {
	if !s.buildKnapsack(sign, true) {
		return false
	}
	found := false
	for _, cut := range s.knapsackCuts {
		found = cut(s) || found
	}
	return found
}

// slack is the distance of row i from its nearer bound.
func (s *Separator) slack(i int) float64 {
	_, _, down, up := s.bounds(s.n+i, false)
	return min(down, up)
}

// eliminate removes from the sum the continuous variable that is furthest from its bounds, of those that
// another row can remove. It reports whether there was one.
func (s *Separator) eliminate() bool {
	variable, furthest := -1, milp.Tolerance
	var pivot milp.Entry
	for _, j := range s.sum.Support {
		if j >= s.n || s.integer[j] || s.sum.Values[j] == 0 {
			continue
		}
		if _, _, down, up := s.bounds(j, true); min(down, up) > furthest {
			if e, found := s.rowFor(j); found {
				variable, furthest, pivot = j, min(down, up), e
			}
		}
	}
	if variable >= 0 {
		s.addRow(pivot.Row, -s.sum.Values[variable]/pivot.Coef)
	}
	return variable >= 0
}

// mayEnter reports whether row i is new to the sum, and can be added to it with a factor without loss of accuracy.
func (s *Separator) mayEnter(i int, factor float64) bool {
	size := math.Abs(factor)
	return !s.sum.Has(s.n+i) && !s.inexact[i] && max(size, 1/size) <= largestFactor
}

// rowFor picks a short, tight row with variable j that is not yet in the sum.
func (s *Separator) rowFor(j int) (best milp.Entry, found bool) {
	least := math.Inf(1)
	s.work += int64(len(s.Problem.Columns[j]))
	for _, e := range s.Problem.Columns[j] {
		if s.rowCost[e.Row] >= least {
			continue
		}
		if cost := s.rowCost[e.Row] * (1 + s.random.Float64()); cost < least && s.mayEnter(e.Row, s.sum.Values[j]/e.Coef) {
			best, found, least = e, true, cost
		}
	}
	return best, found
}
