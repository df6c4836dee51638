package learn

import (
	"errors"
	"fmt"
	"io"

	"github.com/corepoint/corepoint/autodiff"
	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/gcn"
	"github.com/corepoint/corepoint/internal/numeric"
)

// rank is the number of columns of P, as in Babaki, Jena and Charlin (2022).
const rank = 5

// outputs returns how many numbers the network gives for each variable: a score for q, and one for each column of P.
func (k Kind) outputs() (int, error) {
	switch k {
	case MagnantiWong:
		return 1, nil
	case LastIterationDual:
		return 1 + rank, nil
	}
	return 0, fmt.Errorf("the kind of policy is %q, not %s, %s or %s", k, MagnantiWong, LastIterationDual, Scout)
}

// graphModel is the model of the paper's two policies: a graph network that reads the master.
type graphModel struct{ *gcn.Network }

func readGraphPolicy(r io.Reader) (*Policy, error) {
	network, err := gcn.Read(r)
	if err != nil {
		return nil, err
	}
	if shape := network.Config(); shape.Label == forecastShape.Label && shape.Outputs == forecastShape.Outputs {
		return &Policy{model: forecaster{Network: network}}, nil
	}
	m := graphModel{network}
	outputs, err := m.kind().outputs()
	if err != nil {
		return nil, err
	}
	if found := m.Config().Outputs; found != outputs {
		return nil, fmt.Errorf("the network has %d outputs, but %s needs %d", found, m.kind(), outputs)
	}
	return &Policy{model: m}, nil
}

func (m graphModel) kind() Kind                   { return Kind(m.Config().Label) }
func (graphModel) examples(file sampleHeader) int { return file.Samples }

// The batch size and the rate are the paper's.
func (graphModel) recipe() recipe {
	return recipe{batchSize: 32, rate: 3e-4, hasLayer: true, source: "solves that need a round of cuts"}
}

func (m graphModel) twin() (policyModel, error) {
	network, err := gcn.New(m.Config(), 0)
	return graphModel{network}, err
}

func (m graphModel) selector() benders.Selector {
	if m.kind() == LastIterationDual {
		return &lidSelector{model: m}
	}
	return &mwSelector{model: m}
}

// prediction is the problem that a policy poses over the optimal face.
type prediction struct {
	point  []float64 // q
	factor []float32 // P, with a row for each variable; nil for MagnantiWong
}

func (m graphModel) predict(state *benders.State) (prediction, error) {
	master, view, t := state.Problem.Master, newView(state), autodiff.NewInference[float32]()
	scores, err := m.scores(t, &view, len(master.Vars))
	if err != nil {
		return prediction{}, err
	}
	onto := newProjection(master, state.Center).restricted(view.isLive(len(master.Vars)))
	offsets, factor := m.pose(t, scores, onto)
	total := t.Sum(offsets)
	if t.Err() != nil {
		return prediction{}, t.Err()
	}
	if !numeric.IsFinite(float64(total.Data()[0])) {
		return prediction{}, errors.New("the policy's prediction is not finite")
	}
	result := prediction{point: onto.point(onto.thinned(t, offsets).Data())}
	if factor != nil {
		result.factor = factor.Data()
	}
	return result, nil
}

// scores returns the network's outputs for the master's variables. Those of dead variables are zero.
func (m graphModel) scores(t *tape, v *view, variables int) (*tensor, error) {
	graph, err := v.graph()
	if err != nil {
		return nil, err
	}
	withoutTheta := numeric.Indices(len(v.Live))
	return t.Scatter(t.Gather(m.Forward(t, graph), withoutTheta), v.Live, variables), nil
}

// pose turns scores into the offsets of q and the matrix P, which is nil for MagnantiWong. A column of P is the
// step from q to another projected point. It therefore keeps the master's equations, and Pᵀ gives the same result
// for all cuts that differ only by multiples of them.
func (m graphModel) pose(t *tape, scores *tensor, onto *projection) (offsets, factor *tensor) {
	own := t.Columns(scores, 0, 1)
	offsets = onto.apply(t, own)
	for k := 1; k < m.Config().Outputs; k++ {
		step := t.Sub(onto.apply(t, t.Add(own, t.Columns(scores, k, k+1))), offsets)
		if factor != nil {
			step = t.Concat(factor, step)
		}
		factor = step
	}
	return offsets, factor
}
