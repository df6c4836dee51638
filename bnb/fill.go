package bnb

// Filling the pool. A tree pays an LP or more for each solution, but most solutions have neighbours that
// cost only a few row updates: move one integer variable by one, and mend each row that this breaks by
// moving another (an ejection chain, Glover 1996). The tree is the fallback that makes the filling complete.

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/chain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

// fillPool returns Unsolved if the pool is full or holds every solution, and otherwise the reason why not.
func (s *solver) fillPool() model.Status {
	if len(s.problem.Indicators) == 0 && len(s.pool.vars) == len(s.problem.Vars) { // The walker knows only plain rows.
		s.addNeighbours()
	}
	if s.pool.full() {
		return model.Unsolved
	}
	s.enumerating, s.options.Witness, s.unresolved = true, nil, math.Inf(1)
	s.options.Disable |= AllCuts | AllHeuristics | StrongBranching | Restarts
	status := s.optimize()
	if status == model.Optimal && !s.pool.full() && s.unresolved < s.cutoff {
		return model.NumericalFailure
	}
	if status == model.Optimal {
		return model.Unsolved
	}
	return status
}

// addNeighbours adds the neighbours of the pool's members, best member first, and then theirs.
func (s *solver) addNeighbours() {
	own := &model.Problem{Vars: s.problem.Vars}
	callers := units{own.Vars, slices.Repeat([]float64{1}, len(own.Vars))} // Only the rows are scaled.
	for _, row := range s.problem.Rows {
		own.Rows = append(own.Rows, callers.row(row))
	}
	p := milp.New(own)
	walker := chain.New(p)
	order := slices.Clone(p.Integers)
	random := rand.New(rand.NewPCG(s.options.Seed, 0))
	random.Shuffle(len(order), func(a, b int) { order[a], order[b] = order[b], order[a] })
	for expanded := 0; expanded < s.pool.arrived; {
		generation := slices.DeleteFunc(slices.Clone(s.pool.members), func(m *member) bool { return m.arrival <= expanded })
		slices.SortFunc(generation, compareMembers)
		expanded = s.pool.arrived
		for _, base := range generation {
			walker.Start(base.Dense(len(p.Cost)))
			if !s.expand(walker, *base, order) {
				return
			}
		}
	}
}

// expand tries each move from one solution, and reports whether to go on.
func (s *solver) expand(walker *chain.Walker, base member, order []int) bool {
	for _, j := range order {
		for _, step := range [...]float64{1, -1} {
			if s.pool.full() || s.ctx.Err() != nil {
				return false
			}
			if walker.Try(j, step) {
				s.addNeighbour(walker, &base)
			}
			walker.Undo()
		}
	}
	return true
}

// addNeighbour adds the walker's point, whose changed rows the walker has checked. It is
// submitted, at the cost of the whole matrix, only if there is a Lazy callback or it is the best so far.
func (s *solver) addNeighbour(walker *chain.Walker, base *member) {
	x, moves := walker.X, walker.Moves()
	key, objective := base.key, base.Objective
	for _, m := range moves {
		v := &s.problem.Vars[m.Var]
		objective += v.Cost * (x[m.Var] - m.From)
		if v.Integer {
			key += keyTerm(m.Var, x[m.Var]) - keyTerm(m.Var, m.From)
		}
	}
	if !beats(objective, s.cutoff) || !s.pool.wants(key, objective) {
		return
	}
	if s.options.Lazy != nil || objective < s.objective-leastRise*math.Abs(objective) {
		s.submit(x)
		return
	}
	slices.SortFunc(moves, func(a, b chain.Move) int { return cmp.Compare(a.Var, b.Var) })
	s.pool.add(key, Solution{max(objective, s.objective), applyMoves(base.Nonzeros, moves, x)})
}

// applyMoves returns the nonzeros of x, given those before the moves. Both lists are in order of variable.
func applyMoves(before []Value, moves []chain.Move, x []float64) []Value {
	after := make([]Value, 0, len(before)+len(moves))
	for _, m := range moves {
		for ; len(before) > 0 && int(before[0].Var) <= m.Var; before = before[1:] {
			if int(before[0].Var) < m.Var {
				after = append(after, before[0])
			}
		}
		if x[m.Var] != 0 {
			after = append(after, Value{model.Var(m.Var), x[m.Var]})
		}
	}
	return append(after, before...)
}
