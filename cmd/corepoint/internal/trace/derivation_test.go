package trace

import (
	"io"
	"math"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/internal/facility"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

func solveSplit(t *testing.T, p *model.Problem, split decompose.Split, options benders.Options) {
	t.Helper()
	d, err := decompose.Model(p, split)
	if err != nil {
		t.Fatal(err)
	}
	options.Itemize = true
	if result, err := d.Solve(t.Context(), decompose.Options{Options: options}); err != nil || result.Status != model.Optimal {
		t.Fatal(result, err)
	}
}

func TestACutIsDerivedByName(t *testing.T) {
	story := new(strings.Builder)
	solveSplit(t, parse(t, `min;5 turbines + 6 w + 2 s + 3 standby;st;winter: turbines + w + standby >= 6;summer: turbines + s >= 6.5
		bounds;turbines <= 8;s <= 2;standby <= 0.25;general;turbines;end`), nil, benders.Options{Search: benders.Textbook, Observer: Benders(story, nil)})
	requireSentences(t, story,
		"block 2: summer 1 × (6.5 - turbines) block 2: s ≤ 2 -1 × 2 Their sum is the feasibility cut 0 ≥ 4.5 - turbines",
		"block 1: winter 6 × (6 - turbines) block 1: standby ≤ 0.25 -3 × 0.25 block 2: summer 2 × (6.5 - turbines) Their sum is the cut θ ≥ 48.25 - 8 turbines",
		"The master is solved to optimality. Bound 25, no solution yet.")
}

// auditor adds up the lines of each derivation, and follows the causes of the bound.
type auditor struct {
	t               *testing.T
	story           *roundStory
	bound           float64
	derived, lifted int
	mayLift         bool
}

func (a *auditor) Observe(e benders.Event) {
	a.story.Observe(e)
	closes := e.Kind == benders.IncumbentEvent && e.Bound == e.Objective
	if e.Bound != a.bound && numeric.IsFinite(e.Bound) && !closes && e.Cause == "" {
		a.t.Errorf("the bound moves to %v at a %v event, without a cause", e.Bound, e.Kind)
	}
	a.bound = e.Bound
	if e.Kind != benders.CutEvent {
		return
	}
	if len(e.Items) == 0 {
		if e.Origin == "" {
			a.t.Errorf("a cut of round %d has neither blocks nor an origin", e.Rounds)
		}
		return
	}
	a.story.work = 0
	d := a.story.deriveCut(e.State.Problem.Subproblem.(Describer), e)
	a.derived++
	for _, rest := range d.rests {
		if strings.HasPrefix(rest.label, "lifting") && !a.mayLift {
			a.lifted++
		}
	}
	x := make([]float64, len(e.State.Lower))
	for j := range x {
		x[j] = math.Sqrt(float64(j + 2))
	}
	sum, size := 0.0, 0.0
	for _, line := range append(d.lines, d.rests...) {
		term := line.multiplier * (line.Constant + model.Row{Terms: line.Terms}.Activity(x))
		sum, size = sum+term, size+math.Abs(term)
	}
	if math.Abs(sum-e.Cut.At(x)) > 1e-6*size {
		a.t.Errorf("the lines of round %d add up to %v, and the cut to %v: %+v", e.Rounds, sum, e.Cut.At(x), d)
	}
}

func newAuditor(t *testing.T) *auditor {
	return &auditor{t: t, story: &roundStory{narrator: narrator{out: io.Discard}}, bound: math.Inf(-1)}
}

// Rows and duals alone must explain the cuts of linear blocks, however the duals were chosen.
func TestTheLinesAddUpToTheCut(t *testing.T) {
	for _, options := range []benders.Options{{}, {Search: benders.Textbook}, {Selector: benders.MagnantiWong(10), Aggregation: benders.Summed}} {
		a := newAuditor(t)
		options.Observer = a
		solveSplit(t, facility.Generate(5, 6, 2).Model(), nil, options)
		for _, routing := range []hlrp.Routing{hlrp.Single, hlrp.Multiple, hlrp.Paper} {
			a.mayLift = routing == hlrp.Single && options.Search != benders.Textbook // It does so at fractional points.
			in, _ := hlrp.Generate(hlrp.GenerateOptions{Nodes: 6, Routing: routing})
			a.story, a.bound, options.Itemize = newAuditor(t).story, math.Inf(-1), true
			if _, err := hlrp.Solve(t.Context(), in, hlrp.Options{Options: options}); err != nil {
				t.Fatal(err)
			}
		}
		if a.derived < 10 || a.lifted > 0 {
			t.Errorf("%v: %d cuts were derived, and %d of them needed more than duals", options.Search, a.derived, a.lifted)
		}
	}
}

// This block is infeasible whatever x is, so its rays with the cut's slopes have no highest constant.
func TestARayIsFoundAmongMany(t *testing.T) {
	form := &benders.Form{
		Problem: parse(t, "min;0 y + 0 z;st;r0: z = 1.7;r1: - z - y >= 10.7;bounds;z <= 2.5;end"),
		Links:   [][]model.Term{{model.Var(0).Times(1.1)}, {model.Var(0).Times(-1)}},
	}
	cut := &benders.Cut{Kind: benders.Feasibility, Constant: 6.2, Terms: []model.Term{model.Var(0).Times(-0.05)}}
	state := &benders.State{Problem: &benders.Problem{Master: &model.Problem{}}, Lower: []float64{0}, Upper: []float64{7}}
	lines := derive(form, cut, []float64{0}, state)
	if missing := remainder(cut, lines, state); missing.Constant != 0 || missing.Terms != nil {
		t.Errorf("%v leave %v", lines, missing)
	}
}

func TestAModelThatCannotBeSplitIsSearchedPlainly(t *testing.T) {
	story := new(strings.Builder)
	solveSplit(t, parse(t, "max;4 vans + 5 trucks;st;3 vans + 2 trucks <= 13;2 vans + 5 trucks <= 18;general;vans trucks;end"), nil,
		benders.Options{Search: benders.Textbook, Observer: Benders(story, nil)})
	requireSentences(t, story, "Node 1, the root, has the bound 23.272727 at a fractional point: branch. Bound 23.272727, no solution yet.",
		"Bound 22, best solution 22, gap 0%.")
}

func TestWhatDualsCannotExplainIsNamed(t *testing.T) {
	for text, split := range map[string]decompose.Split{
		"max;- b + y;st;2 y - 5 b <= 0;binary;b;general;y;end":                       {0, 1},
		"min;- 3 b + y;st;on: b = 1 -> y >= 5;y + b >= 0;bounds;y <= 9;binary;b;end": nil,
	} {
		a := newAuditor(t)
		solveSplit(t, parse(t, text), split, benders.Options{Search: benders.Textbook, Observer: a})
		if a.lifted == 0 {
			t.Errorf("%s: none of %d cuts was lifted", text, a.derived)
		}
	}
}
