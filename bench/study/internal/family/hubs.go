package family

import (
	"context"
	"math/rand/v2"
	"path/filepath"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/hlrp/hubfile"
	"github.com/corepoint/corepoint/internal/numeric"
)

// A generated hub holds between these shares of all the flow, besides its own node's.
const leastCapacity, mostCapacity = 0.15, 0.2

// Dear hubs are few, so that their capacities bind.
const hubCostFactor = 16

// hubs is single allocation with capacities.
var hubs = Family{
	Name: "hubs", Network: 2, DaySize: 40, NewSize: 35,
	Public: []string{"25lt", "25tt", "40lt", "40tt", "50lt"},
	generate: func(size int, seed uint64) (network, error) {
		in, err := hlrp.Generate(hlrp.GenerateOptions{Nodes: size, Seed: seed, Routing: hlrp.Single})
		if err != nil {
			return nil, err
		}
		in.MinCluster, in.MaxHubs = 1, size
		floats.Scale(hubCostFactor, in.HubCost)
		random, total := rand.New(rand.NewPCG(seed, 0)), 0.0
		for _, flows := range in.Flow {
			total += floats.Sum(flows)
		}
		for _, flows := range in.Flow {
			in.Capacity = append(in.Capacity, floats.Sum(flows)+float64(total*numeric.Uniform(random, leastCapacity, mostCapacity)))
		}
		return nodes{in}, nil
	},
	read: func(data, name string) (network, error) {
		options := hubfile.Options{Routing: hlrp.Single, FixedCosts: true, Capacities: true}
		in, _, err := hubfile.ReadFile(filepath.Join(data, "capacitated", name+".txt"), options)
		return nodes{in}, err
	},
}

type nodes struct{ *hlrp.Instance }

// vary takes all the flow out of a node as its demand.
func (n nodes) vary(demand, opening func() float64) {
	for i := range n.Flow {
		floats.Scale(demand(), n.Flow[i])
		n.HubCost[i] *= opening()
	}
}

func (n nodes) solver() Solver {
	return func(ctx context.Context, options benders.Options) (benders.Result, error) {
		r, err := hlrp.Solve(ctx, n.Instance, hlrp.Options{Options: options})
		return benders.Result{
			Status: r.Status, Objective: r.Objective, Bound: r.Bound, Gap: r.Gap,
			Rounds: r.Rounds, Cuts: r.Cuts, Nodes: r.Nodes, Iterations: r.Iterations,
		}, err
	}
}
