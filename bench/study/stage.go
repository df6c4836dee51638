package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// Stage is one step of a study. The package documentation says what each one does.
type Stage string

// The stages, in their order.
const (
	Collect  Stage = "collect"
	Train    Stage = "train"
	Validate Stage = "validate"
	Test     Stage = "test"
	Report   Stage = "report"
)

// Stages returns the stages that the plan needs, in their order.
func (p Plan) Stages() []Stage {
	if p.studiesFamilies() {
		return []Stage{Collect, Train, Validate, Test, Report}
	}
	var stages []Stage
	if !p.Shipped && len(p.kinds()) > 0 {
		stages = append(stages, Collect, Train)
	}
	if len(p.Aggregations) > 1 {
		stages = append(stages, Validate)
	}
	return append(stages, Test, Report)
}

// ErrIncomplete reports that a stage cannot begin, because a shard of an earlier one is missing or unfinished.
var ErrIncomplete = errors.New("a shard is missing or unfinished")

// Options says which part of a stage to run. The zero Options run all of it.
type Options struct {
	Shard, Shards int // part Shard of Shards, counting from 1; Report is never divided

	// Merge lists the directories of shards that ran elsewhere. They are only read. A stage of which they hold
	// any part is not run again, so a shard that is missing from them, or in two of them, is an error.
	Merge []string

	Threads int // for Collect and Train; 0 means all cores. The timed solves run one at a time, on one thread.

	// Progress, if set, is called at the start and after each step, with the steps done and wanted in this shard.
	Progress func(done, total int)
}

// study is one call of [Run].
type study struct {
	Plan
	Options
	directory string
}

// Run does what is left to do of one stage, in a directory that is new or holds the same study.
// After cancellation it returns the context's error, and the same call resumes.
func Run(ctx context.Context, directory string, plan Plan, stage Stage, options Options) error {
	s, err := open(directory, plan, options)
	if err != nil {
		return err
	}
	switch {
	case !slices.Contains(plan.Stages(), stage):
		return fmt.Errorf("the plan has no stage %q, only %v", stage, plan.Stages())
	case stage == Collect:
		return s.collect(ctx)
	case stage == Train && s.studiesFamilies():
		return s.trainCourses(ctx)
	case stage == Train:
		return s.train(ctx)
	case stage == Report:
		return s.report()
	}
	return s.measure(ctx, stage)
}

func open(directory string, plan Plan, options Options) (*study, error) {
	if options.Shard == 0 && options.Shards == 0 {
		options.Shard, options.Shards = 1, 1
	}
	if options.Shard < 1 || options.Shard > options.Shards {
		return nil, fmt.Errorf("there is no shard %d of %d: they count from 1", options.Shard, options.Shards)
	}
	if options.Progress == nil {
		options.Progress = func(_, _ int) {}
	}
	if err := plan.Validate(); err != nil {
		return nil, err
	}
	for _, other := range options.Merge {
		if _, err := plan.compareWith(other); err != nil {
			return nil, err
		}
	}
	// Missing data is better found now than after hours of training.
	if err := plan.checkData(); err != nil {
		return nil, err
	}
	return &study{plan, options, directory}, plan.claim(directory)
}

// checkData reads the instances that come from files.
func (p Plan) checkData() error {
	for _, in := range p.appendReal(nil, p.Routings[0]) {
		if _, err := in.load(); err != nil {
			return err
		}
	}
	for _, in := range p.familyInstances(Test) {
		if in.group != publicGroup {
			continue
		}
		if _, err := in.member.Open(p.Data); err != nil {
			return err
		}
	}
	return nil
}

// owns reports whether task k, counting from 0, falls to this shard.
func (s *study) owns(k int) bool { return k%s.Shards == s.Shard-1 }

// find returns the paths at which a file, or a directory that is not empty, exists in the study's directories.
func (s *study) find(name string) []string {
	return existing(append([]string{s.directory}, s.Merge...), name)
}

// ranElsewhere reports whether the directories to be merged hold anything of that name.
func (s *study) ranElsewhere(name string) bool { return len(existing(s.Merge, name)) > 0 }

func existing(directories []string, name string) []string {
	var paths []string
	for _, directory := range directories {
		path := filepath.Join(directory, name)
		if info, err := os.Stat(path); err == nil && (!info.IsDir() || countFiles(path) > 0) {
			paths = append(paths, path)
		}
	}
	return paths
}

// countFiles leaves out hidden files, such as those that a killed writer leaves.
func countFiles(directory string) int {
	entries, _ := os.ReadDir(directory) // What cannot be read is missing.
	return len(slices.DeleteFunc(entries, func(e os.DirEntry) bool { return e.Name()[0] == '.' }))
}
