package engine

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/report"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/lpfile"
)

const (
	mostModelBytes = 1 << 20
	mostValues     = 60 // of a solution, that are listed
)

func solveModel(ctx context.Context, text string, strategy Strategy, progress func(Reply)) (Reply, error) {
	if len(text) > mostModelBytes {
		return Reply{}, fmt.Errorf("the model has %d bytes, and the playground takes %d; use 'corepoint benders'", len(text), mostModelBytes)
	}
	options, err := strategy.options()
	if err != nil {
		return Reply{}, err
	}
	watch := newWatcher(nil, progress)
	options.Observer = watch
	p, warnings, err := lpfile.Read(strings.NewReader(text))
	if err != nil {
		return Reply{}, err
	}
	split, err := decompose.Model(p, nil)
	if err != nil {
		return Reply{}, err
	}
	result, err := split.Solve(ctx, decompose.Options{Options: options})
	if err != nil {
		return Reply{}, err
	}
	result.Objective, result.Bound = roundoff.Objective(p, result.X, result.Objective), roundoff.Clean(result.Bound, roundoff.CostSize(p))
	if result.Status == model.Unbounded { // Any solution that it has is only one of ever better ones.
		result.X, result.Objective = nil, math.NaN()
	}
	summary := report.Summary{Title: "Your model"}
	say := func(label, text string) {
		if text != "" {
			summary.Answer = append(summary.Answer, report.Line{Label: label, Text: text})
		}
	}
	say("Nonzeros", nonzeros(p, result.X))
	say("Split", split.String())
	say("Solved whole", result.Whole)
	say("Note", result.Note)
	for _, warning := range warnings {
		say("Warning", warning)
	}
	return watch.finish(result.Result, summary)
}

func nonzeros(p *model.Problem, x []float64) string {
	var values []string
	for j, value := range roundoff.Solution(p, x) {
		if value != 0 {
			values = append(values, p.Vars[j].Name+"\u00a0=\u00a0"+spell(value))
		}
	}
	if len(values) > mostValues {
		values = append(values[:mostValues], fmt.Sprintf("and %d more", len(values)-mostValues))
	}
	return strings.Join(values, ", ")
}
