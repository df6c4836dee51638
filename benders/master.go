package benders

import (
	"errors"
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// master is the live relaxation of the master problem: a minimized LP that gains θ columns and cuts,
// and loses the columns of variables that are fixed at zero.
//
// The problem's n variables keep their numbers, and those of a held relaxation and then the θ follow. Costs and θ are multiplied by
// scale in the LP, so that its absolute tolerances mean the same whatever unit the costs are in.
type master struct {
	problem      *model.Problem
	lp           *simplex.LP
	scale        float64
	lower, upper []float64
	implications implications
	held         held

	variables []model.Var // of each column
	column    []model.Var // of each variable, or none
	rows      []rowRecord

	parts      *partition
	firstTheta model.Var // the θ of the current parts start here
	sums       []thetaSum

	err error // the first edit that the LP refused
}

const none = model.Var(-1)

type rowKind int8

const (
	structuralRow rowKind = iota
	implicationRow
	lazyRow
	cutRow
)

type rowRecord struct {
	kind  rowKind
	child model.Var // of an implication
	idle  int       // rounds in a row in which it was slack
}

// thetaSum records that the θ of a part has been split into those of finer parts.
type thetaSum struct {
	whole model.Var
	parts []model.Var
}

func newMaster(p *model.Problem, parts *partition, held held, scale float64) (*master, error) {
	m := &master{problem: p, scale: scale, parts: parts, held: held, firstTheta: model.Var(len(p.Vars) + len(held.vars))}
	relaxation := &model.Problem{Offset: scale * p.Sense.Sign() * p.Offset}
	m.lower, m.upper = roundedBounds(p)
	for j, v := range p.Vars {
		cost := scale * p.Sense.Sign() * v.Cost
		if math.Abs(cost)*(m.upper[j]-m.lower[j]) < imperceptible {
			relaxation.Offset += m.least(cost, model.Var(j))
			cost = 0
		}
		relaxation.AddVar(model.Variable{Lower: m.lower[j], Upper: m.upper[j], Cost: cost})
	}
	relaxation.Vars = append(relaxation.Vars, held.vars...)
	for _, lower := range parts.lower {
		relaxation.AddVar(model.Variable{Lower: scale * lower, Upper: math.Inf(1), Cost: 1})
	}
	for j := range relaxation.Vars {
		m.variables = append(m.variables, model.Var(j))
	}
	m.column = slices.Clone(m.variables)
	m.implications, relaxation.Rows = splitImplications(p)
	relaxation.Rows = append(relaxation.Rows, held.rows...)
	m.rows = make([]rowRecord, len(relaxation.Rows))

	var err error
	m.lp, err = simplex.New(relaxation)
	return m, err
}

// roundedBounds returns the variables' bounds, those of integers rounded inwards.
func roundedBounds(p *model.Problem) (lower, upper []float64) {
	lower, upper = make([]float64, len(p.Vars)), make([]float64, len(p.Vars))
	for j, v := range p.Vars {
		lower[j], upper[j] = v.Lower, v.Upper
		if v.Integer {
			lower[j], upper[j] = math.Ceil(v.Lower-tolerance.Feasibility), math.Floor(v.Upper+tolerance.Feasibility)
		}
	}
	return lower, upper
}

func (m *master) note(err error) {
	if m.err == nil && err != nil {
		m.err = errors.Join(errNumerical, err)
	}
}

// isTheta reports whether v is no variable of the problem: a θ, or one of a held relaxation.
func (m *master) isTheta(v model.Var) bool { return int(v) >= len(m.problem.Vars) }

// point spreads the LP's columns over the problem's variables, within their bounds.
func (m *master) point(columns []float64) []float64 {
	x := make([]float64, len(m.problem.Vars))
	for c, v := range m.variables {
		if !m.isTheta(v) {
			x[v] = min(max(columns[c], m.lower[v]), m.upper[v])
		}
	}
	return x
}

func (m *master) thetaColumn(part int) model.Var { return m.column[m.firstTheta+model.Var(part)] }

// bound returns the least cost that the LP's last solve has proved.
func (m *master) bound() float64 { return m.lp.ProvedBound() / m.scale }

// searchBound returns the least cost that a bound of branch-and-cut proves. The search takes values within its resolution
// for equal. That is nothing at the right scale, but a scale that was guessed from a forbidden cost may put whole solutions under it.
func (m *master) searchBound(bound float64) float64 {
	const resolution = 1e-7
	return (bound - resolution) / m.scale
}

// theta returns the cost that the LP's columns assume for a part.
func (m *master) theta(columns []float64, part int) float64 {
	return columns[m.thetaColumn(part)] / m.scale
}

// columns writes a solution, and the costs of the parts there, as values of the LP's columns.
func (m *master) columns(x, partCosts []float64) []float64 {
	columns, held := make([]float64, len(m.variables)), m.heldValues(x)
	for c, v := range m.variables {
		switch {
		case !m.isTheta(v):
			columns[c] = x[v]
		case v >= m.firstTheta:
			columns[c] = m.scale * partCosts[v-m.firstTheta]
		case int(v)-len(x) < len(held):
			columns[c] = held[int(v)-len(x)]
		}
	}
	for _, sum := range slices.Backward(m.sums) {
		for _, part := range sum.parts {
			columns[m.column[sum.whole]] += columns[m.column[part]]
		}
	}
	return columns
}

// A term that can change by only this little is replaced by its least value, which keeps a row or a bound valid.
const (
	negligible    = 1e-11 // of the size of its cut
	imperceptible = 1e-10 // in the LP's units
)

// row writes scale·(0 ≥ cut), less its rounding, in the LP's columns.
func (m *master) row(cut *recourse.Cut, scale, size float64) model.Row {
	var constant numeric.Sum
	constant.Add(cut.Constant)
	constant.Add(-cut.Rounding)
	least := max(negligible*size, imperceptible/scale)
	terms := make([]model.Term, 0, len(cut.Terms)+1)
	for _, t := range cut.Terms {
		lower, upper := m.lower[t.Var], m.upper[t.Var]
		switch {
		case math.Abs(t.Coef)*(upper-lower) > least:
			terms = append(terms, m.column[t.Var].Times(-scale*t.Coef))
		case t.Coef > 0:
			constant.AddProduct(t.Coef, lower)
		case t.Coef < 0:
			constant.AddProduct(t.Coef, upper)
		}
	}
	return model.Row{Lower: scale * constant.Value(), Upper: math.Inf(1), Terms: terms}
}

func (m *master) addRows(kind rowKind, rows []model.Row) {
	if len(rows) == 0 {
		return
	}
	for _, row := range rows {
		record := rowRecord{kind: kind}
		if kind == implicationRow {
			record.child = m.variables[row.Terms[0].Var]
		}
		m.rows = append(m.rows, record)
	}
	m.note(m.lp.AddRows(rows...))
}

// addFloor adds the row Σθ ≥ floor.
func (m *master) addFloor(floor []model.Term) {
	if len(floor) == 0 {
		return
	}
	row := model.Row{Upper: math.Inf(1)}
	for _, t := range floor {
		row.Terms = append(row.Terms, m.column[t.Var].Times(-m.scale*t.Coef))
	}
	for part := range m.parts.lower {
		row.Terms = append(row.Terms, m.column[m.firstTheta+model.Var(part)].Times(1))
	}
	m.addRows(structuralRow, []model.Row{row})
}

// refine splits the θ of each part into those of finer parts. The rows θ = Σ θ' keep the old cuts at work.
func (m *master) refine(finer *partition) {
	first := model.Var(len(m.column))
	sums := make([]thetaSum, len(m.parts.lower))
	seen := make([]bool, len(finer.lower))
	for block, part := range finer.of {
		if !seen[part] {
			seen[part] = true
			sum := &sums[m.parts.of[block]]
			sum.whole, sum.parts = m.firstTheta+model.Var(m.parts.of[block]), append(sum.parts, first+model.Var(part))
		}
	}
	columns := make([]simplex.Column, len(finer.lower))
	for part, lower := range finer.lower {
		columns[part] = simplex.Column{Lower: m.scale * lower, Upper: math.Inf(1)}
		m.column = append(m.column, model.Var(len(m.variables)))
		m.variables = append(m.variables, first+model.Var(part))
	}
	m.note(m.lp.AddVars(columns...))

	rows := make([]model.Row, len(sums))
	for i, sum := range sums {
		rows[i].Terms = append(rows[i].Terms, m.column[sum.whole].Times(-1))
		for _, part := range sum.parts {
			rows[i].Terms = append(rows[i].Terms, m.column[part].Times(1))
		}
	}
	m.addRows(structuralRow, rows)
	m.parts, m.firstTheta, m.sums = finer, first, append(m.sums, sums...)
}

// integerProblem returns the LP as it stands, with its integers marked.
func (m *master) integerProblem() *model.Problem {
	p := m.lp.Problem()
	for c, v := range m.variables {
		p.Vars[c].Integer = !m.isTheta(v) && m.problem.Vars[v].Integer
	}
	return p
}
