package bnb_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
)

// expectSoundConflicts solves problems whose rows come from a callback, with and without conflict analysis and with the optimum as
// the witness. The analysis must change some tree, and no answer.
func expectSoundConflicts(t *testing.T, draw func(*rand.Rand) (*model.Problem, func() bnb.Options, []float64)) {
	count, changed := uint64(4), false
	if testenv.Thorough() {
		count = *seeds / 3
	}
	for seed := range count {
		p, newOptions, optimum := draw(rand.New(rand.NewPCG(seed, 19)))
		var efforts [2]int
		for k, disabled := range [...]bnb.Technique{0, bnb.ConflictAnalysis} {
			options := newOptions()
			options.Gap, options.Witness = tight, optimum
			options.Disable = disabled | bnb.Presolve | bnb.AllCuts | bnb.AllHeuristics | bnb.StrongBranching
			result := solve(t, p, options)
			expectOptimum(t, p, result, p.Objective(optimum))
			efforts[k] = result.Nodes + result.Iterations
		}
		changed = changed || efforts[0] != efforts[1]
	}
	if !changed {
		t.Error("conflict analysis did nothing")
	}
}

func TestConflictsAreSoundUnderLazyRows(t *testing.T) {
	expectSoundConflicts(t, func(random *rand.Rand) (*model.Problem, func() bnb.Options, []float64) {
		p, seed := conflictKnapsack(random, 30), random.Uint64()
		visible, _ := hideRows(p, seed)
		newOptions := func() bnb.Options {
			_, lazy := hideRows(p, seed)
			return bnb.Options{Lazy: lazy}
		}
		return visible, newOptions, solve(t, p, bnb.Options{Gap: tight, Disable: everything}).X
	})
}

// sites is facility location as a Benders master: a binary for each site, and then the cost θ of each town.
type sites struct {
	opening  []float64
	distance [][]float64 // by town and site; +∞ if it is out of reach
}

// serve returns a town's distance from its nearest open site.
func (s sites) serve(town int, x []float64) float64 {
	nearest := math.Inf(1)
	for site, distance := range s.distance[town] {
		if x[site] > 0.5 {
			nearest = min(nearest, distance)
		}
	}
	return nearest
}

// cuts returns for each town a feasibility cut if no site in reach is open, and else the optimality cut θ + Σ (d − dⱼ)⁺·xⱼ ≥ d.
func (s sites) cuts(x []float64) (rows []model.Row, _ error) {
	for town, distances := range s.distance {
		nearest := s.serve(town, x)
		var reach, savings model.Expr
		for site, distance := range distances {
			if distance < nearest {
				reach, savings = reach.Plus(model.Var(site)), savings.Plus(model.Var(site).Times(nearest-distance))
			}
		}
		if math.IsInf(nearest, 1) {
			rows = append(rows, reach.AtLeast(1))
		} else {
			rows = append(rows, savings.Plus(model.Var(len(s.opening)+town)).AtLeast(nearest))
		}
	}
	return rows, nil
}

// enumerate tries every set of sites.
func (s sites) enumerate(master *model.Problem) (best []float64) {
	x, least := make([]float64, len(master.Vars)), math.Inf(1)
	for set := range 1 << len(s.opening) {
		for site := range s.opening {
			x[site] = float64(set >> site & 1)
		}
		for town := range s.distance {
			x[len(s.opening)+town] = s.serve(town, x)
		}
		if value := master.Objective(x); value < least {
			best, least = slices.Clone(x), value
		}
	}
	return best
}

func TestConflictsAreSoundInBendersTrees(t *testing.T) {
	const count, towns = 12, 24
	expectSoundConflicts(t, func(random *rand.Rand) (*model.Problem, func() bnb.Options, []float64) {
		s, master := sites{}, &model.Problem{}
		for site := range count {
			s.opening = append(s.opening, float64(60+random.IntN(10)))
			master.AddVar(model.Variable{Upper: 1, Integer: true, Cost: s.opening[site]})
		}
		for town := range towns {
			s.distance = append(s.distance, slices.Repeat([]float64{math.Inf(1)}, count))
			for _, site := range random.Perm(count)[:4] {
				s.distance[town][site] = 20 * random.Float64()
			}
			master.AddVar(model.Variable{Upper: math.Inf(1), Cost: 1})
		}
		return master, func() bnb.Options { return bnb.Options{Lazy: s.cuts} }, s.enumerate(master)
	})
}
