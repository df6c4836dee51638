package simplex

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	gonum "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
)

var trialFactor = flag.Int("trials", 1, "multiply the number of random cases by this")

func trials(count int) int {
	return testenv.Scaled(count * *trialFactor)
}

func TestEveryVerdictHasAProof(t *testing.T) {
	seen := map[model.Status]int{}
	for seed := range trials(2000) {
		g := newGenerator(seed)
		p, _ := g.problem(3 + seed%40)
		want := mustSolve(t, p, Options{})
		seen[want.Status]++
		if err := proof(p, want); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, method := range []Method{Dual, Primal} {
			q := g.disguise(p, float64(seed%4))
			got := mustSolve(t, q, Options{Method: method, NoPresolve: true})
			if err := proof(q, got); err != nil || got.Status != want.Status || !near(got.Objective, want.Objective) {
				t.Fatalf("seed %d, method %d: got %v %v, want %v %v: %v", seed, method, got.Status, got.Objective, want.Status, want.Objective, err)
			}
		}
	}
	for _, status := range []model.Status{model.Optimal, model.Infeasible, model.Unbounded} {
		if seen[status] < trials(200) {
			t.Errorf("only %d problems were %v", seen[status], status)
		}
	}
}

func TestAgreesWithGonum(t *testing.T) {
	for seed := range trials(300) {
		g := newGenerator(seed)
		m := 1 + g.IntN(6)
		n := m + 1 + g.IntN(8)
		p, a, b, c := new(model.Problem), mat.NewDense(m, n, nil), make([]float64, m), make([]float64, n)
		for j := range c {
			c[j] = g.NormFloat64() + 1
			p.AddVar(model.Variable{Upper: infinity, Cost: c[j]})
		}
		for i := range b {
			b[i] = g.NormFloat64()
			row := model.Row{Lower: b[i], Upper: b[i]}
			for j := range c {
				a.Set(i, j, g.NormFloat64())
				row.Terms = append(row.Terms, model.Term{Var: model.Var(j), Coef: a.At(i, j)})
			}
			p.Rows = append(p.Rows, row)
		}
		want, _, err := gonum.Simplex(c, a, b, 1e-10, nil)
		switch {
		case errors.Is(err, gonum.ErrInfeasible):
			want = infinity
		case errors.Is(err, gonum.ErrUnbounded):
			want = -infinity
		case err != nil:
			continue
		}
		if got := mustSolve(t, p, Options{}); !near(got.Objective, want) {
			t.Fatalf("seed %d: got %v %v, want %v", seed, got.Status, got.Objective, want)
		}
	}
}

// twin applies each edit both to a live LP and to a plain problem.
type twin struct {
	generator
	lp    *LP
	p     *model.Problem
	point []float64
}

func (w *twin) setBounds() error {
	if len(w.p.Vars) == 0 {
		return nil
	}
	j := w.IntN(len(w.p.Vars))
	v := &w.p.Vars[j]
	if v.Lower, v.Upper = w.bounds(w.point[j]); w.IntN(100) == 0 {
		v.Lower, v.Upper = 1, 0
	}
	return w.lp.SetBounds(model.Var(j), v.Lower, v.Upper)
}

func (w *twin) setCost() error {
	if len(w.p.Vars) == 0 {
		return nil
	}
	j := w.IntN(len(w.p.Vars))
	w.p.Vars[j].Cost = w.integer(4)
	return w.lp.SetCost(model.Var(j), w.p.Vars[j].Cost)
}

func (w *twin) setRowBounds() error {
	if len(w.p.Rows) == 0 {
		return nil
	}
	i := w.IntN(len(w.p.Rows))
	row := &w.p.Rows[i]
	row.Lower, row.Upper = w.bounds(row.Activity(w.point))
	return w.lp.SetRowBounds(i, row.Lower, row.Upper)
}

func (w *twin) addRows() error {
	first := len(w.p.Rows)
	for range w.IntN(4) {
		w.p.Rows = append(w.p.Rows, w.row(w.point))
	}
	return w.lp.AddRows(w.p.Rows[first:]...)
}

func (w *twin) addVars() error {
	columns := make([]Column, w.IntN(4))
	for k := range columns {
		c := &columns[k]
		c.Lower, c.Upper = w.bounds(0)
		c.Cost, w.point = w.integer(4), append(w.point, 0)
		v := w.p.AddVar(model.Variable{Lower: c.Lower, Upper: c.Upper, Cost: c.Cost})
		for _, i := range w.Perm(len(w.p.Rows))[:w.IntN(len(w.p.Rows)+1)/2] {
			coef := w.integer(5)
			c.Entries = append(c.Entries, Entry{i, coef})
			w.p.Rows[i].Terms = append(w.p.Rows[i].Terms, model.Term{Var: v, Coef: coef})
		}
	}
	return w.lp.AddVars(columns...)
}

// some returns a few indices below count, from the highest down.
func (w *twin) some(count int) []int {
	indices := w.Perm(count)[:min(count, w.IntN(4))]
	slices.SortFunc(indices, func(a, b int) int { return b - a })
	return indices
}

func (w *twin) deleteRows() error {
	rows := w.some(len(w.p.Rows))
	for _, i := range rows {
		w.p.Rows = slices.Delete(w.p.Rows, i, i+1)
	}
	return w.lp.DeleteRows(rows)
}

func (w *twin) deleteVars() error {
	var vars []model.Var
	for _, j := range w.some(len(w.p.Vars)) {
		v := model.Var(j)
		vars = append(vars, v)
		w.p.Vars, w.point = slices.Delete(w.p.Vars, j, j+1), slices.Delete(w.point, j, j+1)
		for i := range w.p.Rows {
			row := &w.p.Rows[i]
			row.Terms = slices.DeleteFunc(row.Terms, func(t model.Term) bool { return t.Var == v })
			for k := range row.Terms {
				if row.Terms[k].Var > v {
					row.Terms[k].Var--
				}
			}
		}
	}
	return w.lp.DeleteVars(vars)
}

func (w *twin) scrambleBasis() error {
	basis := w.lp.Basis()
	for _, states := range [][]State{basis.Vars, basis.Rows} {
		for _, k := range w.some(len(states)) {
			states[k] = State(w.IntN(4))
		}
	}
	return w.lp.SetBasis(basis)
}

func (w *twin) clone() error {
	w.lp = w.lp.Clone()
	return nil
}

// detour makes changes, solves, and takes it all back.
func (w *twin) detour() error {
	var snapshot Snapshot
	w.lp.Save(&snapshot)
	for range 2 {
		trial := twin{w.generator, w.lp, w.p.Clone(), w.point}
		err := errors.Join(trial.setBounds(), trial.setRowBounds())
		if w.IntN(2) == 0 {
			err = errors.Join(err, trial.setCost(), trial.scrambleBasis())
		}
		w.lp.Solve(context.Background(), Options{IterationLimit: w.IntN(4)})
		if w.IntN(10) == 0 { // as after a numerical failure
			w.lp.rescale()
			w.lp.resetBasis()
		}
		if err = errors.Join(err, w.lp.Restore(&snapshot)); err != nil {
			return err
		}
	}
	return nil
}

func (w *twin) edit() error {
	edits := []func() error{
		w.setBounds, w.setBounds, w.setBounds, w.setCost, w.setRowBounds, w.addRows, w.addVars,
		w.deleteRows, w.deleteVars, w.scrambleBasis, w.clone, w.detour,
	}
	return edits[w.IntN(len(edits))]()
}

func TestEditsMatchAColdSolve(t *testing.T) {
	for seed := range trials(400) {
		w := twin{generator: newGenerator(seed)}
		w.p, w.point = w.problem(3 + seed%25)
		w.lp = mustNew(t, w.p)
		for step := range 30 {
			for range 1 + w.IntN(3) {
				must(t, w.edit())
			}
			want := mustSolve(t, w.p, Options{NoPresolve: true})
			if err := w.checkStopsEarly(want.Objective); err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
			w.lp.Solve(t.Context(), Options{Method: Method(w.IntN(3))})
			got := w.lp.result(0)
			if err := proof(w.p, got); err != nil || got.Status != want.Status || !near(got.Objective, want.Objective) {
				t.Fatalf("seed %d, step %d: got %v %v, want %v %v: %v", seed, step, got.Status, got.Objective, want.Status, want.Objective, err)
			}
		}
		if got, want := mustSolve(t, w.lp.Problem(), Options{}), w.lp.Objective(); !near(got.Objective, want) {
			t.Fatalf("seed %d: the LP's copy of its problem has the optimum %v, not %v", seed, got.Objective, want)
		}
	}
}

// checkStopsEarly sometimes solves with a limit and a cutoff, and checks that what is claimed is true.
func (w *twin) checkStopsEarly(optimum float64) error {
	if w.IntN(2) == 0 {
		return nil
	}
	sign, cutoff := w.p.Sense.Sign(), w.integer(30)+0.123
	status := w.lp.Solve(context.Background(), Options{IterationLimit: w.IntN(4), Cutoff: &cutoff})
	bound := w.lp.Objective()
	if (sign*bound > sign*optimum && !near(bound, optimum)) || (status == model.Cutoff && sign*bound < sign*cutoff) {
		return fmt.Errorf("%v with the bound %v and the cutoff %v, but the optimum is %v", status, bound, cutoff, optimum)
	}
	return nil
}
