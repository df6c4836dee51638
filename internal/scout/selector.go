package scout

import (
	"context"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/model"
)

// Surveyor is a subproblem whose master chooses among sites.
type Surveyor interface {
	Survey() *Survey
	Sites() []model.Var // the master's variable that opens each site
}

// Selector carries a prediction to a solver that knows how to start from one. Any other solver gets classic cuts from it.
type Selector func(Surveyor) (chances []float64, err error)

// Selector returns the selector that surveys a problem and predicts with this network.
func (n *Network) Selector() Selector {
	return func(problem Surveyor) ([]float64, error) { return n.Predict(problem.Survey()) }
}

// Select separates at the master's point.
func (Selector) Select(ctx context.Context, state *benders.State) ([]benders.Choice, error) {
	return benders.Classic().Select(ctx, state)
}
