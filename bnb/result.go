package bnb

import (
	"github.com/corepoint/corepoint/internal/english"
	"github.com/corepoint/corepoint/model"
)

// Result is the outcome of a solve. Objective values are in the problem's own sense.
type Result struct {
	Status model.Status
	// X is the best solution found, or nil.
	X []float64
	// Objective is the value of X. Without one it is the worst value there is: +∞ when minimizing.
	Objective float64
	// Bound is a value that no solution beats.
	Bound float64
	// Gap is |Objective − Bound| / |Objective|, or +∞ if that has no meaning.
	Gap float64
	// Nodes counts the nodes of the tree, Iterations the simplex pivots, and Cuts the times that a cut entered an LP.
	Nodes, Iterations, Cuts int
	// Pool holds up to [Options.PoolSize] solutions, best first.
	Pool []Solution
}

// Solution is a member of the pool. It is sparse, since a pool may hold many long vectors.
type Solution struct {
	Objective float64
	Nonzeros  []Value // in order of variable
}

// Value is the value of one variable.
type Value struct {
	Var   model.Var
	Value float64
}

// Dense returns the solution as a vector of n values.
func (s Solution) Dense(n int) []float64 {
	x := make([]float64, n)
	for _, v := range s.Nonzeros {
		x[v.Var] = v.Value
	}
	return x
}

// Node describes the node at which a callback is made. Its slices, and the point that comes with it,
// are valid only during the call.
type Node struct {
	ID           int       // nodes count from 1 in the order in which they are taken up
	Depth        int       // 0 at the root
	Round        int       // how many times Cuts or Heuristic has been shown this node before
	Bound        float64   // of this node
	Incumbent    float64   // the best objective so far, or the worst infinity
	Lower, Upper []float64 // the bounds of the variables here

	// Under [Options.NodesAtOnce], Worker tells the nodes in progress apart, and counts from 0.
	Worker int
	// Meanwhile is nil unless several nodes are in progress. It runs slow work of Cuts or Heuristic on any free thread,
	// and lets the calls for other nodes go ahead until it returns. The work must touch nothing that those calls use.
	Meanwhile func(work func())
}

// Event is something that has happened in a solve, with the state of the search after it.
type Event struct {
	_ [0]func() // Events cannot be compared, so that they may gain fields of any type

	Kind EventKind

	// These describe the node of a NodeEvent. A root has the Parent 0 and no Branch,
	// and each restart begins a new root.
	Node, Parent, Depth int
	Branch              Branch
	Outcome             Outcome
	NodeBound           float64
	Reason              string // a sentence that says why it was pruned, or empty; its wording may change

	Nodes, Open, Iterations int
	Bound, Objective, Gap   float64 // as in a [Result]

	root *rootView // of a RootEvent
}

// Point returns the last solution of the root's LP at a RootEvent, and otherwise nil.
func (e Event) Point() []float64 { return e.root.point() }

// Cuts returns the cuts in the root's LP at a RootEvent, and otherwise nil.
// After presolve, a cut may remove a solution for which another is as good.
func (e Event) Cuts() []model.Row { return e.root.cuts() }

// EventKind says what has happened.
type EventKind int8

// The kinds of event. More may be added, so an observer should ignore those that it does not know.
const (
	NodeEvent      EventKind = iota // a node has been solved
	IncumbentEvent                  // a better solution has been found
	RootEvent                       // the root's LP has been solved, at first or after more cuts
)

// String returns a name such as "node".
func (k EventKind) String() string { return english.Name(k, "node", "incumbent", "root") }

// Branch is the bound that sets a node apart from its parent: Var ≥ Value if Up, and otherwise Var ≤ Value.
// A branching on a semi-continuous variable or an ordered set has the Value 0. Down, it sets Var to 0, or the members after it;
// up, it lets Var be nonzero, or sets the members before it to 0.
//
// Where presolve has merged parallel columns, the bound is on their sum, and Var is the first of them.
type Branch struct {
	Var   model.Var
	Up    bool
	Value float64
}

// Outcome is what became of a node.
type Outcome int8

// The outcomes.
const (
	Branched Outcome = iota // it was split in two
	Pruned                  // it holds no solution, or none that is good enough
	Integral                // its LP gave its best solution

	undecided // there is more to do at this node
	postponed // the search has stopped, and the node is still open
)

// String returns a name such as "pruned".
func (o Outcome) String() string { return english.Name(o, "branched", "pruned", "integral") }
