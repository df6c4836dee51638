package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/corepoint/corepoint/cmd/corepoint/internal/plan"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/report"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
	"github.com/corepoint/corepoint/internal/files/atomicfile"
	"github.com/corepoint/corepoint/model"
)

func (f *solveFlags) bindReport(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.report, "report", "", "write a page that shows the solve to this .html `file`")
}

func (s *session) checkReport(inputs []string) error {
	if s.report != "" && filepath.Clean(s.report) == filepath.Clean(s.solution) {
		return usagef("--report and --solution name the same file")
	}
	return checkOutput(s.cmd, "report", inputs...)
}

func (s *session) saveReport(found answer) error {
	if s.report == "" {
		return nil
	}
	if s.recorder == nil || found.solution == nil {
		s.warn("stopped before the solve began, so " + s.report + " was not written")
		return nil
	}
	page := report.Summary{
		Title: s.title(), Bound: float64(found.Bound), Objective: float64(found.Objective),
		Predicted: s.predicted, Optimal: found.Status == model.Optimal,
	}
	input := found.before
	switch solution := found.solution.(type) {
	case hubSolution:
		page.Solution, page.Tables = solution.Solution, append([]plan.Table{curveTable(found.Curve)}, solution.Tables()...)
		found.after = found.after.without("Allocation", "Tours", "Costs", "Throughput", "Curve") // The tables have them.
		for _, point := range found.Curve {
			if point.Objective.exists() {
				page.Curve = append(page.Curve, [2]float64{float64(point.HubCount), float64(point.Objective)})
			}
		}
	case modelSolution:
		found.after = append(solution.longSummary(), found.after.without("Solution")...)
		if found.Status != model.Unbounded { // whose point is only one of many
			page.X = solution.X
		}
	}
	found.before = nil
	page.Input, page.Answer = append(input.lines(), s.assumptions(slices.Concat(input, found.after), found.Notes)...), found.summary().lines()
	return atomicfile.Write(s.report, func(w io.Writer) error { return s.recorder.Write(w, page) })
}

func (s *session) title() string {
	switch {
	case s.cmd.Flags().Changed("random"):
		return fmt.Sprintf("A random instance of %s nodes", s.cmd.Flag("random").Value)
	case s.cmd.Flags().Changed("flows") && s.cmd.Flags().NArg() == 0:
		return filepath.Base(s.cmd.Flag("flows").Value.String())
	case s.cmd.Flags().Arg(0) == "-":
		return "Standard input"
	}
	return filepath.Base(s.cmd.Flags().Arg(0))
}

// record begins the report of a model that is solved whole, and reports whether one is wanted.
func (s *session) record(p *model.Problem, method string) bool {
	if s.report != "" {
		s.recorder, s.method = report.NewRecorder(s.start, nil), method
		s.recorder.Whole(p, method)
	}
	return s.report != ""
}

// assumptions returns the notes that the summary of the input lacks, the method, and the command line.
func (s *session) assumptions(input summary, notes []string) (lines []report.Line) {
	told := strings.Join(input, "\n")
	for _, note := range notes {
		if !strings.Contains(told, strings.TrimPrefix(note, "split: ")) {
			lines = append(lines, report.Line{Label: "Note", Text: note})
		}
	}
	return append(lines,
		report.Line{Label: "Method", Text: s.method},
		report.Line{Label: "Command", Text: "corepoint " + strings.Join(os.Args[1:], " ")},
		report.Line{Label: "Version", Text: version()})
}

// lines parts each line's label from its text. The label's column ends with a space.
func (s summary) lines() []report.Line {
	const column = 12
	lines := make([]report.Line, len(s))
	for k, line := range s {
		lines[k] = report.Line{Label: strings.TrimSpace(line[:column]), Text: line[column:]}
	}
	return lines
}

// without leaves out the lines under the given labels.
func (s summary) without(labels ...string) (kept summary) {
	label := ""
	for k, line := range s.lines() {
		label = cmp.Or(line.Label, label)
		if !slices.Contains(labels, label) {
			kept = append(kept, s[k])
		}
	}
	return kept
}

// longSummary lists more of a solution than a terminal has room for.
func (s modelSolution) longSummary() (lines summary) {
	const most = 100
	var values []string
	for j, value := range roundoff.Solution(s.problem, s.X) {
		if value != 0 {
			values = append(values, fmt.Sprintf("%s\u00a0=\u00a0%s", s.variable(j).Name, number(value).brief()))
		}
	}
	if len(values) > most {
		values = append(values[:most], fmt.Sprintf("and %d more, which --solution FILE writes", len(values)-most))
	}
	if len(values) > 0 {
		lines.add("Nonzeros", "%s", strings.Join(values, ", "))
	}
	return lines
}
