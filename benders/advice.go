package benders

// Advice from outside the solve, such as a learned policy's. All of it is checked or only steers the search, so the
// worst advice costs time and nothing else.

import (
	"context"
	"iter"
	"slices"

	"github.com/corepoint/corepoint/benders/internal/known"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// Advisor gives a solve hints. It serves one solve at a time.
type Advisor interface {
	// Advise is called before the first cut, with no root. If the root does not settle the problem, it is called again
	// before the search.
	Advise(ctx context.Context, state *State, root *Root) Advice
}

// Root is the master's relaxation as the search will find it: a minimization, with its cuts, in a unit of its own.
type Root struct {
	Problem  *model.Problem
	Vars     []model.Var // the master's variable for each of its own, or −1 for a θ; the others are fixed at zero
	X, Duals []float64
}

// Advice is in the master's variables. A point of the wrong length, or one that is not finite, is ignored.
type Advice struct {
	Center    []float64           // takes the place of [Problem.Center], if it is given before the first cut
	Solutions [][]float64         // are checked and costed, which takes a round each
	Guesses   iter.Seq[[]float64] // are shown to the problem's heuristic, one by one
	Points    [][]float64         // get cuts

	// Core gives the core point for a round in the tree, or nil to keep the selector's. Where the selector moves the
	// point of separation toward its core point, as [RunningMean] does, it is moved toward this one instead.
	Core func(state *State) []float64

	// Branch names the variable to branch on at a node with the given bounds and point. If that is not a fractional
	// one, the search chooses.
	Branch func(lower, upper, point []float64) model.Var
}

// consult asks the advisor, if there is one, and tries the solutions that it offers.
func (s *solver) consult(ctx context.Context, root *Root, parts *partition) error {
	if s.options.Advisor == nil {
		return nil
	}
	s.begin(Selecting)
	s.advice = s.options.Advisor.Advise(ctx, &s.state, root)
	if root == nil && isPoint(s.advice.Center, len(s.integer)) {
		s.state.Center = s.withinBounds(s.advice.Center)
	}
	s.begin(Improving)
	defer s.resume()
	for _, x := range s.advice.Solutions {
		if !isPoint(x, len(s.integer)) || !slices.Equal(x, s.withinBounds(x)) { // What has been eliminated is no better.
			continue
		}
		if err := s.try(ctx, x, parts); err != nil {
			return err
		}
	}
	if s.advice.Guesses == nil {
		return nil
	}
	for guess := range s.advice.Guesses {
		if !isPoint(guess, len(s.integer)) {
			continue
		}
		if err := s.runHeuristic(ctx, s.withinBounds(guess), parts); err != nil {
			return err
		}
	}
	return nil
}

// consultBeforeSearch shows the advisor the root, and follows its advice.
func (s *solver) consultBeforeSearch(ctx context.Context) error {
	if s.options.Advisor == nil {
		return nil
	}
	m := s.master
	root := &Root{Problem: m.integerProblem(), Vars: slices.Clone(m.variables), X: slices.Clone(m.lp.Values()), Duals: slices.Clone(m.lp.Duals())}
	for c, v := range root.Vars {
		if m.isTheta(v) {
			root.Vars[c] = none
		}
	}
	if err := s.consult(ctx, root, m.parts); err != nil {
		return err
	}
	return s.cutAtAdvisedPoints(ctx)
}

// cutAtAdvisedPoints gives the master the cuts of the latest advice's points.
func (s *solver) cutAtAdvisedPoints(ctx context.Context) error {
	for _, point := range s.advice.Points {
		if !isPoint(point, len(s.integer)) {
			continue
		}
		point = s.withinBounds(point)
		found, err := s.separate(ctx, Choice{Point: point}, s.master.parts)
		if err != nil {
			return err
		}
		s.master.addRows(cutRow, s.allRows(found, point))
	}
	return nil
}

// isFamiliar reports whether the advisor has brought what solves much like this one have found.
func (s *solver) isFamiliar() bool {
	keeper, ok := s.options.Advisor.(known.Keeper)
	return ok && keeper.KnownDuals() != nil && keeper.KnownDuals().Familiar
}

func (s *solver) withinBounds(point []float64) []float64 {
	inside := make([]float64, len(point))
	for j, value := range point {
		inside[j] = min(max(value, s.state.Lower[j]), s.state.Upper[j])
	}
	return inside
}

// steer puts the advised core point in place of the selector's.
func (s *solver) steer(choices []Choice) {
	if s.advice.Core == nil || s.state.Node == 0 {
		return
	}
	core := s.advice.Core(&s.state)
	if !isPoint(core, len(s.integer)) {
		return
	}
	core = s.withinBounds(core)
	for k, choice := range choices {
		if slices.Equal(choice.Point, s.state.Point) {
			choices[k].Core = core
		} else {
			choices[k].Point = slices.Clone(s.state.Point)
			numeric.Blend(choices[k].Point, meanShare, core)
		}
	}
}

// advisedBranching returns the search's callback for [Advice.Branch], or nil.
func (s *solver) advisedBranching() func(bnb.Node, []float64) model.Var {
	if s.advice.Branch == nil {
		return nil
	}
	return func(node bnb.Node, columns []float64) model.Var {
		m := s.master
		v := s.advice.Branch(m.point(node.Lower), m.point(node.Upper), m.point(columns))
		if v < 0 || m.isTheta(v) {
			return none
		}
		return m.column[v]
	}
}
