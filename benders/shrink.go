package benders

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// patience is the number of rounds for which a row may stay slack before it leaves the LP.
// Cuts are dense, so they go first.
var patience = [...]int{structuralRow: math.MaxInt, implicationRow: 5, lazyRow: 5, cutRow: 3}

// ageRows counts a round against the rows that are slack in the LP's optimal basis.
func (m *master) ageRows() {
	for i := range m.rows {
		if m.lp.RowState(i) == simplex.Basic {
			m.rows[i].idle++
		} else {
			m.rows[i].idle = 0
		}
	}
}

// dropSlackRows deletes the rows that have been slack for too long. If patient, cuts stay far longer.
func (m *master) dropSlackRows(patient bool) {
	const longPatience = 20 // A loop of many rounds comes back to where it has been.
	m.deleteRows(func(r rowRecord) bool {
		return r.idle >= patience[r.kind] && (!patient || r.kind != cutRow || r.idle >= longPatience)
	})
}

func (m *master) deleteRows(doomed func(rowRecord) bool) {
	var indices []int
	for i, record := range m.rows {
		if doomed(record) {
			indices = append(indices, i)
		}
	}
	if len(indices) > 0 {
		m.rows = slices.DeleteFunc(m.rows, doomed)
		m.note(m.lp.DeleteRows(indices))
	}
}

// tighten narrows a variable's bounds, and those that its implications tie to them.
func (m *master) tighten(v model.Var, lower, upper float64) {
	lower, upper = max(lower, m.lower[v]), min(upper, m.upper[v])
	if lower > upper || lower == m.lower[v] && upper == m.upper[v] {
		return
	}
	m.lower[v], m.upper[v] = lower, upper
	m.note(m.lp.SetBounds(m.column[v], lower, upper))
	if upper == 0 {
		for _, child := range m.implications.children[v] {
			m.tighten(child, 0, 0)
		}
	}
	if parent := m.implications.parent[v]; lower == 1 && parent != none {
		m.tighten(parent, 1, 1)
	}
}

// isZero reports whether a variable is fixed at zero, so that its column can go.
func (m *master) isZero(v model.Var) bool {
	if m.isTheta(v) || m.lower[v] != 0 || m.upper[v] != 0 {
		return false
	}
	// A parent stays while a child needs it.
	return !slices.ContainsFunc(m.implications.children[v], func(child model.Var) bool { return m.upper[child] > 0 })
}

// deleteZeroColumns removes the variables that are fixed at zero, and their implications, from the LP,
// if they are more than the given share of its columns.
func (m *master) deleteZeroColumns(share float64) {
	var doomed []model.Var
	for c, v := range m.variables {
		if m.isZero(v) {
			doomed = append(doomed, model.Var(c))
		}
	}
	if float64(len(doomed)) <= share*float64(len(m.variables)) {
		return
	}
	m.deleteRows(func(r rowRecord) bool { return r.kind == implicationRow && m.isZero(r.child) })
	m.note(m.lp.DeleteVars(doomed))
	for _, c := range doomed {
		m.column[m.variables[c]] = none
	}
	m.variables = slices.DeleteFunc(m.variables, m.isZero)
	for c, v := range m.variables {
		m.column[v] = model.Var(c)
	}
}

// fixedCount returns the number of variables whose bounds have met.
func (m *master) fixedCount() int {
	count := 0
	for j, v := range m.problem.Vars {
		if m.lower[j] == m.upper[j] && v.Lower != v.Upper {
			count++
		}
	}
	return count
}
