package simplex

import (
	"context"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// withHiddenRay returns an optimum as it is, unless the problem is in fact unbounded. Where a huge cost must be paid, the duals are
// huge too, and an ordinary slope is lost in their rounding. Among the directions that meet no bound nothing must be paid, so it shows.
func withHiddenRay(ctx context.Context, p *model.Problem, r Result) Result {
	if r.Status != model.Optimal || solving.NoteOnHugeCosts(p, r.X) == "" {
		return r
	}
	recede := func(bound float64) float64 {
		if numeric.IsFinite(bound) {
			return 0
		}
		return bound
	}
	cone := &model.Problem{Sense: p.Sense, Vars: slices.Clone(p.Vars), Rows: slices.Clone(p.Rows)}
	for j, v := range cone.Vars {
		cone.Vars[j].Lower, cone.Vars[j].Upper = recede(v.Lower), recede(v.Upper)
	}
	for i, row := range cone.Rows {
		cone.Rows[i].Lower, cone.Rows[i].Upper = recede(row.Lower), recede(row.Upper)
	}
	found, err := solveFrom(ctx, cone, nil, Options{})
	if err != nil || found.Status != model.Unbounded {
		return r
	}
	return Result{Status: model.Unbounded, Objective: found.Objective, X: r.X, Ray: found.Ray, Basis: r.Basis, Iterations: r.Iterations}
}
