package mps_test

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/internal/formattest"
	"github.com/corepoint/corepoint/model/mps"
)

var format = formattest.Format{Read: mps.Read, Write: mps.Write}

// lines turns one line with bars into a file.
func lines(s string) string { return strings.ReplaceAll(s, "|", "\n") + "\n" }

// start is seven lines, up to the end of COLUMNS. Alone it is read as plain.
const (
	start = "NAME t|ROWS| N c| L r|COLUMNS| x c 1 r 2| y r 3|"
	plain = "min 0; 1 x [0,+Inf]; 0 y [0,+Inf]; r: 2 x 3 y [-Inf,0]"
)

// dialects lists files by what they add to start, and by how their reading differs from plain.
var dialects = []struct{ rest, before, after, warning string }{
	{"RHS| b r 1D+3", "[-Inf,0]", "[-Inf,1000]", ""},
	{"rhs| r 4 $ no set name", "[-Inf,0]", "[-Inf,4]", ""},
	{"RHS| b r 1e30", "[-Inf,0]", "[-Inf,+Inf]", ""},
	{"RHS| b c 5", "min 0", "min -5", "line 9: the right-hand side of the objective"},
	{"RHS| b r 4| other r 9", "[-Inf,0]", "[-Inf,4]", `line 10: set "other" is ignored`},
	{"RHS| b r 4|RANGES| g r -3", "[-Inf,0]", "[1,4]", ""},
	{"OBJSENSE|    MAX", "min", "max", ""},
	{"objsense maximize", "min", "max", ""},
	{"BOUNDS| UP b x 4| lo b x -1", "x [0,+Inf]", "x [-1,4]", ""},
	{"BOUNDS| UP x 4", "x [0,+Inf]", "x [0,4]", ""},
	{"BOUNDS| UP b x -4", "x [0,+Inf]", "x [-Inf,-4]", "negative upper bound"},
	{"BOUNDS| LO b x 0| UP b x -4", "x [0,+Inf]", "x [0,-4]", ""},
	{"BOUNDS| FX b x 2", "x [0,+Inf]", "x [2,2]", ""},
	{"BOUNDS| FR b x", "x [0,+Inf]", "x [-Inf,+Inf]", ""},
	{"BOUNDS| MI b x| PL b y", "x [0,+Inf]", "x [-Inf,+Inf]", ""},
	{"BOUNDS| BV b x", "x [0,+Inf]", "x [0,1] int", ""},
	{"BOUNDS| LI b x 2", "x [0,+Inf]", "x [2,+Inf] int", ""},
	{"BOUNDS| UI b x 7", "x [0,+Inf]", "x [0,7] int", ""},
	{"BOUNDS| UP b x 9223372036854775807", "x [0,+Inf]", "x [0,9.223372036854776e+18]", ""},
	{" m 'MARKER' 'INTORG'| z c 2| m 'MARKER' 'INTEND'", "; r:", "; 2 z [0,1] int; r:", "taken as binary"},
	{" y r 1", "3 y", "4 y", "added up"},
	{" RHS c 2| 変数 c 3", "; r:", "; 2 RHS [0,+Inf]; 3 変数 [0,+Inf]; r:", ""},
	{"QUADOBJ| x x 4| y x 3", "min 0", "min 0 +2 x*x +3 x*y", ""},
	{"QMATRIX| x x 4| y x 3| x y 3", "min 0", "min 0 +2 x*x +3 x*y", ""},
	{"QMATRIX| x y 3", "min 0", "min 0 +1.5 x*y", "not symmetric"},
	{"QSECTION c| x y 3", "min 0", "min 0 +3 x*y", ""},
	{"SOS", "", "", ""},
	{" t c 1 r -1|BOUNDS| FR b t|QCMATRIX r| x y 1| y x 1", plain, "min 0 +2 x*y; 3 x [0,+Inf]; 3 y [0,+Inf]", "quadratic objective"},
	{"BOUNDS| UP b z 4", "; r:", "; 0 z [0,4]; r:", `line 9: column "z" is not declared in COLUMNS`},
	{"BOUNDS| BV b z", "; r:", "; 0 z [0,1] int; r:", "no coefficients"},
	{"LAZYCONS 2| G l", "[-Inf,0]", "[-Inf,0]; l: [0,+Inf]", ""},
	{"BOUNDS| SC b x 4| LO b x 2", "x [0,+Inf]", "x [2,4] semi", ""},
	{"BOUNDS| LO b x 2| SI b x", "x [0,+Inf]", "x [2,+Inf] int semi", ""},
	{"BOUNDS| LO b x 2| SC b x 0", "x [0,+Inf]", "x [2,+Inf] semi", "taken as none"},
	{"BOUNDS| SC x 4", "x [0,+Inf]", "x [0,4]", ""},
	{"SOS| S2 SOS s 1| x 2| y 1| S1| y| x| S1 t| t x 5| y:4", "[-Inf,0]", "[-Inf,0]; s: SOS2 y x; : SOS1 y x; t: SOS1 y x", ""},
	{"SETS| S1 s 9| S2 t| s x 2 y 1| t x 1", "[-Inf,0]", "[-Inf,0]; s: SOS1 y x; t: SOS2 x", ""},
	{" S2 s 'MARKER' 'SOSORG'| u c 1| v c 1| e 'MARKER' 'SOSEND'| w c 1", "; r: 2 x 3 y [-Inf,0]",
		"; 1 u [0,+Inf]; 1 v [0,+Inf]; 1 w [0,+Inf]; r: 2 x 3 y [-Inf,0]; s: SOS2 u v", ""},
	{"BOUNDS| BV b y|INDICATORS| IF r y 0", "y [0,+Inf]; r: 2 x 3 y [-Inf,0]", "y [0,1] int; r: 2 x 3 y [-Inf,0] unless y", ""},
}

func TestDialects(t *testing.T) {
	for _, c := range dialects {
		format.Expect(t, lines(start+c.rest+"|ENDATA"), strings.Replace(plain, c.before, c.after, 1), c.warning)
	}
}

func TestOpeningComments(t *testing.T) {
	const glpk = "* Problem:|* Class:      LP|* Non-zeros:  1|* Format:     Free MPS|*|"
	for _, c := range []struct{ before, after, head, warning string }{
		{glpk, "RHS| b c 5|", "min 5", "line 14: GLPK wrote this file"},
		{"*SENSE:Maximize|", "", "max 0", "line 1: the sense is only in a comment"},
		{"*SENSE:Minimize|* maximizes nothing|", "", "min 0", ""},
		{"* Minimize or maximize Z|", "", "min 0", ""},
		{"*SENSE:Maximize|OBJSENSE MIN|", "", "min 0", ""},
		{"*|* original model was maximizing|", "", "min 0", "line 2: the sense is only in a comment"},
	} {
		format.Expect(t, lines(c.before+start+c.after+"ENDATA"), strings.Replace(plain, "min 0", c.head, 1), c.warning)
	}
}

func TestFilesAsSaved(t *testing.T) {
	for _, source := range formattest.Saved(lines(start + "ENDATA")) {
		format.Expect(t, source, plain, "")
	}
}

func TestRanges(t *testing.T) {
	format.Expect(t, lines("ROWS| N c| G g| L l| E up| E down|RHS| b g 5 l 5| b up 5 down 5|RANGES| s g -2 l 2| s up 2 down -2|ENDATA"),
		"min 0; g: [5,7]; l: [3,5]; up: [5,7]; down: [3,5]", "")
}

func TestSeveralObjectives(t *testing.T) {
	const rest = "ROWS| N a| N b|COLUMNS| x a 1 b 2|ENDATA"
	format.Expect(t, lines(rest), "min 0; 1 x [0,+Inf]", `N row "b" is dropped`)
	format.Expect(t, lines("OBJNAME b|"+rest), "min 0; 2 x [0,+Inf]", "")
}

const fixedLayout = `NAME          WITH BLANKS
ROWS
 N  ALL COST
 G  ROW 1
COLUMNS
    COL A     ALL COST            1.   ROW 1               2.
RHS
              ROW 1               3.
BOUNDS
 UP MY SET    COL A               4.
ENDATA
`

func TestFixedLayout(t *testing.T) {
	format.Expect(t, fixedLayout, "min 0; 1 COL A [0,4]; ROW 1: 2 COL A [3,+Inf]", "")
}

func TestRefusals(t *testing.T) {
	for rest, want := range map[string]string{
		"SOS| x 1":                "line 9: expected S1 or S2",
		"SOS| S1 s| z 1":          `line 10: column "z" is not declared`,
		" S3 m 'MARKER' 'SOSORG'": "line 8: special ordered sets other than",
		"INDICATORS| IF r x 2":    "line 9: the condition",
		"INDICATORS| IF c x 1":    `line 9: N row "c"`,
		"CSECTION k 0 QUAD| x":    "line 8: cones",
		"QCMATRIX r| x x 1":       "line 8: quadratic constraints",
		"QSECTION r| x x 1":       "line 8: quadratic constraints",
		"INDICATORS| IF r x 1":    `"x", which is not binary`,
		"BOUNDS| XX b x 4":        "line 9: expected a bound type",
		"BOUNDS| UP z 4":          `line 9: column "z" is not declared`,
		"BOUNDS| LO b x 1e30":     "line 9: variable \"x\" cannot have",
		" z q 1":                  `line 8: row "q" is not declared`,
		" z r 1,5":                `line 8: "1,5" is not a number`,
		" z r NaN":                `line 8: "NaN" is not a number`,
		" z r 1e999":              "line 8: the coefficient",
		"ROWS| E r":               `line 9: row "r" is declared twice`,
		"WHATEVER":                `line 8: unknown section "WHATEVER"`,
		"OBJSENSE| UP":            "line 9: OBJSENSE must be",
		"QUADOBJ| x x 1|QMATRIX":  "line 10: QMATRIX follows QUADOBJ",
		" z r 1e308| z r 1.7e308": "is +Inf",
	} {
		format.Refuses(t, lines(start+rest+"|ENDATA"), want)
	}
	format.Refuses(t, lines(start), "ENDATA is missing")
	format.Refuses(t, "these are notes\n", "line 1: expected an MPS section")
	format.Refuses(t, "", "empty")
}

func TestRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range testenv.Scaled(2000) {
		format.RoundTrip(t, formattest.Awkward(random))
	}
}

func TestWriteRefuses(t *testing.T) {
	for want, p := range map[string]*model.Problem{
		"means infinity":        {Vars: []model.Variable{{Upper: 1e25}}},
		"above the upper bound": {Rows: []model.Row{{Lower: 2, Upper: 1}}},
		"NaN":                   {Offset: math.NaN()},
	} {
		if err := mps.Write(io.Discard, p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestGzippedFile(t *testing.T) {
	path, p := filepath.Join(t.TempDir(), "model.mps.gz"), &model.Problem{Vars: []model.Variable{{Name: "x", Upper: 2}}}
	if err := mps.WriteFile(path, p); err != nil {
		t.Fatal(err)
	}
	if raw, _ := os.ReadFile(path); !strings.HasPrefix(string(raw), "\x1f\x8b") {
		t.Errorf("the file is not gzipped: %q", raw)
	}
	if back, _, err := mps.ReadFile(path); err != nil || !reflect.DeepEqual(back, p) {
		t.Errorf("got %+v, %v", back, err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(fixedLayout))
	for _, c := range dialects {
		f.Add([]byte(lines(start + c.rest + "|ENDATA")))
	}
	f.Fuzz(format.Fuzz)
}

func ExampleRead() {
	problem, _, err := mps.Read(strings.NewReader(`NAME diet
ROWS
 N cost
 G protein
COLUMNS
 beans cost 2 protein 9
 rice  cost 1 protein 3
RHS
 rhs protein 50
ENDATA`))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%+v\n", problem.Rows[0])
	// Output: {Name:protein Lower:50 Upper:+Inf Terms:[{Var:0 Coef:9} {Var:1 Coef:3}]}
}
