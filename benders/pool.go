package benders

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
)

// pool holds distinct solutions of the master, each as its nonzeros.
type pool struct {
	master  *model.Problem
	members []member  // those that may yet beat the incumbent
	costly  []member  // those that cannot; they still span the hull
	dense   []float64 // one cut's coefficients
}

type member struct {
	nonzeros []bnb.Value
	own      float64 // cᵀx
	blocks   float64 // the highest optimality cut at x so far
}

// A master whose solutions are rare, or that has none, must not hold up the solve. Nor need its optimum be proved.
const (
	nodesPerMember = 2
	leastNodes     = 1000
	poolGap        = 0.05
)

// fillPool collects solutions of the master with the cuts that it has so far.
func fillPool(ctx context.Context, state *State, size int) (*pool, error) {
	p := &pool{master: state.Problem.Master, dense: make([]float64, len(state.Point))}
	options := bnb.Options{
		PoolSize: size, FillPool: true, Threads: 1, Priorities: state.Problem.Priorities,
		NodeLimit: nodesPerMember*size + leastNodes, Gap: poolGap,
		Disable: bnb.Presolve | bnb.Restarts | bnb.AllCuts | bnb.StrongBranching,
	}
	if state.Incumbent != nil {
		options.Starts = [][]float64{state.Incumbent}
	}
	result, err := bnb.Solve(ctx, linearized(state), options)
	for _, solution := range result.Pool {
		p.members = append(p.members, p.newMember(solution.Nonzeros))
	}
	return p, err
}

// linearized returns the master, minimized, with its feasibility cuts as rows
// and its latest optimality cut as part of the costs.
func linearized(state *State) *model.Problem {
	master := state.Problem.Master
	p := &model.Problem{Vars: slices.Clone(master.Vars), Rows: slices.Clip(master.Rows), Offset: master.Sense.Sign() * master.Offset}
	for j := range p.Vars {
		p.Vars[j].Cost *= master.Sense.Sign()
	}
	var latest Cut
	for _, cut := range state.Cuts {
		if cut.Kind == Optimality {
			latest = cut
		} else {
			p.Rows = append(p.Rows, model.Row{Lower: math.Inf(-1), Upper: -cut.Constant, Terms: cut.Terms})
		}
	}
	p.Offset += latest.Constant
	for _, t := range latest.Terms {
		p.Vars[t.Var].Cost += t.Coef
	}
	return p
}

func (p *pool) newMember(nonzeros []bnb.Value) member {
	own := p.master.Offset
	for _, entry := range nonzeros {
		own += p.master.Vars[entry.Var].Cost * entry.Value
	}
	return member{nonzeros: nonzeros, own: p.master.Sense.Sign() * own, blocks: math.Inf(-1)}
}

// add puts x in the pool unless it is nil or there already.
func (p *pool) add(x []float64) {
	var nonzeros []bnb.Value
	for j, value := range x {
		if value != 0 {
			nonzeros = append(nonzeros, bnb.Value{Var: model.Var(j), Value: value})
		}
	}
	if x != nil && !slices.ContainsFunc(p.members, func(m member) bool { return slices.Equal(m.nonzeros, nonzeros) }) {
		p.members = append(p.members, p.newMember(nonzeros))
	}
}

// survivors is how many members the filter by cost leaves at the least. With a good incumbent it would leave none.
const survivors = 50

// filter drops the solutions that break a feasibility cut, and sets aside those that the cuts show to be worse than
// the incumbent.
func (p *pool) filter(state *State) {
	for _, cut := range state.Cuts {
		clear(p.dense)
		for _, t := range cut.Terms {
			p.dense[t.Var] = t.Coef
		}
		if cut.Kind == Optimality {
			for k := range p.members {
				m := &p.members[k]
				m.blocks = max(m.blocks, cut.Constant+m.dot(p.dense))
			}
			continue
		}
		allowed := feasibilityTolerance*cutSize(&cut) - cut.Constant
		breaks := func(m member) bool { return m.dot(p.dense) > allowed }
		p.members, p.costly = slices.DeleteFunc(p.members, breaks), slices.DeleteFunc(p.costly, breaks)
	}
	slices.SortStableFunc(p.members, func(a, b member) int { return cmp.Compare(a.own+a.blocks, b.own+b.blocks) })
	kept := min(survivors, len(p.members))
	for kept < len(p.members) && p.members[kept].own+p.members[kept].blocks <= state.Objective {
		kept++
	}
	p.members, p.costly = p.members[:kept], append(p.costly, p.members[kept:]...)
}

func (m member) dot(dense []float64) (sum float64) {
	for _, entry := range m.nonzeros {
		sum += dense[entry.Var] * entry.Value
	}
	return sum
}

func (p *pool) size() int { return len(p.members) + len(p.costly) }

// costlyShare is the most weight that the costly solutions get in the mean. Any positive weight keeps the mean inside
// the whole pool's hull, where the survivors alone may lie on a face of it. A small one keeps it near the optimum.
const costlyShare = 0.1

// mean writes a weighted mean of all the solutions to dst.
func (p *pool) mean(dst []float64) {
	share := min(costlyShare, float64(len(p.costly))/float64(p.size()))
	if len(p.members) == 0 {
		share = 1
	}
	clear(dst)
	addMean(dst, 1-share, p.members)
	addMean(dst, share, p.costly)
}

func addMean(dst []float64, weight float64, members []member) {
	for _, m := range members {
		each := weight / float64(len(members))
		for _, entry := range m.nonzeros {
			dst[entry.Var] += each * entry.Value
		}
	}
}
