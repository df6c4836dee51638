package decompose

// The blocks as a reader should see them.

import (
	"math"
	"slices"
	"strconv"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// Describe returns a block with the names of the model. It serves the command's trace and report.
func (s *subproblem) Describe(block int, point, _, _ []float64) *benders.Form {
	return s.source.named(block, point)
}

// named frees the indicator rows that the point switches off.
func (m *modelBlocks) named(b int, point []float64) *benders.Form {
	block := &m.blocks[b]
	p := &model.Problem{Name: "block " + strconv.Itoa(b+1), Vars: slices.Clone(block.Problem.Vars), Rows: slices.Clone(block.Problem.Rows)}
	for k, j := range block.vars {
		p.Vars[k].Name = solving.VariableName(m.problem, j)
	}
	for k, c := range block.conditions {
		if point != nil && c.IsOff(point) {
			row := &p.Rows[len(p.Rows)-len(block.conditions)+k]
			row.Lower, row.Upper = math.Inf(-1), math.Inf(1)
		}
	}
	return &benders.Form{Problem: p, Links: block.Links}
}

func (s *scenarios) named(scenario int, _ []float64) *benders.Form {
	form := s.form(scenario)
	form.Problem.Name = "scenario " + strconv.Itoa(scenario+1)
	for k := range form.Problem.Vars {
		form.Problem.Vars[k].Name = solving.VariableName(s.problem.Core, s.problem.FirstVars+k)
	}
	return form
}
