package qp_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/lpfile"
	"github.com/corepoint/corepoint/qp"
)

func parse(t *testing.T, text string) *model.Problem {
	t.Helper()
	p, _, err := lpfile.Read(strings.NewReader(strings.ReplaceAll(text, ";", "\n") + "\nend\n"))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestSmallProblems(t *testing.T) {
	for name, c := range map[string]struct {
		text      string
		status    model.Status
		objective float64
	}{
		"no constraints":       {"min; -2 x + [2 x^2]/2; bounds; x free", model.Optimal, -1},
		"maximum and constant": {"max; 2 x + 3 + [-2 x^2]/2; st; x <= 0.5", model.Optimal, 3.75},
		"linear":               {"min; -x - 2 y; st; x + y <= 4; y <= 3", model.Optimal, -7},
		"no objective":         {"min; 0 x; st; x + y = 4", model.Optimal, 0},
		"semidefinite":         {"min; x - y + [x^2 - 2 x*y + y^2]/2; bounds; x free; y free", model.Optimal, -0.5},
		"all fixed":            {"min; [2 x^2 + 2 y^2]/2; st; x + y = 3; bounds; x = 1; y = 2", model.Optimal, 5},
		"one point":            {"min; x + [2 y^2]/2; st; x + y >= 2; x + y <= 2; x - y >= 0; x - y <= 0", model.Optimal, 2},
		"idle huge bounds":     {"min; -2 x + y + [2 x^2]/2; st; x + y <= 1e19; bounds; -1e18 <= x <= 1e15", model.Optimal, -1},
		"active huge bound":    {"min; -y + [2 x^2]/2; st; x + y >= 1; bounds; y <= 1e15", model.Optimal, -1e15},
		"distant minimum":      {"min; -x + [1e-12 x^2]/2", model.Optimal, -5e11},
		"distant constraint":   {"min; [2 x^2]/2; st; x - 1e9 y >= 0; y >= 1000", model.Optimal, 1e24},
		"huge objective":       {"min; -2e30 x + [2e30 x^2]/2; st; x + y <= 5", model.Optimal, -1e30},
		"forbidden and paid":   {"min; 1e20 y + x + [2 x^2]/2; st; x + y >= 3; bounds; x <= 1", model.Optimal, 2e20},
		"big M":                {"min; 1e9 y - 20 x + [2 x^2]/2; st; x - 1e9 y <= 0; bounds; y <= 1", model.Optimal, -90.25},
		"over a large budget":  {"min; [x^2]/2; st; x + y <= 5e9; x >= 3e9; y >= 2000000001", model.Infeasible, 0},
		"contradiction":        {"min; [x^2]/2; st; x + y = 1; x + y = 2; bounds; x free; y free", model.Infeasible, 0},
		"narrowly infeasible":  {"min; [x^2]/2; st; x + y >= 1.0001; x + y <= 1", model.Infeasible, 0},
		"empty row":            {"min; [x^2]/2; st; 0 x >= 1", model.Infeasible, 0},
		"crossed bounds":       {"min; [x^2]/2; bounds; 2 <= x <= 1", model.Infeasible, 0},
		"infeasible and a ray": {"min; -z + [x^2]/2; st; x + y <= -1", model.Infeasible, 0},
		"flat direction":       {"min; -x + [x^2 - 2 x*y + y^2]/2", model.Unbounded, 0},
		"free and linear":      {"max; y + [-x^2]/2; st; x + z = 1; bounds; y free", model.Unbounded, 0},
		"gentle slope":         {"min; -0.0001 y + 100 x + [x^2]/2; st; x >= 1", model.Unbounded, 0},
	} {
		got, err := qp.Solve(t.Context(), parse(t, c.text), qp.Options{})
		if err != nil || got.Status != c.status || c.status == model.Optimal && !near(got.Objective, c.objective, 1e-7) {
			t.Errorf("%s: got %v %v, %v; want %v %v", name, got.Status, got.Objective, err, c.status, c.objective)
		}
	}
	if got, err := qp.Solve(t.Context(), &model.Problem{Offset: 2}, qp.Options{}); err != nil || got.Objective != 2 {
		t.Errorf("no variables: got %+v, %v", got, err)
	}
}

func TestSignsOfDuals(t *testing.T) {
	for sign, text := range map[float64]string{
		1:  "min; 5 y + [2 x^2]/2; st; x + y >= 2",
		-1: "max; -5 y + [-2 x^2]/2; st; x + y >= 2",
	} {
		got, err := qp.Solve(t.Context(), parse(t, text), qp.Options{})
		if err != nil || !allNear(got.Duals, []float64{4 * sign}, 1e-6) || !allNear(got.ReducedCosts, []float64{sign, 0}, 1e-6) {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
}

func TestTinyObjectiveStillFindsItsMinimum(t *testing.T) {
	got, err := qp.Solve(t.Context(), parse(t, "min; -6e-14 x + [2e-14 x^2]/2; st; x + y <= 10"), qp.Options{})
	if err != nil || got.Status != model.Optimal || !near(got.X[0], 3, 1e-5) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestMisuseIsAnError(t *testing.T) {
	p := parse(t, "min; [x^2]/2")
	for _, options := range []qp.Options{{Tolerance: -1}, {Tolerance: math.NaN()}, {IterationLimit: -1}} {
		if _, err := qp.Solve(t.Context(), p, options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
	p.Vars[0].Integer = true
	for _, bad := range []*model.Problem{nil, p} {
		if _, err := qp.Solve(t.Context(), bad, qp.Options{}); err == nil {
			t.Errorf("%+v was accepted", bad)
		}
	}
}

func TestLimits(t *testing.T) {
	p := parse(t, "min; 5 y + [2 x^2]/2; st; x + y >= 2")
	if got, _ := qp.Solve(t.Context(), p, qp.Options{IterationLimit: 2}); got.Status != model.IterationLimit || got.Iterations != 2 {
		t.Errorf("got %+v", got)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if got, err := qp.Solve(ctx, p, qp.Options{Observer: func(qp.Iteration) { cancel() }}); got.Status != model.Interrupted || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	expired, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	if got, err := qp.Solve(expired, p, qp.Options{}); got.Status != model.TimeLimit || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
}

// Data at the edge of the floating-point range may defeat the method, but must not hang it or fool it.
func TestExtremeNumbers(t *testing.T) {
	numbers := []float64{0, 1, -1, 5e-324, 1e-200, -1e-30, 1e30, -1e150, 1e308}
	for seed := range uint64(testenv.Scaled(1000)) {
		random := rand.New(rand.NewPCG(seed, 8))
		pick := func(n int) []float64 {
			v := make([]float64, n)
			for k := range v {
				v[k] = numbers[random.IntN(3+6*random.IntN(2))]
			}
			return v
		}
		d := pick(2)
		p := &qp.Program{
			Diagonal: []float64{math.Abs(d[0]), math.Abs(d[1])}, Cost: pick(2), Lower: pick(2),
			G: qp.Matrix{Rows: 2, Cols: 2, Values: pick(4)}, H: pick(2),
		}
		got, err := new(qp.Solver).Solve(t.Context(), p, qp.Options{})
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		for i := 0; i < 2 && got.Status == model.Optimal; i++ {
			first, second := p.G.Values[2*i]*got.X[0], p.G.Values[2*i+1]*got.X[1]
			if !(first+second-p.H[i] <= 1e-6*max(1, math.Abs(p.H[i]), math.Abs(first))) && !math.IsInf(first+second, -1) || math.IsNaN(got.Objective) {
				t.Errorf("seed %d: %v is called optimal for %+v", seed, got.X, p)
			}
		}
	}
}

// finiteDot is dot, with 0·∞ = 0.
func finiteDot(multipliers, limits []float64) (sum float64) {
	for k, multiplier := range multipliers {
		if multiplier != 0 {
			sum += multiplier * limits[k]
		}
	}
	return sum
}

func TestInfeasibleProgramsHaveProofs(t *testing.T) {
	for seed := range uint64(testenv.Scaled(200)) {
		random := rand.New(rand.NewPCG(seed, 9))
		r := randomRecipe(random)
		r.inequalities, r.degenerate = r.inequalities+3, true
		p, _ := r.plant(random)
		p.H[0] -= math.Pow10(-random.IntN(4)) // its negative is also a row, and was tight
		got, err := new(qp.Solver).Solve(t.Context(), p, qp.Options{})
		if err != nil || got.Status != model.Infeasible {
			t.Errorf("seed %d: got %v, %v", seed, got.Status, err)
			continue
		}
		signed := slices.Concat(got.Inequality, got.Lower, got.Upper)
		limit := dot(got.Equality, p.B) + dot(got.Inequality, p.H) - finiteDot(got.Lower, p.Lower) + finiteDot(got.Upper, p.Upper)
		if slices.Min(signed) < 0 || limit >= 0 || !allNear(reaction(p, got.Point), make([]float64, len(p.Cost)), -1e-5*limit) {
			t.Errorf("seed %d: the multipliers prove nothing: 0 ≤ %v", seed, limit)
		}
	}
}

func TestUnboundedProgramsHaveRays(t *testing.T) {
	for seed := range uint64(testenv.Scaled(200)) {
		random := rand.New(rand.NewPCG(seed, 10))
		// Fewer rows and factors than free variables leave a line along which a random cost falls.
		r := recipe{variables: 20, equalities: random.IntN(6), inequalities: random.IntN(6), rank: random.IntN(6), density: 1}
		p, _ := r.plant(random)
		p.Lower, p.Upper, p.Cost = nil, nil, normals(random, r.variables)
		if seed%2 == 0 { // the same curvature, as a singular dense Q
			p.Q = qp.Matrix{Rows: r.variables, Cols: r.variables}
			for i := range r.variables {
				p.Q.Values = append(p.Q.Values, times(p.Factor, p.Factor.Values[i*r.rank:])...)
			}
			p.Factor = qp.Matrix{}
		}
		got, err := new(qp.Solver).Solve(t.Context(), p, qp.Options{})
		if err != nil || got.Status != model.Unbounded {
			t.Errorf("seed %d: got %v, %v", seed, got.Status, err)
			continue
		}
		slope, still := dot(p.Cost, got.Ray), append(times(p.A, got.Ray), hessianTimes(p, got.Ray)...)
		if slope >= 0 || !allNear(still, make([]float64, len(still)), -1e-6*slope) ||
			slices.Max(append(times(p.G, got.Ray), 0)) > -1e-6*slope || !allNear(times(p.A, got.X), p.B, 1e-6) {
			t.Errorf("seed %d: %v is no ray", seed, got.Ray)
		}
	}
}

// At the minimum of ‖Xw − y‖² the gradient is what rounding leaves of terms as large as XᵀX.
func TestLeastSquaresInLargeUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, unit := range []float64{1, 1e4, 1e6, 1e9} {
		p, weights := &model.Problem{}, []float64{0.3, -1.7, 2.9, 0.1, -0.6}
		p.Vars = slices.Repeat([]model.Variable{{Lower: math.Inf(-1), Upper: math.Inf(1)}}, len(weights))
		for range 40 {
			sample, target := make([]float64, len(weights)), 0.0
			for j, weight := range weights {
				sample[j] = unit * random.Float64()
				target += weight * sample[j]
			}
			for i, a := range sample {
				p.Vars[i].Cost -= 2 * a * target
				for j, b := range sample {
					p.Quadratic = append(p.Quadratic, model.Product{I: model.Var(i), J: model.Var(j), Coef: a * b})
				}
			}
		}
		got, err := qp.Solve(t.Context(), p, qp.Options{})
		if err != nil || got.Status != model.Optimal || !slices.EqualFunc(got.X, weights, func(a, b float64) bool { return near(a, b, 1e-6) }) {
			t.Errorf("unit %g: %+v, %v", unit, got, err)
		}
	}
}
