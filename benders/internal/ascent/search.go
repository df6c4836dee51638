package ascent

// The tree. Its nodes are taken in batches, which threads share out. A node sees only the cutoff from before its batch,
// and the results are read in order, so threads change nothing but the time.

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// Host is the solve that a search works for.
type Host interface {
	// Incumbent returns the cost of the best solution, and the cost below which others are still sought. Both start at +∞.
	Incumbent() (objective, cutoff float64)
	// Offer hands over a solution that seems better.
	Offer(ctx context.Context, x []float64) error
	// Visited reports a node, and a bound on all solutions.
	Visited(node *Node, bound float64)
}

// Search is one tree.
type Search struct {
	problem   *Problem
	host      Host
	workers   []worker
	open      openNodes
	nodes     int
	discarded float64 // no solution outside the open nodes costs less
}

type worker struct {
	relaxation *relaxation
	solution   *solution
}

// visit is the work on one node.
type visit struct {
	*Node
	*iterate
	verdict
	descends bool      // local search is due
	better   []float64 // a solution that beats the incumbent, or nil
	cost     float64   // of that
}

const (
	// A batch has one node for each so many that are open, so that a small tree follows the best bound closely.
	openPerBatched = 4
	largestBatch   = 64

	descentInterval = 16 // nodes

	// The root's ascent is resumed this often at most, with local search in between.
	rootPasses = 20
)

// New returns a search that uses up to the given number of threads.
func New(p *Problem, host Host, threads int) *Search {
	return &Search{problem: p, host: host, workers: make([]worker, min(threads, largestBatch)), open: newOpenNodes(p), discarded: math.Inf(1)}
}

// Bound returns a bound on all solutions. It holds once Start has returned without an error.
func (s *Search) Bound() float64 { return min(s.discarded, s.open.bound()) }

// IsDone reports whether no node is open.
func (s *Search) IsDone() bool { return s.open.len() == 0 }

// Start ascends at the root, and reports whether that has converged. If not, the search would be slow.
func (s *Search) Start(ctx context.Context) (converged bool, err error) {
	root := &Node{Bound: math.Inf(-1), start: s.firstIterate()}
	stiffness := stiffnessShare * s.problem.typicalCost(root.start.settings)
	for k := range s.workers {
		s.workers[k] = worker{newRelaxation(s.problem, stiffness), newSolution(s.problem)}
	}
	for pass := 0; pass < rootPasses && !converged; pass++ {
		v := visit{Node: root, descends: true}
		objective, cutoff := s.host.Incumbent()
		s.workers[0].solve(&v, objective, cutoff)
		if err := s.offer(ctx, &v); err != nil {
			return false, err
		}
		root.start, s.discarded = v.iterate, min(s.discarded, v.discarded)
		converged = root.Bound >= cutoff || v.isSettled && v.better == nil
	}
	s.open.push(root)
	return converged, nil
}

// firstIterate switches on the binaries that cost nothing. Each u starts at its block's cheapest price.
func (s *Search) firstIterate() *iterate {
	p := s.problem
	it := &iterate{slices.Clone(p.Settings), make([]float64, len(p.Costs)), slices.Repeat([]float64{math.Inf(-1)}, len(p.Blocks))}
	for j, setting := range p.Settings {
		if setting == On || setting == Free && p.Costs[j] <= 0 {
			it.fix(j, On)
		}
	}
	return it
}

// Advance solves the next batch, of no more than the given number of nodes.
func (s *Search) Advance(ctx context.Context, most int) error {
	visits := make([]visit, min(most, largestBatch, 1+s.open.len()/openPerBatched))
	for k := range visits {
		visits[k] = visit{Node: s.open.pop(), descends: s.nodes%descentInterval == 0}
		s.nodes++
		visits[k].ID = s.nodes
	}
	s.solveAll(visits)
	for k := range visits {
		s.conclude(&visits[k])
	}
	bound := s.Bound()
	for k := range visits {
		if err := s.offer(ctx, &visits[k]); err != nil {
			return err
		}
		s.host.Visited(visits[k].Node, bound)
	}
	return nil
}

func (s *Search) solveAll(visits []visit) {
	objective, cutoff := s.host.Incumbent()
	var next atomic.Int32
	work := func(w worker) {
		for k := int(next.Add(1)) - 1; k < len(visits); k = int(next.Add(1)) - 1 {
			w.solve(&visits[k], objective, cutoff)
		}
	}
	var others sync.WaitGroup
	for _, w := range s.workers[1:min(len(s.workers), len(visits))] {
		others.Go(func() { work(w) })
	}
	work(s.workers[0])
	others.Wait()
}

// solve bounds a node, seeks a solution there, and decides its outcome.
func (w worker) solve(v *visit, objective, cutoff float64) {
	v.Outcome, v.discarded = Pruned, math.Inf(1)
	if v.Bound >= cutoff {
		return
	}
	v.iterate = v.start.clone()
	if v.Parent != 0 {
		v.fix(v.Binary, v.Setting)
	}
	v.verdict = w.relaxation.ascend(v.iterate, cutoff)
	v.Bound = max(v.Bound, v.bound)
	if v.Bound >= cutoff {
		return
	}

	v.Outcome = Branched
	if !slices.Contains(v.settings, Free) {
		v.Outcome, v.Bound = Fixed, max(v.Bound, w.relaxation.fixedBound())
	}
	v.cost = w.solution.round(v.x)
	if v.descends {
		v.cost = w.solution.descend(v.cost)
	}
	if v.cost+w.relaxation.roundoff()*math.Abs(v.cost) < objective {
		v.better = w.solution.point()
	}
}

// conclude opens the children of a node, or else records its bound.
func (s *Search) conclude(v *visit) {
	s.discarded = min(s.discarded, v.discarded)
	if v.Outcome != Branched {
		s.discarded = min(s.discarded, v.Bound)
		return
	}
	j := v.branchingBinary()
	for _, setting := range [...]Setting{Off, On} {
		s.open.push(&Node{Parent: v.ID, Depth: v.Depth + 1, Binary: j, Setting: setting, Bound: v.Bound, start: v.iterate})
	}
}

// branchingBinary returns the free binary that is nearest to a value well above one half. Switching on always raises the
// bound, while one with a small value has many stand-ins when it is switched off.
func (it *iterate) branchingBinary() int {
	const ideal = 0.7
	best, bestScore := none, -1.0
	for j, x := range it.x {
		if score := min(x/ideal, (1-x)/(1-ideal)); it.settings[j] == Free && score > bestScore {
			best, bestScore = j, score
		}
	}
	return best
}

func (s *Search) offer(ctx context.Context, v *visit) error {
	if objective, _ := s.host.Incumbent(); v.better == nil || v.cost >= objective {
		return ctx.Err()
	}
	return s.host.Offer(ctx, v.better)
}
