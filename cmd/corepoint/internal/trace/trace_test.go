package trace

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/lpfile"
	"github.com/corepoint/corepoint/simplex"
)

func parse(t *testing.T, text string) *model.Problem {
	t.Helper()
	p, _, err := lpfile.Read(strings.NewReader(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// requireSentences ignores where lines are broken.
func requireSentences(t *testing.T, story *strings.Builder, sentences ...string) {
	t.Helper()
	for _, sentence := range sentences {
		if !strings.Contains(strings.Join(strings.Fields(story.String()), " "), sentence) {
			t.Errorf("%q is not in\n%s", sentence, story)
		}
	}
}

func TestPivotsAreToldInTheModelsUnits(t *testing.T) {
	for _, c := range []struct {
		model  string
		method simplex.Method
		want   string
	}{
		{"min;3 oats;st;energy: 4000 oats >= 10000;end", simplex.Dual,
			"Pivot 1: row energy is beyond its bound of 10000, so it leaves the basis; oats enters at 2.5. The objective is 7.5."},
		{"max;3 oats;st;field: 0.002 oats <= 1;end", simplex.Primal,
			"Pivot 1: oats enters at 500, where row field reaches its bound of 1 and leaves the basis. The objective is 1500."},
		{"max;3 oats;st;field: oats <= 9;bounds;oats <= 2;end", simplex.Primal,
			"Pivot 1: oats moves to its other bound, 2, and the basis stays. The objective is 6."},
	} {
		p, story := parse(t, c.model), new(strings.Builder)
		if _, err := simplex.Solve(t.Context(), p, simplex.Options{Method: c.method, NoPresolve: true, Observer: Simplex(story, p)}); err != nil {
			t.Fatal(err)
		}
		requireSentences(t, story, c.want)
	}
}

func tellSearch(t *testing.T, out *strings.Builder, p *model.Problem) bnb.Result {
	t.Helper()
	story := Search(out, p, Plain)
	inOrder := NewSequencer(p.Sense, story.Observe)
	result, err := bnb.Solve(t.Context(), p, bnb.Options{Disable: Plain, Observer: inOrder.Observe})
	if err != nil {
		t.Fatal(err)
	}
	inOrder.Flush()
	story.End(result)
	return result
}

// The search itself would give the last bound and solution with the first node.
func TestABoundWaitsForTheNodesThatProveIt(t *testing.T) {
	story := new(strings.Builder)
	tellSearch(t, story, parse(t, "max;4 vans + 5 trucks;st;3 vans + 2 trucks <= 13;2 vans + 5 trucks <= 18;general;vans trucks;end"))
	requireSentences(t, story,
		"Node 1, the root, has the bound 23.272727 at a fractional point: branch. Bound 23.272727, no solution yet.",
		"has an integer optimum, 22: done. No node is left that could hold a better solution. Bound 22, best solution 22")
}

func TestEveryBranchIsTold(t *testing.T) {
	p, story := parse(t, "max;3 vans + 2 rest;st;2 vans + 2 rest <= 5;bounds;rest <= 0.25;general;vans;end"), new(strings.Builder)
	result := tellSearch(t, story, p)
	requireSentences(t, story,
		"Node 1, the root, has the bound 7.5 at a fractional point: branch.",
		"node 1 with vans ≤ 2, has an integer optimum, 6.5: done.",
		"node 1 with vans ≥ 3, holds no better solution: prune. That is because its LP has no solution.",
		"Bound 6.5, best solution 6.5, gap 0%.")
	if told := strings.Count(story.String(), "\nNode "); told != result.Nodes {
		t.Errorf("%d of %d nodes are told", told, result.Nodes)
	}
}

func TestRoundsOfAMaximizedModel(t *testing.T) {
	p := parse(t, `max;-5 turbines - 6 winter - 4 autumn - 2 summer;st;turbines + winter >= 1.5;turbines + autumn >= 3.5
		turbines + summer >= 6.5;bounds;turbines <= 8;summer <= 6;general;turbines;end`)
	split, err := decompose.Model(p, nil)
	if err != nil {
		t.Fatal(err)
	}
	story := new(strings.Builder)
	options := benders.Options{Selector: benders.Classic(), Aggregation: benders.Summed, Observer: Benders(story, nil)}
	problem := split.Problem(t.Context())
	problem.Heuristic = nil
	if _, err := benders.Solve(technique.Without(t.Context(), technique.Every), problem, options); err != nil {
		t.Fatal(err)
	}
	requireSentences(t, story,
		"is subtracted from the master's objective",
		"There a block has no solution. That gives the feasibility cut 0 ≥ ",
		"The master proposes turbines = 3, with θ = 0. There the blocks cost 9.",
		"the cut θ ≥ 27 - 6 turbines",
		"The master is solved as an LP. Bound -23.5,",
		"No node is left open, so no point of the master is better under the cuts so far. Bound -24, best solution -24, gap 0%.")
}

func TestEveryRoundAndCutIsCounted(t *testing.T) {
	in, err := hlrp.Generate(hlrp.GenerateOptions{Nodes: 8, Routing: hlrp.Single})
	if err != nil {
		t.Fatal(err)
	}
	for _, options := range []benders.Options{
		{}, {Selector: benders.Papadakos(), Aggregation: benders.Summed}, {Selector: benders.MagnantiWong(20), Aggregation: benders.ByBlock},
		{Selector: benders.Classic(), Search: benders.Loop, SkipRoot: true, Aggregation: benders.ByGroup},
	} {
		story := new(strings.Builder)
		options.Observer = Benders(story, nil)
		result, err := hlrp.Solve(t.Context(), in, hlrp.Options{Options: options})
		if err != nil {
			t.Fatal(err)
		}
		cuts := strings.Count(story.String(), " the cut θ")
		for _, match := range regexp.MustCompile(`And (\d+) more cut`).FindAllStringSubmatch(story.String(), -1) {
			more, _ := strconv.Atoi(match[1])
			cuts += more
		}
		if rounds := strings.Count(story.String(), "\nRound "); rounds != result.Rounds || cuts != result.Cuts {
			t.Errorf("%d of %d rounds and %d of %d cuts are told:\n%s", rounds, result.Rounds, cuts, result.Cuts, story)
		}
	}
}

func TestSpellingOfCuts(t *testing.T) {
	name := NamesOf(&model.Problem{Vars: append([]model.Variable{{Name: "a"}, {Name: "b\x1b[2J"}}, make([]model.Variable, 200)...)})
	const a, b, c model.Var = 0, 1, 2
	for want, got := range map[string]string{
		"0":                 name.Affine(math.Copysign(0, -1), nil, mostTerms),
		"-a + 2.5 x3":       name.Affine(0, []model.Term{c.Times(2), a.Times(-1), c.Times(0.5)}, mostTerms),
		"1234570 + b [2J":   name.Affine(1234567, []model.Term{b.Times(1), a.Times(1e-13)}, mostTerms),
		"1e-09 - 2e-09 x3":  name.Affine(1e-9, []model.Term{c.Times(-2e-9)}, mostTerms),
		"1e+15 - 3 a":       name.Affine(1e15, []model.Term{a.Times(-3)}, mostTerms),
		"2 a + 3 x3 ≤ 12":   name.Row(model.Sum(a.Times(-1.2), c.Times(-1.8)).AtLeast(-7.2), mostTerms),
		"a = 0, b [2J = -2": name.Point([]float64{1e-15, -2}, 0),
	} {
		if got = strings.ReplaceAll(got, glue, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	var long []model.Term
	for j := range model.Var(mostTerms + 7) {
		long = append(long, j.Times(float64(j+1)))
	}
	if got := name.Affine(0, long, mostTerms); !strings.HasPrefix(got, "8"+glue+"x8 ") || !strings.HasSuffix(got, "+ 7 smaller terms") {
		t.Errorf("got %q", got)
	}
}

func TestALongStoryEnds(t *testing.T) {
	story := new(strings.Builder)
	n := narrator{out: story}
	for range 3 * mostSteps {
		n.step("step")
		n.detail("detail")
	}
	lines := slices.Collect(strings.Lines(story.String()))
	if len(lines) != 2*mostSteps+1 || !strings.Contains(lines[2*mostSteps], fmt.Sprint("after ", mostSteps, " steps")) {
		t.Errorf("there are %d lines, and the last is %q", len(lines), lines[len(lines)-1])
	}
}

func TestGapsHaveNoExponent(t *testing.T) {
	for gap, want := range map[float64]string{0: "0%", 9e-8: "under 0.0001%", 1e-6: "0.0001%", 0.5833: "58.3%", 9.9999: "1000%", 12: "over 1000%"} {
		if got := Percent(gap); got != want {
			t.Errorf("%v is spelt %s, not %s", gap, got, want)
		}
	}
}
