package study

// The study of families. It asks when a user should train: on days of one network, or on new instances of a family.

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/corepoint/corepoint/bench/study/internal/family"
	"github.com/corepoint/corepoint/benders/learn"
)

// Families returns the plan that studies facility location, stochastic network design and hubs with capacities in place of
// the paper's experiment. Of its counts, Tuning is the validation instances that training uses, and Validation those on
// which the oracles are measured. The fields about routings, sizes, strategies and the paper's policies play no part.
func Families() Plan {
	plan := Full()
	plan.Families, plan.Scale = familyNames(), 1
	plan.Training, plan.Validation, plan.Tuning, plan.Test = 32, 20, 8, 20
	plan.Epochs, plan.Gap = 20, 1e-4
	return plan
}

// QuickFamilies returns a small version of [Families], which takes under a minute.
func QuickFamilies() Plan {
	plan := Families()
	plan.Scale, plan.Training, plan.Validation, plan.Tuning, plan.Test, plan.Epochs = 0.3, 6, 2, 2, 3, 5
	return plan
}

func familyNames() []string {
	return each(family.All(), func(f family.Family) string { return f.Name })
}

func (p Plan) studiesFamilies() bool { return len(p.Families) > 0 }

// The limits of Plan.Scale.
const leastScale, mostScale = 0.1, 10

func (p Plan) validateFamilies() error {
	switch {
	case !p.studiesFamilies() && (p.Public || p.Scale != 0):
		return errors.New("public instances and a scale belong to the study of families")
	case !p.studiesFamilies():
		return nil
	case !(leastScale <= p.Scale && p.Scale <= mostScale):
		return fmt.Errorf("the scale is %v, but must be from %v to %v", p.Scale, leastScale, mostScale)
	case min(p.Training, p.Tuning, p.Validation, p.Test) < 2:
		return errors.New("the study of families needs at least 2 instances of each kind")
	case p.Tuning > seedsApart:
		return fmt.Errorf("more than %d instances would share seeds with another set", seedsApart)
	case p.Public && p.Data == "":
		return errors.New("the public instances need the directory of the benchmark sets")
	case p.Shipped || len(p.Real)+len(p.Larger) > 0:
		return errors.New("shipped policies, larger sizes and real hub data belong to the paper's experiment, not to the study of families")
	}
	return checkList("family", p.Families, familyNames())
}

// course is what one policy is trained for: the days of one network of a family, or its new instances.
type course struct {
	family family.Family
	days   bool
	size   int
}

func (c course) name() string {
	if c.days {
		return c.family.Name + "-days"
	}
	return c.family.Name + "-new"
}

func (c course) policyName() string { return filepath.Join("policies", c.name()+".policy") }

func (p Plan) courses() (courses []course) {
	scaled := func(size int) int { return int(math.Round(p.Scale * float64(size))) }
	for _, name := range p.Families {
		f, _ := family.Named(name) // The plan is valid.
		courses = append(courses, course{f, true, scaled(f.DaySize)}, course{f, false, scaled(f.NewSize)})
	}
	return courses
}

func (c course) member(seed uint64) family.Instance {
	if c.days {
		return family.Instance{Family: c.family.Name, Size: c.size, Seed: c.family.Network, Day: seed}
	}
	return family.Instance{Family: c.family.Name, Size: c.size, Seed: seed}
}

// membership places an instance in the study of families.
type membership struct {
	course
	family.Instance
	stage Stage
}

const publicGroup = "public"

// familyInstances lists what the stage validate or test solves.
func (p Plan) familyInstances(stage Stage) (list []instance) {
	first, count := uint64(testSeed), p.Test
	if stage == Validate {
		first, count = validationSeed, p.Validation
	}
	for _, c := range p.courses() {
		for k := range count {
			seed := first + uint64(k)
			list = append(list, instance{
				family: c.name(), index: k, name: fmt.Sprintf("%s-seed%d", c.name(), seed), member: &membership{c, c.member(seed), stage},
			})
		}
		if stage == Validate || !p.Public || c.days {
			continue
		}
		for k, name := range c.family.Public {
			list = append(list, instance{
				family: c.name(), group: publicGroup, index: k, name: c.family.Name + "-" + name,
				member: &membership{c, family.Instance{Family: c.family.Name, Public: name}, stage},
			})
		}
	}
	return list
}

func (p Plan) courseSamples(c course) (training, validation sampleSet) {
	build := func(role string, firstSeed uint64, count int) sampleSet {
		set := sampleSet{name: filepath.Join("samples", c.name(), role)}
		for seed := firstSeed; seed < firstSeed+uint64(count); seed++ {
			load := func() (learn.Solver, []byte, error) {
				source, _ := json.Marshal(c.member(seed)) // It holds only strings and integers.
				solve, err := reopen(source)
				return solve, source, err
			}
			set.instances = append(set.instances, learn.Instance{Name: fmt.Sprintf("%s, seed %d", c.name(), seed), Load: load})
		}
		return set
	}
	return build("training", trainingSeed, p.Training), build("validation", validationSeed, p.Tuning)
}

func reopen(source []byte) (learn.Solver, error) {
	var in family.Instance
	if err := json.Unmarshal(source, &in); err != nil {
		return nil, err
	}
	return in.Open("")
}

// trainCourses does what the command "train" does. All of its progress goes to the timing, which takes far the longest.
func (s *study) trainCourses(ctx context.Context) error {
	return trainMissing(s, s.courses(), course.policyName, func(c course, progress func(done, total int)) error {
		if err := s.trainCourse(ctx, c, progress); err != nil {
			return fmt.Errorf("%s: %w", c.name(), err)
		}
		return nil
	})
}

func (s *study) trainCourse(ctx context.Context, c course, progress func(done, total int)) error {
	trainingSet, validationSet := s.courseSamples(c)
	training, err := s.openSamples(trainingSet)
	if err != nil {
		return err
	}
	validation, err := s.openSamples(validationSet)
	if err != nil {
		return err
	}
	policy, history, err := learn.Train(ctx, training, validation, learn.TrainOptions{Kind: learn.Scout, Epochs: s.Epochs, Seed: s.Seed, Threads: s.Threads})
	if err != nil {
		return err
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // The garbage collector shares each solve's one thread.
	policy, err = policy.Measure(ctx, validation, learn.MeasureOptions{Open: reopen, Clock: s.clock(), Progress: progress, Training: training})
	if err != nil {
		return err
	}
	path := filepath.Join(s.directory, c.policyName())
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	if err := saveLosses(strings.TrimSuffix(path, ".policy")+".csv", history); err != nil {
		return err
	}
	return policy.WriteFile(path)
}

func (s *study) coursePolicy(c course) (path string, err error) {
	paths := s.find(c.policyName())
	if len(paths) == 0 {
		return "", fmt.Errorf("%w: %s has not been trained", ErrIncomplete, c.policyName())
	}
	return paths[0], nil
}
