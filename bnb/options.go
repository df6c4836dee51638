package bnb

import (
	"errors"
	"fmt"
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

const defaultGap = 1e-4

// Options adjust a solve. The zero value is a good default. A time limit is the deadline of the context.
type Options struct {
	// Gap is the relative gap |objective − bound| / |objective| at which a solution counts as optimal. 0 means 1e-4.
	// A constant in the objective does not widen it.
	Gap float64
	// NodeLimit stops the search after this many nodes. 0 means no limit.
	NodeLimit int
	// Cutoff, if set, admits only solutions that are strictly better. If there is none, the status is [model.Cutoff].
	Cutoff *float64
	// CutoffIsAttained says that the caller has a solution whose value is the Cutoff. The Gap then applies to that value
	// as to an incumbent's, and the result's Bound says how much of the gap was used.
	CutoffIsAttained bool
	// Threads is the most cores to use, and 0 means all. It changes the time and nothing else.
	// With a Cuts or Heuristic callback, which every node waits for, the tree uses one unless NodesAtOnce is set.
	Threads int
	// NodesAtOnce lets a large tree with a Cuts or Heuristic callback have this many nodes in progress, up to 8, however
	// many threads there are. The calls still come one at a time and in a fixed order, but those for different nodes
	// alternate. See [Node.Meanwhile].
	NodesAtOnce int
	// Seed varies the random choices of the heuristics.
	Seed uint64

	// Starts are solutions to begin with. The integers of each are rounded and, if it is then infeasible,
	// its continuous variables are solved for. A start that is still infeasible is ignored.
	Starts [][]float64
	// Priorities has a number for each variable, or is empty. Branching takes the fractional variables of highest priority.
	Priorities []int
	// Basis is a warm start for the root LP. It is used only if Presolve is disabled and the problem has no disjunctions.
	Basis *simplex.Basis

	// PoolSize is how many solutions to keep in [Result.Pool]: the best that are met, differing in their integers.
	PoolSize int
	// FillPool goes on after the optimum until the pool is full or holds every solution.
	FillPool bool

	// Lazy is shown each candidate solution, with its integers rounded, and returns rows that all solutions
	// must satisfy. The candidate is accepted only if it violates none of the rows returned so far, so a row
	// need be returned only once. A row that is missed by less than the package's tolerance rejects nothing, so
	// a callback with a finer one should return every row that it finds violated. Lazy may keep x, and may reuse the rows' memory.
	Lazy func(x []float64) ([]model.Row, error)
	// Cuts is shown the fractional LP solution of each node, and returns rows that hold for all solutions,
	// not just those of this node. It is called again for as long as the rows cut off x.
	Cuts func(node Node, x []float64) ([]model.Row, error)
	// SlowCuts says that Cuts takes longer than a node's LP, and gives a good part of its bound. Branching then allows for
	// the rows that a child has yet to get, and more is spent on strong branching and cutting planes to save a node.
	SlowCuts bool
	// Heuristic returns candidate solutions. It is shown each fractional LP solution, after Cuts is,
	// and each point that Lazy rejects, other than starts and its own.
	Heuristic func(node Node, x []float64) ([][]float64, error)
	// Branch names the variable to branch on at a fractional LP solution. If that is not one of the fractional ones, the
	// search chooses. It is not used with disjunctions.
	Branch func(node Node, x []float64) model.Var
	// Observer is told of each node, each incumbent and each round of cuts at the root.
	Observer func(Event)

	// Disable turns techniques off.
	Disable Technique
	// Witness is a known optimal solution, for testing. If a cut, a reduction or a bound removes it
	// without good reason, Solve returns an error that names the step. The rows of Cuts are checked too.
	Witness []float64
}

// watchesNodes reports whether a callback is made at every node.
func (o *Options) watchesNodes() bool { return o.Cuts != nil || o.Heuristic != nil }

func (o *Options) validate(p *model.Problem) error {
	switch {
	case len(p.Quadratic) > 0:
		return errors.New("the objective is quadratic, and branch-and-cut takes only linear ones")
	case o.Gap < 0 || !numeric.IsFinite(o.Gap):
		return fmt.Errorf("the gap is %v; it must be finite and not negative", o.Gap)
	case min(o.NodeLimit, o.Threads, o.PoolSize) < 0:
		return fmt.Errorf("NodeLimit, Threads and PoolSize are %d, %d and %d; none may be negative", o.NodeLimit, o.Threads, o.PoolSize)
	case o.NodesAtOnce < 0:
		return fmt.Errorf("NodesAtOnce, %d, is negative", o.NodesAtOnce)
	case o.Cutoff != nil && math.IsNaN(*o.Cutoff):
		return errors.New("the cutoff is NaN")
	case o.FillPool && o.PoolSize == 0:
		return errors.New("FillPool needs a PoolSize")
	case len(o.Priorities) != 0 && len(o.Priorities) != len(p.Vars):
		return fmt.Errorf("there are %d priorities for %d variables", len(o.Priorities), len(p.Vars))
	case o.Basis != nil && (len(o.Basis.Vars) != len(p.Vars) || len(o.Basis.Rows) != len(p.Rows)):
		return fmt.Errorf("the basis has %d variables and %d rows, not %d and %d", len(o.Basis.Vars), len(o.Basis.Rows), len(p.Vars), len(p.Rows))
	}
	for k, start := range o.Starts {
		if err := validatePoint(start, len(p.Vars)); err != nil {
			return fmt.Errorf("start %d: %w", k, err)
		}
	}
	if o.Witness != nil {
		if err := p.CheckSolution(o.Witness, witnessTolerance); err != nil {
			return fmt.Errorf("the witness: %w", err)
		}
	}
	return nil
}

func validatePoint(x []float64, n int) error {
	if len(x) != n {
		return fmt.Errorf("there are %d values for %d variables", len(x), n)
	}
	for j, value := range x {
		if !numeric.IsFinite(value) {
			return fmt.Errorf("the value of variable %d is %v", j, value)
		}
	}
	return nil
}
