package autodiff

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
)

// The constants recommended by Kingma and Ba, "Adam: a method for stochastic optimization" (2015).
const (
	meanDecay   = 0.9
	squareDecay = 0.999
	adamEpsilon = 1e-8
)

// Adam moves each weight against the running mean of its gradient, divided by the gradient's running
// root mean square.
type Adam[T Float] struct {
	Rate    float64 // the learning rate; it may be changed between steps
	MaxNorm float64 // if positive, a longer gradient is shortened to this Euclidean length

	parameters []*Tensor[T]
	state      AdamState[T]
}

// AdamState is what an optimizer remembers. With the weights and the rate it resumes training exactly.
type AdamState[T Float] struct {
	Steps        int
	Mean, Square []T // the running moments of all the gradients, parameter after parameter
}

// NewAdam returns an optimizer of tensors made by [NewParameter].
func NewAdam[T Float](rate float64, parameters ...*Tensor[T]) *Adam[T] {
	size := 0
	for _, p := range parameters {
		size += len(p.grad)
	}
	state := AdamState[T]{Mean: make([]T, size), Square: make([]T, size)}
	return &Adam[T]{Rate: rate, parameters: slices.Clone(parameters), state: state}
}

// Step updates the parameters from their gradients, and clears the gradients. If a gradient is not
// finite it only clears them, and returns an error.
func (a *Adam[T]) Step() error {
	defer a.clearGradients()
	norm := a.gradientNorm()
	if !numeric.IsFinite(norm) {
		return errors.New("autodiff: Adam: the gradient is not finite")
	}
	shorten := 1.0
	if a.MaxNorm > 0 && norm > a.MaxNorm {
		shorten = a.MaxNorm / norm
	}
	a.state.Steps++
	// The moments start at zero; dividing by these shares removes that bias.
	meanShare := 1 - math.Pow(meanDecay, float64(a.state.Steps))
	squareShare := 1 - math.Pow(squareDecay, float64(a.state.Steps))
	means, squares := a.state.Mean, a.state.Square
	for _, p := range a.parameters {
		for k, gradient := range p.grad {
			g := shorten * float64(gradient)
			mean := meanDecay*float64(means[k]) + (1-meanDecay)*g
			square := squareDecay*float64(squares[k]) + (1-squareDecay)*g*g
			p.data[k] -= T(a.Rate * mean / meanShare / (math.Sqrt(square/squareShare) + adamEpsilon))
			means[k], squares[k] = T(mean), T(square)
		}
		means, squares = means[len(p.grad):], squares[len(p.grad):]
	}
	return nil
}

// State returns a copy of the optimizer's memory.
func (a *Adam[T]) State() AdamState[T] {
	return AdamState[T]{a.state.Steps, slices.Clone(a.state.Mean), slices.Clone(a.state.Square)}
}

// Restore sets the optimizer's memory to a state saved from parameters of the same sizes.
func (a *Adam[T]) Restore(state AdamState[T]) error {
	if size := len(a.state.Mean); len(state.Mean) != size || len(state.Square) != size || state.Steps < 0 {
		return fmt.Errorf("autodiff: Adam: a state of %d steps and %d and %d moments does not fit %d weights",
			state.Steps, len(state.Mean), len(state.Square), size)
	}
	a.state.Steps = state.Steps
	copy(a.state.Mean, state.Mean)
	copy(a.state.Square, state.Square)
	return nil
}

func (a *Adam[T]) gradientNorm() float64 {
	squares := 0.0
	for _, p := range a.parameters {
		for _, g := range p.grad {
			squares += float64(g) * float64(g)
		}
	}
	return math.Sqrt(squares)
}

func (a *Adam[T]) clearGradients() {
	for _, p := range a.parameters {
		clear(p.grad)
	}
}
