package main

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/flagtype"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/smps"
	"github.com/corepoint/corepoint/simplex"
)

// bendersSolver holds the flags of "corepoint benders".
type bendersSolver struct {
	solveFlags
	sense         senseFlags
	decomposition decompositionFlags
	split, export string
	groups        int
}

func newBendersCommand() *cobra.Command {
	var b bendersSolver
	cmd := &cobra.Command{
		Use:   "benders FILE",
		Short: "Solve a MIP or a two-stage stochastic program by Benders decomposition",
		Long: `Split a model into a master and independent blocks, and solve it by Benders decomposition.
FILE is a model in MPS or LP format, whose integer variables go to the master unless --split says otherwise.
Or it is the .cor file of a two-stage stochastic program in SMPS format, with the .tim and .sto files beside it,
or a .smps file that lists the three.`,
		Example: `  corepoint benders plants.mps
  corepoint benders plants.lp --split plants.ann --cuts mw
  corepoint benders plants.mps --policy plants.policy
  corepoint benders farmer.cor --groups 10 --solution first-stage.csv
  corepoint benders farmer.cor --export equivalent.mps`,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, files []string) error {
			if cmd.Flags().Changed("export") {
				return b.writeEquivalent(cmd, files[0])
			}
			if err := b.check(cmd, files[0]); err != nil {
				return err
			}
			inputs := []string{files[0], b.split, b.decomposition.policy}
			return b.execute(cmd, inputs, func(ctx context.Context, s *session) (answer, error) { return b.solve(ctx, s, files[0]) })
		},
	}
	b.bind(cmd, "1e-6")
	b.bindReport(cmd)
	b.sense.bind(cmd)
	cmd.Flags().StringVar(&b.split, "split", "", "take the split from this CPLEX annotation `file` (.ann)")
	b.decomposition.bind(cmd, "group", "block")
	cmd.Flags().Var(flagtype.Count(&b.groups), "groups", "add the blocks' cuts up into `N` cuts a round")
	cmd.Flags().StringVar(&b.export, "export", "", "write a stochastic program's deterministic equivalent to this .mps or .lp `file`, and stop")
	return cmd
}

func isStochastic(path string) bool {
	return slices.Contains([]string{"cor", "core", "smps"}, formatOf(path))
}

func (b *bendersSolver) check(cmd *cobra.Command, path string) error {
	switch {
	case b.decomposition.isLearned() && b.decomposition.policy == "":
		return usagef("--cuts %s needs --policy FILE, which 'corepoint collect' and 'corepoint train --cuts %[1]s' make", b.decomposition.cuts)
	case cmd.Flags().Changed("split") && b.split == "":
		return usagef("--split needs the name of a file")
	case isStochastic(path) && b.split != "":
		return refuse(cmd, "to a stochastic program, which its .tim file splits", "split")
	case b.groups > 0 && b.decomposition.aggregate != "auto" && b.decomposition.aggregate != "group":
		return refuse(cmd, "to --aggregate "+b.decomposition.aggregate, "groups")
	}
	return b.decomposition.check(cmd)
}

// splitModel is a model from a file, and its decomposition.
type splitModel struct {
	*decompose.Decomposition
	modelFile          // of a stochastic program, its first stage
	description string // of the model
}

// readDecomposition reads an MPS or LP file with its annotation file, if one is named, or a stochastic program.
func readDecomposition(stdin io.Reader, path, annotations string, sense senseFlags) (m splitModel, err error) {
	if format := formatOf(path); format == "tim" || format == "sto" {
		return m, fmt.Errorf("%s is one of the three files of a stochastic program; name the .cor file", path)
	}
	if isStochastic(path) {
		return readStochastic(path, sense)
	}
	m.modelFile, err = readModel(stdin, path, sense)
	if err != nil {
		return m, err
	}
	var split decompose.Split
	if annotations != "" {
		split, err = decompose.ReadSplitFile(annotations, m.modelFile.Problem)
		if err != nil {
			return m, err
		}
		split, err = split.Refine(m.modelFile.Problem)
		if err != nil {
			return m, fmt.Errorf("%s: %w", path, err)
		}
	}
	m.Decomposition, err = decompose.Model(m.modelFile.Problem, split)
	if err != nil {
		return m, fmt.Errorf("%s: %w", path, err)
	}
	m.description = describeModel("LP", m.modelFile.Problem)
	if m.HasIntegers() {
		m.description = describeModel("MIP", m.modelFile.Problem)
	}
	return m, nil
}

func readStochastic(path string, sense senseFlags) (m splitModel, err error) {
	p, warnings, err := smps.ReadFile(path)
	if err != nil {
		return m, err
	}
	warnings = sense.apply(p.Core, warnings)
	first := &model.Problem{Sense: p.Core.Sense, Vars: p.Core.Vars[:p.FirstVars], Rows: p.Core.Rows[:p.FirstRows]}
	m.modelFile, m.description = modelFile{Problem: first, warnings: warnings}, describeModel("core of a two-stage program", p.Core)
	m.Decomposition, err = decompose.Stochastic(p)
	return m, err
}

func (b *bendersSolver) solve(ctx context.Context, s *session, path string) (found answer, err error) {
	options := decompose.Options{Options: b.decomposition.options(s), Groups: b.groups, KeepCuts: b.decomposition.cuts != "auto"}
	policyNote, err := b.followPolicy(&options)
	if err != nil {
		return found, err
	}
	m, err := await(ctx, func() (splitModel, error) { return readDecomposition(s.cmd.InOrStdin(), path, b.split, b.sense) })
	if err != nil {
		return found, err
	}
	for _, warning := range m.warnings {
		s.warn(warning)
	}
	options.Observer = s.observer(nil)
	r, err := m.Solve(ctx, options)
	if err != nil {
		return found, fmt.Errorf("%s: %w", path, err)
	}
	solution := modelSolution{m.modelFile.Problem, simplex.Result{X: r.X}}
	found = answer{outcome: searchOutcome(r.Status, r.Objective, r.Bound, r.Gap), after: solution.summary(), solution: solution}
	found.Rounds, found.Cuts, found.Nodes, found.Iterations = &r.Rounds, &r.Cuts, &r.Nodes, &r.Iterations
	found.before.add("Model", "%s: %s", path, m.description)
	found.before.add("Split", "%s", m.Decomposition)
	found.Notes = slices.Concat(m.warnings, []string{"split: " + m.String()})
	if r.Whole != "" {
		note := "solved directly: " + r.Whole
		if isStochastic(path) {
			note = "solved as the deterministic equivalent: " + r.Whole
		}
		found.note(note)
	}
	found.note(r.Note)
	found.note(policyNote())
	return found, nil
}

func (b *bendersSolver) followPolicy(options *decompose.Options) (note func() string, err error) {
	flags := &b.decomposition
	if flags.policy == "" {
		return noNote, nil
	}
	policy, err := learn.ReadPolicyFile(flags.policy)
	switch {
	case err != nil:
		return nil, err
	case policy.IsScout() && (flags.cuts == "auto" || flags.cuts == "learned"):
		return func() string { return "the policy is not used: it predicts hubs, for 'corepoint hub solve'" }, nil
	case flags.cuts == "learned" && policy.Kind() != learn.Scout: // as it was before models had a policy of that kind
		options.Selector = learn.Centered(policy.Predict)
		return noNote, nil
	}
	return flags.applyPolicy(policy, &options.Options)
}

func (b *bendersSolver) writeEquivalent(cmd *cobra.Command, path string) error {
	err := refuse(cmd, "with --export", "json", "solution", "time-limit", "gap", "node-limit", "threads", "seed",
		"split", "cuts", "policy", "pool", "search", "aggregate", "groups", "textbook", "trace", "report")
	format := formatOf(b.export)
	switch {
	case err != nil:
		return err
	case !isStochastic(path):
		return usagef("--export needs the .cor file of a stochastic program; 'corepoint solve --export' converts other models")
	case format != "mps" && format != "lp":
		return usagef("--export %q does not end in .mps or .lp", b.export)
	}
	if err := checkOutput(cmd, "export", path); err != nil {
		return err
	}
	whole, err := await(cmd.Context(), func() (modelFile, error) {
		p, warnings, err := smps.ReadFile(path)
		if err != nil {
			return modelFile{}, err
		}
		warnings = b.sense.apply(p.Core, warnings)
		equivalent, err := p.DeterministicEquivalent()
		return modelFile{Problem: equivalent, warnings: warnings}, err
	})
	if err != nil {
		return err
	}
	printWarnings(cmd, whole.warnings)
	return writeModel(cmd, b.export, format, whole.Problem)
}
