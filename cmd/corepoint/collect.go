package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/flagtype"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/hubflags"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/hlrp/hubfile"
)

// maxGenerated keeps a slip of the finger from exhausting the memory.
const maxGenerated = 1_000_000

// aggregations has the words of both "hub solve" and "benders", since a collection may hold either kind of model.
var aggregations = map[string]benders.Aggregation{
	"auto": benders.AutoAggregation, "sum": benders.Summed,
	"origin": benders.ByGroup, "pair": benders.ByBlock,
	"group": benders.ByGroup, "block": benders.ByBlock,
}

type collectFlags struct {
	options   learn.CollectOptions
	model     hubfile.Options
	sizes     []int
	count     int
	points    string
	aggregate string
	output    string
	quiet     bool
	sense     senseFlags
}

func newCollectCommand() *cobra.Command {
	f := collectFlags{count: 100}
	cmd := &cobra.Command{
		Use:   "collect [FILE or DIR...] --output DIR",
		Short: "Record how instances are solved, to train a policy on",
		Long: `Solve instances, and save samples for 'corepoint train': one file for each instance. Each is solved as usual,
for --cuts learned, and by the Magnanti-Wong expert, for the paper's policies.
A FILE that ends in .mps, .lp or .cor is split as by 'corepoint benders'; any other is a hub instance.
The same command resumes after an interruption.`,
		Example: `  corepoint collect days/ --output samples
  corepoint collect --random 15,20,30 --count 50 --routing single --output samples
  corepoint collect --random 30 --count 250 --shard 2/4 --output samples
  corepoint collect models/ --pool 1000 --output samples`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.output, "output", "o", "", "write the samples into this `directory`")
	flags.IntSliceVar(&f.sizes, "random", nil, "generate instances of these `sizes`, as in 20,30")
	flags.Var(flagtype.Count(&f.count), "count", "generate `N` instances of each size")
	flags.Uint64Var(&f.options.Seed, "seed", 0, "the `seed` of the first instance of each size; the others count up from it")
	addChoice(cmd, &f.points, "points", "how generated points lie", "mixed", "uniform", "clustered")
	hubflags.BindModel(flags, &f.model)
	completeRoutings(cmd)
	flags.Var(flagtype.Count(&f.options.PoolSize), "pool", "the expert's pool holds `N` master solutions (default 10000)")
	addChoice(cmd, &f.aggregate, "aggregate", "which cuts the expert adds up", "auto", "sum", "origin", "pair", "group", "block")
	flags.Var((*flagtype.Gap)(&f.options.Gap), "gap", "solve each instance to this gap; without it, the solve for --cuts learned takes 1e-4 (default 0.5%)")
	flags.Var(flagtype.Count(&f.options.NodeLimit), "node-limit", "stop each solve after `N` nodes of the search")
	flags.Var(shardFlag{&f.options.Shard, &f.options.Shards}, "shard", "do only part i of n, counting from 1")
	flags.Var(flagtype.Count(&f.options.Threads), "threads", "solve `N` instances at once; the samples do not depend on it (default: all cores)")
	f.sense.bind(cmd)
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
	return cmd
}

func (f *collectFlags) run(cmd *cobra.Command, paths []string) error {
	if err := f.check(cmd, paths); err != nil {
		return err
	}
	instances, err := await(cmd.Context(), func() ([]learn.Instance, error) { return f.instances(paths) })
	if err != nil {
		return err
	}
	f.options.Aggregation = aggregations[f.aggregate]
	meter := startMeter(cmd, f.quiet, "instances")
	f.options.Progress = meter.update
	if err := meter.finish(cmd, learn.Collect(cmd.Context(), f.output, instances, f.options)); err != nil {
		return err
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s holds the samples of %d of %d instances, %d of them new\n",
		f.output, meter.done, len(instances), meter.done-meter.resumed)
	return err
}

func (f *collectFlags) check(cmd *cobra.Command, paths []string) error {
	if err := f.model.Validate(); err != nil {
		return usageError{err}
	}
	switch {
	case f.output == "":
		return usagef("name a directory with --output")
	case (len(paths) > 0) == (len(f.sizes) > 0):
		return usagef("give either files and directories, or --random with sizes")
	case len(paths) > 0:
		return refuse(cmd, "without --random", "count", "points")
	case slices.Min(f.sizes) < 1 || slices.Max(f.sizes) > hlrp.MaxNodes:
		return usagef("the sizes of --random must be from 1 to %d", hlrp.MaxNodes)
	case f.count > maxGenerated/len(f.sizes):
		return usagef("--count %d asks for more than %d instances", f.count, maxGenerated)
	}
	return nil
}

// shardFlag is part i of n, written i/n.
type shardFlag struct{ shard, shards *int }

func (shardFlag) Type() string   { return "i/n" }
func (shardFlag) String() string { return "" }

func (s shardFlag) Set(text string) error {
	left, right, _ := strings.Cut(text, "/")
	shard, leftErr := strconv.Atoi(left)
	shards, rightErr := strconv.Atoi(right)
	if leftErr != nil || rightErr != nil || shard < 1 || shard > shards {
		return errors.New("want i/n with i from 1 to n, such as 2/4")
	}
	*s.shard, *s.shards = shard, shards
	return nil
}
