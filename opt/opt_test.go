package opt_test

import (
	"maps"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/opt"
)

func problemOf(t testing.TB, m *opt.Model) *model.Problem {
	t.Helper()
	p, err := m.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestExpressions(t *testing.T) {
	m := opt.New()
	x, y, z := m.Var("x", opt.Free()), m.Vars("y", 2, opt.Free()), m.Grid("z", 2, 3, opt.Free())
	type route struct{ from, to string }
	ship := opt.VarsBy(m, "ship", []route{{"a", "b"}, {"a", "b"}}, opt.Free())
	shared := opt.Sum(x, y[0], y[1])
	for want, e := range map[string]opt.Expr{
		"0":                           x.Minus(x),
		"-3 + 2 x - z[1,2]":           x.Times(2).Minus(z[1][2]).Minus(opt.Const(3)),
		"2 y[0] - y[1]":               opt.Dot([]float64{2, -1}, y),
		"z[0,0] + z[0,1] + z[0,2]":    opt.Total(z[0]),
		"z[0,1] + z[1,1]":             opt.SumEach(z, func(row []opt.Var) opt.Var { return row[1] }),
		"ship[a b]":                   opt.SumSeq(maps.Values(ship), func(v opt.Var) opt.Var { return v }),
		"1 - 2 x + x*x":               opt.Product(x.Minus(opt.Const(1)), x.Minus(opt.Const(1))),
		"y[0]*y[0] + 5 y[0]*y[1]":     opt.Quadratic([][]float64{{1, 2}, {3, 0}}, y),
		"2 x + y[0] + y[1]":           shared.Plus(x), // These four grow from one, and must not see each other.
		"x + y[0] + 2 y[1]":           y[1].Plus(shared),
		"2 x + 2 y[0] + 2 y[1]":       shared.Plus(shared),
		"x + y[0] + y[1]":             shared,
		"<an operand is nil>":         opt.Sum(x, nil),
		"<an operand is nil":          x.Plus((*opt.Var)(nil)),
		"<an operand is":              opt.Total([]*opt.Expr{nil}),
		"<a Dot has 0 coefficients f": opt.Dot(nil, y),
	} {
		if got := e.String(); got != want && (want[0] != '<' || !strings.HasPrefix(got, want)) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if count := len(problemOf(t, m).Vars); count != 10 {
		t.Errorf("there are %d variables", count)
	}
}

func TestRowsHaveVariablesLeftAndConstantsRight(t *testing.T) {
	m, inf := opt.New(), math.Inf(1)
	x, y := m.Var("x", opt.Free()), m.Var("y", opt.Free())
	m.Require("", opt.AtMost(y.Plus(opt.Const(1)), x.Times(2).Plus(opt.Const(5))))
	m.Require("", opt.AtLeast(3, x))
	m.Require("", opt.Equal(x, 1.5))
	m.Require("", opt.AtMost(x, inf))
	edited := m.Require("", opt.Between(y.Plus(opt.Const(1)), 0, 3))
	m.AddTo(edited, opt.Sum(x, y, opt.Const(1)))
	terms := func(coefs ...float64) (terms []model.Term) {
		for j, coef := range coefs {
			terms = append(terms, model.Term{Var: model.Var(j), Coef: coef})
		}
		return terms
	}
	want := []model.Row{
		{Lower: -inf, Upper: 4, Terms: terms(-2, 1)}, {Lower: -3, Upper: inf, Terms: terms(-1)}, {Lower: 1.5, Upper: 1.5, Terms: terms(1)},
		{Lower: -inf, Upper: inf, Terms: terms(1)}, {Lower: -2, Upper: 1, Terms: terms(1, 2)},
	}
	if got := problemOf(t, m).Rows; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The sum of these weights depends on their order, in the last bits.
func TestAMapsOrderLeavesNoTrace(t *testing.T) {
	weights := map[int]float64{}
	for k := range 200 {
		weights[k] = math.Pow(1.1, float64(k))
	}
	build := func() *model.Problem {
		m := opt.New()
		x := m.Vars("x", 5, opt.Free())
		sum := opt.SumMap(weights, func(k int, w float64) opt.Expr { return x[k%5].Times(w).Plus(opt.Const(w)) })
		m.Require("", opt.AtMost(sum, 1))
		m.Minimize(sum)
		return problemOf(t, m)
	}
	for range 5 {
		if !reflect.DeepEqual(build(), build()) {
			t.Fatal("two builds differ")
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	other := opt.New()
	alien := other.Var("alien", opt.Binary())
	alienRow := other.Require("far", opt.AtMost(alien, 1))
	for want, build := range map[string]func(m *opt.Model, x opt.Var){
		`row "r": variable "alien" is of another`: func(m *opt.Model, _ opt.Var) { m.Require("r", opt.AtMost(alien, 1)) },
		`row "s": it mixes variables`:             func(m *opt.Model, x opt.Var) { m.Require("s", opt.AtMost(x, alien)) },
		`row "t": it mixes variables`:             func(m *opt.Model, x opt.Var) { m.Require("t", opt.AtMost(x, 1).If(alien)) },
		`row "u": a variable is of another`:       func(m *opt.Model, _ opt.Var) { m.Require("u", opt.AtMost(0, 1).If(alien)) },
		`the objective: variable "alien"`:         func(m *opt.Model, _ opt.Var) { m.Minimize(alien) },
		`the objective: it mixes`:                 func(m *opt.Model, x opt.Var) { m.Minimize(opt.Product(x, alien)) },
		`set "s": variable "alien"`:               func(m *opt.Model, x opt.Var) { m.SOS1("s", x, alien) },
		`SetDomain: variable "alien"`:             func(m *opt.Model, _ opt.Var) { m.SetDomain(alien, opt.Free()) },
		`Remove: row "far" is of another`:         func(m *opt.Model, _ opt.Var) { m.Remove(alienRow) },
		"missing key":                             func(m *opt.Model, x opt.Var) { m.Require("r", opt.AtMost(x, opt.Var{})) },
		"the Row is the zero value":               func(m *opt.Model, x opt.Var) { m.AddTo(opt.Row{}, x) },
		`variable "y": its Domain is the zero`:    func(m *opt.Model, _ opt.Var) { m.Var("y", opt.Domain{}.Integer()) },
		`the coefficient of variable "x" is NaN`:  func(m *opt.Model, x opt.Var) { m.Require("r", opt.AtMost(x.Times(math.NaN()), 1)) },
		`row "r": the upper bound is NaN`:         func(m *opt.Model, x opt.Var) { m.Require("r", opt.AtMost(x, math.NaN())) },
		"the product x*x":                         func(m *opt.Model, x opt.Var) { m.Require("r", opt.AtMost(opt.Product(x, x), 1)) },
		"more than two variables":                 func(m *opt.Model, x opt.Var) { m.Minimize(opt.Product(x, opt.Product(x, x))) },
		"is not 1×1":                              func(m *opt.Model, x opt.Var) { m.Minimize(opt.Quadratic([][]float64{{}}, []opt.Var{x})) },
		"two conditions":                          func(m *opt.Model, x opt.Var) { m.Require("r", opt.AtMost(x, 1).If(x).Unless(x)) },
		"the count -1 is negative":                func(m *opt.Model, _ opt.Var) { m.Grid("g", 2, -1, opt.Free()) },
		"use Replace":                             func(m *opt.Model, x opt.Var) { m.SetRHS(m.Require("r", opt.Between(x, 0, 1)), 2) },
		"cannot have integer":                     func(m *opt.Model, x opt.Var) { m.Minimize(opt.Product(x, x)) },
		"has been removed": func(m *opt.Model, x opt.Var) {
			r := m.Require("r", opt.AtMost(x, 1))
			m.Remove(r)
			m.SetRHS(r, 2)
		},
		`a lazy constraint: variable "alien"`: func(m *opt.Model, _ opt.Var) {
			m.RequireLazily(func(opt.Point) []opt.Constraint { return []opt.Constraint{opt.AtMost(alien, 0)} })
		},
		"semi-continuous variables are not supported": func(m *opt.Model, x opt.Var) {
			m.SetDomain(x, opt.Range(1, 2).OrZero())
			m.Minimize(opt.Product(x, x))
		},
	} {
		m := opt.New()
		build(m, m.Var("x", opt.Binary()))
		if solution, err := m.Solve(t.Context(), opt.Options{}); err == nil || !strings.Contains(err.Error(), want) || solution.Found() {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for _, options := range []opt.Options{{Gap: -1}, {AbsoluteGap: math.NaN()}, {Threads: -1}, {Start: map[opt.Var]float64{alien: 1}}} {
		if _, err := opt.New().Solve(t.Context(), options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}

// shapes are ways to build a model with about the given number of nonzeros.
var shapes = map[string]func(nonzeros int) *opt.Model{
	"Transport": func(nonzeros int) *opt.Model {
		m, n := opt.New(), int(math.Sqrt(float64(nonzeros/2)))
		x := m.Grid("x", n, n, opt.NonNegative())
		for i := range n {
			m.Require("out", opt.AtMost(opt.Total(x[i]), 1))
			m.Require("in", opt.AtLeast(opt.SumOver(n, func(k int) opt.Var { return x[k][i] }), 1))
		}
		m.Minimize(opt.SumOver(n*n, func(k int) opt.Expr { return x[k/n][k%n].Times(float64(k % 97)) }))
		return m
	},
	"ShortRows": func(nonzeros int) *opt.Model {
		m := opt.New()
		x := m.Vars("x", nonzeros/4, opt.NonNegative())
		for k := range nonzeros / 2 {
			m.Require("link", opt.AtMost(x[k/2], x[(7*k+1)%len(x)].Times(2)))
		}
		return m
	},
	"PlusInALoop": func(nonzeros int) *opt.Model {
		m := opt.New()
		var left, right opt.Expr
		for _, x := range m.Vars("x", nonzeros/2, opt.NonNegative()) {
			left, right = left.Plus(x.Times(2)), x.Plus(right)
		}
		m.Require("left", opt.AtMost(left, 1))
		m.Require("right", opt.AtMost(right, 1))
		return m
	},
	"ByColumn": func(nonzeros int) *opt.Model {
		m, rows := opt.New(), make([]opt.Row, 10)
		for i := range rows {
			rows[i] = m.Require("cover", opt.AtLeast(0, 1))
		}
		for _, x := range m.Vars("x", nonzeros/len(rows), opt.NonNegative()) {
			for _, row := range rows {
				m.AddTo(row, x)
			}
		}
		return m
	},
}

func TestBuildingAllocatesInProportion(t *testing.T) {
	for name, build := range shapes {
		const nonzeros, bytesEach = 50_000, 200
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		build(nonzeros)
		runtime.ReadMemStats(&after)
		if got := (after.TotalAlloc - before.TotalAlloc) / nonzeros; got > bytesEach {
			t.Errorf("%s allocates %d bytes for a nonzero", name, got)
		}
	}
}

// BenchmarkBuild's B/op counts all that was ever allocated, and so bounds the memory in use.
func BenchmarkBuild(b *testing.B) {
	for name, build := range shapes {
		for size, nonzeros := range map[string]int{"1e6": 1e6, "1e7": 1e7} {
			b.Run(name+"/"+size, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					build(nonzeros)
				}
			})
		}
	}
}
