package benders

import (
	"fmt"

	"github.com/corepoint/corepoint/internal/english"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// Search says how the integer master is solved.
type Search int8

// The searches.
const (
	Tree Search = iota // one branch-and-cut tree, in which the cuts are lazy
	Loop               // after the rounds at the root, solve the master to optimality, add cuts, and start again

	// Textbook is the method as it is taught: an integer master, one cut a round, and no root loop, heuristic or
	// elimination. It ignores Aggregation. Its Selector is [Classic] unless one is given, which then only picks the dual.
	Textbook
)

// String returns a name such as "tree".
func (s Search) String() string { return english.Name(s, "tree", "loop", "textbook") }

// Aggregation says which blocks' cuts are added up into one.
// Finer cuts need fewer rounds, and make the master larger.
type Aggregation int8

// The aggregations.
const (
	AutoAggregation Aggregation = iota // chosen from the sizes of the master and of the first cuts
	Summed                             // one cut a round
	ByGroup                            // one for each [Block.Group]
	ByBlock                            // one for each block
)

// String returns a name such as "by-group".
func (a Aggregation) String() string {
	return english.Name(a, "auto", "summed", "by-group", "by-block")
}

// Options tunes a solve. The zero Options are good defaults. A time limit is the context's deadline.
type Options struct {
	_ [0]func() // Options cannot be compared, so that they may gain fields of any type

	Selector    Selector // [InOut] if nil
	Search      Search
	Aggregation Aggregation
	SkipRoot    bool    // go straight to the search, without cuts at the relaxation or elimination
	Gap         float64 // stop when |objective − bound| ≤ Gap · |objective|; 0 means 1e-6, and the least is 1e-9
	NodeLimit   int     // 0 means none
	Threads     int     // for the blocks, and see [Problem.NewSubproblem]; 0 means all cores
	Seed        uint64
	Observer    Observer
	Itemize     bool // fill in [Event.Items], which costs a copy of the blocks' cuts
	Advisor     Advisor
}

const (
	defaultGap = 1e-6
	leastGap   = 1e-9
)

func (o Options) validate() error {
	switch {
	case o.Search < Tree || o.Search > Textbook:
		return fmt.Errorf("unknown search %d", o.Search)
	case o.Aggregation < AutoAggregation || o.Aggregation > ByBlock:
		return fmt.Errorf("unknown aggregation %d", o.Aggregation)
	case o.Gap < 0 || !numeric.IsFinite(o.Gap):
		return fmt.Errorf("the gap is %v, but must be finite and not negative", o.Gap)
	case o.NodeLimit < 0:
		return fmt.Errorf("the node limit, %d, is negative", o.NodeLimit)
	case o.Threads < 0:
		return fmt.Errorf("the number of threads, %d, is negative", o.Threads)
	}
	return nil
}

// Result is the outcome of a solve, in the master's own sense.
type Result struct {
	Status    model.Status
	X         []float64 // the best solution of the master, or nil
	Objective float64   // its cost, blocks included; infinite if there is none
	Bound     float64   // no solution is better; infinite if none is known
	Gap       float64   // |Objective − Bound| / |Objective|, or +∞; 0 if both are zero but for rounding

	Rounds     int // calls of the separation routine
	Cuts       int // cuts given to the master
	Nodes      int
	Iterations int // simplex iterations on the master
	Eliminated int // variables fixed before the search
}
