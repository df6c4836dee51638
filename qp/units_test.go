package qp_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/lpfile"
	"github.com/corepoint/corepoint/qp"
)

var trials = flag.Int("trials", 150, "the number of problems of each kind with a planted optimum")

// planted is a small problem in whole numbers, as people write them, with its solution.
type planted struct {
	*model.Problem
	x []float64
}

// plantProblem draws a point, multipliers, and then a problem for which they are optimal. Many costs and
// multipliers are zero, and many variables lack bounds or have idle ones.
func plantProblem(random *rand.Rand) planted {
	n := 1 + random.IntN(12)
	digit := func() float64 { return float64(1 + random.IntN(9)) }
	signed := func() float64 { return digit() * float64(1-2*random.IntN(2)) }
	// limits returns bounds around a value, and a multiplier that fits them.
	limits := func(value float64) (lower, upper, multiplier float64) {
		idle := func() float64 { return []float64{inf, inf, digit(), digit(), 1e9}[random.IntN(5)] }
		lower, upper = value-idle(), value+idle()
		switch size := digit() * float64(min(1, random.IntN(4))); random.IntN(6) {
		case 0, 1:
			return value, upper, size
		case 2:
			return lower, value, -size
		}
		return lower, upper, 0
	}
	p := planted{&model.Problem{}, make([]float64, n)}
	for j := range n {
		var v model.Variable
		p.x[j] = float64(random.IntN(3)) * digit()
		v.Lower, v.Upper, v.Cost = limits(p.x[j])
		p.AddVar(v)
	}
	someTerms := func() (terms []model.Term) {
		for _, j := range random.Perm(n)[:1+random.IntN(min(n, 4))] {
			terms = append(terms, model.Term{Var: model.Var(j), Coef: signed()})
		}
		return terms
	}
	for range random.IntN(n + 3) {
		row, y := model.Row{Terms: someTerms()}, signed()
		row.Lower = row.Activity(p.x)
		if row.Upper = row.Lower; random.IntN(4) > 0 {
			row.Lower, row.Upper, y = limits(row.Lower)
		}
		for _, t := range row.Terms {
			p.Vars[t.Var].Cost += y * t.Coef
		}
		p.Rows = append(p.Rows, row)
	}
	for range 1 + random.IntN(n) {
		terms := someTerms()
		if random.IntN(2) == 0 {
			terms = terms[:1]
		}
		for _, a := range terms {
			for _, b := range terms {
				p.Quadratic = append(p.Quadratic, model.Product{I: a.Var, J: b.Var, Coef: a.Coef * b.Coef / 2})
				p.Vars[a.Var].Cost -= a.Coef * b.Coef * p.x[b.Var]
			}
		}
	}
	return p
}

// forbid adds variables that would be useful, but for a cost between 10⁸ and 10³⁰.
func (p *planted) forbid(random *rand.Rand) {
	cost := math.Pow10(8 + random.IntN(23))
	for range 1 + random.IntN(2*len(p.Vars)) {
		if random.IntN(8) == 0 {
			cost = math.Pow10(8 + random.IntN(23))
		}
		v := p.AddVar(model.Variable{Cost: cost, Upper: []float64{1, inf}[random.IntN(2)]})
		p.x = append(p.x, 0)
		for _, i := range random.Perm(len(p.Rows))[:min(2, len(p.Rows))] {
			p.Rows[i].Terms = append(p.Rows[i].Terms, model.Term{Var: v, Coef: float64(1 - 2*random.IntN(2))})
		}
	}
}

// changeUnits multiplies the unit of each variable and of each row by a power of ten, up to the given ones.
func (p *planted) changeUnits(random *rand.Rand, variableDecades, rowDecades int) {
	units := make([]float64, len(p.Vars))
	for j := range units {
		units[j] = math.Pow10(random.IntN(2*variableDecades+1) - variableDecades)
		v := &p.Vars[j]
		v.Cost, v.Lower, v.Upper = v.Cost*units[j], v.Lower/units[j], v.Upper/units[j]
	}
	for i := range p.Rows {
		row, factor := &p.Rows[i], math.Pow10(random.IntN(2*rowDecades+1)-rowDecades)
		row.Lower, row.Upper = row.Lower*factor, row.Upper*factor
		for e, t := range row.Terms {
			row.Terms[e].Coef *= factor * units[t.Var]
		}
	}
	for k, q := range p.Quadratic {
		p.Quadratic[k].Coef *= units[q.I] * units[q.J]
	}
}

// addSlope adds a variable that gains 1 over a range so long that its cost is tiny, or gains for ever.
func (p *planted) addSlope(random *rand.Rand, bounded bool) {
	length := math.Pow10(6 + random.IntN(12))
	v := p.AddVar(model.Variable{Cost: -1 / length, Upper: inf})
	p.x = append(p.x, length)
	switch way := random.IntN(3); {
	case !bounded:
	case way == 0:
		p.Vars[v].Upper = length
	case way == 1:
		p.Require("", model.Sum(v).AtMost(length))
	default:
		p.Quadratic = append(p.Quadratic, model.Product{I: v, J: v, Coef: 0.5 / length / length})
	}
}

// habits are the ways in which a planted problem is made hard.
type habits struct {
	forbidden, slope            bool
	variableDecades, rowDecades int
}

func (h habits) draw(seed uint64) (problem *model.Problem, optimum float64) {
	random := rand.New(rand.NewPCG(seed, 12))
	p := plantProblem(random)
	if h.forbidden {
		p.forbid(random)
	}
	if h.slope {
		p.addSlope(random, true)
	}
	optimum = p.Objective(p.x)
	p.changeUnits(random, h.variableDecades, h.rowDecades)
	return p.Problem, optimum
}

var peoplesHabits = map[string]habits{
	"plain":     {},
	"variables": {variableDecades: 9},
	"rows":      {variableDecades: 6, rowDecades: 6},
	"slope":     {slope: true},
	"forbidden": {forbidden: true},
	"all":       {forbidden: true, slope: true, variableDecades: 4, rowDecades: 3},
}

func TestPlantedOptimaAsPeopleWriteThem(t *testing.T) {
	for name, h := range peoplesHabits {
		for seed := range uint64(testenv.Scaled(*trials)) {
			p, want := h.draw(seed)
			got, err := qp.Solve(t.Context(), p, qp.Options{})
			if err != nil || !near(got.Objective, want, 2e-6) || len(got.Warnings) > 0 {
				t.Errorf("%s, seed %d: got %v %v, %v %v; want %v", name, seed, got.Status, got.Objective, err, got.Warnings, want)
			}
		}
	}
}

func TestGentleSlopesAreUnbounded(t *testing.T) {
	for seed := range uint64(testenv.Scaled(*trials)) {
		random := rand.New(rand.NewPCG(seed, 13))
		p := plantProblem(random)
		p.addSlope(random, false)
		p.changeUnits(random, random.IntN(7), 0)
		if got, err := qp.Solve(t.Context(), p.Problem, qp.Options{}); err != nil || got.Status != model.Unbounded {
			t.Errorf("unbounded, seed %d: got %v, %v", seed, got.Status, err)
		}
	}
}

func TestHardFiles(t *testing.T) {
	for name, want := range map[string]float64{
		"qp-small-cost": -9, "qp-small-curvature": -8, "qp-small-cost-unbounded": -inf,
		"qp-mixed-units-iterations": 751.9328, "qp-mixed-units-failure": -80000, "qp-covariance-6-decimals": -8.7e-5,
		"forbidden-lp-1e30": 38, "shares-rounded-lp": 3.8333334,
	} {
		p, _, err := lpfile.ReadFile(filepath.Join("testdata", name+".lp"))
		if err != nil {
			t.Fatal(err)
		}
		got, err := qp.Solve(t.Context(), p, qp.Options{})
		if got.Status == model.Unbounded {
			got.Objective = -inf
		}
		if err != nil || got.Objective != want && !(want > -inf && near(got.Objective, want, 1e-6)) {
			t.Errorf("%s: got %v %v, %v; want %v", name, got.Status, got.Objective, err, want)
		}
	}
}

// transport ships shares that sum to 1 + surplus to two sinks that take a half each.
func transport(cost, surplus float64) *model.Problem {
	p := &model.Problem{}
	var x [4]model.Var
	for k, c := range [...]float64{4, 6, 5, 3} {
		x[k] = p.AddVar(model.Variable{Cost: c * cost, Upper: inf})
		p.Quadratic = append(p.Quadratic, model.Product{I: x[k], J: x[k], Coef: cost})
	}
	p.Rows = []model.Row{
		model.Sum(x[0], x[1]).Equals(0.25), model.Sum(x[2], x[3]).Equals(0.75 + surplus),
		model.Sum(x[0], x[2]).Equals(0.5), model.Sum(x[1], x[3]).Equals(0.5),
	}
	return p
}

func TestInfeasibleMeansBeyondTheTolerance(t *testing.T) {
	for _, cost := range []float64{1e-6, 1, 1e9} {
		for _, surplus := range []float64{1e-12, -2e-8, 2e-8, 3e-7} {
			p := transport(cost, surplus)
			got, err := qp.Solve(t.Context(), p, qp.Options{})
			if err != nil || !near(got.Objective/cost, 4.125, 1e-5) || p.CheckFeasible(got.X) != nil {
				t.Errorf("cost %g, surplus %g: got %+v, %v", cost, surplus, got, err)
			}
		}
		if got, _ := qp.Solve(t.Context(), transport(cost, 1e-5), qp.Options{}); got.Status != model.Infeasible {
			t.Errorf("cost %g: got %+v", cost, got)
		}
	}
}

// The multiplier of a bound carries the whole of a forbidden cost, and the gradient is that of the rest.
func TestForbiddenCostInAProgram(t *testing.T) {
	p := &qp.Program{
		Diagonal: []float64{1, 1, 0}, Cost: []float64{1, 2, 1e30}, Lower: make([]float64, 3),
		A: qp.Matrix{Rows: 1, Cols: 3, Values: []float64{1, 1, 1}}, B: []float64{3},
	}
	var solver qp.Solver
	got, gradient := mustSolve(t, &solver, p, qp.Options{}), qp.Program{Cost: make([]float64, 3)}
	if !near(got.Objective, 6.5, 1e-7) || !allNear(got.X, []float64{2, 1, 0}, 1e-6) || !near(got.Lower[2], 1e30, 1e-6) {
		t.Errorf("got %+v", got)
	}
	if err := solver.Backward(qp.Point{X: []float64{1, 0, 0}}, &gradient); err != nil || !allNear(gradient.Cost, []float64{-0.5, 0.5, 0}, 1e-5) {
		t.Errorf("the gradient is %v, %v", gradient.Cost, err)
	}
}

// A Program has no second opinion from package model, so here the proof stands alone.
func TestGentleSlopesInAProgram(t *testing.T) {
	for _, length := range []float64{1e3, 1e10, 1e15} {
		p := &qp.Program{Diagonal: []float64{0, 2}, Cost: []float64{-10 / length, 0}, Lower: []float64{0, 1}, Upper: []float64{length, inf}}
		if got := mustSolve(t, new(qp.Solver), p, qp.Options{}); !near(got.Objective, -9, 1e-6) {
			t.Errorf("a range of %g: got %v", length, got.Objective)
		}
		p.Upper[0] = inf
		if got, err := new(qp.Solver).Solve(t.Context(), p, qp.Options{}); err != nil || got.Status != model.Unbounded {
			t.Errorf("a slope of %g: got %v, %v", p.Cost[0], got.Status, err)
		}
	}
}
