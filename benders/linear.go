package benders

import (
	"context"
	"errors"
	"fmt"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// Linear returns the subproblem that solves each block's linear program by the simplex method. Consecutive blocks
// whose forms share one [model.Problem] share one LP and its basis.
//
// For any duals π of the rows, with reduced costs d = c − Wᵀπ, weak duality gives the cut
//
//	θ ≥ Σ πᵢ·(the bound of row i) + Σ dⱼ·(the bound of yⱼ) − πᵀ Links(x),
//
// where the sign of each multiplier picks the bound. A Farkas ray gives a feasibility cut in the same way, with c = 0.
// The ray is checked, and normalized as Fischetti, Salvagnin and Zanette (2010) propose. The multipliers of rows that are
// capacities, Σ aₖyₖ ≤ t·xⱼ, are completed by a knapsack, and such a block gives an optimality cut where it is infeasible too.
func Linear(former Former) Subproblem { return &linear{Former: former} }

type linear struct {
	Former
	query *Query
	off   technique.Set
	lanes [laneCount]*recourse.LP
}

func (l *linear) Prepare(ctx context.Context, query *Query) {
	l.query, l.off = query, technique.Off(ctx)
}

func (l *linear) Solve(ctx context.Context, lane, block int, cut *Cut) error {
	lp, err := l.load(lane, block, l.query)
	if err != nil {
		return err
	}
	found := recourse.Cut{Terms: cut.Terms}
	domain := recourse.Domain{Lower: l.query.Lower, Upper: l.query.Upper, Integer: l.query.Integer}
	query := recourse.Query{Point: l.query.Point, Core: l.query.Core, Domain: domain}
	if l.query.Enough != nil {
		query.Enough = &l.query.Enough[block]
	}
	status, err := lp.Separate(ctx, query, &found)
	cut.Constant, cut.Terms, cut.Rounding, cut.Multipliers = found.Constant, found.Terms, found.Rounding, found.Multipliers
	switch status {
	case model.Infeasible:
		cut.Kind = Feasibility
	case model.Unbounded:
		cut.Kind = Unbounded
	}
	return err
}

// Penalized implements [recourse.Penalizing].
func (l *linear) Penalized(lane int) *recourse.Cut {
	if lp := l.lanes[lane]; lp.HasPenalized {
		return &lp.Penalized
	}
	return nil
}

// load checks a block's form, and returns the lane's LP with that form in it.
func (l *linear) load(lane, block int, query *Query) (*recourse.LP, error) {
	form := l.Form(block, query.Lower, query.Upper)
	if form == nil || form.Problem == nil || len(form.Links) != len(form.Problem.Rows) {
		return nil, errors.New("its form needs a problem, and links for each row")
	}
	for i, links := range form.Links {
		for _, t := range links {
			if t.Var < 0 || int(t.Var) >= len(query.Point) || !numeric.IsFinite(t.Coef) {
				return nil, fmt.Errorf("row %d links to variable %d by %v, but needs one of the master's and a finite number", i, t.Var, t.Coef)
			}
		}
	}
	if lp := l.lanes[lane]; lp != nil && lp.Problem == form.Problem {
		lp.Links = form.Links
		return lp, nil
	}
	if err := form.Problem.Validate(); err != nil {
		return nil, err
	}
	if err := form.Problem.RefuseDisjunctions("a linear subproblem"); err != nil {
		return nil, err
	}
	if form.Problem.Sense != model.Minimize || form.Problem.HasIntegers() || len(form.Problem.Quadratic) > 0 {
		return nil, errors.New("its form must be a minimized linear program")
	}
	lp, err := recourse.New(recourse.Form{Problem: form.Problem, Links: form.Links, Off: l.off})
	if err == nil {
		l.lanes[lane] = lp
	}
	return lp, err
}
