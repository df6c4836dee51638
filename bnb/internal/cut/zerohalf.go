package cut

// Zero-half cuts (Caprara and Fischetti 1996). If a sum of rows of integers has even coefficients and an odd right-hand
// side, half of it can be rounded down. A variable or a slack with an odd coefficient costs the cut its distance from
// its bound, so the cut is violated if those distances add up to less than 1. Such sums are sought by Gaussian
// elimination modulo 2, of the furthest variables first (Koster, Zymolka and Kutschka 2009).

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

// ZeroHalves are the cuts of this file.
var ZeroHalves = Family{separate: (*Separator).separateZeroHalves}

const (
	mostParityRows = 2000
	mostZeroHalves = 100  // that are tried in a round
	mostDistance   = 0.95 // of a sum that is worth a cut
)

// paritySum is a sum of rows modulo 2.
type paritySum struct {
	odd, rows milp.Bits // the columns with an odd coefficient, and the rows that have been added
	oddLimit  bool
	pivoted   bool
}

func (s *Separator) separateZeroHalves() {
	rows, columns := s.paritySystem()
	first := len(s.cuts)
	position := make(map[int]int, len(columns))
	for k, j := range columns {
		position[j] = k
	}
	sums := make([]paritySum, len(rows))
	for k, i := range rows {
		sums[k] = paritySum{odd: milp.NewBits(len(columns)), rows: milp.NewBits(len(rows))}
		sums[k].rows.Flip(k)
		s.eachOddTerm(i, func(j int) {
			origin, _ := s.nearerBound(j)
			sums[k].oddLimit = sums[k].oddLimit != milp.IsOdd(origin)
			if at, found := position[j]; found {
				sums[k].odd.Flip(at)
			}
		})
	}
	s.emitZeroHalves(sums, rows, columns, first)
	for column := 0; column < len(columns) && !s.spent(); column++ {
		s.eliminateParity(sums, column)
	}
	s.emitZeroHalves(sums, rows, columns, first)
}

// nearerBound returns the bound from which variable j is measured, and its distance from it.
func (s *Separator) nearerBound(j int) (bound, distance float64) {
	below, above, down, up := s.bounds(j, false)
	if up < down {
		return above.constant, up
	}
	return below.constant, down
}

// eachOddTerm visits the variables with an odd coefficient in row i, its activity among them.
func (s *Separator) eachOddTerm(i int, visit func(j int)) {
	terms := s.relaxation.Row(i).Terms
	s.work += int64(10 * len(terms))
	for _, t := range terms {
		if milp.IsOdd(t.Coef) {
			visit(int(t.Var))
		}
	}
	visit(s.n + i)
}

// paritySystem returns the rows of integers that are nearly tight, and their variables that are off their bounds, furthest first.
func (s *Separator) paritySystem() (rows, columns []int) {
	for i := range s.LP.NumRows() {
		if s.integer[s.n+i] && !s.inexact[i] && s.slack(i) < mostDistance {
			rows = append(rows, i)
		}
	}
	s.random.Shuffle(len(rows), func(a, b int) { rows[a], rows[b] = rows[b], rows[a] })
	rows = slices.DeleteFunc(rows, func(i int) bool {
		return !slices.ContainsFunc(s.relaxation.Row(i).Terms, func(t model.Term) bool { return s.x[t.Var] > s.lower[t.Var] && s.x[t.Var] < s.upper[t.Var] })
	})
	rows = rows[:min(len(rows), mostParityRows)]
	s.sum.Reset()
	for _, i := range rows {
		s.eachOddTerm(i, func(j int) {
			if _, distance := s.nearerBound(j); distance > milp.Tolerance && !s.sum.Has(j) {
				s.sum.Add(j, distance)
			}
		})
	}
	columns = slices.Clone(s.sum.Support)
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(s.sum.Values[b], s.sum.Values[a]) })
	return rows, columns
}

// eliminateParity removes a column from all the sums but one, which is that of the fewest rows.
func (s *Separator) eliminateParity(sums []paritySum, column int) {
	var pivot *paritySum
	fewest := math.MaxInt
	for k := range sums {
		if sum := &sums[k]; !sum.pivoted && sum.odd.Has(column) && sum.rows.Count() < fewest {
			pivot, fewest = sum, sum.rows.Count()
		}
	}
	s.work += int64(2 * len(sums))
	if pivot == nil {
		return
	}
	pivot.pivoted = true
	for k := range sums {
		if sum := &sums[k]; sum != pivot && sum.odd.Has(column) {
			sum.odd.Add(pivot.odd)
			sum.rows.Add(pivot.rows)
			sum.oddLimit = sum.oddLimit != pivot.oddLimit
			s.work += int64(len(sum.odd) + len(sum.rows))
		}
	}
}

// emitZeroHalves rounds the violated sums, those of the fewest rows first.
func (s *Separator) emitZeroHalves(sums []paritySum, rows, columns []int, first int) {
	violated := slices.DeleteFunc(slices.Clone(sums), func(sum paritySum) bool {
		total := 0.0
		for k := range sum.odd.All() {
			_, distance := s.nearerBound(columns[k])
			total += distance
			if total > mostDistance {
				return true
			}
		}
		return !sum.oddLimit
	})
	slices.SortStableFunc(violated, func(a, b paritySum) int { return a.rows.Count() - b.rows.Count() })
	failures := 0
	for _, sum := range violated[:min(len(violated), mostZeroHalves)] {
		if s.spent() || failures == mostFailures {
			return
		}
		s.rationDense(first)
		s.sum.Reset()
		for k := range sum.rows.All() {
			s.addRow(rows[k], 1)
		}
		failures++
		if s.buildKnapsack(1, false) && s.round("zero-half", 2) {
			failures = 0
		}
	}
}
