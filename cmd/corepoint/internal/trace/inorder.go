package trace

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// Sequencer puts the events of a search in the order of cause and effect. The search tells of a solution at once, but
// of its nodes only after a run of them, each with the bound after the last. Here a solution follows the node that gave
// it, and each node has the bound that the nodes up to it prove.
type Sequencer struct {
	observe func(bnb.Event)
	sign    float64

	solutions, nodes []bnb.Event // that wait for each other
	told             int         // nodes
	open             []openNode
	bound, objective float64 // minimized, as last told
}

// openNode is a child that has yet to be solved.
type openNode struct {
	parent int
	bound  float64
}

// NewSequencer returns a sequencer that passes the events on. [Sequencer.Flush] must follow the solve.
func NewSequencer(sense model.Sense, observe func(bnb.Event)) *Sequencer {
	return &Sequencer{observe: observe, sign: sense.Sign(), bound: math.Inf(-1), objective: math.Inf(1)}
}

// Observe takes an event of the search. After as many nodes as anybody reads, they pass as they come.
func (s *Sequencer) Observe(e bnb.Event) {
	if s.told+len(s.nodes) >= mostSteps {
		s.Flush()
		s.observe(e)
		return
	}
	switch e.Kind {
	case bnb.NodeEvent:
		s.nodes = append(s.nodes, e)
		if len(s.solutions) == 0 {
			s.Flush()
		}
	case bnb.IncumbentEvent:
		if len(s.nodes) > 0 {
			s.Flush()
		}
		s.solutions = append(s.solutions, e)
	default:
		s.Flush()
		s.bound = max(s.bound, s.sign*e.Bound)
		s.tell(e)
	}
}

// Flush passes on the events that wait.
func (s *Sequencer) Flush() {
	for k, node := range s.nodes {
		for len(s.solutions) > 0 && !slices.ContainsFunc(s.nodes[k:], s.givesNextSolution) { // A heuristic has found it.
			s.tellSolution()
		}
		s.close(node)
		gives := len(s.solutions) > 0 && s.givesNextSolution(node)
		if gives {
			s.objective = s.sign * s.solutions[0].Objective
		}
		s.raise(node)
		s.tell(node)
		if gives {
			s.tellSolution()
		}
	}
	for len(s.solutions) > 0 {
		s.tellSolution()
	}
	s.nodes = s.nodes[:0]
}

func (s *Sequencer) givesNextSolution(node bnb.Event) bool {
	const same = 1e-6
	value := s.solutions[0].Objective
	return node.Outcome == bnb.Integral && math.Abs(node.NodeBound-value) <= same*(1+math.Abs(value))
}

func (s *Sequencer) tellSolution() {
	e := s.solutions[0]
	s.solutions, s.objective, e.Nodes = s.solutions[1:], s.sign*e.Objective, s.told
	s.tell(e)
}

// close replaces an open node by its children, if it has any.
func (s *Sequencer) close(node bnb.Event) {
	s.told++
	if node.Parent == 0 {
		s.open = s.open[:0]
	} else if k := slices.IndexFunc(s.open, func(n openNode) bool { return n.parent == node.Parent }); k >= 0 {
		s.open = slices.Delete(s.open, k, k+1)
	}
	if node.Outcome == bnb.Branched {
		child := openNode{node.Node, s.sign * node.NodeBound}
		s.open = append(s.open, child, child)
	}
}

// raise takes the least bound of the open nodes, but never more than the search itself claims.
func (s *Sequencer) raise(node bnb.Event) {
	least := s.sign * node.Bound
	for _, n := range s.open {
		least = min(least, n.bound)
	}
	s.bound = max(s.bound, least)
}

func (s *Sequencer) tell(e bnb.Event) {
	e.Bound, e.Objective = s.sign*min(s.bound, s.objective), s.sign*s.objective
	e.Gap = numeric.RelativeGap(e.Objective, e.Bound)
	s.observe(e)
}
