package decompose

// Stand-ins. In  b − a − 10¹³w ≥ 1 − 10¹³,  w = y,  the continuous w stands in for the binary y. In a block its big M would blur
// every cut, whereas on an integer of the master it cancels exactly. So it is made an integer, if that loses no optimum.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// standIns finds them.
type standIns struct {
	*model.Problem
	firstIndicator int       // among the rows
	columns        [][]entry // by variable
	visited        []bool
}

type entry struct {
	row  int
	coef float64
}

// withWholeStandIns returns the variables of p, with each switch that can be an integer made one, and so the variables
// that tie it to the integers. The rows from firstIndicator on need not hold.
func withWholeStandIns(p *model.Problem, firstIndicator int) []model.Variable {
	rule := model.NewRule(p)
	var s *standIns
	for j := range model.Var(len(p.Vars)) {
		if !rule.IsSwitch(j) {
			continue
		}
		if s == nil {
			s = newStandIns(p, firstIndicator)
		}
		if slices.ContainsFunc(s.columns[j], s.standsOut) {
			s.makeWhole(j)
		}
	}
	if s == nil {
		return p.Vars
	}
	return s.Vars
}

// withStandInsInMaster returns the split with the variables that have been made whole in the master.
func (s Split) withStandInsInMaster(given, whole []model.Variable) Split {
	s = slices.Clone(s)
	for j := range s {
		if whole[j].Integer && !given[j].Integer {
			s[j] = Master
		}
	}
	return s
}

func newStandIns(p *model.Problem, firstIndicator int) *standIns {
	own := &model.Problem{Sense: p.Sense, Vars: slices.Clone(p.Vars), Rows: p.Rows}
	s := &standIns{own, firstIndicator, make([][]entry, len(p.Vars)), make([]bool, len(p.Vars))}
	for i, row := range p.Rows {
		for _, t := range row.Terms {
			if t.Coef != 0 {
				s.columns[t.Var] = append(s.columns[t.Var], entry{i, t.Coef})
			}
		}
	}
	return s
}

// standsOut reports whether a wide gap lies between an entry and the smaller ones of its row. The largest of many weights,
// as in a covering row, is no big M, and its variable is best left in its block.
func (s *standIns) standsOut(e entry) bool {
	const alike = 10 // the ratio within which two big Ms belong together
	size, hasSmall := math.Abs(e.coef), false
	for _, t := range s.Rows[e.row].Terms {
		switch other := math.Abs(t.Coef); {
		case other*tolerance.BigRatio <= size:
			hasSmall = hasSmall || other > 0
		case other*alike < size:
			return false
		}
	}
	return hasSmall
}

// makeWhole makes a variable an integer if an equation makes it whole, or if it can move one way, at no cost, until
// something whole stops it. It reports whether the variable is now an integer.
func (s *standIns) makeWhole(j model.Var) bool {
	v := &s.Vars[j]
	if v.Integer || s.visited[j] {
		return v.Integer
	}
	s.visited[j] = true
	for _, e := range s.columns[j] {
		if row := s.Rows[e.row]; row.Lower == row.Upper && s.leavesWhole(j, e, row.Upper) {
			least, greatest := s.leftBy(j, e, row.Upper)
			return makeBinary(v, least, greatest)
		}
	}
	return s.push(j, 1) || s.push(j, -1)
}

// push makes a variable an integer if it may as well go as far as it can in a direction, 1 or −1, and that is a whole number.
func (s *standIns) push(j model.Var, direction float64) bool {
	v := &s.Vars[j]
	bound := numeric.BoundFor(-direction, v.Lower, v.Upper)
	if direction*s.Sense.Sign()*v.Cost > 0 || !isWhole(bound) {
		return false
	}
	nearest, farthest := direction*bound, direction*bound // the range of its stop, along the direction
	for _, e := range s.columns[j] {
		limit := numeric.BoundFor(-direction*e.coef, s.Rows[e.row].Lower, s.Rows[e.row].Upper)
		if !numeric.IsFinite(limit) {
			continue
		}
		if !s.leavesWhole(j, e, limit) {
			return false
		}
		least, greatest := s.leftBy(j, e, limit)
		nearest = min(nearest, direction*least, direction*greatest)
		farthest = min(farthest, max(direction*least, direction*greatest))
	}
	ends := []float64{direction * nearest, direction * farthest}
	return makeBinary(v, slices.Min(ends), slices.Max(ends))
}

// makeBinary makes a variable an integer in the given range, unless that allows it more than 0 and 1.
func makeBinary(v *model.Variable, lower, upper float64) bool {
	lower, upper = max(v.Lower, lower), min(v.Upper, upper)
	if 0 <= lower && lower <= upper && upper <= 1 {
		v.Integer, v.Lower, v.Upper = true, lower, upper
	}
	return v.Integer
}

func isWhole(x float64) bool { return x == math.Trunc(x) }

// leavesWhole reports whether variable j is whole wherever a row is at the limit. It tries to make the row's other variables integers.
func (s *standIns) leavesWhole(j model.Var, e entry, limit float64) bool {
	terms := s.Rows[e.row].Terms
	isFractional := func(t model.Term) bool { return !isWhole(t.Coef / e.coef) }
	if e.row >= s.firstIndicator || !isWhole(limit/e.coef) || slices.ContainsFunc(terms, isFractional) {
		return false
	}
	return !slices.ContainsFunc(terms, func(t model.Term) bool { return t.Var != j && t.Coef != 0 && !s.makeWhole(t.Var) })
}

// leftBy returns the range of variable j when a row is at the limit.
func (s *standIns) leftBy(j model.Var, e entry, limit float64) (least, greatest float64) {
	least, greatest = limit/e.coef, limit/e.coef
	for _, t := range s.Rows[e.row].Terms {
		if v, rate := s.Vars[t.Var], -t.Coef/e.coef; t.Var != j && rate != 0 {
			least += min(rate*v.Lower, rate*v.Upper)
			greatest += max(rate*v.Lower, rate*v.Upper)
		}
	}
	return least, greatest
}
