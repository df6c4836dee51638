package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/flagtype"
)

type trainFlags struct {
	options              learn.TrainOptions
	kind                 string
	validation, test     []string
	output               string
	quiet, json, untimed bool
}

func newTrainCommand() *cobra.Command {
	var f trainFlags
	cmd := &cobra.Command{
		Use:   "train DIR... --output FILE",
		Short: "Fit a policy to the samples of 'corepoint collect'",
		Long: `Fit a policy to the samples of 'corepoint collect', and save the weights with the least validation loss, for
--policy. Then time it against no policy on the validation instances, and save that too: --cuts auto uses a policy only
if it gained. Under --cuts learned, days of one network are noticed and remembered.
The same command resumes after an interruption, and ends with the same weights.`,
		Example: `  corepoint train samples --cuts learned --output my.policy
  corepoint train samples --output paper.policy
  corepoint train shard1 shard2 --validation held-out --cuts learned-lid --epochs 40 --output my.policy`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.output, "output", "o", "", "write the policy to this `file`")
	addChoice(cmd, &f.kind, "cuts", "the kind of policy", string(learn.MagnantiWong), string(learn.LastIterationDual), string(learn.Scout))
	flags.StringArrayVar(&f.validation, "validation", nil, "validate on the samples in this `directory` (default: every fifth instance)")
	flags.StringArrayVar(&f.test, "test", nil, "report the loss on the samples in this `directory` too, which choose nothing")
	flags.Var(flagtype.Count(&f.options.Epochs), "epochs", "pass over the samples `N` times (default 20)")
	flags.IntVar(&f.options.WarmUp, "warm-up", 0, "in the first `N` epochs, fit the expert's point alone and skip the QP")
	flags.Var(flagtype.Count(&f.options.BatchSize), "batch-size", "take a step after `N` samples; 2 if --cuts learned makes no scout (default 32, or 8 for --cuts learned)")
	flags.Float64Var(&f.options.Rate, "learning-rate", 0, "Adam's first `rate` (default 3e-4, or 3e-3 for --cuts learned)")
	flags.Var(flagtype.Count(&f.options.Patience), "patience", "divide the rate by 5 after `N` epochs without a better validation loss (default 3)")
	flags.Uint64Var(&f.options.Seed, "seed", 0, "the `seed` of the first weights and of the order of the samples")
	flags.StringVar(&f.options.Checkpoint, "checkpoint", "", "save progress in this `file`, and keep it (default: beside the output, until the end)")
	flags.Var(flagtype.Count(&f.options.Threads), "threads", "use at most `N` threads; the weights do not depend on it (default: all cores)")
	flags.BoolVar(&f.untimed, "untimed", false, "do not time the policy; --cuts auto will then not use it")
	flags.BoolVar(&f.json, "json", false, "print the losses and the gain as one JSON object")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
	return cmd
}

func (f *trainFlags) check(cmd *cobra.Command, directories []string) error {
	switch o := f.options; {
	case len(directories) == 0:
		return usagef("give a directory of samples from 'corepoint collect'")
	case f.output == "":
		return usagef("name the policy's file with --output")
	case filepath.Clean(o.Checkpoint) == filepath.Clean(f.output):
		return usagef("--checkpoint and --output must be different files")
	case o.WarmUp < 0:
		return usagef("--warm-up %d is negative", o.WarmUp)
	case f.kind == string(learn.Scout) && cmd.Flags().Changed("warm-up"):
		return refuse(cmd, "to --cuts "+f.kind, "warm-up")
	case cmd.Flags().Changed("learning-rate") && (!(o.Rate > 0) || math.IsInf(o.Rate, 0)):
		return usagef("--learning-rate %v is not a positive number", o.Rate)
	}
	return checkOutput(cmd, "output")
}

func (f *trainFlags) run(cmd *cobra.Command, directories []string) error {
	if err := f.check(cmd, directories); err != nil {
		return err
	}
	training, validation, test, err := f.open(directories)
	if err != nil {
		return err
	}
	var testLoss *lossChange
	if test != nil { // This comes first, so that samples of no use fail at once.
		testLoss = new(lossChange)
		testLoss.Untrained, err = f.untrainedLoss(cmd.Context(), training, test)
		if err != nil {
			return fmt.Errorf("--test: %w", err)
		}
	}
	options, meter := f.options, startMeter(cmd, f.quiet, "batches")
	options.Kind, options.Progress = learn.Kind(f.kind), meter.update
	options.Checkpoint = cmp.Or(options.Checkpoint, f.output+".checkpoint")
	if !f.quiet {
		options.Observer = func(epoch learn.Epoch) { meter.pause(func() { cmd.PrintErrln(describeEpoch(epoch)) }) }
	}
	policy, history, err := learn.Train(cmd.Context(), training, validation, options)
	if err := meter.finish(cmd, err); err != nil {
		return err
	}
	policy, err = f.measure(cmd, policy, training, validation)
	if err != nil {
		return err
	}
	if err := policy.WriteFile(f.output); err != nil {
		return err
	}
	if f.options.Checkpoint == "" {
		if err := os.Remove(options.Checkpoint); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	result := newTrainingResult(history)
	result.Test, result.Days, result.Timing = testLoss, policy.Days(), policy.Timing()
	if test != nil {
		testLoss.Trained, err = policy.Loss(cmd.Context(), test)
		if err != nil {
			return err
		}
	}
	if f.json {
		return writeJSON(cmd.OutOrStdout(), result)
	}
	return result.write(cmd.OutOrStdout(), f.output)
}

// measure returns the policy with its timing, if that is wanted and can be had.
func (f *trainFlags) measure(cmd *cobra.Command, policy *learn.Policy, training, validation *learn.Dataset) (*learn.Policy, error) {
	if f.untimed {
		return policy, nil
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // The garbage collector shares each solve's one thread.
	meter := startMeter(cmd, f.quiet, "timed solves")
	timed, err := policy.Measure(cmd.Context(), validation, learn.MeasureOptions{Open: openSource, Progress: meter.update, Training: training})
	if errors.Is(meter.finish(cmd, err), learn.ErrNoInstances) {
		return policy, nil
	}
	return timed, err
}

func (f *trainFlags) open(directories []string) (training, validation, test *learn.Dataset, err error) {
	if len(f.validation)+len(f.test) > 0 {
		// Opened as one set, the directories show any instance that they share.
		if _, err := learn.Open(slices.Concat(directories, f.validation, f.test)...); err != nil {
			return nil, nil, nil, err
		}
	}
	training, err = learn.Open(directories...)
	if err != nil {
		return nil, nil, nil, err
	}
	if len(f.validation) == 0 {
		training, validation = training.Split()
	} else {
		validation, err = learn.Open(f.validation...)
	}
	if err == nil && len(f.test) > 0 {
		test, err = learn.Open(f.test...)
	}
	return training, validation, test, err
}

func describeEpoch(e learn.Epoch) string {
	if e.Number == 0 {
		return "untrained  validation loss " + describeLoss(e.Validation)
	}
	return fmt.Sprintf("epoch %-3d  validation loss %s  training loss %.4f  rate %.2g", e.Number, describeLoss(e.Validation), e.Training.Total(), e.Rate)
}

func describeLoss(l learn.Loss) string {
	if l.Cut == 0 {
		return fmt.Sprintf("%.4f", l.Total())
	}
	return fmt.Sprintf("%.4f (cut %.5f, point %.4f)", l.Total(), l.Cut, l.Point)
}

// trainingResult is what train prints.
type trainingResult struct {
	Epochs     int         `json:"epochs"`
	BestEpoch  int         `json:"best_epoch"`
	Validation lossChange  `json:"validation"`
	Test       *lossChange `json:"test,omitempty"`

	Days   int           `json:"days"` // that the policy remembers
	Timing *learn.Timing `json:"timing,omitempty"`
}

type lossChange struct {
	Untrained learn.Loss `json:"untrained"`
	Trained   learn.Loss `json:"trained"`
}

func newTrainingResult(history []learn.Epoch) trainingResult {
	result := trainingResult{Epochs: len(history) - 1}
	for _, epoch := range history {
		if epoch.Best {
			result.BestEpoch, result.Validation = epoch.Number, lossChange{history[0].Validation, epoch.Validation}
		}
	}
	return result
}

func (f *trainFlags) untrainedLoss(ctx context.Context, training, samples *learn.Dataset) (learn.Loss, error) {
	untrained, err := training.NewPolicy(learn.Kind(f.kind), f.options.Seed)
	if err != nil {
		return learn.Loss{}, err
	}
	return untrained.Loss(ctx, samples)
}

func (r trainingResult) write(w io.Writer, path string) error {
	text := fmt.Sprintf("%s holds the weights of epoch %d of %d\nvalidation loss %v\n", path, r.BestEpoch, r.Epochs, r.Validation)
	if r.Test != nil {
		text += fmt.Sprintf("test loss       %v\n", *r.Test)
	}
	if r.Days > 0 {
		text += fmt.Sprintf("the instances are days of one network, and it remembers %d of them\n", r.Days)
	}
	_, err := io.WriteString(w, text+describeTiming(r.Timing))
	return err
}

func describeTiming(t *learn.Timing) string {
	if t == nil {
		return "it has not been timed, which needs two validation instances that this release has collected, so --cuts auto will not use it\n"
	}
	const row = "%-12s  %-22s  %s\n"
	text := ""
	if len(t.Shortcuts) > 0 {
		text = fmt.Sprintf("\nshortcuts that paid on the training instances: %s\n", strings.Join(t.Shortcuts, ", "))
	}
	text += fmt.Sprintf("\nspeeds on %d validation instances, with 95%% intervals:\n", t.Instances)
	text += fmt.Sprintf(row, "method", "over no policy", "the network over it")
	for _, m := range t.Methods[1:] { // The first is no policy.
		over := m.NetworkOver.String()
		if m.Method == learn.Network {
			over = "-"
		}
		text += fmt.Sprintf(row, m.Method, m.OverNone, over)
	}
	text += "\n"
	if t.Chosen != learn.Network {
		text += fmt.Sprintf("the control %s matches the network, so the policy uses that instead\n", t.Chosen)
	}
	verdict := "that is real, so --cuts auto will use it"
	if !t.Gain.IsReal() {
		verdict = "that is no clear gain, so --cuts auto will not use it"
	}
	return text + fmt.Sprintf("gain over no policy, timed afresh: %v; %s\n", t.Gain, verdict)
}

func (c lossChange) String() string {
	return fmt.Sprintf("%s; untrained %s", describeLoss(c.Trained), describeLoss(c.Untrained))
}
