package bench

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/hlrp"
)

// BenchmarkRegression asks whether the gradient through the QP adds anything to a plain regression of q. It trains
// learned-mw twice on the same samples from the same weights: by regression alone, and with the QP in the second half
// of the epochs. The two networks cost the same to run, so it compares their losses and rounds on test instances.
func BenchmarkRegression(b *testing.B) {
	const epochs, seeds = 10, 3
	training, validation := smallHubs(1_000_000, 80), smallHubs(2_000_000, 16)
	test := smallHubs(3_000_000, 40)
	trainingSet, validationSet, testSet := collected(b, training), collected(b, validation), collected(b, test)
	for b.Loop() {
		ratios := make([]float64, len(test)) // the logarithm of each instance's ratio of rounds, as a mean over the seeds
		for seed := range uint64(seeds) {
			var losses [2]learn.Loss
			var rounds [2][]float64
			for k, warmUp := range []int{epochs, epochs / 2} {
				options := learn.TrainOptions{Epochs: epochs, WarmUp: warmUp, BatchSize: 8, Rate: 1e-3, Seed: seed}
				policy, _, err := learn.Train(b.Context(), trainingSet, validationSet, options)
				if err != nil {
					b.Fatal(err)
				}
				losses[k], err = policy.Loss(b.Context(), testSet)
				if err != nil {
					b.Fatal(err)
				}
				rounds[k] = roundsUnder(b, policy, test)
			}
			for i := range ratios {
				ratios[i] += math.Log(rounds[1][i]/rounds[0][i]) / seeds
			}
			b.Logf("seed %d: regression %.3v and %.1f rounds; with the QP %.3v and %.1f rounds",
				seed, losses[0], stat.Mean(rounds[0], nil), losses[1], stat.Mean(rounds[1], nil))
		}
		mean, deviation := stat.MeanStdDev(ratios, nil)
		margin := 2 * stat.StdErr(deviation, float64(len(ratios)))
		b.Logf("rounds with the QP over those without: %.2f [%.2f, %.2f]", math.Exp(mean), math.Exp(mean-margin), math.Exp(mean+margin))
	}
}

func smallHubs(firstSeed, count uint64) []hlrp.GenerateOptions {
	var instances []hlrp.GenerateOptions
	for seed := firstSeed; seed < firstSeed+count; seed++ {
		instances = append(instances, hlrp.GenerateOptions{Nodes: 25, Seed: seed, Routing: hlrp.Paper, Clustered: seed%2 == 1})
	}
	return instances
}

func collected(b *testing.B, generated []hlrp.GenerateOptions) *learn.Dataset {
	var instances []learn.Instance
	for _, g := range generated {
		instances = append(instances, g.TrainingInstance())
	}
	directory := b.TempDir()
	if err := learn.Collect(b.Context(), directory, instances, learn.CollectOptions{Aggregation: benders.ByGroup}); err != nil {
		b.Fatal(err)
	}
	samples, err := learn.Open(directory)
	if err != nil {
		b.Fatal(err)
	}
	return samples
}

// roundsUnder counts the rounds of each instance with one summed cut, where the choice of a cut matters most.
func roundsUnder(b *testing.B, policy *learn.Policy, instances []hlrp.GenerateOptions) []float64 {
	var rounds []float64
	for _, instance := range instances {
		result := solveDecomposed(b, decomposedHubs(b, instance), benders.Options{Selector: policy.Selector(), Aggregation: benders.Summed})
		rounds = append(rounds, float64(max(result.Rounds, 1)))
	}
	return rounds
}
