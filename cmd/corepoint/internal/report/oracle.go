package report

import (
	"context"
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/trace"
	"github.com/corepoint/corepoint/model"
)

// oracle solves the blocks after the solve has ended, to learn their true cost. That cost is convex and piecewise linear,
// so it is the upper envelope of finitely many cuts, and the page draws it as such.
type oracle struct {
	ctx          context.Context // its deadline keeps the page from taking long
	problem      *benders.Problem
	lower, upper []float64
}

func newOracle(ctx context.Context, p *benders.Problem) *oracle {
	o := &oracle{ctx: ctx, problem: p}
	for _, v := range p.Master.Vars {
		o.lower, o.upper = append(o.lower, v.Lower), append(o.upper, v.Upper)
	}
	return o
}

// cutAt returns the sum of the blocks' cuts at a point, or the cut of the first that is infeasible. It is nil if time is up,
// or if a block fails.
func (o *oracle) cutAt(subproblem benders.Subproblem, query *benders.Query) *benders.Cut {
	if o.ctx.Err() != nil {
		return nil
	}
	subproblem.Prepare(o.ctx, query)
	sum, slopes := &benders.Cut{}, make([]float64, len(query.Point))
	var cut benders.Cut
	for block := range subproblem.Blocks() {
		cut = benders.Cut{Terms: cut.Terms[:0]}
		if o.ctx.Err() != nil || subproblem.Solve(o.ctx, 0, block, &cut) != nil || cut.Kind == benders.Unbounded {
			return nil
		}
		if cut.Kind == benders.Feasibility {
			return &cut
		}
		sum.Constant += cut.Constant
		for _, t := range cut.Terms {
			slopes[t.Var] += t.Coef
		}
	}
	for j, slope := range slopes {
		sum.Add(model.Var(j), slope)
	}
	return sum
}

// classicAt returns the cut that classic selection gives at a point, within the bounds that elimination had left.
// The LPs of a model start afresh for it, since theirs would still hold the duals that were chosen.
func (o *oracle) classicAt(x, lower, upper []float64, hubs bool) *benders.Cut {
	query := &benders.Query{Choice: benders.Choice{Point: x}, Lower: lower, Upper: upper}
	for _, v := range o.problem.Master.Vars {
		query.Integer = append(query.Integer, v.Integer)
	}
	describer, ok := o.problem.Subproblem.(trace.Describer)
	if hubs || !ok {
		return o.cutAt(o.problem.Subproblem, query)
	}
	return o.cutAt(benders.Linear(blocksAt{o.problem.Subproblem, describer, x}), query)
}

// blocksAt writes the blocks as they are at one point.
type blocksAt struct {
	benders.Subproblem
	describer trace.Describer
	x         []float64
}

func (b blocksAt) Form(block int, lower, upper []float64) *benders.Form {
	return b.describer.Describe(block, b.x, lower, upper)
}

// mostProbes is how often the blocks are solved along one line. Each finds a piece of the cost, or confirms a corner.
const mostProbes = 40

// along returns the cuts that make up the true cost on a line, from t = low to high, or nil. Where the cuts of two points
// meet, the blocks either agree with both, or give a new piece (Eisner and Severance, 1976).
func (o *oracle) along(l line, low, high float64) []*benders.Cut {
	var cuts []*benders.Cut
	probe := func(t float64) (p probed, ok bool) {
		cut := o.cutAt(o.problem.Subproblem, &benders.Query{Choice: benders.Choice{Point: l.at(t)}, Lower: o.lower, Upper: o.upper})
		if cut == nil {
			return p, false
		}
		cuts = append(cuts, cut)
		start := cut.At(l.at(0))
		return probed{t, start, cut.At(l.at(1)) - start, cut.Kind == benders.Feasibility}, true
	}
	left, hasLeft := probe(low)
	right, hasRight := probe(high)
	if !hasLeft || !hasRight {
		return nil
	}
	for waiting := [][2]probed{{left, right}}; len(waiting) > 0 && len(cuts) < mostProbes; waiting = waiting[1:] {
		a, b := waiting[0][0], waiting[0][1]
		t, open := between(a, b, high-low)
		if !open {
			continue
		}
		middle, ok := probe(t)
		if !ok {
			return nil
		}
		waiting = append(waiting, [2]probed{a, middle}, [2]probed{middle, b})
	}
	return cuts
}

// probed is the cut at a place t on a line, as start + slope·t.
type probed struct {
	t, start, slope float64
	infeasible      bool
}

// between returns the place between two probes at which there may be more to learn.
func between(a, b probed, length float64) (t float64, open bool) {
	const (
		near   = 1e-4 // of the line: less than a pixel
		inside = 1e-6 // of the line: the step across the border of a feasibility cut
	)
	switch {
	case a.infeasible:
		t = -a.start/a.slope + inside*length
		return t, a.t < t && t < b.t-near*length
	case b.infeasible:
		t = -b.start/b.slope - inside*length
		return t, a.t+near*length < t && t < b.t
	}
	t = (a.start - b.start) / (b.slope - a.slope)
	bends := b.slope-a.slope > near*near*(math.Abs(a.slope)+math.Abs(b.slope))
	return t, bends && a.t+near*length < t && t < b.t-near*length
}

// across returns the cuts that make up the true cost in a box of two variables, or nil. It follows a grid of lines.
func (o *oracle) across(b box) []*benders.Cut {
	const steps = 8
	var cuts []*benders.Cut
	for axis := range 2 {
		for step := range steps + 1 {
			other := b[1-axis]
			l := line{make([]float64, 2), make([]float64, 2)}
			l.origin[1-axis], l.direction[axis] = other[0]+(other[1]-other[0])*float64(step)/steps, 1
			found := o.along(l, b[axis][0], b[axis][1])
			if found == nil {
				return nil
			}
			cuts = slices.Concat(cuts, found)
		}
	}
	return cuts
}
