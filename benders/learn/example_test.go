package learn_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/hlrp"
)

// Collect samples, train a policy, and solve a new instance with it. Any problem whose subproblem is a
// [benders.Former] would do in place of these hub instances.
func Example() {
	ctx := context.Background()
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	var instances []learn.Instance
	for seed := range uint64(8) {
		instances = append(instances, hlrp.GenerateOptions{Nodes: 9, Seed: seed, Routing: hlrp.Multiple}.TrainingInstance())
	}
	directory, err := os.MkdirTemp("", "samples")
	check(err)
	defer func() { check(os.RemoveAll(directory)) }()
	check(learn.Collect(ctx, directory, instances[1:], learn.CollectOptions{PoolSize: 50}))

	samples, err := learn.Open(directory)
	check(err)
	training, validation := samples.Split()
	policy, _, err := learn.Train(ctx, training, validation, learn.TrainOptions{Epochs: 3, WarmUp: 2})
	check(err)

	problem, err := instances[0].Build(ctx)
	check(err)
	result, err := benders.Solve(ctx, problem, benders.Options{Selector: policy.Selector()})
	check(err)
	fmt.Println(policy.Kind(), result.Status)
	// Output: learned-mw optimal
}
