package report

import (
	"math"
	"slices"
	"strconv"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/trace"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// The limits that keep a page small.
const (
	mostMoments     = 400
	mostTreeNodes   = 1000
	mostRounds      = 150
	mostSpelledCuts = 3      // of one round
	roundNumbers    = 60_000 // in the points of all rounds of a hub problem
)

// Recorder is a [benders.Observer] that gathers what a page shows.
type Recorder struct {
	instance *hlrp.Instance // nil for any other model
	master   *model.Problem // nil before the first event
	start    time.Time
	stopped  bool

	problem       *benders.Problem // the last that had blocks
	best          []float64        // its best solution
	bestObjective float64
	costSize      float64 // of the numbers from which its objectives are computed
	theta         float64 // at the master's last point
	keptTerms     int
	severalParts  bool // the master has had more than one θ

	walk   *walk // of a model that is solved whole
	pivots []simplex.Pivot

	assignments []hlrp.Assignment // what the variables of an instance's master decide
	nameIn      func(*model.Problem, model.Var) string

	clock   clock
	moments sample[moment]
	rounds  sample[round]
	tree    tree
	nodes   int
}

// NewRecorder returns the recorder of a solve whose input has just been read, beginning at start.
// The instance is nil unless the solve is that of package hlrp.
func NewRecorder(start time.Time, instance *hlrp.Instance) *Recorder {
	r := &Recorder{instance: instance, start: start, clock: newClock(start), nameIn: solving.VariableName[model.Var]}
	r.moments.capacity, r.rounds.capacity = mostMoments, mostRounds
	if instance != nil {
		r.assignments, r.nameIn = instance.MasterVariables(), HubVariables(instance)
		r.rounds.capacity = min(mostRounds, roundNumbers/(2*hubViewSize(instance.Size())))
	}
	return r
}

// moment is the state of a solve just after its bound or its incumbent has changed.
type moment struct {
	Seconds   number `json:"seconds"`
	Round     int    `json:"round"` // or node, if the model is solved whole
	Bound     number `json:"bound"`
	Objective number `json:"objective"`
}

// round is one call of the separation routine. Its points are views: see [Recorder.view].
type round struct {
	Number    int    `json:"number"`
	Searching bool   `json:"searching"`
	Cuts      int    `json:"cuts"`
	Fixed     int    `json:"fixed"`
	Before    number `json:"before"` // the bound
	After     number `json:"after"`
	Objective number `json:"objective"`

	Point     view   `json:"point"` // the master's; nil in the first round
	Guide     view   `json:"guide"`
	GuideKind string `json:"guideKind"` // "core", "separation", "center", "ray", "incumbent", or empty

	Cause   string      `json:"cause"`   // of the bound after it
	Spelled []string    `json:"spelled"` // its first cuts
	Unused  string      `json:"unused"`  // the blocks' cut, if the master met it already
	Classic string      `json:"classic"` // the cut of classic selection, if that is another
	Slice   *slice      `json:"slice"`
	Plane   *planeRound `json:"plane"`

	kept      *roundCuts // nil if there was no room
	awaitsSum bool       // the blocks are being solved
}

// Observe records an event.
func (r *Recorder) Observe(e benders.Event) {
	if p := e.State.Problem; p.Master != r.master && p.Subproblem == nil { // Such a solve announces no steps.
		r.clock.turnTo("Solving the model whole")
	}
	if p := e.State.Problem; p.Master != r.master {
		r.master, r.costSize = p.Master, roundoff.CostSize(p.Master)
	}
	if e.State.Problem.Subproblem != nil {
		r.problem = e.State.Problem
	}
	r.nodes = e.Nodes
	r.noteBounds(e.Rounds, e.Bound, e.Objective)
	if current := r.rounds.last(); current != nil {
		current.Cause = e.Cause
		r.noteSum(current, e)
	}
	switch e.Kind {
	case benders.StepEvent:
		r.clock.turnTo(stepTitle(e.Step))
		if e.Step == benders.Separating || e.Step == benders.Costing {
			r.noteRound(e)
		}
	case benders.CutEvent:
		r.noteCut(e)
	case benders.RoundEvent:
		r.theta = floats.Sum(e.Thetas)
	case benders.IncumbentEvent:
		r.best, r.bestObjective = slices.Clone(e.X), e.Objective
	case benders.NodeEvent:
		node := bnb.Event{Node: e.Node, Parent: e.Parent, Branch: e.Branch, Outcome: e.Outcome, NodeBound: float64(r.cost(e.NodeBound))}
		r.tree.add(node, r.name)
	}
}

// noteSum keeps the sum of the blocks' cuts, at the first event after they have been solved.
func (r *Recorder) noteSum(current *round, e benders.Event) {
	if !current.awaitsSum || e.Rounds < current.Number {
		return
	}
	current.awaitsSum = false
	if cuts := e.State.Cuts; len(cuts) > 0 && cuts[len(cuts)-1].Kind == benders.Optimality {
		current.kept.sum = r.keep(&cuts[len(cuts)-1])
	}
}

// noteCut counts a cut, and keeps it for the figures. For the cuts on several θ, it keeps their sum over all blocks.
func (r *Recorder) noteCut(e benders.Event) {
	current := r.rounds.last()
	if current == nil {
		return
	}
	current.Cuts++
	if len(current.Spelled) < mostSpelledCuts {
		current.Spelled = append(current.Spelled, trace.Namer(r.name).Cut(e.Cut, e.Part, e.State.Parts, mostCutTerms))
	}
	switch kept := current.kept; {
	case kept == nil || len(kept.cuts) == mostDrawnCuts:
	case e.Cut.Kind == benders.Feasibility || e.State.Parts <= 1:
		kept.cuts = append(kept.cuts, r.keep(e.Cut))
	default:
		r.severalParts = true
		if kept.sum != nil && !slices.Contains(kept.cuts, kept.sum) {
			kept.cuts = append(kept.cuts, kept.sum)
		}
	}
}

func (r *Recorder) keep(cut *benders.Cut) *benders.Cut {
	r.keptTerms += len(cut.Terms)
	r.costSize = max(r.costSize, math.Abs(cut.Constant))
	return &benders.Cut{Kind: cut.Kind, Constant: cut.Constant, Terms: slices.Clone(cut.Terms)}
}

// spell writes a cut on the whole of θ.
func (r *Recorder) spell(cut *benders.Cut) string {
	return trace.Namer(r.masterName).Cut(cut, 0, 1, mostCutTerms)
}

// cost returns an objective without its round-off.
func (r *Recorder) cost(value float64) number { return number(roundoff.Clean(value, r.costSize)) }

func (r *Recorder) noteBounds(rounds int, bound, objective float64) {
	now := moment{Round: rounds, Bound: r.cost(bound), Objective: r.cost(objective)}
	if last := r.moments.last(); last == nil || last.Bound != now.Bound || last.Objective != now.Objective {
		now.Seconds = seconds(time.Since(r.start))
		r.moments.add(now)
	}
	if current := r.rounds.last(); current != nil {
		current.After, current.Objective = now.Bound, now.Objective
	}
}

func (r *Recorder) noteRound(e benders.Event) {
	if last := r.rounds.last(); last != nil && last.Number > e.Rounds {
		return // the same round, tried again with coarser cuts
	}
	state, choice := e.State, e.Choices[0]
	next := round{
		Number: e.Rounds + 1, Searching: state.Node > 0, Fixed: e.Eliminated,
		Before: r.cost(e.Bound), After: r.cost(e.Bound), Objective: r.cost(e.Objective), Point: r.view(state.Point),
	}
	switch {
	case e.Step == benders.Costing:
		next.Point = r.view(choice.Point)
	case state.Point == nil && e.Rounds > 0:
		next.Guide, next.GuideKind = r.view(choice.Point), "ray"
	case state.Point == nil:
		next.Guide, next.GuideKind = r.view(choice.Point), "center"
	case choice.Core != nil:
		next.Guide, next.GuideKind = r.view(choice.Core), "core"
	case !slices.Equal(choice.Point, state.Point):
		next.Guide, next.GuideKind = r.view(choice.Point), "separation"
	case state.Incumbent != nil:
		next.Guide, next.GuideKind = r.view(state.Incumbent), "incumbent"
	}
	if e.State.Problem.Subproblem != nil && r.keptTerms < mostKeptTerms {
		kept := &roundCuts{point: compress(state.Point), separated: compress(choice.Point), core: compress(choice.Core), theta: r.theta}
		kept.lower, kept.upper = compress(state.Lower), compress(state.Upper)
		next.awaitsSum = e.Step == benders.Separating
		kept.classic = kept.core == nil && slices.Equal(kept.point, kept.separated)
		next.kept, r.keptTerms = kept, r.keptTerms+len(kept.point)+len(kept.separated)+len(kept.core)+len(kept.upper)
	}
	r.rounds.add(next)
}

func (r *Recorder) name(v model.Var) string { return r.nameIn(r.master, v) }

// masterName names a variable of the decomposition's master, even if the model was solved whole in the end.
func (r *Recorder) masterName(v model.Var) string { return r.nameIn(r.decomposed(), v) }

func (r *Recorder) decomposed() *model.Problem {
	if r.problem != nil {
		return r.problem.Master
	}
	return r.master
}

// number is written with ten digits, or as null if it is not finite.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if !numeric.IsFinite(float64(n)) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(n)+0, 'g', 10, 64), nil
}
