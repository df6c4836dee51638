package bnb

import (
	"slices"

	"github.com/corepoint/corepoint/model"
)

// rootView puts the root's LP in the caller's variables, if an observer asks for it.
type rootView struct {
	search *search
	root   *workspace
}

func (v *rootView) point() []float64 {
	if v == nil || v.search.root.x == nil {
		return nil
	}
	t := v.search
	return t.units.toCaller(t.stage.mapping.Expand(nil, t.root.x))[:len(t.pool.vars)]
}

// cuts leaves out those on variables that stand for disjunctions, which the caller does not know.
func (v *rootView) cuts() (rows []model.Row) {
	if v == nil {
		return nil
	}
	t := v.search
	for _, cut := range v.root.Cuts() {
		row := model.Row{Lower: cut.Lower, Upper: cut.Upper}
		for _, term := range cut.Terms {
			j := t.stage.mapping.Original(int(term.Var))
			row.Terms = append(row.Terms, model.Var(j).Times(term.Coef/t.units.of[j]))
		}
		if !slices.ContainsFunc(row.Terms, func(term model.Term) bool { return int(term.Var) >= len(t.pool.vars) }) {
			rows = append(rows, row)
		}
	}
	return rows
}
