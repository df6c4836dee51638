package study

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
)

// The report fails if any oracle, policy or control proves a bound above another's solution.
func TestTheStudyOfFamiliesRunsInShards(t *testing.T) {
	plan := QuickFamilies()
	plan.Families, plan.Scale = []string{"facility"}, 0.1
	plan.Training, plan.Validation, plan.Tuning, plan.Test, plan.Epochs = 2, 2, 2, 2, 1
	if testenv.Thorough() {
		plan.Families, plan.Scale = familyNames(), 0.25
	}
	directory := t.TempDir()
	for _, stage := range []Stage{Collect, Train, Test, Report, Validate, Report} { // The oracles may wait.
		for shard := 1; shard <= 2; shard++ {
			if stage == Test && shard == 2 {
				if err := Run(t.Context(), directory, plan, Report, Options{}); !errors.Is(err, ErrIncomplete) {
					t.Errorf("a report that lacks a shard gives %v", err)
				}
			}
			if err := Run(t.Context(), directory, plan, stage, Options{Shard: shard, Shards: 2}); err != nil {
				t.Fatal(stage, err)
			}
		}
	}
	runs, err := os.ReadFile(filepath.Join(directory, "runs.csv"))
	if err != nil {
		t.Fatal(err)
	}
	const runsOfAFamily = 2 * (3 + 4 + 8 + 6) // on two instances: the oracles, and then the methods, for days and new instances
	if got, want := strings.Count(string(runs), ",optimal,"), runsOfAFamily*len(plan.Families); got != want {
		t.Errorf("%d runs are optimal, want %d:\n%s", got, want, runs)
	}
	summary, err := os.ReadFile(filepath.Join(directory, SummaryName))
	for _, want := range []string{"| facility-days ", "| facility-new ", "| nearest-day ", "| Branching"} {
		if err != nil || !strings.Contains(string(summary), want) {
			t.Errorf("the summary lacks %q (error %v):\n%s", want, err, summary)
		}
	}
}

// The speeds are 1, 2 and 4, and Student's quantile for three is 4.303, so the interval is 2^(1 ± 4.303/√3).
func TestAFewInstancesGiveAWideInterval(t *testing.T) {
	g := group{limit: 4}
	for _, slow := range []run{{Status: model.Optimal, Seconds: 1}, {Status: model.Optimal, Seconds: 2}, {Status: model.TimeLimit}} {
		var r result
		slow.setting = automatically(noPolicy)
		r.Runs = []run{slow, {setting: automatically(network), Status: model.Optimal, Seconds: 1}}
		g.results = append(g.results, r)
	}
	if speed, unsolved := g.speed(network, noPolicy), g.unsolved(); speed != "2.00 [0.36, 11.2]" || unsolved != "1 of 6" {
		t.Errorf("the speed is %s, with %s runs unsolved", speed, unsolved)
	}
}

func TestAPlanOfFamiliesIsChecked(t *testing.T) {
	for want, change := range map[string]func(*Plan){
		"no family 'tours'":   func(p *Plan) { p.Families = []string{"tours"} },
		"the scale is 0":      func(p *Plan) { p.Scale = 0 },
		"at least 2":          func(p *Plan) { p.Tuning = 1 },
		"need the directory":  func(p *Plan) { p.Public = true },
		"paper's experiment":  func(p *Plan) { p.Shipped = true },
		"belong to the study": func(p *Plan) { p.Families = nil },
	} {
		plan := Families()
		change(&plan)
		if err := plan.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
