package benders

// Several nodes at once.
//
// The search has a few nodes in progress, and calls back for one at a time, in an order that does not depend on the
// threads. When such a call needs the blocks, it steps aside: they are solved on any free thread, in the node's own
// copy of the subproblem, while the other nodes have their calls. Back in its turn, it reads the cuts as if the problem's
// subproblem had just found them. So all that a solve remembers is changed in turn only, and needs no lock.

import (
	"context"
	"slices"

	"github.com/corepoint/corepoint/benders/internal/recourse"
)

// nodesAtOnce keeps two threads busy although rounds differ in length. Each node costs a copy of the blocks' LPs.
const nodesAtOnce = 4

// aside is what a callback needs to step aside. Its zero value cannot.
type aside struct {
	meanwhile func(work func())
	recording *recording
}

// solveBlocks answers a query, aside if the search allows it.
func (s *solver) solveBlocks(ctx context.Context, query *Query, parts *partition) (separation, error) {
	aside, state := s.aside, s.state
	if aside.meanwhile == nil {
		return s.separator.separate(ctx, query, parts)
	}
	s.leave()
	aside.meanwhile(func() { aside.recording.record(ctx, query, s.separator.lanes) })
	s.aside, s.state.Point, s.state.Integer = aside, state.Point, state.Integer
	s.state.Node, s.state.NodeLower, s.state.NodeUpper = state.Node, state.NodeLower, state.NodeUpper
	s.begin(Separating, query.Choice)

	s.separator.subproblem = aside.recording
	defer func() { s.separator.subproblem = s.problem.Subproblem }()
	return s.separator.separate(ctx, query, parts)
}

// leave forgets what holds only for the node whose call ends or steps aside.
func (s *solver) leave() { s.aside, s.state.NodeLower, s.state.NodeUpper = aside{}, nil, nil }

// own copies the points of a choice if the selector may reuse their memory for another node before they are done with.
func (a aside) own(choice Choice) Choice {
	if a.meanwhile != nil {
		choice.Point, choice.Core = slices.Clone(choice.Point), slices.Clone(choice.Core)
	}
	return choice
}

// recording is a subproblem that plays back what its source has answered to one query.
type recording struct {
	source  Subproblem
	answers []answer           // by block
	played  [laneCount]*answer // the latest of each lane
}

type answer struct {
	cut          Cut
	err          error
	penalized    recourse.Cut
	hasPenalized bool
}

// record solves the blocks of the lanes. It reads nothing else of them.
func (r *recording) record(ctx context.Context, query *Query, lanes []lane) {
	r.source.Prepare(ctx, query)
	for l := range lanes {
		for _, block := range lanes[l].blocks {
			a := &r.answers[block]
			a.cut, a.err = Cut{Terms: a.cut.Terms[:0]}, ctx.Err()
			if a.err == nil {
				a.err = r.source.Solve(ctx, l, block, &a.cut)
			}
			if a.err != nil {
				break
			}
			a.cut.Multipliers = slices.Clone(a.cut.Multipliers)
			a.notePenalized(r.source, l)
		}
	}
}

func (a *answer) notePenalized(source Subproblem, lane int) {
	penalizing, ok := source.(recourse.Penalizing)
	a.hasPenalized = ok && a.cut.Kind == Feasibility && penalizing.Penalized(lane) != nil
	if a.hasPenalized {
		a.penalized = *penalizing.Penalized(lane)
		a.penalized.Terms, a.penalized.Multipliers = slices.Clone(a.penalized.Terms), slices.Clone(a.penalized.Multipliers)
	}
}

func (r *recording) Blocks() []Block { return r.source.Blocks() }

func (r *recording) Prepare(context.Context, *Query) {}

func (r *recording) Solve(_ context.Context, lane, block int, cut *Cut) error {
	a, terms := &r.answers[block], cut.Terms
	terms = append(terms, a.cut.Terms...) // The lane keeps its own storage.
	*cut, r.played[lane] = a.cut, a
	cut.Terms = terms
	return a.err
}

// Penalized implements [recourse.Penalizing].
func (r *recording) Penalized(lane int) *recourse.Cut {
	if a := r.played[lane]; a.hasPenalized {
		return &a.penalized
	}
	return nil
}
