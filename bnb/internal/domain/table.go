package domain

// The table of cliques and implications (Atamtürk, Nemhauser and Savelsbergh 2000; Achterberg 2007, §3.3). A clique is a set of
// literals of which at most one holds. An implication is a bound that holds wherever a literal does. Rows give the cliques, and
// probing the implications.
//
// Presolve starts the table, the root adds to it, and a restart inherits it. The workers of a tree share it, and only read.
// It serves clique merging, propagation, clique and implied-bound cuts, and the variable bounds of the other cuts.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// Literal is 2j for the statement that the 0-1 variable xⱼ is 1, and 2j+1 for the statement that it is 0.
type Literal int32

// Literals returns xⱼ = 1 and xⱼ = 0.
func Literals(j int) [2]Literal { return [2]Literal{Literal(2 * j), Literal(2*j + 1)} }

// Var returns the literal's variable.
func (l Literal) Var() int { return int(l / 2) }

// IsOne reports whether the literal sets its variable to 1.
func (l Literal) IsOne() bool { return l&1 == 0 }

// Negation returns the literal of the other value.
func (l Literal) Negation() Literal { return l ^ 1 }

// Change returns the bound that makes the literal hold.
func (l Literal) Change() Change {
	if l.IsOne() {
		return AtLeast(l.Var(), 1)
	}
	return AtMost(l.Var(), 0)
}

// Weight says how true the literal is at x.
func (l Literal) Weight(x []float64) float64 {
	if l.IsOne() {
		return x[l.Var()]
	}
	return 1 - x[l.Var()]
}

// CliqueRow returns the row that allows at most one of the literals.
func CliqueRow(clique []Literal) model.Row {
	row := model.Row{Lower: math.Inf(-1), Upper: 1, Terms: make([]model.Term, len(clique))}
	for k, l := range clique {
		row.Terms[k] = model.Var(l.Var()).Times(1)
		if !l.IsOne() {
			row.Terms[k].Coef, row.Upper = -1, row.Upper-1
		}
	}
	return row
}

// Table holds cliques and implications that every solution of interest satisfies.
type Table struct {
	Cliques   [][]Literal // by the row that gives them, and nil for most rows
	CliquesOf [][]int32   // by literal

	zeroOne []bool      // by variable
	implied [][]Change  // by literal, without what its cliques imply
	causes  [][]implier // by side, for the implications that took more than one row to find
	size    int
}

// implier is a literal that implies a bound of the given value.
type implier struct {
	literal Literal
	value   float64
}

// NewTable returns an empty table for n variables.
func NewTable(n int) *Table {
	return &Table{CliquesOf: make([][]int32, 2*n), zeroOne: make([]bool, n), implied: make([][]Change, 2*n), causes: make([][]implier, 2*n)}
}

// Size returns the number of implications.
func (t *Table) Size() int { return t.size }

// Implied returns the bounds that are known to follow from a literal, apart from those that its cliques give.
func (t *Table) Implied(l Literal) []Change { return t.implied[l] }

// ReadCliques replaces the cliques by those of the problem's rows, and returns the work done.
func (t *Table) ReadCliques(p *model.Problem) (work int64) {
	for j, v := range p.Vars {
		t.zeroOne[j] = v.Integer && v.Lower >= 0 && v.Upper <= 1
	}
	t.Cliques = make([][]Literal, len(p.Rows))
	counts, total := make([]int32, len(t.CliquesOf)), 0
	var weights []weighted
	for i, row := range p.Rows {
		for _, in := range [...]inequality{{terms: row.Terms, sign: 1, limit: row.Upper}, {terms: row.Terms, sign: -1, limit: -row.Lower}} {
			if !numeric.IsFinite(in.limit) {
				continue
			}
			weights = t.heaviestClique(weights[:0], in, p.Vars)
			if len(weights) > max(1, len(t.Cliques[i])) {
				t.Cliques[i] = make([]Literal, len(weights))
				for k, w := range weights {
					t.Cliques[i][k] = w.literal
				}
			}
			work += 3 * int64(len(row.Terms))
		}
		for _, l := range t.Cliques[i] {
			counts[l]++
		}
		total += len(t.Cliques[i])
	}
	t.indexCliques(counts, total)
	return work
}

func (t *Table) indexCliques(counts []int32, total int) {
	storage := make([]int32, total)
	for l, count := range counts {
		t.CliquesOf[l], storage = storage[:0:count], storage[count:]
	}
	for i, clique := range t.Cliques {
		for _, l := range clique {
			t.CliquesOf[l] = append(t.CliquesOf[l], int32(i))
		}
	}
}

// weighted is a literal with the share of an inequality's slack that it takes.
type weighted struct {
	literal Literal
	weight  float64
}

// heaviestClique appends the heaviest literals of an inequality, for as long as no two fit into its slack together.
func (t *Table) heaviestClique(dst []weighted, in inequality, vars []model.Variable) []weighted {
	slack, magnitude, heaviest := in.limit, 0.0, 0.0
	for _, term := range in.terms {
		v, a := &vars[term.Var], in.sign*term.Coef
		l, bound := Literal(2*term.Var), v.Lower
		if a < 0 {
			l, bound = l.Negation(), v.Upper
		}
		slack, magnitude = slack-a*bound, magnitude+math.Abs(a*bound)
		if t.zeroOne[term.Var] && v.Lower < v.Upper {
			dst, heaviest = append(dst, weighted{l, math.Abs(a)}), max(heaviest, math.Abs(a))
		}
	}
	slack += milp.Allowance(in.limit) + milp.Noise(magnitude)
	if len(dst) < 2 || !(2*heaviest > slack) {
		return dst[:0]
	}
	slices.SortStableFunc(dst, func(a, b weighted) int { return cmp.Compare(b.weight, a.weight) })
	size := 1
	for size < len(dst) && dst[size-1].weight+dst[size].weight > slack {
		size++
	}
	return dst[:size]
}

// Extend adds a literal to the clique of row i.
func (t *Table) Extend(i int, l Literal) {
	t.Cliques[i], t.CliquesOf[l] = append(t.Cliques[i], l), append(t.CliquesOf[l], int32(i))
}

// Conflicts is a set of literals: those that cannot hold together with some given one.
type Conflicts struct {
	Members []Literal
	Work    int64 // of all the searches so far

	stamp []int // by literal; equal to clock for a member
	clock int
}

// Has reports whether a literal is in the set.
func (c *Conflicts) Has(l Literal) bool { return c.stamp[l] == c.clock }

// Find makes the set that of the literals which the table knows to conflict with l.
func (c *Conflicts) Find(t *Table, l Literal) {
	c.findInCliques(t, l)
	for _, bound := range t.implied[l] {
		if t.zeroOne[bound.Var] && bound.fixesZeroOne() {
			c.add(Literal(bound.side()).Negation())
		}
	}
	for _, cause := range t.causes[l.Negation()] {
		if (Change{Upper: l.IsOne(), Value: cause.value}).fixesZeroOne() {
			c.add(cause.literal)
		}
	}
	c.Work += int64(len(t.implied[l]) + len(t.causes[l.Negation()]))
}

// fixesZeroOne reports whether a bound leaves one of 0 and 1. It may date from when its variable had more values.
func (c Change) fixesZeroOne() bool { return c.Upper == (c.Value < 0.5) }

func (c *Conflicts) findInCliques(t *Table, l Literal) {
	if c.stamp == nil {
		c.stamp = make([]int, len(t.CliquesOf))
	}
	c.Members, c.clock = c.Members[:0], c.clock+1
	for _, i := range t.CliquesOf[l] {
		c.Work += int64(len(t.Cliques[i]) + 1)
		for _, other := range t.Cliques[i] {
			if other != l {
				c.add(other)
			}
		}
	}
}

func (c *Conflicts) add(l Literal) {
	if !c.Has(l) {
		c.stamp[l], c.Members = c.clock, append(c.Members, l)
	}
}

// Renumbered returns the implications among n variables, each of which is at the given position or, if that is negative, gone.
func (t *Table) Renumbered(position []int, n int) *Table {
	next := NewTable(n)
	move := func(side int) int { return 2*position[side/2] + side%2 }
	for side := range t.implied {
		if position[side/2] < 0 {
			continue
		}
		next.zeroOne[position[side/2]] = t.zeroOne[side/2]
		implied := slices.DeleteFunc(slices.Clone(t.implied[side]), func(c Change) bool { return position[c.Var] < 0 })
		for k, c := range implied {
			implied[k].Var = int32(position[c.Var])
		}
		causes := slices.DeleteFunc(slices.Clone(t.causes[side]), func(c implier) bool { return position[c.literal.Var()] < 0 })
		for k, c := range causes {
			causes[k].literal = Literal(move(int(c.literal)))
		}
		next.implied[move(side)], next.causes[move(side)], next.size = implied, causes, next.size+len(implied)
	}
	return next
}

// Check returns an error if a point breaks an implication by more than the given share. Variables for which skip is true do not count.
func (t *Table) Check(x []float64, drift float64, skip func(j int) bool) error {
	for side, bounds := range t.implied {
		l := Literal(side)
		if len(bounds) == 0 || skip(l.Var()) || l.Change().Excludes(x) {
			continue
		}
		for _, c := range bounds {
			if !skip(int(c.Var)) && c.Excludes(x) && math.Abs(x[c.Var]-c.Value) > drift*max(1, math.Abs(c.Value)) {
				return fmt.Errorf("the value of variable %d is said to imply %+v", l.Var(), c)
			}
		}
	}
	return nil
}
