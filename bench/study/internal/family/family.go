package family

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/internal/numeric"
)

// Solver solves one instance, from its model in memory to the checked solution.
type Solver = func(ctx context.Context, options benders.Options) (benders.Result, error)

// Instance says how to make an instance. Sample files hold it as JSON.
type Instance struct {
	Family string
	Size   int    // sites, arcs or nodes
	Seed   uint64 // of the network
	Day    uint64 // if not 0, the seed by which demands and opening costs are varied
	Public string // if not empty, the instance is this public one instead
}

// A day moves each demand and each opening cost by up to these shares.
const (
	demandSpread  = 0.2
	openingSpread = 0.05
)

// Family is a kind of problem.
type Family struct {
	Name    string
	Network uint64   // the seed of the one whose days are studied
	DaySize int      // at which a day of it takes about a second
	NewSize int      // of new instances, whose times vary so widely that the slowest take several seconds
	Public  []string // instances of the benchmark sets

	generate func(size int, seed uint64) (network, error)
	read     func(data, name string) (network, error)
}

// network is the data of an instance.
type network interface {
	// vary multiplies each demand and each opening cost by a factor of its own.
	vary(demand, opening func() float64)
	solver() Solver
}

// All returns the families.
func All() []Family { return []Family{facilities, designs, hubs} }

// Named returns the family of that name.
func Named(name string) (Family, error) {
	for _, f := range All() {
		if f.Name == name {
			return f, nil
		}
	}
	return Family{}, fmt.Errorf("there is no family %q", name)
}

// Open makes the instance. Data is the directory of the benchmark sets, which only a public instance needs.
func (in Instance) Open(data string) (Solver, error) {
	f, err := Named(in.Family)
	if err != nil {
		return nil, err
	}
	var n network
	if in.Public != "" {
		n, err = f.read(filepath.Clean(data), in.Public)
	} else {
		n, err = f.generate(in.Size, in.Seed)
	}
	if err != nil {
		return nil, err
	}
	if in.Day != 0 {
		random := rand.New(rand.NewPCG(in.Day, in.Seed))
		within := func(spread float64) func() float64 {
			return func() float64 { return numeric.Uniform(random, 1-spread, 1+spread) }
		}
		n.vary(within(demandSpread), within(openingSpread))
	}
	return n.solver(), nil
}

// byCuts returns the solver that splits a model and solves it, as the command "benders" does.
func byCuts(split func() (*decompose.Decomposition, error)) Solver {
	return func(ctx context.Context, options benders.Options) (benders.Result, error) {
		d, err := split()
		if err != nil {
			return benders.Result{}, err
		}
		result, err := d.Solve(ctx, decompose.Options{Options: options})
		return result.Result, err
	}
}
