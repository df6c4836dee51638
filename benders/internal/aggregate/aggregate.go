// Package aggregate finds a small linear program that never costs more than all blocks together, for the master to hold.
//
// Let some blocks, or independent components of one block, have the same matrix W and the same costs up to a weight pₛ.
// Adding up their rows Wyₛ + Tₛx ≥ hₛ with those weights gives
//
//	Wȳ + (Σ pₛTₛ)x ≥ Σ pₛhₛ,   for ȳ = Σ pₛyₛ,
//
// and ȳ costs what the yₛ did. So one copy with the summed data relaxes them all. Over scenarios that is the mean
// scenario, and the bound is Jensen's (Crainic, Hewitt, Maggioni and Rei, 2021). Over the commodities of a network, it
// merges those that share an origin into one flow, which loses nothing at integer points.
package aggregate

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/model"
)

// Relaxed is a subproblem that offers the master a relaxation of its blocks.
type Relaxed interface {
	// Relaxation returns a form that is feasible wherever all blocks are, and costs no more than they do; or nil.
	Relaxation() *recourse.Form
}

// Mean returns the weighted mean of blocks that have no offsets, or nil if they differ in their matrices or in the ratios of their costs.
func Mean(blocks int, form func(block int) recourse.Form) *recourse.Form {
	first := form(0)
	sum, unit, total := emptyLike(first), costSize(first), 0.0
	for b := range blocks {
		next := form(b)
		weight := costSize(next) / unit
		if !(weight > 0) || !areAlike(first, next, weight) {
			return nil
		}
		add(sum, next, weight)
		total += weight
	}
	mean := emptyLike(first)
	add(mean, *sum, 1/total)
	for j := range mean.Problem.Vars {
		mean.Problem.Vars[j].Cost *= total
	}
	return mean
}

func costSize(form recourse.Form) float64 {
	size := 0.0
	for _, v := range form.Problem.Vars {
		size += math.Abs(v.Cost)
	}
	return size
}

// areAlike reports whether b has the matrix of a, and its costs times the weight.
func areAlike(a, b recourse.Form, weight float64) bool {
	const rounding = 1e-12 // far below the least gap
	sameCost := func(u, v model.Variable) bool { return math.Abs(weight*u.Cost-v.Cost) <= rounding*math.Abs(v.Cost) }
	sameTerms := func(r, s model.Row) bool { return slices.Equal(r.Terms, s.Terms) }
	return slices.EqualFunc(a.Problem.Vars, b.Problem.Vars, sameCost) && slices.EqualFunc(a.Problem.Rows, b.Problem.Rows, sameTerms)
}

// emptyLike returns a form with the matrix and the costs of another, and with zero for its bounds and links.
func emptyLike(form recourse.Form) *recourse.Form {
	empty := &recourse.Form{Problem: &model.Problem{}, Links: make([][]model.Term, len(form.Links))}
	for _, v := range form.Problem.Vars {
		empty.Problem.AddVar(model.Variable{Cost: v.Cost})
	}
	for _, row := range form.Problem.Rows {
		empty.Problem.Rows = append(empty.Problem.Rows, model.Row{Terms: slices.Clone(row.Terms)})
	}
	return empty
}

// add adds the weighted bounds and links of a form to those of a like one.
func add(sum *recourse.Form, form recourse.Form, weight float64) {
	for j := range form.Problem.Vars {
		addVariable(&sum.Problem.Vars[j], &form.Problem.Vars[j], weight)
	}
	for i := range form.Problem.Rows {
		addRow(sum, i, &form.Problem.Rows[i], form.Links[i], weight)
	}
}

func addVariable(sum, v *model.Variable, weight float64) {
	sum.Lower += weight * v.Lower
	sum.Upper += weight * v.Upper
}

func addRow(sum *recourse.Form, i int, row *model.Row, links []model.Term, weight float64) {
	sum.Problem.Rows[i].Lower += weight * row.Lower
	sum.Problem.Rows[i].Upper += weight * row.Upper
	for _, t := range links {
		k := slices.IndexFunc(sum.Links[i], func(u model.Term) bool { return u.Var == t.Var })
		if k < 0 {
			k, sum.Links[i] = len(sum.Links[i]), append(sum.Links[i], t.Var.Times(0))
		}
		sum.Links[i][k].Coef += weight * t.Coef
	}
}

// IsWellScaled reports whether a form's numbers are so moderate that the master's LP, with its fixed tolerances, will
// judge it as the blocks would.
func IsWellScaled(form *recourse.Form) bool {
	const least, most, costRange = 1e-3, 1e6, 1e6
	isModerate := func(number float64) bool {
		size := math.Abs(number)
		return size == 0 || math.IsInf(size, 1) || least <= size && size <= most
	}
	isExtreme := func(t model.Term) bool { return !isModerate(t.Coef) }
	for i, row := range form.Problem.Rows {
		hasExtremeTerm := slices.ContainsFunc(row.Terms, isExtreme) || slices.ContainsFunc(form.Links[i], isExtreme)
		if hasExtremeTerm || !isModerate(row.Lower) || !isModerate(row.Upper) {
			return false
		}
	}
	cheapest, dearest := math.Inf(1), 0.0
	for _, v := range form.Problem.Vars {
		if !isModerate(v.Lower) || !isModerate(v.Upper) {
			return false
		}
		if v.Cost != 0 {
			cheapest, dearest = min(cheapest, math.Abs(v.Cost)), max(dearest, math.Abs(v.Cost))
		}
	}
	return dearest <= costRange*cheapest
}
