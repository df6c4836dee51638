package benders

import "context"

// Selector chooses the cuts of a round. A Selector serves one solve at a time, and starts afresh at round 0.
//
// Each choice yields one set of cuts. If none of them removes the master's point, that point is separated
// too, and a choice with values that are not finite is ignored. So a poor Selector costs only time.
type Selector interface {
	Select(ctx context.Context, state *State) ([]Choice, error)
}

// State is what the master knows at the start of a round. Costs are those of the minimized problem.
// It is valid only during the call that receives it, and must not be changed.
type State struct {
	Problem *Problem
	Round   int // from 0
	Parts   int // the number of θ, and so of cuts that a choice yields
	Node    int // 0 before the search begins

	Point   []float64 // the master's solution
	Integer bool      // whether Point is integer wherever it must be
	Center  []float64 // the problem's center, or what took its place

	Lower, Upper []float64 // what is left of the variables' bounds

	// NodeLower and NodeUpper are the bounds at the node of a fractional point in the tree, and nil otherwise.
	NodeLower, NodeUpper []float64

	// Cuts holds the latest cuts, oldest first: feasibility cuts, and optimality cuts summed over all blocks
	// whatever the aggregation.
	Cuts []Cut

	Work Work

	Bound     float64
	Stalled   int       // rounds in a row that have not raised the relaxation's bound
	Incumbent []float64 // the best solution so far, or nil
	Objective float64   // its cost, or +∞
}
