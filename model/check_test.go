package model_test

import (
	"errors"
	"math"
	"testing"

	"github.com/corepoint/corepoint/model"
)

func TestCheckOptimalIgnoresIntegrality(t *testing.T) {
	var p model.Problem
	x := p.Integer("x", 0, 9)
	p.Maximize(x)
	p.Require("half", model.Sum(x.Times(2)).AtMost(3))
	if err := p.CheckOptimal([]float64{1.5}, []float64{0.5}, 1e-9); err != nil {
		t.Error(err)
	}
	if p.CheckSolution([]float64{1.5}, 1e-9) == nil || p.CheckOptimal([]float64{1}, []float64{0.5}, 1e-9) == nil {
		t.Error("accepted a fractional solution, or a duality gap of 0.5")
	}
}

func TestCheckFarkasWithHugeBounds(t *testing.T) {
	var p model.Problem
	x := p.Continuous("x", -1e19, 1e19)
	p.Require("above", model.Sum(x.Times(0.1)).AtLeast(1))
	p.Require("below", model.Sum(x.Times(0.3)).AtMost(2))
	if err := p.CheckFarkas([]float64{3, -1}, 1e-6); err != nil {
		t.Errorf("3 · 0.1 − 0.3 is only rounding error, but: %v", err)
	}
	if p.CheckFarkas([]float64{3.000001, -1}, 1e-6) == nil {
		t.Error("accepted a combined row that x = 1e19 satisfies")
	}
}

func TestOverflowProvesNothing(t *testing.T) {
	var p model.Problem
	x := p.Continuous("x", 0, math.MaxFloat64)
	p.Require("easy", model.Sum(x).AtLeast(10))
	if p.CheckFarkas([]float64{math.MaxFloat64}, 1e-6) == nil {
		t.Error("accepted a Farkas ray of a feasible problem")
	}
}

func TestCheckOptimalCountsSmallCostsOverTheirRange(t *testing.T) {
	for _, c := range []struct {
		name                 string
		upper, curvature, at float64
		optimal              bool
	}{
		{"a short range", 1, 0, 0, true},
		{"a long range", 5e9, 0, 0, false},
		{"the end of a long range", 5e9, 0, 5e9, true},
		{"no end", math.Inf(1), 0, 0, false},
		{"a curvature that leaves nothing to gain", math.Inf(1), 1, 0, true},
		{"a slight curvature", math.Inf(1), 1e-18, 0, false},
	} {
		p := model.Problem{
			Vars:      []model.Variable{{Upper: c.upper, Cost: -2e-9}},
			Quadratic: []model.Product{{Coef: c.curvature}},
		}
		if err := p.CheckOptimal([]float64{c.at}, nil, 1e-6); (err == nil) != c.optimal {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
}

func TestTheCallersToleranceIsRelativeToALargeLimit(t *testing.T) {
	p := &model.Problem{}
	x := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: -1})
	p.Rows = append(p.Rows, model.Sum(x).Between(0, 1e6))
	near, far, duals := []float64{1e6 + 0.5}, []float64{1e6 + 2}, []float64{-1}
	if err := errors.Join(p.CheckSolution(near, 1e-6), p.CheckOptimal(near, duals, 1e-6)); err != nil {
		t.Errorf("half of the tolerance is refused: %v", err)
	}
	if p.CheckSolution(far, 1e-6) == nil || p.CheckOptimal(far, duals, 1e-6) == nil {
		t.Error("twice the tolerance passes")
	}
	if p.CheckFeasible(near) == nil || p.CheckOptimalByRule(near, duals, 1e-6) == nil {
		t.Error("the solvers' rule passes a limit that is missed by 0.5")
	}
}
