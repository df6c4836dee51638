package study

import (
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/corepoint/corepoint/internal/files/atomicfile"
)

// SummaryName is the file in a study's directory to which [Report] writes its tables, as Markdown.
const SummaryName = "summary.md"

// report writes every run, and then the tables and figures if the runs agree on the optima.
func (s *study) report() error {
	validation, err := s.results(Validate, nil)
	if err != nil {
		return err
	}
	var chosen, required choices
	if !s.studiesFamilies() {
		chosen = s.choose(validation)
	}
	if s.ChosenOnly {
		required = chosen
	}
	test, err := s.results(Test, required)
	if err != nil {
		return err
	}
	err = atomicfile.Write(filepath.Join(s.directory, "runs.csv"), func(w io.Writer) error {
		return csv.NewWriter(w).WriteAll(slices.Concat([][]string{strings.Fields(csvColumns)}, s.rows(Validate, validation), s.rows(Test, test)))
	})
	if err != nil {
		return err
	}
	if err := checkAgreement(slices.Concat(validation, test)); err != nil {
		return err
	}
	if !s.studiesFamilies() {
		return s.publish(s.summarize(validation, test, chosen))
	}
	page, err := s.summarizeFamilies(validation, test)
	if err != nil {
		return err
	}
	return s.publish(page)
}

// publish writes a summary and its figures.
func (s *study) publish(page *page) error {
	for _, f := range page.figures {
		if err := os.MkdirAll(filepath.Join(s.directory, figureDirectory), 0o777); err != nil {
			return err
		}
		stem := filepath.Join(s.directory, figureDirectory, f.name)
		if err := errors.Join(atomicfile.Write(stem+".svg", f.WriteSVG), atomicfile.Write(stem+".pdf", f.WritePDF)); err != nil {
			return err
		}
	}
	return atomicfile.Write(filepath.Join(s.directory, SummaryName), func(w io.Writer) error {
		_, err := io.WriteString(w, page.String())
		return err
	})
}

// The times come last. Nothing before them depends on the machine, unless a run reaches the time limit.
const csvColumns = `stage routing instance n strategy aggregation status objective bound
	rounds cuts nodes iterations selections seconds selector_seconds pool_seconds`

func (p Plan) rows(stage Stage, results []result) [][]string {
	exact := func(value *float64) string {
		if value == nil {
			return ""
		}
		return strconv.FormatFloat(*value, 'f', -1, 64)
	}
	seconds := func(value float64) string { return strconv.FormatFloat(value, 'f', 6, 64) }
	var rows [][]string
	for _, r := range results {
		for _, how := range p.settings(r.instance, nil) {
			if made, ok := r.find(how); ok {
				rows = append(rows, slices.Concat(
					[]string{string(stage), string(r.routing), r.name, strconv.Itoa(r.Nodes), how.Strategy, how.Aggregation},
					[]string{made.Status.String(), exact(made.Objective), exact(made.Bound)},
					each([]int{made.Rounds, made.Cuts, made.Nodes, made.Iterations, made.Selections}, strconv.Itoa),
					each([]float64{made.Seconds, made.SelectorSeconds, made.PoolSeconds}, seconds),
				))
			}
		}
	}
	return rows
}
