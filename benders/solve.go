package benders

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// ErrUnbounded reports that a block is unbounded, or that no cut bounds the master's relaxation.
// The whole problem is then unbounded or infeasible, and cuts cannot tell which.
var ErrUnbounded = errors.New("the relaxation is unbounded")

// errNumerical ends a solve with [model.NumericalFailure].
var errNumerical = recourse.ErrNumerical

// solver is one solve. It minimizes: the master's costs are multiplied by sign.
type solver struct {
	problem   *Problem
	options   Options
	off       technique.Set
	sign      float64
	blocks    []Block
	groups    int
	separator *separator
	exact     *separator // costs the master's solutions; it is separator unless the problem has an Exact
	integer   []bool     // by variable of the master
	integers  bool       // whether the master has any
	rounder   rounder
	advice    Advice // the latest
	local     localSearch
	aside     aside // of the callback that is under way
	master    *master

	state       State // the bound, the incumbent and the latest cuts, as the selector sees them
	incumbent   incumbent
	sizes       costSizes
	discarded   float64 // no solution that was eliminated or pruned costs less
	items       []item  // of the last round, under Options.Itemize
	cause       string  // of the bound
	blockTerms  int     // the size of the blocks' cuts in the last round
	summedTerms int     // and of their sum
	doubtful    bool    // the last solution offered may cost less than its cuts could show
	relaxedOnly bool    // the exact subproblem is left alone for now
	hitLimit    bool    // the node limit has stopped the search

	rounds, cuts, nodes, iterations, eliminated int
}

// Solve finds the best solution of the problem. A limit or a cancelled context is a status, and the result then
// holds the best solution and bound so far. An error means bad input, or comes from the subproblem or the selector.
func Solve(ctx context.Context, problem *Problem, options Options) (Result, error) {
	if err := errors.Join(problem.validate(), options.validate()); err != nil {
		return Result{}, err
	}
	if options.Search == Textbook {
		ctx = technique.Without(ctx, technique.Every)
	}
	s := newSolver(problem, options)
	s.off = technique.Off(ctx)
	err := s.run(ctx)
	for errors.Is(err, errOutOfScale) {
		s.startOver()
		err = s.run(ctx)
	}
	switch {
	case err == nil && s.hitLimit && !s.isClosed():
		return s.result(model.NodeLimit), nil
	case err == nil && s.state.Incumbent == nil:
		return s.result(model.Infeasible), nil
	case err == nil && s.isClosed():
		return s.result(model.Optimal), nil
	case ctx.Err() != nil:
		return s.result(solving.Halted(ctx)), nil
	case err == nil || errors.Is(err, errNumerical):
		return s.result(model.NumericalFailure), nil
	}
	return Result{}, err
}

func newSolver(problem *Problem, options Options) *solver {
	if options.Selector == nil && options.Search == Textbook {
		options.Selector = Classic()
	}
	if options.Selector == nil {
		options.Selector = InOut()
	}
	if options.Gap == 0 {
		options.Gap = defaultGap
	}
	options.Gap = max(options.Gap, leastGap)
	if options.Threads == 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	s := &solver{
		problem: problem, options: options, sign: problem.Master.Sense.Sign(), blocks: problem.Subproblem.Blocks(),
		state:     State{Problem: problem, Center: problem.Center, Bound: math.Inf(-1), Objective: math.Inf(1)},
		discarded: math.Inf(1),
	}
	s.state.Lower, s.state.Upper = roundedBounds(problem.Master)
	s.separator = newSeparator(problem.Subproblem, s.blocks, len(problem.Master.Vars), options.Threads)
	s.exact = s.separator
	if problem.Exact != nil {
		s.exact = newSeparator(problem.Exact, s.blocks, len(problem.Master.Vars), options.Threads)
	}
	if options.Itemize {
		s.separator.items, s.exact.items = &s.items, &s.items
	}
	s.integer = make([]bool, len(problem.Master.Vars))
	for j, v := range problem.Master.Vars {
		s.integer[j] = v.Integer
	}
	s.integers = problem.Master.HasIntegers()
	s.groups = len(s.partition(ByGroup).lower)
	return s
}

func (s *solver) run(ctx context.Context) error {
	if s.options.Search == Textbook {
		return s.runTextbook(ctx)
	}
	if err := s.start(ctx); err != nil {
		return err
	}
	if !s.integers {
		return s.converge(ctx)
	}
	if done, err := s.searchByAscent(ctx); done {
		return err
	}
	done, err := s.root(ctx)
	if !done && err == nil {
		err = s.consultBeforeSearch(ctx)
		done = s.isClosed()
	}
	if (done || err != nil) && !errors.Is(err, errRelaxation) {
		return err
	}
	if s.options.Search == Loop {
		return s.loop(ctx)
	}
	return s.tree(ctx)
}

func (s *solver) domain() recourse.Domain {
	return recourse.Domain{Lower: s.state.Lower, Upper: s.state.Upper, Integer: s.integer}
}

func (s *solver) partition(aggregation Aggregation) *partition {
	return newPartition(s.blocks, s.separator.floors, s.separator.order, aggregation)
}

// The gap is shared out. A solution is ignored unless it beats the incumbent by searchShare of it,
// and θ may fall short of the blocks' costs by cutShare of it.
const (
	searchShare = 0.9
	cutShare    = 0.05
)

// tolerance returns the gap in units of cost. An objective of zero has no relative gap, hence the floor.
func (s *solver) tolerance(objective float64) float64 {
	return max(s.options.Gap*math.Abs(objective), resolution*s.sizes.solution)
}

// cutoff returns the cost below which solutions are still sought.
func (s *solver) cutoff() float64 {
	if s.state.Incumbent == nil {
		return math.Inf(1)
	}
	return s.state.Objective - searchShare*s.tolerance(s.state.Objective)
}

// discard records that solutions which cost at least bound have been left out of the master.
func (s *solver) discard(bound float64) { s.discarded = min(s.discarded, bound) }

// raiseBound records a bound on the solutions that are left in the master, and its cause for [Event.Cause].
// One that only rounding parts from the incumbent's cost has closed the gap.
func (s *solver) raiseBound(bound float64, cause string) {
	if s.discarded < min(bound, s.state.Objective) {
		bound, cause = s.discarded, byElimination
	}
	if s.meetsIncumbent(bound) {
		bound = s.state.Objective
	}
	if bound > s.state.Bound {
		s.state.Bound, s.cause = bound, cause
	}
}

func (s *solver) isClosed() bool {
	return s.state.Incumbent != nil && s.state.Objective-s.state.Bound <= s.tolerance(s.state.Objective)
}

func (s *solver) result(status model.Status) Result {
	gap := numeric.RelativeGap(s.state.Objective, s.state.Bound)
	if status == model.Optimal && gap > s.options.Gap { // an objective that is zero but for rounding
		gap = 0
	}
	return Result{
		Status: status, X: s.state.Incumbent,
		Objective: s.sign * s.state.Objective, Bound: s.sign * s.state.Bound, Gap: gap,
		Rounds: s.rounds, Cuts: s.cuts, Nodes: s.nodes, Iterations: s.iterations, Eliminated: s.eliminated,
	}
}

// emit fills in the totals and passes an event on.
func (s *solver) emit(event Event) {
	if s.options.Observer == nil {
		return
	}
	event.State, event.Bound, event.Objective = &s.state, s.sign*s.state.Bound, s.sign*s.state.Objective
	event.Rounds, event.Cuts, event.Nodes, event.Eliminated = s.rounds, s.cuts, s.nodes, s.eliminated
	event.Cause = cmp.Or(event.Cause, s.cause)
	s.options.Observer.Observe(event)
}
