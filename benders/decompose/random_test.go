package decompose_test

import (
	"math"
	"math/rand/v2"

	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/smps"
)

// generator draws models around a planted point, so that most are feasible.
type generator struct {
	*rand.Rand
	problem *model.Problem
	planted []float64
	unit    float64 // of cost

	openIntegers bool // whether integers may lack a bound
}

func newGenerator(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 8))}
	g.unit = []float64{1, 1, 1e-3, 1e4}[g.IntN(4)]
	g.problem = &model.Problem{Sense: model.Sense(g.IntN(2)), Offset: g.unit * g.number(20)}
	return g
}

// number is from −limit to limit, and often whole, which makes ties.
func (g *generator) number(limit int) float64 {
	value := float64(g.IntN(2*limit+1) - limit)
	if g.IntN(4) == 0 {
		value += float64(g.IntN(100)) / 100
	}
	return value
}

type domain int

const (
	binary domain = iota
	integer
	continuous
)

func (g *generator) variable(kind domain) model.Var {
	value := float64(g.IntN(7) - 2)
	v := model.Variable{Lower: value - float64(g.IntN(4)), Upper: value + float64(g.IntN(5)), Integer: kind != continuous}
	v.Cost = g.unit * g.number(9)
	gains := g.problem.Sense.Sign()*v.Cost < 0 // by rising
	switch open := g.IntN(24); {
	case kind == binary:
		value, v.Lower, v.Upper = float64(g.IntN(2)), 0, 1
	case kind == integer && !g.openIntegers:
	case open == 0 && kind == continuous:
		v.Lower, v.Upper = math.Inf(-1), math.Inf(1)
	case open < 8 && gains == (open > 1):
		v.Lower = math.Inf(-1)
	case open < 8:
		v.Upper = math.Inf(1)
	}
	g.planted = append(g.planted, value)
	return g.problem.AddVar(v)
}

func (g *generator) variables(count int, kinds ...domain) []model.Var {
	vars := make([]model.Var, count)
	for k := range vars {
		vars[k] = g.variable(kinds[g.IntN(len(kinds))])
	}
	return vars
}

// row adds an inequality, an equation or a range with at least one of the own variables.
func (g *generator) row(own, others []model.Var) {
	var row model.Row
	sure, density := g.IntN(len(own)), g.Float64()
	for k, v := range own {
		if k == sure || g.Float64() < density {
			row.Terms = append(row.Terms, v.Times(g.number(5)))
		}
	}
	for _, v := range others {
		if g.IntN(3) == 0 {
			row.Terms = append(row.Terms, v.Times(g.number(8)))
		}
	}
	activity := row.Activity(g.planted)
	if k := len(row.Terms) - 1; len(others) > 0 && row.Terms[k].Var < own[0] && g.problem.Vars[row.Terms[k].Var].Integer && g.IntN(8) == 0 {
		row.Terms[k].Coef *= 1e4 // a big M
		activity = row.Activity(g.planted)
	}
	if g.IntN(25) == 0 {
		activity += g.number(20)
	}
	row.Lower, row.Upper = activity-float64(g.IntN(6)), activity+float64(g.IntN(6))
	switch g.IntN(8) {
	case 0:
		row.Lower, row.Upper = activity, activity
	case 1, 2, 3:
		row.Lower = math.Inf(-1)
	case 4, 5, 6:
		row.Upper = math.Inf(1)
	}
	g.problem.Rows = append(g.problem.Rows, row)
}

// shapes are the domains of the master and of the blocks that cuts can solve.
var shapes = [][2][]domain{
	{{binary}, {continuous}},
	{{binary, integer}, {continuous}},
	{{binary, integer, continuous}, {continuous}},
	{{continuous}, {continuous}},
	{{binary}, {binary, integer, continuous}},
}

// firstStage adds the master, and returns it with the domains of the blocks.
func (g *generator) firstStage() ([]model.Var, []domain) {
	shape := shapes[g.IntN(len(shapes))]
	g.openIntegers = true
	master := g.variables(2+g.IntN(7), shape[0]...)
	g.openIntegers = false
	for range g.IntN(3) {
		g.row(master, nil)
	}
	return master, shape[1]
}

func (g *generator) block(master []model.Var, kinds []domain) []model.Var {
	own := g.variables(1+g.IntN(5), kinds...)
	for range 1 + g.IntN(5) {
		g.row(own, master)
	}
	return own
}

// randomModel returns a model of blocks, and the split that it was made with.
func randomModel(seed uint64) (*model.Problem, decompose.Split) {
	g := newGenerator(seed)
	master, kinds := g.firstStage()
	split := make(decompose.Split, len(master))
	for b := range 1 + g.IntN(4) {
		for range g.block(master, kinds) {
			split = append(split, 1+b)
		}
	}
	return g.problem, split
}

// randomProgram returns a stochastic program in which every kind of number may be random.
func randomProgram(seed uint64) *smps.Problem {
	g := newGenerator(seed)
	master, kinds := g.firstStage()
	p := &smps.Problem{Core: g.problem, FirstVars: len(master), FirstRows: len(g.problem.Rows), Blocks: make([][]smps.Outcome, 2)}
	own := g.block(master, kinds)
	for b := range p.Blocks {
		count := 1 + g.IntN(5)
		if seed%16 == 0 {
			count += 6 // so that scenarios share lanes
		}
		for range count {
			outcome := smps.Outcome{Probability: float64(g.IntN(5)) / float64(4*count)}
			for range g.IntN(3) {
				// The blocks must not change the same number, so each takes every other kind.
				outcome.Changes = append(outcome.Changes, g.change(p, smps.ChangeKind(b+2*g.IntN(3)), own))
			}
			p.Blocks[b] = append(p.Blocks[b], outcome)
		}
	}
	return p
}

func (g *generator) change(p *smps.Problem, kind smps.ChangeKind, own []model.Var) smps.Change {
	c := smps.Change{Kind: kind, Row: p.FirstRows + g.IntN(len(p.Core.Rows)-p.FirstRows), Var: own[g.IntN(len(own))]}
	activity, slack := p.Core.Rows[c.Row].Activity(g.planted), float64(g.IntN(6))
	switch kind {
	case smps.Coefficient:
		c.Var, c.Value = model.Var(g.IntN(len(p.Core.Vars))), g.number(3)
	case smps.Cost:
		c.Value = g.unit * g.number(9)
	case smps.RowLower:
		c.Value = activity - slack
	case smps.RowUpper:
		c.Value = activity + slack
	case smps.VarLower:
		c.Value = g.planted[c.Var] - slack
	case smps.VarUpper:
		c.Value = g.planted[c.Var] + slack
	}
	return c
}
