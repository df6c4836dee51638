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
