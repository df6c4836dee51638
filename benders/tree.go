package benders

import (
	"context"
	"math"
	"time"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// tree searches the master in one tree. No integer point is accepted until the blocks have been solved at it.
func (s *solver) tree(ctx context.Context) error {
	t := &treeSearch{solver: s}
	if slow, ok := s.problem.Subproblem.(recourse.Slow); ok {
		t.spacing = slow.Spacing()
	}
	s.state.Node = 1
	if s.exact != s.separator {
		if done, err := t.relaxedSearch(ctx); done || err != nil {
			return err
		}
	}
	columns, err := s.search(ctx, t.treeOptions(ctx))
	if err == nil && columns != nil && s.state.Incumbent == nil {
		return errNumerical // the search took a point that a cut removes by less than its tolerance
	}
	return err
}

func (t *treeSearch) treeOptions(ctx context.Context) bnb.Options {
	options := t.searchOptions()
	options.Lazy = func(columns []float64) ([]model.Row, error) { return t.lazy(ctx, columns) }
	options.Cuts = func(node bnb.Node, columns []float64) ([]model.Row, error) {
		t.enter(node)
		defer t.leave()
		rows, err := t.fractional(ctx, node, columns)
		rows, t.localCuts = append(rows, t.localCuts...), nil
		return rows, err
	}
	options.Heuristic = func(node bnb.Node, columns []float64) ([][]float64, error) {
		t.enter(node)
		defer t.leave()
		return t.heuristic(ctx, node, columns)
	}
	isLarge := t.problem.NewSubproblem != nil || t.problem.SearchHeuristics
	if isLarge && t.problem.Exact == nil && !t.off.Has(technique.NodesAtOnce) {
		options.NodesAtOnce, options.Threads = nodesAtOnce, t.options.Threads
	}
	options.Branch = t.advisedBranching()
	if t.problem.SearchHeuristics && !t.off.Has(technique.DivesAndSubMIPs) && !t.isFamiliar() {
		options.Disable &^= bnb.AllHeuristics
	}
	if t.master.holdsRelaxation() {
		options.Disable |= dearBesideHeld
	}
	options.SlowCuts = t.hasSlowBlocks() && !t.off.Has(technique.LateGains)
	t.incumbent.partCosts = nil
	return options
}

// searchOptions holds what both searches ask of branch-and-cut.
func (s *solver) searchOptions() bnb.Options {
	m := s.master
	basis := m.lp.Basis()
	options := bnb.Options{
		Gap: searchShare * s.options.Gap, Threads: 1, Seed: s.options.Seed, Basis: &basis,
		Disable: bnb.Presolve | bnb.Restarts | bnb.AllCuts | bnb.AllHeuristics,
	}
	if s.problem.CuttingPlanes {
		options.Disable &^= bnb.AllCuts
	}
	if s.off.Has(technique.GeneralCuts) {
		options.Disable |= bnb.AllCuts &^ bnb.CoverCuts
	}
	if s.options.NodeLimit > 0 {
		options.NodeLimit = s.options.NodeLimit - s.nodes
	}
	if s.state.Incumbent != nil {
		// With this margin, what the search cuts off is truly no better.
		options.Cutoff, options.CutoffIsAttained = new(m.scale*(s.state.Objective+tie*s.incumbent.size)), true
	}
	if s.problem.Priorities != nil {
		options.Priorities = make([]int, len(m.variables))
		for c, v := range m.variables {
			if !m.isTheta(v) {
				options.Priorities[c] = s.problem.Priorities[v]
			}
		}
	}
	return options
}

// search runs branch-and-cut on the master as it stands, and takes over its bound and its counts.
// It returns the best solution in the LP's columns, or nil if none beats the cutoff.
func (s *solver) search(ctx context.Context, options bnb.Options) ([]float64, error) {
	nodesBefore := s.nodes
	options.Observer = func(p bnb.Event) {
		if p.Kind == bnb.NodeEvent {
			s.nodes = nodesBefore + p.Nodes
			s.raiseBound(s.master.searchBound(p.Bound), searchCause(p.Open))
			s.announceNode(p)
		}
	}
	s.begin(Searching)
	result, err := bnb.Solve(ctx, s.master.integerProblem(), options)
	s.nodes, s.iterations = nodesBefore+result.Nodes, s.iterations+result.Iterations
	if err != nil {
		return result.X, err
	}
	switch result.Status {
	case model.Infeasible, model.Cutoff:
		s.announceBound(s.master.searchBound(result.Bound), byExhaustion)
		return nil, nil
	case model.Optimal:
		s.hitLimit = false
		s.announceBound(s.master.searchBound(result.Bound), byExhaustion)
		return result.X, nil
	case model.NodeLimit:
		s.hitLimit = true
		s.announceBound(s.master.searchBound(result.Bound), byOpenNodes)
		return result.X, nil
	}
	s.announceBound(s.master.searchBound(result.Bound), byOpenNodes)
	return nil, errNumerical
}

// treeSearch holds the callbacks of the single tree.
type treeSearch struct {
	*solver
	visits           [nodesAtOnce]visit // by worker
	recordings       [nodesAtOnce]*recording
	spacing, skipped recourse.Nodes // nodes to wait, and nodes since the last that was separated
	localCuts        []model.Row    // that local search has found, and the search has yet to get
	relaxedCuts      []model.Row    // the cuts of the relaxed search, if there was one
	relaxedEnd       time.Time      // when it must stop, or zero
}

// visit is the state of a node in progress.
type visit struct {
	node      int
	separated bool
	lastBound float64 // before its last round of cuts
	progress  lazyProgress
}

// enter begins a call for a node.
func (t *treeSearch) enter(node bnb.Node) {
	if node.Meanwhile == nil || t.problem.NewSubproblem == nil {
		return
	}
	if t.recordings[node.Worker] == nil {
		t.recordings[node.Worker] = &recording{source: t.problem.NewSubproblem(), answers: make([]answer, len(t.blocks))}
	}
	t.aside = aside{node.Meanwhile, t.recordings[node.Worker]}
}

func (t *treeSearch) lazy(ctx context.Context, columns []float64) ([]model.Row, error) {
	if rows, err := t.knownRows(ctx, columns, false); len(rows) > 0 || err != nil {
		return rows, err
	}
	return t.separateNode(ctx, columns)
}

// knownRows returns violated rows that cost no round.
func (t *treeSearch) knownRows(ctx context.Context, columns []float64, stalled bool) ([]model.Row, error) {
	rows, err := t.lazyRows(ctx, columns, stalled)
	rows = append(rows, t.master.violatedImplications(columns)...)
	if len(rows) > 0 || t.relaxedOnly || err != nil {
		return rows, err
	}
	return t.recall(columns), nil
}

func (t *treeSearch) separateNode(ctx context.Context, columns []float64) ([]model.Row, error) {
	if t.relaxedOnly && !t.relaxedEnd.IsZero() && time.Now().After(t.relaxedEnd) {
		return nil, errRelaxedSearchOver
	}
	rows, err := t.round(ctx, columns)
	if t.relaxedOnly {
		t.relaxedCuts = append(t.relaxedCuts, rows...)
	}
	return rows, err
}

// worthwhileGain returns the share of a node's gap that a round must close for the node to get another.
func (t *treeSearch) worthwhileGain() float64 {
	const usual, withSlowBlocks = 0.2, 0.6
	if t.hasSlowBlocks() {
		return withSlowBlocks
	}
	return usual
}

// fractional separates each node once, and then for as long as that pays.
func (t *treeSearch) fractional(ctx context.Context, node bnb.Node, columns []float64) ([]model.Row, error) {
	v := &t.visits[node.Worker]
	if node.ID != v.node {
		*v = visit{node: node.ID, separated: node.ID == 1} // The root loop has done so.
	}
	v.progress.record(node.Bound, t.master.scale*t.state.Objective)
	if rows, err := t.knownRows(ctx, columns, v.progress.hasStalled()); len(rows) > 0 || err != nil {
		return rows, err
	}
	if t.options.SkipRoot {
		return nil, nil
	}
	bound := node.Bound / t.master.scale
	if !v.separated {
		t.skipped++
		if t.skipped < t.spacing {
			return nil, nil
		}
		v.separated, t.skipped = true, 0
	} else if bound-v.lastBound <= t.worthwhileGain()*min(t.state.Objective-v.lastBound, widestGap*math.Abs(bound)) {
		return nil, nil
	}
	v.lastBound, t.state.Node = bound, node.ID
	t.state.NodeLower, t.state.NodeUpper = t.master.point(node.Lower), t.master.point(node.Upper)
	return t.separateNode(ctx, columns)
}

func (t *treeSearch) improve(ctx context.Context, point []float64) error {
	if err := t.runHeuristic(ctx, point, t.master.parts); err != nil {
		return err
	}
	rows, err := t.searchLocally(ctx, point)
	t.localCuts = append(t.localCuts, rows...)
	return err
}

// heuristic runs the problem's heuristic and local search once at each node, and hands the search any incumbent that
// it has yet to hear of, with θ at the true costs.
func (t *treeSearch) heuristic(ctx context.Context, node bnb.Node, columns []float64) ([][]float64, error) {
	if node.Round == 0 {
		if err := t.improve(ctx, t.master.point(columns)); err != nil {
			return nil, err
		}
	}
	if t.incumbent.partCosts == nil {
		return nil, nil
	}
	solution := t.master.columns(t.state.Incumbent, t.incumbent.partCosts)
	t.incumbent.partCosts = nil
	return [][]float64{solution}, nil
}
