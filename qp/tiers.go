package qp

// Tiers of cost. Where the optimum must pay a cost of 10²⁰, no ceiling helps, and beside it the iteration cannot see the other costs.
// But then the huge costs alone decide where the optimum lies: on the optimal face of the linear program that has only them.
// On that face they are constant, and an ordinary QP is left. The multipliers of the two problems add up to those of the whole.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

const (
	// A tier ends where the next cost is this many times smaller.
	tierGap = 1e3

	// maxTiers bounds the ways in which the costs are split.
	maxTiers = 4

	// A multiplier is rounding noise if it is below this share of the terms that it was computed from.
	multiplierNoise = 1e-12
)

// topTiers returns the sets of variables whose costs may dwarf the rest of the objective, the smallest set first.
// A cost is measured for the given unit of its variable.
func topTiers(p *model.Problem, unit func(j int) float64) (tiers [][]int) {
	var order []int
	size := func(j int) float64 { return math.Abs(p.Vars[j].Cost) * unit(j) }
	for j, v := range p.Vars {
		if v.Cost != 0 {
			order = append(order, j)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(size(b), size(a)) })
	for k := 1; k <= len(order) && len(tiers) < maxTiers; k++ {
		if k == len(order) || size(order[k-1]) >= tierGap*size(order[k]) {
			tiers = append(tiers, order[:k])
		}
	}
	return tiers
}

// solveByTiers takes up a problem on which the iteration has failed. It returns the first verdict that passes its check.
func (m *method) solveByTiers(ctx context.Context, p *model.Problem, failed Result) Result {
	m.form.widened = false // The verdicts are on p as it is.
	asGiven, asScaled := func(int) float64 { return 1 }, func(j int) float64 { return m.form.unit[j] }
	for _, vars := range slices.Concat(topTiers(p, asGiven), topTiers(p, asScaled)) {
		top, solved := solveTier(ctx, p, vars)
		if !solved {
			continue
		}
		for _, noise := range [...]float64{0, multiplierNoise} { // Only the check can tell a small dual from noise.
			top.dropDualsBelow(noise)
			result := m.solveOnFace(ctx, p, top)
			if result.Status != model.NumericalFailure && m.holds(p, result) {
				result.Iterations, result.Warnings = m.iterations, failed.Warnings
				return result
			}
		}
	}
	failed.Status, failed.Iterations = cmp.Or(solving.Halted(ctx), failed.Status), m.iterations
	return failed
}

// tier is the linear program that has only the huge costs, and its optimum.
type tier struct {
	*model.Problem // whose costs are divided by unit
	unit           float64
	optimum        simplex.Result
}

// solveTier minimizes the costs of the given variables, and reports whether they have an optimum.
func solveTier(ctx context.Context, p *model.Problem, vars []int) (tier, bool) {
	root := inverseRoot(math.Abs(p.Vars[vars[len(vars)-1]].Cost))
	t := tier{Problem: &model.Problem{Sense: p.Sense, Vars: slices.Clone(p.Vars), Rows: p.Rows}, unit: 1 / (root * root)}
	for j := range t.Vars {
		t.Vars[j].Cost = 0
	}
	for _, j := range vars {
		t.Vars[j].Cost = p.Vars[j].Cost / t.unit
	}
	var err error
	t.optimum, err = simplex.Solve(ctx, t.Problem, simplex.Options{})
	return t, err == nil && t.optimum.Status == model.Optimal
}

// dropDualsBelow sets to zero the duals whose terms are below a share of the largest, and those that press on no limit.
func (t tier) dropDualsBelow(share float64) {
	duals, sizes := t.optimum.Duals, make([]float64, len(t.Rows))
	for i, row := range t.Rows {
		sizes[i] = math.Abs(duals[i]) * solving.LargestCoefficient(row.Terms)
	}
	floor := share * largest(sizes)
	for i := range t.Rows {
		if sizes[i] <= floor || math.IsInf(t.limit(i), 0) {
			duals[i] = 0
		}
	}
}

// limit returns the one of row i on which its dual presses.
func (t tier) limit(i int) float64 {
	return numeric.BoundFor(t.Sense.Sign()*t.optimum.Duals[i], t.Rows[i].Lower, t.Rows[i].Upper)
}

// solveOnFace minimizes the rest of the objective on the tier's optimal face, and adds the tier's multipliers to its own.
func (m *method) solveOnFace(ctx context.Context, p *model.Problem, t tier) Result {
	face := p.Clone()
	factors, reduced := t.holdRows(face), t.holdVariables(face)
	result := Result{Status: model.Optimal, X: t.optimum.X, Duals: make([]float64, len(factors)), ReducedCosts: make([]float64, len(reduced))}
	var err error
	if hasObjective(face) {
		options := m.options
		options.Observer, options.IterationLimit = nil, max(1, options.IterationLimit-m.iterations)
		result, err = new(method).solveProblem(ctx, face, options)
		m.iterations += result.Iterations
	}
	if err == nil && result.Status != model.Optimal {
		return result
	}
	// The tolerance of the held rows must not have bought any of the huge costs off.
	if err != nil || math.Abs(t.Objective(result.X)-t.optimum.Objective) > m.maxGap()*max(1/t.unit, math.Abs(t.optimum.Objective)) {
		return Result{Status: model.NumericalFailure}
	}
	result.Objective = p.Objective(result.X)
	for i, y := range t.optimum.Duals {
		result.Duals[i] = t.unit*y + factors[i]*result.Duals[i]
	}
	for j, d := range reduced {
		result.ReducedCosts[j] += t.unit * d
	}
	return result
}

func hasObjective(p *model.Problem) bool {
	return len(p.Quadratic) > 0 || slices.ContainsFunc(p.Vars, func(v model.Variable) bool { return v.Cost != 0 })
}

// holdRows makes an equation of each row of face that has a dual in the tier. Its tolerance is then worth much, so a row
// of small terms is multiplied by a factor that brings them near 1. It returns the factors.
func (t tier) holdRows(face *model.Problem) []float64 {
	factors := slices.Repeat([]float64{1}, len(t.Rows))
	for i, row := range t.Rows {
		if t.optimum.Duals[i] == 0 {
			continue
		}
		size := math.Abs(t.limit(i))
		for _, term := range row.Terms {
			size = max(size, math.Abs(term.Coef*t.optimum.X[term.Var]))
		}
		if size < 1 && size > multiplierNoise*solving.LargestCoefficient(row.Terms) {
			root := inverseRoot(size)
			factors[i] = root * root
		}
		face.Rows[i] = model.Expr{Terms: row.Terms}.Times(factors[i]).Equals(factors[i] * t.limit(i))
	}
	return factors
}

// holdVariables takes the tier's costs out of face, and fixes each variable that has a reduced cost in the tier. It returns those.
func (t tier) holdVariables(face *model.Problem) []float64 {
	reduced, terms := make([]float64, len(t.Vars)), make([]float64, len(t.Vars))
	for i, row := range t.Rows {
		for _, term := range row.Terms {
			reduced[term.Var] -= t.optimum.Duals[i] * term.Coef
			terms[term.Var] += math.Abs(t.optimum.Duals[i] * term.Coef)
		}
	}
	for j, v := range t.Vars {
		if v.Cost != 0 {
			face.Vars[j].Cost = 0
		}
		reduced[j] += v.Cost
		if t.optimum.Basis.Vars[j] == simplex.Basic || math.Abs(reduced[j]) <= multiplierNoise*terms[j] {
			reduced[j] = 0
			continue
		}
		face.Vars[j].Lower, face.Vars[j].Upper = t.optimum.X[j], t.optimum.X[j]
	}
	return reduced
}
