package simplex

import (
	"math"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/mps"
)

// TestNetlib solves each problem as it is published. The smaller ones are solved again shuffled and rescaled,
// by each method and without presolve.
func TestNetlib(t *testing.T) {
	const small = 10000 // nonzeros
	for _, set := range []string{"netlib", "netlib-infeas"} {
		for seed, want := range testenv.Optima(t, set) {
			t.Run(set+"/"+want.Name, func(t *testing.T) {
				t.Parallel()
				p, _, err := mps.ReadFile(want.Path)
				must(t, err)
				isSmall := solving.CountTerms(p.Rows) <= small
				if testing.Short() && solving.CountTerms(p.Rows) > small/4 {
					return
				}
				check := func(p *model.Problem, options Options) {
					got := mustSolve(t, p, options)
					err := proof(p, got)
					if err != nil || got.Status.String() != want.Status || (got.Status == model.Optimal && !want.Matches(got.Objective, 1e-6)) {
						t.Errorf("%+v: got %v %v, want %v %v: %v", options, got.Status, got.Objective, want.Status, want.Objective, err)
					}
				}
				if check(p, Options{}); isSmall {
					check(newGenerator(seed).disguise(p, 2), Options{})
					check(newGenerator(seed).disguise(p, 1), Options{NoPresolve: true, Method: Primal})
				}
			})
		}
	}
}

// TestNetlibOptimalFace bounds the objective by a row. At the optimum that leaves a feasible set without an
// interior, as in the second LP of Magnanti and Wong; a little below it, a set that is only just empty.
func TestNetlibOptimalFace(t *testing.T) {
	for _, want := range testenv.Optima(t, "netlib") {
		if !slices.Contains([]string{"etamacro", "greenbeb", "grow15", "perold", "scfxm3"}, want.Name) || testing.Short() {
			continue
		}
		p, _, err := mps.ReadFile(want.Path)
		must(t, err)
		face := model.Row{Lower: -infinity}
		for j, v := range p.Vars {
			face.Terms = append(face.Terms, model.Term{Var: model.Var(j), Coef: v.Cost})
			p.Vars[j].Cost = float64(j % 3)
		}
		p.Rows = append(p.Rows, face)
		for margin, status := range map[float64]model.Status{0: model.Optimal, 1e-4: model.Infeasible} {
			p.Rows[len(p.Rows)-1].Upper = want.Objective - p.Offset - margin*math.Abs(want.Objective)
			q := newGenerator(7).disguise(p, 2)
			if got := mustSolve(t, q, Options{}); got.Status != status || proof(q, got) != nil {
				t.Errorf("%s, margin %v: got %v, want %v: %v", want.Name, margin, got.Status, status, proof(q, got))
			}
		}
	}
}

// Two passes of scaling leave wood1p so far from its own units that the tolerance shows in its optimum.
func TestNetlibInOtherUnits(t *testing.T) {
	for _, want := range testenv.Optima(t, "netlib") {
		if want.Name != "wood1p" {
			continue
		}
		p, _, err := mps.ReadFile(want.Path)
		must(t, err)
		for seed := range 10 {
			if got := mustSolve(t, newGenerator(seed).disguise(p, 5), Options{}); !want.Matches(got.Objective, 1e-6) {
				t.Errorf("seed %d: got %v %v, want %v", seed, got.Status, got.Objective, want.Objective)
			}
		}
	}
}

// cplex2 has points that miss no row by over 10⁻⁹, but only because its rays weigh some rows a million times more than others.
func TestNearlyFeasibleIsInfeasibleEveryWay(t *testing.T) {
	for _, want := range testenv.Optima(t, "netlib-infeas") {
		if want.Name != "cplex2" {
			continue
		}
		p, _, err := mps.ReadFile(want.Path)
		must(t, err)
		free := p.Clone()
		for j := range free.Vars {
			free.Vars[j].Cost = 0
		}
		for k, q := range []*model.Problem{p, free} {
			for _, options := range []Options{{}, {Method: Primal}} {
				solved, live := mustSolve(t, q, options).Status, mustNew(t, q).Solve(t.Context(), options)
				if solved != model.Infeasible || live != model.Infeasible {
					t.Errorf("problem %d, %+v: Solve gives %v, and the live LP %v", k, options, solved, live)
				}
			}
		}
	}
}
