package presolve

// Clique merging (Achterberg and others 2020, §6.5). A row that allows at most one of some literals is a clique
// of the conflict graph. It is extended by each literal that conflicts with all its members, and the cliques
// that it then contains are dropped: x+y ≤ 1, y+z ≤ 1 and x+z ≤ 1 become x+y+z ≤ 1.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

const cliqueWork = 3_000_000

// merger works on the cliques of the table.
type merger struct {
	*domain.Table
	conflicts domain.Conflicts
	isMember  []bool // by literal
}

func (r *reducer) mergeCliques() {
	if !r.options.CliqueMerging || !slices.ContainsFunc(r.Rows, r.isCliqueRow) {
		return
	}
	r.work += r.table.ReadCliques(r.problem())
	m := merger{Table: r.table, isMember: make([]bool, 2*len(r.Vars))}
	mergeable := func(i int) bool { return len(m.Cliques[i]) == len(r.Rows[i].Terms) && r.isCliqueRow(r.Rows[i]) }
	for i := 0; i < len(r.Rows) && m.conflicts.Work < cliqueWork && !r.stopped(); i++ {
		if !mergeable(i) {
			continue
		}
		m.extend(i, r.isBinary)
		if len(m.Cliques[i]) > len(r.Rows[i].Terms) {
			r.Rows[i] = domain.CliqueRow(m.Cliques[i])
			slices.SortFunc(r.Rows[i].Terms, byVariable)
			r.changes++
		}
		for _, k := range m.contained(i) {
			if mergeable(k) {
				m.Cliques[k] = nil
				r.dropRow(k)
			}
		}
	}
	r.work += m.conflicts.Work
}

// isCliqueRow reports whether a row says just that at most one of some literals holds.
func (r *reducer) isCliqueRow(row model.Row) bool {
	if len(row.Terms) < 2 || numeric.IsFinite(row.Lower) == numeric.IsFinite(row.Upper) {
		return false
	}
	sign, room, size := 1.0, row.Upper, math.Abs(row.Terms[0].Coef)
	if numeric.IsFinite(row.Lower) {
		sign, room = -1, -row.Lower
	}
	for _, t := range row.Terms {
		if !r.isBinary(int(t.Var)) || math.Abs(t.Coef) != size {
			return false
		}
		room -= min(0, sign*t.Coef)
	}
	return room == size && size >= leastPivot
}

// extend grows the clique of row i greedily, by literals of free variables.
func (m *merger) extend(i int, free func(j int) bool) {
	m.conflicts.Find(m.Table, m.Cliques[i][0])
	candidates := slices.DeleteFunc(slices.Clone(m.conflicts.Members), func(l domain.Literal) bool { return !free(l.Var()) })
	for k := 1; len(candidates) > 0 && m.conflicts.Work < cliqueWork; k++ {
		if k == len(m.Cliques[i]) {
			m.Extend(i, candidates[0])
		}
		m.conflicts.Find(m.Table, m.Cliques[i][k])
		candidates = slices.DeleteFunc(candidates, func(l domain.Literal) bool { return !m.conflicts.Has(l) })
	}
}

// contained returns the other rows whose clique lies within that of row i.
func (m *merger) contained(i int) (rows []int) {
	for _, l := range m.Cliques[i] {
		m.isMember[l] = true
	}
	outside := func(l domain.Literal) bool { return !m.isMember[l] }
	for _, l := range m.Cliques[i] {
		m.conflicts.Work += int64(len(m.CliquesOf[l]))
		for _, k := range m.CliquesOf[l] {
			if other := m.Cliques[k]; int(k) != i && other != nil && other[0] == l && !slices.ContainsFunc(other, outside) {
				rows = append(rows, int(k))
			}
		}
	}
	for _, l := range m.Cliques[i] {
		m.isMember[l] = false
	}
	return rows
}
