package trials

// Restatements that leave the answer as it is.

import (
	"fmt"

	"github.com/corepoint/corepoint/model"
)

// trial is a problem as a user might state it.
type trial struct {
	*model.Problem
	want   answer
	habits string // the family, and how it was restated
}

func drawTrial(d dice, f family) trial {
	p, want := f.draw(d)
	t := trial{p, want, f.name}
	if f.anyUnits && d.oneIn(2) {
		orders := 3 * d.between(1, 3)
		changeUnits(p, func() float64 { return d.power(-orders, orders) })
		t.habits += fmt.Sprintf(", units of 1e±%d", orders)
	}
	if d.oneIn(6) {
		t.Offset = d.power(3, 12) * (2*d.whole(0, 1) - 1)
		t.want.objective += t.Offset
	}
	if d.oneIn(4) {
		t.maximize()
	}
	return t
}

// changeUnits multiplies rows, and the units of continuous variables, by the factors that it draws.
func changeUnits(p *model.Problem, draw func() float64) {
	units := make([]float64, len(p.Vars))
	for j := range p.Vars {
		v := &p.Vars[j]
		units[j] = 1
		if !v.Integer {
			units[j] = draw()
		}
		v.Lower, v.Upper, v.Cost = v.Lower/units[j], v.Upper/units[j], v.Cost*units[j]
	}
	for k, q := range p.Quadratic {
		p.Quadratic[k].Coef *= units[q.I] * units[q.J]
	}
	for i := range p.Rows {
		row, factor := &p.Rows[i], draw()
		row.Lower, row.Upper = row.Lower*factor, row.Upper*factor
		terms := make([]model.Term, len(row.Terms))
		for k, term := range row.Terms {
			terms[k] = term.Var.Times(term.Coef * factor * units[term.Var])
		}
		row.Terms = terms
	}
}

func (t *trial) maximize() {
	t.Sense, t.Offset, t.want.objective = model.Maximize, -t.Offset, -t.want.objective
	for j := range t.Vars {
		t.Vars[j].Cost *= -1
	}
	for k := range t.Quadratic {
		t.Quadratic[k].Coef *= -1
	}
}
