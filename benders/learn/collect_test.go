package learn

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/qp"
)

func contents(t *testing.T, directories ...string) (files [][]byte) {
	t.Helper()
	d, err := Open(directories...)
	must(t, err)
	for _, file := range d.files {
		data, err := os.ReadFile(file.path)
		must(t, err)
		files = append(files, data)
	}
	return files
}

func TestShardsAndResumedRunsGiveTheSameSamples(t *testing.T) {
	instances, whole := facilityInstances(0, 5), t.TempDir()
	must(t, Collect(t.Context(), whole, instances, CollectOptions{PoolSize: testPool, Threads: 2}))
	want := contents(t, whole)

	shards := []string{t.TempDir(), t.TempDir(), t.TempDir()}
	for k, directory := range shards {
		must(t, Collect(t.Context(), directory, instances, CollectOptions{PoolSize: testPool, Threads: 1, Shard: k + 1, Shards: 3}))
	}
	if len(want) != 5 || !slices.EqualFunc(contents(t, shards[2], shards[0], shards[1]), want, bytes.Equal) {
		t.Error("the shards differ from one run")
	}
	_, err := Open(shards[0], shards[2])
	wantError(t, err, "lacks 2 of its 5 instances, of which the first is number 2")
	_, err = Open(append(shards, shards[1])...)
	wantError(t, err, "repeated: facilities 1 is in both")

	resumed, seen := t.TempDir(), []int(nil)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := CollectOptions{PoolSize: testPool, Threads: 1, Progress: func(done, _ int) {
		if seen = append(seen, done); done == 2 {
			cancel()
		}
	}}
	if err := Collect(ctx, resumed, instances, options); !errors.Is(err, context.Canceled) {
		t.Fatalf("a cancelled run returned %v", err)
	}
	must(t, Collect(t.Context(), resumed, instances, options))
	if !slices.Equal(seen, []int{0, 1, 2, 2, 3, 4, 5}) || !slices.EqualFunc(contents(t, resumed), want, bytes.Equal) {
		t.Errorf("a resumed run, with progress %v, differs from one run", seen)
	}
}

func TestCollectAndOpenRefuseWhatDoesNotFit(t *testing.T) {
	instances, directory := facilityInstances(0, 2), t.TempDir()
	_, err := Open(directory)
	wantError(t, err, "holds no .samples files")
	wantError(t, Collect(t.Context(), directory, nil, CollectOptions{}), "no instances")
	wantError(t, Collect(t.Context(), directory, instances, CollectOptions{Shard: 3, Shards: 2}), "no shard 3 of 2")
	wantError(t, Collect(t.Context(), directory, slices.Repeat(instances, 2), CollectOptions{}), "facilities 0 is listed twice")

	must(t, Collect(t.Context(), directory, instances, CollectOptions{PoolSize: testPool}))
	wantError(t, Collect(t.Context(), directory, instances, CollectOptions{PoolSize: testPool + 1}), "with other options")
	must(t, os.Truncate((&collector{directory: directory}).path(1), 500))
	wantError(t, Collect(t.Context(), directory, instances, CollectOptions{PoolSize: testPool}), "remove it to collect it again")
	_, err = Open(directory)
	wantError(t, err, "000002.samples: the corepoint-samples file is damaged")
}

// Any point of the face must give a cut that is tight at x, and below the block's cost elsewhere. And the face must
// be whole: a little way towards another point, the highest cut is still tight.
func TestOptimalFaceHoldsExactlyTheTightCuts(t *testing.T) {
	ones := slices.Repeat([]float64{1}, 9)
	x, other := []float64{1, 0, 0.5, 0, 0, 0.5, 0, 0, 0}, []float64{0, 0.3, 0, 0.4, 0.2, 0, 0.1, 0.6, 0.3}
	near := slices.Clone(x)
	floats.Scale(0.99, near)
	floats.AddScaled(near, 0.01, other)
	f := newFacilities(3)
	for customer := range f.distance {
		blocks := []block{newBlock(f.Form(customer, nil, ones), 5)}
		solve := func(x []float64) (solved, float64) {
			s, ok := blocks[0].solveAt(t.Context(), x)
			if !ok {
				t.Fatal("the block has no optimum")
			}
			return s, s.problem.Objective(s.y)
		}
		here, cost := solve(x)
		face := optimalFace([]solved{here})
		face.Diagonal, face.Cost = nil, linkSteps(blocks, x, other)
		solution, err := new(qp.Solver).Solve(t.Context(), &face, qp.Options{})
		if err != nil || solution.Status != model.Optimal {
			t.Fatal(solution.Status, err)
		}
		cut := func(at []float64) float64 { return cost - floats.Dot(solution.X, linkSteps(blocks, x, at)) }
		_, nearCost := solve(near)
		if _, otherCost := solve(other); math.Abs(cut(near)-nearCost) > 1e-7 || cut(other) > otherCost+1e-7 {
			t.Errorf("customer %d: the cut gives %v and %v where the costs are %v and %v", customer, cut(near), cut(other), nearCost, otherCost)
		}
	}
}
