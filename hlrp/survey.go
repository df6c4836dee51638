package hlrp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/hlrp/internal/network"
	"github.com/corepoint/corepoint/internal/linalg/kernel"
	"github.com/corepoint/corepoint/model"
)

// Sites returns the variables that open the hubs, or −1 for a node that cannot be one.
func (f *formulation) Sites() []model.Var {
	sites := slices.Repeat([]model.Var{-1}, f.N)
	for _, k := range f.Scope.Sites {
		sites[k] = f.Hub(k)
	}
	return sites
}

// Survey describes the instance as a choice of sites, in figures that do not depend on its units.
// Saved policies were trained on these figures, so they must keep their meaning.
func (f *formulation) Survey() *learn.Survey {
	n, greedy := f.N, f.search.Greedy.Ranked[:f.search.Greedy.Hubs]
	hubs := float64(max(len(greedy), 1))
	mass, remoteness := f.masses()
	meanTime, costs := floats.Dot(mass, remoteness), f.siteCosts()
	unitTime, unitCost := meanTime/math.Sqrt(hubs), 0.0
	for _, row := range costs {
		if k := network.Best(greedy, func(k int) float64 { return row[k] }); k >= 0 {
			unitCost += row[k] / hubs
		}
	}
	s := &learn.Survey{
		Fewest: float32(f.Fewest), Most: float32(f.Most), Cost: make([]float32, 0, n*n), Distance: make([]float32, 0, n*n),
	}
	for k, open := range f.search.Greedy.Openness(n) {
		if slices.Contains(greedy, k) {
			open *= 2 // The greedy rule's own hubs stand out from its other candidates.
		}
		s.Guess, s.Opening = append(s.Guess, float32(open)), append(s.Opening, ratio(f.HubCost[k], unitCost))
		if f.Place[k] == network.None {
			s.Opening[k] = barredOpening
		}
		features := siteFeatures{
			mass:          mass[k] * hubs,
			relativeMass:  mass[k] * float64(n),
			remoteness:    ratio(remoteness[k], meanTime),
			transshipment: ratio(f.Transshipment[k], meanTime),
			discount:      ratio(f.Alpha, f.Collect+f.Distribute),
		}
		for l := range n {
			distance := ratio(f.RoundTrip(k, l)/2, unitTime)
			s.Cost, s.Distance = append(s.Cost, ratio(costs[k][l], unitCost)), append(s.Distance, distance)
			features.nearMass += hubs * mass[l] * float64(max(0, 1-nearFading*distance))
			features.farMass += hubs * mass[l] * float64(max(0, 1-distance))
		}
		s.Features = features.appendTo(s.Features)
	}
	return s
}

// siteFeatures describes one node. Masses are flows in and out, in units of what an average hub serves.
type siteFeatures struct {
	mass          float64
	relativeMass  float64 // as a multiple of the average node's
	nearMass      float64 // around the node, fading to nothing at a third of the gap between hubs
	farMass       float64 // the same, at the whole gap
	remoteness    float32 // its mean time to the ends of all flows, over the mean of that
	transshipment float32 // φ, over that mean
	discount      float32 // α, over the sum of the factors on collection and distribution
}

const (
	barredOpening  = 4    // for a node that cannot be a hub: far more than any site saves its clients
	nearFading     = 3    // see nearMass
	leastMass      = 0.05 // keeps the logarithm finite for a node with no flow
	largestFeature = 8    // keeps an outlier from drowning the other inputs
	largestRatio   = 1e3  // keeps a prohibitive cost within the network's arithmetic
)

// appendTo appends the network's inputs. The factors and shifts bring each to about unit size on generated instances.
func (s siteFeatures) appendTo(inputs []float32) []float32 {
	for _, input := range [...]float32{
		float32(4 * s.mass),
		float32(math.Log(leastMass + s.relativeMass)),
		float32(2 * s.nearMass),
		float32(s.farMass),
		3*s.remoteness - 3,
		20 * s.transshipment,
		10*s.discount - 2,
	} {
		inputs = append(inputs, min(input, largestFeature))
	}
	return inputs
}

// masses returns each node's share of the flow, and its mean time to the ends of all flows.
func (f *formulation) masses() (mass, remoteness []float64) {
	mass, in := f.Totals()
	floats.Add(mass, in)
	if total := floats.Sum(mass); total > 0 {
		floats.Scale(1/total, mass)
	}
	remoteness = make([]float64, f.N)
	for k := range f.N {
		for i, share := range mass {
			remoteness[k] += share * f.RoundTrip(i, k) / 2
		}
	}
	return mass, remoteness
}

// siteCosts returns, by node and hub, what the node's flow would pay by way of the hub if all other nodes were hubs too,
// beyond the least that it could pay so.
func (f *formulation) siteCosts() [][]float64 {
	n, flow, arc := f.N, slices.Concat(f.Flow...), slices.Concat(f.HubArc...)
	transfers := make([]float64, n*n) // flow·arcᵀ + flowᵀ·arc
	kernel.Gemm(false, true, n, n, n, 1, flow, n, arc, n, 0, transfers, n)
	kernel.Gemm(true, false, n, n, n, 1, flow, n, arc, n, 1, transfers, n)
	costs := f.AccessCosts(f.Collect, f.Distribute)
	for i, row := range costs {
		floats.Add(row, transfers[i*n:(i+1)*n])
		floats.AddConst(-floats.Min(row), row)
	}
	return costs
}

// ratio returns a / b, or 0 if that is no number.
func ratio(a, b float64) float32 {
	if quotient := a / b; b > 0 && !math.IsNaN(quotient) {
		return float32(min(quotient, largestRatio))
	}
	return 0
}
