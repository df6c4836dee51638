package presolve

// Parallel columns (Achterberg and others 2020, §6.3). If the column of xₖ is r times that of xⱼ, the rows see only xⱼ + r·xₖ.
// If the costs are in the same ratio, that sum becomes one variable, which postsolve splits again. Of two equal columns,
// the cheaper may dominate the other. The LP's presolve finds the pairs.

import (
	"math"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/internal/numeric"
	linear "github.com/corepoint/corepoint/internal/presolve"
	"github.com/corepoint/corepoint/model"
)

func (r *reducer) mergeParallelColumns() {
	if !r.options.Dual || !r.options.ParallelColumns {
		return
	}
	var d *dominance // It is made for the first pair, since most problems have none.
	type pair struct {
		kept, removed int
		ratio         float64
	}
	var alike []pair
	r.sharedRules().ParallelColumns(func(j, k int, ratio float64) bool {
		if d == nil {
			d = r.newDominance()
		}
		if ratio == 1 && d.fixIfDominated(k, j) {
			return true
		}
		if ratio == 1 && d.fixIfDominated(j, k) || !r.options.MergeColumns || add(r.Vars[k].Cost, -ratio*r.Vars[j].Cost) != 0 {
			return false
		}
		alike = append(alike, pair{j, k, ratio})
		return true
	})
	position := numeric.Indices(len(r.Vars)) // in the table, which knows nothing of a sum
	for _, p := range alike {
		if r.mergeColumns(p.kept, p.removed, p.ratio) {
			position[p.kept], position[p.removed] = merged, merged
		}
	}
	if len(alike) > 0 {
		r.table = r.table.Renumbered(position, len(r.Vars))
	}
}

// mergeColumns lets xⱼ stand for xⱼ + ratio·xₖ, if every value of that can be split, and reports whether it did.
func (r *reducer) mergeColumns(j, k int, ratio float64) bool {
	kept, removed := &r.Vars[j], &r.Vars[k]
	if kept.Integer != removed.Integer || !isStable(ratio) || !isMergeable(kept) || !isMergeable(removed) {
		return false
	}
	if kept.Integer && (ratio != math.Round(ratio) || kept.Upper-kept.Lower+1 < math.Abs(ratio)) {
		return false
	}
	sum := &linear.Sum{Kept: *kept, Removed: *removed, Ratio: ratio}
	kept.Lower, kept.Upper = sum.Bounds()
	*removed = model.Variable{} // Fixed at 0, it leaves its rows with the next pass over them.
	m := r.mapping
	m.position[k], m.steps = merged, append(m.steps, step{k, []model.Term{model.Var(j).Times(ratio)}, sum})
	if r.witness != nil {
		r.witness[j], r.witness[k] = r.witness[j]+ratio*r.witness[k], 0
	}
	r.changes++
	return true
}

// isMergeable reports whether a variable is free to move, and has no bound so large that a sum would lose the other's.
func isMergeable(v *model.Variable) bool {
	huge := func(bound float64) bool {
		return numeric.IsFinite(bound) && math.Abs(bound) > leastPivot*domain.LargestBound
	}
	return v.Lower < v.Upper && !huge(v.Lower) && !huge(v.Upper)
}
