package benders

// The method of Benders (1962), as Algorithm 1 of Monemi and Gelareh prints it:
//
//	repeat
//		solve the master, with its integers; its value is the bound
//		solve the blocks at its solution; if all are feasible, that makes a solution of the whole problem
//		add one cut: an optimality cut if they are, and a feasibility cut if not
//	until the bound meets the best solution
//
// The master is a plain [model.Problem] that gains a row in each round.

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// textbook is one solve by that method.
type textbook struct {
	*solver
	parts *partition // all blocks in one
	added []foundCut
	floor float64     // a bound below θ, or −∞
	lazy  []model.Row // those of the problem's lazy rows that have been needed
	reach float64     // of the box that holds an unbounded master
}

// foundCut is a cut, and what it takes to write it safely.
type foundCut struct {
	Cut
	x        []float64 // where it was found
	rounding float64   // the relative error of its slopes
}

// proposal is a solution of the master.
type proposal struct {
	x     []float64
	theta float64
	boxed bool // the master is unbounded, and this is its best point within a box
}

func (s *solver) runTextbook(ctx context.Context) error {
	t := &textbook{solver: s, parts: s.partition(Summed), reach: 1}
	t.floor, t.state.Parts = floats.Sum(t.parts.lower), 1
	for {
		proposed, err := t.solveMaster(ctx)
		if err != nil || proposed.x == nil || t.hitLimit || t.isClosed() {
			return err
		}
		best := t.state.Objective
		cut, err := t.solveBlocks(ctx, proposed)
		if err != nil || t.isClosed() {
			return err
		}
		// A cut that the master has already is broken by less than its search can see. It would propose the same point for
		// ever, unless it gets a wider box, or a finer unit from a better solution.
		if isNew := t.addCut(cut); !isNew && !proposed.boxed && t.state.Objective == best {
			return errNumerical
		}
	}
}

// solveMaster raises the bound to the master's optimum, and returns its solution if it has one.
func (t *textbook) solveMaster(ctx context.Context) (proposal, error) {
	t.begin(Searching)
	master, unit := t.writeMaster()
	result, err := t.branch(ctx, master)
	// The search cannot see a cost that is this slight beside the solutions that have set the unit.
	const unseen = 1e-12
	bound, boxed := unit*result.Bound-unseen*t.sizes.solution, result.Status == model.Unbounded
	switch {
	case err != nil:
		return proposal{}, err
	case boxed:
		result, err = t.branchInBox(ctx, master)
	case result.Status == model.Infeasible && t.state.Incumbent != nil:
		return proposal{}, errNumerical // the incumbent is a solution
	case result.Status == model.Infeasible:
		t.announceBound(math.Inf(1), byEmptyMaster)
		return proposal{}, nil
	case !t.hasTheta():
		t.emit(Event{Kind: BoundEvent, Cause: byMasterWithoutTheta})
	case result.Status == model.Optimal:
		t.raiseBound(bound, byMaster)
		t.emit(Event{Kind: BoundEvent, Cause: byMaster})
	default:
		t.announceBound(bound, byOpenNodes)
	}
	t.hitLimit = result.Status == model.NodeLimit
	switch {
	case err != nil || t.hitLimit:
		return proposal{}, err
	case result.Status != model.Optimal:
		return proposal{}, errNumerical // or a stop, which Solve sees in the context
	}
	n := len(t.integer)
	return proposal{x: result.X[:n:n], theta: unit * result.X[n], boxed: boxed}, nil
}

// hasTheta reports whether anything bounds θ from below. Until then the master does without it, and gives no bound.
func (t *textbook) hasTheta() bool {
	return t.floor > math.Inf(-1) || slices.ContainsFunc(t.added, func(cut foundCut) bool { return cut.Kind == Optimality })
}

// writeMaster returns the master as it stands, minimized and with θ as its last variable. Its costs and θ are in a unit
// that suits the search's tolerances, which is a power of two.
func (t *textbook) writeMaster() (master *model.Problem, unit float64) {
	unit = 1
	if t.sizes.solution > 0 {
		unit = 1 / t.wantedScale()
	}
	given := t.problem.Master
	master = &model.Problem{Offset: t.sign * given.Offset / unit, Vars: slices.Clone(given.Vars), Rows: slices.Concat(given.Rows, t.lazy)}
	for j := range master.Vars {
		master.Vars[j].Cost *= t.sign / unit
	}
	theta := master.AddVar(model.Variable{Lower: t.floor / unit, Upper: math.Inf(1), Cost: 1})
	if !t.hasTheta() {
		master.Vars[theta] = model.Variable{}
	}
	for _, cut := range t.added {
		if cut.Kind == Feasibility {
			right := model.Expr{Constant: cut.Constant - cut.Rounding, Terms: cut.Terms}
			master.Require("", right.Times(1/cutSize(&cut.Cut)).AtMost(0))
		} else if right, fit := t.rightSide(cut); fit {
			master.Require("", right.Times(1/unit).Minus(theta).AtMost(0))
		}
	}
	return master, unit
}

// rightSide returns an optimality cut's function, lowered by its rounding, and whether an LP can hold it. Slopes such
// as 10²⁰, from costs that mean "forbidden", are flattened as far as the cut still rules its point out.
func (t *textbook) rightSide(cut foundCut) (right model.Expr, fit bool) {
	safe := recourse.Cut{Constant: cut.Constant, Terms: slices.Clone(cut.Terms), Rounding: cut.Rounding}
	ceiling := scaleRange * t.sizes.solution
	if solving.LargestCoefficient(safe.Terms) > ceiling || safe.At(cut.x) > ceiling {
		if !t.moderate(&safe, cut.x, floats.Sum(t.exact.floors), 0, ceiling) {
			return right, false
		}
	}
	t.roundDown(&safe, cut.rounding)
	return model.Expr{Constant: safe.Constant - safe.Rounding, Terms: safe.Terms}, true
}

// branch solves a master to optimality.
func (t *textbook) branch(ctx context.Context, master *model.Problem) (bnb.Result, error) {
	options := bnb.Options{Gap: leastGap / 2, Threads: 1, Seed: t.options.Seed, Disable: bnb.Restarts | bnb.AllCuts | bnb.AllHeuristics}
	if given := t.problem.Priorities; given != nil {
		options.Priorities = append(slices.Clip(given), 0) // and θ
	}
	if t.options.NodeLimit > 0 {
		options.NodeLimit = t.options.NodeLimit - t.nodes
		if options.NodeLimit <= 0 {
			return bnb.Result{Status: model.NodeLimit, Bound: math.Inf(-1)}, nil
		}
	}
	if t.problem.Lazy != nil {
		options.Lazy = func(x []float64) ([]model.Row, error) {
			rows, err := t.brokenLazyRows(ctx, x[:len(t.integer)], true)
			for _, row := range rows {
				row.Terms = slices.Clone(row.Terms)
				t.lazy = append(t.lazy, row)
			}
			return rows, err
		}
	}
	result, err := bnb.Solve(ctx, master, options)
	t.nodes, t.iterations = t.nodes+result.Nodes, t.iterations+result.Iterations
	return result, err
}

// branchInBox solves an unbounded master within a box, which is wider each time. The cuts far out say how the blocks'
// costs grow in that direction.
func (t *textbook) branchInBox(ctx context.Context, master *model.Problem) (bnb.Result, error) {
	for t.reach <= farthestReach {
		t.reach *= reachGrowth
		for j, v := range t.problem.Master.Vars {
			middle := min(max(0, v.Lower), v.Upper)
			master.Vars[j].Lower, master.Vars[j].Upper = max(v.Lower, middle-t.reach), min(v.Upper, middle+t.reach)
		}
		t.emit(Event{Kind: BoundEvent, Cause: byUnboundedMaster})
		if result, err := t.branch(ctx, master); err != nil || result.Status != model.Infeasible {
			return result, err
		}
	}
	return bnb.Result{}, ErrUnbounded
}

// solveBlocks offers the master's point as a solution, and returns the sum of the blocks' cuts there, or else the
// feasibility cut of the first block that has no solution.
func (t *textbook) solveBlocks(ctx context.Context, proposed proposal) (foundCut, error) {
	choice, err := t.chooseDual(ctx, proposed)
	if err != nil {
		return foundCut{}, err
	}
	t.begin(Separating, choice)
	found, err := t.exact.separate(ctx, t.query(choice), t.parts)
	if err != nil {
		return foundCut{}, err
	}
	t.rounds++
	cut := foundCut{t.exact.sum(found.parts), proposed.x, found.rounding}
	if len(found.feasibility) > 0 {
		cut.Cut = found.feasibility[0]
	}
	t.state.Cuts = append(t.state.Cuts[max(0, len(t.state.Cuts)+1-rememberedCuts):], cut.Cut)
	if t.state.Incumbent == nil {
		t.guessSizes(found)
	}
	if err := t.offer(proposed.x, found); err != nil || !t.doubtful {
		return cut, err
	}
	return cut, t.cost(ctx, proposed.x, t.parts)
}

// chooseDual asks the selector. The blocks are solved at the master's point whatever it says, so any other point of its
// choice serves as the core point.
func (t *textbook) chooseDual(ctx context.Context, proposed proposal) (Choice, error) {
	t.state.Point, t.state.Integer = proposed.x, true
	if t.state.Center == nil {
		t.state.Center = proposed.x
	}
	choices, err := t.askSelector(ctx)
	if err != nil {
		return Choice{}, err
	}
	choice := Choice{Point: proposed.x}
	for _, wanted := range choices {
		choice.Core = wanted.Core
		if !slices.Equal(wanted.Point, proposed.x) {
			choice.Core = wanted.Point
		}
	}
	t.emit(Event{Kind: RoundEvent, Choices: []Choice{choice}, Thetas: []float64{proposed.theta}})
	t.state.Round++
	return choice, nil
}

// addCut gives the master a cut, and reports whether it was new.
func (t *textbook) addCut(cut foundCut) bool {
	origin := fromBlocks
	if isFaint(&cut) {
		cut.Cut = t.strongest([]Cut{cut.Cut}, cut.x)[0]
	}
	if isFaint(&cut) {
		if combinatorial, ok := t.combinatorialCut(&cut.Cut, cut.x); ok {
			cut.Cut, origin = combinatorial, fromFaintCut
		}
	}
	same := func(old foundCut) bool { // A steep cut is flattened about its point, so from another point it is another row.
		sameFunction := old.Kind == cut.Kind && old.Constant == cut.Constant && slices.Equal(old.Terms, cut.Terms)
		return sameFunction && slices.Equal(old.x, cut.x)
	}
	if slices.ContainsFunc(t.added, same) {
		return false
	}
	t.added = append(t.added, cut)
	t.announceCut(&cut.Cut, 0, origin)
	return true
}

// isFaint reports a feasibility cut that the search might not see, as a big M makes: 0 ≥ 5 − 10¹²x at x = 0.
func isFaint(cut *foundCut) bool {
	return cut.Kind == Feasibility && cut.At(cut.x) <= faint*cutSize(&cut.Cut)
}
