package bnb

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// Solve finds an optimal solution of a mixed-integer linear program, which may have indicator rows,
// ordered sets and semi-continuous variables.
//
// An error means bad input or a failed callback, whose error it wraps. In that case the result still
// holds the best solution and bound. Infeasibility, unboundedness and limits are statuses.
func Solve(ctx context.Context, p *model.Problem, options Options) (Result, error) {
	if err := p.Validate(); err != nil {
		return Result{}, err
	}
	if err := options.validate(p); err != nil {
		return Result{}, err
	}
	own := len(p.Vars)
	if p.HasDisjunctions() {
		e := newExtension(p)
		p, options = e.Problem, e.translate(options)
	}
	s := newSolver(ctx, p, options)
	defer s.cancel()
	s.pool.vars = p.Vars[:own]
	for _, start := range options.Starts {
		s.submitOrRepair(start)
	}
	status := s.decide()
	if options.FillPool && (status == model.Optimal || status == model.NodeLimit) {
		status = cmp.Or(s.fillPool(), status)
	}
	if status == model.Optimal && s.isLostInRounding() {
		status = model.NumericalFailure
	}
	result := s.result(status)
	if result.X != nil {
		result.X = result.X[:own:own]
	}
	return result, s.err
}

// solver is what lasts for a whole solve. It knows the caller's variables, and it minimizes.
type solver struct {
	ctx      context.Context
	cancel   context.CancelFunc
	options  Options
	problem  *model.Problem // the caller's, to be minimized and without its constant
	costs    objective
	units    units
	rule     *model.Rule
	leverage float64 // the most by which a big M or a huge cost can magnify the miss of a row
	ownRows  int     // how many of its rows are the caller's; lazy rows may follow
	err      error   // the first failure, which also cancels ctx

	incumbent []float64
	objective float64   // of the incumbent, or else the cutoff
	target    float64   // the least capped value of a solution, or else the cutoff
	cutoff    float64   // the caller's, or +∞
	makeshift bool      // the incumbent was found without an LP, and says little about the optimum
	rayStart  []float64 // a solution from which no indicator blocks the ray, if the incumbent may not be one
	pool      solutionPool
	lazyRows  rowSet
	userCuts  rowSet
	candidate []float64

	bound      float64 // proved for all solutions
	discarded  float64 // the least bound of a node that was dropped as within the gap
	unresolved float64 // the least bound of a node that was given up on

	formulation
	enumerating bool // the aim is every solution, not the best
	nested      bool // this is the solve of a heuristic
	workLimit   int64

	nodes, open int
	effort
}

// effort counts pivots, the times that a cut entered an LP, and work as [relax.Relaxation.Work] measures it.
type effort struct {
	iterations, cuts int
	work             int64
}

func newSolver(ctx context.Context, p *model.Problem, options Options) *solver {
	options.Gap = cmp.Or(options.Gap, defaultGap)
	options.Threads = cmp.Or(options.Threads, runtime.GOMAXPROCS(0))
	options.NodeLimit = cmp.Or(options.NodeLimit, math.MaxInt)
	infinity := math.Inf(1)
	s := &solver{
		options: options, problem: minimization(p), costs: newObjective(p), ownRows: len(p.Rows), workLimit: math.MaxInt64,
		cutoff: infinity, bound: -infinity, discarded: infinity, unresolved: infinity,
	}
	s.units, s.rule, s.leverage = newUnits(s.problem, &s.costs), model.NewRule(s.problem), s.firstLeverage()
	s.ctx, s.cancel = context.WithCancel(ctx)
	if options.Cutoff != nil {
		s.cutoff = s.costs.below(*options.Cutoff)
	}
	s.objective, s.target = s.cutoff, s.cutoff
	s.pool = newSolutionPool(options.PoolSize, p.Vars)
	return s
}

// minimization returns p with its objective to be minimized, and without the constant. The rows are shared.
func minimization(p *model.Problem) *model.Problem {
	sign := p.Sense.Sign()
	q := &model.Problem{Vars: slices.Clone(p.Vars), Rows: slices.Clip(p.Rows), Indicators: p.Indicators}
	for j := range q.Vars {
		q.Vars[j].Cost *= sign
	}
	return q
}

// fail ends the solve with an error.
func (s *solver) fail(err error) {
	if s.err == nil {
		s.err = err
	}
	s.cancel()
}

// optimize searches the problem, starting again on a smaller one whenever many variables have been fixed.
// The status Unbounded speaks only of the LP relaxation.
func (s *solver) optimize() model.Status {
	next := s.firstStage()
	for {
		current, feasible := s.presolve(next)
		if feasible {
			current, feasible = s.solveComponents(current)
		}
		if status := solving.Halted(s.ctx); status != model.Unsolved {
			return status
		}
		if !feasible {
			return s.conclude()
		}
		t, err := newSearch(s, current)
		if err != nil { // Presolve has overflowed.
			return model.NumericalFailure
		}
		if status := t.run(); status != model.Unsolved {
			return status
		}
		next = t.nextStage()
	}
}

// conclude gives the verdict once no node is left.
func (s *solver) conclude() model.Status {
	s.open = 0
	s.raiseBound(math.Inf(1))
	switch {
	case s.unresolved < s.target && (!s.isAttained(s.target) || !s.withinGap(s.target, s.unresolved)):
		return model.NumericalFailure
	case s.incumbent != nil:
		return model.Optimal
	case s.cutoff < math.Inf(1):
		return model.Cutoff
	}
	return model.Infeasible
}

// isAttained reports whether a value to beat is that of a solution, and not a mere cutoff.
func (s *solver) isAttained(value float64) bool {
	return value < s.cutoff || s.options.CutoffIsAttained && !s.enumerating
}

func (s *solver) withinGap(value, bound float64) bool {
	return numeric.IsFinite(value) && value-bound <= s.options.Gap*gapScale(value, s.costs.constant)
}

// raiseBound records that no open node has a solution below the given value.
func (s *solver) raiseBound(open float64) {
	if !s.enumerating {
		s.bound = max(s.bound, min(open, s.discarded, s.unresolved, s.target))
	}
}

// aim is the capped value that a solution must beat to be of interest.
func (s *solver) aim() float64 {
	if s.enumerating {
		return s.cutoff
	}
	return s.target
}

// incumbentValue is the incumbent's objective, or +∞.
func (s *solver) incumbentValue() float64 {
	if s.incumbent == nil {
		return math.Inf(1)
	}
	return s.objective
}

// standing returns the bound, the incumbent's value and their gap, in the caller's terms.
func (s *solver) standing() (bound, objective, gap float64) {
	bound, objective = s.costs.inCallerSense(min(s.bound, s.objective)), s.costs.inCallerSense(s.incumbentValue())
	if s.options.Cutoff != nil && s.bound >= s.cutoff {
		bound = *s.options.Cutoff
	}
	return bound, objective, numeric.RelativeGap(objective, bound)
}

// report completes an event with the state of the search, and passes it to the observer.
func (s *solver) report(event Event) {
	if s.options.Observer == nil || s.err != nil {
		return
	}
	event.Nodes, event.Open, event.Iterations = s.nodes, s.open, s.iterations
	event.Bound, event.Objective, event.Gap = s.standing()
	s.options.Observer(event)
}

func (s *solver) result(status model.Status) Result {
	if s.err != nil {
		status = model.Unsolved
		if errors.Is(s.err, context.Canceled) || errors.Is(s.err, context.DeadlineExceeded) {
			status = solving.Halted(s.ctx)
		}
	}
	if status == model.Unbounded && s.rayStart != nil {
		s.incumbent = s.rayStart
		s.objective, _ = s.costs.values(s.rayStart)
	}
	bound, objective, gap := s.standing()
	return Result{
		Status: status, X: s.incumbent, Objective: objective, Bound: bound, Gap: gap,
		Nodes: s.nodes, Iterations: s.iterations, Cuts: s.cuts, Pool: s.pool.sorted(s.costs.inCallerSense),
	}
}
