package relax

import (
	"context"
	"maps"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// Relaxation is a live LP whose rows are those of the problem followed by some cuts. Its integer
// variables have the bounds of the domain. Its continuous ones keep those of the problem, since bounds
// that the rows imply would only make it degenerate.
type Relaxation struct {
	Problem    *milp.Problem
	Domain     *domain.Domain
	Table      *domain.Table
	LP         *simplex.LP
	Pool       Pool
	Iterations int
	Lenient    bool // Separate takes cuts even if they are much alike
	Entered    int  // the times that Separate has put a cut into the LP

	propagates  bool
	teachesCuts bool           // the solver's own cuts are propagated too, as those of callbacks always are
	learns      bool           // from contradictions
	proofWork   int64          // spent on that
	reviewed    review         // by rationLearning
	active      []activeCut    // the cuts in the LP, in the order of its rows
	position    map[uint64]int // in active, by key
	recorded    []simplex.State
	work        int64

	cutoff     float64
	snapshot   simplex.Snapshot
	mark       int
	basis      simplex.Basis
	candidates []Candidate
	sum        sparse.Accumulator
	dense      []float64 // all zero between uses
}

// New returns the relaxation of p. If propagates is false, the domain makes no deductions.
func New(p *milp.Problem, propagates bool) (*Relaxation, error) {
	lp, err := simplex.New(p.Model(p.Lower, p.Upper))
	if err != nil {
		return nil, err
	}
	n := len(p.Cost)
	r := &Relaxation{
		Problem: p, Domain: domain.New(p), LP: lp, propagates: propagates,
		Pool:     Pool{known: map[uint64]bool{}, columns: make([][]milp.Entry, n)},
		position: map[uint64]int{}, recorded: make([]simplex.State, n+len(p.Rows)), dense: make([]float64, n),
	}
	r.forgetBasis()
	return r, nil
}

// Clone returns a copy that can be used at the same time as r.
func (r *Relaxation) Clone() *Relaxation {
	return &Relaxation{
		Problem: r.Problem, Domain: r.Domain.Clone(), Table: r.Table, LP: r.LP.Clone(), Pool: r.Pool.clone(), Iterations: r.Iterations, Entered: r.Entered,
		propagates: r.propagates, teachesCuts: r.teachesCuts, learns: r.learns, proofWork: r.proofWork, reviewed: r.reviewed,
		active: slices.Clone(r.active), position: maps.Clone(r.position),
		recorded: slices.Clone(r.recorded), work: r.work + r.LP.Work(), dense: make([]float64, len(r.dense)),
	}
}

// UseTable gives the relaxation the table that presolve has left, or a new one if that is nil, with the cliques of its rows.
func (r *Relaxation) UseTable(t *domain.Table) {
	if t == nil {
		t = domain.NewTable(len(r.dense))
	}
	r.Table = t
	r.work += t.ReadCliques(r.Problem.Model(r.Problem.Lower, r.Problem.Upper))
}

// Propagate draws the consequences of the changes to the domain, and reports whether any point may be left.
func (r *Relaxation) Propagate() bool {
	if !r.propagates {
		return r.Domain.Abandon()
	}
	possible := r.Domain.Propagate()
	if !possible && r.learns {
		r.Domain.Analyze()
	}
	return possible
}

// Solve propagates and then solves the LP. It stops once the objective is known to exceed the cutoff,
// or after the given number of iterations unless that is 0.
func (r *Relaxation) Solve(ctx context.Context, cutoff float64, iterations int) model.Status {
	if !r.Propagate() {
		return model.Infeasible
	}
	r.rationLearning()
	options := simplex.Options{IterationLimit: iterations}
	r.cutoff = cutoff
	if numeric.IsFinite(cutoff) {
		options.Cutoff = &r.cutoff
	}
	status := r.solve(ctx, options)
	if status == model.Infeasible || status == model.Cutoff {
		r.learnFromLP(status)
	}
	return status
}

// SolveAfresh solves the LP from the slack basis with the primal simplex, as a second opinion after a failure.
func (r *Relaxation) SolveAfresh(ctx context.Context) model.Status {
	basis := r.LP.Basis()
	for j := range basis.Vars {
		basis.Vars[j] = simplex.AtLower
	}
	for i := range basis.Rows {
		basis.Rows[i] = simplex.Basic
	}
	if r.LP.SetBasis(basis) != nil {
		return model.NumericalFailure
	}
	return r.solve(ctx, simplex.Options{Method: simplex.Primal})
}

func (r *Relaxation) solve(ctx context.Context, options simplex.Options) model.Status {
	if r.copyBounds() != nil {
		return model.NumericalFailure
	}
	status := r.LP.Solve(ctx, options)
	r.Iterations += r.LP.Iterations()
	return status
}

// copyBounds gives the LP the bounds that have changed in the domain.
func (r *Relaxation) copyBounds() error {
	for _, j := range r.Domain.TakeChanged() {
		if lower, upper := r.LP.Bounds(model.Var(j)); lower == r.Domain.Lower[j] && upper == r.Domain.Upper[j] {
			continue
		}
		if err := r.LP.SetBounds(model.Var(j), r.Domain.Lower[j], r.Domain.Upper[j]); err != nil {
			return err
		}
	}
	return r.switchRows()
}

// switchRows gives the row of each indicator its bounds if the domain calls for it, and otherwise none.
func (r *Relaxation) switchRows() error {
	first := len(r.Problem.Rows) - len(r.Problem.Indicators)
	for k, c := range r.Problem.Indicators {
		row := r.Problem.Rows[first+k]
		if r.Domain.Fixed(int(c.If)) && c.Applies(r.Domain.Lower) {
			row = c.Row
		}
		if lower, upper := r.LP.RowBounds(first + k); lower == row.Lower && upper == row.Upper {
			continue
		}
		if err := r.LP.SetRowBounds(first+k, row.Lower, row.Upper); err != nil {
			return err
		}
	}
	return nil
}

// Save remembers the domain and the solved LP. Until the last Restore, no row may be added or removed.
func (r *Relaxation) Save() {
	_ = r.copyBounds() // The bounds of a domain are always acceptable.
	r.mark = r.Domain.Mark()
	r.LP.Save(&r.snapshot)
}

// Restore returns to the state of the last Save.
func (r *Relaxation) Restore() {
	r.Domain.Undo(r.mark)
	_ = r.LP.Restore(&r.snapshot) // It fails only if the rows have changed.
}

// Work measures the effort so far, roughly in nanoseconds. Unlike time, it is the same in every run.
func (r *Relaxation) Work() int64 { return r.work + r.Domain.Work + r.LP.Work() }

// Charge adds effort that was spent elsewhere on behalf of this relaxation.
func (r *Relaxation) Charge(work int64, iterations int) {
	r.work += work
	r.Iterations += iterations
}
