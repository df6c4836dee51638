package study

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"github.com/corepoint/corepoint/hlrp"
)

// Plan says what a study measures. Start from [Full], [Quick] or [Families].
type Plan struct {
	Routings []hlrp.Routing
	Sizes    []int // the numbers of nodes that are trained, validated and tested on

	Training, Validation int  // instances of each size
	Tuning               int  // how many of those validation instances choose the aggregations
	Shipped              bool // use the policies of [hlrp.Policy] instead of training

	// These train the paper's policies. A [learn.Scout] takes the defaults of [learn.TrainOptions].
	Epochs    int // the first half of them are the warm-up
	BatchSize int
	Rate      float64 // Adam's first learning rate

	Strategies   []string // of those that [Strategies] lists
	Aggregations []string // of sum, origin, pair and auto

	// ChosenOnly tests a strategy at the aggregation that won on validation, and unless it is a control, with the
	// summed cut on Sizes. That is a third of the work, but which runs are made then depends on measured times.
	ChosenOnly bool

	Gap       float64
	PoolSize  int           // the size of the Magnanti-Wong pool
	TimeLimit time.Duration // of each run, by the wall clock
	CPUTime   bool          // measure the process's processor time instead of the wall clock's, for a busy machine
	Seed      uint64        // of the weights and the solver; the instances do not depend on it

	// Families, if there are any, make this the study of [Families]: of facility, design and hubs. Scale multiplies their sizes.
	Families []string `json:",omitempty"`
	Scale    float64  `json:",omitempty"`

	TestSet
}

// TestSet lists the test instances. It is the one part of a plan that may change once a study has begun.
type TestSet struct {
	Test       int      // instances of each of the plan's sizes
	Larger     []int    // further sizes, which nothing is trained or tuned on
	LargerTest int      // instances of each of those
	Real       []string // public data: of cab, ap50, ap100 and ap200
	Data       string   // the directory of the benchmark sets, for Real and Public
	Public     bool     `json:",omitempty"` // test the families on public instances too
}

// Full returns the paper's sizes, counts, gap and pool, with both routings, every aggregation, and every strategy
// but mw-pool-50 and learned/greedy. Its list is fixed, so that a study can resume under a later release.
func Full() Plan {
	plan := Plan{
		Routings: []hlrp.Routing{hlrp.Paper, hlrp.Single},
		Sizes:    []int{30, 40, 50, 60, 70},
		Training: 250, Validation: 150, Tuning: 10,
		Epochs: 10, BatchSize: 32, Rate: 3e-4,
		Aggregations: slices.Clone(aggregationNames),
		Gap:          0.005, PoolSize: 10_000, TimeLimit: time.Minute,
		TestSet: TestSet{Test: 100, LargerTest: 10},
	}
	plan.Strategies = slices.DeleteFunc(Strategies(), func(name string) bool { return name == smallPool || name == greedyControl })
	return plan
}

// Quick returns a small version of [Full], which takes under two minutes.
func Quick() Plan {
	plan := Full()
	plan.Sizes, plan.Aggregations = []int{15, 20, 25}, []string{summed, "origin"}
	plan.Training, plan.Validation, plan.Tuning, plan.Test, plan.LargerTest = 10, 3, 2, 6, 2
	plan.Epochs, plan.BatchSize, plan.Rate = 4, 8, 2e-3
	return plan
}

// Validate reports what is wrong with the plan.
func (p Plan) Validate() error {
	sizes := slices.Concat(p.Sizes, p.Larger)
	switch {
	case min(len(p.Routings), len(p.Sizes), len(p.Strategies), len(p.Aggregations)) == 0:
		return errors.New("a study needs a routing, a size, a strategy and an aggregation")
	case slices.Min(sizes) < 1 || slices.Max(sizes) > hlrp.MaxNodes:
		return fmt.Errorf("the sizes must be from 1 to %d", hlrp.MaxNodes)
	case min(p.Training, p.Validation, p.Tuning, p.Epochs, p.BatchSize, p.PoolSize, p.LargerTest) < 1:
		return errors.New("the counts of instances, the epochs, the batch size and the pool must be at least 1")
	case p.Test < 0 || p.Test+len(p.Larger)+len(p.Real) == 0:
		return fmt.Errorf("%d test instances of each size leave nothing to test", p.Test)
	case max(p.Training, p.Validation, p.Test, p.LargerTest) > seedsApart:
		return fmt.Errorf("more than %d instances of a size would share seeds with another set", seedsApart)
	case !(p.Gap > 0) || math.IsInf(p.Gap, 0):
		return fmt.Errorf("the gap is %v, but must be positive and finite", p.Gap)
	case !(p.Rate > 0) || math.IsInf(p.Rate, 0):
		return fmt.Errorf("the learning rate is %v, but must be positive and finite", p.Rate)
	case p.TimeLimit <= 0:
		return fmt.Errorf("the time limit is %v, but must be positive", p.TimeLimit)
	case p.CPUTime && !hasProcessorTime:
		return errors.New("processor time can be measured only on Unix")
	case len(p.Real) > 0 && p.Data == "":
		return errors.New("the real instances need the directory of the benchmark sets")
	}
	return errors.Join(
		p.validateFamilies(),
		checkList("size", sizes, sizes),
		checkList("routing", p.Routings, hlrp.Routings()),
		checkList("strategy", p.Strategies, Strategies()),
		checkList("aggregation", p.Aggregations, aggregationNames),
		checkList("data set", p.Real, slices.Sorted(maps.Keys(realSets()))),
	)
}

func checkList[Item comparable](noun string, items, known []Item) error {
	for k, item := range items {
		if !slices.Contains(known, item) {
			return fmt.Errorf("there is no %s '%v': choose from %v", noun, item, known)
		}
		if slices.Contains(items[:k], item) {
			return fmt.Errorf("the %s %v is listed twice", noun, item)
		}
	}
	return nil
}

const (
	planName   = "plan.json"
	planFormat = "corepoint-study-plan 1"
)

type planFile struct {
	Format string
	Plan
}

// ReadPlan reads the file plan.json, which a study keeps in its directory.
func ReadPlan(path string) (Plan, error) {
	var file planFile
	if err := readJSON(path, planFormat, &file); err != nil {
		return Plan{}, err
	}
	if err := file.Validate(); err != nil {
		return Plan{}, fmt.Errorf("%s: %w", path, err)
	}
	return file.Plan, nil
}

// claim saves the plan in a directory, unless that holds another study.
func (p Plan) claim(directory string) error {
	saved, err := p.compareWith(directory)
	switch {
	case err == nil && reflect.DeepEqual(saved, p):
		return nil
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	}
	if err := os.MkdirAll(directory, 0o777); err != nil {
		return err
	}
	return writeJSON(filepath.Join(directory, planName), planFile{planFormat, p})
}

// compareWith returns the plan in a directory. It is an error if that differs in more than its test set.
func (p Plan) compareWith(directory string) (Plan, error) {
	saved, err := ReadPlan(filepath.Join(directory, planName))
	if err != nil {
		return saved, err
	}
	ours, theirs := reflect.ValueOf(p), reflect.ValueOf(saved)
	for field, value := range ours.Fields() {
		if other := theirs.FieldByIndex(field.Index); !field.Anonymous && !reflect.DeepEqual(value.Interface(), other.Interface()) {
			return saved, fmt.Errorf("%s holds another study, in which %s is %v, not %v", directory, field.Name, other, value)
		}
	}
	return saved, nil
}

// fingerprint identifies all of the plan but its test set.
func (p Plan) fingerprint() string {
	p.TestSet = TestSet{}
	text, _ := json.Marshal(p) // A valid plan holds only strings and finite numbers.
	return fmt.Sprintf("%.8x", sha256.Sum256(text))
}
