package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/corepoint/corepoint/bench/study"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/flagtype"
	"github.com/corepoint/corepoint/hlrp"
)

const allStages = "all"

type studyFlags struct {
	given    study.Plan // what the flags that shape the plan hold
	routings []string
	limit    flagtype.Limit

	options             study.Options
	cluster             study.Cluster
	output, stage, plan string
	quick, slurm, quiet bool
}

func newStudyCommand() *cobra.Command {
	f := studyFlags{given: study.Full(), cluster: study.Cluster{Shards: 8}}
	cmd := &cobra.Command{
		Use:   "study [DIR...]",
		Short: "Run the paper's experiment, or with --family the study of when to train",
		Long: `Collect samples, train the policies, choose each strategy's aggregation on validation instances, and time them all
on test instances. Write runs.csv, summary.md and figures. The full study takes hours; the same command resumes it.

With --family, measure instead when training pays on problems that need a tree: oracles, policies and controls, on days of
one network and on new instances.

DIRs are the outputs of shards that ran elsewhere, to be merged.`,
		Example: `  corepoint study --quick
  corepoint study --family all --public --data benchmarks
  corepoint study --shipped --chosen-only --test 20
  corepoint study --shipped --larger 100,200 --real cab,ap50,ap100,ap200 --data benchmarks
  corepoint study --shipped --shard 1/2 --output one     # and 2/2 into two, on another machine
  corepoint study --shipped --output both one two
  corepoint study --slurm --shards 50 --sbatch=--partition=long`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.output, "output", "o", "", "work in this `directory`, whose default name ends in -families with --family (default: study, or study-quick)")
	flags.BoolVar(&f.quick, "quick", false, "start from a small plan that takes under two minutes")
	flags.StringVar(&f.plan, "plan", "", "start from the plan in this `file`, such as study/plan.json")
	cmd.MarkFlagsMutuallyExclusive("quick", "plan")
	f.bindPlan(flags)
	addChoice(cmd, &f.stage, "stage", "run only this stage", allStages,
		string(study.Collect), string(study.Train), string(study.Validate), string(study.Test), string(study.Report))
	flags.Var(shardFlag{&f.options.Shard, &f.options.Shards}, "shard", "do only part i of n, counting from 1")
	flags.Var(flagtype.Count(&f.options.Threads), "threads", "collect and train on `N` threads; timed solves use one (default: all cores)")
	flags.BoolVar(&f.slurm, "slurm", false, "submit the stages to Slurm as job arrays, and return")
	flags.Var(flagtype.Count(&f.cluster.Shards), "shards", "with --slurm, divide each stage into `N` tasks")
	flags.StringArrayVar(&f.cluster.Arguments, "sbatch", nil, "with --slurm, pass this `argument` to sbatch")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
	return cmd
}

func (f *studyFlags) bindPlan(flags *pflag.FlagSet) {
	p := &f.given
	flags.StringSliceVar(&p.Families, "family", nil, "study when training pays on these `families` instead: facility, design, hubs, or all")
	flags.Float64Var(&p.Scale, "scale", 1, "with --family, multiply the instances' sizes by this `factor`")
	flags.BoolVar(&p.Public, "public", false, "with --family, also test on public instances")
	flags.StringSliceVar(&f.routings, "routing", []string{string(hlrp.Paper), string(hlrp.Single)}, "study these `models`")
	flags.IntSliceVar(&p.Sizes, "sizes", p.Sizes, "train and test on these `sizes`")
	flags.Var(flagtype.Count(&p.Training), "training", "train on `N` instances of each size")
	flags.Var(flagtype.Count(&p.Validation), "validation", "validate on `N` instances of each size")
	flags.Var(flagtype.Count(&p.Tuning), "tuning", "choose the aggregations on the first `N` of those")
	flags.IntVar(&p.Test, "test", p.Test, "test on `N` instances of each size; it may grow later")
	flags.IntSliceVar(&p.Larger, "larger", nil, "also test on these `sizes`, as in 100,200")
	flags.Var(flagtype.Count(&p.LargerTest), "larger-test", "test on `N` instances of each larger size")
	flags.StringSliceVar(&p.Real, "real", nil, "also test on these `sets`: cab, ap50, ap100, ap200")
	flags.StringVar(&p.Data, "data", "", "the `directory` of the benchmark sets, for --real and --public (default: $COREPOINT_DATA)")
	flags.BoolVar(&p.Shipped, "shipped", false, "use the shipped policies instead of training")
	flags.Var(flagtype.Count(&p.Epochs), "epochs", "train learned-mw and learned-lid for `N` epochs")
	flags.Var(flagtype.Count(&p.BatchSize), "batch-size", "train those two on batches of `N` samples")
	flags.Float64Var(&p.Rate, "learning-rate", p.Rate, "train those two from this `rate`")
	flags.StringSliceVar(&p.Strategies, "cuts", p.Strategies, "compare these `strategies`; all adds mw-pool-50 and learned/greedy")
	flags.StringSliceVar(&p.Aggregations, "aggregate", p.Aggregations, "try these `aggregations`")
	flags.BoolVar(&p.ChosenOnly, "chosen-only", false, "test only the summed cut and each strategy's best aggregation")
	flags.Var((*flagtype.Gap)(&p.Gap), "gap", "solve each instance to this gap (default 0.5%)")
	flags.Var(flagtype.Count(&p.PoolSize), "pool", "the pool of mw holds `N` master solutions")
	flags.Var(&f.limit, "time-limit", "stop each run after this time (default 60s)")
	flags.BoolVar(&p.CPUTime, "cpu-time", false, "measure processor time instead of wall time, for a busy machine")
	flags.Uint64Var(&p.Seed, "seed", 0, "the `seed` of the weights and the solver")
}

// override lays the flags that were given over a plan.
func (f *studyFlags) override(flags *pflag.FlagSet, p *study.Plan) {
	g := f.given
	g.Routings = nil
	for _, name := range f.routings {
		g.Routings = append(g.Routings, hlrp.Routing(name))
	}
	if slices.Equal(g.Families, []string{"all"}) {
		g.Families = study.Families().Families
	}
	if slices.Equal(g.Strategies, []string{"all"}) {
		g.Strategies = study.Strategies()
	}
	setters := map[string]func(){
		"family":        func() { p.Families = g.Families },
		"scale":         func() { p.Scale = g.Scale },
		"public":        func() { p.Public = g.Public },
		"routing":       func() { p.Routings = g.Routings },
		"sizes":         func() { p.Sizes = g.Sizes },
		"training":      func() { p.Training = g.Training },
		"validation":    func() { p.Validation = g.Validation },
		"tuning":        func() { p.Tuning = g.Tuning },
		"test":          func() { p.Test = g.Test },
		"larger":        func() { p.Larger = g.Larger },
		"larger-test":   func() { p.LargerTest = g.LargerTest },
		"real":          func() { p.Real = g.Real },
		"data":          func() { p.Data = g.Data },
		"shipped":       func() { p.Shipped = g.Shipped },
		"epochs":        func() { p.Epochs = g.Epochs },
		"batch-size":    func() { p.BatchSize = g.BatchSize },
		"learning-rate": func() { p.Rate = g.Rate },
		"cuts":          func() { p.Strategies = g.Strategies },
		"aggregate":     func() { p.Aggregations = g.Aggregations },
		"chosen-only":   func() { p.ChosenOnly = g.ChosenOnly },
		"gap":           func() { p.Gap = g.Gap },
		"pool":          func() { p.PoolSize = g.PoolSize },
		"time-limit":    func() { p.TimeLimit = f.limit.Duration },
		"cpu-time":      func() { p.CPUTime = g.CPUTime },
		"seed":          func() { p.Seed = g.Seed },
	}
	for name, set := range setters {
		if flags.Changed(name) {
			set()
		}
	}
}

// basePlan returns the plan that the flags override, and the directory in which it works by default.
func (f *studyFlags) basePlan() (plan study.Plan, directory string, err error) {
	families := len(f.given.Families) > 0
	switch {
	case f.plan != "":
		plan, err = study.ReadPlan(f.plan)
		return plan, "study", err
	case families && f.quick:
		return study.QuickFamilies(), "study-quick-families", nil
	case families:
		return study.Families(), "study-families", nil
	case f.quick:
		return study.Quick(), "study-quick", nil
	}
	return study.Full(), "study", nil
}

// refuseForeign refuses the flags of the other study.
func refuseForeign(cmd *cobra.Command, plan study.Plan) error {
	switch {
	case len(plan.Families) > 0:
		return refuse(cmd, "with --family", "routing", "sizes", "larger", "larger-test", "real", "shipped",
			"batch-size", "learning-rate", "cuts", "aggregate", "chosen-only", "pool")
	case cmd.Flags().Changed("family"):
		return usagef("--family needs the name of one, or all")
	}
	return refuse(cmd, "without --family", "scale", "public")
}

func (f *studyFlags) makePlan(cmd *cobra.Command) (study.Plan, error) {
	plan, directory, err := f.basePlan()
	if err != nil {
		return plan, err
	}
	f.output = cmp.Or(f.output, directory)
	f.override(cmd.Flags(), &plan)
	if err := refuseForeign(cmd, plan); err != nil {
		return plan, err
	}
	if data := cmp.Or(plan.Data, os.Getenv("COREPOINT_DATA")); data != "" && (len(plan.Real) > 0 || plan.Public) {
		plan.Data, err = filepath.Abs(data)
		if err != nil {
			return plan, err
		}
	}
	if err := plan.Validate(); err != nil {
		return plan, usageError{err}
	}
	if plan.Shipped {
		if err := refuse(cmd, "with the shipped policies", "training", "epochs", "batch-size", "learning-rate"); err != nil {
			return plan, err
		}
	}
	if f.stage != allStages && !slices.Contains(plan.Stages(), study.Stage(f.stage)) {
		return plan, usagef("this study has no stage %s, only %v", f.stage, plan.Stages())
	}
	return plan, nil
}

func (f *studyFlags) run(cmd *cobra.Command, directories []string) error {
	plan, err := f.makePlan(cmd)
	if err != nil {
		return err
	}
	if f.slurm {
		return f.submit(cmd, plan, directories)
	}
	if err := refuse(cmd, "without --slurm", "shards", "sbatch"); err != nil {
		return err
	}
	f.options.Merge = directories
	if f.stage != allStages {
		return f.runStage(cmd, plan, study.Stage(f.stage))
	}
	for _, stage := range plan.Stages() {
		err := f.runStage(cmd, plan, stage)
		if errors.Is(err, study.ErrIncomplete) && f.options.Shards > 1 {
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "shard %d/%d is done up to the stage %s, which waits for the others: %v\n",
				f.options.Shard, f.options.Shards, stage, err)
			return err
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *studyFlags) runStage(cmd *cobra.Command, plan study.Plan, stage study.Stage) error {
	units := map[study.Stage]string{
		study.Collect: "instances collected", study.Train: "training steps", study.Validate: "validation runs", study.Test: "test runs",
	}
	if stage == study.Validate || stage == study.Test {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // The garbage collector shares the solve's one thread.
	}
	options, meter := f.options, startMeter(cmd, f.quiet || stage == study.Report, units[stage])
	options.Progress = meter.update
	if err := meter.finish(cmd, study.Run(cmd.Context(), f.output, plan, stage, options)); err != nil || stage != study.Report {
		return err
	}
	summary, err := os.ReadFile(filepath.Join(f.output, study.SummaryName))
	if err != nil {
		return err
	}
	rest := "runs.csv and the figures"
	if len(plan.Families) > 0 {
		rest = "runs.csv and the policies"
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s\n%s holds this summary, %s\n", summary, f.output, rest)
	return err
}

func (f *studyFlags) submit(cmd *cobra.Command, plan study.Plan, directories []string) (err error) {
	if len(directories) > 0 {
		return usagef("--slurm works in one shared directory, and merges no others")
	}
	if err := refuse(cmd, "with --slurm", "stage", "shard", "threads"); err != nil {
		return err
	}
	f.cluster.Program, err = os.Executable()
	if err != nil {
		return err
	}
	jobs, err := study.Submit(cmd.Context(), f.output, plan, f.cluster)
	if err != nil {
		return err
	}
	text := ""
	for _, job := range jobs {
		text += fmt.Sprintf("%-8s  job %s  tasks %d\n", job.Stage, job.ID, job.Tasks)
	}
	if cluster := jobs[0].Cluster; cluster != "" {
		text += fmt.Sprintf("the jobs are on the cluster %s\n", cluster)
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "%sthe logs and %s will be in %s\n", text, study.SummaryName, f.output)
	return err
}
