package course_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

func Example_branch() {
	p := read("fleet.lp")
	options := bnb.Options{Disable: ^bnb.Technique(0)} // nothing but branching
	options.Observer = func(event bnb.Event) {
		if event.Kind != bnb.NodeEvent {
			return
		}
		fmt.Printf("%*snode %d", 2*event.Depth, "", event.Node)
		if branch := event.Branch; event.Depth > 0 {
			relation := map[bool]string{false: "≤", true: "≥"}[branch.Up]
			fmt.Printf(", %s %s %v", p.Vars[branch.Var].Name, relation, branch.Value)
		}
		switch event.Outcome {
		case bnb.Branched:
			fmt.Printf(": bound %.2f, branch\n", event.NodeBound)
		case bnb.Integral:
			fmt.Printf(": a solution of %.0f\n", event.NodeBound)
		case bnb.Pruned:
			fmt.Println(": prune")
		}
	}
	result := must(bnb.Solve(ctx, p, options))
	fmt.Println(result.Objective, "at", result.X)
	// Output:
	// node 1: bound 23.27, branch
	//   node 2, trucks ≥ 3: bound 21.00, branch
	//     node 3, vans ≤ 1: bound 20.00, branch
	//       node 4, trucks ≥ 4: prune
	//       node 5, trucks ≤ 3: a solution of 19
	//     node 6, vans ≥ 2: prune
	//   node 7, trucks ≤ 2: a solution of 22
	// 22 at [3 2]
}

func Example_cut() {
	const vans, trucks model.Var = 0, 1
	lp := must(simplex.New(read("fleet.lp")))
	lp.Solve(ctx, simplex.Options{})
	check(lp.AddRows(model.Sum(vans, trucks).AtMost(5)))
	lp.Solve(ctx, simplex.Options{})
	fmt.Printf("bound %.2f at %.2f, pivots: %d\n", lp.Objective(), lp.Values(), lp.Iterations())
	// Output:
	// bound 22.67 at [2.33 2.67], pivots: 1
}

func fleetCuts() []model.Row {
	const vans, trucks model.Var = 0, 1
	return []model.Row{model.Sum(vans, trucks).AtMost(5), model.Sum(vans, trucks.Times(2)).AtMost(7)}
}

func TestBranchExercise(t *testing.T) {
	p := read("fleet.lp")
	p.Rows = append(p.Rows, fleetCuts()...)
	result := must(simplex.Solve(ctx, p, simplex.Options{}))
	expect(t, append(result.X, result.Objective), 3, 2, 22)
}

func TestBranchPicture(t *testing.T) {
	p := read("fleet.lp")
	picture := newPicture("A branch and a cut both remove the fractional optimum, and no integer point", 2)
	start := func(title string) *panel {
		g := picture.panel(title, axis{"vans", 0, 5, 1}, axis{"trucks", 0, 4, 1})
		g.region(p.Rows, paleOrange)
		return g
	}
	optimum := func(g *panel, rows []model.Row, colour string, where side) {
		result := must(simplex.Solve(ctx, &model.Problem{Sense: p.Sense, Vars: p.Vars, Rows: rows}, simplex.Options{}))
		g.dot(point(result.X), colour)
		g.text(point(result.X), where, colour, fmt.Sprintf("%.4g", result.Objective))
	}
	finish := func(g *panel, pieces []model.Row, sides ...side) {
		for _, piece := range pieces {
			g.region(append(slices.Clone(p.Rows), piece), paleBlue)
			g.boundary(piece, blue+dashed)
		}
		for k := range 20 {
			if at := (point{float64(k % 5), float64(k / 5)}); p.CheckSolution(at[:], 1e-9) == nil {
				g.speck(at)
			}
		}
		optimum(g, p.Rows, orange, right)
		for k, piece := range pieces {
			optimum(g, append(slices.Clone(p.Rows), piece), blue, sides[k])
		}
	}
	var children []model.Row
	must(bnb.Solve(ctx, p, bnb.Options{Disable: ^bnb.Technique(0), Observer: func(event bnb.Event) {
		if event.Kind == bnb.NodeEvent && event.Depth == 1 && children == nil {
			v, down := model.Sum(event.Branch.Var), event.Branch.Value
			if event.Branch.Up {
				down--
			}
			children = []model.Row{v.Between(math.Inf(-1), down), v.AtLeast(down + 1)}
		}
	}}))
	finish(start("Branch"), children, below, above)
	finish(start("Cut"), fleetCuts()[:1], left)
	picture.compare(t, "branch-and-cut.svg")
}
