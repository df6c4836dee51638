package benders

// Advice from outside the solve, such as a learned policy's. All of it is checked or only steers the search, so the
// worst advice costs time and nothing else.

import (
	"context"
	"iter"
	"slices"

	"github.com/corepoint/corepoint/benders/internal/known"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/hint"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// Advisor gives a solve hints. It serves one solve at a time.
type Advisor interface {
	// Advise is called before the first cut, with no root. If the root does not settle the problem, it is called again
	// before each search.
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
	if root == nil {
		s.adoptPlan()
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

// plan returns what the advisor says that the solve can do without.
func (s *solver) plan() hint.Plan {
	if planner, ok := s.options.Advisor.(hint.Planner); ok {
		return planner.Plan()
	}
	return hint.Plan{}
}

// adoptPlan switches off what the plan does without.
func (s *solver) adoptPlan() {
	plan := s.plan()
	if plan.Off != 0 {
		s.off |= plan.Off
		s.openLocalSearch()
	}
	if plan.NoCuttingPlanes {
		plain := *s.problem
		plain.CuttingPlanes = false
		s.problem = &plain
	}
	isFirstStart := s.rounds == 0 // A solve that starts over has its observers already.
	if advisor, ok := s.options.Advisor.(Observer); ok && plan.Observes && isFirstStart {
		own := s.options.Observer
		s.options.Observer = ObserverFunc(func(event Event) {
			advisor.Observe(event)
			if own != nil {
				own.Observe(event)
			}
		})
	}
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
	return s.cutAt(ctx, s.advice.Points)
}

// followFirstAdvice does the part of it that had to wait for the master.
func (s *solver) followFirstAdvice(ctx context.Context) error {
	if err := s.cutAt(ctx, s.advice.Points); err != nil {
		return err
	}
	return s.searchOnTrust(ctx)
}

// cutAt gives the master the cuts of some points.
func (s *solver) cutAt(ctx context.Context, points [][]float64) error {
	for _, point := range points {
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

// advisedBranching returns the search's callback for an advisor that chooses branches, or nil.
func (s *solver) advisedBranching() func(bnb.Node, []float64) model.Var {
	chooser, ok := s.options.Advisor.(hint.Chooser)
	if !ok {
		return nil
	}
	return func(node bnb.Node, columns []float64) model.Var {
		m := s.master
		v := chooser.ChooseBranch(hint.Node{ID: node.ID, Lower: m.point(node.Lower), Upper: m.point(node.Upper), Point: m.point(columns)})
		if v < 0 || m.isTheta(v) {
			return none
		}
		return m.column[v]
	}
}
