package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/corepoint/corepoint/cmd/corepoint/internal/trace"
	"github.com/corepoint/corepoint/internal/english"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// outcome is the object that --json prints. A count that does not apply to the kind of solve is nil.
type outcome struct {
	Status     model.Status `json:"status"`
	Objective  number       `json:"objective"`
	Bound      number       `json:"bound"`
	Gap        number       `json:"gap"`
	Seconds    float64      `json:"seconds"`
	Iterations *int         `json:"iterations,omitempty"`
	Nodes      *int         `json:"nodes,omitempty"`
	Rounds     *int         `json:"rounds,omitempty"`
	Cuts       *int         `json:"cuts,omitempty"`
	Incumbents []incumbent  `json:"incumbents,omitempty"`
	Hubs       []int        `json:"hubs,omitempty"`
	Allocation []int        `json:"allocation,omitempty"`
	HubNames   []string     `json:"hub_names,omitempty"`
	Names      []string     `json:"names,omitempty"`
	Notes      []string     `json:"notes,omitempty"`
	hubOutcome

	Explanation *explanation `json:"explanation,omitempty"`
}

func emptyOutcome(status model.Status) outcome {
	none := number(math.NaN())
	return outcome{Status: status, Objective: none, Bound: none, Gap: none}
}

// searchOutcome is the outcome of a search. A problem that is infeasible or unbounded has no figures.
func searchOutcome(status model.Status, objective, bound, gap float64) outcome {
	if status == model.Infeasible || status == model.Unbounded {
		return emptyOutcome(status)
	}
	return outcome{Status: status, Objective: number(objective), Bound: number(bound), Gap: number(gap)}
}

// number is a value that is absent unless it is finite.
type number float64

func (n number) exists() bool { return numeric.IsFinite(float64(n)) }

func (n number) MarshalJSON() ([]byte, error) {
	if !n.exists() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n) + 0) // Adding 0 turns −0 into 0.
}

// exact spells the number so that it reads back the same.
func (n number) exact() string {
	const least, most = 1e-4, 1e15 // Between these a number is short enough without an exponent.
	if size := math.Abs(float64(n)); size >= least && size < most {
		return strconv.FormatFloat(float64(n), 'f', -1, 64)
	}
	return strconv.FormatFloat(float64(n)+0, 'g', -1, 64)
}

func (n number) String() string {
	if !n.exists() {
		return "none"
	}
	return strconv.FormatFloat(float64(n)+0, 'g', 11, 64)
}

func (n number) percent() string {
	if !n.exists() {
		return "none"
	}
	return trace.Percent(float64(n))
}

// summary is the result in words: labelled lines.
type summary []string

func (s *summary) add(label, format string, args ...any) {
	line := fmt.Sprintf("%-11s %s", label, fmt.Sprintf(format, args...))
	// Names come from files, and must not steer the terminal.
	*s = append(*s, strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, line))
}

// addAll adds lines under one label.
func (s *summary) addAll(label string, lines []string) {
	for _, line := range lines {
		s.add(label, "%s", line)
		label = ""
	}
}

func (s summary) write(w io.Writer) error {
	_, err := io.WriteString(w, strings.Join(s, "\n")+"\n")
	return err
}

// note adds a remark, if there is one, to the summary and to the JSON.
func (a *answer) note(remark string) {
	if remark != "" {
		a.after.add("Note", "%s", remark)
		a.Notes = append(a.Notes, remark)
	}
}

func (a answer) summary() summary {
	read := a.outcome
	if solution, ok := a.solution.(modelSolution); ok {
		read = solution.clean(read)
	}
	lines := slices.Clone(a.before)
	lines.add("Status", "%s", a.Status)
	if a.Objective.exists() {
		lines.add("Objective", "%s", read.Objective)
	}
	if a.Bound.exists() && a.Nodes != nil {
		lines.add("Bound", "%s (gap %s)", read.Bound, read.Gap.percent())
	}
	for _, found := range a.Incumbents {
		lines.add("Incumbent", "%s at %.3f s", found.Objective, found.Seconds)
	}
	lines = append(lines, a.after...)
	work := fmt.Sprintf("%.3f s", a.Seconds)
	units := []string{"round", "cut", "node", "iteration"}
	for k, count := range []*int{a.Rounds, a.Cuts, a.Nodes, a.Iterations} {
		if count != nil {
			work += ", " + english.Count(*count, units[k])
		}
	}
	lines.add("Work", "%s", work)
	return lines
}

func writeJSON[Object any](w io.Writer, object Object) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}

// writeCSV starts with a byte-order mark if there is more than ASCII, since Excel needs it to see UTF-8.
func writeCSV(w io.Writer, records [][]string) error {
	isWide := func(field string) bool {
		return strings.ContainsFunc(field, func(r rune) bool { return r > unicode.MaxASCII })
	}
	if slices.ContainsFunc(records, func(record []string) bool { return slices.ContainsFunc(record, isWide) }) {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

// asText puts an apostrophe before a name that a spreadsheet would run as a formula.
func asText(name string) string {
	if trimmed := strings.TrimSpace(name); trimmed != "" && strings.ContainsAny(trimmed[:1], "=+-@") {
		return "'" + name
	}
	return name
}
