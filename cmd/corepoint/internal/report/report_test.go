package report

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/model"
)

func generate(t *testing.T, nodes int, routing hlrp.Routing) *hlrp.Instance {
	t.Helper()
	in, err := hlrp.Generate(hlrp.GenerateOptions{Nodes: nodes, Routing: routing})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// solveHubs returns a recorded solve.
func solveHubs(t *testing.T, in *hlrp.Instance, options benders.Options) (*Recorder, Summary, hlrp.Result) {
	t.Helper()
	recorder := NewRecorder(time.Now(), in)
	options.Observer = recorder
	result, err := hlrp.Solve(t.Context(), in, hlrp.Options{Options: options})
	if err != nil {
		t.Fatal(err)
	}
	return recorder, Summary{Bound: result.Bound, Objective: result.Objective, Solution: result.Solution, Optimal: true}, result
}

func page(t *testing.T, recorder *Recorder, summary Summary) string {
	t.Helper()
	var text strings.Builder
	if err := recorder.Write(&text, summary); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestRecordAgreesWithTheResult(t *testing.T) {
	for _, options := range []benders.Options{{}, {Selector: benders.MagnantiWong(20)}, {SkipRoot: true}, {SkipRoot: true, Search: benders.Loop}} {
		recorder, summary, result := solveHubs(t, generate(t, 9, hlrp.Single), options)
		whole := recorder.finish(summary)
		cuts, bound, spent := 0, number(math.Inf(-1)), number(0)
		for k, round := range whole.Rounds {
			if round.Number != k+1 || round.Before != bound {
				t.Errorf("%+v: round %d is numbered %d, and starts at %v after %v", options, k+1, round.Number, round.Before, bound)
			}
			cuts, bound = cuts+round.Cuts, round.After
		}
		if len(whole.Rounds) != result.Rounds || cuts != result.Cuts || whole.Tree.Total != result.Nodes || bound != number(result.Bound) {
			t.Errorf("%+v: %d rounds, %d cuts, %d nodes and the bound %v, but the result is %+v", options, len(whole.Rounds), cuts, whole.Tree.Total, bound, result)
		}
		for _, share := range whole.Shares {
			spent += share.Seconds
		}
		if math.Abs(float64(spent-whole.Seconds)) > 1e-9 {
			t.Errorf("the shares add up to %v of %v seconds", spent, whole.Seconds)
		}
	}
}

func TestViewsFollowTheCandidates(t *testing.T) {
	in := generate(t, 7, hlrp.Single)
	in.Candidates, in.MinHubs, in.MaxHubs, in.MinCluster = []int{2, 5}, 1, 2, 1
	assignments := in.MasterVariables()
	x := make([]float64, len(assignments))
	use := slices.Index(assignments, hlrp.Assignment{Node: 6, Hub: 5})
	x[use], x[slices.Index(assignments, hlrp.Assignment{Node: 5, Hub: 5})] = 0.25, 0.5
	if v := hubView(7, assignments, x); v[5] != 50 || v[7+6] != 5 || v[14+6] != 25 || HubVariables(in)(nil, model.Var(use)) != "use[7→6]" {
		t.Errorf("the view is %v", v)
	}
}

func TestLayOutRecoversAPlane(t *testing.T) {
	in := generate(t, 25, hlrp.Single)
	points := layOut(in.Time)
	length := func(i, j int) float64 { return math.Hypot(points[i][0]-points[j][0], points[i][1]-points[j][1]) }
	unit := in.Time[0][1] / length(0, 1)
	for i, row := range in.Time {
		for j, time := range row {
			if math.Abs(unit*length(i, j)-time) > 0.1 {
				t.Fatalf("nodes %d and %d are %v apart, not %v", i, j, unit*length(i, j), time)
			}
		}
	}
}

func TestOddTimesStayOnTheMap(t *testing.T) {
	const huge = math.MaxFloat64
	for _, times := range [][][]float64{
		{{0}}, {{0, 0}, {0, 0}}, {{0, 1, 2}, {1, 0, 1}, {2, 1, 0}}, {{0, 1, huge}, {1, 0, 1}, {huge, 1, 0}}, {{0, 0, 9}, {0, 0, 0}, {1, 0, 0}},
	} {
		places := fit(layOut(times))
		if slices.ContainsFunc(places, func(p [2]int) bool { return min(p[0], p[1]) < 0 || max(p[0], p[1]) > 1000 }) ||
			len(places) > 1 && places[0] == places[len(places)-1] {
			t.Errorf("%v are laid out as %v", times, places)
		}
	}
}

func TestSampleKeepsBothEndsAndTheMiddle(t *testing.T) {
	const capacity = 30
	s := sample[int]{capacity: capacity}
	for k := range 5000 {
		if s.add(k); *s.last() != k || len(s.items) > capacity || k < capacity && len(s.items) != k+1 {
			t.Fatalf("after %d: %v", k, s.items)
		}
	}
	for k := 1; k < len(s.items); k++ {
		if gap := s.items[k] - s.items[k-1]; gap <= 0 || gap > 1000 || k < capacity/3 && s.items[k] != k {
			t.Fatalf("the sample is uneven: %v", s.items)
		}
	}
}

// longRun records many rounds and nodes, at dense points.
func longRun(in *hlrp.Instance, variables, rounds int) *Recorder {
	recorder, x := NewRecorder(time.Now(), in), make([]float64, variables)
	for j := range x {
		x[j] = 1 / float64(j%97+1)
	}
	state := &benders.State{Problem: &benders.Problem{Master: &model.Problem{Vars: make([]model.Variable, variables)}}, Point: x}
	for k := range rounds {
		e := benders.Event{Kind: benders.StepEvent, Step: benders.Separating, State: state, Rounds: k, Choices: []benders.Choice{{Point: x, Core: x}}}
		e.Bound, e.Objective = 1e3-1e3/float64(k+3), 1e3+1e3/float64(k+7)
		recorder.Observe(e)
		e.Kind, e.Node, e.Parent, e.NodeBound, e.Branch = benders.NodeEvent, k+1, (k+1)/2, e.Bound, bnb.Branch{Up: k%2 == 0}
		recorder.Observe(e)
	}
	return recorder
}

func TestLongRunsMakeSmallPages(t *testing.T) {
	const rounds, most = 3000, 400_000
	for _, recorder := range []*Recorder{longRun(nil, 6000, rounds), longRun(generate(t, 70, hlrp.Single), 70*70, rounds)} {
		text := page(t, recorder, Summary{Bound: math.NaN(), Objective: math.Inf(1)})
		_, data, _ := strings.Cut(text, `id="record">`)
		var got struct {
			Rounds []struct{ Number int }
			Tree   struct{ Total int }
		}
		if err := json.NewDecoder(strings.NewReader(data)).Decode(&got); err != nil {
			t.Fatal(err)
		}
		if len(text) > most || got.Tree.Total != rounds || got.Rounds[len(got.Rounds)-1].Number != rounds {
			t.Errorf("the page has %d bytes, %d nodes and the rounds %v", len(text), got.Tree.Total, got.Rounds)
		}
	}
}
