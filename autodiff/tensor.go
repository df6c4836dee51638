package autodiff

import "fmt"

// Float is the element type of a tensor.
type Float interface{ float32 | float64 }

// Tensor is a matrix, together with its gradient if it is a parameter or was computed from one.
type Tensor[T Float] struct {
	rows, cols int
	data       []T
	grad       []T      // nil if no parameter lies behind this tensor
	owner      *pool[T] // that lent data and grad, if any. Were it the tape, every user of a tensor would compile all operations.
}

// NewParameter returns a rows × cols tensor of zeros that collects gradients and belongs to no tape.
// Set its values through [Tensor.Data]. A negative size counts as zero.
func NewParameter[T Float](rows, cols int) *Tensor[T] {
	rows, cols = max(rows, 0), max(cols, 0)
	return &Tensor[T]{rows: rows, cols: cols, data: make([]T, rows*cols), grad: make([]T, rows*cols)}
}

// Shape returns the numbers of rows and columns.
func (x *Tensor[T]) Shape() (rows, cols int) { return x.rows, x.cols }

// Data returns the values, row after row. It is the tensor's own memory.
func (x *Tensor[T]) Data() []T { return x.data }

// Grad returns the gradient, laid out as the values are, or nil if the tensor needs none.
// It is the tensor's own memory.
func (x *Tensor[T]) Grad() []T { return x.grad }

// String describes the shape, as in "3×4".
func (x *Tensor[T]) String() string { return fmt.Sprintf("%d×%d", x.rows, x.cols) }

func (x *Tensor[T]) row(i int) []T     { return x.data[i*x.cols:][:x.cols] }
func (x *Tensor[T]) gradRow(i int) []T { return x.grad[i*x.cols:][:x.cols] }

func (x *Tensor[T]) sameShape(y *Tensor[T]) bool { return x.rows == y.rows && x.cols == y.cols }
