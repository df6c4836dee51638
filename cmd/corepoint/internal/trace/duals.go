package trace

// The multipliers behind a block's cut.
//
// A block may be solved by the simplex method, as a network or by a formula, and its duals may be completed or chosen at
// a core point. However that was, a cut α + βᵀx that follows from the block's rows has multipliers π with −Tᵀπ = β. They
// are the duals of
//
//	min dᵀy − βᵀx   over the block's rows, with x free,
//
// whose value is α. So they are recovered from the cut itself, and the solver need not keep them.

import (
	"context"
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// Describer is a subproblem that can write a block as a reader should see it at a point: with names for itself, its rows
// and its variables, and with only the rows that are in force there.
type Describer interface {
	Describe(block int, point, lower, upper []float64) *benders.Form
}

// summand is one line of a derivation: multiplier × (constant + terms).
type summand struct {
	label      string
	multiplier float64
	model.Expr
}

// agreement is the share of a cut's numbers within which a sum counts as that cut. It is the LP's tolerance.
const agreement = 1e-7

// derive returns the rows and bounds of a block, with the multipliers that make its cut. If none do, as the cut has been
// lifted since, they are those of the block at the point. It tries the cheapest way to find them first.
func derive(form *benders.Form, cut *benders.Cut, point []float64, state *benders.State) []summand {
	var plain, short []summand
	widened := withEqualities(form, state.Problem.Master)
	for attempt := range 4 {
		form, duals := form, []float64(nil)
		switch {
		case attempt == 0:
			duals = multipliersAt(form, cut, point)
		case attempt == 1:
			duals = multipliersOf(form, cut, state)
		case attempt == 2 && cut.Kind == benders.Feasibility:
			duals = shortestRay(form, cut)
		case attempt == 3 && len(widened.Links) > len(form.Links):
			form, duals = widened, multipliersOf(widened, cut, state)
		}
		if duals == nil {
			continue
		}
		lines := weigh(form, cut.Kind, duals)
		if cut.Kind == benders.Feasibility && attempt == 0 {
			stretch(lines, cut.At(point), point)
		}
		switch missing := remainder(cut, lines, state); {
		case missing.Constant == 0 && len(missing.Terms) == 0:
			return lines
		case plain == nil:
			plain = lines
		case short == nil && len(missing.Terms) == 0 && missing.Constant < 0: // The cut is weaker than its slopes allow.
			short = lines
		}
	}
	if short != nil {
		return short
	}
	return plain
}

// withEqualities adds to a block the master's equations among the variables that it depends on. A cut may use them to
// have fewer terms, as that of a pair of nodes uses that each is allocated once.
func withEqualities(form *benders.Form, master *model.Problem) *benders.Form {
	linked := map[model.Var]bool{}
	for _, t := range slices.Concat(form.Links...) {
		linked[t.Var] = true
	}
	p := *form.Problem
	both := &benders.Form{Problem: &p, Links: slices.Clip(form.Links)}
	p.Rows = slices.Clip(p.Rows)
	for i, row := range master.Rows {
		if row.Lower == row.Upper && !slices.ContainsFunc(row.Terms, func(t model.Term) bool { return !linked[t.Var] }) {
			p.Rows = append(p.Rows, model.Row{Name: "the master's " + label(row.Name, "row ", i), Lower: row.Lower, Upper: row.Upper})
			both.Links = append(both.Links, row.Terms)
		}
	}
	return both
}

// blockProblem copies a block, without its costs if the cut is a feasibility cut.
func blockProblem(form *benders.Form, kind benders.CutKind) *model.Problem {
	p := &model.Problem{Vars: slices.Clone(form.Problem.Vars), Rows: slices.Clone(form.Problem.Rows)}
	for j := 0; j < len(p.Vars) && kind == benders.Feasibility; j++ {
		p.Vars[j].Cost = 0
	}
	return p
}

// multipliersAt returns the block's duals or ray at a point, whichever suits the cut, or nil.
func multipliersAt(form *benders.Form, cut *benders.Cut, point []float64) []float64 {
	if point == nil {
		return nil
	}
	p := blockProblem(form, cut.Kind)
	for i := range p.Rows {
		shift := model.Row{Terms: form.Links[i]}.Activity(point)
		p.Rows[i].Lower, p.Rows[i].Upper = p.Rows[i].Lower-shift, p.Rows[i].Upper-shift
	}
	result, _ := simplex.Solve(context.Background(), p, simplex.Options{NoPresolve: true}) // After an error there are neither.
	if cut.Kind == benders.Feasibility {
		return result.Farkas
	}
	return result.Duals
}

// multipliersOf returns those that give the cut's slopes and the highest constant, or nil.
func multipliersOf(form *benders.Form, cut *benders.Cut, state *benders.State) []float64 {
	p, columns := blockProblem(form, cut.Kind), map[model.Var]model.Var{}
	for i, links := range form.Links {
		p.Rows[i].Terms = slices.Clip(p.Rows[i].Terms)
		for _, t := range links {
			if _, exists := columns[t.Var]; !exists {
				v := model.Variable{Lower: math.Inf(-1), Upper: math.Inf(1)}
				if isFixed(state, t.Var) {
					v.Lower, v.Upper = state.Lower[t.Var], state.Upper[t.Var]
				}
				columns[t.Var] = p.AddVar(v)
			}
			p.Rows[i].Terms = append(p.Rows[i].Terms, columns[t.Var].Times(t.Coef))
		}
	}
	for _, t := range cut.Terms {
		if column, linked := columns[t.Var]; linked {
			p.Vars[column].Cost -= t.Coef
		}
	}
	result, _ := simplex.Solve(context.Background(), p, simplex.Options{NoPresolve: true})
	return result.Duals
}

func isFixed(state *benders.State, v model.Var) bool { return state.Lower[v] == state.Upper[v] }

// weigh writes the terms of weak duality: πᵢ·(bound − Tᵢx) for each row, and the reduced cost times a bound for each
// variable that is held at one. The sign of a multiplier picks the bound.
func weigh(form *benders.Form, kind benders.CutKind, duals []float64) []summand {
	const noise = 1e-12 // of the largest dual, or of the terms of a reduced cost
	p := blockProblem(form, kind)
	var lines []summand
	sizes := make([]float64, len(p.Vars))
	for i, row := range p.Rows {
		dual, bound := duals[i], numeric.BoundFor(duals[i], row.Lower, row.Upper)
		if dual == 0 || !numeric.IsFinite(bound) {
			dual, bound = 0, anyBound(row)
		}
		right := model.Expr{Constant: bound}.Minus(model.Expr{Terms: form.Links[i]})
		lines = append(lines, summand{label(row.Name, "row"+glue, i), dual, right})
		for _, t := range row.Terms {
			p.Vars[t.Var].Cost -= dual * t.Coef
			sizes[t.Var] += math.Abs(dual * t.Coef)
		}
	}
	for j, v := range p.Vars {
		bound, relation := numeric.BoundFor(v.Cost, v.Lower, v.Upper), numeric.BoundFor(v.Cost, " ≥ ", " ≤ ")
		if math.Abs(v.Cost) > noise*sizes[j] && bound != 0 && numeric.IsFinite(bound) {
			lines = append(lines, summand{label(v.Name, "y", j) + relation + number(bound), v.Cost, model.Expr{Constant: bound}})
		}
	}
	if offset := form.Problem.Offset; offset != 0 && kind == benders.Optimality {
		lines = append(lines, summand{"constant cost", 1, model.Expr{Constant: offset}})
	}
	return lines
}

// anyBound returns a finite bound of a row, or 0.
func anyBound(row model.Row) float64 {
	for _, bound := range []float64{row.Lower, row.Upper} {
		if numeric.IsFinite(bound) {
			return bound
		}
	}
	return 0
}

// stretch gives a ray the length at which its sum has the given value at the point.
func stretch(lines []summand, value float64, point []float64) {
	sum := 0.0
	for _, line := range lines {
		sum += line.multiplier * (line.Constant + model.Row{Terms: line.Terms}.Activity(point))
	}
	for k := 0; k < len(lines) && sum > 0 && value > 0; k++ {
		lines[k].multiplier *= value / sum
	}
}

// remainder returns what a cut has beyond the sum of some lines. With a state, fixed variables count as their values.
func remainder(cut *benders.Cut, lines []summand, state *benders.State) model.Expr {
	var sum termSizes
	sum.add(1, model.Expr{Constant: cut.Constant, Terms: cut.Terms}, state)
	for _, line := range lines {
		sum.add(-line.multiplier, line.Expr, state)
	}
	// An LP leaves dust where the cut has nothing, so a term is also measured against the cut's largest.
	dust := agreement * agreement * max(math.Abs(cut.Constant), solving.LargestCoefficient(cut.Terms))
	var left model.Expr
	if math.Abs(sum.constant) > max(agreement*sum.constantSize, dust) {
		left.Constant = sum.constant
	}
	for _, t := range merged(sum.terms) {
		if math.Abs(t.Coef) > max(agreement*sum.sizes[t.Var], dust) {
			left.Terms = append(left.Terms, t)
		}
	}
	return left
}

// termSizes is a sum of affine functions, with the sizes of what went into each of its numbers.
type termSizes struct {
	constant, constantSize float64
	terms                  []model.Term
	sizes                  map[model.Var]float64
}

func (s *termSizes) add(factor float64, e model.Expr, state *benders.State) {
	if s.sizes == nil {
		s.sizes = map[model.Var]float64{}
	}
	addConstant := func(value float64) {
		s.constant, s.constantSize = s.constant+factor*value, s.constantSize+math.Abs(factor*value)
	}
	addConstant(e.Constant)
	for _, t := range e.Terms {
		if state != nil && isFixed(state, t.Var) {
			addConstant(t.Coef * state.Lower[t.Var])
			continue
		}
		s.terms = append(s.terms, t.Var.Times(factor*t.Coef))
		s.sizes[t.Var] += math.Abs(factor * t.Coef)
	}
}
