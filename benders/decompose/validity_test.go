package decompose_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/benders/internal/aggregate"
	"github.com/corepoint/corepoint/benders/internal/known"
	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/design"
	"github.com/corepoint/corepoint/internal/facility"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// corner is a value of a model's leading binaries, with the least cost of the other variables there.
type corner struct {
	x           []float64
	total, rest float64
}

// enumerate returns the feasible corners of a minimized model, and the least of their totals.
func enumerate(t *testing.T, p *model.Problem, binaries int) (corners []corner, best float64) {
	t.Helper()
	best = math.Inf(1)
	for set := range 1 << binaries {
		fixed := &model.Problem{Vars: slices.Clone(p.Vars), Rows: slices.Clip(p.Rows)}
		x, own := make([]float64, binaries), 0.0
		for j := range x {
			x[j] = float64(set >> j & 1)
			fixed.Vars[j].Lower, fixed.Vars[j].Upper = x[j], x[j]
			own += p.Vars[j].Cost * x[j]
		}
		for _, c := range p.Indicators {
			if c.Applies(x) {
				fixed.Rows = append(fixed.Rows, c.Row)
			}
		}
		result, err := simplex.Solve(t.Context(), fixed, simplex.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if result.Status == model.Optimal {
			corners, best = append(corners, corner{x, result.Objective, result.Objective - own}), min(best, result.Objective)
		}
	}
	return corners, best
}

// requireValidCuts solves a model by every strategy, without each technique, and with each technique alone.
// It holds every cut to every corner that is left.
func requireValidCuts(t *testing.T, seed uint64, p *model.Problem, binaries int) (feasibilityCuts int) {
	t.Helper()
	corners, best := enumerate(t, p, binaries)
	d, err := decompose.Model(p, nil)
	if err != nil {
		t.Fatal(err)
	}
	check := func(e benders.Event) {
		if e.Kind != benders.CutEvent {
			return
		}
		if e.Cut.Kind == benders.Feasibility {
			feasibilityCuts++
		}
		for _, c := range corners {
			most := 0.0
			if e.Cut.Kind == benders.Optimality {
				most = c.rest
			}
			if within(c.x, e.State) && e.Cut.At(c.x) > most+1e-7*(1+math.Abs(c.rest)) {
				t.Fatalf("seed %d: the %v cut %+v is %v at %v, where the blocks cost %v", seed, e.Cut.Kind, e.Cut, e.Cut.At(c.x), c.x, c.rest)
			}
		}
	}
	judge := func(name string, got benders.Result, err error) {
		right := got.Status == model.Optimal && math.Abs(got.Objective-best) <= 2e-6*(1+math.Abs(best))
		if err != nil || !right && (got.Status != model.Infeasible || corners != nil) {
			t.Errorf("seed %d, %s: got %v %v, %v; want %v", seed, name, got.Status, got.Objective, err, best)
		}
	}
	for k, s := range strategies(seed) {
		problem := d.Problem(t.Context())
		problem.CuttingPlanes, problem.SearchHeuristics = (k+int(seed))%3 > 0, k%4 < 2
		s.Aggregation, s.Observer = benders.Summed, benders.ObserverFunc(check)
		got, err := benders.Solve(t.Context(), problem, s.Options.Options)
		judge(s.name, got, err)
	}
	solveWithout := func(off technique.Set, options benders.Options) {
		options.Threads, options.Observer = 1, benders.ObserverFunc(check)
		got, err := d.Solve(technique.Without(t.Context(), off), decompose.Options{Options: options, KeepCuts: true})
		judge("without "+off.String(), got.Result, err)
	}
	for _, each := range technique.All {
		// No block here has a negative cost, so a cut on some of them must stay below the cost of all.
		options := benders.Options{Aggregation: benders.Summed}
		if each.Has(technique.ShortCuts | technique.MeasuredAggregation) {
			options.Aggregation = benders.AutoAggregation
		}
		solveWithout(each.Set|technique.DualAscent, options) // which would leave few cuts to check
		solveWithout(technique.Every&^each.Set, options)
	}
	solveWithout(0, benders.Options{Aggregation: benders.Summed, Advisor: withWildSeeds(seed)})
	return feasibilityCuts
}

// seeded is an advisor that brings duals of its own.
type seeded struct{ store known.Store }

func (*seeded) Advise(context.Context, *benders.State, *benders.Root) benders.Advice {
	return benders.Advice{}
}

func (s *seeded) KnownDuals() *known.Store { return &s.store }

// withWildSeeds brings random duals and rays of every length up to 20, some of them huge or not numbers.
func withWildSeeds(seed uint64) *seeded {
	r, s := rand.New(rand.NewPCG(seed, 7)), &seeded{}
	for k := range 20 * 10 {
		size := []float64{1, 30, 1000, 1e200, math.NaN()}[k/20%5]
		dual := known.Dual{Block: known.AnyBlock, Ray: k >= 100, Multipliers: make([]float64, 1+k%20)}
		for i := range dual.Multipliers {
			dual.Multipliers[i] = size * (r.Float64() - 0.2)
		}
		s.store.Seed(dual)
	}
	return s
}

func within(x []float64, state *benders.State) bool {
	for j, value := range x {
		if value < state.Lower[j] || value > state.Upper[j] {
			return false
		}
	}
	return true
}

func TestCutsOfFacilityLocationAreValid(t *testing.T) {
	for seed := range seedCount() / 30 {
		p := facility.Generate(6, 8, seed).Model()
		p.Rows = p.Rows[:len(p.Rows)-int(seed%2)] // Without the total capacity, feasibility cuts must find it.
		requireValidCuts(t, seed, p, 6)
	}
}

func TestCutsOfNetworkDesignAreValid(t *testing.T) {
	feasibilityCuts := 0
	for seed := range seedCount() / 30 {
		feasibilityCuts += requireValidCuts(t, seed, design.Generate(3, 8, 4, 0, seed).Model(), 8)
	}
	if feasibilityCuts == 0 {
		t.Error("no block was infeasible")
	}
}

func TestCutsOfScenariosAreValid(t *testing.T) {
	for seed := range seedCount() / 30 {
		p, err := design.Generate(3, 6, 3, 4, seed).Program().DeterministicEquivalent()
		if err != nil {
			t.Fatal(err)
		}
		requireValidCuts(t, seed, p, 6)
	}
}

// The relaxation in the master must admit every corner, at no more than its cost. Merging by origin loses nothing there.
func TestHeldRelaxationAgainstEnumeration(t *testing.T) {
	for seed := range seedCount() / 10 {
		scenarios := 3 * int(seed%2)
		in := design.Generate(3, 6, 6, scenarios, seed)
		p, err := in.Model(), error(nil)
		if scenarios > 0 {
			in.Scenarios[0].Probability, in.Scenarios[1].Probability = 1.0/6, 1.0/2
			p, err = in.Program().DeterministicEquivalent()
		}
		if err != nil {
			t.Fatal(err)
		}
		d, err := decompose.Model(p, nil)
		if err != nil {
			t.Fatal(err)
		}
		form := d.Problem(t.Context()).Subproblem.(aggregate.Relaxed).Relaxation()
		if form == nil || len(form.Problem.Vars) > 3*6 {
			t.Fatalf("seed %d: got %+v; want at most one flow for each origin", seed, form)
		}
		lp, err := recourse.New(*form)
		if err != nil {
			t.Fatal(err)
		}
		corners, _ := enumerate(t, p, 6)
		for _, c := range corners {
			got, err := simplex.Solve(t.Context(), lp.At(c.x), simplex.Options{})
			loss := (c.rest - got.Objective) / c.rest
			if err != nil || loss < -1e-9 || scenarios == 0 && loss > 1e-9 || loss > 0.2 {
				t.Fatalf("seed %d: at %v the relaxation costs %v, %v, and the blocks %v", seed, c.x, got.Objective, err, c.rest)
			}
		}
	}
}

// withModes is facility location in which a site can serve a customer in many ways, so that its blocks are sifted.
// Without capacities, each customer is a block that needs no LP.
func withModes(seed uint64, capacitated bool) *model.Problem {
	const sites, customers, modes = 5, 4, 8
	r, p := rand.New(rand.NewPCG(seed, 6)), &model.Problem{}
	for range sites {
		p.AddVar(model.Variable{Upper: 1, Cost: float64(5 + r.IntN(20)), Integer: true})
	}
	loads := make([]model.Expr, sites)
	for range customers {
		var served model.Expr
		for k := range sites * modes {
			site, share := k%sites, p.AddVar(model.Variable{Upper: math.Inf(1), Cost: float64(r.IntN(200))})
			served.Terms, loads[site].Terms = append(served.Terms, share.Times(1)), append(loads[site].Terms, share.Times(float64(3+r.IntN(6))))
			p.Require("", model.Sum(share, model.Var(site).Times(-1)).AtMost(0))
		}
		p.Require("", served.Equals(1))
	}
	for site := 0; site < sites && capacitated; site++ {
		p.Require("", loads[site].Minus(model.Var(site).Times(float64(4+r.IntN(8)))).AtMost(0))
	}
	return p
}

func TestCutsOfWideBlocksAreValid(t *testing.T) {
	for seed := range seedCount() / 30 {
		requireValidCuts(t, seed, withModes(seed, true), 5)
		requireValidCuts(t, seed, withModes(seed, false), 5)
	}
}

// A block that is told what is enough must reach that or its cost, with a valid cut, and must sometimes stop short.
func TestCutsThatStopEarlyAreValid(t *testing.T) {
	const binaries = 5
	for seed, p := range []*model.Problem{design.Generate(3, binaries, 6, 0, 2).Model(), withModes(1, true)} {
		corners, _ := enumerate(t, p, binaries)
		d, err := decompose.Model(p, nil)
		if err != nil {
			t.Fatal(err)
		}
		short, query := 0, benders.Query{Lower: make([]float64, binaries), Upper: slices.Repeat([]float64{1}, binaries)}
		for k, at := range corners {
			blocks, cut := d.Problem(t.Context()).Subproblem, benders.Cut{}
			query.Point, query.Enough = at.x, []float64{at.rest * []float64{0.5, 0.8, 1.1}[k%3]}
			blocks.Prepare(t.Context(), &query)
			err := blocks.Solve(t.Context(), 0, 0, &cut)
			isAbove := func(c corner) bool { return cut.At(c.x) > c.rest*(1+1e-9) }
			if err != nil || cut.At(at.x) < min(query.Enough[0], at.rest)*(1-1e-9) || slices.ContainsFunc(corners, isAbove) {
				t.Fatalf("model %d: got %+v, %v at %v, which costs %v, where %v is enough", seed, cut, err, at.x, at.rest, query.Enough)
			}
			if cut.At(at.x) < 0.999*at.rest {
				short++
			}
		}
		if short == 0 {
			t.Errorf("model %d: every LP was solved to the end", seed)
		}
	}
}

// The duals of one solve, handed to the next, must spare it rounds, and be counted for that.
func TestKnownDualsSpareRounds(t *testing.T) {
	p := design.Generate(6, 24, 8, 0, 1).Model()
	first, second := &seeded{}, &seeded{}
	cold := solve(t.Context(), t, p, nil, decompose.Options{Options: benders.Options{Selector: benders.RunningMean(), Advisor: first}})
	for _, record := range first.store.Records() {
		second.store.Seed(record.Dual)
	}
	warm := solve(t.Context(), t, p, nil, decompose.Options{Options: benders.Options{Selector: benders.RunningMean(), Advisor: second}})
	wasUsed := slices.ContainsFunc(second.store.Records(), func(r known.Record) bool { return r.Seed != known.NotSeeded && r.Uses > 0 })
	if warm.Rounds >= cold.Rounds || !wasUsed || math.Abs(warm.Objective-cold.Objective) > 2e-6*cold.Objective {
		t.Errorf("got %v in %d rounds, and then %v in %d; a seed was used: %v", cold.Objective, cold.Rounds, warm.Objective, warm.Rounds, wasUsed)
	}
}

// withIndicators has six binaries, whose indicator rows hold continuous variables, other binaries, or both.
func withIndicators(seed uint64) *model.Problem {
	const binaries, continuous = 6, 3
	r, p := rand.New(rand.NewPCG(seed, 5)), &model.Problem{}
	whole := func(limit int) float64 { return float64(r.IntN(2*limit+1) - limit) }
	for range binaries {
		p.AddVar(model.Variable{Upper: 1, Cost: whole(9), Integer: true})
	}
	for range continuous {
		p.AddVar(model.Variable{Upper: math.Inf(1), Cost: float64(r.IntN(4) * int(seed%2))})
	}
	p.Require("", model.Sum(model.Var(binaries), model.Var(binaries+1), model.Var(0).Times(whole(3))).AtLeast(1))
	for range 8 {
		row := model.Row{Lower: whole(6), Upper: math.Inf(1)}
		if r.IntN(4) == 0 {
			row.Upper = row.Lower + float64(r.IntN(3))
		}
		for j := range model.Var(binaries + continuous) {
			if j < binaries && r.IntN(8) == 0 || j >= binaries && r.IntN(2) == 0 {
				row.Terms = append(row.Terms, j.Times(whole(3)))
			}
		}
		p.Indicators = append(p.Indicators, model.Indicator{If: model.Var(r.IntN(binaries)), Negated: r.IntN(3) == 0, Row: row})
	}
	return p
}

func TestCombinatorialCutsAreValid(t *testing.T) {
	feasibilityCuts := 0
	for seed := range seedCount() / 6 {
		feasibilityCuts += requireValidCuts(t, seed, withIndicators(seed), 6)
	}
	if feasibilityCuts == 0 {
		t.Error("no block was infeasible")
	}
}

// The rows of a and b conflict, and that of c has no part in it.
func TestACombinatorialCutNamesAMinimalConflict(t *testing.T) {
	p := parse(t, "max; 3 a + 2 b + c; st; a = 1 -> y + z >= 5; b = 1 -> y + z <= 4; c = 1 -> y - z <= 7; binary; a; b; c")
	var cuts []benders.Cut
	options := benders.Options{Selector: benders.Classic(), Observer: benders.ObserverFunc(func(e benders.Event) {
		if e.Kind == benders.CutEvent && e.Cut.Kind == benders.Feasibility {
			cuts = append(cuts, *e.Cut)
		}
	})}
	got := solve(t.Context(), t, p, nil, decompose.Options{Options: options})
	if got.Objective != 4 || got.Whole != "" || len(cuts) != 1 || len(cuts[0].Terms) != 2 || math.Abs(cuts[0].At([]float64{1, 0, 1})) > 1e-9 {
		t.Errorf("got %+v by the cuts %+v; want 4 by a + b ≤ 1", got, cuts)
	}
}

func TestDisjunctionsThatCutsCannotHonour(t *testing.T) {
	p := parse(t, "min; b - y; st; b = 0 -> y <= 2; b = 1 -> y <= 5; binary; b")
	if got := solve(t.Context(), t, p, nil, decompose.Options{}); got.Objective != -4 || !strings.Contains(got.Whole, "do not bound its cost") {
		t.Errorf("got %+v", got)
	}
	p.Vars[1].Semi = true
	if _, err := decompose.Model(p, nil); !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), "semi-continuous") {
		t.Errorf("got %v", err)
	}
}

func TestAutoMovesToTheWholeModelAndAnExplicitSelectorDoesNot(t *testing.T) {
	p := design.Generate(8, 40, 12, 0, 3).Model()
	auto := solve(t.Context(), t, p, nil, decompose.Options{})
	explicit := solve(t.Context(), t, p, nil, decompose.Options{Options: benders.Options{Selector: benders.RunningMean()}})
	if !strings.Contains(auto.Whole, "losing") || auto.Rounds == 0 || explicit.Whole != "" {
		t.Errorf("auto says %q after %d rounds, and the selector %q", auto.Whole, auto.Rounds, explicit.Whole)
	}
	if auto.Status != model.Optimal || math.Abs(auto.Objective-explicit.Objective) > 2e-6*auto.Objective {
		t.Errorf("got %v %v and %v %v", auto.Status, auto.Objective, explicit.Status, explicit.Objective)
	}
}
