package milp

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// negligible is an error in a bound that is lost in the tolerance.
const negligible = Tolerance / 1000

// Constants is a sum of constant terms on their way into a row's bounds.
type Constants struct{ tolerance.Constants }

// From returns the bounds less the sum. One that is too large to hold the difference is rounded outward, so no point is lost.
func (s *Constants) From(lower, upper float64) (float64, float64) {
	return s.from(lower, math.Inf(-1)), s.from(upper, math.Inf(1))
}

func (s *Constants) from(bound, outward float64) float64 {
	if !numeric.IsFinite(bound) {
		return bound
	}
	if s.Rest(bound) == 0 {
		return 0
	}
	rest := s.Sum
	rest.Add(-bound)
	moved := 0 - rest.Value()
	rest.Add(moved)
	if inward := -math.Copysign(1, outward) * rest.Value(); inward > negligible {
		return math.Nextafter(moved, outward)
	}
	return moved
}

// WithoutDust relaxes a row by the terms that together cannot move it by a tenth of the tolerance. They are what is left
// where rounded data nearly cancel. An LP would scale them up and take them at their word. The terms are not changed in place.
func WithoutDust(row model.Row, bounds func(model.Var) (lower, upper float64)) model.Row {
	room := Tolerance / 10
	if !slices.ContainsFunc(row.Terms, func(t model.Term) bool { return math.Abs(t.Coef) < room }) {
		return row
	}
	row.Terms = slices.DeleteFunc(slices.Clone(row.Terms), func(t model.Term) bool {
		lower, upper := bounds(t.Var)
		reach := math.Abs(t.Coef) * max(1, upper-lower)
		if !(reach < room) {
			return false
		}
		room -= reach
		row.Lower -= max(t.Coef*lower, t.Coef*upper)
		row.Upper -= min(t.Coef*lower, t.Coef*upper)
		return true
	})
	return row
}

// WithCutoff returns a minimization problem with one more row, which holds its objective to the cutoff.
func WithCutoff(p *model.Problem, cutoff float64) *model.Problem {
	objective := model.Row{Lower: math.Inf(-1), Upper: cutoff - p.Offset + negligible*(math.Abs(cutoff)+math.Abs(p.Offset))}
	for j, v := range p.Vars {
		if v.Cost != 0 {
			objective.Terms = append(objective.Terms, model.Var(j).Times(v.Cost))
		}
	}
	return &model.Problem{Vars: p.Vars, Rows: append(slices.Clip(p.Rows), objective)}
}
