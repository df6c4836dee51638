package trials

// The ways to solve a problem.

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/exact"
	"github.com/corepoint/corepoint/qp"
	"github.com/corepoint/corepoint/simplex"
)

const (
	gap = 1e-9

	// workLimit, in iterations or nodes, is far more than these models need. It turns a hang into a failure.
	workLimit = 20_000
)

// result is what a solver claims.
type result struct {
	exact.Solution
	bound float64
}

func claim(status model.Status, objective, bound float64, x []float64) result {
	return result{exact.Solution{Status: status, Objective: &objective, X: x}, bound}
}

type solver struct {
	name  string
	takes func(p *model.Problem) bool
	solve func(ctx context.Context, p *model.Problem) (result, error)
}

var solvers = []solver{
	{"simplex", isLP, solveLP},
	{"live", isLP, solveLiveLP},
	{"qp", func(p *model.Problem) bool { return !p.HasIntegers() }, solveQP},
	{"bnb", isMIP, func(ctx context.Context, p *model.Problem) (result, error) { return solveMIP(ctx, p, bnb.Options{}) }},
	{"tree", isMIP, func(ctx context.Context, p *model.Problem) (result, error) {
		return solveMIP(ctx, p, bnb.Options{Disable: bnb.Presolve | bnb.AllHeuristics})
	}},
	{"lazy", isMIP, solveWithLazyRows},
	{"benders", isMIP, func(ctx context.Context, p *model.Problem) (result, error) {
		return solveByBenders(ctx, p, benders.Options{})
	}},
	{"pareto", isMIP, func(ctx context.Context, p *model.Problem) (result, error) {
		return solveByBenders(ctx, p, benders.Options{Selector: benders.Papadakos(), Search: benders.Loop})
	}},
}

func isLP(p *model.Problem) bool  { return len(p.Quadratic) == 0 && !p.HasIntegers() }
func isMIP(p *model.Problem) bool { return p.HasIntegers() }

func solveLP(ctx context.Context, p *model.Problem) (result, error) {
	r, err := simplex.Solve(ctx, p, simplex.Options{IterationLimit: workLimit})
	got := claim(r.Status, r.Objective, r.Objective, r.X)
	got.Duals, got.Farkas, got.Ray = r.Duals, r.Farkas, r.Ray
	return got, err
}

// solveLiveLP adds the last row after a first solve.
func solveLiveLP(ctx context.Context, p *model.Problem) (result, error) {
	first, kept := p.Clone(), max(0, len(p.Rows)-1)
	first.Rows = first.Rows[:kept]
	lp, err := simplex.New(first)
	if err != nil {
		return result{}, err
	}
	lp.Solve(ctx, simplex.Options{IterationLimit: workLimit})
	err = lp.AddRows(p.Rows[kept:]...)
	status := lp.Solve(ctx, simplex.Options{IterationLimit: workLimit})
	return claim(status, lp.Objective(), lp.Objective(), lp.Values()), err
}

func solveQP(ctx context.Context, p *model.Problem) (result, error) {
	r, err := qp.Solve(ctx, p, qp.Options{})
	got := claim(r.Status, r.Objective, r.Objective, r.X)
	got.Duals, got.Farkas, got.Ray = r.Duals, r.Farkas, r.Ray
	return got, err
}

func solveMIP(ctx context.Context, p *model.Problem, options bnb.Options) (result, error) {
	options.Gap, options.Threads, options.NodeLimit = gap, 1, workLimit
	r, err := bnb.Solve(ctx, p, options)
	return claim(r.Status, r.Objective, r.Bound, r.X), err
}

// solveWithLazyRows keeps back every other unnamed row until a candidate violates it, unless the rest are unbounded.
func solveWithLazyRows(ctx context.Context, p *model.Problem) (result, error) {
	visible, hidden := p.Clone(), []model.Row{}
	visible.Rows = nil
	for i, row := range p.Rows {
		if i%2 == 0 && row.Name == "" {
			hidden = append(hidden, row)
		} else {
			visible.Rows = append(visible.Rows, row)
		}
	}
	violated := func(x []float64) ([]model.Row, error) {
		return slices.DeleteFunc(slices.Clone(hidden), func(row model.Row) bool { return holdsEasily(row, x) }), nil
	}
	r, err := solveMIP(ctx, visible, bnb.Options{Lazy: violated})
	if errors.Is(err, bnb.ErrUnbounded) {
		return solveMIP(ctx, p, bnb.Options{Lazy: violated})
	}
	return r, err
}

// holdsEasily reports whether x meets the row by more than the rounding of its terms.
func holdsEasily(row model.Row, x []float64) bool {
	activity, noise := row.Activity(x), 0.0
	for _, t := range row.Terms {
		noise += 1e-15 * math.Abs(t.Coef*x[t.Var])
	}
	return row.Lower <= activity-noise && activity+noise <= row.Upper
}

func solveByBenders(ctx context.Context, p *model.Problem, options benders.Options) (result, error) {
	split, err := decompose.Model(p, nil)
	if err != nil {
		return result{}, err
	}
	options.Gap, options.Threads, options.NodeLimit = gap, 1, workLimit
	r, err := split.Solve(ctx, decompose.Options{Options: options})
	if options.Selector != nil && strings.HasPrefix(r.Whole, "rounding error") {
		r.Status = model.NumericalFailure // so that the whole model does not hide how often cuts fail
	}
	return claim(r.Status, r.Objective, r.Bound, r.X), err
}
