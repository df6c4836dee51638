package report

// The pages of an LP and of a MIP that are solved whole.

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/trace"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

const (
	mostSteps      = 100 // pivots, or rounds of cuts at the root
	mostListedCuts = 12  // of one round
	mostCutTerms   = 12  // of a cut that is written out
	mostDrawnRows  = 200
)

// walk is the steps of such a solve.
type walk struct {
	Unit   string  `json:"unit"` // "pivot" or "cut"; empty if the steps were not recorded
	Steps  []step  `json:"steps"`
	Total  int     `json:"total"`  // of the steps
	Region *region `json:"region"` // of a model with two variables
}

// step is a pivot, or an LP at the root of a search.
type step struct {
	Text  string     `json:"text"`
	Point []number   `json:"point"` // in the plane
	Bound number     `json:"bound"`
	Count int        `json:"count"` // of new cuts
	Cuts  []namedRow `json:"cuts"`  // the first of those

	point []float64
}

// region is the rows and bounds of a model with two variables.
type region struct {
	Names   []string   `json:"names"`
	Integer []bool     `json:"integer"`
	Box     box        `json:"box"`
	Rows    []namedRow `json:"rows"`
	Bounds  []affine   `json:"bounds"`
	Cost    affine     `json:"cost"` // minimized
	Best    []number   `json:"best"`
}

type namedRow struct {
	Name  string   `json:"name"`
	Sides []affine `json:"sides"`
}

// IsPlanar reports whether a model's region can be drawn.
func IsPlanar(p *model.Problem) bool { return len(p.Vars) == 2 && len(p.Rows) <= mostDrawnRows }

// Whole begins the record of a model that is not decomposed. The work is the title of its share of the time.
func (r *Recorder) Whole(p *model.Problem, work string) {
	r.master, r.costSize, r.walk = p, roundoff.CostSize(p), &walk{}
	r.clock.turnTo(work)
}

// Pivots returns the observer of a planar LP, which must not be presolved.
func (r *Recorder) Pivots() func(simplex.Pivot) {
	var story strings.Builder
	tell := trace.Simplex(&story, r.master)
	r.walk.Unit = "pivot"
	return func(pivot simplex.Pivot) {
		r.walk.Total++
		if len(r.pivots) < mostSteps {
			story.Reset()
			tell(pivot)
			r.pivots = append(r.pivots, pivot)
			r.walk.Steps = append(r.walk.Steps, step{Text: strings.Join(strings.Fields(story.String()), " ")})
		}
	}
}

// Search returns the observer of a MIP, whose events should come through a [trace.Sequencer].
func (r *Recorder) Search() func(bnb.Event) {
	var cuts trace.RootCuts
	r.walk.Unit = "cut"
	return func(e bnb.Event) {
		r.noteBounds(e.Nodes, e.Bound, e.Objective)
		switch {
		case e.Kind == bnb.NodeEvent:
			e.NodeBound = float64(r.cost(e.NodeBound))
			r.tree.add(e, r.name)
		case e.Kind == bnb.RootEvent && len(r.walk.Steps) < mostSteps:
			r.noteRoot(e, cuts.New(e))
		}
	}
}

func (r *Recorder) noteRoot(e bnb.Event, cuts []model.Row) {
	if len(cuts) == 0 && len(r.walk.Steps) > 0 {
		return
	}
	next := step{Bound: r.cost(e.Bound), Count: len(cuts)}
	for _, cut := range cuts[:min(len(cuts), mostListedCuts)] {
		listed := namedRow{Name: trace.Namer(r.name).Row(cut, mostCutTerms)}
		if IsPlanar(r.master) {
			listed.Sides = halfPlanes(cut)
		}
		next.Cuts = append(next.Cuts, listed)
	}
	if IsPlanar(r.master) {
		next.point = e.Point()
	}
	r.walk.Steps, r.walk.Total = append(r.walk.Steps, next), r.walk.Total+1
}

// finishWalk places the steps in the plane, if the model has one.
func (r *Recorder) finishWalk(best []float64) *walk {
	if r.walk == nil || r.walk.Unit == "" || !IsPlanar(r.master) {
		return r.walk
	}
	p, w := r.master, *r.walk
	w.Steps = slices.Clone(w.Steps)
	if w.Unit == "pivot" {
		w.Steps = slices.Insert(w.Steps, 0, step{Text: "The method starts with each variable at a bound, or at 0 if it has none."})
		for k, x := range replay(p, r.pivots) {
			w.Steps[k].point = x
		}
	}
	points := append(corners(p), best)
	for k := range w.Steps {
		points = append(points, w.Steps[k].point)
		w.Steps[k].Point = numbers(roundoff.Vector(w.Steps[k].point, roundoff.ValueSize(p)))
	}
	w.Region = newRegion(p, points)
	w.Region.Best = numbers(best)
	return &w
}

func newRegion(p *model.Problem, points [][]float64) *region {
	g := &region{Cost: affine{0, 0, 0}}
	for j, v := range p.Vars {
		g.Names, g.Integer = append(g.Names, solving.VariableName(p, j)), append(g.Integer, v.Integer)
		g.Bounds = append(g.Bounds, halfPlanes(boundsOf(p, j))...)
		g.Cost[1+j] = number(p.Sense.Sign() * v.Cost)
		g.Box[j] = interval(v, append(column(points, j), min(max(0, v.Lower), v.Upper)))
		for _, value := range column(points, j) { // The dual simplex passes through points outside the bounds.
			g.Box[j] = [2]float64{min(g.Box[j][0], value), max(g.Box[j][1], value)}
		}
	}
	for i, row := range p.Rows {
		g.Rows = append(g.Rows, namedRow{solving.RowName(p, i), halfPlanes(row)})
	}
	return g
}

func boundsOf(p *model.Problem, j int) model.Row {
	return model.Row{Lower: p.Vars[j].Lower, Upper: p.Vars[j].Upper, Terms: []model.Term{model.Var(j).Times(1)}}
}

// corners returns the points of a planar region that lie furthest along each axis, where there are such.
func corners(p *model.Problem) (points [][]float64) {
	for _, direction := range [][2]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
		q := &model.Problem{Vars: slices.Clone(p.Vars), Rows: p.Rows}
		q.Vars[0].Cost, q.Vars[1].Cost = direction[0], direction[1]
		if result, err := simplex.Solve(context.Background(), q, simplex.Options{}); err == nil && result.Status == model.Optimal {
			points = append(points, result.X)
		}
	}
	return points
}

// replay returns the basic solution before the first pivot, and after each. A pivot does not say at which bounds the
// nonbasic variables lie, so the LP is solved again and stopped there.
func replay(p *model.Problem, pivots []simplex.Pivot) (points [][]float64) {
	for k := range max(1, len(pivots)) {
		result, err := simplex.Solve(context.Background(), p, simplex.Options{NoPresolve: true, IterationLimit: k + 1})
		states := slices.Concat(result.Basis.Vars, result.Basis.Rows)
		if err != nil || len(states) != len(p.Vars)+len(p.Rows) {
			return points
		}
		if len(pivots) == 0 {
			return [][]float64{vertex(p, states)}
		}
		if k == 0 {
			points = append(points, vertex(p, undo(p, states, pivots[0])))
		}
		points = append(points, vertex(p, states))
	}
	return points
}

// undo returns the states before the first pivot, in which the rows are basic.
func undo(p *model.Problem, states []simplex.State, first simplex.Pivot) []simplex.State {
	before := slices.Clone(states)
	before[first.Leaving] = simplex.Basic
	for j, v := range p.Vars {
		wantsUpper := first.Method == simplex.Dual && p.Sense.Sign()*v.Cost < 0
		switch {
		case j == first.Entering && first.Leaving == first.Entering:
			before[j] = simplex.AtLower + simplex.AtUpper - states[j]
		case numeric.IsFinite(v.Upper) && (wantsUpper || !numeric.IsFinite(v.Lower)):
			before[j] = simplex.AtUpper
		case j == first.Entering || first.Method == simplex.Dual:
			before[j] = simplex.AtLower
		}
	}
	return before
}

// vertex returns the point at which the two nonbasic variables or rows are at their bounds, or nil.
func vertex(p *model.Problem, states []simplex.State) []float64 {
	var tight []affine
	for k, state := range states {
		if state == simplex.Basic {
			continue
		}
		var row model.Row
		if k < len(p.Vars) {
			row = boundsOf(p, k)
		} else {
			row = p.Rows[k-len(p.Vars)]
		}
		bound := row.Lower
		if state == simplex.AtUpper {
			bound = row.Upper
		}
		if math.IsInf(bound, 0) {
			bound = 0
		}
		tight = append(tight, inPlane(-bound, row.Terms))
	}
	if len(tight) != 2 {
		return nil
	}
	a, b := tight[0], tight[1]
	determinant := a[1]*b[2] - a[2]*b[1]
	x := []float64{float64((a[2]*b[0] - a[0]*b[2]) / determinant), float64((a[0]*b[1] - a[1]*b[0]) / determinant)}
	if numeric.FirstNotFinite(x) >= 0 {
		return nil
	}
	return x
}
