package bnb

// When the heuristics run. Each kind has a share of the work, which grows when it succeeds and shrinks when it does not.

import (
	"github.com/corepoint/corepoint/bnb/internal/heuristic"
	"github.com/corepoint/corepoint/internal/numeric"
)

// kind is a group of heuristics that share one account.
type kind int8

const (
	free kind = iota
	roundings
	jumps
	dives
	subMIPs
	kinds
)

// shares are those of the work that each kind starts with.
var shares = [kinds]float64{roundings: 0.05, jumps: 0.05, dives: 0.04, subMIPs: 0.06}

const (
	firstDiveShare = 0.2 // until there is an incumbent

	successBonus = 4    // a kind that always succeeds gets this many shares more
	halfLife     = 20   // calls without success that halve the share
	leastFactor  = 0.25 // below which it does not fall

	// A sub-MIP stops after this many nodes, or this much work plus a quarter of all so far.
	subMIPNodes = 300
	subMIPWork  = 20_000_000
)

// moment is a time at which heuristics are called.
type moment int8

const (
	beforeLP      moment = iota // of the root
	betweenRounds               // of cuts; an early incumbent lets reduced costs shrink the problem
	afterCuts                   // once, at the root
	inTree
	moments
)

// rule says whether a heuristic runs at a moment.
type rule int8

const (
	never    rule = iota
	first         // if none of its kind has run
	afforded      // if its kind is within its share
	always
)

// when gives a rule for each moment.
type when [moments]rule

// condition is a set of further demands that a heuristic makes.
type condition int8

const (
	unsolved    condition = 1 << iota // there is no incumbent
	solved                            // there is one
	outermost                         // the search is not that of another heuristic
	emptyHanded                       // there is not even a makeshift incumbent, nor a cutoff
	untried                           // it is the first root, or there is no incumbent; after a restart, a dive seldom beats one
	alone                             // if it succeeds, the others wait for the next LP
)

// account is the record of one kind.
type account struct {
	calls, successes int
	drought          int // calls since the last success
	work             int64
}

// portfolio runs the heuristics of the table in technique.go for one worker.
type portfolio struct {
	*workspace
	finder   *heuristic.Finder
	accounts [kinds]account
}

// search runs the heuristics that are due, and reports whether they found an incumbent.
func (p *portfolio) search(now moment) bool {
	found := false
	for k := range heuristics {
		h := &heuristics[k]
		if !p.options.uses(h.flag) || !p.meets(h.needs) || !p.isDue(h.kind, h.when[now]) {
			continue
		}
		if p.ctx.Err() != nil || p.prunes(p.current.node.bound) {
			break
		}
		improved := p.run(h)
		found = found || improved
		if improved && h.needs&alone != 0 {
			break
		}
	}
	return found
}

func (p *portfolio) meets(needs condition) bool {
	holds := alone | unsolved
	if p.best != nil {
		holds = alone | solved
	}
	if !numeric.IsFinite(p.goal.target) {
		holds |= emptyHanded
	}
	if !p.restarted || p.best == nil {
		holds |= untried
	}
	if !p.nested {
		holds |= outermost
	}
	return needs&^holds == 0
}

func (p *portfolio) isDue(k kind, r rule) bool {
	a := &p.accounts[k]
	if r != afforded {
		return r == always || r == first && a.calls == 0
	}
	share := shares[k]
	if k == dives && p.meets(unsolved|outermost) {
		share = firstDiveShare
	}
	share *= 1 + successBonus*float64(a.successes)/float64(a.calls+1)
	share *= max(leastFactor, halfLife/float64(halfLife+a.drought))
	return float64(a.work) < share*float64(p.Work())
}

// run runs a heuristic and charges it to its account.
func (p *portfolio) run(h *heuristicEntry) bool {
	a, start := &p.accounts[h.kind], p.Work()
	found := h.run(p.finder, heuristic.Start{X: p.current.x, Fractional: p.current.fractional, Turn: a.calls})
	a.calls, a.drought = a.calls+1, a.drought+1
	a.work += p.Work() - start
	if found {
		a.successes, a.drought = a.successes+1, 0
	}
	return found
}

// host is a worker as the heuristics see it.
type host struct {
	*workspace
	history *history
}

func (h host) Cutoff() float64      { return h.goal.cutoff }
func (h host) Incumbent() []float64 { return h.best }

func (h host) Gains(j int, fraction float64) (downward, upward float64) {
	gains := h.history.gains(j, fraction)
	return gains[down], gains[up]
}

func (h host) Submit(x []float64) bool {
	if h.Problem.Objective(x) > h.goal.cutoff && h.options.PoolSize == 0 {
		return false
	}
	return h.submit(x, (*solver).submitOrRepair) == improving
}

// SolveWithin runs a small search of its own within the bounds, and submits what it finds. It has no
// callbacks: the lazy rows in the LP go with it, and its result is judged like any other.
func (h host) SolveWithin(lower, upper []float64) (improved, complete bool) {
	p := h.Problem.Model(lower, upper)
	p.Indicators = h.Problem.Indicators
	for _, c := range h.Cuts() {
		if c.Permanent {
			p.Rows = append(p.Rows, c.Row)
		}
	}
	options := Options{Gap: h.options.Gap, NodeLimit: subMIPNodes, Threads: 1, Seed: h.options.Seed, Disable: h.options.Disable&^Presolve | Probing}
	if cutoff := min(h.goal.cutoff, h.goal.enough); numeric.IsFinite(cutoff) {
		options.Cutoff = &cutoff
	}
	sub := newSolver(h.ctx, p, options)
	defer sub.cancel()
	sub.nested, sub.workLimit = true, subMIPWork+h.Work()/4
	sub.optimize()
	h.Charge(sub.work, sub.iterations)
	return sub.incumbent != nil && h.Submit(sub.incumbent), sub.open == 0
}
