package relax

// Dual proofs (Witzig, Berthold and Heinz 2017). The multipliers y that show an LP to be infeasible, or worse than the
// cutoff, sum its rows to one inequality,
//
//	(c − Aᵀy)ᵀx ≤ cutoff − yᵀb,   with c = 0 and a cutoff of 0 for an infeasible LP.
//
// It holds in the whole tree, and the node's bounds violate it. So it is a conflict to analyze, and a row to propagate.
// It is summed afresh from the rows, so inexact multipliers make it weaker and never wrong.

import (
	"math"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

const (
	// A row is propagated if it has at most shortRow terms and one more for every ten variables, up to longRow.
	shortRow, longRow = 20, 300

	proofShare = 0.1 // of all work, the most that goes into forming and analyzing proofs

	proofRounding = 1e-12 // bounds the relative error of the sum
	negligible    = 1e-9  // the share of the largest coefficient below which one is taken out
)

// StartLearning has the cuts in the LP propagated, and those that enter later. If analyze is set, it also has every later
// contradiction analyzed. The domain must be settled.
func (r *Relaxation) StartLearning(analyze bool) {
	r.teachesCuts, r.learns = true, analyze && r.propagates
	r.teachActive(0)
}

// teachActive has the domain propagate the cuts in the LP from the given one on.
func (r *Relaxation) teachActive(first int) {
	for _, c := range r.active[first:] {
		if c.Permanent || r.teachesCuts {
			r.Teach(c.Row)
		}
	}
}

// Teach has the domain propagate a row that holds in the whole tree, if it is short.
func (r *Relaxation) Teach(row model.Row) {
	if r.propagates && len(row.Terms) <= min(shortRow+len(r.dense)/10, longRow) {
		r.Domain.Learn(row)
	}
}

// learnFromLP follows a solve whose status is Infeasible or Cutoff.
func (r *Relaxation) learnFromLP(status model.Status) {
	start := r.Work()
	if !r.learns || float64(r.proofWork) > proofShare*float64(start) {
		return
	}
	if proof, found := r.dualProof(status); found && r.Domain.AnalyzeRow(proof) {
		r.Teach(proof)
	}
	r.proofWork += r.Work() - start
}

func (r *Relaxation) dualProof(status model.Status) (model.Row, bool) {
	r.sum.Resize(len(r.dense))
	multipliers, limit, magnitude := r.LP.Farkas(), 0.0, 0.0
	if status == model.Cutoff {
		multipliers, limit, magnitude = r.LP.Duals(), r.cutoff-r.Problem.Offset, math.Abs(r.cutoff)+math.Abs(r.Problem.Offset)
		for j, cost := range r.Problem.Cost {
			if cost != 0 {
				r.sum.Add(j, cost)
			}
		}
	}
	largest := 0.0 // of the products
	for i, y := range multipliers {
		row := r.Row(i)
		least := min(y*row.Lower, y*row.Upper)
		if y == 0 || !numeric.IsFinite(least) {
			continue
		}
		limit, magnitude = limit-least, magnitude+math.Abs(least)
		for _, t := range row.Terms {
			r.sum.AddCancelling(int(t.Var), -y*t.Coef)
			if size := math.Abs(y * t.Coef); size > largest {
				largest = size
			}
		}
		r.work += int64(4 * len(row.Terms))
	}
	r.work += int64(2*len(multipliers) + 15*len(r.sum.Support))
	return r.integerPart(limit+proofRounding*magnitude, proofRounding*largest)
}

// integerPart returns the inequality sum ≤ limit on the integer variables that are free, with the others at their
// best global bounds and a largest coefficient of about 1. Each coefficient of the sum may be wrong by the given error.
func (r *Relaxation) integerPart(limit, err float64) (model.Row, bool) {
	largest := 0.0
	for _, j := range r.sum.Support {
		if size := math.Abs(r.sum.Values[j]); r.Problem.Integer[j] && size > largest {
			largest = size
		}
	}
	var terms []model.Term
	for _, j := range r.sum.Support {
		coef := r.sum.Values[j]
		lower, upper := r.Domain.Global(j)
		if coef == 0 {
			continue
		}
		at := upper
		if coef > 0 {
			at = lower
		}
		if r.Problem.Integer[j] && lower < upper && math.Abs(coef) > negligible*largest {
			terms = append(terms, model.Var(j).Times(coef/largest))
			limit += err * min(max(math.Abs(lower), math.Abs(upper)), domain.LargestBound)
		} else {
			limit += err*math.Abs(at) - coef*at
		}
	}
	limit /= largest
	return model.Row{Lower: math.Inf(-1), Upper: limit, Terms: terms}, len(terms) > 0 && numeric.IsFinite(limit)
}
