package flip

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/model"
)

// The end of a descent must be feasible, have the price that is returned, and have no cheaper feasible neighbor.
func TestADescentEndsAtALocalOptimum(t *testing.T) {
	const n = 9
	repaired := 0
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		random := func(least int) model.Expr {
			return model.SumOver(n, func(j int) model.Term { return model.Var(j).Times(float64(least + r.IntN(9))) })
		}
		master := &model.Problem{Offset: 7, Sense: []model.Sense{model.Minimize, model.Maximize}[seed%2]}
		for range n {
			master.AddVar(model.Variable{Upper: 1, Integer: true, Cost: float64(r.IntN(9) - 2)})
		}
		master.Require("", random(1).Between(12, 35))
		search, needed := New(master), random(0).AtLeast(10)
		search.AddFeasibilityCut(10, model.Sum().Minus(model.Expr{Terms: needed.Terms}).Terms)
		var cuts []model.Row
		for range 6 {
			cut := model.Row{Lower: float64(r.IntN(20)), Terms: random(-7).Terms}
			search.AddOptimalityCut(cut.Lower, cut.Terms)
			cuts = append(cuts, cut)
		}
		price := func(x []float64) float64 {
			if master.CheckFeasible(x) != nil || needed.Activity(x) < needed.Lower {
				return math.Inf(1)
			}
			highest := math.Inf(-1)
			for _, cut := range cuts {
				highest = max(highest, cut.Lower+cut.Activity(x))
			}
			return master.Sense.Sign()*master.Objective(x) + highest
		}

		x, upper := make([]float64, n), slices.Repeat([]float64{1}, n)
		upper[0] = 0
		got := search.Descend(x, make([]float64, n), upper)
		if got != price(x) || x[0] != 0 {
			t.Fatalf("seed %d: %v has the price %v, not %v", seed, x, price(x), got)
		}
		if math.IsInf(got, 1) {
			continue
		}
		repaired++
		for i := 1; i < n; i++ {
			for j := i; j < n; j++ {
				y := slices.Clone(x)
				y[i], y[j] = 1-x[i], 1-x[j]
				if price(y) < got {
					t.Fatalf("seed %d: %v at %v is cheaper than %v at %v", seed, y, price(y), x, got)
				}
			}
		}
	}
	if repaired < 190 {
		t.Errorf("only %d of 200 infeasible starts were repaired", repaired)
	}
}

func TestAFullTableKeepsTheMastersRows(t *testing.T) {
	master := &model.Problem{}
	v := master.Binary("")
	master.Require("", model.Sum(v).AtLeast(1))
	search := New(master)
	search.AddOptimalityCut(0, []model.Term{v.Times(1)})
	for range 2 * keptCuts {
		search.AddFeasibilityCut(-1, nil)
	}
	if got := search.Descend([]float64{0}, []float64{0}, []float64{1}); got != 1 {
		t.Errorf("got the price %v, want 1", got)
	}
}
