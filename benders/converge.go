package benders

import (
	"context"
	"slices"
)

// converge solves a master with no integers, which needs no search: its LP gives the bound, every point separated
// gives a solution, and rounds of cuts go on until the two meet. For a stochastic program this is the L-shaped method.
func (s *solver) converge(ctx context.Context) error {
	m := s.master
	var bounds, previous []float64
	for {
		if done, err := s.relax(ctx); done || err != nil {
			return err
		}
		columns := slices.Clone(m.lp.Values())
		if slices.Equal(columns, previous) {
			return errNumerical // the cuts are violated by less than the LP can see
		}
		bounds, previous = s.recordBound(bounds), columns
		m.ageRows()
		rows, err := s.round(ctx, columns)
		if err != nil || s.isClosed() {
			return err
		}
		m.addRows(cutRow, rows)
		if s.state.Stalled == 0 {
			m.dropSlackRows(false)
		}
		s.refineParts(false)
	}
}
