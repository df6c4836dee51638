package presolve_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/internal/presolve"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

var inf = math.Inf(1)

// reducible returns a small sparse LP with many short and parallel rows and columns. It is feasible,
// and its data are small integers so that ties are common.
func reducible(random *rand.Rand) *model.Problem {
	integer := func(limit int) float64 { return float64(random.IntN(2*limit+1) - limit) }
	factor := func() float64 { return []float64{1, -1, 2, -3}[random.IntN(4)] }
	around := func(center float64, equalities int) (lower, upper float64) {
		lower, upper = center-float64(random.IntN(3)), center+float64(random.IntN(3))
		kinds := [][2]float64{{lower, upper}, {lower, upper + 9}, {lower, inf}, {lower, inf}, {-inf, upper}, {-inf, inf}, {center, center}}
		kind := kinds[min(random.IntN(6+equalities), 6)]
		return kind[0], kind[1]
	}
	m, n := 1+random.IntN(9), 1+random.IntN(12)
	a, point := mat.NewDense(m, n, nil), make([]float64, n)
	for range random.IntN(4 * n) {
		a.Set(random.IntN(m), random.IntN(n), factor())
	}
	p := &model.Problem{Sense: model.Sense(random.IntN(2)), Offset: integer(5), Vars: make([]model.Variable, n)}
	for j := range n {
		v := &p.Vars[j]
		point[j], v.Cost = integer(3), integer(2)
		if v.Lower, v.Upper = around(point[j], 0); random.IntN(5) == 0 {
			k, ratio := random.IntN(n), factor()
			v.Cost = ratio*p.Vars[k].Cost + integer(1)
			for i := range m {
				a.Set(i, j, ratio*a.At(i, k))
			}
		}
	}
	for i := range m {
		source, ratio := i, factor()
		if random.IntN(6) == 0 {
			source = random.IntN(m)
		}
		var row model.Row
		for j, value := range a.RawRowView(source) {
			if value != 0 || random.IntN(50) == 0 {
				row.Terms = append(row.Terms, model.Var(j).Times(ratio*value))
			}
		}
		row.Lower, row.Upper = around(row.Activity(point), 3)
		p.Rows = append(p.Rows, row)
	}
	return p
}

func solve(t *testing.T, p *model.Problem) simplex.Result {
	t.Helper()
	result, err := simplex.Solve(t.Context(), p, simplex.Options{NoPresolve: true})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func solutionOf(r simplex.Result) presolve.Solution {
	states := func(from []simplex.State) (to []presolve.State) {
		for _, s := range from {
			to = append(to, presolve.State(s))
		}
		return to
	}
	return presolve.Solution{X: r.X, ReducedCosts: r.ReducedCosts, Duals: r.Duals, Vars: states(r.Basis.Vars), Rows: states(r.Basis.Rows)}
}

const tolerance = 1e-8

// checkState checks that a variable or a row is where its state says, with a dual of the right sign.
func checkState(state presolve.State, value, dual, lower, upper float64) error {
	switch {
	case state == presolve.AtLower && math.Abs(value-lower) < tolerance && dual > -tolerance,
		state == presolve.AtUpper && math.Abs(value-upper) < tolerance && dual < tolerance,
		(state == presolve.Basic || state == presolve.Free) && math.Abs(dual) < tolerance:
		return nil
	}
	return fmt.Errorf("state %d with the value %g in [%g, %g] and the dual %g", state, value, lower, upper, dual)
}

// checkBasicOptimum checks s from first principles.
func checkBasicOptimum(p *model.Problem, s presolve.Solution) error {
	m, sign := len(p.Rows), p.Sense.Sign()
	faults := []error{p.CheckOptimal(s.X, s.Duals, tolerance)}
	columns := mat.NewDense(len(p.Vars)+m, m, nil) // of [A I], as rows
	for i, row := range p.Rows {
		faults = append(faults, checkState(s.Rows[i], row.Activity(s.X), sign*s.Duals[i], row.Lower, row.Upper))
		columns.Set(len(p.Vars)+i, i, 1)
		for _, t := range row.Terms {
			columns.Set(int(t.Var), i, t.Coef)
		}
	}
	for j, v := range p.Vars {
		faults = append(faults, checkState(s.Vars[j], s.X[j], sign*s.ReducedCosts[j], v.Lower, v.Upper))
		if want := v.Cost - mat.Dot(columns.RowView(j), mat.NewVecDense(m, s.Duals)); math.Abs(s.ReducedCosts[j]-want) > tolerance {
			faults = append(faults, fmt.Errorf("reduced cost %d is %g, not %g", j, s.ReducedCosts[j], want))
		}
	}
	var basis []float64
	for k, state := range slices.Concat(s.Vars, s.Rows) {
		if state == presolve.Basic {
			basis = append(basis, columns.RawRowView(k)...)
		}
	}
	// The data are integers, and so is the determinant.
	if len(basis) != m*m || math.Abs(mat.Det(mat.NewDense(m, m, basis))) < 0.5 {
		faults = append(faults, fmt.Errorf("the basis of %d columns is not regular", len(basis)/m))
	}
	return errors.Join(faults...)
}

func TestRestoredSolutionsAreBasicOptima(t *testing.T) {
	trials, restored := testenv.Scaled(15_000), 0
	for seed := range trials {
		p := reducible(rand.New(rand.NewPCG(uint64(seed), 0)))
		original, want := p.Clone(), solve(t, p)
		reduction := presolve.Reduce(t.Context(), p)
		if !reflect.DeepEqual(p, original) {
			t.Fatalf("seed %d: the problem was changed", seed)
		}
		if reduction == nil {
			continue
		}
		got := solve(t, reduction.Problem)
		if got.Status != want.Status || math.Abs(got.Objective-want.Objective) > tolerance {
			t.Fatalf("seed %d: reduced to %v %v from %v %v", seed, got.Status, got.Objective, want.Status, want.Objective)
		}
		if got.Status == model.Optimal {
			restored++
			if err := checkBasicOptimum(p, reduction.Restore(solutionOf(got))); err != nil {
				t.Fatalf("seed %d: %v\n%+v", seed, err, p)
			}
		}
	}
	if restored < trials/4 {
		t.Errorf("only %d of %d problems were reduced and had an optimum", restored, trials)
	}
}

// chain is x₀ = 1 and xₖ₊₁ − xₖ = 1, with one row over all the variables.
func chain(length int) *model.Problem {
	p, all := &model.Problem{}, model.Row{Lower: -inf, Upper: 1e15}
	for k := range length {
		x := p.AddVar(model.Variable{Upper: inf, Cost: 1})
		link := model.Sum(x)
		if k > 0 {
			link = link.Minus(x - 1)
		}
		p.Require("", link.Equals(1))
		all.Terms = append(all.Terms, x.Times(1))
	}
	p.Rows = append(p.Rows, all)
	return p
}

func TestChainVanishes(t *testing.T) {
	const length = 20_000
	r := presolve.Reduce(t.Context(), chain(length))
	if r == nil || len(r.Rows)+len(r.Columns) > 0 || r.Problem.Offset != length*(length+1)/2 {
		t.Fatalf("got %+v", r)
	}
	if x := r.Restore(presolve.Solution{}).X; x[length-1] != length {
		t.Errorf("the last variable is %v", x[length-1])
	}
}

func TestGivesUp(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if presolve.Reduce(cancelled, chain(10)) != nil {
		t.Error("went on after cancellation")
	}
	for _, scale := range []float64{1, 1e-12} {
		infeasible := chain(10)
		infeasible.Require("", model.Sum(model.Var(9).Times(scale)).AtMost(9*scale))
		if presolve.Reduce(t.Context(), infeasible) != nil {
			t.Errorf("missed a violated row of scale %g", scale)
		}
	}
}
