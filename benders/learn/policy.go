package learn

import (
	"fmt"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn/internal/memory"
	"github.com/corepoint/corepoint/benders/learn/internal/scout"
	"github.com/corepoint/corepoint/gcn"
)

// Kind says what a policy predicts. The package documentation defines each one.
type Kind string

// The kinds of policy.
const (
	MagnantiWong      Kind = "learned-mw"
	LastIterationDual Kind = "learned-lid"
	Scout             Kind = "learned" // a scout, or what [Dataset.NewPolicy] finds better suited
)

// Policy is a network that chooses cuts. Any number of solves may share one.
type Policy struct {
	model  policyModel
	timing *Timing // or nil
}

// NewPolicy returns an untrained policy, whose random weights depend on the seed alone.
func NewPolicy(kind Kind, seed uint64) (*Policy, error) {
	if kind == Scout {
		return &Policy{model: scoutModel{scout.New(seed)}}, nil
	}
	outputs, err := kind.outputs()
	if err != nil {
		return nil, err
	}
	network, err := gcn.New(gcn.Config{Outputs: outputs, Label: string(kind)}, seed)
	if err != nil {
		return nil, err
	}
	return &Policy{model: graphModel{network}}, nil
}

// NewPolicy returns the untrained policy that [Train] would fit to these samples.
//
// Under the kind `learned` that depends on them. If most are days of one network, it remembers those, and has the graph
// network that forecasts the search. It has that alone if they are no location problems with a [Survey], or if most expect a
// large tree, as hubs with capacities do. Otherwise it is a scout.
func (d *Dataset) NewPolicy(kind Kind, seed uint64) (*Policy, error) {
	if kind != Scout {
		return NewPolicy(kind, seed)
	}
	var days []memory.Day
	hard := 0
	for _, ref := range d.samples(forecaster{}) {
		var shown demonstration
		if _, err := loadFile(ref.path, sampleFormat, &shown); err != nil {
			return nil, err
		}
		if shown.Trace == nil {
			return nil, fmt.Errorf("%s: %w", ref.path, errChanged)
		}
		days = append(days[max(0, len(days)-memory.MostDays):], shown.Trace.Day)
		if shown.Trace.Hard {
			hard++
		}
	}
	remembered, lessons := memory.New(days), len(d.samples(scoutModel{}))
	if remembered == nil && lessons > 2*hard {
		return NewPolicy(Scout, seed)
	}
	m, err := newForecaster(remembered, seed)
	return &Policy{model: m}, err
}

// Kind returns the kind of the policy.
func (p *Policy) Kind() Kind { return p.model.kind() }

// Selector returns a new selector that follows the policy.
//
// A [Scout] does most good before the first cut, where a solver asks [Policy.PredictSites]. Given this selector,
// hlrp.Solve does that. Wrapped in another selector, or under [benders.Solve], the scout predicts in the first round
// instead. On a problem that is no [Surveyor] or has no heuristic it has nothing to predict, and gives classic cuts.
//
// A policy of that kind which is no scout needs [Policy.Apply]. Its selector is only [benders.RunningMean].
func (p *Policy) Selector() benders.Selector { return p.model.selector() }

// Predict returns the point q for a state. A [MagnantiWong] policy aims it at the expert's core point, and a
// [LastIterationDual] policy at the optimum. A [Scout], or weights that give no finite point, are an error.
func (p *Policy) Predict(state *benders.State) ([]float64, error) {
	m, ok := p.model.(graphModel)
	if !ok {
		return nil, fmt.Errorf("a policy of the kind %s reads a survey, not the master's state", p.Kind())
	}
	prediction, err := m.predict(state)
	return prediction.point, err
}
