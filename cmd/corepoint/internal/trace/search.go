package trace

import (
	"fmt"
	"io"
	"math"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
	"github.com/corepoint/corepoint/internal/english"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// Plain disables every technique, which leaves branch-and-bound.
const Plain = ^bnb.Technique(0)

// SearchStory narrates branch-and-cut: the root's cuts, each node and each better solution.
type SearchStory struct {
	narrator
	name        Namer
	cuts        RootCuts
	roots       int    // LPs that have been solved there
	bound, best string // as last told
	presolved   bool
}

// Search begins the story of a search, whose events should come through a [Sequencer].
func Search(out io.Writer, p *model.Problem, disabled bnb.Technique) *SearchStory {
	s := &SearchStory{narrator: narrator{out: out, costSize: roundoff.CostSize(p)}, name: NamesOf(p), presolved: disabled&bnb.Presolve == 0}
	size := english.Count(len(p.Vars), "variable") + " and " + english.Count(len(p.Rows), "row")
	switch {
	case disabled == Plain:
		s.step("Branch-and-bound on %s.", size)
	case s.presolved:
		s.step("Branch-and-cut on %s. What presolve or a heuristic settles needs no branch.", size)
	default:
		s.step("Branch-and-cut on %s.", size)
	}
	return s
}

// Observe tells of an event.
func (s *SearchStory) Observe(e bnb.Event) {
	if s.hasEnded() {
		return
	}
	switch e.Kind {
	case bnb.RootEvent:
		s.tellRoot(e)
	case bnb.IncumbentEvent:
		if s.objective(e.Objective) != s.best { // Otherwise its node has told of it.
			s.step("A solution of value %s is found, the best so far.", s.objective(e.Objective))
		}
		return
	case bnb.NodeEvent:
		s.step("%s", s.node(s.name, e))
		s.tellReason(e)
		switch standing := s.standing(e.Bound, e.Objective); s.objective(e.Bound) {
		case s.bound:
			s.detail("%s", standing)
		case s.objective(e.Objective):
			s.detail("No node is left that could hold a better solution. %s", standing)
		default:
			s.detail("The bound moves to the weakest of any node that is left. %s", standing)
		}
	}
	s.bound, s.best = s.objective(e.Bound), s.objective(e.Objective)
}

func (s *SearchStory) tellRoot(e bnb.Event) {
	s.roots++
	cuts, bound := s.cuts.New(e), s.objective(e.Bound)
	switch {
	case s.roots == 1 && s.presolved:
		s.step("The root's relaxation gives the bound %s, after presolve and any rounding to a possible value.", bound)
	case s.roots == 1:
		s.step("The root's relaxation, which ignores integrality, gives the bound %s.", bound)
	case len(cuts) > 0 && bound == s.bound:
		s.step("The root gains %s, and the bound stays.", english.Count(len(cuts), "cut"))
	case len(cuts) > 0:
		s.step("The root gains %s, and the bound moves to %s.", english.Count(len(cuts), "cut"), bound)
	case bound != s.bound:
		s.step("With the variables that have been fixed, the root's bound moves to %s.", bound)
	}
	for _, cut := range cuts[:min(len(cuts), mostCuts)] {
		s.detail("Cut: %s", s.name.Row(cut, mostTerms))
	}
	if len(cuts) > mostCuts {
		s.detail("And %s.", english.Count(len(cuts)-mostCuts, "more cut"))
	}
}

// tellMove gives the bound with its cause, if it has moved.
func (s *SearchStory) tellMove(cause string, bound, objective float64) {
	if numeric.IsFinite(bound) && s.objective(bound) != s.bound {
		s.step("%s %s", cause, s.standing(bound, objective))
		s.bound = s.objective(bound)
	}
}

// End tells of the last move of the bound, if no node has.
func (s *SearchStory) End(r bnb.Result) {
	cause := "The search stops, with the weakest bound of any node that is left."
	switch {
	case s.roots == 0:
		cause = "The bounds of the variables decide without an LP."
	case r.Status == model.Optimal:
		cause = "The nodes that are left cannot beat the best solution by enough, and are dropped."
	}
	s.tellMove(cause, r.Bound, r.Objective)
}

// RootCuts follows the cuts in the root's LP. The zero RootCuts has seen none.
type RootCuts struct{ seen map[string]bool }

// New returns those cuts of a RootEvent that no earlier one had.
func (c *RootCuts) New(e bnb.Event) (fresh []model.Row) {
	if c.seen == nil {
		c.seen = map[string]bool{}
	}
	for _, cut := range e.Cuts() {
		if key := fmt.Sprint(cut); !c.seen[key] {
			c.seen[key], fresh = true, append(fresh, cut)
		}
	}
	return fresh
}

func (n *narrator) tellReason(e bnb.Event) {
	if e.Reason != "" {
		n.detail("%s", e.Reason)
	}
}

// node says how a node came about, and what became of it.
func (n *narrator) node(name Namer, e bnb.Event) string {
	origin := "the root"
	if e.Parent != 0 {
		relation := "≤"
		if e.Branch.Up {
			relation = "≥"
		}
		origin = fmt.Sprintf("node %d with %s %s %s", e.Parent, name(e.Branch.Var), relation, rounded(e.Branch.Value, objectiveDigits))
	}
	fate := "holds no better solution: prune"
	switch {
	case e.Outcome == bnb.Branched && math.IsInf(e.NodeBound, 0):
		fate = "has no bound: branch"
	case e.Outcome == bnb.Branched:
		fate = fmt.Sprintf("has the bound %s at a fractional point: branch", n.objective(e.NodeBound))
	case e.Outcome == bnb.Integral:
		fate = fmt.Sprintf("has an integer optimum, %s: done", n.objective(e.NodeBound))
	}
	return fmt.Sprintf("Node %d, %s, %s.", e.Node, origin, fate)
}
