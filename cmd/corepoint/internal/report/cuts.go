package report

// What the page needs to draw the cuts of a round. All costs are those of the minimized problem, and include the master's own.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

const (
	mostDrawnCuts = 6         // of one round
	mostEarlier   = 10        // cuts of earlier rounds that are kept for each end of a slice, and for its middle
	mostKeptTerms = 4_000_000 // in the points and cuts of all rounds

	sameCost = 1e-7 // the share of their constants within which two cuts meet at a point

	// oracleTime is how long a page may spend on the true cost.
	oracleTime = 2 * time.Second
)

// roundCuts is what a round did, in the master's variables.
type roundCuts struct {
	point, separated, core sparsePoint
	lower, upper           sparsePoint // what was left of the bounds
	theta                  float64
	cuts                   []*benders.Cut // feasibility cuts, and optimality cuts on the whole of θ
	sum                    *benders.Cut   // of all blocks' cuts, if they were feasible
	classic                bool           // the blocks were solved at the master's point, with no core point
}

// shown returns the cuts that the round added, or else the one that the blocks gave in vain.
func (c *roundCuts) shown() []*benders.Cut {
	if len(c.cuts) == 0 && c.sum != nil {
		return []*benders.Cut{c.sum}
	}
	return c.cuts
}

// landscape is what all rounds share.
type landscape struct {
	Sign    number   `json:"sign"`    // −1 if the model is maximized, and costs are shown negated
	Names   []string `json:"names"`   // of a master's one or two variables
	Integer []bool   `json:"integer"` // likewise
	Relaxed bool     `json:"relaxed"` // the blocks have integers, which the true cost leaves out
	Parts   bool     `json:"parts"`   // the master has several θ
	Optimal bool     `json:"optimal"` // the best solution has been proved so
	Plane   *plane   `json:"plane"`
}

// plane is the space of a master with two variables.
type plane struct {
	Box   box      `json:"box"`
	Rows  []affine `json:"rows"` // the master's own, as half-planes
	Floor []affine `json:"floor"`
	Truth cutSet   `json:"truth"`
	Best  []number `json:"best"`
}

// cutSet is some cuts as functions in a figure.
type cutSet struct {
	Tangents []affine `json:"tangents"` // the cost is at least each
	Walls    []affine `json:"walls"`    // feasibility cuts, as half-planes
}

// planeRound is a round in the plane.
type planeRound struct {
	Cuts    cutSet   `json:"cuts"`
	Classic []affine `json:"classic"`
	Point   []number `json:"point"`
	Guide   []number `json:"guide"`
}

// slice is a round along a line: the axis of a master's one variable, or else the way from its point to the best solution.
type slice struct {
	Range   [2]float64 `json:"range"`
	Start   string     `json:"start"` // what lies at t = 0: "master", "guide", "earlier", or empty for an axis
	Truth   cutSet     `json:"truth"` // empty if there was no time for it
	Earlier cutSet     `json:"earlier"`
	Cuts    cutSet     `json:"cuts"`
	Classic []affine   `json:"classic"` // the cut of classic selection, if it is another
	Tight   bool       `json:"tight"`   // both are exact at the master's point, which is then degenerate
	Ends    [][]number `json:"ends"`    // of the line, in the plane

	Master []number `json:"master"` // t, and the cost that the master believes
	Guide  []number `json:"guide"`  // t, if the guiding point is on the line
	Best   []number `json:"best"`   // t and cost
}

// artist turns the recorded cuts into figures.
type artist struct {
	*oracle
	master    *model.Problem
	hubs      bool
	best      []float64 // or nil
	objective float64
	rounds    []round
	spell     func(*benders.Cut) string
}

// drawCuts adds their figures to the rounds, and returns what they share, or nil if there is nothing to draw.
func (r *Recorder) drawCuts(rounds []round, summary Summary) *landscape {
	if !slices.ContainsFunc(rounds, func(r round) bool { return r.kept != nil }) || len(r.problem.Master.Vars) == 0 {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), oracleTime)
	defer cancel()
	master := r.problem.Master
	sign := master.Sense.Sign()
	a := &artist{newOracle(ctx, r.problem), master, r.instance != nil, r.best, sign * r.bestObjective, rounds, r.spell}
	whole := &landscape{Sign: number(sign), Relaxed: r.problem.Exact != nil, Parts: r.severalParts, Optimal: summary.Optimal}
	for j := 0; j < len(master.Vars) && len(master.Vars) <= 2; j++ {
		whole.Names, whole.Integer = append(whole.Names, r.nameIn(master, model.Var(j))), append(whole.Integer, master.Vars[j].Integer)
	}
	switch len(master.Vars) {
	case 1:
		a.drawAxis()
	case 2:
		whole.Plane = a.drawPlane()
		fallthrough
	default:
		a.drawSlices()
	}
	return whole
}

func (a *artist) dense(p sparsePoint) []float64 { return p.dense(len(a.master.Vars)) }

// guide returns a round's core point, or the point that was separated in place of the master's, or nil.
func (a *artist) guide(c *roundCuts) []float64 {
	if c.core == nil && !slices.Equal(c.separated, c.point) {
		return a.dense(c.separated)
	}
	return a.dense(c.core)
}

// visited returns the points that the figures must hold.
func (a *artist) visited() [][]float64 {
	points := [][]float64{a.best}
	for _, r := range a.rounds {
		if r.kept != nil {
			points = append(points, a.dense(r.kept.point), a.dense(r.kept.separated), a.dense(r.kept.core))
		}
	}
	return points
}

// value returns a cut at a point. The master's own cost is added to an optimality cut.
func (a *artist) value(cut *benders.Cut, x []float64) float64 {
	if cut.Kind == benders.Feasibility {
		return cut.At(x)
	}
	return cut.At(x) + a.master.Sense.Sign()*a.master.Objective(x)
}

// project writes cuts as functions of the steps from an origin to each of some points.
func (a *artist) project(cuts []*benders.Cut, origin []float64, points ...[]float64) (set cutSet) {
	for _, cut := range cuts {
		start := a.value(cut, origin)
		function := affine{number(start)}
		for _, x := range points {
			function = append(function, number(a.value(cut, x)-start))
		}
		if cut.Kind == benders.Feasibility {
			set.Walls = appendNew(set.Walls, function)
		} else {
			set.Tangents = appendNew(set.Tangents, function)
		}
	}
	return set
}

// floor returns the bound that θ has before any cut, if there is one.
func (a *artist) floor() []*benders.Cut {
	floor := &benders.Cut{}
	for _, block := range a.problem.Subproblem.Blocks() {
		floor.Constant += block.Lower
	}
	if !numeric.IsFinite(floor.Constant) {
		return nil
	}
	return []*benders.Cut{floor}
}

// rival returns the classic cut at the master's point, if the round has chosen its optimality cut in another way.
func (a *artist) rival(r *round) []*benders.Cut {
	if r.kept.classic || r.kept.point == nil || r.kept.sum == nil {
		return nil
	}
	cut := a.classicAt(a.dense(r.kept.point), a.dense(r.kept.lower), a.dense(r.kept.upper), a.hubs)
	if cut != nil && cut.Kind == benders.Optimality {
		return []*benders.Cut{cut}
	}
	return nil
}

// unlike returns the tangent of a rival, unless it is one of the round's own.
func unlike(rival, own cutSet) []affine {
	return slices.DeleteFunc(rival.Tangents, func(a affine) bool { return slices.ContainsFunc(own.Tangents, a.resembles) })
}

// drawAxis draws every round of a master with one variable.
func (a *artist) drawAxis() {
	axis, shown := line{[]float64{0}, []float64{1}}, interval(a.master.Vars[0], column(a.visited(), 0))
	truth := a.along(axis, shown[0], shown[1])
	a.eachRound(func(r *round, earlier, rival []*benders.Cut) {
		r.Slice = a.newSlice(r, axis, shown, truth, earlier, rival)
		r.Slice.Guide = numbers(a.guide(r.kept))
		if x := a.dense(r.kept.point); x != nil {
			r.Slice.Master = numbers([]float64{x[0], a.belief(r.kept)})
		}
		if a.best != nil {
			r.Slice.Best = numbers([]float64{a.best[0], a.objective})
		}
	})
}

// eachRound calls draw with each round that was kept, the cuts before it, and its rival.
func (a *artist) eachRound(draw func(r *round, earlier, rival []*benders.Cut)) {
	earlier := a.floor()
	for k := range a.rounds {
		if r := &a.rounds[k]; r.kept != nil {
			draw(r, earlier, a.rival(r))
			if r.Cuts == 0 && r.kept.sum != nil {
				r.Unused = a.spell(r.kept.sum)
			}
			earlier = append(earlier, r.kept.cuts...)
		}
	}
}

// belief returns the cost of the master's point, as the master sees it.
func (a *artist) belief(c *roundCuts) float64 {
	return a.value(&benders.Cut{Constant: c.theta}, a.dense(c.point))
}

// drawSlices draws each round along the line from the master's point to the best solution. Where those are the same,
// the line starts at an earlier point, or at a later one.
func (a *artist) drawSlices() {
	points := slices.DeleteFunc(a.visited(), func(x []float64) bool { return x == nil })
	target := a.best
	if target == nil {
		target = points[len(points)-1]
	}
	differs := func(x []float64) bool { return x != nil && !floats.EqualApprox(x, target, 1e-9) }
	var other []float64
	if k := slices.IndexFunc(points, differs); k >= 0 {
		other = points[k]
	}
	a.eachRound(func(r *round, earlier, rival []*benders.Cut) {
		x, guide := a.dense(r.kept.point), a.guide(r.kept)
		from, start, at := x, "master", 0.0
		switch {
		case differs(x):
			other = x
		case differs(guide):
			from, start, at = guide, "guide", 1
		case other != nil:
			from, start, at = other, "earlier", 1
		default:
			return
		}
		l := lineThrough(from, target)
		r.Slice = a.newSlice(r, l, [2]float64{0, 1}, a.along(l, 0, 1), earlier, rival)
		r.Slice.Start = start
		if x != nil {
			r.Slice.Master = numbers([]float64{at, a.belief(r.kept)})
		}
		if start == "guide" {
			r.Slice.Guide = []number{0}
		}
		if a.best != nil {
			r.Slice.Best = numbers([]float64{1, a.objective})
		}
		if r.Plane != nil {
			r.Slice.Ends = [][]number{numbers(from), numbers(target)}
			r.Plane.Classic = unlike(a.inPlane(rival), r.Plane.Cuts)
		}
	})
}

func (a *artist) newSlice(r *round, l line, shown [2]float64, truth, earlier, rival []*benders.Cut) *slice {
	origin, step := l.origin, l.at(1)
	s := &slice{Range: shown, Truth: a.project(truth, origin, step), Cuts: a.project(r.kept.shown(), origin, step)}
	before := a.project(earlier, origin, step)
	s.Earlier = cutSet{highest(before.Tangents, shown), highest(before.Walls, shown)}
	s.Classic = unlike(a.project(rival, origin, step), s.Cuts)
	if len(s.Classic) > 0 {
		x := a.dense(r.kept.point)
		s.Tight = math.Abs(r.kept.sum.At(x)-rival[0].At(x)) <= sameCost*(math.Abs(r.kept.sum.Constant)+math.Abs(rival[0].Constant))
		r.Classic = a.spell(rival[0])
	}
	return s
}

// highest keeps the functions that are among the highest at the ends of an interval, or in its middle.
func highest(functions []affine, shown [2]float64) (kept []affine) {
	for _, t := range []float64{shown[0], (shown[0] + shown[1]) / 2, shown[1]} {
		slices.SortStableFunc(functions, func(f, g affine) int { return cmp.Compare(g[0]+g[1]*number(t), f[0]+f[1]*number(t)) })
		for _, f := range functions[:min(len(functions), mostEarlier)] {
			kept = appendNew(kept, f)
		}
	}
	return kept
}

func (a *artist) inPlane(cuts []*benders.Cut) cutSet {
	return a.project(cuts, []float64{0, 0}, []float64{1, 0}, []float64{0, 1})
}

// drawPlane draws every round of a master with two variables.
func (a *artist) drawPlane() *plane {
	p, points := &plane{Best: numbers(a.best), Floor: a.inPlane(a.floor()).Tangents}, a.visited()
	for j := range p.Box {
		p.Box[j] = interval(a.master.Vars[j], column(points, j))
	}
	for _, row := range a.master.Rows {
		p.Rows = append(p.Rows, halfPlanes(row)...)
	}
	p.Truth = a.inPlane(a.across(p.Box))
	for k := range a.rounds {
		if r := &a.rounds[k]; r.kept != nil {
			r.Plane = &planeRound{Cuts: a.inPlane(r.kept.shown()), Point: numbers(a.dense(r.kept.point)), Guide: numbers(a.guide(r.kept))}
		}
	}
	return p
}
