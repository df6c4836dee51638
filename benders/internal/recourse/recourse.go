package recourse

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// ErrNumerical reports an LP that could not be solved, or a ray that did not pass its check.
var ErrNumerical = errors.New("numerical failure")

var errUnproved = fmt.Errorf("%w: its duals prove no bound", ErrNumerical)

// Form is a block's data. Integrality is ignored.
type Form struct {
	Problem     *model.Problem
	Links       [][]model.Term // Tᵢ, for each row
	Conditions  []Condition    // of the last rows, which are indicator rows
	Nonnegative bool           // no variable of the master can be negative
	Off         technique.Set
}

// LP is a block's live linear program.
type LP struct {
	Form
	Live *simplex.LP // its variables are the slacks, and then the working set

	rows       []int // the rows of the form that are rows of the LP
	singletons singletons
	knapsacks  []int          // rows of the form
	disjoint   bool           // no variable is in two knapsacks
	evenGauges map[int]*gauge // by knapsack
	free       []int          // rows of the form that have no links
	greedy     *greedy        // nil unless the block has one row
	slacks     slacks
	working    workingSet
	placement

	domain        Domain
	enough        *float64
	duals         []float64 // by row of the form
	costs, prices []price   // by variable
	values        []float64
	items         []item
	incomplete    []int // the knapsacks whose multipliers are being chosen
	isRay         bool  // the multipliers that have been priced are those of a ray
	cut, spare    tangent
	face          face
	elastic       *elastic // built when it is first needed

	// Penalized is an optimality cut that a query which ended infeasible has found on its way, if HasPenalized.
	Penalized    Cut
	HasPenalized bool
}

// Query says where to solve a block.
type Query struct {
	Point  []float64
	Core   []float64 // of the optimal duals, the one whose cut is highest here is taken; if nil, any
	OneLP  bool      // Core is not worth a second LP if completion can do without
	Enough *float64  // if set, an optimality cut that is this high at the point will do
	Domain
}

// New returns the LP of a valid form. It reads the form's bounds and links afresh for each solve, so forms that differ
// only in those can take turns in one LP, each starting from the basis of the last.
func New(form Form) (*LP, error) { return build(form, false) }

// NewFixed returns the LP of a valid form that will not change, which may then leave most of its variables out.
func NewFixed(form Form) (*LP, error) { return build(form, true) }

func build(form Form, fixed bool) (*LP, error) {
	p := form.Problem
	l := &LP{
		Form: form, singletons: findSingletons(p),
		placement: placement{lower: make([]limit, len(p.Vars)), upper: make([]limit, len(p.Vars))},
		duals:     make([]float64, len(p.Rows)), values: make([]float64, len(p.Vars)),
		costs: make([]price, len(p.Vars)), prices: make([]price, len(p.Vars)),
	}
	for j, v := range p.Vars {
		l.costs[j].reduced = v.Cost
	}
	for i, row := range p.Rows {
		if !isSingleton(row) {
			l.rows = append(l.rows, i)
		}
	}
	l.FindFreeRows()
	l.chooseWorkingSet(fixed)
	l.knapsacks = l.findKnapsacks()
	l.disjoint = l.knapsacksAreDisjoint()
	l.evenGauges = l.findEvenGauges()
	l.greedy = l.findGreedy()

	live := &model.Problem{Offset: p.Offset, Rows: make([]model.Row, len(l.rows))}
	l.addSlacks(live)
	live.Vars = slices.Grow(live.Vars, len(l.working.vars))
	for _, j := range l.working.vars {
		live.AddVar(model.Variable{Lower: p.Vars[j].Lower, Upper: p.Vars[j].Upper, Cost: p.Vars[j].Cost})
	}
	for k, i := range l.rows {
		live.Rows[k].Lower, live.Rows[k].Upper = p.Rows[i].Lower, p.Rows[i].Upper // from which the LP takes its units
		for _, t := range p.Rows[i].Terms {
			if place := l.working.place[t.Var]; place != none {
				live.Rows[k].Terms = append(live.Rows[k].Terms, l.column(int(place)).Times(t.Coef))
			}
		}
	}
	var err error
	l.Live, err = simplex.New(live)
	return l, err
}

// column returns the LP's variable for a place in the working set.
func (l *LP) column(place int) model.Var { return model.Var(len(l.slacks.rows) + place) }

// Values returns the value of each variable of the form, as a view that the next solve overwrites.
func (l *LP) Values() []float64 { return l.values }

// Separate solves the block. If the status is optimal or infeasible, it writes an optimality or a feasibility cut.
func (l *LP) Separate(ctx context.Context, query Query, cut *Cut) (model.Status, error) {
	l.domain, l.enough, l.HasPenalized = query.Domain, query.Enough, false
	if l.greedy != nil && l.solveGreedily(query.Point, query.Core) {
		l.finish(&l.cut, model.Optimal, cut)
		return model.Optimal, nil
	}
	status, err := l.solveAt(ctx, query.Point)
	l.enough = nil
	switch {
	case status == stopped:
		status = model.Optimal
	case err != nil || status == model.Unbounded:
		return status, err
	case status == model.Infeasible && len(l.incomplete) == 0: // Otherwise completion has done as much for less.
		err = l.normalize(ctx)
	case status == model.Optimal && l.needsSecondLP(query):
		err = l.chooseDuals(ctx, query.Core)
	}
	l.x = query.Point
	l.cut.doubt = min(l.cut.doubt, l.cut.value/2) // A ray must still remove the point at which the LP has found it.
	l.finish(&l.cut, status, cut)
	return status, err
}

func (l *LP) needsSecondLP(query Query) bool {
	return query.Core != nil && (!query.OneLP || !l.Completes())
}

// finish turns a tangent into a cut that holds at all the master's solutions.
func (l *LP) finish(found *tangent, status model.Status, cut *Cut) {
	if status == model.Infeasible {
		found.add(-found.doubt)
	}
	l.liftConditions(found, status)
	l.protect(found, l.x, status)
	found.write(l.x, cut)
	cut.Multipliers = found.multipliers
}

// solveAt solves the LP at x, and leaves the plain cut in l.cut.
func (l *LP) solveAt(ctx context.Context, x []float64) (model.Status, error) {
	if err := l.prune(); err != nil {
		return model.Unsolved, err
	}
	crossed, err := l.moveTo(x, nil)
	if err != nil {
		return model.Unsolved, err
	}
	if crossed != none { // lower bound − upper bound ≤ 0
		l.incomplete = l.incomplete[:0]
		l.isRay = true
		l.cut.reset(0)
		l.addLimit(l.lower[crossed], 1, &l.cut)
		l.addLimit(l.upper[crossed], -1, &l.cut)
		return model.Infeasible, nil
	}
	status, err := l.solveForCut(ctx)
	isBlurred := err == nil && status == model.Optimal && l.cut.isBlurred(x)
	if !isBlurred && !errors.Is(err, errUnproved) {
		return status, err
	}
	basis, evicted := l.evictUnpaid()
	if !evicted {
		return status, err
	}
	if err := l.Live.SetBasis(basis); err != nil {
		return model.Unsolved, err
	}
	return l.solveForCut(ctx)
}

// solveForCut solves the LP as it stands, and leaves the plain cut in l.cut.
func (l *LP) solveForCut(ctx context.Context) (model.Status, error) {
	status, err := l.optimizeWithSlacks(ctx)
	if err != nil {
		return status, err
	}
	switch status {
	case model.Optimal:
		if !l.writeOptimality(&l.cut) {
			return status, errUnproved
		}
		// The cut's value stands for the block's cost, so whatever it falls short by counts as rounding.
		l.cut.rounding = max(l.cut.rounding, l.Live.Objective()-l.cut.value)
		return status, nil
	case model.Infeasible:
		return status, l.writeFeasibility()
	case model.Unbounded, stopped:
		return status, nil
	}
	return status, fmt.Errorf("%w: its LP ended with %v", ErrNumerical, status)
}

// optimize solves the LP and prices its duals or its ray, until no variable outside the working set matters.
func (l *LP) optimize(ctx context.Context) (model.Status, error) {
	for pass := 0; ; pass++ {
		status := l.solveLive(ctx)
		switch status {
		case model.Optimal:
			l.readValues()
			l.spread(l.Live.Duals())
		case model.Infeasible:
			l.spread(l.Live.Farkas())
		default:
			return status, nil
		}
		l.price(status == model.Optimal, false)
		entering := l.findEntering()
		if status == model.Infeasible && len(entering) == 0 && l.disjoint { // A ray is optimal for nothing, so any knapsack may gain.
			l.price(false, true)
			l.findEntering()
		}
		if len(entering) == 0 {
			return status, nil
		}
		if status == model.Optimal && l.isNearlyOptimal(entering) {
			return stopped, nil
		}
		if err := l.admit(l.bestOf(entering, pass)); err != nil {
			return model.Unsolved, err
		}
	}
}

// writeOptimality writes the cut of the duals that have been priced, and reports whether they prove it.
func (l *LP) writeOptimality(cut *tangent) bool {
	proved := l.writeTangent(l.Problem.Offset, l.values, cut)
	return proved || numeric.IsFinite(l.Live.ProvedBound())
}

// writeFeasibility writes the cut of the ray that has been priced.
func (l *LP) writeFeasibility() error {
	isEmpty := func(i int) bool {
		lower, upper := l.rowBounds(i)
		return lower > upper
	}
	if k := slices.IndexFunc(l.rows, isEmpty); k >= 0 { // That row is the proof, and there is no ray.
		l.cut.reset(1)
		l.noteCondition(l.rows[k], &l.cut)
		return nil
	}
	proved := l.writeTangent(0, nil, &l.cut)
	if !proved || l.cut.value <= l.cut.rounding {
		return fmt.Errorf("%w: a Farkas ray did not pass its check", ErrNumerical)
	}
	return nil
}

// spread takes multipliers of the LP's rows as those of the form's.
func (l *LP) spread(multipliers []float64) {
	for k, i := range l.rows {
		l.duals[i] = multipliers[k]
	}
}

// ReadCosts takes in the form's costs after they have changed.
func (l *LP) ReadCosts() error {
	for place, j := range l.working.vars {
		l.costs[j].reduced = l.Problem.Vars[j].Cost
		if err := l.Live.SetCost(l.column(place), l.costs[j].reduced); err != nil {
			return err
		}
	}
	return nil
}

// At returns the block at x as a problem of its own. It shares the terms of its rows with the form.
func (l *LP) At(x []float64) *model.Problem {
	l.x, l.only = x, nil
	p := &model.Problem{Vars: slices.Clone(l.Problem.Vars), Rows: slices.Clone(l.Problem.Rows)}
	for i := range p.Rows {
		p.Rows[i].Lower, p.Rows[i].Upper = l.rowBounds(i)
	}
	return p
}

var infinity = math.Inf(1)
