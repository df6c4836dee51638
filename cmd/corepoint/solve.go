package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/flagtype"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/report"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/trace"
	"github.com/corepoint/corepoint/internal/english"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/qp"
	"github.com/corepoint/corepoint/simplex"
)

// modelSolver holds the flags of "corepoint solve".
type modelSolver struct {
	solveFlags
	sense          senseFlags
	iterationLimit int
	relax, ranging bool
	incumbents     bool
	textbook       bool
	start, export  string
	explain        bool
	explainSwitch  string // how the user asks for that
}

func newSolveCommand() *cobra.Command {
	m := modelSolver{explainSwitch: "--explain"}
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve an LP, MIP or QP in MPS or LP format",
		Long: `Solve a linear, mixed-integer or convex quadratic program.
FILE is in MPS, QPS or LP format and may be gzipped; - is standard input. AMPL's .nl is read too.`,
		Example: `  corepoint solve model.mps.gz
  corepoint solve model.lp --time-limit 90s --gap 1% --json
  corepoint solve model.lp --ranging --solution solution.csv
  corepoint solve model.lp --explain
  corepoint solve model.lp --textbook --trace --report run.html
  corepoint solve model.mps --export model.lp`,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, files []string) error {
			if cmd.Flags().Changed("export") {
				return m.convert(cmd, files[0])
			}
			if m.ranging && m.solution == "" {
				return usagef("--ranging needs --solution FILE, which the ranges are written to")
			}
			return m.execute(cmd, files, func(ctx context.Context, s *session) (answer, error) { return m.solve(ctx, s, files[0]) })
		},
	}
	m.bindSolve(cmd)
	m.bindReport(cmd)
	return cmd
}

func (m *modelSolver) bindSolve(cmd *cobra.Command) {
	m.bind(cmd, "1e-4")
	m.sense.bind(cmd)
	cmd.Flags().Var(flagtype.Count(&m.iterationLimit), "iteration-limit", "stop an LP or QP after `N` iterations")
	cmd.Flags().BoolVar(&m.textbook, "textbook", false, "run plain branch-and-bound, or the simplex method without presolve")
	cmd.Flags().BoolVar(&m.relax, "relax", false, "solve the continuous relaxation")
	cmd.Flags().BoolVar(&m.ranging, "ranging", false, "add the ranges of an LP's costs and right-hand sides to the solution")
	cmd.Flags().BoolVar(&m.incumbents, "incumbents", false, "list when each better solution of a MIP was found")
	cmd.Flags().StringVar(&m.start, "start", "", "begin a MIP's search from the solution in this `file`, as --solution writes it")
	cmd.Flags().BoolVar(&m.explain, "explain", false, "say why the model is infeasible or unbounded, and what least change would make it feasible")
	cmd.Flags().StringVar(&m.export, "export", "", "write the model to this .mps or .lp `file` instead of solving it")
}

func (m *modelSolver) read(ctx context.Context, cmd *cobra.Command, path string) (modelFile, error) {
	file, err := await(ctx, func() (modelFile, error) { return readModel(cmd.InOrStdin(), path, m.sense) })
	if formatOf(path) == "cor" {
		file.warnings = append(file.warnings, "this is only the core of a stochastic program; 'corepoint benders' reads its scenarios too")
	}
	if err == nil && m.relax {
		if len(file.Indicators) > 0 || len(file.Sets) > 0 {
			file.warnings = append(file.warnings, "--relax leaves out the indicator rows and ordered sets")
		}
		file.Problem = file.Relaxation()
	}
	return file, err
}

func (m *modelSolver) convert(cmd *cobra.Command, path string) error {
	err := refuse(cmd, "with --export", "json", "solution", "time-limit", "gap", "node-limit", "iteration-limit", "threads", "seed", "ranging", "incumbents", "explain", "trace", "start", "textbook", "report")
	if err != nil {
		return err
	}
	format := formatOf(m.export)
	if format != "mps" && format != "lp" {
		return usagef("--export %q does not end in .mps, .qps or .lp", m.export)
	}
	if err := checkOutput(cmd, "export", path); err != nil {
		return err
	}
	file, err := m.read(cmd.Context(), cmd, path)
	if err != nil {
		return err
	}
	printWarnings(cmd, file.warnings)
	return writeModel(cmd, m.export, format, file.Problem)
}

func (m *modelSolver) solve(ctx context.Context, s *session, path string) (answer, error) {
	file, err := m.read(ctx, s.cmd, path)
	if err != nil {
		return answer{}, err
	}
	for _, warning := range file.warnings {
		s.warn(warning)
	}
	kind, solve, foreign := "LP", m.solveLP, []string{"incumbents", "start", "node-limit"}
	switch {
	case len(file.Quadratic) > 0:
		kind, solve, foreign = "QP", m.solveQP, []string{"incumbents", "start", "node-limit", "ranging", "textbook"}
	case file.HasIntegers() || file.HasDisjunctions():
		kind, solve, foreign = "MIP", m.solveMIP, []string{"iteration-limit", "ranging"}
	}
	if err := refuse(s.cmd, "to this "+kind, foreign...); err != nil {
		return answer{}, err
	}
	if s.cmd.Flags().Changed("start") {
		file.start, err = await(ctx, func() ([]float64, error) { return readStart(m.start, file.Problem) })
		if err != nil {
			return answer{}, err
		}
	}
	result, solution, err := solve(ctx, file, s)
	if err != nil {
		return answer{}, fmt.Errorf("%s: %w", path, err)
	}
	found := answer{outcome: result, solution: solution, after: solution.summary()}
	found.Notes = slices.Concat(file.warnings, result.Notes)
	found.before.add("Model", "%s: %s", path, describeModel(kind, file.Problem))
	if err := m.explainVerdict(ctx, file.Problem, &found); err != nil {
		return answer{}, fmt.Errorf("%s: %w", path, err)
	}
	found.note(solving.NoteOnHugeCosts(file.Problem, solution.X))
	return found, nil
}

func (m *modelSolver) solveLP(ctx context.Context, file modelFile, s *session) (outcome, modelSolution, error) {
	options := simplex.Options{IterationLimit: m.iterationLimit, Ranging: m.ranging, NoPresolve: m.textbook}
	if s.progress.isOnTerminal() { // A call for every pivot is not worth a line in a log.
		options.Observer = func(p simplex.Pivot) { s.progress.update(progressState{iterations: p.Iteration}) }
	}
	if m.trace {
		options.Observer, options.NoPresolve = trace.Simplex(s.cmd.ErrOrStderr(), file.Problem), true
	}
	if s.record(file.Problem, "Simplex method") && report.IsPlanar(file.Problem) {
		options.Observer, options.NoPresolve = both(options.Observer, s.recorder.Pivots()), true
	}
	r, err := simplex.Solve(ctx, file.Problem, options)
	result := continuousOutcome(r.Status, r.Objective, r.Iterations)
	if r.Status != model.Optimal && r.Status != model.NumericalFailure {
		result.Bound = number(r.Objective)
	}
	return result, modelSolution{file.Problem, r}, err
}

func (m *modelSolver) solveQP(ctx context.Context, file modelFile, s *session) (outcome, modelSolution, error) {
	options := qp.Options{IterationLimit: m.iterationLimit}
	if s.progress != nil {
		options.Observer = func(i qp.Iteration) { s.progress.update(progressState{iterations: i.Number}) }
	}
	if m.trace {
		options.Observer = trace.InteriorPoint(s.cmd.ErrOrStderr())
	}
	s.record(file.Problem, "Interior-point method")
	r, err := qp.Solve(ctx, file.Problem, options)
	vectors := simplex.Result{X: r.X, Duals: r.Duals, ReducedCosts: r.ReducedCosts, Farkas: r.Farkas, Ray: r.Ray}
	result := continuousOutcome(r.Status, r.Objective, r.Iterations)
	result.Notes = r.Warnings
	for _, warning := range r.Warnings {
		s.warn(warning)
	}
	return result, modelSolution{file.Problem, vectors}, err
}

func (m *modelSolver) solveMIP(ctx context.Context, file modelFile, s *session) (outcome, modelSolution, error) {
	options := bnb.Options{Gap: float64(m.gap), NodeLimit: m.nodeLimit, Threads: m.threads, Seed: m.seed}
	if m.textbook {
		options.Disable = trace.Plain
	} else if m.report != "" && report.IsPlanar(file.Problem) { // The picture is of the model as it is written.
		options.Disable = trace.Plain &^ bnb.AllCuts
	}
	if s.progress != nil {
		options.Observer = func(p bnb.Event) {
			s.progress.update(progressState{searching: true, bound: number(p.Bound), incumbent: number(p.Objective), nodes: p.Nodes})
		}
	}
	watch, finish := s.watchSearch(file.Problem, options.Disable)
	options.Observer = both(options.Observer, watch)
	var incumbents []incumbent
	if m.incumbents {
		options.Observer = listIncumbents(&incumbents, s.start, options.Observer)
	}
	if file.start != nil {
		options.Starts = [][]float64{file.start}
	}
	r, err := bnb.Solve(ctx, file.Problem, options)
	finish(r)
	result := searchOutcome(r.Status, r.Objective, r.Bound, r.Gap)
	result.Incumbents = incumbents
	result.Iterations, result.Nodes, result.Cuts = &r.Iterations, &r.Nodes, &r.Cuts
	return result, modelSolution{file.Problem, simplex.Result{X: r.X}}, err
}

func continuousOutcome(status model.Status, objective float64, iterations int) outcome {
	result := emptyOutcome(status)
	if status == model.Optimal {
		result = searchOutcome(status, objective, objective, 0)
	}
	result.Iterations = &iterations
	return result
}

func describeModel(kind string, problem *model.Problem) string {
	nonzeros, integers, semis := solving.CountTerms(problem.Rows), 0, 0
	for _, v := range problem.Vars {
		if v.Integer {
			integers++
		}
		if v.Semi {
			semis++
		}
	}
	variables := english.Count(len(problem.Vars), "variable")
	if integers > 0 {
		variables += fmt.Sprintf(" (%d integer)", integers)
	}
	parts := []string{kind, problem.Sense.String(), variables, english.Count(len(problem.Rows), "row"), english.Count(nonzeros, "nonzero")}
	addAny := func(count int, noun string) {
		if count > 0 {
			parts = append(parts, english.Count(count, noun))
		}
	}
	addAny(len(problem.Indicators), "indicator row")
	addAny(len(problem.Sets), "ordered set")
	addAny(semis, "semi-continuous variable")
	return strings.Join(parts, ", ")
}
