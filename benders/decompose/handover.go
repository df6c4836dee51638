package decompose

// When cuts are given up, and the whole model is solved in their place.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

const (
	// An integer this wide can be branched on for ever, but the whole model's presolve and cuts can often bound it.
	wideInteger   = 1e6
	stallPatience = 10_000 // nodes
	leastProgress = 1e-9   // of the bound

	// A round on one large block costs about as much as a node of the whole model, which learns all that the block knows.
	// Cuts then pay only if sifting makes the block small, or if the rounds are few or light.
	largeShare = 0.25 // of the size of all blocks
	mostRounds = 200
	heavyRound = 15 // work for each variable, row and nonzero of the blocks; rounds of facility location take about 10

	// The first round solves the block from scratch, and so measures the least that the whole model's LP would take.
	// Heavy rounds may take a few times that, and in any case an amount that nobody notices: some milliseconds.
	firstRounds = 3
	leastWork   = 1_500_000
)

// defaultGap is that of package benders.
const defaultGap = 1e-6

// referee watches a solve, and stops it when cuts are losing. It counts work, never time, so runs repeat.
type referee struct {
	next   benders.Observer
	stop   context.CancelFunc
	reason string // why it has stopped the solve

	mayStall bool
	bound    float64
	since    int // the node at which the bound last moved

	mayLose   bool
	blockSize float64
	firstWork int64 // of the first round
}

func (d *Decomposition) newReferee(options Options, stop context.CancelFunc) *referee {
	isFree := options.Selector == nil && !options.KeepCuts
	hasLargeBlock := d.largestBlock >= largeShare*d.blockSize && !d.sifted
	return &referee{
		next: options.Observer, stop: stop, mayStall: d.hasWideIntegers(),
		mayLose: isFree && d.master.HasIntegers() && hasLargeBlock, blockSize: d.blockSize,
	}
}

func (d *Decomposition) hasWideIntegers() bool {
	return slices.ContainsFunc(d.master.Vars, func(v model.Variable) bool { return v.Integer && v.Upper-v.Lower >= wideInteger })
}

func (r *referee) Observe(event benders.Event) {
	if r.next != nil {
		r.next.Observe(event)
	}
	if r.reason == "" && r.mayStall {
		r.reason = r.judgeBound(event)
	}
	if r.reason == "" && r.mayLose {
		r.reason = r.judgeRounds(event)
	}
	if r.reason != "" {
		r.stop()
	}
}

func (r *referee) judgeBound(event benders.Event) string {
	if math.Abs(event.Bound-r.bound) > leastProgress*math.Abs(event.Bound) && numeric.IsFinite(event.Bound) {
		r.bound, r.since = event.Bound, event.Nodes
	}
	if event.Nodes > r.since+stallPatience {
		return "the search has stalled on integers that have no useful bounds"
	}
	return ""
}

func (r *referee) judgeRounds(event benders.Event) string {
	work := event.State.Work.Blocks + event.State.Work.Master
	r.firstWork = cmp.Or(r.firstWork, work)
	isHeavy := float64(work) > heavyRound*r.blockSize*float64(event.Rounds)
	switch {
	case isHeavy && work > max(leastWork, firstRounds*r.firstWork):
		return "cuts were losing, as a round on its one large block took about as much work as a node of the whole model"
	case event.Rounds >= mostRounds && float64(event.Rounds)*heavyRound*r.blockSize > leastWork:
		return "cuts were losing, as one large block needed too many rounds"
	}
	return ""
}

// doubt returns the reason, if any, for which the whole model should decide what cuts have ended with.
func (d *Decomposition) doubt(status model.Status) string {
	const largest = 1e7 // variables, rows and nonzeros; a larger whole would take gigabytes
	switch {
	case d.blockSize > largest:
		return ""
	case status == model.NumericalFailure:
		return "rounding error kept cuts from proving an answer"
	case status == model.Infeasible && d.hasRoundedData():
		return "cuts admit no solution, but the data look rounded, and one may lie within the tolerance"
	}
	return ""
}

// hasRoundedData reports whether the tolerance could make the model feasible. The rule gives each row its own allowance, and a
// feasibility cut has lost sight of the rows that it sums.
func (d *Decomposition) hasRoundedData() bool {
	p, _, err := d.source.whole()
	return err == nil && solving.HasRoundedData(p)
}

// solveWhole solves the undivided model, for the given reason. It keeps what the cuts have found, if anything.
func (d *Decomposition) solveWhole(ctx context.Context, options benders.Options, reason string, before Result) (Result, error) {
	p, reported, err := d.source.whole()
	if err != nil {
		return Result{}, fmt.Errorf("%s, and %w", reason, err)
	}
	var found benders.Result
	if p.HasIntegers() {
		found, err = solveInteger(ctx, p, options, before.Result)
	} else {
		found, err = solveLinear(ctx, p)
	}
	result := Result{Result: found, Whole: reason, Note: solving.NoteOnHugeCosts(p, found.X)}
	if found.X != nil {
		result.X = found.X[:reported]
	}
	result.Rounds, result.Cuts = before.Rounds, before.Cuts
	result.Nodes, result.Iterations = found.Nodes+before.Nodes, found.Iterations+before.Iterations
	if stopped := ctx.Err() != nil && found.Status == solving.Halted(ctx); stopped || found.Status == model.NodeLimit {
		result.keepBest(before, p.Sense.Sign())
	}
	return result, err
}

// keepBest takes the solution and the bound of an earlier result where they are better.
func (r *Result) keepBest(earlier Result, sign float64) {
	if earlier.X != nil && sign*earlier.Objective < sign*r.Objective {
		r.X, r.Objective, r.Note = earlier.X, earlier.Objective, earlier.Note
	}
	if earlier.Rounds > 0 {
		r.Bound = sign * min(max(sign*r.Bound, sign*earlier.Bound), sign*r.Objective)
	}
	r.Gap = numeric.RelativeGap(r.Objective, r.Bound)
}

func solveLinear(ctx context.Context, p *model.Problem) (benders.Result, error) {
	r, err := simplex.Solve(ctx, p, simplex.Options{})
	result := benders.Result{Status: r.Status, X: r.X, Objective: r.Objective, Bound: r.Objective, Iterations: r.Iterations}
	if r.Status != model.Optimal {
		result.Gap = math.Inf(1)
	}
	if r.X == nil {
		result.Objective = p.Sense.Sign() * math.Inf(1)
	}
	return result, err
}

func solveInteger(ctx context.Context, p *model.Problem, options benders.Options, before benders.Result) (benders.Result, error) {
	search := bnb.Options{Gap: options.Gap, NodeLimit: options.NodeLimit, Threads: options.Threads, Seed: options.Seed}
	if search.Gap == 0 {
		search.Gap = defaultGap
	}
	if options.Search == benders.Textbook {
		search.Disable = ^bnb.Technique(0)
	}
	if options.NodeLimit > 0 {
		search.NodeLimit = max(1, options.NodeLimit-before.Nodes)
	}
	if before.X != nil { // The search solves for whatever a first stage leaves open.
		search.Starts = [][]float64{slices.Concat(before.X, make([]float64, len(p.Vars)-len(before.X)))}
	}
	if options.Observer != nil {
		state := &benders.State{Problem: &benders.Problem{Master: p}}
		search.Observer = func(p bnb.Event) {
			event := benders.Event{Kind: benders.BoundEvent, State: state, Bound: p.Bound, Objective: p.Objective, Nodes: before.Nodes + p.Nodes}
			event.Rounds, event.Cuts = before.Rounds, before.Cuts
			event.Cause = "The whole model's relaxation is solved at the root, with any cuts so far."
			if p.Kind != bnb.RootEvent {
				event.Cause = "The nodes that are left cannot beat this bound."
			}
			if p.Kind == bnb.NodeEvent {
				event.Kind, event.Node, event.Parent, event.Depth = benders.NodeEvent, p.Node, p.Parent, p.Depth
				event.Branch, event.Outcome, event.NodeBound, event.Reason = p.Branch, p.Outcome, p.NodeBound, p.Reason
			}
			options.Observer.Observe(event)
		}
	}
	r, err := bnb.Solve(ctx, p, search)
	if search.Observer != nil && err == nil { // The last move of the bound may belong to no node.
		search.Observer(bnb.Event{Kind: bnb.IncumbentEvent, Bound: r.Bound, Objective: r.Objective, Nodes: r.Nodes})
	}
	return benders.Result{
		Status: r.Status, X: r.X, Objective: r.Objective, Bound: r.Bound, Gap: r.Gap, Nodes: r.Nodes, Iterations: r.Iterations,
	}, err
}
