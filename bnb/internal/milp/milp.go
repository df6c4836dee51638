package milp

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// Tolerance is how far a value may be from an integer, or a row from its bound, and still count as on it.
const Tolerance = tolerance.Feasibility

// Entry is a coefficient of a column.
type Entry struct {
	Row  int
	Coef float64
}

// Problem is a minimization problem. It is never changed once built, so workers share it.
type Problem struct {
	Offset             float64
	Cost, Lower, Upper []float64
	Integer            []bool
	Integers           []int // the variables for which Integer is true
	Rows               []model.Row
	Columns            [][]Entry
	Nonzeros           int

	// Indicators are those that only branching can enforce. Their terms are also the last Rows, which have no bounds.
	Indicators []model.Indicator

	// The locks of a variable count the rows that may be violated by moving it down, or up.
	DownLocks, UpLocks []int
}

// New returns the working form of p, with which it shares the rows.
func New(p *model.Problem) *Problem {
	n, sign := len(p.Vars), p.Sense.Sign()
	q := &Problem{
		Offset: sign * p.Offset, Rows: slices.Clip(p.Rows), Indicators: p.Indicators,
		Cost: make([]float64, n), Lower: make([]float64, n), Upper: make([]float64, n),
		Integer: make([]bool, n), DownLocks: make([]int, n), UpLocks: make([]int, n),
	}
	for j, v := range p.Vars {
		q.Cost[j], q.Lower[j], q.Upper[j], q.Integer[j] = sign*v.Cost, v.Lower, v.Upper, v.Integer
		if v.Integer {
			q.Lower[j], q.Upper[j] = Ceil(v.Lower), Floor(v.Upper)
			q.Integers = append(q.Integers, j)
		}
	}
	for _, c := range p.Indicators {
		q.Rows = append(q.Rows, model.Row{Lower: math.Inf(-1), Upper: math.Inf(1), Terms: c.Row.Terms})
	}
	q.Columns, q.Nonzeros = Transpose(q.Rows, n)
	for j, column := range q.Columns {
		q.DownLocks[j], q.UpLocks[j] = Locks(column, q.Rows)
	}
	return q
}

// Transpose returns the n columns of the rows, and the number of their entries.
func Transpose(rows []model.Row, n int) (columns [][]Entry, nonzeros int) {
	lengths := make([]int, n)
	for _, row := range rows {
		nonzeros += len(row.Terms)
		for _, t := range row.Terms {
			lengths[t.Var]++
		}
	}
	storage := make([]Entry, nonzeros)
	columns = make([][]Entry, n)
	for j, length := range lengths {
		columns[j], storage = storage[:0:length], storage[length:]
	}
	for i, row := range rows {
		for _, t := range row.Terms {
			if t.Coef != 0 {
				columns[t.Var] = append(columns[t.Var], Entry{i, t.Coef})
			}
		}
	}
	return columns, nonzeros
}

// Locks counts the rows that may be violated by moving the column's variable down, and up.
func Locks(column []Entry, rows []model.Row) (down, up int) {
	for _, e := range column {
		below, above := numeric.IsFinite(rows[e.Row].Lower), numeric.IsFinite(rows[e.Row].Upper)
		if e.Coef < 0 {
			below, above = above, below
		}
		if below {
			down++
		}
		if above {
			up++
		}
	}
	return down, up
}

// Model returns the problem with the given bounds on its variables, and without its indicators. The rows are shared.
func (p *Problem) Model(lower, upper []float64) *model.Problem {
	vars := make([]model.Variable, len(p.Cost))
	for j := range vars {
		vars[j] = model.Variable{Lower: lower[j], Upper: upper[j], Cost: p.Cost[j], Integer: p.Integer[j]}
	}
	return &model.Problem{Offset: p.Offset, Vars: vars, Rows: p.Rows[:len(p.Rows):len(p.Rows)]}
}

// Binary reports whether variable j is an integer between 0 and 1.
func (p *Problem) Binary(j int) bool { return p.Integer[j] && p.Lower[j] == 0 && p.Upper[j] == 1 }

// Bounds returns those of one variable.
func (p *Problem) Bounds(v model.Var) (lower, upper float64) { return p.Lower[v], p.Upper[v] }

// Objective returns the objective value at x.
func (p *Problem) Objective(x []float64) float64 {
	sum := p.Offset
	for j, cost := range p.Cost {
		sum += cost * x[j]
	}
	return sum
}

// Fractional appends to dst the integer variables whose value in x is not an integer.
func (p *Problem) Fractional(dst []int, x []float64) []int {
	for _, j := range p.Integers {
		if x[j] != 0 && !IsInteger(x[j]) {
			dst = append(dst, j)
		}
	}
	return dst
}

// Integral reports whether no integer variable is fractional in x.
func (p *Problem) Integral(x []float64) bool {
	for _, j := range p.Integers {
		if !IsInteger(x[j]) {
			return false
		}
	}
	return true
}
