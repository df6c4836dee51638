package trace

import (
	"math"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
)

// tellWhole tells of a model that is solved whole in place of its decomposition. That is an ordinary search, whose new
// solutions come as BoundEvents too.
func (s *roundStory) tellWhole(e benders.Event) {
	if s.whole == nil {
		s.closeRound()
		s.step("The model is solved whole, with no blocks.")
		master := e.State.Problem.Master
		s.search = &SearchStory{narrator: narrator{out: s.out, steps: s.steps, costSize: roundoff.CostSize(master)}, name: NamesOf(master)}
		s.whole, s.best = NewSequencer(master.Sense, s.search.Observe), master.Sense.Sign()*math.Inf(1)
	}
	event := asNode(e)
	event.Bound, event.Objective = e.Bound, e.Objective
	switch {
	case e.Kind == benders.NodeEvent:
		s.whole.Observe(event)
	case e.Objective != s.best:
		event.Kind, s.best = bnb.IncumbentEvent, e.Objective
		s.whole.Observe(event)
	default:
		s.whole.Flush()
		s.whole.bound = max(s.whole.bound, s.whole.sign*e.Bound)
		s.search.tellMove(e.Cause, e.Bound, e.Objective)
	}
}

// asNode returns what a NodeEvent says of its node.
func asNode(e benders.Event) bnb.Event {
	return bnb.Event{Node: e.Node, Parent: e.Parent, Branch: e.Branch, Outcome: e.Outcome, NodeBound: e.NodeBound, Reason: e.Reason}
}
