package opt

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
)

var (
	errZeroVar   = errors.New("a Var is the zero value, as a map gives for a missing key")
	errNil       = errors.New("an operand is nil")
	errTwoModels = errors.New("it mixes variables of two models")
)

// Operand is a [Var] or an [Expr].
type Operand interface{ expr() Expr }

// Expr is a sum of constants, of multiples of variables and, for an objective, of products of two variables.
// It is a value: no operation changes it, and the zero Expr is 0. Adding to it takes time in proportion
// to the shorter operand, so e = e.Plus(t) in a loop is linear.
type Expr struct {
	_ [0]func() // so that == does not compile; [Equal] makes a constraint

	model *Model // nil if there is no variable
	err   error  // the first mistake made in building it

	// The terms are first and then the start of rest. Expressions that grew from one another share rest,
	// and each sees only its own count. Whichever reaches the end of it may append; any other copies it.
	first term
	rest  *[]term
	count int
}

// none takes the place of a variable in a term that has fewer than two.
const none = -1

// term is coef · xᵢ · xⱼ, with i ≤ j.
type term struct {
	i, j int32
	coef float64
}

func (t term) isConstant() bool { return t.j == none }
func (t term) isProduct() bool  { return t.i != none }

// Const returns a constant.
func Const(value float64) Expr { return Expr{first: term{none, none, value}, count: 1} }

// Times returns factor · e.
func (e Expr) Times(factor float64) Expr { return Expr{}.add(factor, e) }

// Plus returns e + other.
func (e Expr) Plus(other Operand) Expr { return e.add(1, exprOf(other)) }

// Minus returns e − other.
func (e Expr) Minus(other Operand) Expr { return e.add(-1, exprOf(other)) }

func (e Expr) expr() Expr { return e }

// exprOf is generic so that the sums need not put each part on the heap.
func exprOf[E Operand](operand E) Expr {
	switch Operand(operand) {
	case nil, (*Var)(nil), (*Expr)(nil):
		return Expr{err: errNil}
	}
	return operand.expr()
}

// add returns e + factor · other.
func (e Expr) add(factor float64, other Expr) Expr {
	if factor == 1 && other.count > e.count {
		e, other = other, e
	}
	e.join(other)
	for k := range other.count {
		t := other.term(k)
		t.coef *= factor
		e.push(t)
	}
	return e
}

// join takes on the model and the mistake of another expression.
func (e *Expr) join(other Expr) {
	if e.err == nil {
		e.err = other.err
	}
	e.model = cmp.Or(e.model, other.model)
	if e.err == nil && other.model != nil && other.model != e.model {
		e.err = errTwoModels
	}
}

func (e *Expr) term(k int) term {
	if k == 0 {
		return e.first
	}
	return (*e.rest)[k-1]
}

func (e *Expr) push(t term) {
	switch {
	case e.count == 0:
		e.first = t
	case e.count == 1:
		e.rest = &[]term{t}
	case e.count-1 == len(*e.rest):
		*e.rest = appendDoubling(*e.rest, t)
	default:
		own := append(slices.Clip((*e.rest)[:e.count-1]), t)
		e.rest = &own
	}
	e.count++
}

// appendDoubling is append, but a full slice doubles. A long one would grow by a quarter, and be copied four times over.
func appendDoubling[T any](items []T, item T) []T {
	if len(items) == cap(items) {
		items = append(make([]T, 0, 2*len(items)), items...)
	}
	return append(items, item)
}

// simplified returns the terms in the given storage: the constant, then by variable, then the products,
// each once and without zeros. Like terms are added in the order of their values, so that not even
// the rounding depends on the order in which a map or an iterator gave them.
func (e Expr) simplified(storage []term) []term {
	terms := slices.Grow(storage[:0], e.count)
	for k := range e.count {
		terms = append(terms, e.term(k))
	}
	slices.SortFunc(terms, func(a, b term) int {
		if a.i != b.i || a.j != b.j {
			return cmp.Or(cmp.Compare(a.i, b.i), cmp.Compare(a.j, b.j))
		}
		return cmp.Compare(a.coef, b.coef)
	})
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].i == t.i && merged[last].j == t.j {
			merged[last].coef += t.coef
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t term) bool { return t.coef == 0 })
}

// String writes the simplified expression, as in "5 + 2 x - y + x*y".
func (e Expr) String() string {
	if e.err != nil {
		return "<" + e.err.Error() + ">"
	}
	var text strings.Builder
	for k, t := range e.simplified(nil) {
		switch {
		case k > 0 && t.coef < 0:
			text.WriteString(" - ")
		case k > 0:
			text.WriteString(" + ")
		case t.coef < 0:
			text.WriteString("-")
		}
		var words []string
		if math.Abs(t.coef) != 1 || t.isConstant() {
			words = append(words, strconv.FormatFloat(math.Abs(t.coef), 'g', -1, 64))
		}
		if !t.isConstant() {
			words = append(words, e.model.variablesOf(t))
		}
		text.WriteString(strings.Join(words, " "))
	}
	return cmp.Or(text.String(), "0")
}

func (m *Model) variablesOf(t term) string {
	if t.isProduct() {
		return m.vars[t.i].Name + "*" + m.vars[t.j].Name
	}
	return m.vars[t.j].Name
}
