package model_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/model"
)

func TestACancelledBigMBuysNoSlack(t *testing.T) {
	const bigM = 1e13
	var p model.Problem
	start, first := p.Continuous("start", 0, math.Inf(1)), p.Binary("first")
	p.Require("wait", model.Sum(start, first.Times(-bigM)).AtLeast(1-bigM))
	checks := map[string]func([]float64) error{
		"CheckFeasible": p.CheckFeasible,
		"CheckSolution": func(x []float64) error { return p.CheckSolution(x, 1e-6) },
	}
	for name, check := range checks {
		for _, x := range [][]float64{{1, 1}, {0, 0}, {1 - 1e-8, 1 - 1e-8}} {
			if err := check(x); err != nil {
				t.Errorf("%s(%v): %v", name, x, err)
			}
		}
		for fault, x := range map[string][]float64{`row "wait"`: {0.5, 1}, "not an integer": {1, 0.5}, `variable "start"`: {-1, 0}} {
			if err := check(x); err == nil || !strings.Contains(err.Error(), fault) {
				t.Errorf("%s(%v) gives %v, not %s", name, x, err, fault)
			}
		}
	}
}

// A site is shut, and a chain of rows passes that on to the variable that has the big M.
func TestABigMOnAContinuousVariableBuysNoSlack(t *testing.T) {
	const bigM, links = 1e9, 20
	var p model.Problem
	open, flow := p.Binary("open"), p.Continuous("flow", 0, math.Inf(1))
	gates := []model.Var{open}
	for k := range links {
		gates = append(gates, p.Continuous("", 0, math.Inf(1)))
		p.Require("", model.Sum(gates[k+1].Times(0.3), gates[k].Times(-0.7)).AtMost(0))
	}
	p.Require("capacity", model.Sum(flow, gates[links].Times(-bigM)).AtMost(0))
	p.Rows[3], p.Rows[11] = p.Rows[11], p.Rows[3]

	x := slices.Repeat([]float64{50 / bigM}, len(p.Vars))
	x[open], x[flow] = 1, 50
	wantError(t, p.CheckFeasible(x), "")
	x[open] = 0
	wantError(t, p.CheckFeasible(x), `row "capacity"`)
	x[flow] = 0
	wantError(t, p.CheckFeasible(x), "")
}
