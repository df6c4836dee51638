package study

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/hlrp"
)

// saveInterval bounds the finished runs that a kill can lose.
const saveInterval = 5 * time.Second

// task is an instance on which some runs have yet to be made.
type task struct {
	instance
	path    string
	record  record
	missing []setting
}

// measure makes this shard's runs of the stage validate or test.
func (s *study) measure(ctx context.Context, stage Stage) error {
	if s.ranElsewhere(string(stage)) {
		return nil
	}
	var chosen choices
	if stage == Test && s.ChosenOnly && !s.studiesFamilies() {
		validation, err := s.results(Validate, nil)
		if err != nil {
			return err
		}
		chosen = s.choose(validation)
	}
	tasks, done, total, err := s.unfinished(stage, chosen)
	if err != nil || len(tasks) == 0 {
		return err
	}
	policies, err := s.loadPolicies()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(s.directory, string(stage)), 0o777); err != nil {
		return err
	}
	s.Progress(done, total)
	for _, t := range tasks {
		err := s.complete(ctx, t, policies[t.routing], func() {
			done++
			s.Progress(done, total)
		})
		if err != nil {
			return fmt.Errorf("%s: %w", strings.TrimSuffix(t.fileName(), ".json"), err)
		}
	}
	return nil
}

// settings lists the runs that an instance needs. Without choices, they are all that the plan allows.
func (p Plan) settings(in instance, chosen choices) []setting {
	if in.member != nil {
		return each(in.member.strategies(), automatically)
	}
	var list []setting
	for _, strategy := range p.Strategies {
		for _, aggregation := range p.Aggregations {
			asInPaper := aggregation == summed && in.family == trainedFamily && !isControl(strategy)
			if chosen == nil || aggregation == chosen[in.routing][strategy] || asInPaper {
				list = append(list, setting{strategy, aggregation})
			}
		}
	}
	return list
}

// unfinished returns this shard's unfinished instances, with the counts of its runs. The sizes take turns,
// so that the pace so far predicts the time left.
func (s *study) unfinished(stage Stage, chosen choices) (tasks []task, done, total int, err error) {
	for k, in := range s.instances(stage) {
		if !s.owns(k) {
			continue
		}
		t := task{instance: in, path: filepath.Join(s.directory, string(stage), in.fileName())}
		t.record, err = s.readRecord(t.path)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, 0, 0, err
		}
		wanted := s.settings(in, chosen)
		t.missing = t.record.lacks(wanted)
		done, total = done+len(wanted)-len(t.missing), total+len(wanted)
		if len(t.missing) > 0 {
			tasks = append(tasks, t)
		}
	}
	slices.SortStableFunc(tasks, func(a, b task) int { return a.index - b.index })
	return tasks, done, total, nil
}

// loadPolicies returns the policies by routing and strategy.
func (s *study) loadPolicies() (map[hlrp.Routing]map[string]*learn.Policy, error) {
	policies := map[hlrp.Routing]map[string]*learn.Policy{}
	if s.studiesFamilies() { // There, each run reads its own.
		return policies, nil
	}
	for _, routing := range s.Routings {
		policies[routing] = map[string]*learn.Policy{}
		for _, name := range s.Strategies {
			policy, err := s.policy(routing, strategyNamed(name))
			if err != nil {
				return nil, err
			}
			policies[routing][name] = policy
		}
	}
	return policies, nil
}

// prepare loads an instance, and returns the function that makes one run on it.
func (s *study) prepare(in instance, policies map[string]*learn.Policy) (solve func(context.Context, setting) (run, error), size int, err error) {
	if in.member != nil {
		trial, err := s.newFamilyTrial(in.member)
		return trial.solve, in.member.Size, err
	}
	hubs, err := in.load()
	if err != nil {
		return nil, 0, err
	}
	return func(ctx context.Context, how setting) (run, error) {
		return s.solve(ctx, hubs, how, policies[how.Strategy])
	}, hubs.Size(), nil
}

// complete makes the missing runs of an instance. They follow each other in a shuffled order,
// so that neither a change in the machine's load nor a cold cache favours a strategy.
func (s *study) complete(ctx context.Context, t task, policies map[string]*learn.Policy, advance func()) error {
	solve, size, err := s.prepare(t.instance, policies)
	if err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(s.Seed, uint64(crc32.ChecksumIEEE([]byte(t.name)))))
	random.Shuffle(len(t.missing), func(i, j int) { t.missing[i], t.missing[j] = t.missing[j], t.missing[i] })

	t.record = record{Format: recordFormat, Plan: s.fingerprint(), Shards: s.Shards, Build: build(), Nodes: size, Runs: t.record.Runs}
	saved := time.Now()
	for k, setting := range t.missing {
		made, err := solve(ctx, setting)
		if err != nil {
			return errors.Join(err, writeJSON(t.path, t.record))
		}
		t.record.Runs = append(t.record.Runs, made)
		if k == len(t.missing)-1 || time.Since(saved) >= saveInterval {
			if err := writeJSON(t.path, t.record); err != nil {
				return err
			}
			saved = time.Now()
		}
		advance()
	}
	return nil
}
