package bnb_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// randomProblem returns a problem small enough to enumerate. Its rows are of the kinds that presolve and
// the separators look for, and most of them hold at a planted point.
func randomProblem(seed uint64) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 7))
	p := &model.Problem{Sense: model.Sense(random.IntN(2)), Offset: float64(random.IntN(7)) / 2}
	integers, continuous := 3+random.IntN(7), max(0, random.IntN(8)-3)
	if continuous > 0 {
		integers = min(integers, 6)
	}
	var planted []float64
	for j := range integers + continuous {
		v := model.Variable{Upper: 1, Cost: float64(random.IntN(21) - 10), Integer: j < integers}
		if j < 2 && random.IntN(2) == 0 || !v.Integer {
			v.Lower = float64(-random.IntN(2) * random.IntN(3))
			v.Upper = v.Lower + float64(2+random.IntN(3))
		}
		planted = append(planted, v.Lower+float64(random.IntN(int(v.Upper-v.Lower)+1)))
		if !v.Integer && random.IntN(2) == 0 && v.Cost*p.Sense.Sign() >= 0 {
			v.Upper = math.Inf(1)
		}
		if seed%3 == 0 {
			v.Cost += random.Float64()
			v.Cost = math.Copysign(v.Cost, v.Cost*float64(1-2*random.IntN(2)))
			v.Upper = min(v.Upper, 1e3)
		}
		p.AddVar(v)
	}
	for range 2 + random.IntN(7) {
		p.Rows = append(p.Rows, randomRow(random, planted, integers))
	}
	if random.IntN(5) == 0 {
		duplicateColumn(p, model.Var(random.IntN(len(p.Vars))), float64(random.IntN(21)-10))
	}
	if seed%4 == 1 {
		addRelative(random, p)
	}
	return p
}

func randomRow(random *rand.Rand, planted []float64, integers int) model.Row {
	var sum model.Expr
	kind, n := random.IntN(6), len(planted)
	for _, j := range random.Perm(n)[:2+random.IntN(n-1)] {
		coef := float64(1 + random.IntN(12))
		switch {
		case kind == 0 && j < integers:
			coef = 1
		case kind == 1:
			coef += float64(random.IntN(100)) / 100
		case kind == 2:
			coef = float64(1 - 2*random.IntN(2))
		case random.IntN(3) == 0:
			coef = -coef
		}
		sum = sum.Plus(model.Var(j).Times(coef))
	}
	if kind == 3 && n > integers { // a variable bound
		sum = model.Sum(model.Var(integers+random.IntN(n-integers)), model.Var(random.IntN(integers)).Times(-float64(1+random.IntN(9))))
	}
	activity := sum.AtMost(0).Activity(planted)
	if random.IntN(25) == 0 {
		activity += 3.5
	}
	slack := float64(random.IntN(3)*random.IntN(5)) / 2
	switch random.IntN(8) {
	case 0:
		return sum.Equals(activity)
	case 1:
		return sum.Between(activity-slack, activity+1)
	case 2, 3:
		return sum.AtLeast(activity - slack)
	}
	return sum.AtMost(activity + slack)
}

func duplicateColumn(p *model.Problem, original model.Var, cost float64) {
	v := p.Vars[original]
	v.Cost, v.Upper = cost, v.Lower+1
	twin := p.AddVar(v)
	for i, row := range p.Rows {
		if k := slices.IndexFunc(row.Terms, func(t model.Term) bool { return t.Var == original }); k >= 0 {
			p.Rows[i].Terms = append(p.Rows[i].Terms, twin.Times(row.Terms[k].Coef))
		}
	}
}

// addRelative adds a multiple of some column, with its cost in proportion, or else a column that is a little worse or better in each row.
func addRelative(random *rand.Rand, p *model.Problem) {
	original := model.Var(random.IntN(len(p.Vars)))
	v, ratio, change := p.Vars[original], [...]float64{1, 1, -1, 2, -3}[random.IntN(5)], 0.0
	if random.IntN(2) == 0 {
		ratio, change = 1, float64(1-2*random.IntN(2))
	}
	v.Lower, v.Upper, v.Cost = 0, float64(1+random.IntN(2)), ratio*v.Cost+change*p.Sense.Sign()
	relative := p.AddVar(v)
	for i, row := range p.Rows {
		if k := slices.IndexFunc(row.Terms, func(t model.Term) bool { return t.Var == original }); k >= 0 {
			coef := ratio * row.Terms[k].Coef
			if math.IsInf(row.Lower, 0) {
				coef += change
			} else if math.IsInf(row.Upper, 0) {
				coef -= change
			}
			p.Rows[i].Terms = append(p.Rows[i].Terms, relative.Times(coef))
		}
	}
}

// rescale returns the same problem with its rows and continuous variables in other units.
func rescale(p *model.Problem, seed uint64) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 9))
	scaled, units := p.Clone(), slices.Repeat([]float64{1}, len(p.Vars))
	for j := range scaled.Vars {
		if v := &scaled.Vars[j]; !v.Integer {
			units[j] = math.Pow(10, 6*random.Float64()-4)
			v.Lower, v.Upper, v.Cost = v.Lower/units[j], v.Upper/units[j], v.Cost*units[j]
		}
	}
	for i := range scaled.Rows {
		row, factor := &scaled.Rows[i], math.Pow(10, 8*random.Float64()-1)
		row.Lower, row.Upper = factor*row.Lower, factor*row.Upper
		for k, t := range row.Terms {
			row.Terms[k].Coef *= factor * units[t.Var]
		}
	}
	return scaled
}

// enumerate returns the best solution for each feasible assignment of the integers, best first.
func enumerate(t *testing.T, p *model.Problem) [][]float64 {
	t.Helper()
	lp, err := simplex.New(p)
	if err != nil {
		t.Fatal(err)
	}
	var solutions [][]float64
	var assign func(j int)
	assign = func(j int) {
		if status := lp.Solve(t.Context(), simplex.Options{}); status != model.Optimal {
			if status != model.Infeasible {
				t.Fatalf("enumeration: %v", status)
			}
			return
		}
		for j < len(p.Vars) && !p.Vars[j].Integer {
			j++
		}
		if j == len(p.Vars) {
			solutions = append(solutions, slices.Clone(lp.Values()))
			return
		}
		v := p.Vars[j]
		for value := v.Lower; value <= v.Upper; value++ {
			must(t, lp.SetBounds(model.Var(j), value, value))
			assign(j + 1)
		}
		must(t, lp.SetBounds(model.Var(j), v.Lower, v.Upper))
	}
	assign(0)
	slices.SortStableFunc(solutions, func(a, b []float64) int {
		return int(math.Copysign(1, p.Sense.Sign()*(p.Objective(a)-p.Objective(b))))
	})
	return solutions
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func solve(t testing.TB, p *model.Problem, options bnb.Options) bnb.Result {
	t.Helper()
	result, err := bnb.Solve(t.Context(), p, options)
	must(t, err)
	return result
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(b)) }

// expectOptimum checks a result against the optimal value.
func expectOptimum(t *testing.T, p *model.Problem, result bnb.Result, want float64) {
	t.Helper()
	if result.Status != model.Optimal || !near(result.Objective, want) || !near(result.Bound, want) {
		t.Fatalf("got %v %v with the bound %v, want %v", result.Status, result.Objective, result.Bound, want)
	}
	must(t, p.CheckSolution(result.X, 1e-6))
	if !near(p.Objective(result.X), want) {
		t.Fatalf("the solution has the value %v, not %v", p.Objective(result.X), want)
	}
}

// expectBest checks a result against an enumeration.
func expectBest(t *testing.T, p *model.Problem, result bnb.Result, solutions [][]float64) {
	t.Helper()
	if len(solutions) > 0 {
		expectOptimum(t, p, result, p.Objective(solutions[0]))
	} else if result.Status != model.Infeasible || result.X != nil {
		t.Fatalf("got %v %v, want infeasible", result.Status, result.X)
	}
}

// splitRows takes about half the rows out of a copy of p.
func splitRows(p *model.Problem, seed uint64) (visible *model.Problem, hidden []model.Row) {
	random := rand.New(rand.NewPCG(seed, 11))
	visible = p.Clone()
	visible.Rows = slices.DeleteFunc(visible.Rows, func(row model.Row) bool {
		hide := random.IntN(2) == 0
		if hide {
			hidden = append(hidden, row)
		}
		return hide
	})
	return visible, hidden
}

// hideRows moves some rows of p behind a lazy callback, which returns each row at most once.
func hideRows(p *model.Problem, seed uint64) (*model.Problem, func([]float64) ([]model.Row, error)) {
	visible, hidden := splitRows(p, seed)
	return visible, func(x []float64) ([]model.Row, error) {
		for k, row := range hidden {
			if activity := row.Activity(x); activity < row.Lower-1e-7 || activity > row.Upper+1e-7 {
				if activity < row.Lower-1e-5 || activity > row.Upper+1e-5 {
					hidden = slices.Delete(hidden, k, k+1)
				}
				return []model.Row{row}, nil
			}
		}
		return nil, nil
	}
}

// marketSplit returns a problem with a weak LP, whose tree grows quickly with n (Cornuéjols and Dawande 1999).
func marketSplit(rows, n int, seed uint64) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 13))
	p := &model.Problem{}
	for range n {
		p.Binary("")
	}
	for range rows {
		total := 0
		sum := model.SumOver(n, func(j int) model.Term {
			weight := random.IntN(1000)
			total += weight
			return model.Var(j).Times(float64(weight))
		})
		over := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: 1})
		under := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: 1})
		p.Require("", sum.Minus(over).Plus(under).Equals(float64(total/2)))
	}
	return p
}
