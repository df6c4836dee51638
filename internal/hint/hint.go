// Package hint holds what this module's own advisors may tell a Benders solve, beyond the public advice.
// None of it can change the optimum.
package hint

import (
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// Plan says what a solve can do without. Its zero value is the ordinary solve.
type Plan struct {
	Off             technique.Set // of those that act once the blocks are built
	NoCuttingPlanes bool
	TrustedNodes    int  // if not 0, a search of up to this many nodes on the known duals comes before the root loop
	Observes        bool // the advisor is an observer too, and needs the events
}

// Planner is an advisor with a plan. It is asked after its first advice.
type Planner interface{ Plan() Plan }

// Node is a node of the search that is about to be split, in the master's variables.
type Node struct {
	ID                  int
	Lower, Upper, Point []float64
}

// Chooser is an advisor that names the variable to branch on. If that is not a fractional one, the search chooses.
type Chooser interface {
	ChooseBranch(node Node) model.Var
}

// NoChoice leaves the choice to the search.
const NoChoice = model.Var(-1)
