package bnb

// Deterministic parallel search.
//
// The tree is explored by up to maxWorkers workers, however many threads there are. A worker is given some
// nodes and a copy of what is known, and works one shift, whose length is counted in work and not in time.
// Shifts are merged strictly in the order in which they were handed out. A worker that needs the shared
// state in mid-shift, to submit a solution or make a callback, waits until every earlier shift is merged.
// So each shift sees the same inputs whether threads run it early, or one thread runs it when its turn comes.

import (
	"math"
	"runtime"
	"slices"
	"sync"
)

const (
	maxWorkers     = 8
	nodesPerWorker = 4 // open nodes that justify one more worker

	shiftWork  = 2_000_000      // a millisecond or two
	shiftNodes = 500            // the most nodes in a shift
	soloWork   = 50 * shiftWork // a tree that is done sooner never pays for a second LP

	// Several plunges at once cost a young tree many nodes, since none gains from the others' solutions.
	// So a tree earns one more worker for each so many nodes, and for each so much work.
	nodesPerHire, workPerHire = 2000, 10 * soloWork
)

// seat is what the search keeps about one worker. Only the channels are used by the worker's thread.
type seat struct {
	worker    *worker
	allowance int     // the most nodes to solve in this shift
	floor     float64 // the least bound of the nodes that it holds

	inbox               lessons // from other workers
	seenRows, seenFixed int     // how many of the search's shared rows and fixings it has been given
	counted             effort  // how much of its effort is in the solver's totals

	threaded bool // the shift runs on another goroutine, and reaches the search through the channels
	requests chan func()
	replies  chan struct{}

	coroutine *coroutine // if the shift is one
}

// crew is the workers of a search and the threads that run them.
type crew struct {
	seats    []*seat
	idle     []*seat // the one that was merged last is on top
	busy     []*seat // in the order of their shifts
	reserved int     // nodes that busy workers may solve

	shifts  chan *seat // nil until threads are needed
	quit    chan struct{}
	threads sync.WaitGroup
	jobs    jobQueue
}

// hire seats a worker, and gives it its one way to the search.
func (t *search) hire(s *seat) {
	s.floor, s.requests, s.replies = math.Inf(1), make(chan func(), 1), make(chan struct{}, 1)
	s.worker.inTurn = func(use func(*search)) {
		t.serve(s, func() {
			t.account(s)
			use(t)
			t.absorb()
			t.inform(s)
		})
	}
	s.worker.number = len(t.seats)
	t.seats, t.idle = append(t.seats, s), slices.Insert(t.idle, 0, s)
}

// inform gives a worker what is new in the shared state. The worker is idle or waiting its turn.
func (t *search) inform(s *seat) {
	w := s.worker
	w.knowledge = knowledge{t.goal, t.best, t.root.x}
	if t.options.uses(ObjectivePropagation) {
		w.Domain.LimitObjective(t.goal.cutoff - t.working.Offset)
	}
	for _, c := range t.shared[s.seenRows:] {
		w.Pool.Add(c)
		w.Teach(c.Row)
	}
	w.path.pending = append(w.path.pending, t.fixings[s.seenFixed:]...)
	s.seenRows, s.seenFixed = len(t.shared), len(t.fixings)
	w.study(&s.inbox)
}

// width is how many workers should be busy.
func (t *search) width() int {
	width := min(maxWorkers, 1+t.queue.len()/nodesPerWorker)
	switch {
	case t.options.watchesNodes():
		return t.turnWidth()
	case t.nested || t.work-t.root.work < soloWork:
		return 1
	}
	return min(width, 1+(t.nodes-t.firstNode)/nodesPerHire+int((t.work-t.root.work)/workPerHire))
}

// dispatch hands out shifts while there are nodes and workers for them.
func (t *search) dispatch() {
	width := t.width()
	if len(t.seats) < width && !t.halted() {
		twin := *t.idle[len(t.idle)-1]
		twin.worker, twin.inbox = twin.worker.clone(t.options.Seed+uint64(len(t.seats))), twin.inbox.clone()
		t.hire(&twin)
	}
	for len(t.idle) > 0 {
		s := t.idle[len(t.idle)-1]
		s.allowance = min(shiftNodes, t.options.NodeLimit-t.nodes-t.reserved)
		if t.halted() || s.allowance <= 0 {
			t.requeue(&s.worker.agenda.plunge, 0)
			s.floor = math.Inf(1)
			return
		}
		if len(s.worker.agenda.plunge) == 0 && (t.queue.len() == 0 || len(t.busy) >= width) {
			return
		}
		if t.options.watchesNodes() {
			s.allowance = 1 // Node.ID and the events are then exact.
		}
		t.idle = t.idle[:len(t.idle)-1]
		t.assign(s, width)
	}
}

// assign prepares a worker's shift and puts it in line.
func (t *search) assign(s *seat, width int) {
	a := &s.worker.agenda
	size := 1 - min(1, len(a.plunge))
	if width > 1 {
		size = max(size, min(a.batchSize, t.queue.len()/(2*width)))
	}
	for range size {
		a.batch = append(a.batch, t.take())
	}
	slices.Reverse(a.batch)
	s.floor = min(s.floor, leastBound(a.batch))
	t.reserved += s.allowance
	t.inform(s)
	if t.options.watchesNodes() && len(t.seats) > 1 {
		s.coroutine, t.busy = newCoroutine(s.worker, s.allowance), slices.Insert(t.busy, 0, s) // The others wait for jobs.
		return
	}
	t.busy = append(t.busy, s)
	s.threaded = t.options.Threads > 1 && len(t.seats) > 1
	if s.threaded {
		t.startThreads()
		t.shifts <- s
	}
}

// await finishes the oldest shift, serving its requests, and returns its seat.
func (t *search) await() *seat {
	switch first := t.busy[0]; {
	case first.coroutine != nil:
		t.takeTurns()
	case first.threaded:
		for request := <-first.requests; request != nil; request = <-first.requests {
			request()
			first.replies <- struct{}{}
		}
	default:
		first.worker.runShift(first.allowance)
	}
	s := t.busy[0]
	t.busy, t.idle = slices.Delete(t.busy, 0, 1), append(t.idle, s)
	t.reserved -= s.allowance
	return s
}

// serve has a worker's request run on the goroutine that called Solve, in the worker's turn.
func (c *crew) serve(s *seat, request func()) {
	if !s.threaded {
		request()
		return
	}
	c.send(s, request)
	select {
	case <-s.replies:
	case <-c.quit:
	}
}

// send passes a request to the search. A nil one ends the shift.
func (c *crew) send(s *seat, request func()) {
	select {
	case s.requests <- request:
	case <-c.quit:
	}
}

// startThreads starts the goroutines that run shifts. They take them in order, so the oldest is always running.
func (t *search) startThreads() {
	if t.shifts != nil {
		return
	}
	t.shifts, t.quit = make(chan *seat, maxWorkers), make(chan struct{})
	for range min(t.options.Threads, maxWorkers) {
		t.threads.Go(func() {
			for s := range t.shifts {
				s.worker.runShift(s.allowance)
				t.send(s, nil)
				runtime.Gosched() // Let the merge happen now, even if every core is taken.
			}
		})
	}
}

// dismiss ends the threads. Shifts are still under way only if a callback has panicked.
func (t *search) dismiss() {
	if len(t.busy) > 0 {
		t.cancel()
	}
	t.jobs.close()
	for _, s := range t.busy {
		if s.coroutine != nil {
			s.coroutine.stop()
		}
	}
	if t.shifts == nil {
		return
	}
	close(t.quit)
	close(t.shifts)
	t.threads.Wait()
}
