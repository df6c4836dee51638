package bnb

// Restarts (Achterberg 2007, §10.9). Once many variables have been fixed, presolve can do more, and the LP
// can drop their columns. The search then begins again with the smaller problem, its cuts and its basis.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/bnb/internal/presolve"
	"github.com/corepoint/corepoint/bnb/internal/relax"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

const (
	maxRestarts = 8

	// The shares of the integer variables that must be fixed for a restart once the root is finished, and at other times.
	rootRestartShare = 0.15
	lateRestartShare = 0.4

	restartNodes = 500 // a tree that has grown beyond this is kept

	// The first presolve has probed already, so after a restart probing gets only this share of the work of the LPs before it.
	reprobingShare = 0.5
)

// stage is a problem on its way to a search, with what it inherits from the one before.
type stage struct {
	problem *model.Problem
	mapping *presolve.Map // from the caller's problem to this one
	number  int           // of restarts before it
	table   *domain.Table // of implications, or nil
	cuts    []*relax.Cut
	basis   *simplex.Basis // for the rows and then the cuts, if there is one
	witness []float64
	cutoff  *float64 // if set, presolve tightens bounds by it
	uncut   float64  // the first root's LP value before any cuts, or −∞

	probeLimit int64 // on the work of probing, or 0 for the usual limits
}

func (s *solver) firstStage() stage {
	first := stage{problem: s.formulate(), mapping: presolve.Identity(len(s.problem.Vars)), uncut: math.Inf(-1)}
	first.witness = s.units.fromCaller(s.options.Witness)
	if first.witness != nil && len(s.problem.Indicators) > 0 && first.problem.Objective(first.witness) >= s.aim() {
		first.witness = nil // The big Ms hold only for better solutions.
	}
	if !s.options.uses(Presolve) {
		first.basis = s.options.Basis
	}
	return first
}

// presolve reduces the problem of a stage, and reports whether it may have a solution.
func (s *solver) presolve(in stage) (stage, bool) {
	o := &s.options
	if !o.uses(Presolve) && in.number == 0 || len(in.problem.Indicators) > 0 {
		return in, true
	}
	reduced, err := presolve.Run(s.ctx, in.problem, presolve.Options{
		OnlyCompact:      !o.uses(Presolve),
		Probe:            o.uses(Probing),
		ProbeLimit:       in.probeLimit,
		Dual:             s.reducesDually(),
		Parity:           o.uses(Parity),
		DualSubstitution: o.uses(DualSubstitution),
		CliqueMerging:    o.uses(CliqueMerging),
		ParallelColumns:  o.uses(ParallelColumns),
		MergeColumns:     len(in.cuts) == 0 && o.Heuristic == nil && o.Branch == nil && len(o.Priorities) == 0,
		DominatedColumns: o.uses(DominatedColumns),
		Implications:     o.uses(Implications),
		Table:            in.table,
		Cutoff:           in.cutoff,
		Witness:          in.witness,
	})
	s.work += reduced.Work
	if err != nil {
		s.fail(err)
	}
	if reduced.Problem == nil {
		return in, false
	}
	out := stage{problem: reduced.Problem, mapping: in.mapping.Then(reduced.Map), number: in.number, witness: reduced.Witness, uncut: in.uncut, cutoff: in.cutoff}
	out.table = reduced.Table
	if in.basis != nil {
		out.inherit(in, reduced)
	}
	return out, true
}

// inherit carries the basis and the cuts of a stage through a reduction.
func (out *stage) inherit(in stage, reduced presolve.Result) {
	out.basis = &simplex.Basis{}
	for j := range reduced.Problem.Vars {
		out.basis.Vars = append(out.basis.Vars, in.basis.Vars[reduced.Map.Original(j)])
	}
	for _, i := range reduced.Rows {
		state := simplex.Basic
		if i >= 0 {
			state = in.basis.Rows[i]
		}
		out.basis.Rows = append(out.basis.Rows, state)
	}
	seen := map[uint64]bool{}
	for k, c := range in.cuts {
		row := reduced.Map.Row(c.Row)
		if key := relax.Key(row); !seen[key] {
			seen[key] = true
			out.cuts = append(out.cuts, relax.NewCut(row, c.Permanent))
			out.basis.Rows = append(out.basis.Rows, in.basis.Rows[len(in.problem.Rows)+k])
		}
	}
}

// considerRestart notes what a restart from the root would need, and reports whether there is cause for one now.
func (t *search) considerRestart(r *relax.Relaxation, uncut, share float64) bool {
	t.root.fixed, t.root.cuts, t.root.basis, t.root.uncut = 0, r.Cuts(), r.LP.Basis(), uncut
	for _, j := range t.working.Integers {
		if r.Domain.Fixed(j) && t.working.Lower[j] < t.working.Upper[j] {
			t.root.fixed++
		}
	}
	return t.fixedAtLeast(share) || t.canShrinkBigM()
}

// restartPays reports whether a new incumbent has fixed so many variables that a young tree is best abandoned.
func (t *search) restartPays() bool {
	young := t.nodes-t.firstNode <= restartNodes
	return t.queue.len() > 0 && (young && t.fixedAtLeast(lateRestartShare) || t.canShrinkBigM())
}

// canShrinkBigM reports whether a solution has been found for a problem with a big M. Its value often bounds the
// variables that the M switches off, and presolve can then replace the M by that bound.
func (t *search) canShrinkBigM() bool {
	allowed := t.options.Disable&(Restarts|Presolve) == 0 && !t.nested
	return allowed && t.bigM && t.best != nil
}

// hasBigM reports whether an integer variable could move a continuous one by a whole unit within its own tolerance.
func hasBigM(p *milp.Problem) bool {
	big := func(t model.Term) bool { return p.Integer[t.Var] && math.Abs(t.Coef)*milp.Tolerance >= 1 }
	wide := func(t model.Term) bool {
		return !p.Integer[t.Var] && math.Abs(t.Coef)*(p.Upper[t.Var]-p.Lower[t.Var])*milp.Tolerance >= 1
	}
	return slices.ContainsFunc(p.Rows, func(row model.Row) bool {
		return slices.ContainsFunc(row.Terms, big) && slices.ContainsFunc(row.Terms, wide)
	})
}

func (t *search) mayRestart() bool {
	allowed := t.options.uses(Restarts) && t.stage.number < maxRestarts && t.root.basis.Vars != nil
	return allowed && len(t.working.Indicators) == 0 // Presolve does not know them.
}

func (t *search) fixedAtLeast(share float64) bool {
	return t.mayRestart() && float64(t.root.fixed) >= max(1, share*float64(len(t.working.Integers)))
}

// nextStage returns the problem that is left for a restart: the present one with its global bounds.
func (t *search) nextStage() stage {
	if len(t.working.Indicators) > 0 {
		next := t.firstStage()
		next.cutoff = new(t.goal.target)
		return next
	}
	t.inform(t.seats[0])
	w := t.seats[0].worker
	w.path.retreat(1)
	next := stage{mapping: t.stage.mapping, number: t.stage.number + 1, uncut: t.root.uncut}
	next.probeLimit = int64(reprobingShare * float64(w.LP.Work()))
	lower, upper := slices.Clone(t.working.Lower), slices.Clone(t.working.Upper)
	if !w.path.applyPending() {
		next.problem = &model.Problem{Rows: []model.Row{{Lower: 1, Upper: 1}}}
		return next
	}
	for _, j := range t.working.Integers {
		lower[j], upper[j] = w.Domain.Lower[j], w.Domain.Upper[j]
	}
	next.problem, next.cutoff = t.working.Model(lower, upper), t.stage.cutoff
	if t.canShrinkBigM() { // The cuts rest on the old M, and are left behind.
		next.cutoff = new(t.goal.target)
	} else {
		next.cuts, next.basis = t.root.cuts, &t.root.basis
	}
	if t.options.uses(Implications) {
		next.table = w.Table
	}
	witness := t.stage.witness
	if witness != nil && w.Domain.Contains(witness) && t.working.Objective(witness) <= t.goal.cutoff {
		next.witness = witness
	}
	return next
}
