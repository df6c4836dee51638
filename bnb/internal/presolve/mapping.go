package presolve

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
	linear "github.com/corepoint/corepoint/internal/presolve"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// Map relates a reduced problem to its original. It holds the postsolve stack: the steps that removed variables, which
// [Map.Expand] undoes in reverse order. A variable that is merely fixed needs no step.
type Map struct {
	kept     []int     // for each reduced variable, the original one
	position []int     // for each original variable, the reduced one, or else how it was removed
	constant []float64 // for each removed variable, its value or the constant of its substitution
	steps    []step
}

// The positions of variables that have been removed.
const (
	fixed       = -1
	substituted = -2
	merged      = -3
)

// step removed a variable. Its terms are on original variables that were removed later or not at all.
//
// A substitution is x[variable] = constant + Σ terms. A merger has one term, ratio·x[kept], and x[kept] has
// since stood for x[kept] + ratio·x[variable].
type step struct {
	variable int
	terms    []model.Term
	sum      *linear.Sum // nil for a substitution
}

// Identity returns the map of a problem of n variables onto itself.
func Identity(n int) *Map {
	m := &Map{kept: numeric.Indices(n), constant: make([]float64, n)}
	m.position = slices.Clone(m.kept)
	return m
}

// Original returns the original index of reduced variable j.
func (m *Map) Original(j int) int { return m.kept[j] }

// Determining reports for each reduced variable whether the value of any chosen original variable depends on it.
func (m *Map) Determining(chosen func(original int) bool) []bool {
	needed := make([]bool, len(m.position))
	for j := range needed {
		needed[j] = chosen(j)
	}
	for _, s := range m.steps {
		for _, t := range s.terms {
			needed[t.Var] = needed[t.Var] || needed[s.variable]
		}
	}
	reduced := make([]bool, len(m.kept))
	for j, original := range m.kept {
		reduced[j] = needed[original]
	}
	return reduced
}

// Then returns the map of m followed by a further reduction.
func (m *Map) Then(next *Map) *Map {
	both := &Map{position: slices.Clone(m.position), constant: slices.Clone(m.constant), steps: slices.Clone(m.steps)}
	for _, j := range next.kept {
		both.kept = append(both.kept, m.kept[j])
	}
	for j, original := range m.kept {
		both.position[original], both.constant[original] = next.position[j], next.constant[j]
	}
	for _, s := range next.steps {
		terms := slices.Clone(s.terms)
		for k := range terms {
			terms[k].Var = model.Var(m.kept[terms[k].Var])
		}
		both.steps = append(both.steps, step{m.kept[s.variable], terms, s.sum})
	}
	return both
}

// Expand writes the original point for a reduced one into dst, which it grows if need be.
func (m *Map) Expand(dst, x []float64) []float64 {
	dst = append(dst[:0], m.constant...)
	for j, original := range m.kept {
		dst[original] = x[j]
	}
	for _, s := range slices.Backward(m.steps) {
		if s.sum == nil {
			dst[s.variable] += model.Row{Terms: s.terms}.Activity(dst)
		} else {
			kept := s.terms[0].Var
			dst[kept], dst[s.variable] = s.sum.Split(dst[kept])
		}
	}
	return dst
}

// ExpandBounds writes bounds of the reduced variables, and the values of the fixed ones, into dst.
// The entries of substituted variables are left alone. No columns may have been merged.
func (m *Map) ExpandBounds(dst, bounds []float64) {
	for original, j := range m.position {
		if j >= 0 {
			dst[original] = bounds[j]
		} else if j == fixed {
			dst[original] = m.constant[original]
		}
	}
}

// Project returns the reduced point for an original one.
func (m *Map) Project(x []float64) []float64 {
	x = slices.Clone(x)
	for _, s := range m.steps {
		if s.sum != nil {
			x[s.terms[0].Var] += s.terms[0].Coef * x[s.variable]
		}
	}
	return m.pick(x)
}

// pick returns the entries of a vector that belong to the reduced variables.
func (m *Map) pick(x []float64) []float64 {
	reduced := make([]float64, len(m.kept))
	for j, original := range m.kept {
		reduced[j] = x[original]
	}
	return reduced
}

// Row returns an original row in terms of the reduced variables. The two may share their terms.
// No columns may have been merged.
func (m *Map) Row(row model.Row) model.Row {
	if len(m.kept) == len(m.position) {
		return row
	}
	terms := row.Terms
	var constants milp.Constants
	if slices.ContainsFunc(terms, func(t model.Term) bool { return m.position[t.Var] == substituted }) {
		terms = m.substitute(terms)
	}
	row.Terms = nil
	for _, t := range terms {
		if j := m.position[t.Var]; j >= 0 {
			row.Terms = append(row.Terms, model.Term{Var: model.Var(j), Coef: t.Coef})
		} else {
			constants.AddProduct(t.Coef, m.constant[t.Var])
		}
	}
	row.Lower, row.Upper = constants.From(row.Lower, row.Upper)
	return row
}

// substitute adds to the terms the linear part of each substituted variable, which then stands for its constant alone.
func (m *Map) substitute(terms []model.Term) []model.Term {
	dense := make([]float64, len(m.position))
	for _, t := range terms {
		dense[t.Var] = t.Coef
	}
	for _, s := range m.steps {
		if factor := dense[s.variable]; factor != 0 {
			for _, t := range s.terms {
				dense[t.Var] = add(dense[t.Var], factor*t.Coef)
			}
		}
	}
	var result []model.Term
	for j, coef := range dense {
		if coef != 0 {
			result = append(result, model.Term{Var: model.Var(j), Coef: coef})
		}
	}
	return result
}

// add returns a + b, or 0 if they cancel but for round-off.
func add(a, b float64) float64 {
	if sum := a + b; math.Abs(sum) > tolerance.Rounding*math.Abs(a) {
		return sum
	}
	return 0
}
