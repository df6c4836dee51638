package bnb

import (
	"math"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/bnb/internal/relax"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// search is one tree on one presolved problem. It owns what the workers share, and only the goroutine
// that called Solve touches it.
type search struct {
	*solver
	stage   stage
	working *milp.Problem

	queue    nodeQueue
	selected int // nodes taken from the queue
	goal     goal
	best     []float64       // the incumbent in this problem's variables
	shared   []*relax.Cut    // the rows of the callbacks, for every worker's pool
	fixings  []domain.Change // bounds that hold in the whole tree
	root     rootRecord

	sharedLazy, sharedCuts int // how many rows of each callback are in shared
	point                  []float64
	view                   Node

	crew
	firstNode  int  // the solver's count when this tree began
	numbered   int  // the last ID of a node
	bigM       bool // the problem has one, perhaps an infinite one, that an incumbent may shrink
	restarting bool
	unbounded  bool
}

func newSearch(s *solver, current stage) (*search, error) {
	t := &search{solver: s, stage: current, working: milp.New(current.problem), firstNode: s.nodes, numbered: s.nodes}
	common := &setting{
		ctx: s.ctx, options: s.options.forWorkers(), witness: current.witness, workLimit: s.workLimit - s.work,
		decisive: current.mapping.Determining(func(j int) bool { return s.problem.Vars[j].Integer }),
		nested:   s.nested, restarted: current.number > 0, enumerating: s.enumerating, reducedDually: s.reducesDually() && len(t.working.Indicators) == 0,
	}
	if len(s.options.Priorities) > 0 {
		for j := range t.working.Cost {
			common.priorities = append(common.priorities, s.options.Priorities[current.mapping.Original(j)])
		}
	}
	t.root.uncut = current.uncut
	t.bigM = current.cutoff == nil && (hasBigM(t.working) || len(t.working.Indicators) > 0)
	t.goal = newGoal(t.working, common, s.costs.constant)
	t.absorb()
	r, err := relax.New(t.working, s.options.uses(Propagation))
	if err != nil {
		return nil, err
	}
	r.UseTable(current.table)
	if s.options.uses(Implications) {
		r.Domain.UseTable(r.Table)
	}
	r.Add(current.cuts)
	if current.basis != nil {
		_ = r.LP.SetBasis(*current.basis) // A basis that is refused costs only time.
	}
	first := newWorker(common, r, s.options.Seed)
	first.cutLoop = &cutLoop{workspace: first.workspace, uncut: current.uncut}
	t.hire(&seat{worker: first})
	t.queue.push(&node{bound: math.Inf(-1)})
	return t, nil
}

// run searches until there is a verdict or a limit. The status Unsolved asks for a restart.
func (t *search) run() model.Status {
	defer t.dismiss()
	for t.dispatch(); len(t.busy) > 0; t.dispatch() {
		t.merge(t.await())
	}
	switch {
	case t.unbounded:
		return model.Unbounded
	case t.queue.len() == 0 && t.err == nil:
		return t.conclude()
	case t.ctx.Err() != nil:
		return solving.Halted(t.ctx)
	case t.enumerating && t.pool.full():
		return model.Optimal
	case t.nodes >= t.options.NodeLimit || t.work >= t.workLimit:
		return model.NodeLimit
	}
	return model.Unsolved
}

// halted reports whether no further shift should begin.
func (t *search) halted() bool {
	spent := t.ctx.Err() != nil || t.work >= t.workLimit
	filled := t.enumerating && t.pool.full()
	return t.restarting || t.unbounded || spent || filled
}

// take removes an open node from the queue. Most are chosen for their estimate, which finds solutions,
// and some for their bound, which raises the global one.
func (t *search) take() *node {
	const boundEvery = 4
	t.selected++
	if t.selected%boundEvery == 0 {
		return t.queue.pop(byBound)
	}
	return t.queue.pop(byEstimate)
}

// merge takes in what a worker has done in its shift.
func (t *search) merge(s *seat) {
	const keptForPlunge = 2 // the children of its last node
	w := s.worker
	t.account(s)
	t.discarded, t.unresolved = min(t.discarded, w.discarded), min(t.unresolved, w.unresolved)
	t.unbounded, t.restarting = t.unbounded || w.unbounded, t.restarting || w.restarting
	news := w.takeLessons()
	for _, other := range t.seats {
		if other != s {
			other.inbox.add(news)
		}
	}
	t.requeue(&w.agenda.batch, 0)
	t.requeue(&w.agenda.spare, 0)
	t.requeue(&w.agenda.plunge, keptForPlunge)
	s.floor = leastBound(w.agenda.plunge)
	t.updateBound()
	for _, v := range w.solved {
		t.nodes++
		t.number(v.node)
		t.reportNode(v)
	}
	clear(w.solved)
	w.solved = w.solved[:0]
	t.restarting = t.restarting || t.restartPays()
}

// number returns a node's ID, which it gets when it is first shown to a callback or else when it is merged.
func (t *search) number(n *node) int {
	if n.id == 0 {
		t.numbered++
		n.id = t.numbered
	}
	return n.id
}

// account adds a worker's recent effort to the totals.
func (t *search) account(s *seat) {
	now := effort{s.worker.Iterations, s.worker.Entered, s.worker.Work()}
	t.iterations += now.iterations - s.counted.iterations
	t.cuts += now.cuts - s.counted.cuts
	t.work += now.work - s.counted.work
	s.counted = now
}

// requeue moves all but the last few nodes of a worker's list to the queue.
func (t *search) requeue(list *[]*node, keep int) {
	nodes := *list
	moved := max(0, len(nodes)-keep)
	for _, n := range nodes[:moved] {
		if !t.goal.prunes(n.bound, &t.discarded) {
			t.queue.push(n)
		}
	}
	kept := copy(nodes, nodes[moved:])
	clear(nodes[kept:])
	*list = nodes[:kept]
}

func leastBound(nodes []*node) float64 {
	least := math.Inf(1)
	for _, n := range nodes {
		least = min(least, n.bound)
	}
	return least
}

// updateBound recomputes the global bound from the nodes in the queue and with the workers.
func (t *search) updateBound() {
	least := math.Inf(1)
	t.open = t.queue.len()
	if t.open > 0 {
		least = t.queue.first(byBound).bound
	}
	for _, s := range t.seats {
		least = min(least, s.floor)
	}
	for _, s := range t.idle {
		t.open += len(s.worker.agenda.plunge)
	}
	t.goal.bound = least
	t.raiseBound(t.goal.roundUp(least))
}

// absorb draws the consequences of what solutions and callbacks have added to the solver.
func (t *search) absorb() {
	share := func(rows []model.Row, from *int) {
		for _, row := range rows[*from:] {
			row = t.stage.mapping.Row(t.formulateRow(row))
			t.shared = append(t.shared, relax.NewCut(milp.WithoutDust(row, t.working.Bounds), true))
		}
		*from = len(rows)
	}
	share(t.lazyRows.rows, &t.sharedLazy)
	share(t.userCuts.rows, &t.sharedCuts)

	target, solved := t.aim(), t.isAttained(t.aim())
	if target >= t.goal.target {
		return
	}
	t.goal.aim(target, solved)
	if solved && t.incumbent != nil && !t.makeshift {
		t.best = t.stage.mapping.Project(t.units.fromCaller(t.incumbent))
	}
	t.queue.drop(func(n *node) bool { return t.goal.prunes(n.bound, &t.discarded) })
	t.fixByRootCosts()
}

func (t *search) reportNode(v solvedNode) {
	if t.options.Observer == nil {
		return
	}
	n := v.node
	event := Event{Kind: NodeEvent, Node: n.id, Depth: int(n.depth), Outcome: v.outcome, NodeBound: t.costs.inCallerSense(n.bound)}
	event.Reason = v.pruning.before + v.pruning.step
	if n.parent != nil {
		event.Parent = n.parent.id
		event.Branch = Branch{model.Var(t.stage.mapping.Original(int(n.branch.Var))), !n.branch.Upper, n.branch.Value}
	}
	t.report(event)
}
