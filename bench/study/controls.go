package study

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/hlrp"
)

func coreAt(predict func(*benders.State) []float64) func(trial) benders.Selector {
	return fixed(func() benders.Selector { return &control{predict: predict} })
}

func masterPoint(state *benders.State) []float64 { return slices.Clone(state.Point) }
func centerPoint(state *benders.State) []float64 { return slices.Clone(state.Center) }

// constantPoint gives all variables one value: 1/n where each node is allocated once.
func constantPoint(state *benders.State) []float64 {
	return slices.Repeat([]float64{stat.Mean(state.Center, nil)}, len(state.Center))
}

// secondPrediction is the round in which the paper's policies call their network again.
const secondPrediction = 3

// control is the paper's policy with a plain rule in place of the network.
type control struct {
	predict func(*benders.State) []float64
	core    []float64
}

func (c *control) Select(_ context.Context, state *benders.State) ([]benders.Choice, error) {
	if state.Round == 0 || state.Round == secondPrediction {
		c.core = c.predict(state)
	}
	return []benders.Choice{{Point: state.Point, Core: c.core}}, nil
}

// noChances leaves the solve as it is by default.
func noChances(trial, learn.Surveyor) ([]float64, error) { return nil, nil }

// constantChances shares √n hubs, or the nearest number that is allowed, evenly among all nodes.
func constantChances(t trial, _ learn.Surveyor) ([]float64, error) {
	n := t.in.Size()
	hubs := min(max(math.Sqrt(float64(n)), float64(t.in.MinHubs)), float64(t.in.MaxHubs))
	return slices.Repeat([]float64{hubs / float64(n)}, n), nil
}

// greedyChances returns the greedy guess that the scout is given as input, and that its network sets out to correct.
func greedyChances(_ trial, problem learn.Surveyor) ([]float64, error) {
	var chances []float64
	for _, open := range problem.Survey().Guess {
		chances = append(chances, min(float64(open), 1))
	}
	return chances, nil
}

// rootChances solves the instance as far as the master's first relaxation, and returns how open the hubs are there.
// If that closes the gap, it returns the solution's hubs.
func rootChances(t trial, _ learn.Surveyor) ([]float64, error) {
	problem, err := hlrp.Decompose(t.ctx, t.in)
	if err != nil {
		return nil, err
	}
	first := &firstPoint{}
	options := t.options
	options.Selector = first
	result, err := benders.Solve(t.ctx, problem, options)
	if first.point == nil {
		first.point = result.X
	}
	if first.point == nil {
		return nil, err
	}
	var chances []float64
	for _, v := range problem.Subproblem.(learn.Surveyor).Sites() {
		chances = append(chances, min(max(first.point[v], 0), 1))
	}
	return chances, nil
}

// firstPoint keeps the master's first point, and ends the solve.
type firstPoint struct{ point []float64 }

func (f *firstPoint) Select(_ context.Context, state *benders.State) ([]benders.Choice, error) {
	f.point = slices.Clone(state.Point)
	return nil, context.Canceled
}
