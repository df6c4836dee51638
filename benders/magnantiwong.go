package benders

// Pareto-optimal cuts.
//
// At an integer point x̄ the blocks are degenerate, so many duals u are optimal, and their cuts differ everywhere else.
// Take the one that is highest at a point x⁰ in the relative interior of the solutions' convex hull:
//
//	max { uᵀ(b − Ax⁰) : Bᵀu ≤ d, u ≥ 0, uᵀ(b − Ax̄) = Q(x̄) }.
//
// A cut that were no lower at any solution and higher at one would be higher at x⁰ too, so there is none.
// The subproblem solves that program. This file supplies x⁰.

import (
	"context"
	"slices"
)

// paperPoolSize is the size of the pool in the experiments of Monemi and Gelareh.
const paperPoolSize = 10_000

// MagnantiWong returns the selector of Magnanti and Wong (1981), whose cuts no other cut dominates.
//
// The core point is the mean of a pool of solutions of the master (Monemi and Gelareh, Lemma 1). The pool is filled to
// poolSize before the first round, or to 10,000 if poolSize is not positive. It gains the solutions met later, and
// loses those that the cuts show to be infeasible. Those shown to be worse than the incumbent keep a small weight.
func MagnantiWong(poolSize int) Selector {
	if poolSize <= 0 {
		poolSize = paperPoolSize
	}
	return &magnantiWong{size: poolSize}
}

type magnantiWong struct {
	size int
	pool *pool
	core []float64
}

func (s *magnantiWong) Select(ctx context.Context, state *State) ([]Choice, error) {
	if state.Round == 0 {
		pool, err := fillPool(ctx, state, s.size)
		if err != nil {
			return nil, err
		}
		s.pool, s.core = pool, slices.Clone(state.Center)
	}
	if state.Integer {
		s.pool.add(state.Point)
	}
	s.pool.add(state.Incumbent)
	s.pool.filter(state)
	if s.pool.size() > 1 { // one solution is no core point, so then the last one stays
		s.pool.mean(s.core)
	}
	return []Choice{{Point: state.Point, Core: s.core}}, nil
}
