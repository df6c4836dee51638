package opt_test

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/opt"
	"github.com/corepoint/corepoint/simplex"
)

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-6*max(1, math.Abs(want)) }

func optimum(t *testing.T, m *opt.Model, options opt.Options) *opt.Solution {
	t.Helper()
	solution, err := m.Solve(t.Context(), options)
	if err != nil || solution.Status != opt.Optimal || !solution.Found() {
		t.Fatalf("got %v, %v", solution.Status, err)
	}
	return solution
}

func weights(random *rand.Rand, n int) []float64 {
	w := make([]float64, n)
	for k := range w {
		w[k] = float64(1 + random.IntN(99))
	}
	return w
}

func TestReadingByHandle(t *testing.T) {
	m := opt.New()
	x, y := m.Var("x", opt.NonNegative()), m.Var("y", opt.NonNegative())
	gone := m.Require("gone", opt.AtMost(x, 1))
	loose := m.Require("loose", opt.Between(x, -9, 6))
	tight := m.Require("tight", opt.AtMost(x, opt.Const(4).Minus(y)))
	m.Remove(gone)
	m.Maximize(opt.Sum(x.Times(3), y, opt.Const(1)))
	s := optimum(t, m, opt.Options{})

	later, other := m.Var("later", opt.Free()), opt.New()
	laterRow := m.Require("later", opt.AtMost(later, x))
	m.SetRHS(tight, 5)
	for k, c := range [][2]float64{
		{s.Objective, 13}, {s.Bound, 13}, {s.Value(x), 4}, {s.Value(opt.Product(x, x).Plus(y)), 16},
		{s.Dual(tight), 3}, {s.Dual(loose), 0}, {s.Slack(tight), 0}, {s.Slack(loose), 2}, {s.ReducedCost(y), -2},
		{optimum(t, m, opt.Options{}).Objective, 16},
	} {
		if !near(c[0], c[1]) {
			t.Errorf("reading %d is %v, not %v", k, c[0], c[1])
		}
	}
	m.SetDomain(x, opt.NonNegative().Integer())
	for k, missing := range []float64{
		s.Dual(gone), s.Slack(gone), s.Value(later), s.Slack(laterRow), s.Value(opt.Var{}), s.Dual(opt.Row{}),
		s.Value(other.Var("x", opt.Free())), s.Values([]opt.Var{{}})[0], optimum(t, m, opt.Options{}).Dual(tight),
	} {
		if !math.IsNaN(missing) {
			t.Errorf("reading %d is %v, but there is none", k, missing)
		}
	}
}

func TestVerdictsOfEverySolver(t *testing.T) {
	for _, kind := range []string{"LP", "MIP", "QP", "Benders"} {
		m, options := opt.New(), opt.Options{Decompose: kind == "Benders", Log: new(strings.Builder)}
		x, y := m.Var("x", opt.NonNegative()), m.Var("y", opt.Range(0, 5).Integer())
		if kind == "LP" || kind == "QP" {
			m.SetDomain(y, opt.Range(0, 5))
		}
		m.Maximize(x.Minus(y))
		if kind == "QP" {
			m.Maximize(x.Minus(opt.Product(y, y)))
		}
		m.Require("", opt.AtLeast(x.Plus(y), 1))
		if s, err := m.Solve(t.Context(), options); err != nil || s.Status != opt.Unbounded || !math.IsInf(s.Bound, 1) {
			t.Errorf("%s: got %+v, %v; want unbounded", kind, s, err)
		}
		limit := m.Require("", opt.AtMost(x, 3))
		if s := optimum(t, m, options); !near(s.Objective, 3) {
			t.Errorf("%s: got %v", kind, s.Objective)
		}
		stopped, cancel := context.WithCancel(t.Context())
		cancel()
		m.SetRHS(limit, -1)
		if s, err := m.Solve(stopped, options); err != nil || s.Status != model.Interrupted && s.Status != opt.Infeasible {
			t.Errorf("%s: got %+v, %v; want it interrupted", kind, s, err)
		}
		if s, err := m.Solve(t.Context(), options); err != nil || s.Status != opt.Infeasible || s.Found() || !math.IsNaN(s.Value(x)) {
			t.Errorf("%s: got %+v, %v; want infeasible", kind, s, err)
		}
	}
	if s := optimum(t, opt.New(), opt.Options{}); s.Objective != 0 {
		t.Errorf("the empty model gives %v", s.Objective)
	}
}

// After each random edit the optimum is that of a cold solve, the duals prove it, and few iterations were needed.
func TestEditsStartFromTheLastBasis(t *testing.T) {
	random, m := rand.New(rand.NewPCG(1, 1)), opt.New()
	x := m.Vars("x", 40, opt.Range(0, 10))
	profit := weights(random, len(x))
	var rows []opt.Row
	newRow := func() opt.Constraint { return opt.AtMost(opt.Dot(weights(random, len(x)), x), 2000+random.IntN(500)) }
	for range 40 {
		rows = append(rows, m.Require("", newRow()))
	}
	var warm, cold int
	for step := range testenv.Scaled(120) {
		i, j := random.IntN(len(rows)), random.IntN(len(x))
		switch step % 6 {
		case 0:
			rows = append(rows, m.Require("", newRow()))
		case 1:
			m.Remove(rows[i])
			rows = append(rows[:i], rows[i+1:]...)
		case 2:
			m.SetRHS(rows[i], float64(1800+random.IntN(500)))
		case 3:
			m.Replace(rows[i], newRow())
		case 4:
			m.SetDomain(x[j], opt.Range(0, random.Float64()))
		case 5:
			x, profit = append(x, m.Var("new", opt.Range(0, 10))), append(profit, 90)
			for k, w := range weights(random, len(rows)) {
				m.AddTo(rows[k], x[len(x)-1].Times(w))
			}
		}
		m.Maximize(opt.Dot(profit, x))
		got, p := optimum(t, m, opt.Options{}), problemOf(t, m)
		want, err := simplex.Solve(t.Context(), p, simplex.Options{})
		var duals []float64
		for _, row := range rows {
			duals = append(duals, got.Dual(row))
		}
		if err := errors.Join(err, p.CheckOptimal(got.Values(x), duals, 1e-6)); err != nil || !near(got.Objective, want.Objective) {
			t.Fatalf("step %d: got %v, want %v; %v", step, got.Objective, want.Objective, err)
		}
		warm, cold = warm+got.Iterations, cold+want.Iterations
	}
	if 4*warm > cold {
		t.Errorf("%d iterations, and %d from cold", warm, cold)
	}
}

// Tangents bring x + y up against the unit circle.
func TestLazyRowsInEverySolver(t *testing.T) {
	for name, c := range map[string]struct {
		domain opt.Domain
		square bool
		want   float64
	}{
		"LP": {opt.Range(0, 9), false, math.Sqrt2}, "unbounded LP": {opt.NonNegative(), false, math.Sqrt2},
		"MIP": {opt.Range(0, 9).Integer(), false, 1}, "QP": {opt.Range(0, 9), true, math.Sqrt2 - 0.1},
	} {
		m := opt.New()
		x := m.Vars("x", 2, c.domain)
		m.Maximize(opt.Total(x))
		if c.square {
			m.Maximize(opt.Total(x).Minus(opt.Quadratic([][]float64{{0.1, 0}, {0, 0.1}}, x)))
		}
		giveUp := func() {}
		m.RequireLazily(func(opt.Point) []opt.Constraint {
			giveUp()
			return nil
		})
		m.RequireLazily(func(at opt.Point) []opt.Constraint {
			v := at.Values(x)
			length := max(1, math.Hypot(v[0], v[1]))
			return []opt.Constraint{opt.AtMost(opt.Dot(v, x).Times(1/length), 1)}
		})
		for range 2 {
			if s := optimum(t, m, opt.Options{Gap: 1e-9}); math.Abs(s.Objective-c.want) > 1e-5 {
				t.Errorf("%s: got %v, want %v", name, s.Objective, c.want)
			}
		}
		var ctx context.Context
		ctx, giveUp = context.WithCancel(t.Context())
		if s, err := m.Solve(ctx, opt.Options{}); err != nil || s.Status != model.Interrupted || s.Found() {
			t.Errorf("%s: giving up gave %+v, %v", name, s, err)
		}
		giveUp()
		if _, err := m.Solve(t.Context(), opt.Options{Decompose: true}); !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestALazyFunctionMustNotEditTheModel(t *testing.T) {
	for _, domain := range []opt.Domain{opt.Range(0, 5), opt.Range(0, 5).Integer()} {
		for name, edit := range map[string]func(*opt.Model, opt.Var, opt.Row){
			"Require":   func(m *opt.Model, x opt.Var, _ opt.Row) { m.Require("", opt.AtMost(x, 1)) },
			"Var":       func(m *opt.Model, _ opt.Var, _ opt.Row) { m.Var("", domain) },
			"SetDomain": func(m *opt.Model, x opt.Var, _ opt.Row) { m.SetDomain(x, opt.Binary()) },
			"Remove":    func(m *opt.Model, _ opt.Var, r opt.Row) { m.Remove(r) },
			"Minimize":  func(m *opt.Model, x opt.Var, _ opt.Row) { m.Minimize(x) },
			"SOS1":      func(m *opt.Model, x opt.Var, _ opt.Row) { m.SOS1("", x) },
		} {
			m := opt.New()
			x := m.Var("x", domain)
			m.Maximize(x)
			row := m.Require("", opt.AtMost(x, 4))
			m.RequireLazily(func(opt.Point) []opt.Constraint {
				edit(m, x, row)
				return nil
			})
			if _, err := m.Solve(t.Context(), opt.Options{}); err == nil || !strings.Contains(err.Error(), "changed the model") {
				t.Errorf("%s: got %v", name, err)
			}
		}
	}
}

// facilities returns a location problem, and its optimum by enumeration.
func facilities(seed uint64) (m *opt.Model, open []opt.Var, least float64) {
	const sites, clients = 10, 25
	random, m := rand.New(rand.NewPCG(seed, 2)), opt.New()
	open, serve := m.Vars("open", sites, opt.Binary()), m.Grid("serve", clients, sites, opt.NonNegative())
	total, costs := opt.Total(open).Times(150), make([][]float64, clients)
	for i := range costs {
		costs[i] = weights(random, sites)
		total = total.Plus(opt.Dot(costs[i], serve[i]))
		m.Require("served", opt.Equal(opt.Total(serve[i]), 1))
		for j := range open {
			m.Require("link", opt.AtMost(serve[i][j], open[j]))
		}
	}
	m.Minimize(total)
	least = math.Inf(1)
	for set := 1; set < 1<<sites; set++ {
		cost := 150 * float64(bits.OnesCount(uint(set)))
		for _, row := range costs {
			nearest := math.Inf(1)
			for j, c := range row {
				if set>>j&1 == 1 {
					nearest = min(nearest, c)
				}
			}
			cost += nearest
		}
		least = min(least, cost)
	}
	return m, open, least
}

func TestGapsAndDecomposition(t *testing.T) {
	for decompose, method := range map[bool]string{false: "branch-and-cut", true: "25 blocks"} {
		early := 0
		for seed := range uint64(5) {
			m, _, want := facilities(seed)
			rough := optimum(t, m, opt.Options{Decompose: decompose, AbsoluteGap: 200})
			if rough.Objective-rough.Bound > 200+1e-6 || rough.Bound > want+1e-6 || rough.Objective < want-1e-6 {
				t.Errorf("%s, seed %d: %v is not within %v and %v", method, seed, want, rough.Bound, rough.Objective)
			}
			if rough.Gap > 1e-3 {
				early++
			}
			var log strings.Builder
			if s := optimum(t, m, opt.Options{Decompose: decompose, Log: &log}); !near(s.Objective, want) {
				t.Errorf("%s, seed %d: got %v, want %v", method, seed, s.Objective, want)
			}
			for _, part := range []string{"260 variables (10 integer)", method, "bound", "optimal: objective"} {
				if !strings.Contains(log.String(), part) {
					t.Fatalf("the log lacks %q:\n%s", part, &log)
				}
			}
		}
		if early == 0 {
			t.Errorf("%s: the absolute gap never stopped a search", method)
		}
	}
}

func TestAStartIsTheFirstCandidate(t *testing.T) {
	m, open, _ := facilities(1)
	var first []float64
	m.RequireLazily(func(at opt.Point) []opt.Constraint {
		if first == nil {
			first = at.Values(open)
		}
		return nil
	})
	optimum(t, m, opt.Options{Start: map[opt.Var]float64{open[3]: 1, open[7]: 1}})
	if want := []float64{0, 0, 0, 1, 0, 0, 0, 1, 0, 0}; !slices.Equal(first, want) {
		t.Errorf("got %v, want %v", first, want)
	}
}

func TestDisjunctions(t *testing.T) {
	for want, restrict := range map[float64]func(m *opt.Model, x []opt.Var, z opt.Var){
		12: func(m *opt.Model, x []opt.Var, _ opt.Var) { m.SOS1("", x...) },
		16: func(m *opt.Model, x []opt.Var, _ opt.Var) { m.SOS2("", x...) },
		20: func(m *opt.Model, x []opt.Var, z opt.Var) {
			m.Require("", opt.AtMost(x[0], 2).If(z))
			m.Require("", opt.AtMost(x[2], 1).Unless(z))
		},
		19: func(m *opt.Model, x []opt.Var, _ opt.Var) {
			m.SetDomain(x[1], opt.Range(3, 4).OrZero())
			m.Require("", opt.AtMost(x[0].Plus(x[1].Times(2)), 3.5))
		},
	} {
		m := opt.New()
		x := m.Vars("x", 3, opt.Range(0, 4))
		m.Maximize(opt.Dot([]float64{2, 1, 3}, x))
		restrict(m, x, m.Var("z", opt.Binary()))
		if s := optimum(t, m, opt.Options{}); !near(s.Objective, want) {
			t.Errorf("got %v, want %v", s.Objective, want)
		}
	}
}

func TestExplainByHandle(t *testing.T) {
	m := opt.New()
	x, z := m.Var("x", opt.Free()), m.Var("z", opt.Binary())
	m.Maximize(x)
	m.Remove(m.Require("gone", opt.AtMost(x, 0)))
	m.Require("idle", opt.AtLeast(x, -5).Unless(z))
	least := m.Require("least", opt.AtLeast(x, 2))
	if why, err := m.Explain(t.Context()); err != nil || why.Status != opt.Unbounded || !slices.Equal(why.Vars, []opt.Var{x}) {
		t.Errorf("got %v, %v", why, err)
	}
	most := m.Require("most", opt.AtMost(x, 1).If(z))
	m.SetDomain(z, opt.Range(1, 1).Integer())
	why, err := m.Explain(t.Context())
	if err != nil || !why.Irreducible || !slices.Equal(why.Rows, []opt.Row{least, most}) || !slices.Equal(why.Vars, []opt.Var{z}) {
		t.Errorf("got %v, %v", why, err)
	}
}
