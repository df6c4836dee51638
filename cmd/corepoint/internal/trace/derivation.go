package trace

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
	"github.com/corepoint/corepoint/internal/english"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

const (
	mostLines     = 16 // of one derivation; the rest are added up
	fewRows       = 4  // A block with no more shows those that add nothing too.
	mostLineTerms = 6

	// derivationWork is the total size of the blocks whose multipliers are recovered, which takes a few seconds.
	derivationWork = 1_000_000
)

// derivation is a cut as a sum.
type derivation struct {
	lines []summand
	rests []summand // what is not a row times its dual; each has the multiplier 1
}

// tellDerivation writes the lines that add up to the cut of an event, and reports whether there were any.
func (s *roundStory) tellDerivation(e benders.Event) bool {
	describer, ok := e.State.Problem.Subproblem.(Describer)
	if !ok || len(e.Items) == 0 || s.work > derivationWork {
		return false
	}
	d := s.deriveCut(describer, e)
	if len(d.lines) == 0 {
		return false
	}
	weights := "its dual"
	if e.Cut.Kind == benders.Feasibility {
		weights = "its entry in the ray"
	}
	s.detail("Each row's right side, times %s:", weights)
	s.writeTable(d)
	if s.work > derivationWork {
		s.detail("The blocks are large, so later cuts are given without their rows.")
	}
	return true
}

// deriveCut derives the first blocks of a cut, and accounts for all the rest of it.
func (s *roundStory) deriveCut(describer Describer, e benders.Event) (d derivation) {
	point := s.separated
	if e.Origin != "" {
		point = nil // The duals are those of other points.
	}
	var derived []summand // the cuts of the blocks whose rows are in the lines
	for _, item := range e.Items {
		if len(d.lines) >= mostLines || s.work > derivationWork {
			break
		}
		form := describer.Describe(item.Block, point, e.State.Lower, e.State.Upper)
		s.work += len(form.Problem.Vars) + solving.CountTerms(form.Problem.Rows)
		d.addBlock(form, derive(form, &item.Cut, point, e.State))
		derived = append(derived, summand{multiplier: 1, Expr: model.Expr{Constant: item.Constant, Terms: item.Terms}})
	}
	if len(d.lines) > mostLines+1 {
		var sum model.Expr
		for _, line := range d.lines[mostLines:] {
			sum = sum.Plus(line.Times(line.multiplier))
		}
		d.rests = append(d.rests, summand{english.Count(len(d.lines)-mostLines, "more row"), 1, sum})
		d.lines = d.lines[:mostLines]
	}
	if e.Cut.Kind == benders.Optimality {
		d.addRest("the other blocks", remainder(e.Cut, derived, nil))
	}
	lifted := remainder(e.Cut, slices.Concat(d.lines, d.rests), e.State)
	if len(lifted.Terms) == 0 && lifted.Constant < 0 {
		d.addRest("what the solver's duals gave up", lifted)
	} else {
		d.addRest("lifting, valid at the master's solutions", lifted)
	}
	d.addRest("0, as these variables are fixed", remainder(e.Cut, slices.Concat(d.lines, d.rests), nil))
	return d
}

func (d *derivation) addBlock(form *benders.Form, lines []summand) {
	size := 0.0
	for _, line := range lines {
		size = max(size, line.multiplier, -line.multiplier)
	}
	for _, line := range lines {
		line.multiplier = roundoff.Clean(line.multiplier, size)
		counts := line.multiplier != 0 && (line.Constant != 0 || len(line.Terms) > 0)
		if counts || len(form.Links) <= fewRows {
			line.label = label(form.Problem.Name, "", 0) + ": " + line.label
			d.lines = append(d.lines, line)
		}
	}
}

func (d *derivation) addRest(label string, rest model.Expr) {
	if rest.Constant != 0 || len(rest.Terms) > 0 {
		d.rests = append(d.rests, summand{label, 1, rest})
	}
}

// writeTable aligns the labels, the multipliers and what they multiply.
func (s *roundStory) writeTable(d derivation) {
	labelWidth, numberWidth := 0, 0
	for _, line := range d.lines {
		labelWidth, numberWidth = max(labelWidth, utf8.RuneCountInString(line.label)), max(numberWidth, len(number(line.multiplier)))
	}
	write := func(columns, right string) {
		s.detail("%s", strings.ReplaceAll("  "+columns, " ", glue)+right)
	}
	for _, line := range d.lines {
		right := s.name.Affine(line.Constant, line.Terms, mostLineTerms)
		if strings.Contains(right, " ") || strings.HasPrefix(right, "-") {
			right = "(" + right + ")"
		}
		write(fmt.Sprintf("%-*s   %*s × ", labelWidth, line.label, numberWidth, number(line.multiplier)), right)
	}
	for _, rest := range d.rests {
		write(fmt.Sprintf("%-*s   ", labelWidth, rest.label+":"), s.name.Affine(rest.Constant, rest.Terms, mostLineTerms))
	}
}
