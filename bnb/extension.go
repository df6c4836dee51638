package bnb

// Semi-continuous variables and ordered sets, as indicator rows on further binary variables.
//
//	x is 0 or in [l, u]:   z = 0 ⇒ x = 0,    z = 1 ⇒ l ≤ x ≤ u.
//	SOS1:                  zⱼ = 0 ⇒ xⱼ = 0,  Σ zⱼ ≤ 1.
//	SOS2:                  zⱼ = 0 ⇒ xⱼ = 0,  zⱼ = tⱼ₋₁ − tⱼ₊₁,  t₁ ≥ t₂ ≥ …
//
// Here tₖ says that no member before the k-th is nonzero, so branching on it splits the set as Beale and Tomlin (1970) do.

import (
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// extension is a problem whose only disjunctions are indicator rows. Its first variables are the caller's.
type extension struct {
	*model.Problem
	own     int                 // how many variables are the caller's
	owners  []model.Var         // for each of the others, the variable that it decides on
	fillers []func(x []float64) // each sets some of the others to suit the caller's
}

func newExtension(p *model.Problem) *extension {
	e := &extension{own: len(p.Vars), Problem: &model.Problem{
		Sense: p.Sense, Offset: p.Offset, Vars: slices.Clone(p.Vars), Rows: slices.Clip(p.Rows), Indicators: slices.Clip(p.Indicators),
	}}
	for j, v := range p.Vars {
		if v.Semi {
			e.addSemi(model.Var(j))
		}
	}
	for _, set := range p.Sets {
		if len(set.Vars) <= int(set.Kind) {
			continue
		}
		if set.Kind == model.SOS1 {
			e.Require("", model.SumOver(len(set.Vars), func(k int) model.Var { return e.supportOf(set.Vars[k]) }).AtMost(1))
		} else {
			e.addSOS2(set.Vars)
		}
	}
	return e
}

func isNonzero(value float64) bool { return math.Abs(value) > tolerance.Feasibility }

func bit(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func (e *extension) newBinary(owner model.Var) model.Var {
	e.owners = append(e.owners, owner)
	return e.Binary("")
}

// newSwitch returns a binary variable that must be 1 for v to be nonzero.
func (e *extension) newSwitch(v model.Var) model.Var {
	z := e.newBinary(v)
	e.Indicators = append(e.Indicators, model.Indicator{If: z, Negated: true, Row: model.Sum(v).Equals(0)})
	return z
}

// supportOf returns a switch for v that is 1 only where it must be. A binary variable is its own.
func (e *extension) supportOf(v model.Var) model.Var {
	if given := e.Vars[v]; given.Integer && given.Lower >= 0 && given.Upper <= 1 {
		return v
	}
	z := e.newSwitch(v)
	e.fillers = append(e.fillers, func(x []float64) { x[z] = bit(isNonzero(x[v])) })
	return z
}

func (e *extension) addSemi(v model.Var) {
	lower, upper := e.Vars[v].Lower, e.Vars[v].Upper
	if lower > 0 || upper < 0 {
		e.Indicators = append(e.Indicators, model.Indicator{If: e.supportOf(v), Row: model.Sum(v).Between(lower, upper)})
	}
	e.Vars[v].Lower, e.Vars[v].Upper, e.Vars[v].Semi = min(lower, 0), max(upper, 0), false
}

func (e *extension) addSOS2(members []model.Var) {
	last := len(members) - 1
	steps, switches := make([]model.Var, last), make([]model.Var, last+1) // There is no t₀.
	for k := 1; k < last; k++ {
		steps[k] = e.newBinary(members[k])
	}
	t := func(k int) model.Expr {
		if 0 < k && k < last {
			return model.Sum(steps[k])
		}
		return model.Sum(model.Const(bit(k <= 0)))
	}
	for k, v := range members {
		switches[k] = e.newSwitch(v)
		e.Require("", t(k-1).Minus(t(k+1)).Minus(switches[k]).Equals(0))
		if 1 < k && k < last {
			e.Require("", t(k-1).Minus(t(k)).AtLeast(0))
		}
	}
	e.fillers = append(e.fillers, func(x []float64) {
		first := slices.IndexFunc(members, func(v model.Var) bool { return isNonzero(x[v]) })
		first = min(max(first, 0), last-1)
		for k, z := range switches {
			x[z] = bit(k == first || k == first+1)
			if 0 < k && k < last {
				x[steps[k]] = bit(k <= first)
			}
		}
	})
}

// extend returns one of the caller's points with values for the further variables.
func (e *extension) extend(point []float64) []float64 {
	x := make([]float64, len(e.Vars))
	copy(x, point)
	for _, fill := range e.fillers {
		fill(x)
	}
	return x
}

func (e *extension) extendAll(points [][]float64) ([][]float64, error) {
	extended := make([][]float64, len(points))
	for k, point := range points {
		if err := validatePoint(point, e.own); err != nil {
			return nil, fmt.Errorf("solution %d: %w", k, err)
		}
		extended[k] = e.extend(point)
	}
	return extended, nil
}

// translate returns valid options in the extension's variables. The callbacks still see only the caller's.
func (e *extension) translate(given Options) Options {
	o := given
	o.Basis, o.Branch, o.Priorities = nil, nil, slices.Clip(o.Priorities)
	o.Starts, _ = e.extendAll(given.Starts) // They have been validated.
	if o.Witness != nil {
		o.Witness = e.extend(o.Witness)
	}
	for k := 0; len(o.Priorities) > 0 && k < len(e.owners); k++ {
		o.Priorities = append(o.Priorities, o.Priorities[e.owners[k]])
	}
	if given.Lazy != nil {
		o.Lazy = func(x []float64) ([]model.Row, error) { return e.checkRows(given.Lazy(x[:e.own])) }
	}
	if given.Cuts != nil {
		o.Cuts = func(node Node, x []float64) ([]model.Row, error) {
			return e.checkRows(given.Cuts(e.narrow(node), x[:e.own]))
		}
	}
	if given.Heuristic != nil {
		o.Heuristic = func(node Node, x []float64) ([][]float64, error) {
			points, err := given.Heuristic(e.narrow(node), x[:e.own])
			if err != nil {
				return nil, err
			}
			return e.extendAll(points)
		}
	}
	if given.Observer != nil {
		o.Observer = func(event Event) {
			if further := int(event.Branch.Var) - e.own; further >= 0 {
				event.Branch.Var, event.Branch.Value = e.owners[further], 0
			}
			given.Observer(event)
		}
	}
	return o
}

func (e *extension) narrow(node Node) Node {
	node.Lower, node.Upper = node.Lower[:e.own], node.Upper[:e.own]
	return node
}

// checkRows refuses a callback's rows if they name a variable that is not the caller's.
func (e *extension) checkRows(rows []model.Row, err error) ([]model.Row, error) {
	if err == nil && len(rows) > 0 {
		err = (&model.Problem{Vars: e.Vars[:e.own], Rows: rows}).Validate()
	}
	return rows, err
}
