package learn

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"

	"github.com/corepoint/corepoint/benders"
)

// Instance is a problem to learn from, which is built only when its turn comes.
type Instance struct {
	// Name identifies the problem: two instances of one name are taken to be the same.
	Name  string
	Build func(ctx context.Context) (*benders.Problem, error)

	// Load, if set, returns the instance's solver, and any bytes from which [MeasureOptions] can make that again. The
	// instance is then also solved with no policy, for the kind `learned`. Build may be nil if no other kind is wanted.
	Load func() (solve Solver, source []byte, err error)
}

// CollectOptions tunes [Collect]. The zero value is a good default.
type CollectOptions struct {
	PoolSize    int // of the expert's pool; 0 means 10,000
	Aggregation benders.Aggregation
	Gap         float64 // 0 means the paper's 0.5% for the expert, and 1e-4 for the solve with no policy
	NodeLimit   int     // for each solve; 0 means none. There is no time limit, which would make samples depend on the machine.
	Seed        uint64

	// Shard counts from 1 to Shards, and takes every Shards-th instance. Both 0 means all instances.
	Shard, Shards int

	Threads int // instances solved at once; 0 means all cores

	// Progress, if set, is called at the start and after each instance, with the numbers done and wanted in this shard.
	Progress func(done, total int)
}

const (
	paperGap  = 0.005
	tracedGap = 1e-4
)

// Collect solves instances with the expert, and writes the samples of each one to its own file in a directory.
// Each subproblem must be a [benders.Former].
//
// Files that are there already are kept, so the same call resumes after a kill. A file depends on neither the shard nor
// the threads: shards may share a directory, or fill their own and be opened together.
func Collect(ctx context.Context, directory string, instances []Instance, options CollectOptions) error {
	if options.Shard == 0 && options.Shards == 0 {
		options.Shard, options.Shards = 1, 1
	}
	traced := cmp.Or(options.Gap, tracedGap)
	options.Gap = cmp.Or(options.Gap, paperGap)
	if err := options.validate(instances); err != nil {
		return err
	}
	if err := os.MkdirAll(directory, 0o777); err != nil {
		return err
	}
	c := &collector{CollectOptions: options, directory: directory, instances: instances, plan: options.plan(instances), tracedGap: traced}
	missing, err := c.findMissing()
	if err != nil {
		return err
	}
	c.advance(0)
	return forEach(ctx, workerCount(options.Threads), len(missing), func(ctx context.Context, _, task int) error {
		if err := c.collect(ctx, missing[task]); err != nil {
			return fmt.Errorf("%s: %w", instances[missing[task]].Name, err)
		}
		c.advance(1)
		return nil
	})
}

func (o CollectOptions) validate(instances []Instance) error {
	switch {
	case len(instances) == 0:
		return errors.New("there are no instances to collect from")
	case o.Shard < 1 || o.Shard > o.Shards:
		return fmt.Errorf("there is no shard %d of %d: they count from 1", o.Shard, o.Shards)
	case o.PoolSize < 0 || o.Threads < 0:
		return fmt.Errorf("the pool size %d and the threads %d must not be negative", o.PoolSize, o.Threads)
	}
	seen := map[string]bool{}
	for k, instance := range instances {
		if instance.Build == nil && instance.Load == nil || instance.Name == "" {
			return fmt.Errorf("instance %d needs a name and a Build function", k+1)
		}
		if seen[instance.Name] {
			return fmt.Errorf("the instance %s is listed twice", instance.Name)
		}
		seen[instance.Name] = true
	}
	return nil
}

// plan fingerprints everything that decides the samples.
func (o CollectOptions) plan(instances []Instance) string {
	hash := sha256.New()
	fmt.Fprintln(hash, o.PoolSize, int(o.Aggregation), o.Gap, o.NodeLimit, o.Seed)
	for _, instance := range instances {
		fmt.Fprintf(hash, "%q\n", instance.Name)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

type collector struct {
	CollectOptions
	directory string
	instances []Instance
	plan      string
	tracedGap float64

	mutex       sync.Mutex
	done, total int
}

func (c *collector) path(index int) string {
	return filepath.Join(c.directory, fmt.Sprintf("%06d%s", index+1, sampleExtension))
}

// findMissing returns the instances of this shard that have no file yet.
func (c *collector) findMissing() (missing []int, err error) {
	for index := c.Shard - 1; index < len(c.instances); index += min(c.Shards, len(c.instances)) {
		c.total++
		header, _, err := readFile(c.path(index), sampleFormat)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			missing = append(missing, index)
		case err != nil:
			return nil, fmt.Errorf("%w; remove it to collect it again", err)
		case header.Plan != c.plan:
			return nil, fmt.Errorf("%s was collected from other instances or with other options; use another directory", c.path(index))
		default:
			c.done++
		}
	}
	return missing, nil
}

func (c *collector) collect(ctx context.Context, index int) error {
	instance := c.instances[index]
	shown, err := c.demonstrate(ctx, index)
	if err == nil && instance.Load != nil {
		err = c.trace(ctx, instance, &shown)
	}
	if err != nil {
		return err
	}
	header := sampleHeader{
		Plan: c.plan, Index: index, Count: len(c.instances), Name: instance.Name,
		Samples: len(shown.Samples), Lessons: len(shown.Lessons), HasSource: instance.Load != nil,
	}
	if shown.Trace != nil {
		header.Traces = 1
	}
	return saveFile(c.path(index), sampleFormat, header, &shown)
}

func (c *collector) demonstrate(ctx context.Context, index int) (demonstration, error) {
	if c.instances[index].Build == nil {
		return demonstration{}, nil
	}
	problem, err := c.instances[index].Build(ctx)
	if err != nil {
		return demonstration{}, err
	}
	return demonstrate(ctx, problem, benders.Options{
		Selector: benders.MagnantiWong(c.PoolSize), Aggregation: c.Aggregation, Gap: c.Gap, NodeLimit: c.NodeLimit, Threads: 1, Seed: c.Seed,
	}, rand.New(rand.NewPCG(c.Seed, uint64(index))))
}

// trace adds the instance and its solve with no policy.
func (c *collector) trace(ctx context.Context, instance Instance, shown *demonstration) error {
	solve, source, err := instance.Load()
	if err != nil {
		return err
	}
	shown.Source, shown.Gap, shown.NodeLimit = source, c.tracedGap, c.NodeLimit
	shown.Trace, err = record(ctx, instance.Name, solve, benders.Options{Gap: c.tracedGap, NodeLimit: c.NodeLimit, Threads: 1, Seed: c.Seed})
	return err
}

func (c *collector) advance(instances int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.done += instances
	if c.Progress != nil {
		c.Progress(c.done, c.total)
	}
}
