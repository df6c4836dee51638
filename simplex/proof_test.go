package simplex

import (
	"math"
	"math/big"
	"testing"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

func rational(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func addProduct(sum, a *big.Rat, b float64) { sum.Add(sum, new(big.Rat).Mul(a, rational(b))) }

// exactLagrangian returns the bound and the reduced costs that the duals y give a minimization with boxed variables.
func exactLagrangian(p *model.Problem, y []float64) (bound *big.Rat, reduced []*big.Rat) {
	bound = rational(p.Offset)
	for _, v := range p.Vars {
		reduced = append(reduced, rational(v.Cost))
	}
	for i, row := range p.Rows {
		if side := numeric.BoundFor(y[i], row.Lower, row.Upper); !math.IsInf(side, 0) {
			addProduct(bound, rational(y[i]), side)
			for _, t := range row.Terms {
				addProduct(reduced[t.Var], rational(y[i]), -t.Coef)
			}
		}
	}
	for j, v := range p.Vars {
		addProduct(bound, reduced[j], numeric.BoundFor(float64(reduced[j].Sign()), v.Lower, v.Upper))
	}
	return bound, reduced
}

func TestProvedBoundHoldsInExactArithmetic(t *testing.T) {
	for seed := range trials(150) {
		g := newGenerator(seed)
		p := g.disguise(g.feasibleBounded(8, 12), 3)
		p.Offset = g.NormFloat64() * float64(seed%2)
		lp := mustNew(t, p)
		status := lp.Solve(t.Context(), Options{IterationLimit: seed % 5})
		bound, reduced := exactLagrangian(p, lp.Duals())
		nearest, _ := bound.Float64()
		if got := lp.ProvedBound(); rational(got).Cmp(bound) > 0 || nearest-got > 1e-11 {
			t.Fatalf("seed %d, %v: the proved bound is %v, and the exact one %v", seed, status, got, nearest)
		}
		for j, exact := range reduced {
			got := lp.ProvedReducedCost(model.Var(j))
			beyond := new(big.Rat).Sub(rational(got), exact)
			if loss, _ := beyond.Float64(); loss*got > 0 || math.Abs(loss) > 1e-9 {
				t.Fatalf("seed %d: the proved reduced cost of variable %d is %v, off by %v", seed, j, got, loss)
			}
		}
	}
}

func TestProvedBoundMeetsTheOptimumWhateverTheBounds(t *testing.T) {
	for seed := range trials(1000) {
		g := newGenerator(seed)
		p, _ := g.problem(3 + seed%20)
		optimum, lp := mustSolve(t, p, Options{}).Objective, mustNew(t, g.disguise(p, 2))
		if status := lp.Solve(t.Context(), Options{}); !near(lp.ProvedBound(), optimum) {
			t.Fatalf("seed %d, %v: the proved bound is %v, and the optimum %v", seed, status, lp.ProvedBound(), optimum)
		}
	}
}

func TestProvedBoundSurvivesLongRanges(t *testing.T) {
	for seed := range trials(30) {
		p := newGenerator(seed).feasibleBounded(20, 30)
		for j, v := range p.Vars {
			p.Vars[j] = model.Variable{Upper: 1e9, Cost: math.Abs(v.Cost)}
		}
		lp := solved(t, p)
		if gap := lp.Objective() - lp.ProvedBound(); !(math.Abs(gap) <= 1e-12*lp.Objective()) {
			t.Errorf("seed %d: the proved bound is %v below the optimum %v", seed, gap, lp.Objective())
		}
	}
}

// The basis of logicals leaves x with a negative reduced cost and no upper bound, but for the one that its row implies.
func TestProvedBoundUsesImpliedBounds(t *testing.T) {
	for text, want := range map[string]float64{
		"min; - x; st; x - 7 y <= 1; bounds; y <= 2":     -15,
		"max; 5 + x; st; 3 y - 2 x >= 0; bounds; y <= 2": 8,
		"min; - x; st; x - 7 y <= 1":                     -infinity,
	} {
		if got := mustNew(t, parse(t, text)).ProvedBound(); !near(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

// cheapestAssignment tries every way to give the rows from the first on a column that is not taken.
func cheapestAssignment(lp *LP, n, first int, taken uint) float64 {
	if first == n {
		return 0
	}
	best := infinity
	for j := range n {
		v := model.Var(first*n + j)
		if _, upper := lp.Bounds(v); upper > 0 && taken&(1<<j) == 0 {
			best = min(best, lp.Cost(v)+cheapestAssignment(lp, n, first+1, taken|1<<j))
		}
	}
	return best
}

// Edits bring forbidden pairs into the basis, and then make them needless again.
func TestForbiddenCostsColdAndWarm(t *testing.T) {
	const n = 5
	for seed := range trials(200) {
		g, p := newGenerator(seed), new(model.Problem)
		forbidden, upper := math.Pow10(8+seed%23), []float64{1, infinity}[seed%2]
		cost := func() float64 { return []float64{forbidden, float64(1+g.IntN(999)) / 100}[g.IntN(2)] }
		for range n * n {
			p.AddVar(model.Variable{Upper: upper, Cost: cost()})
		}
		for i := range n {
			p.Require("", model.SumOver(n, func(j int) model.Var { return model.Var(i*n + j) }).Equals(1))
			p.Require("", model.SumOver(n, func(j int) model.Var { return model.Var(j*n + i) }).Equals(1))
		}
		lp := mustNew(t, p)
		for step := range 12 {
			want, cold := cheapestAssignment(lp, n, 0, 0), mustSolve(t, lp.Problem(), Options{})
			status := lp.Solve(t.Context(), Options{})
			if !near(cold.Objective, want) || !near(lp.Objective(), want) || !near(lp.ProvedBound(), want) {
				t.Fatalf("seed %d, step %d: cold %v %v, warm %v %v with the bound %v; want %v",
					seed, step, cold.Status, cold.Objective, status, lp.Objective(), lp.ProvedBound(), want)
			}
			for range 3 {
				must(t, lp.SetCost(model.Var(g.IntN(n*n)), cost()))
				must(t, lp.SetBounds(model.Var(g.IntN(n*n)), 0, []float64{0, upper, upper, upper}[g.IntN(4)]))
			}
		}
	}
}

func TestFeasibleMeansWithinTheTolerance(t *testing.T) {
	const shares = "min; 4 a + 6 b + 5 c + 3 d; st; a + c = 0.5; b + d = 0.5; a + b = 0.16666667; c + d = "
	for text, want := range map[string]float64{
		shares + "0.83333335":           23.0 / 6,
		shares + "0.833334":             23.0 / 6,
		shares + "0.83334":              infinity,
		"min; x; st; x >= 1e-8; x <= 0": 0,
		"min; t; st; a - 0.33333333 t = 0; b - 0.66666666 t = 0; a + b - t = 0; t >= 20":        20,
		"min; x; st; x + y <= 5e9; bounds; x >= 3e9; y >= 2000000001":                           infinity,
		"min; b; st; b - a - 1e13 y >= -9999999999999; bounds; y = 1":                           1,
		"min; x; st; x - y >= 15e-7; x <= 1; y >= 1":                                            1,
		"min; x; st; x >= 50; x - 1e9 w <= 0; 0.5 w <= 0":                                       infinity,
		"min; b; st; b - a - 1e9 w >= -999999999; 0.5 w >= 0.5; b - a <= 0":                     infinity,
		"min; a + b; st; a + b = 1; a = 0.00000042; b = 0.99999959":                             1,
		"min; 1e6 a - 1e6 b; st; a + b + c = 1; a = 0.33333333; b = 0.33333333; c = 0.33333333": 0,
		"min; a + b; st; 1000 a + 1000 b = 1000; 1000 a = 166.66667; 1000 b = 833.33335":        1,
	} {
		p := parse(t, text)
		lp := mustNew(t, p)
		for _, got := range []Result{mustSolve(t, p, Options{}), liveResult(t, lp), liveResult(t, lp)} {
			if err := proof(p, got); err != nil || !(got.Objective == want || math.Abs(got.Objective-want) < 1e-5) {
				t.Errorf("%s: got %v %v, want %v: %v", text, got.Status, got.Objective, want, err)
			}
		}
		for i, row := range p.Rows {
			if lower, upper := lp.RowBounds(i); lower != row.Lower || upper != row.Upper {
				t.Errorf("%s: row %d is left with the bounds %v and %v", text, i, lower, upper)
			}
		}
	}
}

func liveResult(t *testing.T, lp *LP) Result {
	lp.Solve(t.Context(), Options{})
	return lp.result(0)
}

func TestUnitsChangeNoAnswer(t *testing.T) {
	for seed := range trials(1000) {
		g := newGenerator(seed)
		p, _ := g.problem(3 + seed%20)
		want, q := mustSolve(t, p, Options{}), g.disguise(p, 9)
		for _, got := range []Result{mustSolve(t, q, Options{}), liveResult(t, mustNew(t, q))} {
			withinTolerance := want.Status == model.Infeasible && q.CheckFeasible(got.X) == nil
			if !withinTolerance && (got.Status != want.Status || !near(got.Objective, want.Objective)) {
				t.Errorf("seed %d: got %v %v, want %v %v", seed, got.Status, got.Objective, want.Status, want.Objective)
			}
		}
	}
}

func TestTheUnitOfTheObjectiveChangesNoAnswer(t *testing.T) {
	for seed := range trials(300) {
		p, _ := newGenerator(seed).problem(3 + seed%20)
		p.Offset = 0
		want, unit := mustSolve(t, p, Options{}), math.Pow10(seed%41-20)
		for j := range p.Vars {
			p.Vars[j].Cost *= unit
		}
		for _, got := range []Result{mustSolve(t, p, Options{}), liveResult(t, mustNew(t, p))} {
			if got.Status != want.Status || !near(got.Objective/unit, want.Objective) {
				t.Errorf("seed %d: got %v %v, want %v %v", seed, got.Status, got.Objective/unit, want.Status, want.Objective)
			}
		}
	}
}
