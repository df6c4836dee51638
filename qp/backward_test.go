package qp_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/qp"
)

var partNames = [...]string{"Q", "Diagonal", "Factor", "Cost", "A", "B", "G", "H", "Lower", "Upper"}

func partsOf(p *qp.Program) [len(partNames)]*[]float64 {
	return [...]*[]float64{&p.Q.Values, &p.Diagonal, &p.Factor.Values, &p.Cost, &p.A.Values, &p.B, &p.G.Values, &p.H, &p.Lower, &p.Upper}
}

// mustBackward returns the gradient of every part of p, which s has just solved.
func mustBackward(t testing.TB, s *qp.Solver, p *qp.Program, loss qp.Point) *qp.Program {
	t.Helper()
	gradient := new(qp.Program)
	for k, part := range partsOf(gradient) {
		*part = make([]float64, len(*partsOf(p)[k]))
	}
	if err := s.Backward(loss, gradient); err != nil {
		t.Fatal(err)
	}
	return gradient
}

func randomLoss(random *rand.Rand, p *qp.Program, onDuals bool) qp.Point {
	n := len(p.Cost)
	if !onDuals {
		return qp.Point{X: normals(random, n)}
	}
	return qp.Point{Equality: normals(random, len(p.B)), Inequality: normals(random, len(p.H)), Lower: normals(random, n), Upper: normals(random, n)}
}

func lossAt(loss, at qp.Point) float64 {
	return dot(loss.X, at.X) + dot(loss.Equality, at.Equality) + dot(loss.Inequality, at.Inequality) + dot(loss.Lower, at.Lower) + dot(loss.Upper, at.Upper)
}

func TestGradientsAgainstFiniteDifferences(t *testing.T) {
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 6))
		r := recipe{variables: 24, equalities: 3, inequalities: 8, rank: int(seed % 3), density: []float64{0.1, 1}[seed%2], curvature: []float64{1, 0.02}[seed/12]}
		p, _ := r.plant(random)
		if r.density < 1 { // a row of one or two entries could repeat an active bound
			p.Lower, p.Upper = nil, nil
		}
		var solver, probe qp.Solver
		mustSolve(t, &solver, p, qp.Options{})
		for _, onDuals := range []bool{false, true} {
			loss := randomLoss(random, p, onDuals)
			gradient := mustBackward(t, &solver, p, loss)
			for k, part := range partsOf(p) {
				original, direction := *part, normals(random, len(*part))
				want := fd.Derivative(func(length float64) float64 {
					*part = make([]float64, len(original))
					for e := range original {
						(*part)[e] = original[e] + length*direction[e]
					}
					return lossAt(loss, mustSolve(t, &probe, p, qp.Options{Tolerance: 1e-12}).Point)
				}, 0, &fd.Settings{Formula: fd.Central, Step: 1e-5})
				*part = original
				if got := dot(*partsOf(gradient)[k], direction); !near(got, want, 2e-4) {
					t.Errorf("seed %d, loss on duals %v, %s: got %v, want %v", seed, onDuals, partNames[k], got, want)
				}
			}
		}
	}
}

func TestGradientsAreFiniteAtDegeneratePoints(t *testing.T) {
	var solver qp.Solver
	for seed := range uint64(testenv.Scaled(300)) {
		random := rand.New(rand.NewPCG(seed, 7))
		r := randomRecipe(random)
		r.degenerate = true
		p, _ := r.plant(random)
		mustSolve(t, &solver, p, qp.Options{})
		for k, part := range partsOf(mustBackward(t, &solver, p, randomLoss(random, p, seed%2 == 0))) {
			if size := dot(*part, *part); math.IsNaN(size) || math.IsInf(size, 0) {
				t.Errorf("seed %d: the gradient of %s is not finite", seed, partNames[k])
			}
		}
	}
}

// With a strictly convex objective, x is a smooth function of the cost however the face is described.
func TestCostGradientOnAFaceWithoutInterior(t *testing.T) {
	for _, epsilon := range []float64{1, 1e-3, 1e-6} {
		p := &qp.Program{
			Diagonal: []float64{epsilon, epsilon, epsilon}, Cost: []float64{1, 1, 5},
			// x₀ + x₁ = 1 is stated as two inequalities, and twice more among the equalities.
			G: qp.Matrix{Rows: 2, Cols: 3, Values: []float64{1, 1, 0, -1, -1, 0}}, H: []float64{1, -1},
			A: qp.Matrix{Rows: 2, Cols: 3, Values: []float64{1, 1, 1, 2, 2, 2}}, B: []float64{1, 2},
			Lower: []float64{0, 0, 0},
		}
		var solver qp.Solver
		mustSolve(t, &solver, p, qp.Options{Tolerance: 1e-11})
		got := mustBackward(t, &solver, p, qp.Point{X: []float64{epsilon, 0, 0}}).Cost
		if !allNear(got, []float64{-0.5, 0.5, 0}, 1e-4) {
			t.Errorf("ε = %v: got %v, want [-0.5 0.5 0]", epsilon, got)
		}
	}
}

func TestDocumentedGradients(t *testing.T) {
	gradient := func(p qp.Program) *qp.Program {
		var solver qp.Solver
		mustSolve(t, &solver, &p, qp.Options{})
		loss := qp.Point{X: make([]float64, len(p.Cost))}
		loss.X[0] = 1
		return mustBackward(t, &solver, &p, loss)
	}
	one, zero := []float64{1}, []float64{0}
	if g := gradient(qp.Program{Diagonal: one, Cost: zero, Lower: zero}); !(g.Cost[0] > -0.99 && g.Cost[0] < -0.01) {
		t.Errorf("at a kink: got %v, want a value between the one-sided derivatives −1 and 0", g.Cost)
	}
	twice := qp.Matrix{Rows: 2, Cols: 1, Values: []float64{1, 1}}
	if g := gradient(qp.Program{Cost: one, A: twice, B: []float64{3, 3}}); !near(g.B[0]+g.B[1], 1, 1e-5) {
		t.Errorf("a repeated equality: got %v, want shares that sum to 1", g.B)
	}
	if g := gradient(qp.Program{Cost: []float64{-1}, Lower: one, Upper: one}); !near(g.Upper[0], 1, 1e-6) || g.Lower[0] != 0 {
		t.Errorf("a fixed variable: got %v and %v, want all on the upper bound", g.Lower, g.Upper)
	}
	zeroRow := qp.Matrix{Rows: 1, Cols: 1, Values: zero}
	if g := gradient(qp.Program{Diagonal: one, Cost: []float64{-1}, A: zeroRow, B: zero, G: zeroRow, H: zero}); !near(g.Cost[0], -1, 1e-6) || !near(g.Diagonal[0], -1, 1e-6) {
		t.Errorf("rows of zeros: got %v and %v, want −1 and −1", g.Cost, g.Diagonal)
	}
	sum := qp.Matrix{Rows: 1, Cols: 2, Values: []float64{1, 1}}
	if g := gradient(qp.Program{Diagonal: []float64{3, 1}, Cost: []float64{0, 0}, A: sum, B: one}); !near(g.B[0], 0.25, 1e-6) {
		t.Errorf("no linear term: got %v, want 0.25", g.B)
	}
}

func TestBackwardMisuse(t *testing.T) {
	var solver qp.Solver
	check := func(loss qp.Point, gradient *qp.Program, want string) {
		t.Helper()
		if err := solver.Backward(loss, gradient); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	check(qp.Point{}, new(qp.Program), "only an optimal solution")
	mustSolve(t, &solver, &qp.Program{Diagonal: []float64{1}, Cost: []float64{1}}, qp.Options{})
	check(qp.Point{}, nil, "the gradient is nil")
	check(qp.Point{X: []float64{1, 2}}, new(qp.Program), "the loss's X: it has 2 entries, not 1")
	check(qp.Point{X: []float64{math.NaN()}}, new(qp.Program), "the loss's X: entry 0 is NaN")
	check(qp.Point{}, &qp.Program{H: []float64{0}}, "the gradient's H has 1 entries, not 0")
}
