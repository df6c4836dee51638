package qp_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/qp"
)

func randomRecipe(random *rand.Rand) recipe {
	n := 1 + random.IntN(40)
	return recipe{
		variables: n, equalities: random.IntN(n) * random.IntN(2), inequalities: random.IntN(2*n) * random.IntN(2),
		rank: random.IntN(4) * random.IntN(2), density: []float64{0.05, 0.3, 1}[random.IntN(3)],
		curvature: []float64{0, 1e-3, 1}[random.IntN(3)], degenerate: random.IntN(2) == 0,
	}
}

// checkOptimal checks the conditions of optimality by the test's own arithmetic.
func checkOptimal(p *qp.Program, s qp.Solution) error {
	const tolerance = 2e-6
	curved, gap := hessianTimes(p, s.X), 0.0
	scale := max(1, slices.Max(curved), -slices.Min(curved), slices.Max(p.Cost), -slices.Min(p.Cost))
	for j, force := range reaction(p, s.Point) {
		if residual := curved[j] + p.Cost[j] + force; !near(residual, 0, tolerance*scale) {
			return fmt.Errorf("variable %d has the dual residual %g", j, residual)
		}
		if s.X[j] < p.Lower[j] || s.X[j] > p.Upper[j] || s.Lower[j] < 0 || s.Upper[j] < 0 {
			return fmt.Errorf("variable %d is %g, with multipliers %g and %g", j, s.X[j], s.Lower[j], s.Upper[j])
		}
		gap += s.Lower[j]*min(s.X[j]-p.Lower[j], 1e30) + s.Upper[j]*min(p.Upper[j]-s.X[j], 1e30)
	}
	if !allNear(times(p.A, s.X), p.B, tolerance) {
		return errors.New("an equality is violated")
	}
	for i, activity := range times(p.G, s.X) {
		if activity > p.H[i] && !near(activity, p.H[i], tolerance) || s.Inequality[i] < 0 {
			return fmt.Errorf("inequality %d is %g ≤ %g, with multiplier %g", i, activity, p.H[i], s.Inequality[i])
		}
		gap += s.Inequality[i] * (p.H[i] - activity)
	}
	if !near(s.Objective+gap, s.Objective, tolerance) {
		return fmt.Errorf("the gap is %g", gap)
	}
	return nil
}

func TestPlantedSolutions(t *testing.T) {
	var solver qp.Solver // one for all, to show that nothing of one program leaks into the next
	for seed := range uint64(testenv.Scaled(1500)) {
		random := rand.New(rand.NewPCG(seed, 1))
		r := randomRecipe(random)
		p, planted := r.plant(random)
		got, err := solver.Solve(t.Context(), p, qp.Options{})
		if want := objective(p, planted.X); err != nil || !near(got.Objective, want, 2e-6) {
			t.Errorf("seed %d, %+v: got %v %v, %v; want %v", seed, r, got.Status, got.Objective, err, want)
		} else if err := checkOptimal(p, got); err != nil {
			t.Errorf("seed %d, %+v: %v", seed, r, err)
		}
	}
}

func TestReusedSolverGivesTheSameBits(t *testing.T) {
	var reused qp.Solver
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 2))
		p, _ := randomRecipe(random).plant(random)
		for range 2 {
			if !reflect.DeepEqual(mustSolve(t, &reused, p, qp.Options{}), mustSolve(t, new(qp.Solver), p, qp.Options{})) {
				t.Fatalf("seed %d: a used solver and a new one disagree", seed)
			}
			for _, part := range [][]float64{p.Cost, p.Diagonal, p.A.Values, p.B} {
				for k := range part {
					part[k] *= 3
				}
			}
		}
	}
}

func TestOneShapeReusesItsStorage(t *testing.T) {
	for _, density := range []float64{0.01, 1} {
		p, _ := recipe{variables: 100, equalities: 20, inequalities: 50, density: density, curvature: 1}.plant(rand.New(rand.NewPCG(1, 3)))
		var solver qp.Solver
		first := testing.AllocsPerRun(1, func() { mustSolve(t, new(qp.Solver), p, qp.Options{}) })
		if again := testing.AllocsPerRun(2, func() { mustSolve(t, &solver, p, qp.Options{}) }); again > first/3 {
			t.Errorf("density %v: %v allocations, and %v in the first solve", density, again, first)
		}
	}
}

// Factor·Factorᵀ would have 4e8 entries.
func TestLowRankIsNeverFormed(t *testing.T) {
	const n = 20000
	random := rand.New(rand.NewPCG(1, 4))
	p, planted := recipe{variables: n, equalities: 2, rank: 3, density: 1}.plant(random)
	p.Diagonal = slices.Repeat([]float64{1}, n)
	for j, x := range planted.X {
		p.Cost[j] -= x
	}
	if got := mustSolve(t, new(qp.Solver), p, qp.Options{Tolerance: 1e-11}); !allNear(got.X, planted.X, 1e-3) {
		t.Error("the solution is not the planted one")
	}
}

func TestInvalidPrograms(t *testing.T) {
	one := qp.Matrix{Rows: 1, Cols: 2, Values: []float64{1, 1}}
	for want, p := range map[string]qp.Program{
		"Diagonal: it has 1 entries, not 2": {Diagonal: []float64{1}},
		"Lower: entry 1 is +Inf":            {Lower: []float64{0, inf}},
		"H: entry 0 is -Inf":                {G: one, H: []float64{-inf}},
		"B: entry 0 is NaN":                 {A: one, B: []float64{math.NaN()}},
		"A: it is 1×2, not 0×2":             {A: one},
		"G: it is 0×0, not 1×2":             {H: []float64{1}},
		"Q: it is 1×2, not 2×2":             {Q: one},
		"Factor: it is 2×-1":                {Factor: qp.Matrix{Rows: 2, Cols: -1}},
		"Q: 3 values do not fill 2×2":       {Q: qp.Matrix{Rows: 2, Cols: 2, Values: []float64{1, 2, 3}}},
		"Q: entry (1, 0) is +Inf":           {Q: qp.Matrix{Rows: 2, Cols: 2, Values: []float64{1, 0, inf, 1}}},
		"A: row 0 has column 2, which":      {A: qp.Sparse(2, [][]model.Term{{{Var: 2, Coef: 1}}}), B: []float64{1}},
		"A: row 0 has column 1 twice":       {A: qp.Sparse(2, [][]model.Term{{{Var: 1}, {Var: 1}}}), B: []float64{1}},
		"A: its Start must rise":            {A: qp.Matrix{Rows: 1, Cols: 2, Start: []int{0, 1}}, B: []float64{1}},
		"A: it has 1 values and 0 indices":  {A: qp.Matrix{Rows: 1, Cols: 2, Values: []float64{1}, Start: []int{0, 1}}, B: []float64{1}},
		"not convex":                        {Diagonal: []float64{1, -1}},
	} {
		p.Cost = []float64{1, 1}
		if _, err := new(qp.Solver).Solve(t.Context(), &p, qp.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBatchItemsAreIndependent(t *testing.T) {
	var programs []qp.Program
	for k := range uint64(12) { // four shapes, three times each
		p, _ := recipe{variables: 30 + int(k%4), equalities: 5, inequalities: 20, density: 0.05, curvature: 1}.plant(rand.New(rand.NewPCG(k%4, 5)))
		p.Cost[0] += float64(k)
		programs = append(programs, *p)
	}
	programs[3].Cost[0] = math.NaN()
	programs[7].Lower[0], programs[7].Upper[0] = 1, 0
	for _, threads := range []int{1, 4} {
		batch := qp.Batch{Threads: threads}
		solutions, errs := batch.Solve(t.Context(), programs, qp.Options{})
		if errs[3] == nil || solutions[7].Status != model.Infeasible {
			t.Fatalf("the bad items gave %v and %v", errs[3], solutions[7].Status)
		}
		losses, gradients := make([]qp.Point, len(programs)), make([]qp.Program, len(programs))
		for k, p := range programs {
			losses[k].X, gradients[k].Cost = p.Diagonal, make([]float64, len(p.Cost))
		}
		for k, err := range batch.Backward(losses, gradients) {
			if bad := k == 3 || k == 7; bad != (err != nil) {
				t.Fatalf("item %d: the backward pass gave %v", k, err)
			} else if bad {
				continue
			}
			var alone qp.Solver
			want, wantGradient := mustSolve(t, &alone, &programs[k], qp.Options{}), qp.Program{Cost: make([]float64, len(programs[k].Cost))}
			if err := alone.Backward(losses[k], &wantGradient); err != nil || !reflect.DeepEqual(solutions[k], want) || !slices.Equal(gradients[k].Cost, wantGradient.Cost) {
				t.Errorf("%d threads: item %d differs from a solve of its own (%v)", threads, k, err)
			}
		}
		if errs := batch.Backward(nil, nil); errs[0] == nil {
			t.Error("too few losses were accepted")
		}
	}
}

// rescale changes the units of every variable, every row and the objective, by factors up to 10^decades.
// It returns the objective's factor.
func rescale(random *rand.Rand, p *qp.Program, decades float64) float64 {
	factors := func(n int) []float64 {
		v := make([]float64, n)
		for k := range v {
			v[k] = math.Pow(10, decades*(2*random.Float64()-1))
		}
		return v
	}
	columns, equalities, inequalities, overall := factors(len(p.Cost)), factors(len(p.B)), factors(len(p.H)), factors(1)[0]
	forEntries(p.Q, func(i, j, e int) { p.Q.Values[e] *= overall * columns[i] * columns[j] })
	forEntries(p.Factor, func(i, _, e int) { p.Factor.Values[e] *= math.Sqrt(overall) * columns[i] })
	forEntries(p.A, func(i, j, e int) { p.A.Values[e] *= equalities[i] * columns[j] })
	forEntries(p.G, func(i, j, e int) { p.G.Values[e] *= inequalities[i] * columns[j] })
	for j, factor := range columns {
		p.Cost[j], p.Lower[j], p.Upper[j] = p.Cost[j]*overall*factor, p.Lower[j]/factor, p.Upper[j]/factor
		if p.Diagonal != nil {
			p.Diagonal[j] *= overall * factor * factor
		}
	}
	for i, factor := range equalities {
		p.B[i] *= factor
	}
	for i, factor := range inequalities {
		p.H[i] *= factor
	}
	return overall
}

func TestUnitsDoNotMatter(t *testing.T) {
	var solver qp.Solver
	for seed := range uint64(testenv.Scaled(500)) {
		random := rand.New(rand.NewPCG(seed, 11))
		r := randomRecipe(random)
		p, planted := r.plant(random)
		want := objective(p, planted.X)
		want *= rescale(random, p, 4)
		if got, err := solver.Solve(t.Context(), p, qp.Options{}); err != nil || !near(got.Objective, want, 2e-6) {
			t.Errorf("seed %d, %+v: got %v %v after %d iterations, %v; want %v", seed, r, got.Status, got.Objective, got.Iterations, err, want)
		}
	}
}
