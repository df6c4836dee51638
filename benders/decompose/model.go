package decompose

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/english"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// Model splits a linear or mixed-integer program. If split is nil, the integer variables go to the master, and the
// others make as many independent blocks as they can. It is an error, which names the row, if a row joins two blocks.
// Under any split, a continuous variable that only stands in for a binary beside a big M goes to the master, as a binary.
//
// Indicator rows give combinatorial cuts. Ordered sets and semi-continuous variables are refused.
func Model(p *model.Problem, split Split) (*Decomposition, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	plain := *p // with the indicator rows as its last rows
	plain.Indicators = nil
	if err := plain.RefuseDisjunctions("Benders decomposition"); err != nil {
		return nil, err
	}
	plain.Rows = slices.Clip(p.Rows)
	for _, c := range p.Indicators {
		plain.Rows = append(plain.Rows, c.Row)
	}
	if len(p.Quadratic) > 0 {
		return nil, errors.New("a model with a quadratic objective cannot be decomposed")
	}
	plain.Vars = withWholeStandIns(&plain, len(p.Rows))
	if split == nil {
		split = automatic(&plain)
	}
	if err := split.validate(p); err != nil {
		return nil, err
	}
	split = split.withStandInsInMaster(p.Vars, plain.Vars)
	m := &modelBlocks{problem: p}
	d := &Decomposition{master: &model.Problem{Name: p.Name, Sense: p.Sense, Offset: p.Offset}, source: m}
	numbers := split.numbering()
	local := m.dealVariables(d, plain.Vars, split, numbers)
	m.nonnegative = !slices.ContainsFunc(d.master.Vars, func(v model.Variable) bool { return v.Lower < 0 })
	if err := m.dealRows(d, &plain, split, numbers, local); err != nil {
		return nil, err
	}
	for _, block := range m.blocks {
		size := formSize(block.Form)
		d.blockSize += size
		if size > d.largestBlock {
			d.largestBlock, d.sifted = size, recourse.IsWide(block.Problem)
		}
	}
	m.describe(d)
	return d, nil
}

// modelBlocks are the blocks of a model. Each has a matrix of its own, and so keeps an LP of its own.
type modelBlocks struct {
	problem     *model.Problem
	masterVars  []model.Var // in the model
	blocks      []modelBlock
	nonnegative bool // all of the master's variables
}

type modelBlock struct {
	benders.Form
	vars       []model.Var          // in the model
	integers   []model.Var          // in the form
	conditions []recourse.Condition // of its last rows
}

// dealVariables gives each variable to the master or its block, and returns the number that it has there.
func (m *modelBlocks) dealVariables(d *Decomposition, vars []model.Variable, split Split, numbers map[int]int) []model.Var {
	m.blocks = make([]modelBlock, len(numbers))
	for b := range m.blocks {
		m.blocks[b].Problem = &model.Problem{}
	}
	local := make([]model.Var, len(split))
	for j, v := range vars {
		if split[j] == Master {
			local[j], m.masterVars = d.master.AddVar(v), append(m.masterVars, model.Var(j))
			continue
		}
		block := &m.blocks[numbers[split[j]]]
		local[j] = block.Problem.AddVar(model.Variable{Lower: v.Lower, Upper: v.Upper, Cost: m.problem.Sense.Sign() * v.Cost})
		block.vars = append(block.vars, model.Var(j))
		if v.Integer {
			block.integers, d.integerBlocks = append(block.integers, local[j]), true
		}
	}
	return local
}

// dealRows deals out the rows of plain, of which the last are the model's indicator rows.
func (m *modelBlocks) dealRows(d *Decomposition, plain *model.Problem, split Split, numbers map[int]int, local []model.Var) error {
	d.links = make(linkage, len(m.masterVars))
	for i, row := range plain.Rows {
		place, err := split.placeOf(plain, i)
		if err != nil {
			return err
		}
		isIndicator := i >= len(m.problem.Rows)
		if isIndicator && place == Master {
			place = m.placeWithoutVariables(numbers)
		}
		var own, links []model.Term
		for _, t := range row.Terms {
			if t.Coef != 0 && split[t.Var] == place {
				own = append(own, local[t.Var].Times(t.Coef))
			} else if t.Coef != 0 {
				links = append(links, local[t.Var].Times(t.Coef))
			}
		}
		row.Terms = own
		if place == Master {
			d.master.Rows = append(d.master.Rows, row)
			continue
		}
		block := &m.blocks[numbers[place]]
		block.Problem.Rows, block.Links = append(block.Problem.Rows, row), append(block.Links, links)
		d.links.add(row, links)
		if isIndicator {
			d.addCondition(block, m.problem, m.problem.Indicators[i-len(m.problem.Rows)], split, local)
		}
	}
	return nil
}

func (m *modelBlocks) describe(d *Decomposition) {
	d.description = "none"
	switch {
	case len(d.master.Vars) == 0:
		d.obstacle = "there is nothing to split, as no variable goes to the master"
		return
	case len(d.master.Vars) == len(m.problem.Vars):
		d.obstacle = "there is nothing to split, as no variable is left for a block"
		return
	case len(d.links.variables()) == 0:
		d.obstacle = "there is nothing to split, as no block depends on a variable of the master"
		return
	}
	var largest size
	alike := true
	for b, block := range m.blocks {
		s := size{len(block.vars), len(block.integers), len(block.Links)}
		alike = alike && (b == 0 || s == largest)
		if s.vars > largest.vars {
			largest = s
		}
	}
	each := " of "
	if !alike {
		each = ", the largest of "
	}
	d.description = fmt.Sprint("master of ", sizeOf(d.master.Vars, len(d.master.Rows)), "; ", english.Count(len(m.blocks), "block"), each, largest)
	d.findObstacle()
	m.checkIndicators(d)
}

func (m *modelBlocks) bounds() []float64 {
	bounds := make([]float64, len(m.blocks))
	for b, block := range m.blocks {
		bounds[b] = recourse.LeastCost(block.Problem)
	}
	return bounds
}

func (m *modelBlocks) form(block int) *benders.Form { return &m.blocks[block].Form }

func (m *modelBlocks) open(off technique.Set) loader {
	lps := make([]*recourse.LP, len(m.blocks))
	return func(_, b int) (live liveBlock, err error) {
		if lps[b] == nil {
			block := &m.blocks[b]
			lps[b], err = recourse.NewFixed(recourse.Form{Problem: block.Problem, Links: block.Links, Conditions: block.conditions, Nonnegative: m.nonnegative, Off: off})
		}
		return liveBlock{lps[b], 1, m.blocks[b].integers}, err
	}
}

func (m *modelBlocks) openCold(load loader, _ technique.Set) loader { return load }

func (m *modelBlocks) fork(load loader, off technique.Set) loader {
	blocks := make([]liveBlock, len(m.blocks))
	for b := range blocks {
		live, err := load(0, b)
		if err != nil {
			return m.open(off) // which reports the error when the block is solved
		}
		live.LP = live.Fork()
		blocks[b] = live
	}
	return func(_, b int) (liveBlock, error) { return blocks[b], nil }
}

func (m *modelBlocks) guess(context.Context) []float64 { return nil }

func (m *modelBlocks) whole() (*model.Problem, int, error) {
	return m.problem, len(m.problem.Vars), nil
}

// expand solves each block for its own variables, and checks them and their cost against the model.
func (m *modelBlocks) expand(ctx context.Context, load loader, result *Result) error {
	solution := make([]float64, len(m.problem.Vars))
	for k, j := range m.masterVars {
		solution[j] = result.X[k]
	}
	for b, block := range m.blocks {
		live, err := load(0, b)
		if err != nil {
			return err
		}
		values, err := live.solution(ctx, result.X)
		if err != nil {
			return err
		}
		for k, value := range values {
			solution[block.vars[k]] = value
		}
	}
	model.NewRule(m.problem).Round(solution)
	if err := m.problem.CheckFeasible(solution); err != nil {
		return err
	}
	size := 1.0
	for j, v := range m.problem.Vars {
		size += math.Abs(v.Cost * solution[j])
	}
	objective := m.problem.Objective(solution)
	disagreement := math.Abs(objective - result.Objective)
	if disagreement > tolerance.Feasibility*size+tolerance.Rounding*math.Abs(result.Objective) {
		return errors.New("the solution does not cost what its cuts said")
	}
	result.X, result.Note = solution, solving.NoteOnHugeCosts(m.problem, solution)
	// Where a block's rows hold only within the tolerance, the two differ by more than rounding. The solution's own cost counts.
	closed := result.Bound == result.Objective && disagreement <= tolerance.Rounding*size
	result.Objective = objective
	if closed || m.problem.Sense.Sign()*(objective-result.Bound) <= 0 {
		result.Bound, result.Gap = objective, 0
	}
	return nil
}
