package hlrp

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
)

func untrainedScout(t *testing.T) Predictor {
	t.Helper()
	policy, err := learn.NewPolicy(learn.Scout, 1)
	if err != nil {
		t.Fatal(err)
	}
	return policy.PredictSites
}

// liars are scouts whose answers are arbitrary, or no answers at all.
func liars(random *rand.Rand, n int) (all []Predictor) {
	arbitrary, one := make([]float64, n), make([]float64, n)
	for k := range arbitrary {
		arbitrary[k] = random.Float64()
	}
	one[random.IntN(n)] = 1
	for _, chances := range [][]float64{
		arbitrary, one, one[1:], make([]float64, n), slices.Repeat([]float64{1}, n), slices.Repeat([]float64{-1}, n), slices.Repeat([]float64{math.NaN()}, n),
	} {
		all = append(all, func(learn.Surveyor) ([]float64, error) { return chances, nil })
	}
	return append(all, func(learn.Surveyor) ([]float64, error) { return nil, errors.New("lost") })
}

func TestEveryScoutFindsTheEnumeratedOptimum(t *testing.T) {
	networks := []Predictor{untrainedScout(t)}
	for _, routing := range routings {
		networks = append(networks, shippedPolicy(t, routing, learn.Scout).PredictSites)
	}
	for seed := range seeds(60) {
		in, random := oddInstance(t, seed, 7)
		optimum := enumeratedOptimum(in)
		if math.IsInf(optimum, 1) {
			continue
		}
		for k, predictor := range append(liars(random, in.Size()), networks...) {
			result, err := Solve(t.Context(), in, Options{Predictor: predictor, Options: benders.Options{
				Gap: 1e-8, Search: benders.Search(random.IntN(2)), Aggregation: benders.Aggregation(random.IntN(4)),
			}})
			if err != nil || result.Status != model.Optimal || math.Abs(result.Objective-optimum) > 1e-7*optimum {
				t.Errorf("seed %d, scout %d: %v at %v, but the optimum is %v (error %v)", seed, k, result.Status, result.Objective, optimum, err)
			}
		}
	}
}

// Here some predictions lead to a first solution that uses the forbidden arc.
func TestAScoutCannotLoseTheOptimumToAProhibitiveTime(t *testing.T) {
	for seed := range seeds(40) {
		in, _ := Generate(GenerateOptions{Nodes: 4, Seed: seed, Routing: Single})
		random := rand.New(rand.NewPCG(seed, 3))
		in.MinCluster, in.MinHubs, in.MaxHubs, in.AllocationCost = 1, 1, 4, nil
		in.Time[3][random.IntN(3)] = 1e20
		if plain, _ := Solve(t.Context(), in, Options{}); plain.Status != model.Optimal {
			continue
		}
		optimum := enumeratedOptimum(in)
		for k, predictor := range liars(random, in.Size()) {
			result, err := Solve(t.Context(), in, Options{Predictor: predictor})
			if err != nil || result.Status != model.Optimal || math.Abs(result.Objective-optimum) > 1e-7*optimum {
				t.Errorf("seed %d, scout %d: %v at %v, but the optimum is %v (error %v)", seed, k, result.Status, result.Objective, optimum, err)
			}
		}
	}
}

func predictedChances(t *testing.T, in *Instance) []float64 {
	t.Helper()
	f := formulated(t, in)
	chances := f.chances(t.Context(), shippedPolicy(t, in.Routing, learn.Scout).PredictSites)
	if chances == nil {
		t.Fatal("there is no prediction")
	}
	return chances
}

func TestAPredictionDependsOnNeitherUnitsNorOrder(t *testing.T) {
	const n, flowUnit, timeUnit = 20, 1e6, 1e-3
	for _, routing := range routings {
		in, _ := Generate(GenerateOptions{Nodes: n, Seed: 7, Routing: routing})
		list := func(values []float64, unit float64) []float64 {
			values = slices.Clone(values)
			slices.Reverse(values)
			floats.Scale(unit, values)
			return values
		}
		matrix := func(rows [][]float64, unit float64) (changed [][]float64) {
			for _, row := range slices.Backward(rows) {
				changed = append(changed, list(row, unit))
			}
			return changed
		}
		other := *in
		other.Flow, other.Time, other.Transshipment = matrix(in.Flow, flowUnit), matrix(in.Time, timeUnit), list(in.Transshipment, timeUnit)
		other.HubCost, other.AllocationCost = list(in.HubCost, flowUnit*timeUnit), matrix(in.AllocationCost, flowUnit*timeUnit)
		if got, want := list(predictedChances(t, &other), 1), predictedChances(t, in); !floats.EqualApprox(got, want, 1e-3) {
			t.Errorf("%s: chances %.3f, want %.3f", routing, got, want)
		}
	}
}

// This fails if a survey changes its meaning, or if the prediction does not reach the center.
func TestShippedScoutsFindMoreHubsThanTheGreedyRule(t *testing.T) {
	testenv.Costly(t, "it solves many instances")
	for _, routing := range routings {
		var hubs, greedy, predicted, moved float64
		for seed := range uint64(6) {
			in, _ := Generate(GenerateOptions{Nodes: 24, Seed: seed, Routing: routing, Clustered: seed%2 == 1})
			f := formulated(t, in)
			chances, centers := predictedChances(t, in), [][]float64{nil, nil}
			var result Result
			for k, selector := range []benders.Selector{nil, shippedPolicy(t, routing, learn.Scout).Selector()} {
				observer := benders.ObserverFunc(func(event benders.Event) { centers[k] = event.State.Center })
				result, _ = Solve(t.Context(), in, Options{Options: benders.Options{Selector: selector, Gap: 1e-3, Observer: observer}})
			}
			if !slices.Equal(centers[0], centers[1]) {
				moved++
			}
			least := slices.Sorted(slices.Values(chances))[in.Size()-len(result.Hubs)]
			for _, k := range result.Hubs {
				hubs++
				if chances[k] >= least {
					predicted++
				}
				if slices.Contains(f.search.Greedy.Ranked[:min(len(result.Hubs), len(f.search.Greedy.Ranked))], k) {
					greedy++
				}
			}
		}
		if moved == 0 {
			t.Errorf("%s: no prediction moved the center", routing)
		}
		if predicted <= greedy || predicted < 0.65*hubs {
			t.Errorf("%s: of %v hubs, the network names %v and the greedy rule %v", routing, hubs, predicted, greedy)
		}
	}
}

// wrapper hides all of a selector but Select, and keeps the choices of the first round.
type wrapper struct {
	inner benders.Selector
	first []benders.Choice
}

func (w *wrapper) Select(ctx context.Context, state *benders.State) ([]benders.Choice, error) {
	choices, err := w.inner.Select(ctx, state)
	if state.Round == 0 {
		w.first = choices
	}
	return choices, err
}

func TestAScoutPredictsHoweverItIsGiven(t *testing.T) {
	in, _ := Generate(GenerateOptions{Nodes: 15, Seed: 1})
	policy := shippedPolicy(t, Paper, learn.Scout)
	wrapped := &wrapper{inner: policy.Selector()}
	var results []Result
	for _, options := range []Options{
		{Predictor: policy.PredictSites}, {Options: benders.Options{Selector: policy.Selector()}}, {Options: benders.Options{Selector: wrapped}},
	} {
		result, err := Solve(t.Context(), in, options)
		results = append(results, result)
		if err != nil || result.Status != model.Optimal || !slices.Equal(result.Hubs, results[0].Hubs) {
			t.Fatalf("got %+v, want %+v (error %v)", result, results[0], err)
		}
	}
	if results[0].Iterations != results[1].Iterations {
		t.Errorf("as a predictor the scout gives %+v, but as a selector %+v", results[0], results[1])
	}
	if len(wrapped.first) != 2 {
		t.Errorf("wrapped, the scout makes %d choices in the first round, want its predicted solution as the second", len(wrapped.first))
	}
}

func TestAScoutLearnsTheSameWithAnyThreads(t *testing.T) {
	var instances []learn.Instance
	for seed := range uint64(20) {
		instances = append(instances, GenerateOptions{Nodes: 10, Seed: seed, Routing: Single}.TrainingInstance())
	}
	directory := t.TempDir()
	if err := learn.Collect(t.Context(), directory, instances, learn.CollectOptions{PoolSize: 10}); err != nil {
		t.Fatal(err)
	}
	samples, err := learn.Open(directory)
	if err != nil {
		t.Fatal(err)
	}
	training, validation := samples.Split()
	var files [2]bytes.Buffer
	for k := range files {
		policy, history, err := learn.Train(t.Context(), training, validation, learn.TrainOptions{Kind: learn.Scout, Epochs: 6, Threads: k + 1})
		if err != nil {
			t.Fatal(err)
		}
		loss, err := policy.Loss(t.Context(), validation)
		if err := errors.Join(err, policy.Write(&files[k])); err != nil || !(loss.Total() < 0.7*history[0].Validation.Total()) {
			t.Errorf("the loss went from %+v to %+v (error %v)", history[0].Validation, loss, err)
		}
	}
	if !bytes.Equal(files[0].Bytes(), files[1].Bytes()) {
		t.Error("the weights depend on the threads")
	}
	if policy, err := learn.ReadPolicy(&files[0]); err != nil || policy.Kind() != learn.Scout {
		t.Errorf("the file holds no scout: %v", err)
	}
}
