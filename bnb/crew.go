package bnb

// Deterministic parallel search.
//
// The tree is explored by up to maxWorkers workers, however many threads there are. A worker is given some
// nodes and a copy of what is known, and works one shift, whose length is counted in work and not in time.
// Shifts are merged strictly in the order in which they were handed out. A worker that needs the shared
// state in mid-shift, to submit a solution or make a callback, waits until every earlier shift is merged.
// So each shift sees the same inputs whether threads run it early, or one thread runs it when its turn comes.

import (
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
)

// crew is the workers of a search and the threads that run them.
type crew struct {
	workers  []*worker
	idle     []*worker // the one that was merged last is on top
	busy     []*worker // in the order of their shifts
	reserved int       // nodes that busy workers may solve

	shifts  chan *worker // nil until threads are needed
	quit    chan struct{}
	threads sync.WaitGroup
}

func (c *crew) hire(w *worker) {
	c.workers = append(c.workers, w)
	c.idle = slices.Insert(c.idle, 0, w)
}

// width is how many workers should be busy.
func (t *search) width() int {
	if t.nesting > 0 || t.options.watchesNodes() || t.work-t.root.work < soloWork {
		return 1
	}
	return min(maxWorkers, 1+t.queue.len()/nodesPerWorker)
}

// dispatch hands out shifts while there are nodes and workers for them.
func (t *search) dispatch() {
	width := t.width()
	if len(t.workers) < width && !t.halted() {
		t.hire(t.idle[len(t.idle)-1].recruit(len(t.workers)))
	}
	for len(t.idle) > 0 {
		w := t.idle[len(t.idle)-1]
		allowance := min(shiftNodes, t.options.NodeLimit-t.nodes-t.reserved)
		if t.halted() || allowance <= 0 {
			t.requeue(&w.plunge, 0)
			w.floor = leastBound(nil)
			return
		}
		if len(w.plunge) == 0 && (t.queue.len() == 0 || len(t.busy) >= width) {
			return
		}
		if t.options.watchesNodes() {
			allowance = 1 // Node.ID and the events are then exact.
		}
		t.idle = t.idle[:len(t.idle)-1]
		t.assign(w, allowance, width)
	}
}

// assign prepares a worker's shift and puts it in line.
func (t *search) assign(w *worker, allowance, width int) {
	size := 1 - min(1, len(w.plunge))
	if width > 1 {
		size = max(size, min(w.appetite, t.queue.len()/(2*width)))
	}
	for range size {
		w.batch = append(w.batch, t.take())
	}
	slices.Reverse(w.batch)
	w.floor = min(w.floor, leastBound(w.batch))
	w.allowance = allowance
	t.reserved += allowance
	w.catchUp()
	t.busy = append(t.busy, w)
	if w.threaded = t.options.Threads > 1 && len(t.workers) > 1; w.threaded {
		t.startThreads()
		t.shifts <- w
	}
}

// await finishes the oldest shift, serving its requests, and returns its worker.
func (t *search) await() *worker {
	w := t.busy[0]
	if w.threaded {
		for request := <-w.requests; request != nil; request = <-w.requests {
			request()
			w.replies <- struct{}{}
		}
	} else {
		w.runShift()
	}
	t.busy, t.idle = slices.Delete(t.busy, 0, 1), append(t.idle, w)
	t.reserved -= w.allowance
	return w
}

// inTurn runs a function that uses the shared state, once all earlier shifts are merged, and then brings
// the worker up to date.
func (w *worker) inTurn(use func(t *search)) {
	request := func() {
		w.search.account(w)
		use(w.search)
		w.search.absorb()
		w.catchUp()
	}
	if !w.threaded {
		request()
		return
	}
	w.send(request)
	select {
	case <-w.replies:
	case <-w.search.quit:
	}
}

// send passes a request to the search. A nil one ends the shift.
func (w *worker) send(request func()) {
	select {
	case w.requests <- request:
	case <-w.search.quit:
	}
}

// startThreads starts the goroutines that run shifts. They take them in order, so the oldest is always running.
func (t *search) startThreads() {
	if t.shifts != nil {
		return
	}
	t.shifts, t.quit = make(chan *worker, maxWorkers), make(chan struct{})
	for range min(t.options.Threads, maxWorkers) {
		t.threads.Go(func() {
			for w := range t.shifts {
				w.runShift()
				w.send(nil)
				runtime.Gosched() // Let the merge happen now, even if every core is taken.
			}
		})
	}
}

// dismiss ends the threads. Shifts are still under way only if a callback has panicked.
func (t *search) dismiss() {
	if t.shifts == nil {
		return
	}
	if len(t.busy) > 0 {
		t.cancel()
	}
	close(t.quit)
	close(t.shifts)
	t.threads.Wait()
}
