package flip

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

const (
	keptCuts = 200 // of each kind; more slow the search, and seldom change a price

	// mostSlopes bounds the size of the tables, which are dense.
	mostSlopes = 1 << 21

	// allowance is how far a row may be missed, as a share of its largest coefficient.
	allowance = 1e-9

	// leastGain is the share of the price that a move must save, so that rounding cannot lead in a circle.
	leastGain = 1e-9
)

// Search holds the master's rows and the latest cuts.
type Search struct {
	master   *model.Problem
	binaries []int
	cuts     table // bounds below the objective, which is minimized
	rows     table // each must be at most 0

	// Scratch space.
	nonzeros []model.Term
	flips    []flip
}

// New returns the search of a master, or nil if that has no binaries or is too large.
func New(master *model.Problem) *Search {
	s := &Search{master: master, cuts: table{room: keptCuts}, rows: table{room: keptCuts}}
	for j, v := range master.Vars {
		if v.Integer && v.Lower == 0 && v.Upper == 1 {
			s.binaries = append(s.binaries, j)
		}
	}
	if s.binaries == nil || len(master.Vars) > mostSlopes/(2*len(master.Rows)+2*keptCuts) {
		return nil
	}
	for _, row := range master.Rows {
		s.addSide(1, row.Upper, row.Terms)
		s.addSide(-1, row.Lower, row.Terms)
	}
	return s
}

// addSide adds the row sign·(terms − bound) ≤ 0 for good.
func (s *Search) addSide(sign, bound float64, terms []model.Term) {
	if numeric.IsFinite(bound) {
		s.rows.room++
		s.addRow(sign, -bound, terms).permanent = true
	}
}

func (s *Search) addRow(sign, constant float64, terms []model.Term) *affine {
	factor := sign / cmp.Or(solving.LargestCoefficient(terms), 1)
	f := s.rows.add(factor*constant, len(s.master.Vars))
	f.addTerms(factor, terms)
	return f
}

// AddFeasibilityCut takes in the cut 0 ≥ constant + terms.
func (s *Search) AddFeasibilityCut(constant float64, terms []model.Term) {
	s.addRow(1, constant, terms)
}

// AddOptimalityCut takes in a bound below the cost of all blocks together.
func (s *Search) AddOptimalityCut(constant float64, terms []model.Term) {
	sign := s.master.Sense.Sign()
	f := s.cuts.add(constant+sign*s.master.Offset, len(s.master.Vars))
	for j, v := range s.master.Vars {
		f.slopes[j] = sign * v.Cost
	}
	f.addTerms(1, terms)
}

// Descend moves the binaries of x, within the given bounds, until it meets the rows and no move lowers its price.
// It returns that price, for the minimized objective, or +∞ if it has failed.
func (s *Search) Descend(x, lower, upper []float64) float64 {
	if len(s.cuts.functions) == 0 {
		return math.Inf(1)
	}
	s.nonzeros = s.nonzeros[:0]
	for j, value := range x {
		if value != 0 {
			s.nonzeros = append(s.nonzeros, model.Var(j).Times(value))
		}
	}
	s.cuts.evaluate(s.nonzeros)
	s.rows.evaluate(s.nonzeros)
	for {
		s.listFlips(x, lower, upper)
		feasible := s.rows.excess(move{}) == 0
		choose := s.bestRepair
		if feasible {
			choose = s.bestMove
		}
		m, found := choose()
		switch {
		case !found && feasible:
			return s.cuts.top().value
		case !found:
			return math.Inf(1)
		}
		s.cuts.apply(m)
		s.rows.apply(m)
		for _, f := range m {
			x[f.variable] += f.step
		}
	}
}

func (s *Search) listFlips(x, lower, upper []float64) {
	s.flips = s.flips[:0]
	for _, j := range s.binaries {
		if lower[j] < upper[j] {
			s.flips = append(s.flips, flip{j, 1 - 2*x[j]})
		}
	}
}

// bestRepair returns the flip that raises the price least for each unit that it takes off the rows' violation.
func (s *Search) bestRepair() (best move, found bool) {
	const leastShare = 1e-3 // of the violation, that a flip must remove
	price, excess, least := s.cuts.top().value, s.rows.excess(move{}), math.Inf(1)
	for _, f := range s.flips {
		m := move{f}
		gain := excess - s.rows.excess(m)
		if gain < leastShare*excess {
			continue
		}
		limit := price + least*gain
		if after := s.cuts.highest(m, limit); after < limit {
			best, least, found = m, (after-price)/gain, true
		}
	}
	return best, found
}

// bestMove returns the feasible move that lowers the price most. It must lower the cut that is highest now, so the flips
// are sorted by what they do to that cut, and most pairs are never looked at.
func (s *Search) bestMove() (best move, found bool) {
	top := s.cuts.top()
	s.flips = append(s.flips, flip{}) // which makes a pair of a single flip
	slices.SortFunc(s.flips, func(f, g flip) int {
		return cmp.Or(cmp.Compare(f.step*top.slopes[f.variable], g.step*top.slopes[g.variable]), f.variable-g.variable)
	})
	least := top.value - leastGain*math.Abs(top.value)
	for k, first := range s.flips {
		for _, second := range s.flips[k+1:] {
			m := move{first, second}
			if top.after(m) >= least {
				break
			}
			if s.rows.highest(m, allowance) >= allowance {
				continue
			}
			if price := s.cuts.highest(m, least); price < least {
				best, least, found = m, price, true
			}
		}
	}
	return best, found
}
