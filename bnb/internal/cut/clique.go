package cut

// Clique cuts (Padberg 1973; Atamtürk, Nemhauser and Savelsbergh 2000). Two literals conflict if the table says
// that they cannot both hold. Of literals that conflict in pairs, at most one holds. Heavy cliques are grown
// greedily among the fractional variables, and then extended by others, which costs no violation.

import (
	"cmp"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
)

// Cliques are the cuts of this file.
var Cliques = Family{separate: (*Separator).separateCliques}

const (
	leastWeight  = 1.01 // of a clique that is worth a cut
	maxVertices  = 2000
	maxExtension = 30
)

// graph is the conflict graph on the literals of the fractional variables, heaviest first.
type graph struct {
	vertices   []domain.Literal
	adjacent   []bool // a square matrix
	neighbours [][]int
}

func (s *Separator) separateCliques() {
	g := s.conflictGraph()
	covered := make([]bool, len(g.vertices))
	var clique []int
	for start := range g.vertices {
		if covered[start] || s.spent() {
			continue
		}
		clique = append(clique[:0], start)
		weight := g.vertices[start].Weight(s.x)
		for _, v := range g.neighbours[start] {
			row := g.adjacent[v*len(g.vertices):]
			if !slices.ContainsFunc(clique, func(member int) bool { return !row[member] }) {
				clique, weight = append(clique, v), weight+g.vertices[v].Weight(s.x)
			}
		}
		s.work += int64(4 * len(g.neighbours[start]))
		if weight > leastWeight {
			var members []domain.Literal
			for _, v := range clique {
				members, covered[v] = append(members, g.vertices[v]), true
			}
			row := domain.CliqueRow(s.extend(members))
			s.emit("clique", row.Terms, row.Upper)
		}
	}
}

func (s *Separator) conflictGraph() graph {
	var g graph
	for _, j := range s.fractional {
		for _, l := range domain.Literals(j) {
			if s.zeroOne(j) {
				g.vertices = append(g.vertices, l)
			}
		}
	}
	slices.SortStableFunc(g.vertices, func(a, b domain.Literal) int { return cmp.Compare(b.Weight(s.x), a.Weight(s.x)) })
	g.vertices = g.vertices[:min(len(g.vertices), maxVertices)]
	size := len(g.vertices)
	position := make([]int32, 2*s.n) // one more than the vertex of each literal
	for v, l := range g.vertices {
		position[l] = int32(v + 1)
	}
	g.adjacent, g.neighbours = make([]bool, size*size), make([][]int, size)
	for v, l := range g.vertices {
		if s.spent() {
			break
		}
		for _, other := range s.findConflicts(l) {
			if u := int(position[other]) - 1; u >= 0 && !g.adjacent[v*size+u] {
				g.adjacent[v*size+u], g.adjacent[u*size+v] = true, true
				g.neighbours[v], g.neighbours[u] = append(g.neighbours[v], u), append(g.neighbours[u], v)
			}
		}
	}
	for _, neighbours := range g.neighbours {
		slices.Sort(neighbours)
	}
	return g
}

// findConflicts returns the literals that l is known to exclude. They are left in s.conflicts.
func (s *Separator) findConflicts(l domain.Literal) []domain.Literal {
	before := s.conflicts.Work
	s.conflicts.Find(s.table, l)
	s.work += s.conflicts.Work - before
	return s.conflicts.Members
}

// extend adds literals that all the members exclude.
func (s *Separator) extend(members []domain.Literal) []domain.Literal {
	candidates := slices.DeleteFunc(slices.Clone(s.findConflicts(members[0])), func(l domain.Literal) bool { return !s.zeroOne(l.Var()) })
	limit := len(members) + maxExtension
	for k := 1; len(candidates) > 0 && k < limit && !s.spent(); k++ {
		if k == len(members) {
			members = append(members, candidates[0])
			s.probe(candidates[0])
		}
		s.findConflicts(members[k])
		candidates = slices.DeleteFunc(candidates, func(l domain.Literal) bool { return !s.conflicts.Has(l) })
	}
	return members
}
