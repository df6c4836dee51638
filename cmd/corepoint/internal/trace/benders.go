package trace

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
	"github.com/corepoint/corepoint/internal/english"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

const mostCuts = 12 // of one round that are written out

// Benders returns an observer that narrates a decomposition. A round is one call of the separation routine, as in
// [benders.Result]. Cuts are derived under [benders.Options.Itemize], if the subproblem is a [Describer].
// If name is not nil, it names the master's variables.
func Benders(out io.Writer, name func(master *model.Problem, v model.Var) string) benders.Observer {
	return &roundStory{narrator: narrator{out: out}, rename: name}
}

type roundStory struct {
	narrator
	rename func(*model.Problem, model.Var) string
	name   Namer // nil before the first event

	thetas []float64 // the master's, with its point; nil before it has one
	isNew  bool      // the blocks have yet to be solved for that point
	round  int       // the last that was announced
	point  []float64 // where that round solves the blocks, until their cost has been told
	open   bool      // the round may yield more cuts
	cuts   int       // that it has yielded
	parts  int
	fixed  int

	separated  []float64 // where the blocks were last solved
	origin     string    // of the last cut
	closed     bool      // the last solution has met the bound
	infeasible bool      // a block of this round was
	work       int       // see derivationWork
	valueSize  float64

	bound, lastBound string // as last told, alone and with its cause
	lastBoundStep    int

	// If the model is solved whole:
	search *SearchStory
	whole  *Sequencer
	best   float64
}

func (s *roundStory) Observe(e benders.Event) {
	if s.hasEnded() {
		return
	}
	if e.State.Problem.Subproblem == nil {
		s.tellWhole(e)
		return
	}
	if s.name == nil {
		s.introduce(e.State.Problem)
	}
	if s.point != nil && e.Rounds >= s.round {
		s.tellCost(e.State)
	}
	if e.Eliminated > s.fixed {
		s.step("Elimination fixes %s that no better solution could move.", english.Count(e.Eliminated-s.fixed, "variable"))
		s.fixed = e.Eliminated
	}
	switch e.Kind {
	case benders.NodeEvent:
		s.closeRound()
		s.tellNode(e)
	case benders.IncumbentEvent:
		s.tellIncumbent(e)
	case benders.BoundEvent:
		s.closeRound()
		s.tellBound(e)
	default:
		if s.hasMoved(e) {
			s.closeRound()
			s.tellBound(e)
		}
	}
	switch e.Kind {
	case benders.StepEvent:
		s.tellStep(e)
	case benders.RoundEvent:
		s.thetas, s.isNew = slices.Clone(e.Thetas), true
	case benders.CutEvent:
		s.tellCut(e)
	}
}

// hasMoved reports whether the bound reads otherwise than when it was last told.
func (s *roundStory) hasMoved(e benders.Event) bool {
	if s.bound == "" {
		return numeric.IsFinite(e.Bound)
	}
	return s.objective(e.Bound) != s.bound
}

// tellBound gives the bound with its cause, unless the last step has said just that.
func (s *roundStory) tellBound(e benders.Event) {
	text := strings.TrimSpace(e.Cause + " " + s.standing(e.Bound, e.Objective))
	if text != s.lastBound || s.steps != s.lastBoundStep {
		s.step("%s", text)
	}
	s.bound, s.lastBound, s.lastBoundStep = s.objective(e.Bound), text, s.steps
}

func (s *roundStory) tellNode(e benders.Event) {
	s.step("%s", s.node(s.name, asNode(e)))
	s.tellReason(asNode(e))
	if s.hasMoved(e) {
		s.detail("%s %s", e.Cause, s.standing(e.Bound, e.Objective))
	} else {
		s.detail("%s", s.standing(e.Bound, e.Objective))
	}
	s.bound = s.objective(e.Bound)
}

func (s *roundStory) spell(x []float64) string { return s.name.Point(x, s.valueSize) }

func (s *roundStory) introduce(p *benders.Problem) {
	s.name, s.costSize, s.valueSize = NamesOf(p.Master), roundoff.CostSize(p.Master), roundoff.ValueSize(p.Master)
	if s.rename != nil {
		s.name = func(v model.Var) string { return label(s.rename(p.Master, v), "x", int(v)) }
	}
	role := "added to"
	if p.Master.Sense == model.Maximize {
		role = "subtracted from"
	}
	s.step("Benders decomposition: a master of %s, and %s.", english.Count(len(p.Master.Vars), "variable"), english.Count(len(p.Subproblem.Blocks()), "block"))
	s.detail("θ stands for the blocks' cost, and is %s the master's objective.", role)
}

func (s *roundStory) tellStep(e benders.Event) {
	isRound := e.Step == benders.Separating || e.Step == benders.Costing
	if isRound && e.Rounds < s.round {
		return // the same round, tried again with coarser cuts
	}
	s.closeRound()
	if !isRound {
		return
	}
	choice, own := e.Choices[0], e.State.Point
	s.round, s.point, s.open, s.cuts = e.Rounds+1, slices.Clone(choice.Point), true, 0
	s.separated = s.point
	switch {
	case e.Step == benders.Costing:
		s.step("Round %d solves the blocks with their integers, at %s.", s.round, s.spell(choice.Point))
		s.point = nil
		return
	case own == nil && s.round > 1:
		s.step("Round %d. The master is unbounded, so a point on its ray is tried: %s.", s.round, s.spell(choice.Point))
	case own == nil:
		s.step("Round %d starts from a central point: %s.", s.round, s.spell(choice.Point))
	case s.isNew:
		s.step("Round %d. The master proposes %s, with θ%s=%[3]s%s.", s.round, s.spell(own), glue, s.cost(floats.Sum(s.thetas)))
	default:
		s.step("Round %d. The master's proposal is examined again.", s.round)
	}
	s.isNew = false
	if own != nil && !slices.Equal(own, choice.Point) {
		s.detail("The blocks are solved at another point: %s.", s.spell(choice.Point))
	}
	if choice.Core != nil {
		s.detail("Of the optimal duals, the best at this core point is taken: %s.", s.spell(choice.Core))
	}
}

func (s *roundStory) cost(value float64) string { return number(roundoff.Clean(value, s.costSize)) }

// tellCost reads the blocks' cost from the sum of their cuts, which is tight where they were solved.
func (s *roundStory) tellCost(state *benders.State) {
	if len(state.Cuts) > 0 && state.Cuts[len(state.Cuts)-1].Kind == benders.Optimality {
		sum := &state.Cuts[len(state.Cuts)-1]
		s.costSize = max(s.costSize, math.Abs(sum.Constant), solving.LargestCoefficient(sum.Terms))
		s.detail("There the blocks cost %s.", s.cost(sum.At(s.point)))
	} else {
		s.detail("There a block has no solution.")
		s.infeasible = true
	}
	s.point = nil
}

func (s *roundStory) tellCut(e benders.Event) {
	switch {
	case e.Origin == "" || e.Origin == s.origin:
	case s.open:
		s.detail("%s", e.Origin)
	default:
		s.closeRound()
		s.step("%s", e.Origin)
	}
	s.origin = e.Origin
	if parts := e.State.Parts; parts != s.parts && parts > 1 {
		s.detail("From here on θ is the sum of θ1 to θ%d, each with cuts of its own.", parts)
	}
	s.parts = e.State.Parts
	s.cuts++
	if s.cuts > mostCuts {
		return
	}
	if s.infeasible && e.Cut.Kind == benders.Optimality {
		s.detail("Duals still bound the cost: those of the other blocks, or of this one if it may miss its rows at a price.")
		s.infeasible = false
	}
	if s.tellDerivation(e) {
		s.detail("Their sum is the %s", s.name.Cut(e.Cut, e.Part, s.parts, mostTerms))
	} else {
		s.detail("That gives the %s", s.name.Cut(e.Cut, e.Part, s.parts, mostTerms))
	}
}

// Cut spells a cut on one of so many θ, as in "cut θ2 ≥ 14 - 4 turbines".
func (name Namer) Cut(cut *benders.Cut, part, parts, most int) string {
	right := name.Affine(cut.Constant, cut.Terms, most)
	switch {
	case cut.Kind == benders.Feasibility:
		return "feasibility cut 0 ≥ " + right
	case parts > 1:
		return "cut θ" + strconv.Itoa(part+1) + " ≥ " + right
	}
	return "cut θ ≥ " + right
}

func (s *roundStory) closeRound() {
	switch {
	case s.point != nil:
		s.detail("The blocks give no answer there.")
	case s.open && s.cuts == 0 && s.infeasible:
		s.detail("Its feasibility cut does not remove the master's own point, so it is not added.")
	case s.open && s.cuts == 0 && !s.closed:
		s.detail("No cut is violated.")
	case s.cuts > mostCuts:
		s.detail("And %s.", english.Count(s.cuts-mostCuts, "more cut"))
	}
	s.open, s.point, s.cuts, s.origin, s.infeasible = false, nil, 0, "", false
}

func (s *roundStory) tellIncumbent(e benders.Event) {
	if s.open {
		s.detail("That makes a solution of value %s, the best so far.", s.objective(e.Objective))
	} else {
		s.step("A heuristic finds a solution of value %s: %s.", s.objective(e.Objective), s.spell(e.X))
	}
	s.closed = s.objective(e.Bound) == s.objective(e.Objective)
	if s.closed {
		s.detail("It meets the bound, so it is optimal.")
		s.bound = s.objective(e.Bound)
	}
}
