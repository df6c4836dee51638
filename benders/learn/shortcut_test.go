package learn

import (
	"context"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn/internal/memory"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/facility"
	"github.com/corepoint/corepoint/internal/hint"
	"github.com/corepoint/corepoint/model"
)

func TestASearchOnTrustSolvesBlocksOnlyAtSolutions(t *testing.T) {
	policy := untrainedOn(t, daysOf(designDay))
	policy.timing = &Timing{Shortcuts: []string{trustDuals}}
	fractionalRounds := func(method Method) (count int) {
		today := designDay(1, 99)
		options := benders.Options{Observer: benders.ObserverFunc(func(event benders.Event) {
			if event.Kind == benders.RoundEvent && !event.State.Integer {
				count++
			}
		})}
		policy.Apply(&options, method)
		got, err := solverOf(today)(t.Context(), options)
		if want := enumerated(t, today); err != nil || math.Abs(got.Objective-want) > 2e-6*want {
			t.Errorf("%s: got %v, %v; want %v", method, got.Objective, err, want)
		}
		return count
	}
	if plain, trusting := fractionalRounds(NoPolicy), fractionalRounds(Relaxation); plain == 0 || trusting > 0 {
		t.Errorf("fractional points get %d rounds with no policy, and %d on trust", plain, trusting)
	}
}

// overconfident trusts duals that it does not have.
type overconfident struct{ nodes int }

func (o overconfident) Plan() hint.Plan { return hint.Plan{TrustedNodes: o.nodes} }

func (overconfident) Advise(context.Context, *benders.State, *benders.Root) benders.Advice {
	return benders.Advice{}
}

func TestTheOrdinarySolveTakesOverFromASearchOnTrust(t *testing.T) {
	for network := range uint64(4) {
		for _, p := range []*model.Problem{facilityDay(network, 0), designDay(network, 0)} {
			want := enumerated(t, p)
			for _, nodes := range []int{1, 3} {
				got, err := solverOf(p)(t.Context(), benders.Options{Advisor: overconfident{nodes}})
				if err != nil || got.Status != model.Optimal || math.Abs(got.Objective-want) > 2e-6*want {
					t.Errorf("network %d, %d nodes: got %v %v, %v; want %v", network, nodes, got.Status, got.Objective, err, want)
				}
			}
		}
	}
	for limit := 1; limit <= 3; limit++ {
		got, err := solverOf(facility.Generate(25, 30, 2).Model())(t.Context(), benders.Options{Advisor: overconfident{trustedNodes}, NodeLimit: limit})
		if err != nil || got.Nodes > limit {
			t.Errorf("the limit of %d nodes gives %d, %v", limit, got.Nodes, err)
		}
	}
}

// The master maximizes, so a bound that falls from 100 to 98 has gained 2%. The pruned child reaches the incumbent, at 95.
func TestPseudoCostsAreTheChildrensGains(t *testing.T) {
	binary := model.Variable{Upper: 1, Integer: true}
	problem := &benders.Problem{Master: &model.Problem{Sense: model.Maximize, Vars: []model.Variable{binary, binary}}}
	seen := newPseudoCosts(problem, nil)
	if v := seen.choose(hint.Node{ID: 1, Point: []float64{0.5, 0.25}}); v != hint.NoChoice {
		t.Errorf("with nothing to go on, variable %d is chosen", v)
	}
	for _, event := range []benders.Event{
		{Node: 1, NodeBound: 100},
		{Node: 2, Parent: 1, NodeBound: 98, Branch: bnb.Branch{Var: 1}},
		{Node: 3, Parent: 1, NodeBound: math.Inf(-1), Branch: bnb.Branch{Var: 1, Up: true, Value: 1}},
	} {
		event.Kind, event.Objective = benders.NodeEvent, 95
		seen.observe(event)
	}
	want := []memory.Gain{{Var: 1, Side: down, Rise: 0.02, Distance: 0.25}, {Var: 1, Side: up, Rise: 0.05, Distance: 0.75}}
	if got := seen.list(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	tomorrow, node := newPseudoCosts(problem, []memory.Day{{Gains: want}}), hint.Node{ID: 1, Point: []float64{0.5, 0.5}}
	if v := tomorrow.choose(node); v != 1 {
		t.Errorf("variable %d is chosen over the one that has gained", v)
	}
	problem.Priorities = []int{1, 0}
	if v := tomorrow.choose(node); v != 0 {
		t.Errorf("variable %d is chosen against the priorities", v)
	}
}

// The clock is moved by the solves. One shortcut pays, one pays only after it, one gains too little, and one loses.
func TestOnlyShortcutsThatPayAreTaken(t *testing.T) {
	training, validation := collectedDays(t, daysOf(facilityDay))
	untimed, err := training.NewPolicy(Scout, 0)
	must(t, err)
	var now time.Duration
	open := func(source []byte) (Solver, error) {
		return func(_ context.Context, options benders.Options) (benders.Result, error) {
			seconds := 1.0
			if a, ok := options.Advisor.(*advisor); ok {
				factors := map[string]float64{trustDuals: 0.5, "short-root": 0.98, rememberBranches: 2, noCuttingPlanes: 1}
				if slices.Contains(a.shortcuts, trustDuals) {
					factors[noCuttingPlanes] = 0.5
				}
				for name, factor := range factors {
					if slices.Contains(a.shortcuts, name) {
						seconds *= factor
					}
				}
				if slices.ContainsFunc(a.network.memory.Days, func(day memory.Day) bool { return day.Name == "day "+string(source) }) {
					t.Errorf("day %s is solved with itself in the memory", source)
				}
			}
			now += time.Duration(seconds * float64(time.Second))
			return benders.Result{}, nil
		}, nil
	}
	policy, err := untimed.Measure(t.Context(), validation, MeasureOptions{Open: open, Clock: func() time.Duration { return now }, Training: training})
	must(t, err)
	if got := reread(t, policy).Timing(); !slices.Equal(got.Shortcuts, []string{trustDuals, noCuttingPlanes}) || math.Abs(got.Gain.Speed-4) > 1e-6 {
		t.Errorf("got %+v", got)
	}
}
