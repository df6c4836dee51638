package trials

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/exact"
	"github.com/corepoint/corepoint/model/lpfile"
)

var (
	trialCount = flag.Int("trials", 0, "count the wrong answers and failures on this many models")
	firstTrial = flag.Int("first", 0, "the seed of the first of those")
	onlyFamily = flag.String("families", "", "use only the families whose names match this expression")
	only       = flag.String("solvers", "", "use only the solvers whose names match this expression")
)

// grade is how a solve compares with the exact answer.
type grade string

const (
	right  grade = "right"
	failed grade = "failed" // no verdict, or one whose proof does not hold
	wrong  grade = "wrong"
)

// solversFor returns the solvers that take the problem.
func solversFor(p *model.Problem) []solver {
	chosen := regexp.MustCompile(*only)
	return slices.DeleteFunc(slices.Clone(solvers), func(s solver) bool { return !s.takes(p) || !chosen.MatchString(s.name) })
}

// run solves the trial, and gives the reason for any grade but right.
func (t trial) run(s solver) (grade, string) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute) // against a hang
	defer cancel()
	got, err := s.solve(ctx, t.Problem)
	switch {
	case errors.Is(err, bnb.ErrUnbounded) && t.want.status != model.Optimal: // all that bnb can say, given lazy rows
		return right, ""
	case err != nil:
		return failed, err.Error()
	case got.Status == model.Optimal:
		return t.gradeOptimum(got)
	case got.Status == t.want.status:
		return t.gradeProof(got)
	case got.Status == model.Unbounded && t.want.status == model.Infeasible && t.faults(exact.Solution{X: got.X}) == "":
		return right, "" // feasible within the tolerance
	case got.Status == model.Infeasible || got.Status == model.Unbounded:
		return wrong, fmt.Sprintf("%s, not %v", got.Status, t.want)
	}
	return failed, fmt.Sprintf("%s, not %v", got.Status, t.want)
}

func (t trial) gradeOptimum(got result) (grade, string) {
	if faults := t.faults(exact.Solution{X: got.X}); faults != "" {
		return wrong, "optimal, but " + faults
	}
	if t.want.status == model.Infeasible { // The point shows that it is feasible within the tolerance.
		return right, ""
	}
	want := t.want.objective
	allowed := 1e-5*max(1, math.Abs(want-t.Offset)) + 2*gap*math.Abs(want)
	switch {
	case t.want.status != model.Optimal || !(math.Abs(*got.Objective-want) <= allowed):
		return wrong, fmt.Sprintf("optimal at %.12g, not %v", *got.Objective, t.want)
	case !(math.Abs(t.Objective(got.X)-want) <= allowed):
		return wrong, fmt.Sprintf("the solution costs %.12g, not %.12g", t.Objective(got.X), want)
	case !(math.Abs(got.bound-want) <= allowed):
		return wrong, fmt.Sprintf("the bound is %.12g, not %.12g", got.bound, want)
	}
	return t.gradeProof(got)
}

// gradeProof verifies the duals or the ray that come with a right verdict.
func (t trial) gradeProof(got result) (grade, string) {
	if got.Duals == nil && got.Farkas == nil && got.Ray == nil {
		return right, ""
	}
	if got.Status != model.Optimal {
		got.Objective = nil
	}
	if faults := t.faults(got.Solution); faults != "" {
		return failed, fmt.Sprintf("%s is right, but not its proof: %s", got.Status, faults)
	}
	return right, ""
}

// faults says what exact arithmetic finds wrong with the solution.
func (t trial) faults(s exact.Solution) string {
	report, err := exact.Check(t.Problem, s)
	if err != nil {
		return err.Error()
	}
	return strings.Join(report.Faults, "; ")
}

func (a answer) String() string {
	if a.status != model.Optimal {
		return a.status.String()
	}
	return fmt.Sprintf("%.12g", a.objective)
}

func (t trial) String() string {
	var text strings.Builder
	if err := lpfile.Write(&text, t.Problem); err != nil {
		return err.Error()
	}
	return text.String()
}

func seededTrial(seed int) trial { return drawTrial(seededDice(seed), familyOf(seed)) }

// familyOf gives the later families only the later seeds, so that a seed which has been reported keeps its model.
func familyOf(seed int) family {
	count := len(families)
	switch {
	case seed < 3_000_000:
		count = 9
	case seed < 4_000_000:
		count = 12
	case seed < 8_000_000:
		count = 14
	}
	return families[seed%count]
}

// TestCensus goes on after a wrong answer, and counts.
func TestCensus(t *testing.T) {
	if *trialCount == 0 {
		t.Skip("give the number of trials with -trials")
	}
	const shown = 3 // examples for each solver, grade and habit
	chosen := regexp.MustCompile(*onlyFamily)
	counts, examples := map[string]map[grade]int{"all": {}}, map[string][]string{}
	for seed := *firstTrial; seed < *firstTrial+*trialCount; seed++ {
		if !chosen.MatchString(familyOf(seed).name) {
			continue
		}
		trial := seededTrial(seed)
		if *trialCount == 1 {
			t.Logf("%s; the answer is %v\n%s", trial.habits, trial.want, trial)
		}
		for _, s := range solversFor(trial.Problem) {
			mark, reason := trial.run(s)
			if counts[s.name] == nil {
				counts[s.name] = map[grade]int{}
			}
			counts[s.name][mark]++
			counts["all"][mark]++
			if mark != right {
				kind := fmt.Sprintf("%s, %s (%s)", s.name, mark, trial.habits)
				examples[kind] = append(examples[kind], fmt.Sprintf("seed %d: %s", seed, reason))
			}
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(examples)) {
		list := examples[kind]
		t.Logf("%s × %d: %s", kind, len(list), strings.Join(list[:min(shown, len(list))], "; "))
	}
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		t.Logf("%-8s %7d right, %5d failed, %5d wrong", name, counts[name][right], counts[name][failed], counts[name][wrong])
	}
	if all := counts["all"]; all[wrong] > 0 || all[failed] > all[right]/1000 {
		t.Error("there must be no wrong answer, and under 0.1% failures")
	}
}

// These seeds once gave a wrong answer or an endless search.
func TestHardSeeds(t *testing.T) {
	for _, seed := range []int{
		213, 744, 216796, 1012189, 1033240, 1040629, 1048279, 1047314, 1050445, 1087582, 2071849,
		1033083, 1057887, 1061900, 2066877, 2086686, 2090492, 3000262, 3017003, // QPs that pay a huge cost, or have a big M
		3021661,          // duals that prove nothing
		2008495, 2015635, // A huge cost magnifies the last place, or the tolerance.
		1015638, 2008185, 2000085, 3000082, 3001102, // big Ms on continuous variables
		2000002, 2002240, 2005204, 2007832, 2011285, 3001957, 3005817, 3012045, 3018565, 3019537, // cuts that huge duals blur
		5008216, 5023518, 5027340, 5027508, // leaks through a chain to a big M
		5092722, 5099134, 5010766, 5022120, // flat valleys
		5023562, 9021432, // A paid huge cost hides a ray.
		5013972, 5020174, // knapsacks that share variables
		5006158, 5038260, // duals that keep the rounding error of huge ones
		8005724, 8007809, 8010629, // a row of integers that has been divided by its big M
	} {
		trial := seededTrial(seed)
		for _, s := range solversFor(trial.Problem) {
			if mark, reason := trial.run(s); mark != right {
				t.Errorf("seed %d, %s: %s", seed, s.name, reason)
			}
		}
	}
}
