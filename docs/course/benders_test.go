package course_test

import (
	"fmt"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/model"
)

// cutAt returns the cut θ ≥ constant + slope·x that the blocks of a model with one master variable give together.
func cutAt(p *model.Problem, choice benders.Choice) (constant, slope float64) {
	blocks := must(decompose.Model(p, nil)).Problem(ctx).Subproblem
	blocks.Prepare(ctx, &benders.Query{Choice: choice, Lower: []float64{0}, Upper: []float64{p.Vars[0].Upper}})
	for b := range blocks.Blocks() {
		var cut benders.Cut
		check(blocks.Solve(ctx, b, b, &cut))
		constant += cut.Constant
		slope += cut.At([]float64{1}) - cut.Constant
	}
	return constant, slope
}

func Example_benders() {
	split := must(decompose.Model(read("wind.lp"), nil))
	result := must(split.Solve(ctx, decompose.Options{}))
	fmt.Printf("%v: %.0f with %.0f turbines\n", result.Status, result.Objective, result.X[0])
	// Output:
	// optimal: 24 with 3 turbines
}

func TestBendersExercise(t *testing.T) {
	p := read("wind.lp")
	p.Vars[3].Upper = 2
	split := must(decompose.Model(p, nil))
	var least []float64
	result := must(split.Solve(ctx, decompose.Options{Options: benders.Options{
		Search: benders.Textbook,
		Observer: benders.ObserverFunc(func(e benders.Event) {
			if e.Kind == benders.CutEvent && e.Cut.Kind == benders.Feasibility {
				least = append(least, -e.Cut.Constant/e.Cut.Terms[0].Coef)
			}
		}),
	}}))
	expect(t, append(least, result.X[0], result.Objective), 4.5, 5, 28)
}

func TestBendersPicture(t *testing.T) {
	p := read("wind.lp")
	price := p.Vars[0].Cost
	picture := newPicture("Each cut is a tangent, and the master goes to the lowest integer point above all cuts", 1)
	g := picture.panel("", axis{"turbines", 0, 8, 1}, axis{"total cost", 0, 45, 10})
	cost := func(x float64) float64 {
		constant, slope := cutAt(p, benders.Choice{Point: []float64{x}})
		return constant + (slope+price)*x
	}
	g.curve(grey+";stroke-width:7;opacity:0.35", 16, cost)
	g.text(point{5.6, 35}, above, grey, "true cost")

	g.text(point{8, 4}, left, orange, "proposals, by round")

	g.curve(grey, 1, func(x float64) float64 { return price * x })

	var proposals []point
	observe := func(e benders.Event) {
		switch e.Kind {
		case benders.RoundEvent:
			x := e.State.Point[0]
			proposals = append(proposals, point{x, price*x + e.Thetas[0]})
		case benders.CutEvent:
			g.curve(blue, 1, func(x float64) float64 { return price*x + e.Cut.At([]float64{x}) })
		}
	}
	options := benders.Options{Search: benders.Textbook, Observer: benders.ObserverFunc(observe)}
	must(must(decompose.Model(p, nil)).Solve(ctx, decompose.Options{Options: options}))
	for k, at := range proposals {
		g.line(orange+dashed, at, point{at[0], cost(at[0])})
		g.dot(at, orange)
		where := below
		if k == 0 {
			at, where = point{0.1, 4.5}, right
		}
		g.text(at, where, orange, fmt.Sprint(k+1))
	}
	if len(proposals) != 3 {
		t.Errorf("the chapter speaks of three rounds, but the proposals are %v", proposals)
	}
	picture.compare(t, "benders.svg")
}
