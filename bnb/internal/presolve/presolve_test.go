package presolve

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/lpfile"
)

func reduce(t *testing.T, text string, options Options) (*model.Problem, Result) {
	t.Helper()
	p, _, err := lpfile.Read(strings.NewReader(strings.ReplaceAll(text, ";", "\n") + "\nend\n"))
	if err != nil {
		t.Fatal(err)
	}
	result, err := Run(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return p, result
}

func TestReductionsHappen(t *testing.T) {
	for name, c := range map[string]struct {
		text       string
		options    Options
		vars, rows int
	}{
		"forcing row":        {"min; x + y + z; st; x + y >= 2; x + y + z <= 3; binary; x y z", Options{}, 1, 0},
		"doubleton":          {"min; x + y + z; st; x - 2 y = 1; x + y + 2 z <= 9; general; x y z", Options{}, 2, 1},
		"parallel rows":      {"min; x + y; st; x + 2 y <= 9; -2 x - 4 y <= -3", Options{}, 2, 1},
		"cliques":            {"min; - x - y - z; st; x + y <= 1; y + z <= 1; x + z <= 1; binary; x y z", Options{CliqueMerging: true}, 3, 1},
		"dual fixing":        {"min; x - y; st; x + y <= 1; binary; x y", Options{Dual: true}, 0, 0},
		"no dual fixing":     {"min; x - y; st; x + y <= 1; binary; x y", Options{}, 2, 1},
		"duplicate columns":  {"min; - x - 2 y - z; st; x + y + z <= 1; binary; x y z", Options{Dual: true, ParallelColumns: true}, 0, 0},
		"parallel columns":   {"min; x + 2 y + z; st; x + 2 y + 3 z >= 4.5; 2 x + 4 y - z <= 9; bounds; x <= 3; y <= 3; general; x y z", Options{Dual: true, ParallelColumns: true, MergeColumns: true}, 2, 2},
		"gaps in a sum":      {"min; x + 3 y + z; st; x + 3 y + 2 z >= 4.5; 2 x + 6 y - z <= 9; bounds; x <= 1; y <= 3; general; x y z", Options{Dual: true, ParallelColumns: true, MergeColumns: true}, 3, 2},
		"dominated cover":    {"min; 2 x + 3 y + z + w; st; x + y + z >= 1; x + w >= 1; z + w >= 1; binary; x y z w", Options{Dual: true, DominatedColumns: true}, 3, 3},
		"dominated by a mix": {"min; s + t + 5 x + y; st; s + 2 x + 3 y >= 2.5; t + 2 x + 2 y >= 3.5; general; x y", Options{Dual: true, DominatedColumns: true}, 3, 2},
		"probing":            {"min; x + y + z; st; x - y <= 0; x - z <= 0; y + z <= 1; binary; x y z", Options{Probe: true}, 2, 1},
	} {
		if _, result := reduce(t, c.text, c.options); len(result.Problem.Vars) != c.vars || len(result.Problem.Rows) != c.rows {
			t.Errorf("%s: got %+v, want %d variables and %d rows", name, result.Problem, c.vars, c.rows)
		}
	}
}

func TestBigMShrinksToTheImpliedBound(t *testing.T) {
	_, result := reduce(t, "min; b - x - y; st; x - 1000000 b <= 0; x + y <= 7; binary; b", Options{})
	if got := result.Problem.Rows[0].Terms[0].Coef; got != -7 {
		t.Errorf("the coefficient of b is %v, want -7", got)
	}
}

// The equality implies the bounds of its binaries, so any of them could be eliminated. But each is the switch of a flow.
func TestSwitchesAreNotSubstituted(t *testing.T) {
	const text = "min; - a - b - c; st; x + y + z = 1; a - 5 x <= 0; b - 6 y <= 0; c - 7 z <= 0; binary; x y z"
	_, result := reduce(t, text, Options{})
	if p := result.Problem; len(p.Vars) != 6 || len(p.Rows) != 4 {
		t.Errorf("got %+v", p)
	}
}

func TestOverflowBecomesAnInteger(t *testing.T) {
	for limit, want := range map[string]bool{"6": true, "6.5": false} {
		_, result := reduce(t, "min; 2 s - 7 x - 9 y; st; 5 x + 4 y - s <= "+limit+"; binary; x y", Options{Dual: true})
		if got := result.Problem.Vars[0].Integer; got != want {
			t.Errorf("with the limit %s: %+v", limit, result.Problem)
		}
	}
}

// A row that is carried over has the same slack at a reduced point as it had at the expanded one.
func TestRowsAndPointsAgree(t *testing.T) {
	p, first := reduce(t, "min; a + b + c + d + e; st; a - 2 b = 1; c + b + d = 9; e = 4; a + c + d + e <= 50; bounds; c free", Options{})
	first.Problem.Vars[0].Lower, first.Problem.Vars[0].Upper = 3, 3
	second, err := Run(t.Context(), first.Problem, Options{OnlyCompact: true})
	if err != nil || len(first.Problem.Vars) != 2 || len(second.Problem.Vars) != 1 {
		t.Fatalf("got %+v, then %+v, %v", first.Problem, second.Problem, err)
	}
	both, reduced := first.Map.Then(second.Map), []float64{2.5}
	x := both.Expand(nil, reduced)
	if err := p.CheckSolution(x, 1e-12); err != nil || math.Abs(p.Objective(x)-second.Problem.Objective(reduced)) > 1e-12 {
		t.Fatalf("%v: %v", x, err)
	}
	row := model.SumOver(5, func(j int) model.Term { return model.Var(j).Times(float64(j*j + 1)) }).AtMost(100)
	carried := both.Row(row)
	if want, got := row.Upper-row.Activity(x), carried.Upper-carried.Activity(reduced); math.Abs(got-want) > 1e-12 {
		t.Errorf("the slack is %v, want %v", got, want)
	}
}

// Every value of a merged variable splits into values that the original problem allows, at the same cost.
func TestMergedColumnsSplit(t *testing.T) {
	for _, integers := range []string{"z", "x y z"} {
		text := "min; x - 2 y + z; st; x - 2 y + 7 z >= 3; 2 x - 4 y - 9 z <= -1; bounds; 1 <= x <= 2; -1 <= y <= 3; z <= 5; general; " + integers
		p, result := reduce(t, text, Options{Dual: true, ParallelColumns: true, MergeColumns: true})
		sum := result.Problem.Vars[0]
		if len(result.Problem.Vars) != 2 || sum.Lower != -5 || sum.Upper != 4 {
			t.Fatalf("got %+v", result.Problem)
		}
		for value := sum.Lower; value <= sum.Upper; value++ {
			reduced := []float64{value, 2}
			x := result.Map.Expand(nil, reduced)
			if err := p.CheckSolution(x, 0); err != nil || p.Objective(x) != result.Problem.Objective(reduced) || !slices.Equal(result.Map.Project(x), reduced) {
				t.Errorf("%v becomes %v: %v", reduced, x, err)
			}
		}
	}
}

// Probing finds that x = 1 implies w = 1, through y and z. The table carries that past the removal of a variable,
// and lets a domain deduce the converse, which no row shows.
func TestImplicationsOutlastPresolve(t *testing.T) {
	const text = "min; gone + x + y + z + w; st; gone = 1; x - y <= 0; x - z <= 0; y + z - w <= 1; binary; gone x y z w"
	const x, w = 0, 3
	for _, kept := range []bool{true, false} {
		_, result := reduce(t, text, Options{Probe: true, Implications: kept})
		d := domain.New(milp.New(result.Problem))
		d.UseTable(result.Table)
		d.Fix(w, 0)
		if !d.Propagate() || d.Fixed(x) != kept {
			t.Errorf("with implications %v, the upper bounds are %v", kept, d.Upper)
		}
	}
}

// The fill of a pivot in a long row and a long column is beyond a 32-bit integer.
func TestHugeFillIsRefused(t *testing.T) {
	const size = 50_000
	row, rowsOf, column := model.Row{}, make([][]int, size), make([]int, size)
	p := &model.Problem{}
	for j := range size {
		free := p.AddVar(model.Variable{Lower: math.Inf(-1), Upper: math.Inf(1)})
		row.Terms, rowsOf[j] = append(row.Terms, free.Times(1)), column
	}
	p.Rows = []model.Row{row}
	if pivot, _, found := (&reducer{Vars: p.Vars, Rows: p.Rows}).choosePivot(&row, rowsOf); found {
		t.Errorf("the pivot %v would fill the matrix", pivot)
	}
}
