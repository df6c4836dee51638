package learn

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/autodiff"
	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn/internal/scout"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/qp"
)

const (
	sampledBlocks = 8    // blocks whose cuts a sample compares
	visitedProbes = 2    // points of the solve at which it compares them, beside the core point and the optimum
	supportShare  = 0.05 // the least share of its range at which the core point brings a variable into the support
)

// demonstration is what one solve teaches.
type demonstration struct {
	Samples []sample
	Lessons []scout.Lesson // one, if the problem is a choice of sites

	// These are there if the instance has a Load.
	Trace     *trace // nil if there is no solution
	Source    []byte
	Gap       float64 // of the traced solve
	NodeLimit int
}

// sample is one round: what the network would have seen, and what the experts did.
type sample struct {
	View  view
	Onto  *projection // onto the live variables
	Point []float64   // the master's solution x̄

	// Kernel marks the support: the variables that the probes use. The sampled blocks are restricted to them, which
	// makes their faces small whatever the size of the instance. Sample files hold it under this name.
	Kernel []bool
	Blocks int
	Face   qp.Program               // the optimal duals u of the sampled blocks
	Links  autodiff.Sparse[float32] // see linkMatrix
	Probes autodiff.Sparse[float32] // see probeMatrix

	MagnantiWong, LastIterationDual lesson
}

// lesson is one expert's answer.
type lesson struct {
	Point []float64 // what q should be: the core point, or the optimum
	Duals []float32 // the expert's choice on the face
}

func (s *sample) lesson(kind Kind) lesson {
	if kind == LastIterationDual {
		return s.LastIterationDual
	}
	return s.MagnantiWong
}

// round is a round in which a policy would consult its network.
type round struct {
	view
	point, core []float64
}

// recorder observes a solve under the rule of Magnanti and Wong.
type recorder struct {
	center, lastCore []float64
	rounds           []round
	visited          [][]float64 // the master's points after the first, in rounds that lie ever further apart
	rootSum          []float64   // the sum of the master's points before the search
	rootRounds       int
}

func (r *recorder) Observe(event benders.Event) {
	if event.Kind != benders.RoundEvent || len(event.Choices) == 0 || event.Choices[0].Core == nil {
		return
	}
	state := event.State
	r.lastCore = append(r.lastCore[:0], event.Choices[0].Core...)
	if state.Node == 0 {
		floats.Add(r.rootSum, state.Point)
		r.rootRounds++
	}
	if consults(state.Round) {
		r.center = slices.Clone(state.Center)
		r.rounds = append(r.rounds, round{newView(state), slices.Clone(state.Point), slices.Clone(r.lastCore)})
	}
	if len(r.visited) < visitedProbes && state.Round >= 1<<len(r.visited) {
		r.visited = append(r.visited, slices.Clone(state.Point))
	}
}

// expert turns a recorded solve into samples.
type expert struct {
	recorder
	problem *benders.Problem
	former  benders.Former
	onto    *projection
	optimum []float64
	costs   []float64 // the size of each block's cost at the center
	random  *rand.Rand
	solver  qp.Solver
}

// demonstrate solves a problem with the expert, and returns its samples. A problem with no solution gives none.
func demonstrate(ctx context.Context, problem *benders.Problem, options benders.Options, random *rand.Rand) (shown demonstration, err error) {
	e := &expert{problem: problem, random: random}
	if problem != nil && problem.Master != nil {
		e.rootSum = make([]float64, len(problem.Master.Vars))
	}
	options.Observer = &e.recorder
	result, err := benders.Solve(ctx, problem, options)
	if err != nil {
		return shown, err
	}
	former, isFormer := problem.Subproblem.(benders.Former)
	if !isFormer {
		return shown, errors.New("the subproblem cannot write its blocks as linear programs: it is no benders.Former")
	}
	e.former, e.optimum = former, result.X
	if surveyor, ok := problem.Subproblem.(Surveyor); ok && e.optimum != nil {
		shown.Lessons = []scout.Lesson{e.scoutLesson(surveyor)}
	}
	if e.optimum == nil || len(e.rounds) == 0 {
		return shown, ctx.Err()
	}
	e.onto = newProjection(problem.Master, e.center)
	if err := e.weighBlocks(ctx); err != nil {
		return shown, fmt.Errorf("solving the blocks at the center: %w", err)
	}
	for _, r := range e.rounds {
		if s, ok := e.sample(ctx, r); ok {
			shown.Samples = append(shown.Samples, s)
		}
	}
	return shown, ctx.Err() // The samples of an interrupted solve would differ from those of a whole one.
}

func (e *expert) weighBlocks(ctx context.Context) error {
	lower, upper := bounds(e.problem.Master)
	e.problem.Subproblem.Prepare(ctx, &benders.Query{Choice: benders.Choice{Point: e.center}, Lower: lower, Upper: upper})
	e.costs = make([]float64, len(e.former.Blocks()))
	var cut benders.Cut
	for b := range e.costs {
		if err := solveBlock(ctx, e.problem.Subproblem, b, &cut); err != nil {
			return err
		}
		if cut.Kind == benders.Optimality {
			e.costs[b] = math.Abs(cut.At(e.center))
		}
	}
	return nil
}

func bounds(p *model.Problem) (lower, upper []float64) {
	for _, v := range p.Vars {
		lower, upper = append(lower, v.Lower), append(upper, v.Upper)
	}
	return lower, upper
}

// sample poses the experts' problems for one round. It reports false if one of them has no solution.
func (e *expert) sample(ctx context.Context, r round) (sample, bool) {
	live := r.isLive(len(r.point))
	core := e.restrict(r.core, live)
	probes := append(slices.Clip(e.visited), e.optimum)
	support := e.support(append(slices.Clip(probes), r.point), core)
	blocks, here, atOptimum := e.drawBlocks(ctx, support, r.point)
	if len(blocks) == 0 {
		return sample{}, false
	}
	face, supportCore := optimalFace(here), e.restrict(core, support)

	highest, ok := e.minimize(ctx, face, linkSteps(blocks, r.point, supportCore)) // (16)
	last, lastOK := e.minimize(ctx, optimalFace(atOptimum), linkSteps(blocks, e.optimum, e.restrict(e.lastCore, support)))
	if !ok || !lastOK {
		return sample{}, false
	}
	for i := range last { // ε‖u − last‖²/2 has this linear term.
		last[i] *= -smoothing
	}
	nearest, ok := e.minimize(ctx, face, last) // (20)
	return sample{
		View: r.view, Onto: e.onto.restricted(live), Point: r.point,
		Kernel: support, Blocks: len(blocks), Face: face,
		Links: linkMatrix(blocks, len(support)), Probes: probeMatrix(blocks, r.point, append(probes, supportCore)),
		MagnantiWong: lesson{core, toFloat32(highest)}, LastIterationDual: lesson{e.restrict(e.optimum, live), toFloat32(nearest)},
	}, ok
}

// support marks the variables that one of the points uses, or that weigh something in the core point.
func (e *expert) support(points [][]float64, core []float64) []bool {
	support := make([]bool, len(core))
	for j, base := range e.onto.Base {
		width := float64(e.onto.Width[j])
		support[j] = width == 0 || core[j]-base >= supportShare*width ||
			slices.ContainsFunc(points, func(x []float64) bool { return x[j] > base })
	}
	return support
}

// restrict moves a point's weight onto the support.
func (e *expert) restrict(x []float64, support []bool) []float64 {
	onto, t := e.onto.restricted(support), autodiff.NewInference[float32]()
	return onto.point(onto.meetBudgets(t, column(t, onto.offsets(x))).Data())
}

// drawBlocks samples blocks in proportion to their costs, so that the mean of their normalised cuts estimates the
// normalised sum of all cuts. It returns them with their solutions at x and at the optimum.
func (e *expert) drawBlocks(ctx context.Context, support []bool, x []float64) (blocks []block, here, atOptimum []solved) {
	lower, upper := bounds(e.problem.Master)
	for j, inside := range support {
		if !inside {
			upper[j] = lower[j]
		}
	}
	// Systematic sampling: a block is drawn if one of a row of evenly spaced marks falls on its cost.
	spacing := floats.Sum(e.costs) / float64(min(sampledBlocks, len(e.costs)))
	mark := spacing * e.random.Float64()
	for index, cost := range e.costs {
		for mark -= cost; mark < 0; mark += spacing {
			b := newBlock(e.former.Form(index, lower, upper), cost)
			first, ok := b.solveAt(ctx, x)
			if second, alsoOK := b.solveAt(ctx, e.optimum); ok && alsoOK && len(b.Links) > 0 {
				blocks, here, atOptimum = append(blocks, b), append(here, first), append(atOptimum, second)
			}
		}
	}
	return blocks, here, atOptimum
}

// minimize returns the duals on a face that minimize costᵀu + ε‖u‖²/2.
func (e *expert) minimize(ctx context.Context, face qp.Program, cost []float64) ([]float64, bool) {
	face.Cost = cost
	solution, err := e.solver.Solve(ctx, &face, faceOptions())
	return slices.Clone(solution.X), err == nil && solution.Status == model.Optimal
}

func toFloat32(values []float64) []float32 {
	rounded := make([]float32, len(values))
	for k, value := range values {
		rounded[k] = float32(value)
	}
	return rounded
}
