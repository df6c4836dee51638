package cut

// Implied-bound cuts (Savelsbergh 1994). If probing shows that z = 1 implies x ≤ v, where otherwise x ≤ u,
// then x ≤ u − (u − v)·z.

import (
	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// ImpliedBounds are the cuts of this file.
var ImpliedBounds = Family{separate: (*Separator).separateImpliedBounds}

// mostImplications bounds the memory of the table.
const mostImplications = 1_000_000

// zeroOne reports whether variable j is an integer between 0 and 1, by the bounds that the cuts are derived from.
func (s *Separator) zeroOne(j int) bool { return s.integer[j] && s.lower[j] == 0 && s.upper[j] == 1 }

// probeFractional finds the implications of the fractional 0-1 variables, and fixes those with an
// impossible value. It reports whether a solution may be left.
func (s *Separator) probeFractional() bool {
	s.limit = s.work + familyWork
	for _, j := range s.fractional {
		for _, l := range domain.Literals(j) {
			if s.spent() {
				continue
			}
			if possible := s.probe(l); possible {
				continue
			}
			s.Domain.Tighten(l.Negation().Change())
			if !s.Domain.Propagate() {
				return false
			}
		}
	}
	return true
}

// probe records what a literal implies, unless this separator has done so, and reports whether it can hold.
func (s *Separator) probe(l domain.Literal) bool {
	d := s.Domain
	if !s.mayProbe || s.probed[l] || !d.Binary(l.Var()) || d.Lower[l.Var()] != 0 {
		return true
	}
	s.probed[l] = true
	mark, start := d.Mark(), d.Work
	d.Tighten(l.Change())
	possible := d.Propagate()
	if possible && s.table.Size() < mostImplications {
		d.Record(s.table, l, mark)
	}
	d.Undo(mark)
	s.work += (d.Work - start) / 2
	return possible
}

// eachImpliedBound visits the variable bounds that some 0-1 variables are known to set.
func (s *Separator) eachImpliedBound(switches []int, visit func(j int, upper bool, b variableBound)) {
	for _, z := range switches {
		for _, l := range domain.Literals(z) {
			s.work += int64(2 * len(s.table.Implied(l)))
			for _, c := range s.table.Implied(l) {
				if b, found := s.impliedBound(l, c); found {
					visit(int(c.Var), c.Upper, b)
				}
			}
		}
	}
}

// impliedBound returns the variable bound that is c where the literal holds, and the plain bound elsewhere.
func (s *Separator) impliedBound(l domain.Literal, c domain.Change) (variableBound, bool) {
	plain, tighter := s.lower[c.Var], c.Value > s.lower[c.Var]
	if c.Upper {
		plain, tighter = s.upper[c.Var], c.Value < s.upper[c.Var]
	}
	b := variableBound{l.Var(), c.Value - plain, plain}
	if !l.IsOne() {
		b.slope, b.constant = -b.slope, c.Value
	}
	return b, tighter && numeric.IsFinite(plain)
}

func (s *Separator) separateImpliedBounds() {
	s.eachImpliedBound(s.fractional, func(j int, upper bool, b variableBound) {
		sign := -1.0
		if upper {
			sign = 1
		}
		if sign*(s.x[j]-b.at(s.x)) > minEfficacy && !s.spent() {
			s.work += 200
			s.emit("implied-bound", []model.Term{model.Var(j).Times(sign), model.Var(b.integer).Times(-sign * b.slope)}, sign*b.constant)
		}
	})
}
