package relax

// Which cuts are in the LP. A cut enters when it is among the most violated and is not nearly parallel
// to a better one, and leaves when it has been slack for some time (Achterberg 2007, §8.9).

import (
	"cmp"
	"slices"

	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

const (
	minEfficacy = 1e-4

	// The greatest cosine between two cuts that enter together: as a rule, and if the relaxation is lenient.
	maxCosine, lenientCosine = 0.9, 0.9999

	selectionWork = 10_000_000
)

type activeCut struct {
	*Cut
	age      int           // solves in a row at which it was slack
	recorded simplex.State // its state in the last basis that was recorded or loaded
}

// Row returns row i of the LP.
func (r *Relaxation) Row(i int) *model.Row {
	if m := len(r.Problem.Rows); i >= m {
		return &r.active[i-m].Row
	}
	return &r.Problem.Rows[i]
}

// Cuts returns the cuts in the LP.
func (r *Relaxation) Cuts() []*Cut {
	cuts := make([]*Cut, len(r.active))
	for k, c := range r.active {
		cuts[k] = c.Cut
	}
	return cuts
}

// InLP reports whether a cut is among those.
func (r *Relaxation) InLP(c *Cut) bool {
	_, present := r.position[c.key]
	return present
}

// Separate moves cuts that x violates from the pool to the LP, and returns how many. Permanent cuts
// all enter. Of the others, at most limit do.
func (r *Relaxation) Separate(x []float64, limit int) int {
	violated, work := r.Pool.scan(r.candidates[:0], x)
	r.candidates = violated
	r.work += int64(work)
	slices.SortStableFunc(violated, func(a, b Candidate) int { return cmp.Compare(r.merit(b), r.merit(a)) })
	first, end := len(r.active), r.work+selectionWork
	for _, c := range violated {
		if _, present := r.position[c.key]; present {
			continue
		}
		if c.Permanent {
			r.enlist(c.Cut)
		} else if limit > 0 && r.work < end && c.Efficacy >= minEfficacy && !r.parallel(c.Cut, r.active[first:]) {
			r.enlist(c.Cut)
			limit--
		}
	}
	r.extendLP(first)
	r.teachActive(first)
	r.Entered += len(r.active) - first
	return len(r.active) - first
}

// merit ranks a violated cut. Of two that are equally deep, the sparser slows the LP less.
func (r *Relaxation) merit(c Candidate) float64 {
	return c.Efficacy * (1 - 0.5*float64(len(c.Terms))/float64(len(r.dense)+1))
}

// parallel reports whether the cut is nearly parallel to any of the others.
func (r *Relaxation) parallel(c *Cut, others []activeCut) bool {
	for _, t := range c.Terms {
		r.dense[t.Var] = t.Coef
	}
	limit := maxCosine
	if r.Lenient {
		limit = lenientCosine
	}
	found := slices.ContainsFunc(others, func(other activeCut) bool {
		r.work += int64(len(other.Terms))
		return other.Activity(r.dense) > limit*c.Norm*other.Norm
	})
	for _, t := range c.Terms {
		r.dense[t.Var] = 0
	}
	return found
}

// Add puts cuts into the pool and into the LP, violated or not.
func (r *Relaxation) Add(cuts []*Cut) {
	first := len(r.active)
	for _, c := range cuts {
		r.Pool.Add(c)
		if _, present := r.position[c.key]; !present {
			r.enlist(c)
		}
	}
	r.extendLP(first)
}

func (r *Relaxation) enlist(c *Cut) {
	r.position[c.key] = len(r.active)
	r.active = append(r.active, activeCut{Cut: c, recorded: simplex.Basic})
}

// extendLP gives the LP the rows of the active cuts from the given one on.
func (r *Relaxation) extendLP(first int) {
	if first == len(r.active) {
		return
	}
	rows := make([]model.Row, 0, len(r.active)-first)
	for _, c := range r.active[first:] {
		rows = append(rows, c.Row)
	}
	if r.LP.AddRows(rows...) != nil { // Only a cut that has overflowed is refused, and a cut is never needed for a bound to hold.
		r.dropActive(func(k int) bool { return k >= first })
	}
}

// Age counts one more solve for each slack cut. It follows an optimal solve.
func (r *Relaxation) Age() {
	for k := range r.active {
		if r.LP.RowState(len(r.Problem.Rows)+k) == simplex.Basic {
			r.active[k].age++
		} else {
			r.active[k].age = 0
		}
	}
}

// Retire removes from the LP the cuts that have been slack for at least the given number of solves.
// They stay in the pool.
func (r *Relaxation) Retire(age int) {
	r.remove(func(k int) bool { return r.active[k].age >= age && r.active[k].recorded == simplex.Basic })
}

// Forget removes every cut that is not permanent from the LP and the pool. No basis may have been recorded yet.
func (r *Relaxation) Forget() {
	r.remove(func(k int) bool { return !r.active[k].Permanent })
	r.Pool.keep(func(k int) bool { return r.Pool.cuts[k].Permanent })
}

// remove takes out of the LP the cuts whose position passes the test.
func (r *Relaxation) remove(old func(k int) bool) {
	var rows []int
	for k := range r.active {
		if old(k) {
			rows = append(rows, len(r.Problem.Rows)+k)
		}
	}
	if len(rows) > 0 && r.LP.DeleteRows(rows) == nil {
		r.dropActive(old)
	}
}

// dropActive removes the entries of the active list whose position passes the test.
func (r *Relaxation) dropActive(test func(k int) bool) {
	kept := 0
	for k, c := range r.active {
		if test(k) {
			delete(r.position, c.key)
			continue
		}
		if kept < k {
			r.active[kept], r.position[c.key] = c, kept
		}
		kept++
	}
	r.active = r.active[:kept]
}
