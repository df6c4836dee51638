package benders

import (
	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/model"
)

// Completer makes a cut from any multipliers u of a block's free rows Wy ≥ h, which are those that hold no variable of
// the master. That is possible if each other row ties some columns yⱼ to one variable, as Lⱼyⱼ ≤ tⱼxⱼ does:
//
//	θ ≥ uᵀh + Σ xⱼ · min { (dⱼ − Wⱼᵀu)ᵀyⱼ : Lⱼyⱼ ≤ tⱼ, yⱼ ≥ 0 }.
//
// With d = 0 and a ray for u, the same sum is a feasibility cut.
type Completer interface {
	// Complete fills in the rest of a cut that arrives with only its Kind and Multipliers, and reports whether it could.
	// The multipliers may come from another point, block or solve, and so be of any number and sign. It must not change
	// them. The cut must hold at every solution of the master within the query's bounds. Lanes run concurrently.
	Complete(lane, block int, query *Query, cut *Cut) bool
}

// LinearCompleter returns the completer of blocks that are linear programs. It takes one multiplier for each row without
// links, in their order and with the signs of package model's duals. It solves a continuous knapsack for each capacity
// Σ aₖyₖ ≤ t·xⱼ, within the bounds that rows such as yₖ ≤ uₖxⱼ give. Any other row with links is left out of the cut.
// It keeps state by lane, so each subproblem of [Problem.NewSubproblem] that calls one needs its own.
func LinearCompleter(former Former) Completer { return &linear{Former: former} }

// Complete implements [Completer].
func (l *linear) Complete(lane, block int, query *Query, cut *Cut) bool {
	lp, err := l.load(lane, block, query)
	if err != nil {
		return false
	}
	lp.FindFreeRows() // Blocks that share an LP may differ in them.
	found := recourse.Cut{Terms: cut.Terms, Multipliers: cut.Multipliers}
	status := model.Optimal
	if cut.Kind == Feasibility {
		status = model.Infeasible
	}
	ok := lp.Complete(query.Point, recourse.Domain{Lower: query.Lower, Upper: query.Upper, Integer: query.Integer}, status, &found)
	cut.Constant, cut.Terms, cut.Rounding = found.Constant, found.Terms, found.Rounding
	return ok
}
