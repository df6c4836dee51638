package bnb

// A worker solves nodes on a live LP of its own, perhaps on a thread of its own. It holds no pointer to the search.
// What it may use at any time is its [workspace]; all else is handed to it by inTurn.

import (
	"context"
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/heuristic"
	"github.com/corepoint/corepoint/bnb/internal/relax"
	"github.com/corepoint/corepoint/bnb/internal/symmetry"
)

// setting is what stays the same throughout one search, so that every worker may read it.
type setting struct {
	ctx        context.Context
	options    workerOptions
	priorities []int     // by variable of the working problem, or nil
	witness    []float64 // likewise
	decisive   []bool    // likewise: the caller's integers depend on it, as they do not on one that only presolve made an integer
	workLimit  int64     // of a worker, even in the middle of a node
	nested     bool      // the search is that of a heuristic
	restarted  bool      // it follows a restart

	enumerating, reducedDually bool
}

// workerOptions are the [Options] that a worker may read. The caller's functions are not among them, since they must be
// called in turn.
type workerOptions struct {
	Gap          float64
	Seed         uint64
	PoolSize     int
	Disable      Technique
	SlowCuts     bool
	watchesNodes bool
	branches     bool // there is a Branch callback
}

func (o *Options) forWorkers() workerOptions {
	return workerOptions{
		Gap: o.Gap, Seed: o.Seed, PoolSize: o.PoolSize, Disable: o.Disable, watchesNodes: o.watchesNodes(), SlowCuts: o.SlowCuts && o.Cuts != nil, branches: o.Branch != nil,
	}
}

// knowledge is a worker's copy of what the search knows. It is renewed before each shift and after each turn.
type knowledge struct {
	goal        goal
	best, rootX []float64 // the incumbent, unless it is makeshift, and the root's LP solution, or nil; they are replaced, never changed
}

// workspace is what the parts of one worker have in common.
type workspace struct {
	*relax.Relaxation
	*setting
	knowledge

	// inTurn runs a function on the search once all earlier shifts are merged, and then renews the knowledge.
	inTurn func(func(*search))

	meanwhile func(work func()) // see [Node]
	number    int               // of the worker

	current   visit
	discarded float64   // the least bound of a node that was dropped as within the gap
	rounded   []float64 // scratch space
}

func (w *workspace) prunes(bound float64) bool { return w.goal.prunes(bound, &w.discarded) }

// fix tightens a bound at the current node for a reason that propagation does not know.
func (w *workspace) fix(c domain.Change) {
	w.Domain.Tighten(c)
	if n := w.current.node; n.parent != nil {
		n.fixings = append(n.fixings, c)
	}
}

// worker is a workspace with the parts that act on it. Each part owns its state.
type worker struct {
	*workspace
	agenda     agenda
	path       path
	brancher   brancher
	treeCutter treeCutter
	portfolio  portfolio
	symmetries *symmetry.Group // nil until they have been sought
	cutLoop    *cutLoop        // only the worker that solves the root has one

	tally
}

// tally is what a worker has found out, for the search to merge.
type tally struct {
	solved     []solvedNode // in this shift
	failures   int          // of LPs
	unresolved float64      // the least bound of a node that was given up on

	unbounded, restarting bool
}

type solvedNode struct {
	node    *node
	outcome Outcome
	pruning pruning
}

func newWorker(s *setting, r *relax.Relaxation, seed uint64) *worker {
	space := &workspace{Relaxation: r, setting: s, discarded: math.Inf(1)}
	w := &worker{workspace: space, agenda: agenda{batchSize: 1}, path: path{Relaxation: r}, tally: tally{unresolved: math.Inf(1)}}
	w.brancher = brancher{workspace: space, history: newHistory(len(r.Problem.Cost)), bigMs: findBigMs(r.Problem)}
	w.treeCutter.workspace = space
	w.portfolio = portfolio{workspace: space, finder: heuristic.New(s.ctx, r, host{space, &w.brancher.history}, seed)}
	w.portfolio.finder.SkipsOneOpt = !s.options.uses(OneOpt)
	return w
}

// clone returns a further worker that knows what this idle one knows.
func (w *worker) clone(seed uint64) *worker {
	twin := newWorker(w.setting, w.Clone(), seed)
	twin.path.steps, twin.path.pending, twin.path.exhausted = slices.Clone(w.path.steps), slices.Clone(w.path.pending), w.path.exhausted
	twin.brancher.history, twin.brancher.effort = w.brancher.history.clone(), w.brancher.effort
	twin.portfolio.accounts, twin.failures, twin.symmetries = w.portfolio.accounts, w.failures, w.symmetries
	twin.treeCutter.work, twin.treeCutter.cutsPay = w.treeCutter.work, w.treeCutter.cutsPay
	return twin
}

// runShift solves nodes until the shift's work, or its allowance of nodes, is used up.
func (w *worker) runShift(allowance int) {
	a := &w.agenda
	end, given := w.Work()+shiftWork, len(a.batch)
	for w.Work() < end && len(w.solved) < allowance {
		n := a.next(w.workspace, w.path.warm)
		if n == nil {
			a.batchSize = min(2*given+1, shiftNodes)
			return
		}
		outcome := w.solveNode(n)
		if outcome == postponed {
			a.spare = append(a.spare, n)
			return
		}
		w.solved = append(w.solved, solvedNode{n, outcome, w.current.pruning})
	}
	a.batchSize = given - len(a.batch) + 1
}
