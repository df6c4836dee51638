package explain_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/lpfile"
	"github.com/corepoint/corepoint/model/mps"
	"github.com/corepoint/corepoint/opt/explain"
	"github.com/corepoint/corepoint/simplex"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func parse(t *testing.T, text string) *model.Problem {
	t.Helper()
	p, _, err := lpfile.Read(strings.NewReader(strings.ReplaceAll(text, "; ", "\n") + "\nend\n"))
	must(t, err)
	return p
}

func mustExplain(t testing.TB, p *model.Problem) explain.Result {
	t.Helper()
	r, err := explain.Explain(t.Context(), p, explain.Options{Threads: 1})
	must(t, err)
	return r
}

// statusOf solves p from cold.
func statusOf(t *testing.T, p *model.Problem) model.Status {
	t.Helper()
	if p.HasIntegers() || p.HasDisjunctions() {
		r, err := bnb.Solve(t.Context(), p, bnb.Options{Threads: 1})
		must(t, err)
		return r.Status
	}
	r, err := simplex.Solve(t.Context(), p, simplex.Options{})
	must(t, err)
	return r.Status
}

// changed returns p with the changes made, and without its objective.
func changed(p *model.Problem, changes []explain.Change) *model.Problem {
	q := p.Clone()
	for j := range q.Vars {
		q.Vars[j].Cost = 0
	}
	for _, c := range changes {
		var lower, upper *float64
		switch c.Kind {
		case explain.Row:
			lower, upper = &q.Rows[c.Index].Lower, &q.Rows[c.Index].Upper
		case explain.Indicator:
			lower, upper = &q.Indicators[c.Index].Row.Lower, &q.Indicators[c.Index].Row.Upper
		default:
			lower, upper = &q.Vars[c.Index].Lower, &q.Vars[c.Index].Upper
		}
		*lower, *upper = min(*lower, c.To), max(*upper, c.To)
	}
	return q
}

func total(changes []explain.Change) (sum float64) {
	for _, c := range changes {
		sum += math.Abs(c.To - c.From)
	}
	return sum
}

// checkIrreducible drops each member in turn, and finds the rest feasible. It also makes the changes.
func checkIrreducible(t *testing.T, p *model.Problem, r explain.Result) {
	t.Helper()
	if r.Status != model.Infeasible || !r.Irreducible {
		t.Fatalf("%v, irreducible: %v", r.Status, r.Irreducible)
	}
	for k, m := range r.Conflict {
		rest := slices.Delete(slices.Clone(r.Conflict), k, k+1)
		if status := statusOf(t, explain.Subproblem(p, rest)); status != model.Optimal {
			t.Errorf("without %v %s the other %d are %v", m.Kind, m.Name(p), len(rest), status)
		}
	}
	if status := statusOf(t, changed(p, r.Changes)); status != model.Optimal {
		t.Errorf("after the changes %v it is %v", r.Changes, status)
	}
}

func checkConflict(t *testing.T, p *model.Problem, r explain.Result) {
	t.Helper()
	checkIrreducible(t, p, r)
	if status := statusOf(t, explain.Subproblem(p, r.Conflict)); status != model.Infeasible {
		t.Errorf("the conflict %v is %v", r.Conflict, status)
	}
}

func TestConflictsAndChanges(t *testing.T) {
	for _, c := range []struct {
		text, conflict string
		least          float64
	}{
		{"min; x; st; x + y >= 7; x - z <= 9; bounds; x <= 2; y <= 3.5", "x + y >= 7, x <= 2, y <= 3.5", 1.5},
		{"min; x; st; - 2 x - y >= 1; x + z = 1", "- 2 x - y >= 1, x >= 0, y >= 0", 1},
		{"min; x; st; x + y >= 0; bounds; 3 <= x <= 1", "x >= 3, x <= 1", 2},
		{"min; x; st; 0 x >= 2; x <= 5", "0 >= 2", 2},
		{"min; [ x^2 ] / 2; st; x + y = 1; x + y = 4", "x + y = 1, x + y = 4", 3},
		{"min; x; st; 2 x + 4 y = 3; x + z <= 9; bounds; x <= 5; y <= 5; general; x; y", "2 x + 4 y = 3", 1},
		{"min; a; st; a + b <= 1; b + c <= 1; a + c <= 1; 2 a + 2 b + 2 c >= 3; d <= a; binary; a; b; c; d",
			"a + b <= 1, b + c <= 1, a + c <= 1, 2 a + 2 b + 2 c >= 3", 1},
		{"min; x; st; x + y >= 0; bounds; 2.25 <= x <= 2.5; general; x", "x >= 2.25, x <= 2.5", 0.25},
		{"min; a; st; a + b >= 2; bounds; a = 0; b <= 1; general; a; b", "a + b >= 2, a <= 0", 1},
		{"min; - x; st; x - y >= 0; 2 n = 1; general; n", "2 n = 1", 1},
		{"min; x; st; x + y <= 9; b = 1 -> x >= 12; b = 0 -> y >= 11; bounds; y free; x <= 10; binary; b",
			"x + y <= 9, b = 1 -> x >= 12, b = 0 -> y >= 11, x >= 0, x <= 10", 2},
		{"min; x; st; x >= 1; y >= 2; x + y <= 9; sos; s: S1:: x:1 y:2", "x >= 1, y >= 2, SOS1 of x, y", 1},
		{"min; x; st; x >= 1; x <= 3; bounds; 4 <= x <= 9; semi-continuous; x", "x >= 1, x <= 3, x = 0 or 4 <= x <= 9", 1},
		{"min; x; st; x >= 11; bounds; 4 <= x <= 9; semi-continuous; x", "x >= 11, x = 0 or 4 <= x <= 9", 2},
	} {
		t.Run(c.text, func(t *testing.T) {
			p := parse(t, c.text)
			r := mustExplain(t, p)
			var texts []string
			for _, m := range r.Conflict {
				texts = append(texts, m.Text(p))
			}
			if got := strings.Join(texts, ", "); got != c.conflict {
				t.Errorf("the conflict is %s, want %s", got, c.conflict)
			}
			if !r.Least || math.Abs(total(r.Changes)-c.least) > 1e-6 {
				t.Errorf("the changes are %v, least: %v; want %v in all", r.Changes, r.Least, c.least)
			}
			p.Quadratic = nil
			checkConflict(t, p, r)
		})
	}
}

func TestRaysAndFeasibleProblems(t *testing.T) {
	for text, want := range map[string]string{
		"max; x + z; st; 2 x - y <= 1; z <= 4":                                             "unbounded [{0 0.5} {2 1}]",
		"max; x + z; st; 2 x - y <= 1; z <= 4; general; x":                                 "unbounded [{0 0.5} {2 1}]",
		"min; - y + [ x^2 ] / 2; st; x + y >= 1":                                           "unbounded [{0 1}]",
		"max; x + y; st; b = 1 -> x <= 1; b = 1 -> z <= 1; b = 0 -> x + y <= 2; binary; b": "unbounded [{1 1}]",
		"max; x; st; b = 1 -> x <= 1; b = 0 -> x <= 2; binary; b":                          "optimal []",
		"max; x + y; st; z >= 1; sos; s: S1:: z:1 x:2":                                     "unbounded [{1 1}]",
		"max; 0 z + x; st; z <= 1; sos; s: S1:: z:1 x:2":                                   "unbounded [{1 1}]",
		"max; x + 0 y + 0 z; st; y = 1; sos; s: S2:: x:1 y:2 z:3":                          "unbounded [{0 1}]",
		"max; 0 x + 0 y + z; st; y = 1; sos; s: S2:: x:1 y:2 z:3":                          "unbounded [{2 1}]",
		"min; x; st; x + y >= 1":                                                           "optimal []",
		"min; x; st; 2 x + y >= 1; general; x; y":                                          "optimal []",
	} {
		r := mustExplain(t, parse(t, text))
		if got := fmt.Sprint(r.Status, " ", r.Ray); got != want || r.Conflict != nil || r.Changes != nil {
			t.Errorf("%s: got %+v, want %s", text, r, want)
		}
	}
}

func TestRandomProblems(t *testing.T) {
	infeasible, count := 0, testenv.Scaled(120)
	for seed := range uint64(count) {
		random, p := rand.New(rand.NewPCG(seed, 0)), new(model.Problem)
		for range 6 {
			lower := float64(random.IntN(3) - 1)
			p.AddVar(model.Variable{Lower: lower, Upper: lower + float64(1+random.IntN(4)), Integer: seed%2 == 0 && random.IntN(3) > 0})
		}
		for range 7 {
			row := model.Row{Lower: float64(random.IntN(9) - 4)}
			row.Upper = row.Lower + []float64{1, 5, math.Inf(1)}[random.IntN(3)]
			for _, j := range random.Perm(6)[:3] {
				row.Terms = append(row.Terms, model.Var(j).Times(float64(random.IntN(9)-4)))
			}
			p.Rows = append(p.Rows, row)
		}
		r := mustExplain(t, p)
		if want := statusOf(t, p); r.Status != want {
			t.Fatalf("seed %d: %v, want %v", seed, r.Status, want)
		}
		if r.Irreducible { // Without their bounds, a few integer problems cannot be decided.
			infeasible++
			t.Run(fmt.Sprint(seed), func(t *testing.T) { checkConflict(t, p, r) })
		} else if r.Status == model.Infeasible && !p.HasIntegers() {
			t.Errorf("seed %d: the conflict is not irreducible", seed)
		}
	}
	if infeasible < count/3 {
		t.Errorf("only %d problems were infeasible", infeasible)
	}
}

// roster staffs three shifts a day. A nurse works at most one a day and five a week, and no early shift after a night.
// With overworked, one week asks for more shifts than there are. Otherwise the relaxation is feasible, and the fault is
// that one night needs two of five seniors, of whom no two can work together.
func roster(nurses, days int, overworked bool) *model.Problem {
	const shifts, night, seniors = 3, 2, 5
	p := new(model.Problem)
	works := func(nurse, day, shift int) model.Var { return model.Var((nurse*days+day)*shifts + shift) }
	for k := range nurses * days * shifts {
		p.AddVar(model.Variable{Upper: 1, Integer: true, Cost: float64(k * 7 % 5)})
	}
	for day := range days {
		for shift := range shifts {
			need := nurses / 5
			if overworked && day/7 == 1 {
				need = nurses/4 + 1
			}
			staff := model.SumOver(nurses, func(nurse int) model.Var { return works(nurse, day, shift) })
			p.Require(fmt.Sprint("cover_", day, "_", shift), staff.AtLeast(float64(need)))
		}
	}
	for nurse := range nurses {
		for day := range days {
			p.Require("", model.SumOver(shifts, func(shift int) model.Var { return works(nurse, day, shift) }).AtMost(1))
			if day > 0 {
				p.Require("", model.Sum(works(nurse, day-1, night), works(nurse, day, 0)).AtMost(1))
			}
			if day%7 == 0 {
				p.Require("", model.SumOver(7*shifts, func(k int) model.Var { return works(nurse, day, k) }).AtMost(5))
			}
		}
	}
	if !overworked {
		senior := func(k int) model.Var { return works(k*(nurses/seniors), days/2, night) }
		p.Require("seniors", model.SumOver(seniors, senior).AtLeast(2))
		for a := range seniors {
			for b := range a {
				p.Require("", model.Sum(senior(a), senior(b)).AtMost(1))
			}
		}
	}
	return p
}

func TestRoster(t *testing.T) {
	for overworked, size := range map[bool]int{false: 11, true: 31} {
		p := roster(10, 14, overworked)
		r := mustExplain(t, p)
		checkConflict(t, p, r)
		if len(r.Conflict) > size {
			t.Errorf("overworked: %v: the conflict has %d members, and %d would do", overworked, len(r.Conflict), size)
		}
	}
}

// BenchmarkRoster has 2,500 rows.
func BenchmarkRoster(b *testing.B) {
	for _, overworked := range []bool{false, true} {
		p := roster(41, 28, overworked)
		b.Run(fmt.Sprint("overworked=", overworked), func(b *testing.B) {
			for b.Loop() {
				if r := mustExplain(b, p); !r.Irreducible {
					b.Errorf("%v with %d members", r.Status, len(r.Conflict))
				}
			}
		})
	}
}

// countdown is a context that ends after it has been asked so many times.
type countdown struct {
	context.Context
	left *atomic.Int64
}

func (c countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestALimitGivesTheSmallestConflictSoFar(t *testing.T) {
	for _, p := range []*model.Problem{roster(5, 7, false), roster(5, 14, true).Relaxation()} {
		reducible := 0
		for asked := int64(0); ; asked += 1 + asked/2 {
			ctx := countdown{context.Background(), new(atomic.Int64)}
			ctx.left.Store(asked)
			r, err := explain.Explain(ctx, p, explain.Options{Threads: 1})
			must(t, err)
			if r.Irreducible {
				break
			}
			if r.Status == model.TimeLimit {
				continue
			}
			reducible++
			if status := statusOf(t, explain.Subproblem(p, r.Conflict)); r.Status != model.Infeasible || status != model.Infeasible {
				t.Errorf("after %d checks: %v, with a conflict that is %v", asked, r.Status, status)
			}
		}
		if reducible == 0 {
			t.Error("no limit fell within the filter")
		}
	}
}

func TestNetlib(t *testing.T) {
	for _, instance := range testenv.Optima(t, "netlib-infeas") {
		t.Run(instance.Name, func(t *testing.T) {
			p, _, err := mps.ReadFile(instance.Path)
			must(t, err)
			r := mustExplain(t, p)
			if statusOf(t, changed(p, nil)) == model.Infeasible {
				checkConflict(t, p, r)
			} else { // Its rows can be met within the tolerance.
				checkIrreducible(t, p, r)
			}
		})
	}
}
