package autodiff_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/autodiff"
)

func TestValues(t *testing.T) {
	tape := autodiff.NewInference[float64]()
	matrix := func(rows int, data ...float64) *autodiff.Tensor[float64] {
		return tape.Constant(rows, len(data)/rows, data)
	}
	x, row, column := matrix(2, 1, -2, 3, 4), matrix(1, 10, 20), matrix(2, 2, 4)
	sparse := &autodiff.Sparse[float64]{Cols: 2, Start: []int32{0, 0, 2}, Index: []int32{1, 0}, Value: []float64{2, -1}}
	for name, c := range map[string]struct {
		got  *autodiff.Tensor[float64]
		want []float64
	}{
		"Add":       {tape.Add(column, row), []float64{12, 22, 14, 24}},
		"Sub":       {tape.Sub(x, row), []float64{-9, -22, -7, -16}},
		"Mul":       {tape.Mul(x, column), []float64{2, -4, 12, 16}},
		"Div":       {tape.Div(x, column), []float64{0.5, -1, 0.75, 1}},
		"MatMul":    {tape.MatMul(x, column), []float64{-6, 22}},
		"Linear":    {tape.Linear(autodiff.Linear[float64]{x, row}, column, matrix(2, 1, 0)), []float64{15, 20, 14, 12}},
		"SparseMul": {tape.SparseMul(sparse, x), []float64{0, 0, 5, 10}},
		"Transpose": {tape.Transpose(tape.Concat(x, column)), []float64{1, 3, -2, 4, 2, 4}},
		"Columns":   {tape.Columns(x, 1, 2), []float64{-2, 4}},
		"Gather":    {tape.Gather(x, []int{1, 1, 0}), []float64{3, 4, 3, 4, 1, -2}},
		"Scatter":   {tape.Scatter(x, []int{1, 1}, 2), []float64{0, 0, 4, 2}},
		"Mean":      {tape.Mean(x), []float64{1.5}},
		"RowSums":   {tape.RowSums(x), []float64{-1, 7}},
		"ColumnSum": {tape.ColumnSums(x), []float64{4, 2}},
		"ReLU":      {tape.ReLU(x), []float64{1, 0, 3, 4}},
		"Sigmoid":   {tape.Sigmoid(matrix(1, -1e4, 0, 1e4)), []float64{0, 0.5, 1}},
		"Softplus":  {tape.Softplus(matrix(1, -1e4, 0, 1e4)), []float64{0, math.Ln2, 1e4}},
		"LayerNorm": {tape.LayerNorm(matrix(2, 100, 300, 5, 5)), []float64{-1, 1, 0, 0}},
		"Softmax":   {tape.SegmentSoftmax(matrix(3, 1e4, -1e4, 1e4+math.Log(3)), []int{0, 1, 0}, 2), []float64{0.25, 1, 0.75}},
		"Squared":   {tape.MeanSquaredError(column, matrix(2, 1, 1)), []float64{5}},
		"Entropy":   {tape.BinaryCrossEntropy(matrix(2, 0, -1e4), matrix(2, 1, 1)), []float64{(math.Ln2 + 1e4) / 2}},
	} {
		if !slices.EqualFunc(c.got.Data(), c.want, func(a, b float64) bool { return near(a, b, 1e-8) }) {
			t.Errorf("%s = %v, want %v (error %v)", name, c.got.Data(), c.want, tape.Err())
		}
	}
}

func TestErrorsNameTheOperationAndTheShapes(t *testing.T) {
	tape := autodiff.NewTape[float64]()
	a, b := autodiff.NewParameter[float64](2, 3), autodiff.NewParameter[float64](4, 5)
	succeed, fail := func([]float64) error { return nil }, func([]float64) error { return errors.New("no luck") }
	for want, misuse := range map[string]func(){
		"Add: shapes 2×3 and 4×5":             func() { tape.Add(a, b) },
		"MatMul: cannot multiply 2×3 by 4×5":  func() { tape.MatMul(a, b) },
		"Linear: cannot multiply 2×3 by 4×5":  func() { tape.Linear(autodiff.Linear[float64]{b, b}, a) },
		"Linear: the inputs 2×3 and 4×5":      func() { tape.Linear(autodiff.Linear[float64]{b, b}, a, b) },
		"Concat: 2×3 and 4×5":                 func() { tape.Concat(a, b) },
		"Columns: 2×3 has no columns 2 to 4":  func() { tape.Columns(a, 2, 4) },
		"Reshape: cannot turn 2×3 into -2×-3": func() { tape.Reshape(a, -2, -3) },
		"Constant: 0 values do not fill 1×2":  func() { tape.Constant(1, 2, nil) },
		"Gather: index 1 is 2":                func() { tape.Gather(a, []int{0, 2}) },
		"Scatter: 1 indices":                  func() { tape.Scatter(a, []int{0}, 1) },
		"SegmentSoftmax: index 0 is -1":       func() { tape.SegmentSoftmax(a, []int{-1, 0}, 1) },
		"SparseMul: cannot multiply 0×0 by":   func() { tape.SparseMul(&autodiff.Sparse[float64]{}, a) },
		"SparseMul: the sparse matrix":        func() { tape.SparseMul(&autodiff.Sparse[float64]{2, []int32{0, 1}, []int32{2}, []float64{1}}, a) },
		"2×3 but the target is 4×5":           func() { tape.MeanSquaredError(a, b) },
		"Backward: the loss is 2×3":           func() { _ = tape.Backward(a) },
		"Backward: called twice":              func() { loss := tape.Sum(a); _, _ = tape.Backward(loss), tape.Backward(loss) },
		"ahead: no luck":                      func() { tape.Custom("ahead", 1, 1, nil, fail, succeed) },
		"back: no luck":                       func() { _ = tape.Backward(tape.Custom("back", 1, 1, []*autodiff.Tensor[float64]{a}, succeed, fail)) },
	} {
		tape.Reset()
		misuse()
		if err := tape.Backward(tape.Sum(tape.MatMul(b, b))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the first error is %v, want %q", err, want)
		}
	}
	if inference := autodiff.NewInference[float64](); inference.Backward(inference.Sum(a)) == nil {
		t.Error("an inference tape ran backward")
	}
}

func TestReleaseRecyclesOnlyTheResultsOfInference(t *testing.T) {
	p := autodiff.NewParameter[float64](1, 2)
	copy(p.Data(), []float64{1, 2})
	for inference, tape := range map[bool]*autodiff.Tape[float64]{false: autodiff.NewTape[float64](), true: autodiff.NewInference[float64]()} {
		first := tape.Scale(2, p)
		memory := &first.Data()[0]
		tape.Release(first, first, p, tape.Constant(1, 2, p.Data()), nil)
		second, third := tape.Scale(3, p), tape.Scale(4, p)
		if got := slices.Concat(p.Data(), second.Data(), third.Data()); !slices.Equal(got, []float64{1, 2, 3, 6, 4, 8}) {
			t.Errorf("values after a release: %v", got)
		}
		if reused := &second.Data()[0] == memory; reused != inference {
			t.Errorf("inference %v, but memory reused %v", inference, reused)
		}
	}
}

func TestAdam(t *testing.T) {
	p := autodiff.NewParameter[float64](1, 2)
	adam := autodiff.NewAdam(0.1, p)
	step := func(adam *autodiff.Adam[float64], gradient ...float64) error {
		copy(p.Grad(), gradient)
		return adam.Step()
	}
	// After the bias correction, the first step is the rate, whatever the size of the gradient.
	if err := step(adam, 1000, -0.1); err != nil || !near(p.Data()[0], -0.1, 1e-6) || !near(p.Data()[1], 0.1, 1e-6) || p.Grad()[0] != 0 {
		t.Fatalf("first step: weights %v, gradient %v, error %v", p.Data(), p.Grad(), err)
	}
	weights, resumed := slices.Clone(p.Data()), autodiff.NewAdam(0.1, p)
	if err := step(adam, math.NaN(), 1); err == nil || !slices.Equal(p.Data(), weights) {
		t.Fatalf("a NaN gradient gave weights %v and error %v", p.Data(), err)
	}
	if err := errors.Join(resumed.Restore(adam.State()), step(adam, 3, 4)); err != nil {
		t.Fatal(err)
	}
	want := slices.Clone(p.Data())
	copy(p.Data(), weights)
	resumed.MaxNorm = 5
	if err := step(resumed, 6, 8); err != nil || !slices.Equal(p.Data(), want) {
		t.Errorf("a resumed, clipped step gives %v, want %v (error %v)", p.Data(), want, err)
	}
	if resumed.Restore(autodiff.AdamState[float64]{}) == nil {
		t.Error("a state of the wrong size was accepted")
	}
}
