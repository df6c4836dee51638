package heuristic

// 1-opt (Achterberg, Berthold and Hendel 2012). Rounding is often more generous than the rows need. Each integer variable,
// the dearest first, is moved in its cheaper direction for as far as the slack of its rows allows.

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
)

// submitPolished improves a copy of a point whose integers are whole, and submits it.
// Under lazy rows the slack may be an illusion, so the point itself is the second choice.
func (f *Finder) submitPolished(x []float64) bool {
	if f.SkipsOneOpt {
		return f.host.Submit(x)
	}
	polished, moved := f.polish(x)
	return moved && f.host.Submit(polished) || f.host.Submit(x)
}

func (f *Finder) polish(x []float64) (polished []float64, moved bool) {
	p := f.Problem
	f.point = append(f.point[:0], x...)
	x = f.point
	f.order = f.order[:0]
	for _, j := range p.Integers {
		x[j] = milp.Round(x[j])
		if p.Cost[j] > 0 && x[j] > p.Lower[j] || p.Cost[j] < 0 && x[j] < p.Upper[j] {
			f.order = append(f.order, j)
		}
	}
	slices.SortStableFunc(f.order, func(a, b int) int { return cmp.Compare(math.Abs(p.Cost[b]), math.Abs(p.Cost[a])) })
	activities := make([]float64, len(p.Rows))
	for i, row := range p.Rows {
		activities[i] = row.Activity(x)
	}
	f.Charge(int64(3*p.Nonzeros), 0)
	for _, j := range f.order {
		step := f.freeStep(j, x[j], activities)
		x[j], moved = x[j]+step, moved || step != 0
		for _, e := range p.Columns[j] {
			activities[e.Row] += step * e.Coef
		}
	}
	return x, moved
}

// freeStep returns the longest whole step in the cheaper direction that variable j can take alone.
func (f *Finder) freeStep(j int, value float64, activities []float64) float64 {
	const roundoff = 1e-9 // in the activity, which must not cost a whole step
	p := f.Problem
	direction, room := 1.0, p.Upper[j]-value
	if p.Cost[j] > 0 {
		direction, room = -1, value-p.Lower[j]
	}
	for _, e := range p.Columns[j] {
		slack := p.Rows[e.Row].Upper - activities[e.Row]
		if direction*e.Coef < 0 {
			slack = activities[e.Row] - p.Rows[e.Row].Lower
		}
		room = min(room, math.Floor((slack+roundoff)/math.Abs(e.Coef)))
	}
	if room < 1 || room > domain.LargestBound {
		return 0
	}
	return direction * room
}
