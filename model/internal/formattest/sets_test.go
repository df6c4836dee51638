package formattest_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/internal/files/text"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/internal/formattest"
	"github.com/corepoint/corepoint/model/lpfile"
	"github.com/corepoint/corepoint/model/mps"
)

func readFile(path string) (*model.Problem, []string, error) {
	if strings.Contains(filepath.Base(path), ".lp") {
		return lpfile.ReadFile(path)
	}
	return mps.ReadFile(path)
}

// Files from other readers' test suites are read, and pass through both formats, or are refused by line.
func TestOtherReadersFiles(t *testing.T) {
	refusals := map[string]string{
		"coin-spec_sections.mps":        "line 50: cones",
		"cuopt-good-mps-rhs-cost.mps":   "line 10: ENDATA is missing",
		"highs-1449b.lp":                "line 1: expected",
		"highs-qjh_quadobj_qmatrix.mps": "line 18: QMATRIX follows QUADOBJ",
		"moi-model1_tricky.lp":          "line 19: quadratic constraints",
	}
	for _, row := range testenv.Optima(t, "format") {
		p, _, err := readFile(row.Path)
		if want, refused := refusals[row.Name]; refused || err != nil {
			if !refused || err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got the error %v, want %q", row.Name, err, want)
			}
			continue
		}
		for i := range p.Rows {
			if p.Rows[i].Name == "" {
				p.Rows[i].Name = "unnamed" + strconv.Itoa(i)
			}
		}
		formattest.Format{mps.Read, mps.Write}.RoundTrip(t, p)
		formattest.Format{lpfile.Read, lpfile.Write}.RoundTrip(t, p)
	}
}

// The models have ranges, free and fixed variables, and names with blanks or leading digits.
func TestAnotherProgramReadsOurFiles(t *testing.T) {
	glpsol, optimum := testenv.Peer(t, "glpsol"), regexp.MustCompile(`Objective: +\S+ = (\S+)`)
	chosen := map[string]bool{"boeing2": true, "forplan": true, "capri": true, "blend": true}
	for _, row := range testenv.Optima(t, "netlib") {
		if !chosen[row.Name] {
			continue
		}
		p, _, err := mps.ReadFile(row.Path)
		if err != nil {
			t.Fatal(err)
		}
		for flag, write := range map[string]func(string, *model.Problem) error{"--freemps": mps.WriteFile, "--lp": lpfile.WriteFile} {
			path := filepath.Join(t.TempDir(), "model")
			if err := write(path, p); err != nil {
				t.Fatal(err)
			}
			output, err := exec.Command(glpsol, flag, path, "--output", "/dev/stdout").Output()
			match := optimum.FindSubmatch(output)
			if match == nil {
				t.Fatalf("%s %s: %v\n%.1000s", row.Name, flag, err, output)
			}
			if value, _ := strconv.ParseFloat(string(match[1]), 64); !row.Matches(value, 1e-6) {
				t.Errorf("%s %s: got %v, want %v", row.Name, flag, value, row.Objective)
			}
		}
	}
}

// The published table has no optimum for most files with semi-continuous variables, so SCIP gives it.
func TestSemiContinuousFiles(t *testing.T) {
	for _, name := range []string{"highs-semi-continuous.lp", "highs-semi-continuous.mps", "highs-semi-integer.lp", "scip-semicon1.mps"} {
		path := testenv.Path(t, "format", name+".gz")
		optimum, err := testenv.SCIP.Optimum(t, path)
		if err != nil {
			t.Fatal(err)
		}
		expectOptimum(t, name, path, optimum)
	}
}

// Two files have ordered sets beside a feature that is still refused. Without that, SCIP and we agree.
func TestOrderedSetFiles(t *testing.T) {
	for name, refused := range map[string]string{
		"coin-spec_sections.mps": `(?s)QUADOBJ.*\*BASIS`,
		"moi-model1_tricky.lp":   `(?s)CON5:[^\n]*|\+ \[ Var4.*?/2`,
	} {
		content, err := text.ReadFile(testenv.Path(t, "format", name+".gz"))
		if err != nil {
			t.Fatal(err)
		}
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, regexp.MustCompile(refused).ReplaceAll(content, nil), 0o600); err != nil {
			t.Fatal(err)
		}
		p, _, err := readFile(path)
		if err != nil || len(p.Sets) != 2 {
			t.Fatalf("%s: got %+v, %v", name, p, err)
		}
		ours := filepath.Join(t.TempDir(), "ours.mps")
		for j := range p.Vars { // Both are unbounded as they stand.
			p.Vars[j].Lower, p.Vars[j].Upper = max(p.Vars[j].Lower, -1e3), min(p.Vars[j].Upper, 1e3)
		}
		if err := mps.WriteFile(ours, p); err != nil {
			t.Fatal(err)
		}
		optimum, err := testenv.SCIP.Optimum(t, ours)
		if err != nil {
			t.Fatal(err)
		}
		expectOptimum(t, name, ours, optimum)
	}
}
