package benders

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/corepoint/corepoint/internal/english"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// Problem is a master problem and the blocks that depend on it. Master and Subproblem are required.
type Problem struct {
	// Master holds the variables x, their costs and the rows among them, but no θ.
	// Its rows of the form x ≤ y between binaries enter the LP only when they are violated.
	Master     *model.Problem
	Subproblem Subproblem

	// NewSubproblem, if set, returns a further Subproblem for the same blocks that shares no changing state with the
	// others. A large tree then works on up to four nodes at once, each with one of its own. That lets threads help
	// where the blocks are too few to share out.
	NewSubproblem func() Subproblem

	// Exact is for blocks whose costs are not convex, as when they have integer variables. Subproblem then yields
	// the cuts of a relaxation. Exact has the same blocks, and is asked only at solutions of the master that those
	// cuts do not remove (Angulo, Ahmed and Dey, 2016).
	Exact Subproblem

	// Completer, if set, lets the solve keep the [Cut.Multipliers] that Subproblem reports, and try them at other points
	// and on other blocks before it solves any. It serves the search by [Tree].
	Completer Completer

	// Center is a point amid the master's solutions, at which the blocks are feasible. It gets the first cut,
	// and is the first core point. If it is nil, the first solution of the master's relaxation takes its place.
	Center []float64

	// Priorities has one entry for each variable. The highest are branched on first, and are probed.
	Priorities []int

	// CuttingPlanes lets the search add cuts of its own, such as Gomory's and knapsack covers, and lets feasibility cuts
	// be rounded. They pay unless the master's relaxation is tight already.
	CuttingPlanes bool

	// SearchHeuristics lets the search look for solutions by itself: by local search on the binaries, by diving, and
	// by sub-MIPs near the relaxation's solution and the incumbent. They see the cuts so far, and each solution that
	// they find costs a round.
	SearchHeuristics bool

	// Heuristic turns a point, usually fractional, into a solution of the master, or returns nil.
	// The solution is checked and costed before it is believed.
	Heuristic func(ctx context.Context, point []float64) []float64

	// Lazy holds the rows of the master that are too many to list. It returns some that the point breaks, and each must
	// hold for all solutions. If integer is true, the point is integer wherever it must be, and is taken for a solution
	// unless a row is returned. Otherwise rows only tighten the bound, and Lazy may overlook them. Rows that have gone
	// slack are dropped, so Lazy must return a row whenever it is broken. It must not change or keep the point, and
	// may reuse the rows' memory.
	Lazy func(ctx context.Context, point []float64, integer bool) ([]model.Row, error)

	// Floor, if set, bounds the cost of all blocks together from below, by a linear function of the master's variables.
	// It lets the master hold a relaxation of its own, in variables on which the blocks do not depend. Every solution
	// must have values of those at which the bound holds, and the heuristic must give such values.
	Floor []model.Term
}

// Lanes returns the number of runs into which the blocks are dealt. A block is always solved in the same lane, and a
// lane solves its blocks in order, so state kept by lane needs no lock and does not depend on the thread count.
// The number is the same on every machine, but may change between releases.
func Lanes() int { return laneCount }

const laneCount = 32

// Subproblem yields the cuts.
type Subproblem interface {
	// Blocks describes the independent parts.
	Blocks() []Block

	// Prepare is called once for each query, before its blocks are solved. It may stop short once ctx is done.
	Prepare(ctx context.Context, query *Query)

	// Solve fills in the cut of one block, which arrives empty. Lanes count from 0, and are solved concurrently.
	// The cut must hold at every solution of the master within the query's bounds, and if the query's point is
	// such a solution, it must give the block's exact cost there, or reach [Query.Enough].
	Solve(ctx context.Context, lane, block int, cut *Cut) error
}

// Block is one independent part of a subproblem.
type Block struct {
	Group int     // blocks of one group share a cut under [ByGroup]
	Lower float64 // a bound below the block's cost, or −∞
}

// Choice says where to separate and how to choose among the optimal duals there.
type Choice struct {
	Point []float64
	Core  []float64 // the dual whose cut is highest here is chosen; if nil, any will do

	// Projections is how many times the master's solution is then projected onto the latest cuts, and separated there.
	// See [Deepest].
	Projections int
}

// Query is a request for cuts. Its slices must not be changed.
type Query struct {
	Choice
	Lower, Upper []float64 // what is left of the variables' bounds; a cut need not hold outside them
	Integer      []bool    // by variable; a cut need not hold where these are fractional. If nil, it must.

	// Enough, if not nil, has a value for each block. An optimality cut that reaches it at the point will do, even if
	// the block costs more there or is infeasible. The point is then no better than a solution that is known.
	Enough []float64
}

// CutKind says what a block's solution has shown.
type CutKind int8

// The kinds of cut.
const (
	Optimality  CutKind = iota // θ ≥ Constant + Terms
	Feasibility                // 0 ≥ Constant + Terms
	Unbounded                  // the block's cost is −∞ wherever it is feasible
)

// String returns a name such as "feasibility".
func (k CutKind) String() string { return english.Name(k, "optimality", "feasibility", "unbounded") }

// Cut is an affine function of the master's variables. A variable may appear in it more than once.
type Cut struct {
	Kind     CutKind
	Constant float64
	Terms    []model.Term

	// Rounding bounds the error in Constant, where that is more than its last digits. The master lowers the cut by it.
	Rounding float64

	// Multipliers, if any, are those of the block's free rows that made the cut. See [Completer].
	// The solve copies them before it asks the lane for another cut.
	Multipliers []float64
}

// Add appends the term coef · v.
func (c *Cut) Add(v model.Var, coef float64) {
	if coef != 0 {
		c.Terms = append(c.Terms, model.Term{Var: v, Coef: coef})
	}
}

// At returns the value of the function at x.
func (c *Cut) At(x []float64) float64 { return c.Constant + model.Row{Terms: c.Terms}.Activity(x) }

func (p *Problem) validate() error {
	if p == nil || p.Master == nil || p.Subproblem == nil {
		return errors.New("a problem needs a master and a subproblem")
	}
	if err := p.Master.Validate(); err != nil {
		return fmt.Errorf("master: %w", err)
	}
	if err := p.Master.RefuseDisjunctions("Benders decomposition"); err != nil {
		return err
	}
	if p.Floor != nil {
		if err := (&model.Problem{Vars: p.Master.Vars, Rows: []model.Row{{Terms: p.Floor}}}).Validate(); err != nil {
			return fmt.Errorf("floor: %w", err)
		}
	}
	n := len(p.Master.Vars)
	switch {
	case len(p.Master.Quadratic) > 0:
		return errors.New("the master has a quadratic objective")
	case p.Center != nil && !isPoint(p.Center, n):
		return fmt.Errorf("the center needs a finite value for each of the %d variables", n)
	case p.Exact != nil && len(p.Exact.Blocks()) != len(p.Subproblem.Blocks()):
		return errors.New("the exact subproblem and its relaxation differ in their blocks")
	case p.Priorities != nil && len(p.Priorities) != n:
		return fmt.Errorf("there are %d priorities for %d variables", len(p.Priorities), n)
	}
	for b, block := range p.Subproblem.Blocks() {
		if math.IsNaN(block.Lower) || math.IsInf(block.Lower, 1) {
			return fmt.Errorf("block %d: %v is not a lower bound", b, block.Lower)
		}
	}
	return nil
}

// isPoint reports whether x has n finite entries.
func isPoint(x []float64, n int) bool { return len(x) == n && numeric.FirstNotFinite(x) < 0 }
