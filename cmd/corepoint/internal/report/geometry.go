package report

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// line is the points origin + t·direction.
type line struct{ origin, direction []float64 }

func lineThrough(from, to []float64) line {
	l := line{from, slices.Clone(to)}
	for j, value := range from {
		l.direction[j] -= value
	}
	return l
}

func (l line) at(t float64) []float64 {
	x := slices.Clone(l.origin)
	for j, step := range l.direction {
		x[j] += t * step
	}
	return x
}

// box is the part of a plane that is drawn: an interval of each variable.
type box [2][2]float64

// interval returns the values of a variable that are drawn: those of some points and a margin, or else its bounds
// if they are not much wider.
func interval(v model.Variable, values []float64) [2]float64 {
	const margin, wider = 0.3, 3
	low, high := slices.Min(values), slices.Max(values)
	width := high - low
	if width == 0 {
		width = max(math.Abs(high), 1) / margin
	}
	shown := [2]float64{max(v.Lower, low-margin*width), min(v.Upper, high+margin*width)}
	if low-v.Lower <= wider*width {
		shown[0] = v.Lower
	}
	if v.Upper-high <= wider*width {
		shown[1] = v.Upper
	}
	if shown[0] >= shown[1] {
		shown[1] = shown[0] + width
	}
	return shown
}

// column returns one entry of each point that is not nil.
func column(points [][]float64, j int) (values []float64) {
	for _, x := range points {
		if x != nil {
			values = append(values, x[j])
		}
	}
	return values
}

// affine is a constant, and then a slope for each coordinate of a figure. As a half-plane, it holds where it is at most 0.
type affine []number

// inPlane writes constant + terms in a problem's two variables.
func inPlane(constant float64, terms []model.Term) affine {
	a := affine{number(constant), 0, 0}
	for _, t := range terms {
		a[1+t.Var] += number(t.Coef)
	}
	return a
}

// halfPlanes writes a row of two variables as up to two half-planes.
func halfPlanes(row model.Row) (sides []affine) {
	if numeric.IsFinite(row.Upper) {
		sides = append(sides, inPlane(-row.Upper, row.Terms))
	}
	if numeric.IsFinite(row.Lower) {
		sides = append(sides, inPlane(row.Lower, model.Expr{Terms: row.Terms}.Times(-1).Terms))
	}
	return sides
}

// appendNew appends a function unless the list has one that no figure could tell from it.
func appendNew(list []affine, a affine) []affine {
	if slices.ContainsFunc(list, a.resembles) {
		return list
	}
	return append(list, a)
}

func (a affine) resembles(other affine) bool {
	const same = 1e-7
	size, difference := 0.0, 0.0
	for k := range a {
		size, difference = size+math.Abs(float64(a[k])), difference+math.Abs(float64(a[k]-other[k]))
	}
	return difference <= same*size
}

// numbers converts a point, and keeps nil.
func numbers(x []float64) (converted []number) {
	for _, value := range x {
		converted = append(converted, number(value))
	}
	return converted
}

// sparsePoint is a point without its zeros. Only nil is no point.
type sparsePoint []model.Term

func compress(x []float64) sparsePoint {
	if x == nil {
		return nil
	}
	p := sparsePoint{}
	for j, value := range x {
		if value != 0 {
			p = append(p, model.Var(j).Times(value))
		}
	}
	return p
}

func (p sparsePoint) dense(n int) []float64 {
	if p == nil {
		return nil
	}
	x := make([]float64, n)
	for _, t := range p {
		x[t.Var] = t.Coef
	}
	return x
}
