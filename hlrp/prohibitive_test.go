package hlrp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/corepoint/corepoint/model"
)

// forbidding returns an instance in which some times, transshipments or allocations cost the given amount.
func forbidding(t *testing.T, seed uint64, amount float64) *Instance {
	t.Helper()
	in, err := Generate(GenerateOptions{Nodes: 11, Seed: seed, Routing: routings[seed%uint64(len(routings))]})
	if err != nil {
		t.Fatal(err)
	}
	in.MinCluster, in.MaxHubs = 1, 4
	random := rand.New(rand.NewPCG(seed, 2))
	entries := [][][]float64{in.Time, {in.Transshipment}, in.AllocationCost}[seed/3%3]
	eachEntry(entries, func(value float64) float64 {
		if value > 0 && random.IntN(10) < 3 {
			return amount
		}
		return value
	})
	return in
}

// If the optimum does not pay a moderate penalty, a huge one must give the same optimum.
func TestProhibitiveAmountsDoNotChangeTheOptimum(t *testing.T) {
	for seed := range seeds(18) {
		want, err := Solve(t.Context(), forbidding(t, seed, 1e6), Options{})
		if err != nil || want.Status != model.Optimal {
			t.Fatalf("seed %d: %+v, %v", seed, want, err)
		}
		for _, amount := range []float64{1e20, 1e40} {
			in := forbidding(t, seed, amount)
			cost, _ := in.Cost(want.Solution)
			if cost != want.Objective {
				break
			}
			got, err := Solve(t.Context(), in, Options{})
			if err != nil || got.Status != model.Optimal || math.Abs(got.Objective-cost) > 1e-7*cost {
				t.Errorf("seed %d, amount %g: %+v, %v; the optimum is %v", seed, amount, got, err, cost)
			}
		}
	}
}
