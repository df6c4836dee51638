package simplex_test

import (
	"math"
	"testing"

	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// The rows make 13/9 of a cost of 10¹⁴ unavoidable. Along (0, −2, 1), which they never stop, the cost changes by 2·gain − 5.66.
func TestEditsCanOpenAHiddenRay(t *testing.T) {
	const paid, free, twin = 0, 1, 2
	inf := math.Inf(1)
	edits := map[string]struct {
		gain, twinUpper, roof float64
		open                  func(lp *simplex.LP) error
	}{
		"cost":      {2.9, inf, inf, func(lp *simplex.LP) error { return lp.SetCost(free, -2.58) }},
		"bound":     {2.58, 9, inf, func(lp *simplex.LP) error { return lp.SetBounds(twin, 0, inf) }},
		"row bound": {2.58, inf, 9, func(lp *simplex.LP) error { return lp.SetRowBounds(2, -inf, inf) }},
		"row":       {2.58, inf, 9, func(lp *simplex.LP) error { return lp.DeleteRows([]int{2}) }},
		"variable": {2.58, 9, inf, func(lp *simplex.LP) error {
			return lp.AddVars(simplex.Column{Upper: inf, Cost: -5.66, Entries: []simplex.Entry{{Row: 0, Coef: -6}, {Row: 1, Coef: 4}}})
		}},
	}
	for name, edit := range edits {
		p := &model.Problem{Vars: []model.Variable{
			{Upper: inf, Cost: 1e14}, {Lower: -inf, Upper: inf, Cost: -edit.gain}, {Upper: edit.twinUpper, Cost: -5.66},
		}}
		p.Require("", model.Sum(model.Var(paid).Times(9), model.Var(free).Times(-3), model.Var(twin).Times(-6)).AtLeast(-14))
		p.Require("", model.Sum(model.Var(free).Times(2), model.Var(twin).Times(4)).AtLeast(18))
		p.Require("", model.Sum(model.Var(twin)).AtMost(edit.roof))
		lp, err := simplex.New(p)
		if err != nil {
			t.Fatal(err)
		}
		if status := lp.Solve(t.Context(), simplex.Options{}); status != model.Optimal {
			t.Fatalf("%s: %v before the edit", name, status)
		}
		if err := edit.open(lp); err != nil {
			t.Fatal(err)
		}
		if status := lp.Solve(t.Context(), simplex.Options{}); status != model.Unbounded {
			t.Errorf("%s: %v after the edit", name, status)
		} else if err := lp.Problem().CheckRay(lp.Ray(), 1e-9); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
