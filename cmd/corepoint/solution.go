package main

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// modelSolution is the answer to an LP, or the part of it that a MIP or QP has too.
type modelSolution struct {
	problem *model.Problem
	simplex.Result
}

// variableEntry and rowEntry are lines of a solution file. What does not apply is left out.
type (
	variableEntry struct {
		Name        string   `json:"name"`
		Value       *number  `json:"value,omitempty"`
		ReducedCost *number  `json:"reduced_cost,omitempty"`
		Ray         *number  `json:"ray,omitempty"`
		Basis       string   `json:"basis,omitempty"`
		CostRange   []number `json:"cost_range,omitempty"`
	}
	rowEntry struct {
		Name     string   `json:"name"`
		Activity *number  `json:"activity,omitempty"`
		Dual     *number  `json:"dual,omitempty"`
		Farkas   *number  `json:"farkas,omitempty"`
		Basis    string   `json:"basis,omitempty"`
		RHSRange []number `json:"rhs_range,omitempty"`
	}
)

func (s modelSolution) variable(j int) variableEntry {
	return variableEntry{
		Name:  solving.VariableName(s.problem, j),
		Value: entry(s.X, j), ReducedCost: entry(s.ReducedCosts, j), Ray: entry(s.Ray, j),
		Basis: s.state(s.Basis.Vars, j), CostRange: interval(s.CostRanges, j),
	}
}

func (s modelSolution) row(i int) rowEntry {
	row := rowEntry{
		Name: solving.RowName(s.problem, i),
		Dual: entry(s.Duals, i), Farkas: entry(s.Farkas, i),
		Basis: s.state(s.Basis.Rows, i), RHSRange: interval(s.RHSRanges, i),
	}
	if s.X != nil {
		row.Activity = new(number(s.problem.Rows[i].Activity(s.X)))
	}
	return row
}

func entry(vector []float64, k int) *number {
	if vector == nil {
		return nil
	}
	return new(number(vector[k]))
}

func interval(ranges []simplex.Range, k int) []number {
	if ranges == nil {
		return nil
	}
	return []number{number(ranges[k].Lower), number(ranges[k].Upper)}
}

func (s modelSolution) state(states []simplex.State, k int) string {
	if s.Status != model.Optimal || states == nil {
		return ""
	}
	return strings.ReplaceAll(states[k].String(), " ", "-")
}

type solutionFile struct {
	Format string `json:"format"`
	outcome
	Variables []variableEntry `json:"variables"`
	Rows      []rowEntry      `json:"rows"`
}

func (s modelSolution) writeJSON(w io.Writer, result outcome) error {
	file := solutionFile{"corepoint-solution/1", result, make([]variableEntry, len(s.problem.Vars)), make([]rowEntry, len(s.problem.Rows))}
	for j := range file.Variables {
		file.Variables[j] = s.variable(j)
	}
	for i := range file.Rows {
		file.Rows[i] = s.row(i)
	}
	return writeJSON(w, file)
}

func (s modelSolution) records() [][]string {
	records := [][]string{{"kind", "name", "value", "dual", "ray", "basis", "range_low", "range_high"}}
	add := func(kind, name, basis string, ends []number, values ...*number) {
		record := []string{kind, asText(name), "", "", "", basis, "", ""}
		for k, value := range values {
			if value != nil {
				record[2+k] = value.exact()
			}
		}
		for k, end := range ends {
			if end.exists() {
				record[6+k] = end.exact()
			}
		}
		records = append(records, record)
	}
	for j := range s.problem.Vars {
		v := s.variable(j)
		add("variable", v.Name, v.Basis, v.CostRange, v.Value, v.ReducedCost, v.Ray)
	}
	for i := range s.problem.Rows {
		r := s.row(i)
		add("row", r.Name, r.Basis, r.RHSRange, r.Activity, r.Dual, r.Farkas)
	}
	return records
}

// clean takes the round-off out of the figures that people read.
func (s modelSolution) clean(result outcome) outcome {
	if s.X == nil {
		return result
	}
	objective := number(roundoff.Objective(s.problem, s.X, float64(result.Objective)))
	switch {
	case result.Bound == result.Objective:
		result.Bound = objective
	case objective == 0:
		result.Bound = number(roundoff.Clean(float64(result.Bound), roundoff.CostSize(s.problem)))
	default:
		result.Bound = number(roundoff.Clean(float64(result.Bound), math.Abs(float64(objective))))
	}
	if objective == 0 && result.Bound == 0 {
		result.Gap = 0
	}
	result.Objective = objective
	return result
}

// summary shows the nonzeros of the solution or ray, if they are few.
func (s modelSolution) summary() (lines summary) {
	const most = 20
	label, vector, name := "Solution", roundoff.Solution(s.problem, s.X), func(j int) string { return s.variable(j).Name }
	switch {
	case s.Ray != nil:
		label, vector = "Ray", roundoff.Vector(s.Ray, 0)
	case s.Farkas != nil:
		label, vector, name = "Farkas ray", roundoff.Vector(s.Farkas, 0), func(i int) string { return s.row(i).Name }
	}
	for k, value := range vector {
		if value == 0 {
			continue
		}
		if len(lines) == most {
			lines = nil
			nonzeros := slices.DeleteFunc(slices.Clone(vector), func(value float64) bool { return value == 0 })
			lines.add(label, "%d nonzeros, which --solution FILE writes", len(nonzeros))
			break
		}
		if len(lines) > 0 {
			lines.add("", "%s = %s", name(k), number(value))
		} else {
			lines.add(label, "%s = %s", name(k), number(value))
		}
	}
	return lines
}
