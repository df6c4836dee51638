package autodiff

import (
	"fmt"
	"math"
	"slices"
)

// Tape evaluates operations and records them for [Tape.Backward]. The zero Tape is ready to use.
type Tape[T Float] struct {
	inference bool
	steps     []func()     // the backward step of each recorded operation, in forward order
	results   []*Tensor[T] // the first used of them are alive; the rest wait to be used again
	used      int
	buffers   pool[T]
	spent     bool // Backward has run since the last Reset
	err       error
}

// NewTape returns a tape that records.
func NewTape[T Float]() *Tape[T] { return &Tape[T]{} }

// NewInference returns a tape that only evaluates: it keeps neither steps nor gradients.
func NewInference[T Float]() *Tape[T] { return &Tape[T]{inference: true} }

// Err returns the first error since the last Reset.
func (t *Tape[T]) Err() error { return t.err }

// Reset forgets the recorded steps and any error. Earlier results must no longer be used.
func (t *Tape[T]) Reset() {
	for _, x := range t.results[:t.used] {
		t.recycle(x)
	}
	clear(t.steps)
	t.steps, t.used, t.spent, t.err = t.steps[:0], 0, false, nil
}

// Release tells an inference tape that these results of its own, and any reshaped views of them, will not be
// used again, so that the next operations can have their memory. A tape that records ignores it.
func (t *Tape[T]) Release(results ...*Tensor[T]) {
	for _, x := range results {
		if t.inference && x != nil {
			t.recycle(x)
		}
	}
}

func (t *Tape[T]) recycle(x *Tensor[T]) {
	if x.owner == &t.buffers {
		t.buffers.put(x.data)
		t.buffers.put(x.grad)
		*x = Tensor[T]{}
	}
}

// Backward adds the gradient of a 1 × 1 loss to every parameter that the loss depends on.
// It may be called once between two Resets.
func (t *Tape[T]) Backward(loss *Tensor[T]) error {
	if !t.accept("Backward", loss) {
		return t.err
	}
	switch {
	case t.inference:
		t.fail("Backward", "an inference tape records nothing")
	case t.spent:
		t.fail("Backward", "called twice without a Reset")
	case len(loss.data) != 1:
		t.fail("Backward", "the loss is %v, not 1×1", loss)
	case loss.grad != nil:
		t.spent = true
		loss.grad[0]++
		for k := len(t.steps) - 1; k >= 0 && t.err == nil; k-- {
			t.steps[k]()
		}
	}
	return t.err
}

// Constant views data as a rows × cols tensor that takes no gradient. The data is not copied, and must
// not change before Backward.
func (t *Tape[T]) Constant(rows, cols int, data []T) *Tensor[T] {
	if !validShape(rows, cols) || len(data) != rows*cols {
		return t.fail("Constant", "%d values do not fill %d×%d", len(data), rows, cols)
	}
	return t.view(rows, cols, data, nil)
}

// Custom runs a user-defined operation with a rows × cols result.
//
// forward is called at once, and writes the result into out, which starts as zeros. backward is called by
// [Tape.Backward] with the gradient of the result, and must add to the [Tensor.Grad] of each input for which
// that is not nil; it is never called if no input needs a gradient. An error from either becomes the tape's,
// under the given name.
func (t *Tape[T]) Custom(name string, rows, cols int, inputs []*Tensor[T], forward, backward func(out []T) error) *Tensor[T] {
	if !t.accept(name, inputs...) {
		return t.empty()
	}
	if !validShape(rows, cols) {
		return t.fail(name, "the result cannot be %d×%d", rows, cols)
	}
	if forward == nil || backward == nil {
		return t.fail(name, "a custom operation needs both a forward and a backward function")
	}
	out := t.result(rows, cols, inputs...)
	if err := forward(out.data); err != nil {
		return t.fail(name, "%w", err)
	}
	if out.grad != nil {
		t.record(func() {
			if err := backward(out.grad); err != nil {
				t.fail(name, "%w", err)
			}
		})
	}
	return out
}

func validShape(rows, cols int) bool {
	return rows >= 0 && cols >= 0 && (cols == 0 || rows <= math.MaxInt/cols)
}

// accept reports whether an operation can go ahead on these operands.
func (t *Tape[T]) accept(operation string, operands ...*Tensor[T]) bool {
	if k := slices.Index(operands, nil); k >= 0 {
		t.fail(operation, "operand %d is nil", k+1)
	}
	return t.err == nil
}

// fail keeps the first error, and returns the result of a failed operation.
func (t *Tape[T]) fail(operation, format string, args ...any) *Tensor[T] {
	if t.err == nil {
		t.err = fmt.Errorf("autodiff: %s: %w", operation, fmt.Errorf(format, args...))
	}
	return t.empty()
}

func (t *Tape[T]) empty() *Tensor[T] { return t.view(0, 0, nil, nil) }

func (t *Tape[T]) record(step func()) { t.steps = append(t.steps, step) }

// view returns a result that borrows its memory.
func (t *Tape[T]) view(rows, cols int, data, grad []T) *Tensor[T] {
	if t.used == len(t.results) {
		t.results = append(t.results, new(Tensor[T]))
	}
	x := t.results[t.used]
	t.used++
	*x = Tensor[T]{rows: rows, cols: cols, data: data, grad: grad}
	return x
}

// result returns a tensor of zeros, which has a gradient if the tape records and an operand has one.
func (t *Tape[T]) result(rows, cols int, operands ...*Tensor[T]) *Tensor[T] {
	x := t.view(rows, cols, t.buffers.zeros(rows*cols), nil)
	x.owner = &t.buffers
	if !t.inference && slices.ContainsFunc(operands, func(operand *Tensor[T]) bool { return operand.grad != nil }) {
		x.grad = t.buffers.zeros(rows * cols)
	}
	return x
}
