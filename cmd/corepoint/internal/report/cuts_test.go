package report

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/trace"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/lpfile"
	"github.com/corepoint/corepoint/simplex"
)

const (
	rationedWind = "min;5 t + 6 w + 4 a + 2 s;st;t + w >= 1.5;t + a >= 5.5;t + s >= 6.5;bounds;t <= 8;s <= 2;general;t;end"
	depot        = "min;5 open + 2 near + 10 far;st;near + far >= 1;near - open <= 0;binary;open;end"
	windAndSun   = `max;- 7 wind - 5 sun - 4 w - 3 a - 2 s;st;3 wind + 0.5 sun + w >= 11;2 wind + 1.5 sun + a >= 12;wind + 3 sun + s >= 14
		bounds;wind <= 8;sun <= 8;s <= 6;general;wind sun;end`
	diet  = "min;3 oats + 2 beans;st;3 oats + beans >= 9;oats + 2 beans >= 8;end"
	fleet = "max;4 vans + 5 trucks;st;3 vans + 2 trucks <= 13;2 vans + 5 trucks <= 18;general;vans trucks;end"
)

func parse(t *testing.T, text string) *model.Problem {
	t.Helper()
	p, _, err := lpfile.Read(strings.NewReader(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func solveSplit(t *testing.T, text string, options benders.Options) (*Recorder, Summary) {
	t.Helper()
	split, err := decompose.Model(parse(t, text), nil)
	if err != nil {
		t.Fatal(err)
	}
	recorder := NewRecorder(time.Now(), nil)
	options.Observer = recorder
	result, err := split.Solve(t.Context(), decompose.Options{Options: options})
	if err != nil {
		t.Fatal(err)
	}
	return recorder, Summary{Bound: result.Bound, Objective: result.Objective, Optimal: true}
}

func solveWhole(t *testing.T, p *model.Problem, techniques bnb.Technique) (*Recorder, Summary) {
	t.Helper()
	recorder := NewRecorder(time.Now(), nil)
	recorder.Whole(p, "Solving")
	if !p.HasIntegers() {
		result, _ := simplex.Solve(t.Context(), p, simplex.Options{NoPresolve: true, Observer: recorder.Pivots()})
		return recorder, Summary{Bound: result.Objective, Objective: result.Objective, X: result.X}
	}
	inOrder := trace.NewSequencer(p.Sense, recorder.Search())
	result, _ := bnb.Solve(t.Context(), p, bnb.Options{Disable: trace.Plain &^ techniques, Observer: inOrder.Observe})
	inOrder.Flush()
	return recorder, Summary{Bound: result.Bound, Objective: result.Objective, X: result.X}
}

// highestOf evaluates functions as the page does.
func highestOf(functions []affine, point ...float64) float64 {
	most := math.Inf(-1)
	for _, f := range functions {
		value := float64(f[0])
		for k, x := range point {
			value += float64(f[1+k]) * x
		}
		most = max(most, value)
	}
	return most
}

func (s cutSet) requireCost(t *testing.T, feasible bool, cost float64, point ...float64) {
	t.Helper()
	if open, got := highestOf(s.Walls, point...) <= 1e-9, highestOf(s.Tangents, point...); open != feasible || open && math.Abs(got-cost) > 1e-7*cost {
		t.Errorf("at %v the figure has %v, %v; want %v, %v", point, open, got, feasible, cost)
	}
}

func TestTheTrueCostIsThatOfTheFormula(t *testing.T) {
	recorder, summary := solveSplit(t, rationedWind, benders.Options{})
	axis := recorder.finish(summary).Rounds[0].Slice
	recorder, summary = solveSplit(t, windAndSun, benders.Options{Search: benders.Textbook})
	plane := recorder.finish(summary).Landscape.Plane
	for x := 0.1; x < 8; x += 0.3 {
		axis.Truth.requireCost(t, x >= 4.5, 5*x+4*max(0, 5.5-x)+2*max(0, 6.5-x), x)
		for y := 0.05; y < 8; y += 0.7 {
			bought := 4*max(0, 11-3*x-0.5*y) + 3*max(0, 12-2*x-1.5*y) + 2*max(0, 14-x-3*y)
			plane.Truth.requireCost(t, x+3*y >= 8, 7*x+5*y+bought, x, y)
		}
	}
}

func TestASliceEndsAtTheOptimumAndLiesAboveItsCuts(t *testing.T) {
	recorder, summary, result := solveHubs(t, generate(t, 7, hlrp.Multiple), benders.Options{Search: benders.Textbook})
	for _, round := range recorder.finish(summary).Rounds {
		s := round.Slice
		s.Truth.requireCost(t, true, result.Objective, 1)
		s.Truth.requireCost(t, true, highestOf(s.Cuts.Tangents, float64(s.Master[0])), float64(s.Master[0]))
		s.Earlier.requireCost(t, true, float64(s.Master[1]), float64(s.Master[0]))
		for at := 0.0; at < 1; at += 0.1 {
			if cut, truth := highestOf(s.Cuts.Tangents, at), highestOf(s.Truth.Tangents, at); cut > truth*(1+1e-6) {
				t.Errorf("round %d: the cut is %v at %v, above the true cost, %v", round.Number, cut, at, truth)
			}
		}
	}
}

func TestADegeneratePointShowsBothCuts(t *testing.T) {
	recorder, summary := solveSplit(t, depot, benders.Options{Selector: benders.MagnantiWong(0)})
	rounds := recorder.finish(summary).Rounds
	s := rounds[len(rounds)-1].Slice
	// With the depot's own cost of 5, θ ≥ 10 − 8·open and θ ≥ 2.
	if got := fmt.Sprintf("%.6g %.6g %v", s.Cuts.Tangents, s.Classic, s.Tight); got != "[[10 -3]] [[2 5]] true" {
		t.Errorf("got %s", got)
	}
}

// The rival must be the very cut that a classic solve would have made there, and no weaker.
func TestClassicIsItsOwnRival(t *testing.T) {
	recorder, summary, result := solveHubs(t, generate(t, 10, hlrp.Paper), benders.Options{Selector: benders.Classic(), Aggregation: benders.Summed})
	for _, round := range recorder.rounds.items {
		round.kept.classic = false
	}
	for _, round := range recorder.finish(summary).Rounds {
		if round.Classic != "" || result.Eliminated == 0 {
			t.Errorf("round %d, with %d variables eliminated, has the rival %s", round.Number, round.Fixed, round.Classic)
		}
	}
}

func TestPivotsGoFromCornerToCorner(t *testing.T) {
	for text, want := range map[string]string{
		diet: "[[0 0] [3 0] [2 3]]",
		"max;3 x + y;st;x + y <= 4;x - y <= 2;end":              "[[0 0] [4 0] [3 1]]", // by way of phase 1
		"min;x + y;st;x + y >= 1;bounds;2 <= x <= 3;y <= 5;end": "[[2 0]]",
	} {
		recorder, summary := solveWhole(t, parse(t, text), 0)
		var points [][]number
		for _, step := range recorder.finish(summary).Walk.Steps {
			points = append(points, step.Point)
		}
		if got := fmt.Sprintf("%.6g", points); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestTheRootsCutsRemoveItsPointAndNoSolution(t *testing.T) {
	p := parse(t, fleet)
	recorder, summary := solveWhole(t, p, bnb.AllCuts)
	steps := recorder.finish(summary).Walk.Steps
	if len(steps) < 2 {
		t.Fatal("there are no cuts")
	}
	for _, cut := range steps[1].Cuts {
		if highestOf(cut.Sides, 29.0/11, 28.0/11) <= 0 {
			t.Errorf("%s leaves the relaxation's optimum", cut.Name)
		}
		for k := range 25 {
			if x := []float64{float64(k / 5), float64(k % 5)}; p.CheckFeasible(x) == nil && highestOf(cut.Sides, x...) > 1e-9 {
				t.Errorf("%s removes %v", cut.Name, x)
			}
		}
	}
}
