package model_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/model"
)

var inf = math.Inf(1)

func Example() {
	var p model.Problem
	chairs := p.Integer("chairs", 0, 40)
	tables := p.Integer("tables", 0, 10)
	p.Maximize(chairs.Times(45), tables.Times(80))
	p.Require("wood", model.Sum(chairs.Times(5), tables.Times(20)).AtMost(300))

	fmt.Println(p.Objective([]float64{40, 5}), p.CheckSolution([]float64{40, 5}, 1e-9))
	fmt.Println(p.CheckSolution([]float64{40, 6}, 1e-9))
	// Output:
	// 2200 <nil>
	// row "wood" is 320, outside [-Inf, 300]
}

// wantError fails unless err mentions text, or is nil where text is empty.
func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if (err == nil) != (text == "") || err != nil && !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want %q", err, text)
	}
}

func TestBuilderMergesTermsAndMovesConstants(t *testing.T) {
	const x, y, z model.Var = 0, 1, 2
	base := model.Sum(y.Times(2), x, model.Const(3))
	got := base.Plus(z).Plus(x.Times(4)).Minus(model.Sum(z, model.Const(1))).Times(2).Between(0, 10)
	want := model.Row{Lower: -4, Upper: 6, Terms: []model.Term{{Var: x, Coef: 10}, {Var: y, Coef: 4}}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if value := base.AtLeast(0).Activity([]float64{1, 10, 100}); value != 21 {
		t.Errorf("the operand changed: its activity is %v, want 21", value)
	}
}

func TestValidateNamesThePlace(t *testing.T) {
	for text, damage := range map[string]func(p *model.Problem){
		"":                                        func(p *model.Problem) { p.Vars[0].Lower = 7 },
		`variable "x": the cost is NaN`:           func(p *model.Problem) { p.Vars[0].Cost = math.NaN() },
		`variable "x": the lower bound is +Inf`:   func(p *model.Problem) { p.Vars[0].Lower = inf },
		`row "r": the upper bound is NaN`:         func(p *model.Problem) { p.Rows[0].Upper = math.NaN() },
		`coefficient of variable "x" is +Inf`:     func(p *model.Problem) { p.Rows[0].Terms[0].Coef = inf },
		`row "r": variable 3 is not among the 1`:  func(p *model.Problem) { p.Rows[0].Terms[0].Var = 3 },
		`row "r": variable "x" appears twice`:     func(p *model.Problem) { p.Rows[0].Terms = make([]model.Term, 2) },
		`the objective: variable 5 is not among`:  func(p *model.Problem) { p.Minimize(model.Var(5)) },
		`quadratic term 0: variables 0 and 1 are`: func(p *model.Problem) { p.Quadratic = []model.Product{{J: 1}} },
	} {
		var p model.Problem
		p.Require("r", model.Sum(p.Binary("x")).Equals(1))
		damage(&p)
		wantError(t, p.Validate(), text)
	}
}

func TestCheckSolutionAndOptimal(t *testing.T) {
	var p model.Problem
	x, y := p.Integer("x", 0, 3), p.Continuous("y", 0, inf)
	p.Maximize(x.Times(2), y)
	p.Require("sum", model.Sum(x, y).AtMost(4))

	wantError(t, p.CheckSolution([]float64{1}, 1e-9), "1 values, not 2")
	wantError(t, p.CheckSolution([]float64{1, math.NaN()}, 1e-9), "NaN")
	wantError(t, p.CheckSolution([]float64{0.5, 1}, 1e-9), "not an integer")
	wantError(t, p.CheckSolution([]float64{4, 0}, 1e-9), `variable "x" is 4`)
	wantError(t, p.CheckOptimal([]float64{3, 1}, []float64{1}, 1e-9), "")
	wantError(t, p.CheckOptimal([]float64{2, 2}, []float64{1}, 1e-9), "duality gap")
	wantError(t, p.CheckOptimal([]float64{3, 1}, []float64{-1}, 1e-9), `dual of row "sum"`)
	wantError(t, p.CheckOptimal([]float64{3, 1}, []float64{0.5}, 1e-9), `reduced cost of variable "y"`)
}

func TestCheckRays(t *testing.T) {
	var p model.Problem
	x, y := p.Continuous("x", 0, inf), p.Continuous("y", 0, inf)
	p.Maximize(x)
	p.Require("above", model.Sum(x).Minus(y).AtMost(1))
	wantError(t, p.CheckRay([]float64{1, 1}, 1e-9), "")
	wantError(t, p.CheckRay([]float64{1, 0}, 1e-9), `row "above"`)
	wantError(t, p.CheckRay([]float64{0, 1}, 1e-9), "does not improve")

	p.Require("below", model.Sum(x).Minus(y).AtLeast(2))
	wantError(t, p.CheckFarkas([]float64{-1, 1}, 1e-9), "")
	wantError(t, p.CheckFarkas([]float64{1, 1}, 1e-9), "bound that it lacks")
	wantError(t, p.CheckFarkas([]float64{-1, 2}, 1e-9), `variable "x"`)
	wantError(t, p.CheckFarkas([]float64{0, 0}, 1e-9), "can be satisfied")
}

func TestStatus(t *testing.T) {
	var status model.Status
	text, err := json.Marshal(model.TimeLimit)
	if err != nil || string(text) != `"time-limit"` || json.Unmarshal(text, &status) != nil || status != model.TimeLimit {
		t.Errorf("round trip gave %s, %v, %v", text, status, err)
	}
	wantError(t, status.UnmarshalText([]byte("done")), "unknown status")
}
