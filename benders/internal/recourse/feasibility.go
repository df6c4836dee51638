package recourse

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// elastic is the LP that picks a strong ray from the many that prove a block infeasible:
//
//	min t   subject to   lᵢ − wᵢt ≤ Wᵢy + Tᵢx ≤ uᵢ + wᵢt,
//
// where wᵢ is the largest entry of Tᵢ, and so 0 for a row that does not depend on x. Its dual finds the most violated
// cut with Σ wᵢ|πᵢ| = 1, and a vertex of that set names a minimal infeasible set of linked rows. This is the
// normalization of Fischetti, Salvagnin and Zanette (2010), "A note on the selection of Benders' cuts".
type elastic struct {
	lp    *simplex.LP
	sides []side // one for each of its rows
}

// side is one or both bounds of a row of the form.
type side struct {
	row int
	contact
}

func newElastic(form Form) (*elastic, error) {
	e, p := &elastic{}, &model.Problem{}
	for _, v := range form.Problem.Vars {
		p.Continuous("", v.Lower, v.Upper)
	}
	t := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: 1})
	add := func(s side, terms []model.Term) {
		e.sides, p.Rows = append(e.sides, s), append(p.Rows, model.Row{Terms: terms})
	}
	for i, row := range form.Problem.Rows {
		weight := 0.0
		for _, link := range form.Links[i] {
			weight = max(weight, math.Abs(link.Coef))
		}
		if form.conditionOf(i) != nil {
			weight = solving.LargestCoefficient(row.Terms)
		}
		if weight == 0 {
			add(side{i, contact{true, true}}, row.Terms)
			continue
		}
		if numeric.IsFinite(row.Lower) {
			add(side{i, contact{lower: true}}, append(slices.Clip(row.Terms), t.Times(weight)))
		}
		if numeric.IsFinite(row.Upper) {
			add(side{i, contact{upper: true}}, append(slices.Clip(row.Terms), t.Times(-weight)))
		}
	}
	var err error
	e.lp, err = simplex.New(p)
	return e, err
}

// normalize replaces a feasibility cut by that of the elastic LP, if that passes its check.
func (l *LP) normalize(ctx context.Context) (err error) {
	if l.Off.Has(technique.NormalizedRays) {
		return nil
	}
	if len(l.cut.slopes) == 0 && len(l.cut.conditions) == 0 || l.working.isSifting() {
		return nil // The block is infeasible whatever x is, or too wide for a second LP.
	}
	if l.elastic == nil {
		l.elastic, err = newElastic(l.Form)
		if err != nil {
			return err
		}
	}
	ray, err := l.elasticRay(ctx)
	if ray == nil {
		return err
	}
	clear(l.duals)
	largest := max(slices.Max(ray), -slices.Min(ray))
	for k, multiplier := range ray {
		if math.Abs(multiplier) > noise*largest {
			l.duals[l.elastic.sides[k].row] += multiplier
		}
	}
	l.price(false, true) // The singletons' multipliers follow from the others.
	proved := l.writeTangent(0, nil, &l.spare)
	if proved && l.spare.depth() >= shallowest*l.cut.depth() {
		l.cut, l.spare = l.spare, l.cut
	}
	return nil
}

// shallowest is the least share of the plain cut's depth that the normalized one may have. Less means that the
// elastic LP has lost the violation in its tolerances.
const shallowest = 1e-3

// depth returns the violation that is certain, in units of the largest slope.
func (t *tangent) depth() float64 {
	return (t.value - t.rounding) / cmp.Or(solving.LargestCoefficient(t.slopes), 1)
}

// elasticRay solves the elastic LP at the present point, and returns its multipliers or nil.
func (l *LP) elasticRay(ctx context.Context) ([]float64, error) {
	lp := l.elastic.lp
	for j, v := range l.Problem.Vars {
		if err := lp.SetBounds(model.Var(j), v.Lower, v.Upper); err != nil {
			return nil, err
		}
	}
	for k, s := range l.elastic.sides {
		lower, upper := s.keep(l.rowBounds(s.row))
		if err := lp.SetRowBounds(k, lower, upper); err != nil {
			return nil, err
		}
	}
	// The singletons are rows here, and may make this LP far harder than the block's own. A cut is not worth that.
	const leastPivots, pivotsPerRow = 1000, 5
	switch lp.Solve(ctx, simplex.Options{IterationLimit: leastPivots + pivotsPerRow*len(l.rows)}) {
	case model.Optimal:
		return lp.Duals(), nil
	case model.Infeasible:
		return lp.Farkas(), nil
	}
	return nil, nil
}
