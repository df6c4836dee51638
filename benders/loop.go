package benders

import (
	"context"
	"errors"
	"slices"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
)

// loop is the method of textbook.go on the master that the root has left. The master's optimum gives a bound, the blocks' costs at it give a solution,
// and their cuts go back to the master, until the two meet.
func (s *solver) loop(ctx context.Context) error {
	m := s.master
	var visited [][]float64
	for {
		var implications, lazy []model.Row
		options := s.searchOptions()
		options.Lazy = func(columns []float64) ([]model.Row, error) {
			broken := m.violatedImplications(columns)
			rows, err := s.lazyRows(ctx, columns, false)
			implications, lazy = append(implications, broken...), append(lazy, rows...)
			return append(broken, rows...), err
		}
		options.Cuts = func(node bnb.Node, columns []float64) ([]model.Row, error) {
			if node.Round > lazyPatience {
				return nil, nil
			}
			return options.Lazy(columns)
		}
		s.state.Node++

		columns, err := s.search(ctx, options)
		if err != nil || columns == nil {
			return err
		}
		if s.hitLimit || s.isClosed() {
			return nil
		}
		cuts, err := s.round(ctx, columns)
		if err != nil || s.isClosed() {
			return err
		}
		repeated := slices.ContainsFunc(visited, func(earlier []float64) bool { return slices.Equal(earlier, columns) })
		if len(cuts) == 0 || repeated {
			return errNumerical
		}
		visited = append(visited, columns)
		if s.options.NodeLimit > 0 && s.nodes >= s.options.NodeLimit {
			s.hitLimit = true
			return nil
		}
		m.addRows(implicationRow, implications)
		m.addRows(lazyRow, lazy)
		m.addRows(cutRow, cuts)
		done, err := s.relax(ctx)
		if (done || err != nil) && !errors.Is(err, errRelaxation) {
			return err
		}
	}
}
