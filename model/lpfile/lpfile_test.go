package lpfile_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/internal/formattest"
	"github.com/corepoint/corepoint/model/lpfile"
)

var format = formattest.Format{Read: lpfile.Read, Write: lpfile.Write}

// lines turns one line with bars into a file.
func lines(s string) string { return strings.ReplaceAll(s, "|", "\n") + "\n" }

// start is three lines, up to the first row. Alone it is read as plain.
const (
	start = "Minimize| obj: x + 2 y|Subject To|"
	plain = "min 0; 1 x [0,+Inf]; 2 y [0,+Inf]"
)

type reading struct{ source, want, warning string }

var objectives = []reading{
	{"max|end", "max 0", ""},
	{"MAXIMISE: |3x-.5y+2e1z|END", "max 0; 3 x [0,+Inf]; -0.5 y [0,+Inf]; 20 z [0,+Inf]", ""},
	{"min - 2 - x + 3 * x|+ 7|st|end", "min 5; 2 x [0,+Inf]", ""},
	{"min|o:|-|2|x \\ comment|end", "min 0; -2 x [0,+Inf]", ""},
	{"min 10d0 + 2d+3e|end", "min 0; 10 d0 [0,+Inf]; 2 d [0,+Inf]; 3 e [0,+Inf]", ""},
	{"min 1D+3 x + 2d1 y|end", "min 0; 1000 x [0,+Inf]; 20 y [0,+Inf]", `"1D+3" is taken as one number`},
	{"min x[1,-2] + größe(a_b)|end", "min 0; 1 x[1,-2] [0,+Inf]; 1 größe(a_b) [0,+Inf]", ""},
	{"min [4x^2 - 2 x * y]/2|end", "min 0 +2 x*x -1 x*y; 0 x [0,+Inf]; 0 y [0,+Inf]", ""},
	{"min - [ x[1] ^ 2 ] / 2 + 1|end", "min 1 -0.5 x[1]*x[1]; 0 x[1] [0,+Inf]", ""},
	{"min [ x^2 ]|end", "min 0 +1 x*x; 0 x [0,+Inf]", "not halved"},
	{"min gen + bin|st|bin + gen >= 1|bounds|gen free|general| bin|end", "min 0; 1 gen [-Inf,+Inf]; 1 bin [0,+Inf] int; : 1 gen 1 bin [1,+Inf]", ""},
	{"min bin|Binaries|bin|End", "min 0; 1 bin [0,1] int", ""},
	{"min bin + y|Generals|bin|y|End", "min 0; 1 bin [0,+Inf] int; 1 y [0,+Inf] int", `"bin" is taken as a variable`},
	{"min end + y|Binaries|end|y|End", "min 0; 1 end [0,1] int; 1 y [0,1] int", `"end" is taken as a variable`},
	{"min end|Binaries|end", "min 0; 1 end [0,+Inf]", `"end" is taken as a keyword`},
	{"min bin + y|Generals| bin|bin| y|End", "min 0; 1 bin [0,+Inf] int; 1 y [0,1] int", `"bin" is taken as a keyword`},
	{"min x|SuchThat|x >= 1|end", "min 0; 1 x [0,+Inf]; : 1 x [1,+Inf]", ""},
	{"min| obj: + x|\\* constant term = -1e+06 *\\||st|end", "min -1e+06; 1 x [0,+Inf]", "line 3: the constant -1e+06"},
	{"\\ SCIP STATISTICS|min x|st|\\   [or] <c>: x|end", "min 0; 1 x [0,+Inf]", "line 4: SCIP could not write"},
	{"min x + z|st|a: z = 1 -> x <= 2|z=0->x - z = 1|z = 1|bin|z|end",
		"min 0; 1 x [0,+Inf]; 1 z [0,1] int; : 1 z [1,1]; a: 1 x [-Inf,2] if z; : 1 x -1 z [1,1] unless z", ""},
	{"min 2 t - x|st|x <= 5|q: y - 4 t + [ 2 x^2 - x * y ] <= 6|bounds|t free|end",
		"min -3 +1 x*x -0.5 x*y; -1 x [0,+Inf]; 0.5 y [0,+Inf]; : 1 x [-Inf,5]", "line 4: the quadratic row only defines"},
	{"max t|st|z = 1 -> x <= 1|t + [ x^2 ] = 1|bounds|t free|bin|z|end",
		"max 1 -1 x*x; 0 z [0,1] int; 0 x [0,+Inf]; : 1 x [-Inf,1] if z", "quadratic objective"},
	{"Minimize| bins|Subject To| bins >= 2|End", "min 0; 1 bins [0,+Inf]; : 1 bins [2,+Inf]", ""},
	{"min|gens|+ x|st|ints|>= 2|end", "min 0; 1 gens [0,+Inf]; 1 x [0,+Inf]; 0 ints [0,+Inf]; : 1 ints [2,+Inf]", ""},
	{"min x/2|end", "min 0; 1 x/2 [0,+Inf]", `"x/2" is taken as the name`},
	{"min 3·x|end", "min 0; 3 ·x [0,+Inf]", "taken as the name"},
	{"min x–y|end", "min 0; 1 x–y [0,+Inf]", "taken as the name"},
	{"min tons/day|end", "min 0; 1 tons/day [0,+Inf]", ""},
	{"min x|end|more", "min 0; 1 x [0,+Inf]", "after End is ignored"},
}

var rows = []reading{
	{"a: x + y <= 4", "; a: 1 x 1 y [-Inf,4]", ""},
	{"x =< 1|-y => -2|x == 3|y < 4|y ≥ 5", "; : 1 x [-Inf,1]; : -1 y [-2,+Inf]; : 1 x [3,3]; : 1 y [-Inf,4]; : 1 y [5,+Inf]", ""},
	{"a: x >= 1 b : y >= 1D+3", "; a: 1 x [1,+Inf]; b: 1 y [1000,+Inf]", ""},
	{"end: x|+ y|>=|2|1-st: y = 1", "; end: 1 x 1 y [2,+Inf]; 1-st: 1 y [1,1]", ""},
	{"a: x - 6 >= 7 + 1", "; a: 1 x [14,+Inf]", "line 4: a constant left"},
	{"a: x >= 2 y - 1", "; a: 1 x -2 y [-1,+Inf]", "line 4: a variable right"},
	{"a: -1 <= x - y + 1 <= 5|b: 5 >= y >= 2|c: 3 <= x", "; a: 1 x -1 y [-2,4]; b: 1 y [2,5]; c: 1 x [3,+Inf]", ""},
	{"a: 1 <= x|+ y <= 5", "; a: 1 x 1 y [1,5]", "taken as one row"},
	{"a: 0 x >= 1|b: >= 2|c: 0 <= 3|d: x >= -inf", "; a: [1,+Inf]; b: [2,+Inf]; c: [-Inf,3]; d: 1 x [-Inf,+Inf]", ""},
	{"a: x + x <= 1", "; a: 2 x [-Inf,1]", "added up"},
	{"Lazy Constraints 2| x <= 4|User Cuts -1|2 y <= 1", "; : 1 x [-Inf,4]; : 2 y [-Inf,1]", ""},
	{"Lazy Constraints 2 x <= 4", "; : 2 x [-Inf,4]", ""},
	{"a: x <= 1|SOS| s: S2:: x:2 y:-1|S1 ::|y : 1|x: 1|t:S1::x:1", "; a: 1 x [-Inf,1]; s: SOS2 y x; : SOS1 y x; t: SOS1 x", ""},
	{"SOS| S2:: y:1 x:1", "; : SOS2 y x", "equal weights"},
	{"s: S1:: x:1 y:2|a: 2 x <= 1", "; a: 2 x [-Inf,1]; s: SOS1 x y", ""},
	{"a: x <= 1|s: 2 x + 0 y = S2|b: y <= 1", "; a: 1 x [-Inf,1]; b: 1 y [-Inf,1]; s: SOS2 y x", ""},
	{"Lazy Constraints|a: x <= 1|Semi-Continuous|SOS", "; a: 1 x [-Inf,1]", ""},
}

var bounds = []reading{
	{"x <= 4", "[0,4]", ""},
	{"-1 <= x <= 1e30", "[-1,+Inf]", ""},
	{"+INF >= x >= -Infinity", "[-Inf,+Inf]", ""},
	{"2 <= x|x <= 3", "[2,3]", ""},
	{"x = -2", "[-2,-2]", ""},
	{"x FREE", "[-Inf,+Inf]", ""},
	{"x <= -1", "[0,-1]", "line 5: variable \"x\" has a negative upper bound"},
	{"x <= 9|Generals|x", "[0,9] int", ""},
	{"x <= 4| x Free", "[-Inf,4]", "upper bound, which is kept"},
	{"x Free| x <= 4", "[-Inf,4]", ""},
	{"x >= 1| x Free", "[-Inf,+Inf]", "several times"},
	{"Gens| x", "[0,+Inf] int", ""},
	{"Ints| x", "[0,+Inf] int", "line 6: integer variable \"x\" has no upper bound"},
	{"x <= 3|Integers| x", "[0,3] int", ""},
	{"Bins| x", "[0,1] int", ""},
	{"2 <= x <= 5|Semi-Continuous| x", "[2,5] semi", ""},
	{"2 <= x|semicontinuous| x", "[2,+Inf] semi", ""},
	{"x <= 5|semi continuous| x", "[0,5]", ""},
	{"x <= 5|s.c.| x >= 3", "[3,5] semi", ""},
	{"x >= 1|semis| x >= 3", "[3,+Inf]", ""},
	{"2 <= x|semi integer| x", "[2,+Inf] int semi", ""},
	{"Semi-Integer| x >= 2", "[2,+Inf] int semi", ""},
	{"Binaries|x", "[0,1] int", ""},
	{"Binary|x|Bounds|x = 0", "[0,0] int", "the tighter ones"},
}

func TestReadings(t *testing.T) {
	for _, c := range objectives {
		format.Expect(t, lines(c.source), c.want, c.warning)
	}
	for _, c := range rows {
		format.Expect(t, lines(start+c.source+"|End"), plain+c.want, c.warning)
	}
	for _, c := range bounds {
		format.Expect(t, lines(start+"Bounds|"+c.source+"|End"), strings.Replace(plain, "[0,+Inf]", c.want, 1), c.warning)
	}
}

func TestFilesAsSaved(t *testing.T) {
	for _, source := range formattest.Saved(lines(start + "End")) {
		format.Expect(t, source, plain, "")
	}
}

func TestRefusals(t *testing.T) {
	for rest, want := range map[string]string{
		"SOS| s: S3:: x:1 y:2":                "line 5: expected S1 or S2",
		"SOS| x:1 y:2":                        "line 5: expected a set",
		"SOS| S1:: x:1 x:2":                   `variable "x" appears twice`,
		"s: x + 2 y + 1 = S2":                 "line 4: expected a number",
		"Partial Integer| x >= 3":             "line 4: partial integers",
		"a: x = 2 -> y <= 2":                  "line 4: expected 0 or 1",
		"a: x = 1 <-> y <= 2":                 "line 4: indicator rows that hold in both directions",
		"a: x >= 1 -> y <= 2":                 "line 4: expected the end of the row, found an arrow",
		"General Constraints| g: x = MAX (y)": "line 4: general constraints",
		"PWLObj| x: (0,1)":                    "line 4: piecewise-linear",
		"a: x = 1 -> y <= 2":                  `"x", which is not binary`,
		"a: [ x^2 ] <= 2":                     "line 4: quadratic constraints",
		"a: x * y <= 2":                       "line 4: quadratic constraints",
		"a: x y <= 2":                         `line 4: expected +, - or a comparison (<=, >= or =), found "y"`,
		"a: x <= 2,5":                         "line 4: expected the end of the row, found a comma",
		"a: 2,5x <= 2":                        "found a comma",
		"a: x <= NaN":                         "line 4: expected a number",
		"a: x <=":                             "line 5: expected a right-hand side",
		"a: x >= inf":                         "line 4: the row has an infinite side",
		"a: 1e999 x >= 1":                     "line 4: the coefficient",
		"a: 1 <= x >= 0":                      "line 4: the two comparisons",
		"x >= 2 y >= 3":                       "line 4: expected the end of the row",
		"Bounds| 2 x <= 4":                    "line 5: expected a comparison",
		"Bounds| x <= y":                      "line 5: expected a number",
		"Bounds| x <= -inf":                   "line 5: variable \"x\" cannot have",
		"General| x, 3":                       "line 5: expected a variable",
	} {
		format.Refuses(t, lines(start+rest+"|End"), want)
	}
	for source, want := range map[string]string{
		start + "a: x >= 1":                                "line 4: End is missing",
		"these are notes on next year":                     "line 1: expected Minimize or Maximize",
		"max: 3x + 2y;":                                    "lp_solve",
		"min t|st|[x^2] - t >= 0|bounds|t free|end":        "line 3: quadratic constraints",
		"min t|st|[x^2] - t <= 0|end":                      "line 3: quadratic constraints",
		"min t|st|[x^2] - t <= 0|t >= 1|bounds|t free|end": "line 3: quadratic constraints",
		"min x^2|end":                                      "line 1: a quadratic term must stand in square brackets",
		"min x|st|x <= 1/2|end":                            "line 3: the LP format has no division",
		"min 1 / 2 x|end":                                  "line 1: the LP format has no division",
		"min x|st|2 (x + y) >= 2|end":                      "line 3: the LP format has no parentheses",
		"min [x^3]/2|end":                                  "line 1: expected the exponent 2",
		"Minimize multi-objectives| x|end":                 "line 1: multiple objectives",
	} {
		format.Refuses(t, lines(source), want)
	}
}

func TestRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range testenv.Scaled(2000) {
		format.RoundTrip(t, formattest.Awkward(random))
	}
}

func TestEditedRangeVariableStays(t *testing.T) {
	const notice = `\ A variable named ~rangeN carries the bounds of row N.|`
	format.Expect(t, lines(notice+"min x|st|a: x - ~range1 = 0|b: ~range1 >= 1|end"),
		"min 0; 1 x [0,+Inf]; 0 ~range1 [0,+Inf]; a: 1 x -1 ~range1 [0,0]; b: 1 ~range1 [1,+Inf]", "")
}

func FuzzRead(f *testing.F) {
	for prefix, readings := range map[string][]reading{"": objectives, start: rows, start + "Bounds|": bounds} {
		for _, c := range readings {
			f.Add([]byte(lines(prefix + c.source + "|End")))
		}
	}
	f.Fuzz(format.Fuzz)
}

func ExampleWrite() {
	var p model.Problem
	chairs, tables := p.Integer("chairs", 0, 8), p.Continuous("tables", 0, 3)
	p.Require("wood", model.Sum(chairs, tables.Times(4)).AtMost(14))
	p.Maximize(chairs.Times(2), tables.Times(5))
	if err := lpfile.Write(os.Stdout, &p); err != nil {
		fmt.Println(err)
	}
	// Output:
	// Maximize
	//  obj: + 2 chairs + 5 tables
	// Subject To
	//  wood: + chairs + 4 tables <= 14
	// Bounds
	//  0 <= chairs <= 8
	//  0 <= tables <= 3
	// General
	//  chairs
	// End
}
