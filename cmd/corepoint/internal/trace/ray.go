package trace

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// shortestRay returns the multipliers of least total size that give exactly a feasibility cut, or nil. A block has many
// rays at a point, and those with the cut's slopes may have any constant, even without limit. So this LP is written in
// the multipliers themselves: one for each finite bound, with an equation for each variable and one for the constant.
func shortestRay(form *benders.Form, cut *benders.Cut) []float64 {
	p := &model.Problem{}
	var constant model.Expr
	own, slopes := make([]model.Expr, len(form.Problem.Vars)), map[model.Var]model.Expr{}
	multipliers := func(lower, upper float64) (both model.Expr) {
		for _, side := range [][2]float64{{1, lower}, {-1, upper}} {
			if sign, bound := side[0], side[1]; numeric.IsFinite(bound) {
				v := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: 1})
				both.Terms, constant.Terms = append(both.Terms, v.Times(sign)), append(constant.Terms, v.Times(sign*bound))
			}
		}
		return both
	}
	duals := make([]model.Expr, len(form.Links))
	for i, row := range form.Problem.Rows {
		duals[i] = multipliers(row.Lower, row.Upper)
		for _, t := range row.Terms {
			own[t.Var].Terms = append(own[t.Var].Terms, duals[i].Times(t.Coef).Terms...)
		}
		for _, t := range form.Links[i] {
			slopes[t.Var] = slopes[t.Var].Plus(duals[i].Times(t.Coef))
		}
	}
	for j, v := range form.Problem.Vars {
		p.Require("", own[j].Plus(multipliers(v.Lower, v.Upper)).Equals(0))
	}
	for _, t := range cut.Terms {
		slopes[t.Var] = slopes[t.Var].Plus(model.Expr{Constant: t.Coef})
	}
	for _, v := range slices.Sorted(maps.Keys(slopes)) {
		p.Require("", slopes[v].Equals(0))
	}
	p.Require("", constant.Equals(cut.Constant))

	result, err := simplex.Solve(context.Background(), p, simplex.Options{})
	if err != nil || result.Status != model.Optimal {
		return nil
	}
	ray := make([]float64, len(duals))
	for i, dual := range duals {
		ray[i] = model.Row{Terms: dual.Terms}.Activity(result.X)
	}
	return ray
}
