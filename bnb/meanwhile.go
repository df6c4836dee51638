package bnb

// Several nodes at once, in a tree with callbacks.
//
// If every node waits for a callback, only the oldest shift of a crew could run. So here the workers take turns on one
// thread, as coroutines, and what the other threads get is jobs: the slow work of callbacks, LPs and strong branching.
// A job touches nothing shared. A worker that hands one out goes to the end of the line, and when it is first again,
// it waits for that job. The order of the turns does not depend on when a job ran, or where.

import (
	"iter"
	"sync"

	"github.com/corepoint/corepoint/model"
)

// soloNodes are solved one at a time, so that a small tree is easy to follow and pays for no second LP.
const soloNodes = 16

// turnWidth is how many nodes should be in progress.
func (t *search) turnWidth() int {
	if t.nodes-t.firstNode < soloNodes {
		return 1
	}
	return max(1, min(maxWorkers, t.options.NodesAtOnce, len(t.busy)+t.queue.len()))
}

// makesJobs reports whether the worker's own LPs are handed out as jobs. An audit that fails would need a turn in mid-job.
func (w *workspace) makesJobs() bool { return w.meanwhile != nil && w.witness == nil }

// solveAsJob solves the node's LP.
func (w *workspace) solveAsJob() (status model.Status) {
	w.meanwhile(func() { status = w.Solve(w.ctx, w.goal.cutoff, 0) })
	return status
}

// branchStronglyAsJob is like branchStrongly. The solutions that it meets wait for the worker's turn.
func (b *brancher) branchStronglyAsJob(best candidate) (choice candidate, outcome Outcome) {
	b.meanwhile(func() { choice, outcome = b.branchStrongly(best) })
	for _, x := range b.integral {
		b.submit(x, (*solver).submit)
	}
	b.integral = b.integral[:0]
	return choice, outcome
}

type job struct {
	work func()
	done chan struct{}
}

func (j *job) run() {
	j.work()
	close(j.done)
}

// coroutine is a shift that may stop for jobs.
type coroutine struct {
	resume func() (work func(), stopped bool)
	stop   func()
	job    *job // the latest
}

func newCoroutine(w *worker, allowance int) *coroutine {
	c := &coroutine{}
	c.resume, c.stop = iter.Pull(func(yield func(func()) bool) {
		w.meanwhile = func(work func()) {
			if wasResumed := yield(work); !wasResumed && c.job == nil { // A callback has panicked, and nobody takes jobs.
				work()
			}
			c.job = nil
		}
		w.runShift(allowance)
	})
	return c
}

// jobQueue runs jobs in the order in which they come.
type jobQueue struct {
	waiting chan *job // nil until there is a job
	threads sync.WaitGroup
}

// post queues work. The thread that takes the turns is one of the given number.
func (q *jobQueue) post(work func(), threads int) *job {
	if q.waiting == nil {
		q.waiting = make(chan *job, maxWorkers)
		for range min(threads, maxWorkers+1) - 1 {
			q.threads.Go(q.drain)
		}
	}
	j := &job{work, make(chan struct{})}
	q.waiting <- j
	return j
}

func (q *jobQueue) drain() {
	for j := range q.waiting {
		j.run()
	}
}

// finish returns once a job is done. Until then it runs jobs itself.
func (q *jobQueue) finish(j *job) {
	for {
		select {
		case <-j.done:
			return
		default:
		}
		select {
		case <-j.done:
		case next := <-q.waiting:
			next.run()
		}
	}
}

// close finishes all jobs, and ends the threads.
func (q *jobQueue) close() {
	if q.waiting != nil {
		close(q.waiting)
		q.drain()
		q.threads.Wait()
	}
}

// takeTurns resumes the coroutines in their order, until the first in line has ended.
func (t *search) takeTurns() {
	for {
		s := t.busy[0]
		c := s.coroutine
		if c.job != nil {
			t.jobs.finish(c.job)
		}
		work, stopped := c.resume()
		if !stopped {
			s.coroutine = nil
			return
		}
		c.job = t.jobs.post(work, t.options.Threads)
		copy(t.busy, t.busy[1:])
		t.busy[len(t.busy)-1] = s
	}
}
