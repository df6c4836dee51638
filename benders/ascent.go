package benders

// The search by dual ascent.
//
// Where each block only takes the cheapest offer that the binaries allow, cuts cost next to nothing and the master's LP takes
// all the time. Package ascent does without that LP. Its solutions are still costed by the blocks.

import (
	"context"
	"math"

	"github.com/corepoint/corepoint/benders/internal/ascent"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// A tree closes its gap about as the logarithm of its size grows. So one that has closed under a quarter of it in 500 nodes would need
// 500⁴. Such a gap usually lies in many parts that barely touch, which cutting planes close one by one.
const (
	trialNodes  = 500
	leastClosed = 0.25
)

// searchByAscent reports whether it has ended the solve. If not, the problem is not of its kind, or the ascent is too slow on it.
func (s *solver) searchByAscent(ctx context.Context) (done bool, err error) {
	p := s.ascentProblem()
	if p == nil {
		return false, nil
	}
	s.begin(Searching)
	search := ascent.New(p, ascentHost{s}, s.options.Threads)
	converged, err := search.Start(ctx)
	if err != nil || s.state.Incumbent == nil { // The rounds will show why there is no solution.
		return err != nil, err
	}
	s.announceBound(search.Bound(), byAscent)
	if !converged {
		return s.isClosed(), nil
	}
	rootBound := search.Bound()
	for !search.IsDone() && !s.isClosed() && err == nil {
		if s.nodes >= trialNodes && s.state.Bound-rootBound < leastClosed*(s.state.Objective-rootBound) {
			return false, nil
		}
		left := math.MaxInt
		if s.options.NodeLimit > 0 {
			left = s.options.NodeLimit - s.nodes
		}
		if s.hitLimit = left <= 0; s.hitLimit {
			break
		}
		err = search.Advance(ctx, left)
	}
	return true, err
}

// ascentProblem returns the problem as package ascent takes it, or nil.
func (s *solver) ascentProblem() *ascent.Problem {
	source, ok := s.problem.Subproblem.(ascent.Source)
	isWanted := s.options.Search == Tree && !s.options.SkipRoot && !s.off.Has(technique.DualAscent)
	if !ok || !isWanted {
		return nil
	}
	master := s.problem.Master
	p := &ascent.Problem{Offset: s.sign * master.Offset}
	for j, v := range master.Vars {
		lower, upper, setting := s.state.Lower[j], s.state.Upper[j], ascent.Free
		switch {
		case !v.Integer || lower < 0 || upper > 1:
			return nil
		case lower == 1:
			setting = ascent.On
		case upper == 0:
			setting = ascent.Off
		}
		p.Costs, p.Settings = append(p.Costs, s.sign*v.Cost), append(p.Settings, setting)
	}
	p.Blocks = source.Offers()
	if p.Blocks == nil || p.IsSparse() || !p.Implies(master.Rows) {
		return nil
	}
	return p
}

// ascentHost is the solver as an [ascent.Host].
type ascentHost struct{ *solver }

func (h ascentHost) Incumbent() (objective, cutoff float64) { return h.state.Objective, h.cutoff() }

func (h ascentHost) Offer(ctx context.Context, x []float64) error {
	h.begin(Improving)
	defer h.begin(Searching)
	return h.try(ctx, x, h.master.parts)
}

func (h ascentHost) Visited(node *ascent.Node, bound float64) {
	h.nodes++
	h.raiseBound(bound, byOpenNodes)
	event := Event{Kind: NodeEvent, Node: node.ID, Parent: node.Parent, Depth: node.Depth, NodeBound: h.sign * node.Bound}
	if node.Parent != 0 {
		event.Branch.Var = model.Var(node.Binary)
	}
	if node.Setting == ascent.On {
		event.Branch.Up, event.Branch.Value = true, 1
	}
	switch node.Outcome {
	case ascent.Branched:
		event.Outcome = bnb.Branched
	case ascent.Pruned:
		event.Outcome, event.Reason = bnb.Pruned, prunedByAscent
	case ascent.Fixed:
		event.Outcome = bnb.Integral
	}
	h.emit(event)
}
