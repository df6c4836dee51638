package benders

import (
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/english"
)

// Observer receives the events of a solve, one at a time and in order.
type Observer interface {
	Observe(event Event)
}

// ObserverFunc makes a function an [Observer].
type ObserverFunc func(event Event)

// Observe calls f.
func (f ObserverFunc) Observe(event Event) { f(event) }

// EventKind says what has happened.
type EventKind int8

// The kinds of event. More may be added, so an observer should ignore those that it does not know.
const (
	RoundEvent     EventKind = iota // the selector has chosen where to separate
	CutEvent                        // a cut goes to the master
	NodeEvent                       // a node of the search has been solved
	IncumbentEvent                  // a better solution has been found
	BoundEvent                      // the master or its relaxation has been solved
	StepEvent                       // the solver turns to another kind of work, until the next such event
)

// String returns a name such as "round".
func (k EventKind) String() string {
	return english.Name(k, "round", "cut", "node", "incumbent", "bound", "step")
}

// Step is a kind of work.
type Step int8

// The kinds of work. More may be added.
const (
	Relaxing    Step = iota // the master's linear program, before the search
	Selecting               // the selector
	Separating              // the blocks, for one round
	Costing                 // the blocks of [Problem.Exact], for one round
	Improving               // the heuristic, and the cost of what it finds
	Eliminating             // fixing variables
	Searching               // branch-and-cut on the master
)

// String returns a name such as "separating".
func (s Step) String() string {
	return english.Name(s, "relaxing", "selecting", "separating", "costing", "improving", "eliminating", "searching")
}

// Event is something that has happened in a solve. What it points to is valid only during the call, and must not be changed.
type Event struct {
	Kind  EventKind
	State *State // its Point is that of the latest RoundEvent, or nil

	// The totals so far. Bound and Objective are in the master's own sense, and infinite while unknown.
	Bound, Objective                float64
	Rounds, Cuts, Nodes, Eliminated int

	// Cause is a sentence that says what last moved the bound, or what a BoundEvent reports. Its wording may change.
	Cause string

	Step    Step      // of a StepEvent
	Choices []Choice  // of a RoundEvent; for Separating and Costing, the one that is being followed
	Thetas  []float64 // of a RoundEvent: the master's values of θ

	Cut  *Cut // of a CutEvent
	Part int  // of a CutEvent: which θ an optimality cut bounds

	// Origin is empty if the cut of a CutEvent is the blocks' own, and otherwise a sentence that says how it was made.
	// Under [Options.Itemize], the Items of a cut that blocks have made are those of each block in it, or of some if they are very many.
	Origin string
	Items  []BlockCut

	// These describe the node of a NodeEvent, as in [bnb.Event].
	Node, Parent, Depth int
	Branch              bnb.Branch
	Outcome             bnb.Outcome
	NodeBound           float64
	Reason              string

	X []float64 // of an IncumbentEvent
}

// The causes of a bound.
const (
	byRelaxation         = "The master is solved as an LP."
	byHeldRelaxation     = "The master is solved as an LP, which bounds θ by a small relaxation of the blocks as well as by the cuts."
	byAscent             = "The blocks' duals are raised step by step, until their one summed cut bounds the master as all cuts would."
	byMaster             = "The master is solved to optimality."
	byMasterWithoutTheta = "The master is solved without θ, which nothing bounds yet."
	byUnboundedMaster    = "The master is unbounded, so it is solved within a box, which proves nothing."
	byEmptyMaster        = "No point that is left in the master meets its rows and cuts."
	byElimination        = "Nothing better is left in the master, so the bound is that of the values which elimination ruled out."
	byOpenNodes          = "The least bound among the open nodes has risen."
	byExhaustion         = "No node is left open, so no point of the master is better under the cuts so far."
)

// prunedByAscent is an [Event.Reason].
const prunedByAscent = "That is because the cut of its duals allows no better solution."

func (s *solver) relaxationCause() string {
	if s.master.holdsRelaxation() || s.problem.Floor != nil {
		return byHeldRelaxation
	}
	return byRelaxation
}

func searchCause(openNodes int) string {
	if openNodes == 0 {
		return byExhaustion
	}
	return byOpenNodes
}

// The origins of a cut.
const (
	fromBlocks     = ""
	fromKnownDuals = "Duals of earlier rounds give this cut, so no block is solved."
	fromRounding   = "An earlier feasibility cut is divided through and rounded, as the integers allow."
	fromFaintCut   = "A block's ray is broken only faintly, but it shows that one of these integers must move by a whole unit."
)

// begin announces a kind of work.
func (s *solver) begin(step Step, choices ...Choice) {
	s.emit(Event{Kind: StepEvent, Step: step, Choices: choices})
}

// resume announces that the work returns to the master.
func (s *solver) resume() {
	if s.state.Node > 0 {
		s.begin(Searching)
	} else {
		s.begin(Relaxing)
	}
}

// announceCut counts a cut that goes to the master, and emits its CutEvent.
func (s *solver) announceCut(cut *Cut, part int, origin string) {
	s.cuts++
	event := Event{Kind: CutEvent, Cut: cut, Part: part, Origin: origin}
	if s.options.Itemize && (origin == fromBlocks || origin == fromKnownDuals) {
		event.Items = s.itemsOf(cut, part)
	}
	s.emit(event)
}

// announceBound raises the bound, and emits a BoundEvent if it has moved.
func (s *solver) announceBound(bound float64, cause string) {
	before := s.state.Bound
	s.raiseBound(bound, cause)
	if s.state.Bound > before {
		s.emit(Event{Kind: BoundEvent})
	}
}

// announceRound emits the RoundEvent for the master's solution, given as the LP's columns.
func (s *solver) announceRound(choices []Choice, columns []float64) {
	if s.options.Observer == nil {
		return
	}
	thetas := make([]float64, s.state.Parts)
	for part := range thetas {
		thetas[part] = s.master.theta(columns, part)
	}
	s.emit(Event{Kind: RoundEvent, Choices: choices, Thetas: thetas})
}

// announceNode emits a NodeEvent in the master's own variables and costs.
func (s *solver) announceNode(p bnb.Event) {
	if p.Parent != 0 {
		p.Branch.Var = s.master.variables[p.Branch.Var]
	}
	s.emit(Event{
		Kind: NodeEvent, Node: p.Node, Parent: p.Parent, Depth: p.Depth,
		Branch: p.Branch, Outcome: p.Outcome, Reason: p.Reason, NodeBound: s.sign * p.NodeBound / s.master.scale,
	})
}
