package qp_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/lpfile"
	"github.com/corepoint/corepoint/model/mps"
	"github.com/corepoint/corepoint/qp"
)

// solveSet checks every problem of a benchmark set that is wanted.
func solveSet(t *testing.T, set string, tolerance float64, wanted func(*model.Problem) bool) {
	t.Helper()
	if testing.Short() {
		t.Skip("a whole set takes seconds")
	}
	count := 0
	for _, row := range testenv.Optima(t, set) {
		read := mps.ReadFile
		if strings.HasSuffix(row.Name, ".lp") {
			read = lpfile.ReadFile
		}
		if row.Status != "optimal" && row.Status != "infeasible" {
			continue
		}
		p, _, err := read(row.Path)
		if err != nil {
			t.Errorf("%s: %v", row.Name, err)
		} else if wanted(p) {
			count++
			got, err := qp.Solve(t.Context(), p, qp.Options{})
			if err != nil || got.Status.String() != row.Status || got.Status == model.Optimal && !row.Matches(got.Objective, tolerance) {
				t.Errorf("%s: got %v %v, %v; want %s %v", row.Name, got.Status, got.Objective, err, row.Status, row.Objective)
			}
		}
	}
	if count == 0 {
		t.Errorf("no problem of %s was solved", set)
	}
}

func TestMarosMeszaros(t *testing.T) {
	solveSet(t, "maros", 1e-5, func(*model.Problem) bool { return true })
}

func TestQuadraticFormatFiles(t *testing.T) {
	solveSet(t, "format", 1e-6, func(p *model.Problem) bool { return len(p.Quadratic) > 0 })
}

// With no curvature at all, the factorization is at its least stable.
func TestLinearPrograms(t *testing.T) {
	solveSet(t, "netlib", 1e-6, func(p *model.Problem) bool { return len(p.Rows) < 1000 })
}

func TestInfeasibleSet(t *testing.T) {
	solveSet(t, "netlib-infeas", 0, func(p *model.Problem) bool {
		for j := range model.Var(len(p.Vars)) {
			p.Quadratic = append(p.Quadratic, model.Product{I: j, J: j, Coef: float64(j % 2)})
		}
		return len(p.Rows) < 1000
	})
}

// withHugeCosts adds ways around some rows at a huge cost, and a demand that one row exceed its own limit by 1.
// Whichever way the optimum takes, it pays that cost once.
func withHugeCosts(p *model.Problem, huge float64, spacing int) {
	detour := func() model.Var { return p.AddVar(model.Variable{Upper: math.Inf(1), Cost: huge}) }
	contradicted := p.Rows[slices.IndexFunc(p.Rows, func(row model.Row) bool { return !math.IsInf(row.Upper, 0) })]
	for i := 0; i < len(p.Rows); i += spacing {
		p.Rows[i].Terms = append(slices.Clip(p.Rows[i].Terms), detour().Times(1), detour().Times(-1))
	}
	p.Require("", model.Expr{Terms: slices.Clone(contradicted.Terms)}.Plus(detour()).AtLeast(contradicted.Upper+1))
}

func TestMarosMeszarosPayingHugeCosts(t *testing.T) {
	for _, row := range testenv.Optima(t, "maros") {
		if !slices.Contains([]string{"hs52", "qbore3d", "qcapri", "qgrow7", "qpcblend", "qrecipe"}, strings.ToLower(row.Name)) {
			continue
		}
		for spacing, huge := range map[int]float64{1: 1e20, 4: 1e19, 5: 1e30} {
			p, _, err := mps.ReadFile(row.Path)
			if err != nil {
				t.Fatal(err)
			}
			withHugeCosts(p, huge, spacing)
			if got, err := qp.Solve(t.Context(), p, qp.Options{}); err != nil || !near(got.Objective/huge, 1, 1e-5) {
				t.Errorf("%s with %g: got %v %v, %v", row.Name, huge, got.Status, got.Objective, err)
			}
		}
	}
}
