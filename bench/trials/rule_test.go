package trials

import (
	"math"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/exact"
)

// Solutions are nudged by amounts around the tolerance. The rule in floating point and in rational arithmetic must agree on each.
func TestBothChecksStateOneRule(t *testing.T) {
	const first, models, nudges = 3_000_000, 60, 8
	verdicts := map[bool]int{}
	for seed := first; seed < first+models; seed++ {
		trial, d := seededTrial(seed), seededDice(-seed)
		got, err := solversFor(trial.Problem)[0].solve(t.Context(), trial.Problem)
		if err != nil || got.Status != model.Optimal {
			continue
		}
		for range nudges {
			x := slices.Clone(got.X)
			x[d.between(0, len(x)-1)] += (2*d.whole(0, 1) - 1) * math.Pow(10, d.whole(-1300, -400)/100+0.001)
			err, faults := trial.CheckFeasible(x), trial.faults(exact.Solution{X: x})
			if (err == nil) != (faults == "") {
				t.Errorf("seed %d, at %v: CheckFeasible says %v, and exact.Check %q", seed, x, err, faults)
			}
			verdicts[err == nil]++
		}
	}
	if min(verdicts[true], verdicts[false]) < models {
		t.Errorf("the nudges tell too little: %v", verdicts)
	}
}

// There are more equations than variables, and a planted point misses each by a good part of the tolerance.
func TestAPointWithinTheToleranceIsFound(t *testing.T) {
	for seed := range 16 {
		d, p := seededDice(seed), &model.Problem{}
		fraction := func() float64 { return math.Sin(d.whole(1, 1e6)) }
		point := make([]float64, d.between(2, 12))
		for j := range point {
			point[j] = d.whole(1, 5)
			p.AddVar(model.Variable{Upper: 9, Cost: d.whole(1, 9), Integer: j == 0 && seed%2 == 0})
		}
		for range len(point) + d.between(1, 4) {
			sum := model.SumOver(len(point), func(j int) model.Term { return model.Var(j).Times(3 * fraction()) })
			p.Require("", sum.Equals(model.Row{Terms: sum.Terms}.Activity(point)+2e-7*fraction()))
		}
		if p.CheckFeasible(point) != nil {
			continue
		}
		planted := trial{Problem: p, want: answer{model.Optimal, p.Objective(point)}}
		for _, s := range solversFor(p) {
			if mark, reason := planted.run(s); mark != right {
				t.Errorf("seed %d, %s: %s", seed, s.name, reason)
			}
		}
	}
}

// Shares are rounded up to six digits, or the data are tiny. Whether the rule forgives that must not depend on the solver,
// nor on whether the sites are integers. All of them are needed, so they are whole in the LP too.
func TestEverySolverDrawsTheSameLine(t *testing.T) {
	verdicts := map[model.Status]int{}
	for seed := range 24 {
		d, p, spare := seededDice(seed), &model.Problem{}, model.Expr{}
		sites, parts, whole := d.between(1, 2), d.between(2, 9), d.whole(1, 9)
		for range sites {
			spare = spare.Plus(p.AddVar(model.Variable{Upper: 1, Cost: 3}).Times(whole / float64(sites)))
		}
		for range parts {
			served := p.AddVar(model.Variable{Upper: infinity, Cost: 1})
			p.Require("", model.Sum(served).AtLeast((math.Ceil(whole/float64(parts)*1e6)+d.whole(0, 1))/1e6))
			spare = spare.Minus(served)
		}
		p.Require("", spare.AtLeast(0))
		if d.oneIn(3) {
			tiny := p.AddVar(model.Variable{Upper: infinity, Cost: 1})
			p.Require("", model.Sum(tiny).AtLeast(d.power(-9, -4)/2))
			p.Require("", model.Sum(tiny).AtMost(0))
		}
		relaxed, err := solveLP(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		verdicts[relaxed.Status]++
		mixed := p.Clone()
		for j := range sites {
			mixed.Vars[j].Integer = true
		}
		for _, q := range []*model.Problem{p, mixed} {
			for _, s := range solversFor(q) {
				if got, err := s.solve(t.Context(), q); err != nil || got.Status != relaxed.Status {
					t.Errorf("seed %d: %s says %v (%v), and the simplex %v", seed, s.name, got.Status, err, relaxed.Status)
				}
			}
		}
	}
	if verdicts[model.Optimal] < 4 || verdicts[model.Infeasible] < 4 {
		t.Errorf("the models tell too little: %v", verdicts)
	}
}
