package study

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/internal/files/atomicfile"
)

// sampleSet is the training or the validation instances of a routing.
type sampleSet struct {
	name      string // its directory within the study's
	instances []learn.Instance
}

func (p Plan) sampleSets(routing hlrp.Routing) (training, validation sampleSet) {
	build := func(role string, firstSeed uint64, count int) sampleSet {
		set := sampleSet{name: filepath.Join("samples", string(routing), role)}
		for _, options := range generated(routing, p.Sizes, firstSeed, count) {
			set.instances = append(set.instances, options.TrainingInstance())
		}
		return set
	}
	return build("training", trainingSeed, p.Training), build("validation", validationSeed, p.Validation)
}

func (p Plan) allSampleSets() (sets []sampleSet) {
	for _, c := range p.courses() {
		training, validation := p.courseSamples(c)
		sets = append(sets, training, validation)
	}
	if p.studiesFamilies() {
		return sets
	}
	for _, routing := range p.Routings {
		training, validation := p.sampleSets(routing)
		sets = append(sets, training, validation)
	}
	return sets
}

// collect records the expert on this shard's part of every sample set.
func (s *study) collect(ctx context.Context) error {
	if s.ranElsewhere("samples") {
		return nil
	}
	sets := s.allSampleSets()
	share := func(set sampleSet) int { return (len(set.instances) + s.Shards - s.Shard) / s.Shards }
	before, total := 0, 0
	for _, set := range sets {
		total += share(set)
	}
	for _, set := range sets {
		err := learn.Collect(ctx, filepath.Join(s.directory, set.name), set.instances, learn.CollectOptions{
			PoolSize: s.PoolSize, Aggregation: benders.ByGroup, Gap: s.Gap, Seed: s.Seed,
			Shard: s.Shard, Shards: s.Shards, Threads: s.Threads,
			Progress: func(done, _ int) { s.Progress(before+done, total) },
		})
		if err != nil {
			return err
		}
		before += share(set)
	}
	return nil
}

func (s *study) openSamples(set sampleSet) (*learn.Dataset, error) {
	directories, found := s.find(set.name), 0
	for _, directory := range directories {
		found += countFiles(directory)
	}
	if found < len(set.instances) {
		return nil, fmt.Errorf("%w: %s has %d of its %d instances", ErrIncomplete, set.name, found, len(set.instances))
	}
	return learn.Open(directories...)
}

// policyID names a trained policy.
type policyID struct {
	routing hlrp.Routing
	kind    learn.Kind
}

func (id policyID) fileName() string {
	return filepath.Join("policies", fmt.Sprintf("%s.%s.policy", id.routing, id.kind))
}

func (p Plan) policyIDs() []policyID {
	var ids []policyID
	for _, kind := range p.kinds() {
		for _, routing := range p.Routings {
			ids = append(ids, policyID{routing, kind})
		}
	}
	return ids
}

func (s *study) train(ctx context.Context) error {
	return trainMissing(s, s.policyIDs(), policyID.fileName, func(id policyID, progress func(done, total int)) error {
		return s.fit(ctx, id, progress)
	})
}

// trainMissing fits those of this shard's policies whose files do not exist yet. Progress counts a hundred steps for each.
func trainMissing[ID policyID | course](s *study, all []ID, fileName func(ID) string, fit func(id ID, progress func(done, total int)) error) error {
	const steps = 100
	var missing []ID
	for k, id := range all {
		if s.owns(k) && len(s.find(fileName(id))) == 0 {
			missing = append(missing, id)
		}
	}
	for k, id := range missing {
		progress := func(done, total int) { s.Progress(k*steps+done*steps/total, len(missing)*steps) }
		if err := fit(id, progress); err != nil {
			return err
		}
	}
	return nil
}

// fit trains one policy, and saves it with the losses of its epochs.
func (s *study) fit(ctx context.Context, id policyID, progress func(done, total int)) error {
	trainingSet, validationSet := s.sampleSets(id.routing)
	training, err := s.openSamples(trainingSet)
	if err != nil {
		return err
	}
	validation, err := s.openSamples(validationSet)
	if err != nil {
		return err
	}
	path := filepath.Join(s.directory, id.fileName())
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	options := learn.TrainOptions{Kind: id.kind, Seed: s.Seed, Threads: s.Threads, Checkpoint: stem + ".checkpoint", Progress: progress}
	if id.kind != learn.Scout {
		options.Epochs, options.WarmUp, options.BatchSize, options.Rate = s.Epochs, s.Epochs/2, s.BatchSize, s.Rate
	}
	policy, history, err := learn.Train(ctx, training, validation, options)
	if err != nil {
		return fmt.Errorf("%s for %s: %w", id.kind, id.routing, err)
	}
	if err := saveLosses(stem+".csv", history); err != nil {
		return err
	}
	if err := policy.WriteFile(path); err != nil {
		return err
	}
	return os.RemoveAll(options.Checkpoint)
}

func saveLosses(path string, history []learn.Epoch) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		fmt.Fprintln(w, "epoch,training_loss,validation_loss,learning_rate") // The writer is buffered, and keeps any error.
		for _, e := range history {
			fmt.Fprintf(w, "%d,%g,%g,%g\n", e.Number, e.Training.Total(), e.Validation.Total(), e.Rate)
		}
		return nil
	})
}

// policy returns the policy that a strategy follows, or nil if it needs none.
func (s *study) policy(routing hlrp.Routing, of strategy) (*learn.Policy, error) {
	switch {
	case of.kind == "":
		return nil, nil
	case of.untrained:
		return learn.NewPolicy(of.kind, s.Seed)
	case s.Shipped:
		return hlrp.Policy(routing, of.kind)
	}
	name := policyID{routing, of.kind}.fileName()
	paths := s.find(name)
	if len(paths) == 0 {
		return nil, fmt.Errorf("%w: %s has not been trained", ErrIncomplete, name)
	}
	return learn.ReadPolicyFile(paths[0])
}
