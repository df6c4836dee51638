package learn

import (
	"context"

	"github.com/corepoint/corepoint/benders"
)

// Centered returns [benders.InOut] with its first center moved half way to a prediction, which is usually the Predict
// of one of the paper's policies. The center soon forgets where it began, so a poor prediction costs little more than
// the time to make it. That suits models on which nothing is known of the policy.
func Centered(predict func(*benders.State) ([]float64, error)) benders.Selector {
	return centered{benders.InOut(), predict}
}

type centered struct {
	inOut   benders.Selector
	predict func(*benders.State) ([]float64, error)
}

func (c centered) Select(ctx context.Context, state *benders.State) ([]benders.Choice, error) {
	if state.Round == 0 {
		if predicted, err := c.predict(state); err == nil && len(predicted) == len(state.Center) {
			moved := *state
			moved.Center = make([]float64, len(predicted))
			for j, value := range predicted {
				moved.Center[j] = (value + state.Center[j]) / 2
			}
			state = &moved
		}
	}
	return c.inOut.Select(ctx, state)
}
