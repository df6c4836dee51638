package main

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/corepoint/corepoint/cmd/corepoint/internal/flagtype"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/report"
	"github.com/corepoint/corepoint/internal/files/atomicfile"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// solveFlags are the flags of every command that solves something.
type solveFlags struct {
	json, quiet bool
	timeLimit   flagtype.Limit
	gap         flagtype.Gap
	nodeLimit   int
	threads     int
	seed        uint64
	solution    string
	trace       bool
	report      string
}

func (f *solveFlags) bind(cmd *cobra.Command, defaultGap string) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.json, "json", false, "print the result as one JSON object")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
	flags.BoolVar(&f.trace, "trace", false, "narrate each step of a small solve on standard error")
	flags.StringVar(&f.solution, "solution", "", "write the solution to this `file`: CSV if it ends in .csv, otherwise JSON")
	flags.Var(&f.timeLimit, "time-limit", "stop after this long, reading included, as in 90s or 5m; a bare number is seconds")
	flags.Var(&f.gap, "gap", "stop when the bound is this close to the objective (default "+defaultGap+")")
	flags.Var(flagtype.Count(&f.nodeLimit), "node-limit", "stop after `N` nodes of the search")
	flags.IntVar(&f.threads, "threads", 0, "use at most `N` threads; the answer does not depend on it (default: all cores)")
	flags.Uint64Var(&f.seed, "seed", 0, "the `seed` of every random choice")
}

// session is one solve, from the start of its clock to the printing of its result.
type session struct {
	*solveFlags
	cmd      *cobra.Command
	start    time.Time
	progress *progress
	recorder *report.Recorder

	// For the report:
	method    string
	predicted bool // a network chooses the core points
}

// answer is what a solve found.
type answer struct {
	outcome
	before, after summary // what was read, and the solution in words
	solution      solutionWriter
	saveMore      func(outcome) error // writes the files that a command's own flags name; it may be nil
}

// solutionWriter writes the file that --solution names.
type solutionWriter interface {
	writeJSON(w io.Writer, result outcome) error
	records() [][]string // for CSV, with headings
}

// execute calls solve within the time limit and prints its answer. Solve may return the context's error if
// it is stopped before there is anything to tell. The inputs are protected from being overwritten.
func (f *solveFlags) execute(cmd *cobra.Command, inputs []string, solve func(context.Context, *session) (answer, error)) error {
	s := f.newSession(cmd)
	if err := s.check(inputs); err != nil {
		return err
	}
	found, err := s.run(solve)
	if err != nil {
		return err
	}
	if err := errors.Join(s.save(found), found.saveMoreFiles(), s.saveReport(found), s.print(found)); err != nil {
		return err
	}
	switch found.Status {
	case model.Interrupted:
		return context.Canceled
	case model.NumericalFailure:
		return errors.New("the solver's answer did not pass its check on the original data; rescaling the model may help")
	}
	return nil
}

func (f *solveFlags) newSession(cmd *cobra.Command) *session {
	return &session{solveFlags: f, cmd: cmd, start: time.Now()}
}

// run calls solve within the time limit, and shows its progress.
func (s *session) run(solve func(context.Context, *session) (answer, error)) (answer, error) {
	ctx := s.cmd.Context()
	if s.timeLimit.Given {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.timeLimit.Duration)
		defer cancel()
	}
	if !s.quiet && !s.trace {
		s.progress = startProgress(s.cmd.ErrOrStderr(), s.start)
	}
	found, err := solve(ctx, s)
	s.progress.stop()
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		found, err = answer{outcome: emptyOutcome(solving.Halted(ctx))}, nil
	}
	found.Seconds = time.Since(s.start).Round(time.Microsecond).Seconds()
	return found, err
}

func (s *session) check(inputs []string) error {
	switch format := formatOf(s.solution); {
	case s.threads < 0:
		return usagef("--threads %d is negative", s.threads)
	case format == "xlsx" || format == "xls":
		return usagef("--solution writes JSON or CSV; a spreadsheet opens a file that ends in .csv")
	case isCompressed(s.solution) || isCompressed(s.report):
		return usagef("--solution and --report do not compress what they write")
	}
	return errors.Join(checkOutput(s.cmd, "solution", inputs...), s.checkReport(inputs))
}

func (s *session) print(found answer) error {
	if s.json {
		return writeJSON(s.cmd.OutOrStdout(), found.outcome)
	}
	return found.summary().write(s.cmd.OutOrStdout())
}

func (s *session) save(found answer) error {
	if s.solution == "" {
		return nil
	}
	if found.solution == nil {
		s.warn("stopped before the input was read, so " + s.solution + " was not written")
		return nil
	}
	return atomicfile.Write(s.solution, func(w io.Writer) error {
		if formatOf(s.solution) == "csv" {
			return writeCSV(w, found.solution.records())
		}
		return found.solution.writeJSON(w, found.outcome)
	})
}

func (a answer) saveMoreFiles() error {
	if a.saveMore == nil {
		return nil
	}
	return a.saveMore(a.outcome)
}

// warn prints a message that --quiet does not hide.
func (s *session) warn(message string) {
	s.progress.pause(func() { s.cmd.PrintErrln("warning:", message) })
}
