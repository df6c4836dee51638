package bench

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/corepoint/corepoint/internal/design"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/internal/facility"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/mps"
)

const familyGap = "1e-4"

// familyGroup is the rows of the set "families" that are reported together.
type familyGroup struct {
	name, pattern string
	limit         time.Duration
	scenarios     bool
}

var familyGroups = []familyGroup{
	{"cflp", `^T`, time.Minute, false},
	{"ufl", `^(M|g[as])`, time.Minute, false},
	{"design", `^(r\d+\.\d+|c\d+)$`, time.Minute, false},
	{"design-64", `-64$`, time.Minute, true},
	{"design-1000", `-1000$`, 10 * time.Minute, true},
}

func (g familyGroup) suite(b *testing.B, stem string) suite {
	return suite{name: stem + "-" + g.name, instances: writeFamily(b, g.pattern), limit: g.limit, tolerance: 2e-4}
}

func TestEveryFamilyRowIsInOneGroup(t *testing.T) {
	for _, in := range published(t, "families") {
		groups := slices.DeleteFunc(slices.Clone(familyGroups), func(g familyGroup) bool {
			return !regexp.MustCompile(g.pattern).MatchString(in.Name)
		})
		if len(groups) != 1 || groups[0].scenarios != (in.Columns["scenarios"] != "") {
			t.Errorf("%s is in the groups %v", in.Name, groups)
		}
	}
}

// BenchmarkFamilies runs the models that need a tree beside 'corepoint solve', HiGHS, and the build that
// COREPOINT_BENCH_OTHER names. Those with scenarios are decomposed both as one model and as a two-stage program.
// Plain network design is also run with an explicit --cuts, since auto may move to the whole model there.
func BenchmarkFamilies(b *testing.B) {
	for _, group := range familyGroups {
		b.Run(group.name, func(b *testing.B) {
			builds := []solver{decomposition(b, "--gap", familyGap)}
			if path := os.Getenv("COREPOINT_BENCH_OTHER"); path != "" {
				other := builds[0].named("other")
				other.program = path
				builds = append(builds, other)
			}
			solvers := append(slices.Clone(builds), corepoint(b, "solve", "--threads", "1", "--gap", familyGap).named("solve"), highs(b, familyGap))
			for _, build := range builds {
				if group.scenarios {
					solvers = append(solvers, onProgram(build))
				}
			}
			if group.name == "design" {
				solvers = append(solvers, decomposition(b, "--gap", familyGap, "--cuts", "mean").named("corepoint-mean"))
			}
			all := group.suite(b, "families").compare(b, solvers...)
			all.report(b, "")
			all.requireAgreement(b)
		})
	}
}

// BenchmarkFamilyThreads sets two threads beside one, which must give the same answer by the same search.
func BenchmarkFamilyThreads(b *testing.B) {
	for _, group := range familyGroups {
		b.Run(group.name, func(b *testing.B) {
			two := corepoint(b, "benders", "--threads", "2", "--gap", familyGap).named("two")
			all := group.suite(b, "family-threads").compare(b, two, decomposition(b, "--gap", familyGap).named("one"))
			all.report(b, "")
			for _, e := range all.entries {
				two, one := e.runs[0], e.runs[1]
				bothOptimal := two.Status == "optimal" && one.Status == "optimal"
				if bothOptimal && (two.Objective != one.Objective || two.Nodes != one.Nodes) {
					b.Errorf("%s: two threads give %v in %d nodes, and one gives %v in %d", e.Name, two.Objective, two.Nodes, one.Objective, one.Nodes)
				}
			}
		})
	}
}

// writeFamily writes the matching rows as MPS files, and those with scenarios as SMPS files beside them.
func writeFamily(b *testing.B, pattern string) []instance {
	instances, folder := matching(b, "families", pattern), b.TempDir()
	for k, in := range instances {
		stem := filepath.Join(folder, in.Name)
		p, err := familyModel(b, in.Row, stem)
		if err == nil {
			err = mps.WriteFile(stem+".mps", p)
		}
		if err != nil {
			b.Fatal(err)
		}
		instances[k].Path = stem + ".mps"
		if in.Status == "no-published-value" {
			instances[k].Status = "optimal"
		}
	}
	forgetOwnPeak()
	return instances
}

func familyModel(b *testing.B, row testenv.Row, stem string) (*model.Problem, error) {
	path, kind := testenv.Path(b, "families", row.Columns["file"]), row.Columns["kind"]
	if kind != "design" {
		in, err := facility.ReadFamily(path, kind)
		if err != nil {
			return nil, err
		}
		return in.Model(), nil
	}
	in, err := design.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if row.Columns["scenarios"] == "" {
		return in.Model(), nil
	}
	if err := cmp.Or(in.ReadScenarios(testenv.Path(b, "families", row.Columns["scenarios"])), in.WriteProgram(stem)); err != nil {
		return nil, err
	}
	return in.Program().DeterministicEquivalent()
}

// onProgram makes a solver take the SMPS files that lie beside an instance.
func onProgram(s solver) solver {
	arguments := s.arguments
	s.arguments = func(in instance, limit time.Duration) []string {
		in.Path = strings.TrimSuffix(in.Path, ".mps") + ".cor"
		return arguments(in, limit)
	}
	return s.named(s.name + "-smps")
}

// requireAgreement checks every run of this build: against the published value, and against the other solvers, which is
// all that a row without one allows.
func (r results) requireAgreement(b *testing.B) {
	for _, e := range r.entries {
		for i, ours := range e.runs {
			if r.solvers[i].program != r.solvers[0].program {
				continue
			}
			if ours.verdict == wrong {
				b.Errorf("%s: %s got %s %v, want %s %v", e.Name, r.solvers[i].name, ours.Status, ours.Objective, e.Status, e.Objective)
			}
			for k, theirs := range e.runs {
				if contradicts(ours.answer, theirs.answer, r.suite.tolerance) {
					b.Errorf("%s: %s got %s %v, but %s has %s %v",
						e.Name, r.solvers[i].name, ours.Status, ours.Objective, r.solvers[k].name, theirs.Status, theirs.Objective)
				}
			}
		}
	}
}

// contradicts reports whether one of two answers to a minimization has a solution below what the other has proved.
func contradicts(one, other answer, tolerance float64) bool {
	beats := func(a, b answer) bool {
		proved := b.Bound
		if b.Status == "optimal" {
			proved = &b.Objective
		}
		return proved != nil && a.Objective < *proved-tolerance*math.Abs(*proved)
	}
	return beats(one, other) || beats(other, one)
}

func TestContradicts(t *testing.T) {
	optimum := answer{Status: "optimal", Objective: 100}
	for _, c := range []struct {
		other answer
		want  bool
	}{
		{answer{Status: "optimal", Objective: 100.01}, false},
		{answer{Status: "optimal", Objective: 101}, true},
		{answer{Status: "time-limit", Objective: 99}, true},
		{answer{Status: "time-limit", Objective: 110, Bound: new(90.0)}, false},
		{answer{Status: "time-limit", Objective: 110, Bound: new(105.0)}, true},
		{answer{Status: "killed", Objective: math.NaN()}, false},
	} {
		if got := contradicts(optimum, c.other, 2e-4); got != c.want {
			t.Errorf("%+v against the optimum 100: got %v", c.other, got)
		}
	}
}
