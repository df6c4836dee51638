package benders

// Lazy rows.
//
// The master's solutions may be described by more rows than can be listed, as tours are by the subtour inequalities
// of Dantzig, Fulkerson and Johnson (1954). Leaving rows out gives a relaxation, so its bounds hold. It is enough to
// add those that the master's point breaks, and to accept no solution that breaks any. They are sought before the
// blocks are solved, since a round is wasted on a point that a row removes.

import (
	"context"
	"fmt"
	"math"

	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// brokenLazyRows returns the lazy rows that x breaks, in the master's variables.
func (s *solver) brokenLazyRows(ctx context.Context, x []float64, integer bool) ([]model.Row, error) {
	if s.problem.Lazy == nil {
		return nil, nil
	}
	vars := s.problem.Master.Vars
	rows, err := s.problem.Lazy(ctx, x, integer)
	if err == nil && len(rows) > 0 {
		err = (&model.Problem{Vars: vars, Rows: rows}).Validate()
	}
	if err != nil {
		return nil, fmt.Errorf("lazy rows: %w", err)
	}
	var broken []model.Row
	for _, row := range rows {
		var sum tolerance.Row
		for _, t := range row.Terms {
			sum.Add(t.Coef, x[t.Var], integer && vars[t.Var].Integer)
		}
		if !sum.Meets(row.Lower, row.Upper) {
			broken = append(broken, row)
		}
	}
	return broken, ctx.Err() // a search for rows that was cut short proves nothing
}

// lazyRows returns the lazy rows and the rounded feasibility cuts that the LP's columns break, in those columns.
// If the point is fractional, they are sought only until the bound stalls.
func (s *solver) lazyRows(ctx context.Context, columns []float64, stalled bool) ([]model.Row, error) {
	if s.problem.Lazy == nil && len(s.rounder.cuts) == 0 && len(s.master.held.bounds) == 0 {
		return nil, nil
	}
	x := s.master.point(columns)
	integer := s.snapToIntegers(x)
	if stalled && !integer {
		return nil, nil
	}
	rows, err := s.brokenLazyRows(ctx, x, integer)
	for i, row := range rows {
		rows[i] = s.master.inColumns(row)
	}
	rows = append(rows, s.master.violatedBounds(columns)...)
	if !integer {
		for _, cut := range s.rounder.separate(x, s.domain()) {
			rows = append(rows, s.feasibilityRow(&cut, fromRounding))
		}
	}
	return rows, err
}

// inColumns writes a row of the master's variables in the LP's columns. A variable that has none is fixed at zero.
func (m *master) inColumns(row model.Row) model.Row {
	terms := make([]model.Term, 0, len(row.Terms))
	for _, t := range row.Terms {
		if column := m.column[t.Var]; column != none {
			terms = append(terms, column.Times(t.Coef))
		}
	}
	return model.Row{Lower: row.Lower, Upper: row.Upper, Terms: terms}
}

// Lazy rows have stalled when lazyPatience passes together have raised the bound by less than the share lazyGain of it,
// or the share lazyGapGain of the gap. The LPs of tours are so degenerate that one pass without gain means little.
const (
	lazyPatience = 3
	lazyGain     = 1e-4
	lazyGapGain  = 0.03
)

// lazyProgress follows the bound over the passes for lazy rows at one node. Its zero value has seen none.
type lazyProgress struct {
	bound  float64 // at the last gain
	passes int     // from then on
}

// record counts a pass that starts from the given bound. The incumbent's cost is in the same unit, or +∞.
func (p *lazyProgress) record(bound, incumbent float64) {
	gain := lazyGain * math.Abs(bound)
	if !math.IsInf(incumbent, 1) {
		gain = max(gain, lazyGapGain*(incumbent-bound))
	}
	if p.passes == 0 || bound > p.bound+gain {
		p.bound, p.passes = bound, 0
	}
	p.passes++
}

func (p *lazyProgress) hasStalled() bool { return p.passes > lazyPatience }
