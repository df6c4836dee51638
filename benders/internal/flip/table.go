package flip

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/model"
)

// affine is a function of the master's variables, with its value at the search's point.
type affine struct {
	constant, value float64
	slopes          []float64
	permanent       bool
}

// flip changes a binary by a step of 1 or −1. The zero flip changes nothing.
type flip struct {
	variable int
	step     float64
}

type move [2]flip

// after returns the function's value once the move is made.
func (f *affine) after(m move) float64 {
	return f.value + m[0].step*f.slopes[m[0].variable] + m[1].step*f.slopes[m[1].variable]
}

// table is a list of functions. One that has ruled a move out goes to the front, as it is likely to rule out the next.
// So the last has been of no use for longest, and is the one to go when the table is full.
type table struct {
	functions []*affine
	room      int // for further functions that are not permanent
}

// add puts a function at the front, and returns it for its slopes to be filled in.
func (t *table) add(constant float64, variables int) *affine {
	last := len(t.functions) - 1
	if t.room > 0 {
		t.functions = append(t.functions, &affine{slopes: make([]float64, variables)})
		t.room--
		last++
	}
	for t.functions[last].permanent {
		last--
	}
	t.promote(last)
	f := t.functions[0]
	f.constant = constant
	clear(f.slopes)
	return f
}

func (f *affine) addTerms(factor float64, terms []model.Term) {
	for _, t := range terms {
		f.slopes[t.Var] += factor * t.Coef
	}
}

func (t *table) promote(k int) {
	f := t.functions[k]
	copy(t.functions[1:], t.functions[:k])
	t.functions[0] = f
}

// evaluate finds each function's value at a point, given as its nonzeros.
func (t *table) evaluate(point []model.Term) {
	for _, f := range t.functions {
		f.value = f.constant + model.Row{Terms: point}.Activity(f.slopes)
	}
}

func (t *table) apply(m move) {
	for _, f := range t.functions {
		f.value = f.after(m)
	}
}

// highest returns the greatest value after a move, or else any value that reaches the limit.
func (t *table) highest(m move, limit float64) float64 {
	highest := math.Inf(-1)
	for k, f := range t.functions {
		value := f.after(m)
		if value >= limit {
			if k > 0 {
				t.promote(k)
			}
			return value
		}
		if value > highest {
			highest = value
		}
	}
	return highest
}

// top returns the function that is highest at the point.
func (t *table) top() *affine {
	return slices.MaxFunc(t.functions, func(f, g *affine) int { return cmp.Compare(f.value, g.value) })
}

// excess returns the sum of the positive values after a move.
func (t *table) excess(m move) float64 {
	sum := 0.0
	for _, f := range t.functions {
		if value := f.after(m); value >= allowance {
			sum += value
		}
	}
	return sum
}
