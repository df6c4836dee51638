package presolve

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
	linear "github.com/corepoint/corepoint/internal/presolve"
	"github.com/corepoint/corepoint/model"
)

const (
	maxRounds = 15

	// A dear pass that has found nothing is tried again after this many changes for each variable.
	renewingShare = 0.05

	// exact is the difference below which two numbers of a model are taken to be the same.
	exact = 1e-9
)

// Options choose the reductions.
type Options struct {
	OnlyCompact      bool          // do no more than simplify single rows and remove fixed variables
	Probe            bool          // try both values of each binary variable
	ProbeLimit       int64         // if positive, the most work that probing may take
	Dual             bool          // allow dual reductions
	Parity           bool          // solve the equalities modulo 2
	DualSubstitution bool          // tie variables to the switch of their only row, if Dual is set
	CliqueMerging    bool          // extend the rows that are cliques
	ParallelColumns  bool          // fix the dearer of two, if Dual is set
	MergeColumns     bool          // and merge two that cost the same, after which the Map cannot carry rows
	DominatedColumns bool          // if Dual is set
	Implications     bool          // record what probing finds
	Table            *domain.Table // what is known of them already, or nil; it may be changed
	Cutoff           *float64      // if set, solutions of greater value may be removed
	Witness          []float64     // an optimal solution that every reduction is checked against
}

// Result is a reduced problem. Problem is nil if there is no solution or the context has ended.
type Result struct {
	Problem *model.Problem
	Map     *Map
	Table   *domain.Table
	Rows    []int     // for each row, the one that it comes from, or −1
	Witness []float64 // as the dual reductions have moved it
	Work    int64
}

// reducer holds a problem under reduction, in its original numbering. The terms of each row are in order
// of variable. A removed row has no terms and no bounds, and a removed variable is in no row.
type reducer struct {
	Offset float64
	Vars   []model.Variable
	Rows   []model.Row

	ctx     context.Context
	options Options
	mapping *Map // whose positions are final only for removed variables
	table   *domain.Table
	witness []float64

	shifted      []float64 // for each row, the size of the constants that have been moved into its bounds
	givenRows    int       // the rest have been derived
	infeasible   bool
	changes      int
	work         int64
	probeWork    int64
	probeRewards int64 // what its results have added to the work that probing may take
	coefficients []float64

	transposed   [][]milp.Entry // the matrix by column, or nil
	transposedAt int            // the count of changes for which that holds
	fruitlessAt  map[string]int // by dear pass: the count of changes when it last found nothing
}

// pass is one kind of reduction, applied to the whole problem.
type pass struct {
	name string
	run  func(*reducer)
	dear bool // it is not worth repeating after a few changes
}

var (
	rowPass     = pass{name: "row simplification", run: (*reducer).simplifyRows}
	cheapPasses = []pass{
		rowPass,
		{name: "dual fixing", run: (*reducer).fixByLocks},
		{name: "dual substitution", run: (*reducer).followSwitches},
		{name: "substitution", run: (*reducer).substituteEqualities},
	}
	thoroughPasses = []pass{
		{name: "parallel rows", run: (*reducer).mergeParallelRows, dear: true},
		{name: "parallel columns", run: (*reducer).mergeParallelColumns, dear: true},
		{name: "dominated columns", run: (*reducer).fixDominatedColumns, dear: true},
		{name: "bounds on the duals", run: (*reducer).fixByDualBounds, dear: true},
		rowPass,
		{name: "implied integrality", run: (*reducer).findImpliedIntegers},
		{name: "harmless integrality", run: (*reducer).findHarmlessIntegers},
		{name: "bound tightening and probing", run: (*reducer).tightenBounds, dear: true},
		rowPass,
		{name: "clique merging", run: (*reducer).mergeCliques},
		{name: "parity", run: (*reducer).solveParity},
	}
)

// Run reduces a minimization problem, which it does not change. An error names a reduction that removed the witness.
func Run(ctx context.Context, p *model.Problem, options Options) (Result, error) {
	r := newReducer(ctx, p, options)
	var err error
	if !options.OnlyCompact {
		err = r.reduce()
	}
	if err == nil {
		_, err = r.apply(rowPass)
	}
	if err != nil || r.stopped() {
		return Result{Work: r.work}, err
	}
	return r.compact(), nil
}

func newReducer(ctx context.Context, p *model.Problem, options Options) *reducer {
	p = p.Clone()
	r := &reducer{
		Offset: p.Offset, Vars: p.Vars, Rows: p.Rows, ctx: ctx, options: options, mapping: Identity(len(p.Vars)), witness: slices.Clone(options.Witness),
		givenRows: len(p.Rows), shifted: make([]float64, len(p.Rows)), fruitlessAt: map[string]int{},
	}
	r.table = options.Table
	if r.table == nil {
		r.table = domain.NewTable(len(p.Vars))
	}
	for j := range r.Vars {
		v := &r.Vars[j]
		if v.Integer {
			v.Lower, v.Upper = milp.Ceil(v.Lower), milp.Floor(v.Upper)
		}
		r.infeasible = r.infeasible || v.Lower > v.Upper
	}
	for _, row := range r.Rows {
		slices.SortFunc(row.Terms, byVariable)
		r.infeasible = r.infeasible || row.Lower > row.Upper
	}
	return r
}

// problem returns the problem as it is now, sharing its memory.
func (r *reducer) problem() *model.Problem {
	return &model.Problem{Offset: r.Offset, Vars: r.Vars, Rows: r.Rows}
}

func byVariable(a, b model.Term) int { return cmp.Compare(a.Var, b.Var) }

func (r *reducer) stopped() bool { return r.infeasible || r.ctx.Err() != nil }

// reduce repeats the cheap passes until they are spent, and tries the thorough ones whenever they are.
func (r *reducer) reduce() error {
	for range maxRounds {
		progress, err := r.apply(cheapPasses...)
		if err == nil && !progress {
			progress, err = r.apply(thoroughPasses...)
		}
		if err != nil || !progress {
			return err
		}
	}
	return nil
}

// apply runs the passes, and reports whether they changed enough to be worth another round.
func (r *reducer) apply(passes ...pass) (bool, error) {
	before := r.changes
	for _, p := range passes {
		if r.stopped() {
			return false, nil
		}
		if r.isSpent(p) {
			continue
		}
		start := r.changes
		p.run(r)
		if p.dear && r.changes == start {
			r.fruitlessAt[p.name] = start
		}
		if err := r.audit(); err != nil {
			return false, fmt.Errorf("presolve: %s removes the witness: %w", p.name, err)
		}
	}
	return r.changes-before > (len(r.Vars)+len(r.Rows))/1000, nil
}

// isSpent reports whether a dear pass has found nothing in a problem that was much like the present one.
func (r *reducer) isSpent(p pass) bool {
	at, fruitless := r.fruitlessAt[p.name]
	return fruitless && float64(r.changes-at) < renewingShare*float64(len(r.Vars))
}

// audit checks that the witness is still a solution.
func (r *reducer) audit() error {
	if r.witness == nil {
		return nil
	}
	if r.infeasible {
		return fmt.Errorf("the problem is called %v", model.Infeasible)
	}
	const drift = 1e-4 // Substitution magnifies the witness's own violations.
	return cmp.Or(r.problem().CheckSolution(r.witness, drift), r.table.Check(r.witness, drift, r.removed))
}

func (r *reducer) removed(j int) bool { return r.mapping.position[j] < 0 }

// sharedRules returns the rules of the LP's presolve, for the problem as it is now.
func (r *reducer) sharedRules() *linear.Rules {
	for _, row := range r.Rows {
		r.work += 12 * int64(len(row.Terms)+1)
	}
	return linear.NewRules(r.ctx, r.problem())
}

// columns returns the matrix by column, as it is now.
func (r *reducer) columns() [][]milp.Entry {
	if r.transposed == nil || r.transposedAt != r.changes {
		columns, nonzeros := milp.Transpose(r.Rows, len(r.Vars))
		r.transposed, r.transposedAt = columns, r.changes
		r.work += 8 * int64(nonzeros+len(r.Vars))
	}
	return r.transposed
}

// restrict tightens the bounds of variable j.
func (r *reducer) restrict(j int, lower, upper float64) {
	v := &r.Vars[j]
	if v.Integer {
		lower, upper = milp.Ceil(lower), milp.Floor(upper)
	}
	if lower <= v.Lower && upper >= v.Upper {
		return
	}
	r.changes++
	apart := lower > v.Upper+milp.Allowance(v.Upper) || upper < v.Lower-milp.Allowance(v.Lower)
	if apart || v.Integer && max(lower, v.Lower) > min(upper, v.Upper) {
		r.infeasible = true
		return
	}
	v.Lower = min(max(v.Lower, lower), v.Upper)
	v.Upper = max(min(v.Upper, upper), v.Lower)
}

// compact returns what is left of the problem, renumbered.
func (r *reducer) compact() Result {
	m, p := r.mapping, &model.Problem{Offset: r.Offset}
	m.kept = m.kept[:0]
	for j, v := range r.Vars {
		if r.removed(j) {
			continue
		}
		if v.Lower == v.Upper {
			m.position[j], m.constant[j] = fixed, v.Lower
			p.Offset += v.Cost * v.Lower
		} else {
			m.position[j], m.kept = int(p.AddVar(v)), append(m.kept, j)
		}
	}
	result := Result{Problem: p, Map: m, Table: r.table.Renumbered(m.position, len(p.Vars)), Work: r.work}
	for i, row := range r.Rows {
		if !numeric.IsFinite(row.Lower) && !numeric.IsFinite(row.Upper) {
			continue
		}
		if i >= r.givenRows {
			i = -1
		}
		p.Rows, result.Rows = append(p.Rows, m.Row(row)), append(result.Rows, i)
	}
	if r.witness != nil {
		result.Witness = m.pick(r.witness)
	}
	return result
}
