package bnb

import (
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/presolve"
	"github.com/corepoint/corepoint/bnb/internal/relax"
	"github.com/corepoint/corepoint/model"
)

// rootView is one LP of the root, to be put in the caller's variables if an observer asks. Nothing that it refers to ever changes.
type rootView struct {
	x       []float64 // nil if no LP of the root has had a solution
	active  []*relax.Cut
	mapping *presolve.Map
	units   units
	visible int // the caller's variables; those that stand for disjunctions follow them
}

// reportRoot tells the observer of the root's last solution, and of the cuts that its LP now has.
func (t *search) reportRoot(r *relax.Relaxation) {
	if t.options.Observer != nil {
		view := rootView{x: t.root.x, active: r.Cuts(), mapping: t.stage.mapping, units: t.units, visible: len(t.pool.vars)}
		t.report(Event{Kind: RootEvent, root: &view})
	}
}

func (v *rootView) point() []float64 {
	if v == nil || v.x == nil {
		return nil
	}
	return v.units.toCaller(v.mapping.Expand(nil, v.x))[:v.visible]
}

// cuts leaves out those on variables that the caller does not know.
func (v *rootView) cuts() (rows []model.Row) {
	if v == nil {
		return nil
	}
	for _, cut := range v.active {
		row := model.Row{Lower: cut.Lower, Upper: cut.Upper}
		for _, term := range cut.Terms {
			j := v.mapping.Original(int(term.Var))
			row.Terms = append(row.Terms, model.Var(j).Times(term.Coef/v.units.of[j]))
		}
		if !slices.ContainsFunc(row.Terms, func(term model.Term) bool { return int(term.Var) >= v.visible }) {
			rows = append(rows, row)
		}
	}
	return rows
}
