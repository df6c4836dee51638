package heuristic

import (
	"context"
	"math/rand/v2"

	"github.com/corepoint/corepoint/bnb/internal/relax"
)

// Host is the search that the heuristics serve.
type Host interface {
	// Submit offers a point, and reports whether it became the incumbent. Nothing about the point is taken on trust.
	Submit(x []float64) bool
	// Cutoff is the objective value above which a solution is of no use.
	Cutoff() float64
	// Incumbent is the best solution so far, or nil.
	Incumbent() []float64
	// Gains predicts how the LP bound rises if variable j, with the given fractional part, is rounded each way.
	Gains(j int, fraction float64) (down, up float64)
	// SolveWithin searches a box with limited effort, and reports whether it finished.
	SolveWithin(lower, upper []float64) (improved, complete bool)
}

// Start is the LP solution that a heuristic starts from. It is empty before the first LP.
type Start struct {
	X          []float64
	Fractional []int
	Turn       int // how often heuristics of its kind have run before
}

// Finder runs the heuristics on one relaxation.
type Finder struct {
	*relax.Relaxation
	SkipsOneOpt bool

	ctx    context.Context
	host   Host
	random *rand.Rand

	fixingRate float64 // the share of the integers that a neighbourhood must fix
	widening   float64 // the share of the fixed integers that RENS and RINS set free again
	point      []float64
	fractional []int
	order      []int
}

// New returns a finder whose random choices follow from the seed.
func New(ctx context.Context, r *relax.Relaxation, host Host, seed uint64) *Finder {
	return &Finder{Relaxation: r, ctx: ctx, host: host, random: rand.New(rand.NewPCG(seed, 1)), fixingRate: firstFixingRate}
}

// pivotBudget is the most pivots for one dive: some to begin with, and a tenth of all so far.
func (f *Finder) pivotBudget() int { return 1000 + f.Iterations/10 }
