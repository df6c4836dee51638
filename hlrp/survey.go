package hlrp

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/autodiff"
	"github.com/corepoint/corepoint/internal/scout"
	"github.com/corepoint/corepoint/model"
)

// chances asks a scout how likely each node is to be a hub. Without a usable answer it returns nil.
func (f *formulation) chances(ctx context.Context, predict scout.Selector) []float64 {
	if predict == nil || ctx.Err() != nil {
		return nil
	}
	chances, err := predict(f)
	if err != nil || len(chances) != f.n || slices.ContainsFunc(chances, func(p float64) bool { return !(0 <= p && p <= 1) }) {
		return nil
	}
	return chances
}

// Sites returns the variables that open the hubs.
func (f *formulation) Sites() []model.Var {
	sites := make([]model.Var, f.n)
	for k := range sites {
		sites[k] = f.hub(k)
	}
	return sites
}

// Survey describes the instance as a choice of sites, in figures that do not depend on its units.
// Saved policies were trained on these figures, so they must keep their meaning.
func (f *formulation) Survey() *scout.Survey {
	n, greedy := f.n, f.greedy.candidates[:f.greedy.hubs]
	hubs := float64(max(len(greedy), 1))
	mass, remoteness := f.masses()
	meanTime, costs := floats.Dot(mass, remoteness), f.siteCosts()
	unitTime, unitCost := meanTime/math.Sqrt(hubs), 0.0
	for _, row := range costs {
		if k := best(greedy, func(k int) float64 { return row[k] }); k >= 0 {
			unitCost += row[k] / hubs
		}
	}
	collect, distribute := f.accessFactors()
	fewest, most := f.hubRange()
	s := &scout.Survey{
		Fewest: float32(fewest), Most: float32(most), Cost: make([]float32, 0, n*n), Distance: make([]float32, 0, n*n),
	}
	for k, open := range f.greedy.openness(n) {
		if slices.Contains(greedy, k) {
			open *= 2
		}
		s.Guess, s.Opening = append(s.Guess, float32(open)), append(s.Opening, ratio(optional(f.HubCost, k), unitCost))
		near, far := 0.0, 0.0 // the mass around k
		for l := range n {
			distance := ratio(f.roundTrip(k, l)/2, unitTime)
			s.Cost, s.Distance = append(s.Cost, ratio(costs[k][l], unitCost)), append(s.Distance, distance)
			near += mass[l] * float64(max(0, 1-3*distance))
			far += mass[l] * float64(max(0, 1-distance))
		}
		for _, feature := range [scout.Features]float32{
			float32(4 * mass[k] * hubs), float32(math.Log(0.05 + mass[k]*float64(n))), float32(2 * near * hubs), float32(far * hubs),
			3*ratio(remoteness[k], meanTime) - 3, 20 * ratio(optional(f.Transshipment, k), meanTime), 10*ratio(f.Alpha, collect+distribute) - 2,
		} {
			s.Features = append(s.Features, min(feature, 8))
		}
	}
	return s
}

// masses returns each node's share of the flow, and its mean time to the ends of all flows.
func (f *formulation) masses() (mass, remoteness []float64) {
	mass, in := f.totals()
	floats.Add(mass, in)
	if total := floats.Sum(mass); total > 0 {
		floats.Scale(1/total, mass)
	}
	remoteness = make([]float64, f.n)
	for k := range f.n {
		for i, share := range mass {
			remoteness[k] += share * f.roundTrip(i, k) / 2
		}
	}
	return mass, remoteness
}

// siteCosts returns, by node and hub, what the node's flow would pay by way of the hub if all other nodes were hubs too,
// beyond the least that it could pay so.
func (f *formulation) siteCosts() [][]float64 {
	n, t := f.n, autodiff.NewInference[float64]()
	flow, arc := t.Constant(n, n, slices.Concat(f.Flow...)), t.Constant(n, n, slices.Concat(f.hubArc...))
	transfers := t.Add(t.MatMul(flow, t.Transpose(arc)), t.MatMul(t.Transpose(flow), arc)).Data()
	costs := f.accessCosts(f.accessFactors())
	for i, row := range costs {
		floats.Add(row, transfers[i*n:(i+1)*n])
		floats.AddConst(-floats.Min(row), row)
	}
	return costs
}

// ratio returns a / b, or 0 if that is no number. The cap keeps a prohibitive cost within the network's arithmetic.
func ratio(a, b float64) float32 {
	if quotient := a / b; b > 0 && !math.IsNaN(quotient) {
		return float32(min(quotient, 1e3))
	}
	return 0
}
