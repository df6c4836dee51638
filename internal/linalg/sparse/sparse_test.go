package sparse_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/internal/linalg/sparse"
)

func expand(v []sparse.Entry, size int) []float64 {
	dense := make([]float64, size)
	sparse.AddTo(dense, 1, v)
	return dense
}

// randomVector has small integer entries, so that sums are exact and often cancel.
func randomVector(r *rand.Rand, size int) []sparse.Entry {
	var v []sparse.Entry
	density := r.Float64()
	for i := range size {
		if r.Float64() < density*density {
			v = append(v, sparse.Entry{Index: int32(i), Value: []float64{-2, -1, 1, 2}[r.IntN(4)]})
		}
	}
	return v
}

// mirror keeps a dense copy of a Matrix.
type mirror struct {
	*sparse.Matrix
	dense [][]float64
	on    []bool
}

func randomRenumbering(r *rand.Rand, size int) []int32 {
	renumber, doomed, count := make([]int32, size), r.IntN(size), int32(0)
	for k := range renumber {
		if renumber[k] = -1; k != doomed && r.IntN(10) > 0 {
			renumber[k] = count
			count++
		}
	}
	return renumber
}

func (m *mirror) edit(r *rand.Rand) {
	switch choice := r.IntN(20); {
	case choice < 5:
		row := randomVector(r, len(m.on))
		m.dense = append(m.dense, expand(row, len(m.on)))
		m.AddRow(row)
	case choice < 10 || len(m.on) == 0:
		column := randomVector(r, len(m.dense))
		for i, value := range expand(column, len(m.dense)) {
			m.dense[i] = append(m.dense[i], value)
		}
		m.on = append(m.on, false)
		m.AddColumn(column)
	case choice == 10 && len(m.dense) > 0:
		renumber := randomRenumbering(r, len(m.dense))
		m.dense = sparse.Compact(m.dense, renumber)
		m.DeleteRows(renumber)
	case choice == 11:
		renumber := randomRenumbering(r, len(m.on))
		for i := range m.dense {
			m.dense[i] = sparse.Compact(m.dense[i], renumber)
		}
		m.on = sparse.Compact(m.on, renumber)
		m.DeleteColumns(renumber)
	case choice == 12:
		m.Matrix = m.Clone()
	default:
		j := r.IntN(len(m.on))
		m.on[j] = r.IntN(3) > 0
		m.SetActive(j, m.on[j])
	}
}

func TestMatrixMatchesADenseCopy(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	m := mirror{Matrix: sparse.NewMatrix(nil, 0)}
	for step := range 3000 {
		m.edit(r)
		y, want, nonzeros := randomVector(r, len(m.dense)), make([]float64, len(m.on)), 0
		for i, row := range m.dense {
			if nonzeros += len(m.Row(i)); !slices.Equal(expand(m.Row(i), len(row)), row) {
				t.Fatalf("step %d: row %d is %v, want %v", step, i, m.Row(i), row)
			}
		}
		for j, on := range m.on {
			for i, value := range expand(m.Column(j), len(m.dense)) {
				if value != m.dense[i][j] {
					t.Fatalf("step %d: column %d has %v in row %d, want %v", step, j, value, i, m.dense[i][j])
				}
			}
			if on {
				want[j] = sparse.Dot(m.Column(j), expand(y, len(m.dense)))
			}
		}
		if got := expand(m.CombineActive(nil, y), len(m.on)); !slices.Equal(got, want) || nonzeros != m.Nonzeros() {
			t.Fatalf("step %d: got %v and %d nonzeros, want %v and %d", step, got, m.Nonzeros(), want, nonzeros)
		}
	}
}

func TestAccumulator(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var sum sparse.Accumulator
	for range 200 {
		size := 1 + r.IntN(30)
		want := make([]float64, size)
		sum.Resize(size)
		for range r.IntN(5) {
			v := randomVector(r, size)
			for _, e := range v {
				sum.Add(int(e.Index), 3*e.Value)
			}
			sparse.AddTo(want, 3, v)
		}
		sum.Sort()
		if !slices.IsSorted(sum.Support) {
			t.Fatalf("the sorted support is %v", sum.Support)
		}
		if got := expand(sum.Drain(nil), size); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestTranspose(t *testing.T) {
	var source, c sparse.Compressed
	source.Truncate(0)
	for _, line := range [][]sparse.Entry{{{Index: 1, Value: 5}, {Index: 0, Value: 6}}, nil, {{Index: 1, Value: 7}}} {
		source.Entries = append(source.Entries, line...)
		source.EndLine()
	}
	c.Transpose(&source, 3)
	for k, want := range [][]float64{{6, 0, 0}, {5, 0, 7}, {0, 0, 0}} {
		if got := expand(c.Line(k), 3); !slices.Equal(got, want) {
			t.Errorf("line %d is %v, want %v", k, got, want)
		}
	}
}

func TestArenaSlicesAreDisjointAndReused(t *testing.T) {
	var arena sparse.Arena[int]
	lists := make([][]int, 100)
	fill := func() {
		arena.Reset()
		for k := range lists {
			lists[k] = sparse.Filled(arena.Make(k), k, k)
			lists[k] = append(arena.Grow(lists[k], 1), k)
		}
	}
	fill()
	if allocations := testing.AllocsPerRun(3, fill); allocations > 0 {
		t.Errorf("%v allocations on reuse", allocations)
	}
	for k, list := range lists {
		if !slices.Equal(list, slices.Repeat([]int{k}, k+1)) {
			t.Fatalf("list %d is %v", k, list)
		}
	}
}
