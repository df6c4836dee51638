package learn

// The network of a `learned` policy for problems that need a tree. It reads the master's relaxation once, when the root
// is done, and predicts two points: the optimum, and the mean of the points that the search will visit.

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/corepoint/corepoint/autodiff"
	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn/internal/memory"
	"github.com/corepoint/corepoint/gcn"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// The network is narrower than the paper's, as it learns from tens of solves and must cost little beside one.
var forecastShape = gcn.Config{Width: 24, Convolutions: 2, Outputs: 2, Label: string(Scout)}

// forecaster is the model of that network.
type forecaster struct {
	*gcn.Network
	memory *memory.Memory // or nil
}

func newForecaster(days *memory.Memory, seed uint64) (forecaster, error) {
	network, err := gcn.New(forecastShape, seed)
	return forecaster{network, days}, err
}

func (forecaster) kind() Kind                     { return Scout }
func (forecaster) selector() benders.Selector     { return benders.RunningMean() }
func (m forecaster) twin() (policyModel, error)   { return newForecaster(m.memory, 0) }
func (forecaster) examples(file sampleHeader) int { return file.Traces }

func (forecaster) recipe() recipe {
	return recipe{batchSize: 2, rate: 3e-3, source: "instances that have a solution, as this release collects them into a new directory"}
}

// rootView is what the network sees: the relaxation with the rows that bind. Sample files hold it.
type rootView struct {
	Vars                []model.Variable
	Rows                []model.Row
	X, Duals, Incumbent []float64
	Master              []model.Var // the master's variable for each one here, or −1
}

func newRootView(state *benders.State, root *benders.Root) *rootView {
	v := &rootView{Vars: root.Problem.Vars, X: root.X, Master: root.Vars}
	for i, dual := range root.Duals {
		if dual != 0 {
			v.Rows, v.Duals = append(v.Rows, root.Problem.Rows[i]), append(v.Duals, dual)
		}
	}
	v.Incumbent = v.narrow(state.Incumbent)
	return v
}

// narrow writes a point of the master in the view's variables. Each θ keeps its value, as all do if there is no point.
func (v *rootView) narrow(point []float64) []float64 {
	narrowed := slices.Clone(v.X)
	for c, j := range v.Master {
		if j >= 0 && int(j) < len(point) {
			narrowed[c] = point[j]
		}
	}
	return narrowed
}

// widen writes the relaxation's solution as a point of a master with n variables.
func (v *rootView) widen(n int) []float64 {
	point := make([]float64, n)
	for c, j := range v.Master {
		if j >= 0 {
			point[j] = v.X[c]
		}
	}
	return point
}

// undecided lists the binaries that are not fixed. Only they are predicted.
func (v *rootView) undecided() (columns []int) {
	for c, x := range v.Vars {
		if x.Integer && x.Lower == 0 && x.Upper == 1 {
			columns = append(columns, c)
		}
	}
	return columns
}

// leastDoubt keeps the logit of a variable at its bound within the network's reach.
const leastDoubt = 0.03

// logits returns the two predictions for each undecided variable. The network corrects the relaxation's solution, so
// it has only the difference to learn. Its incumbent is the mean of today's and of the days' optima.
func (m forecaster) logits(t *tape, v *rootView, days []memory.Day, variables int) (*tensor, error) {
	incumbent := v.Incumbent
	if usual := memory.Mean(days, variables, memory.Day.Optimum); usual != nil {
		const daysShare = 0.75
		incumbent = slices.Clone(incumbent)
		numeric.Blend(incumbent, daysShare, v.narrow(usual))
	}
	graph, err := gcn.NewGraph(gcn.State{Problem: &model.Problem{Vars: v.Vars, Rows: v.Rows}, X: v.X, Duals: v.Duals, Incumbent: incumbent})
	if err != nil {
		return nil, err
	}
	columns := v.undecided()
	var relaxed []float32
	for _, c := range columns {
		x := min(max(v.X[c], leastDoubt), 1-leastDoubt)
		logit := float32(math.Log(x / (1 - x)))
		relaxed = append(relaxed, logit, logit)
	}
	return t.Add(t.Gather(m.Forward(t, graph), columns), t.Constant(len(columns), forecastShape.Outputs, relaxed)), t.Err()
}

// forecast is in the master's variables.
type forecast struct{ optimum, core []float64 }

func (m forecaster) predict(v *rootView, days []memory.Day, variables int) (forecast, error) {
	t := autodiff.NewInference[float32]()
	logits, err := m.logits(t, v, days, variables)
	if err != nil {
		return forecast{}, err
	}
	f, chances := forecast{v.widen(variables), v.widen(variables)}, t.Sigmoid(logits).Data()
	for k, c := range v.undecided() {
		f.optimum[v.Master[c]], f.core[v.Master[c]] = sharpened(chances[2*k]), sharpened(chances[2*k+1])
	}
	if numeric.FirstNotFinite(slices.Concat(f.optimum, f.core)) >= 0 {
		return forecast{}, errors.New("the prediction is not finite")
	}
	return f, nil
}

// sharpened returns a chance, or zero if it is slight. A sigmoid is never zero, and blocks whose work grows with the
// support of a point, as those of hubs do, would pay for every variable.
func sharpened(chance float32) float64 {
	const slight = 2 * leastDoubt
	if chance < slight {
		return 0
	}
	return float64(chance)
}

// loss is the cross-entropy of both predictions. A day that is in the memory is predicted from the others.
func (m forecaster) loss(_ context.Context, s *student, shown *demonstration, _ int, _ bool) (cut, point *tensor, err error) {
	t, solve := s.tape, shown.Trace
	if solve == nil {
		return nil, nil, errChanged
	}
	if solve.Root == nil || len(solve.Root.undecided()) == 0 { // There was no search, and so there is no gradient.
		return scalar(t, 0), t.Scale(0, t.Sum(m.Parameters()[0])), nil
	}
	var days []memory.Day
	if m.memory != nil {
		days = slices.DeleteFunc(m.memory.Recall(solve.Day.Summary), func(day memory.Day) bool { return day.Name == solve.Day.Name })
	}
	optimum := solve.Day.Optimum().Unpack()
	logits, err := m.logits(t, solve.Root, days, len(optimum))
	if err != nil {
		return nil, nil, err
	}
	var targets []float32
	optimum, visited := solve.Root.narrow(optimum), solve.Root.narrow(solve.Visited)
	for _, c := range solve.Root.undecided() {
		targets = append(targets, float32(optimum[c]), float32(visited[c]))
	}
	rows, columns := logits.Shape()
	return scalar(t, 0), t.BinaryCrossEntropy(logits, t.Constant(rows, columns, targets)), t.Err()
}
