package benders

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/corepoint/corepoint/benders/internal/known"
	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// separator solves all blocks at a point, in parallel, and adds their cuts up by part.
// Sums are taken in the order of the blocks, so they do not depend on the number of threads.
type separator struct {
	subproblem Subproblem
	order      []int // the blocks, sorted by group, so that every part is a run
	blocks     []Block
	floors     []float64 // by block: its Lower, or else the least value that one of its cuts has shown
	lanes      []lane
	workers    []worker

	suspects []suspect // the latest first

	known     *known.Store // nil unless duals are kept
	completer Completer

	screening bool        // the suspects are solved first
	recalling bool        // the query is answered from the known duals
	items     *[]item     // where the blocks' own cuts go, or nil
	costing   bool        // the query's bounds are not the master's
	termLimit int         // if not 0, a query fails once a lane has more than its share of this many terms
	overflow  atomic.Bool // a lane has, so the others can stop
}

var errTooManyTerms = errors.New("the cuts have too many terms")

// lane holds what one run of blocks has produced. Its storage is reused by the next query.
type lane struct {
	blocks      []int
	pieces      []piece
	terms       []model.Term
	feasibility []Cut
	worst       suspect // of the blocks that gave those
	items       []BlockCut
	blockTerms  int
	longest     int // the most terms in one block's cut
	err         error
}

// piece is the sum of the optimality cuts of one part's blocks within one lane.
type piece struct {
	part       int
	constant   float64
	floor      float64
	rounding   float64 // the blocks' own
	size       float64 // of their constants
	start, end int     // in the lane's terms
	infeasible bool    // a block gave no optimality cut, so the sum bounds nothing
}

type worker struct {
	cut Cut
	sum termSum
}

// separation is the answer to a query, valid until the next one.
type separation struct {
	parts       []Cut // by part; of kind Feasibility, and empty, where a block of the part was infeasible
	feasibility []Cut
	blockTerms  int       // the terms of all blocks' cuts before they were added up
	floors      []float64 // by part: a bound below its cost
	rounding    float64   // bounds the relative error of a sum of the blocks' terms
	isScreened  bool      // one block was infeasible, and the others were not solved
	origin      string    // of the cuts, for their events
}

func newSeparator(subproblem Subproblem, blocks []Block, variables, threads int) *separator {
	s := &separator{subproblem: subproblem, order: numeric.Indices(len(blocks)), lanes: make([]lane, min(laneCount, len(blocks)))}
	s.blocks = blocks
	s.forgetFloors()
	slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Compare(blocks[a].Group, blocks[b].Group) })
	for l := range s.lanes {
		s.lanes[l].blocks = s.order[l*len(blocks)/len(s.lanes) : (l+1)*len(blocks)/len(s.lanes)]
	}
	s.workers = make([]worker, max(1, min(threads, len(s.lanes))))
	for w := range s.workers {
		s.workers[w].sum.Resize(variables)
	}
	return s
}

// forgetFloors is for when the variables' bounds widen.
func (s *separator) forgetFloors() {
	s.floors = make([]float64, len(s.blocks))
	for b, block := range s.blocks {
		s.floors[b] = block.Lower
	}
}

// raiseFloor takes in the least value of a block's optimality cut within the query's bounds.
func (s *separator) raiseFloor(block int, cut *Cut, query *Query) {
	least, size := cut.Constant-cut.Rounding, math.Abs(cut.Constant)
	for _, t := range cut.Terms {
		if t.Coef != 0 {
			term := min(t.Coef*query.Lower[t.Var], t.Coef*query.Upper[t.Var])
			least, size = least+term, size+math.Abs(term)
		}
	}
	s.floors[block] = max(s.floors[block], least-float64(len(cut.Terms)+blockRoundings)*recourse.UnitRoundoff*size)
}

// cost solves the blocks at a solution. With the bounds closed on it the cuts need hold nowhere else, which spares the
// subproblem their lifting, and the cancellation of their terms.
func (s *separator) cost(ctx context.Context, x []float64, integer []bool, parts *partition) (separation, error) {
	s.costing = true
	defer func() { s.costing = false }()
	return s.separate(ctx, &Query{Choice: Choice{Point: x}, Lower: x, Upper: x, Integer: integer}, parts)
}

func (s *separator) separate(ctx context.Context, query *Query, parts *partition) (separation, error) {
	s.subproblem.Prepare(ctx, query)
	if s.known != nil {
		defer s.known.Share()
	}
	if s.screening {
		if found, err := s.screen(ctx, parts); found.isScreened || err != nil {
			return found, err
		}
	}
	defer s.suspectTheWorst()
	return s.runLanes(ctx, query, parts)
}

func (s *separator) runLanes(ctx context.Context, query *Query, parts *partition) (separation, error) {
	s.overflow.Store(false)
	var next atomic.Int32
	work := func(w *worker) {
		for l := int(next.Add(1)) - 1; l < len(s.lanes); l = int(next.Add(1)) - 1 {
			s.lanes[l].err = s.solveLane(ctx, query, l, w, parts)
		}
	}
	var others sync.WaitGroup
	for w := 1; w < len(s.workers); w++ {
		others.Go(func() { work(&s.workers[w]) })
	}
	work(&s.workers[0])
	others.Wait()
	if s.overflow.Load() {
		return separation{}, errTooManyTerms
	}
	s.publishItems(parts)
	return s.gather(parts)
}

func (s *separator) solveLane(ctx context.Context, query *Query, index int, w *worker, parts *partition) error {
	l := &s.lanes[index]
	l.pieces, l.terms, l.feasibility = l.pieces[:0], l.terms[:0], nil
	l.items, l.blockTerms, l.longest, l.worst = l.items[:0], 0, 0, suspect{}
	var current piece
	for position, block := range l.blocks {
		hasCut, err := s.answer(ctx, query, index, block, w)
		if err != nil {
			w.sum.drain(nil)
			return err
		}
		if !hasCut {
			current.infeasible = true
		} else {
			current.constant += w.cut.Constant
			current.rounding += w.cut.Rounding
			current.size += math.Abs(w.cut.Constant)
			w.sum.add(w.cut.Terms)
			l.longest = max(l.longest, len(w.cut.Terms))
			l.blockTerms += len(w.cut.Terms)
			if math.IsInf(s.blocks[block].Lower, -1) && !s.costing {
				s.raiseFloor(block, &w.cut, query)
			}
			current.floor += s.floors[block]
		}
		if position+1 == len(l.blocks) || parts.of[l.blocks[position+1]] != parts.of[block] {
			l.terms = w.sum.drain(l.terms)
			current.part, current.end = parts.of[block], len(l.terms)
			l.pieces = append(l.pieces, current)
			current = piece{start: len(l.terms)}
			if s.termLimit > 0 && len(l.terms) > s.termLimit/len(s.lanes) {
				s.overflow.Store(true)
			}
		}
	}
	return nil
}

// answer gives a lane the feasibility cut of a block, if there is one, and reports whether w.cut is an optimality cut.
func (s *separator) answer(ctx context.Context, query *Query, lane, block int, w *worker) (bool, error) {
	if s.recalling {
		return s.recallBlock(lane, block, query, w), ctx.Err()
	}
	if err := s.solveBlock(ctx, lane, block, w); err != nil {
		return false, err
	}
	l := &s.lanes[lane]
	if w.cut.Kind == Feasibility {
		s.remember(block, &w.cut)
		s.keep(l, block, &w.cut, Feasibility)
		l.feasibility = append(l.feasibility, Cut{Kind: Feasibility, Constant: w.cut.Constant, Terms: slices.Clone(w.cut.Terms), Rounding: w.cut.Rounding})
		if depth := w.cut.At(query.Point) / cutSize(&w.cut); depth > l.worst.depth {
			l.worst = suspect{lane, block, depth}
		}
		s.takePenalized(lane, &w.cut)
	}
	if w.cut.Kind == Feasibility {
		return false, nil
	}
	s.remember(block, &w.cut)
	s.keep(l, block, &w.cut, Optimality)
	return true, nil
}

// takePenalized replaces a feasibility cut by the optimality cut that its block has found too, if there is one.
func (s *separator) takePenalized(lane int, cut *Cut) {
	if source, ok := s.subproblem.(recourse.Penalizing); ok && source.Penalized(lane) != nil {
		found := source.Penalized(lane)
		*cut = Cut{Constant: found.Constant, Terms: append(cut.Terms[:0], found.Terms...), Rounding: found.Rounding, Multipliers: found.Multipliers}
	}
}

func (s *separator) solveBlock(ctx context.Context, lane, block int, w *worker) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.overflow.Load() {
		return errTooManyTerms
	}
	w.cut = Cut{Terms: w.cut.Terms[:0]}
	if err := s.subproblem.Solve(ctx, lane, block, &w.cut); err != nil {
		return fmt.Errorf("block %d: %w", block, err)
	}
	if w.cut.Kind == Unbounded {
		return fmt.Errorf("block %d: %w", block, ErrUnbounded)
	}
	if err := w.check(); err != nil {
		return fmt.Errorf("block %d: %w", block, err)
	}
	return nil
}

// check returns an error if the worker's cut is malformed.
func (w *worker) check() error {
	size := w.cut.Constant + w.cut.Rounding
	for _, t := range w.cut.Terms {
		if t.Var < 0 || int(t.Var) >= len(w.sum.Values) {
			return fmt.Errorf("its cut has variable %d, which the master lacks", t.Var)
		}
		size += t.Coef
	}
	if !numeric.IsFinite(size) {
		return errors.New("its cut is not finite")
	}
	return nil
}

// blockRoundings is how many roundings a number of a block's cut is taken to have been through.
const blockRoundings = 8

// gather joins the pieces of the parts that span several lanes.
func (s *separator) gather(parts *partition) (separation, error) {
	result := separation{parts: make([]Cut, 0, len(parts.lower)), floors: make([]float64, len(parts.lower))}
	for _, l := range s.lanes {
		additions := l.longest + len(l.blocks) + len(s.lanes)
		result.rounding = max(result.rounding, float64(additions+blockRoundings)*recourse.UnitRoundoff)
	}
	var run []Cut
	for index := range s.lanes {
		l := &s.lanes[index]
		if l.err != nil {
			return separation{}, l.err
		}
		for _, cut := range l.feasibility {
			result.feasibility = append(result.feasibility, s.sum([]Cut{cut}))
		}
		result.blockTerms += l.blockTerms
		for _, p := range l.pieces {
			if p.part > len(result.parts) {
				result.parts, run = append(result.parts, s.join(run)), run[:0]
			}
			cut := Cut{Constant: p.constant, Terms: l.terms[p.start:p.end], Rounding: p.rounding + result.rounding*p.size}
			if p.infeasible {
				cut = Cut{Kind: Feasibility}
			}
			run = append(run, cut)
			result.floors[p.part] += p.floor - result.rounding*math.Abs(p.floor)
		}
	}
	if len(run) > 0 {
		result.parts = append(result.parts, s.join(run))
	}
	return result, nil
}

func (s *separator) join(pieces []Cut) Cut {
	if len(pieces) == 1 {
		return pieces[0]
	}
	return s.sum(pieces)
}

// sum adds cuts up into new storage, with each variable once.
func (s *separator) sum(cuts []Cut) Cut {
	var total Cut
	sum := &s.workers[0].sum
	for _, cut := range cuts {
		total.Kind = max(total.Kind, cut.Kind)
		total.Constant += cut.Constant
		total.Rounding += cut.Rounding
		sum.add(cut.Terms)
	}
	total.Terms = sum.drain(make([]model.Term, 0, len(sum.Support)))
	return total
}
