package autodiff_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"

	"github.com/corepoint/corepoint/autodiff"
)

// operationCase applies one operation to operands of the given shapes. Its name starts with the method's.
type operationCase[T autodiff.Float] struct {
	name   string
	shapes [][2]int
	apply  func(t *autodiff.Tape[T], x []*autodiff.Tensor[T]) *autodiff.Tensor[T]
}

func operationCases[T autodiff.Float]() []operationCase[T] {
	var cases []operationCase[T]
	unary := func(name string, f func(*autodiff.Tape[T], *autodiff.Tensor[T]) *autodiff.Tensor[T]) {
		apply := func(t *autodiff.Tape[T], x []*autodiff.Tensor[T]) *autodiff.Tensor[T] { return f(t, x[0]) }
		cases = append(cases, operationCase[T]{name, [][2]int{{4, 9}}, apply})
	}
	binary := func(name string, a, b [2]int, f func(*autodiff.Tape[T], *autodiff.Tensor[T], *autodiff.Tensor[T]) *autodiff.Tensor[T]) {
		apply := func(t *autodiff.Tape[T], x []*autodiff.Tensor[T]) *autodiff.Tensor[T] { return f(t, x[0], x[1]) }
		cases = append(cases, operationCase[T]{name, [][2]int{a, b}, apply})
	}
	stretchable := [][2]int{{3, 9}, {1, 9}, {3, 1}, {1, 1}}
	for _, a := range stretchable {
		for _, b := range stretchable {
			binary("Add", a, b, (*autodiff.Tape[T]).Add)
			binary("Sub", a, b, (*autodiff.Tape[T]).Sub)
			binary("Mul", a, b, (*autodiff.Tape[T]).Mul)
			binary("Div", a, b, (*autodiff.Tape[T]).Div)
		}
	}
	binary("MatMul", [2]int{7, 5}, [2]int{5, 17}, (*autodiff.Tape[T]).MatMul)
	binary("Concat", [2]int{3, 2}, [2]int{3, 9}, (*autodiff.Tape[T]).Concat)
	binary("MeanSquaredError", [2]int{3, 2}, [2]int{3, 2}, (*autodiff.Tape[T]).MeanSquaredError)
	binary("BinaryCrossEntropy", [2]int{3, 2}, [2]int{3, 2}, (*autodiff.Tape[T]).BinaryCrossEntropy)
	unary("Transpose", (*autodiff.Tape[T]).Transpose)
	unary("Sum", (*autodiff.Tape[T]).Sum)
	unary("Mean", (*autodiff.Tape[T]).Mean)
	unary("RowSums", (*autodiff.Tape[T]).RowSums)
	unary("ColumnSums", (*autodiff.Tape[T]).ColumnSums)
	unary("ReLU", (*autodiff.Tape[T]).ReLU)
	unary("Sigmoid", (*autodiff.Tape[T]).Sigmoid)
	unary("Tanh", (*autodiff.Tape[T]).Tanh)
	unary("Softplus", (*autodiff.Tape[T]).Softplus)
	unary("Exp", (*autodiff.Tape[T]).Exp)
	unary("LayerNorm", (*autodiff.Tape[T]).LayerNorm)
	unary("Log", func(t *autodiff.Tape[T], x *autodiff.Tensor[T]) *autodiff.Tensor[T] { return t.Log(t.Softplus(x)) })
	unary("Sqrt", func(t *autodiff.Tape[T], x *autodiff.Tensor[T]) *autodiff.Tensor[T] { return t.Sqrt(t.Softplus(x)) })
	unary("Mul by itself", func(t *autodiff.Tape[T], x *autodiff.Tensor[T]) *autodiff.Tensor[T] { return t.Mul(x, x) })
	unary("Scale", func(t *autodiff.Tape[T], x *autodiff.Tensor[T]) *autodiff.Tensor[T] { return t.Scale(-2.5, x) })
	unary("Reshape", func(t *autodiff.Tape[T], x *autodiff.Tensor[T]) *autodiff.Tensor[T] {
		return t.RowSums(t.Reshape(t.Tanh(x), 6, 6))
	})
	unary("Columns", func(t *autodiff.Tape[T], x *autodiff.Tensor[T]) *autodiff.Tensor[T] { return t.Columns(x, 2, 5) })
	index := []int{2, 0, 2, 2}
	unary("Gather", func(t *autodiff.Tape[T], x *autodiff.Tensor[T]) *autodiff.Tensor[T] { return t.Gather(x, index) })
	unary("Scatter", func(t *autodiff.Tape[T], x *autodiff.Tensor[T]) *autodiff.Tensor[T] { return t.Scatter(x, index, 5) })
	unary("SegmentSoftmax", func(t *autodiff.Tape[T], x *autodiff.Tensor[T]) *autodiff.Tensor[T] {
		return t.SegmentSoftmax(x, index, 3)
	})
	sparse := &autodiff.Sparse[T]{Cols: 4, Start: []int32{0, 3, 3, 4}, Index: []int32{3, 0, 3, 1}, Value: []T{2, -1, 0.5, 3}}
	unary("SparseMul", func(t *autodiff.Tape[T], x *autodiff.Tensor[T]) *autodiff.Tensor[T] { return t.SparseMul(sparse, x) })
	unary("Custom", cube[T])
	return append(cases, operationCase[T]{"Linear", [][2]int{{5, 9}, {1, 9}, {7, 2}, {7, 3}},
		func(t *autodiff.Tape[T], x []*autodiff.Tensor[T]) *autodiff.Tensor[T] {
			return t.Linear(autodiff.Linear[T]{x[0], x[1]}, x[2], x[3])
		}})
}

func cube[T autodiff.Float](t *autodiff.Tape[T], x *autodiff.Tensor[T]) *autodiff.Tensor[T] {
	rows, cols := x.Shape()
	return t.Custom("cube", rows, cols, []*autodiff.Tensor[T]{x}, func(out []T) error {
		for k, v := range x.Data() {
			out[k] = v * v * v
		}
		return nil
	}, func(grad []T) error {
		for k, v := range x.Data() {
			x.Grad()[k] += 3 * v * v * grad[k]
		}
		return nil
	})
}

// operands returns parameters whose entries keep clear of zero, where ReLU and Div have no slope.
func (c operationCase[T]) operands() []*autodiff.Tensor[T] {
	random := rand.New(rand.NewPCG(1, 2))
	var x []*autodiff.Tensor[T]
	for _, shape := range c.shapes {
		p := autodiff.NewParameter[T](shape[0], shape[1])
		for k := range p.Data() {
			p.Data()[k] = T(math.Copysign(0.3+random.Float64(), random.NormFloat64()))
		}
		x = append(x, p)
	}
	return x
}

// loss weighs every entry of the result differently, so that no wrong gradient cancels.
func (c operationCase[T]) loss(t *autodiff.Tape[T], x []*autodiff.Tensor[T]) *autodiff.Tensor[T] {
	t.Reset()
	out := c.apply(t, x)
	rows, cols := out.Shape()
	weights := make([]T, rows*cols)
	for k := range weights {
		weights[k] = T(math.Cos(float64(k)))
	}
	return t.Sum(t.Mul(out, t.Constant(rows, cols, weights)))
}

func TestGradientsMatchFiniteDifferences(t *testing.T) {
	tape, single, inference := autodiff.NewTape[float64](), autodiff.NewTape[float32](), autodiff.NewInference[float64]()
	singleCases := operationCases[float32]()
	for n, c := range operationCases[float64]() {
		x, x32 := c.operands(), singleCases[n].operands()
		if err := tape.Backward(c.loss(tape, x)); err != nil {
			t.Fatal(err)
		}
		if err := single.Backward(singleCases[n].loss(single, x32)); err != nil {
			t.Fatal(err)
		}
		for i, p := range x {
			at := slices.Clone(p.Data())
			want := fd.Gradient(nil, func(values []float64) float64 {
				copy(p.Data(), values)
				return c.loss(inference, x).Data()[0]
			}, at, &fd.Settings{Formula: fd.Central})
			copy(p.Data(), at)
			for k := range want {
				if !near(p.Grad()[k], want[k], 1e-6) || !near(float64(x32[i].Grad()[k]), want[k], 1e-4) {
					t.Errorf("%s %v, operand %d, entry %d: gradients %v and %v, want %v", c.name, c.shapes, i, k, p.Grad()[k], x32[i].Grad()[k], want[k])
				}
			}
		}
	}
}

func TestGradientDoesNotDependOnWhichOperandsAreConstant(t *testing.T) {
	tape, constants := autodiff.NewTape[float64](), autodiff.NewInference[float64]()
	for _, c := range operationCases[float64]() {
		want := c.operands()
		if err := tape.Backward(c.loss(tape, want)); err != nil {
			t.Fatal(err)
		}
		for only := range want {
			x := c.operands()
			for i := range x {
				if i != only {
					x[i] = constants.Constant(c.shapes[i][0], c.shapes[i][1], x[i].Data())
				}
			}
			if err := tape.Backward(c.loss(tape, x)); err != nil || !slices.Equal(x[only].Grad(), want[only].Grad()) {
				t.Errorf("%s %v, operand %d: gradient %v, want %v (error %v)", c.name, c.shapes, only, x[only].Grad(), want[only].Grad(), err)
			}
		}
	}
}

func TestEveryOperationHasACase(t *testing.T) {
	covered := map[string]bool{"Constant": true, "Backward": true, "Err": true, "Reset": true, "Release": true}
	for _, c := range operationCases[float64]() {
		covered[strings.Fields(c.name)[0]] = true
	}
	for method := range reflect.TypeFor[*autodiff.Tape[float64]]().Methods() {
		if !covered[method.Name] {
			t.Errorf("%s has no gradient test", method.Name)
		}
	}
}

func TestNilAndEmptyOperandsDoNotPanic(t *testing.T) {
	for _, c := range operationCases[float64]() {
		if c.name == "Custom" {
			continue // the test's own cube reads its operand
		}
		tape := autodiff.NewTape[float64]()
		if c.apply(tape, make([]*autodiff.Tensor[float64], len(c.shapes))); tape.Err() == nil {
			t.Errorf("%s accepts nil operands", c.name)
		}
		for _, shape := range [][2]int{{0, 0}, {0, 3}, {4, 0}} {
			c.shapes = slices.Repeat([][2]int{shape}, len(c.shapes))
			if loss := c.loss(tape, c.operands()); tape.Backward(loss) == nil && loss.Data()[0] != 0 {
				t.Errorf("%s of empty %v operands sums to %v", c.name, shape, loss.Data()[0])
			}
		}
	}
}

func TestInferenceAllocatesNothing(t *testing.T) {
	tape := autodiff.NewInference[float32]()
	for _, c := range operationCases[float32]() {
		x := c.operands()
		tape.Reset()
		c.apply(tape, x)
		allocations := testing.AllocsPerRun(2, func() {
			tape.Reset()
			c.apply(tape, x)
		})
		if allocations > 0 && c.name != "Custom" {
			t.Errorf("%s allocates %v times", c.name, allocations)
		}
	}
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}
