package routing

import (
	"context"

	"github.com/corepoint/corepoint/hlrp/internal/network"
	"github.com/corepoint/corepoint/hlrp/internal/transport"
	"github.com/corepoint/corepoint/model"
)

// single sends every flow by the hubs a that its ends are allocated to:
//
//	Collect·t[i][aᵢ] + h(aᵢ,aⱼ) + Distribute·t[aⱼ][j].
type single struct{}

func (single) Traits() Traits {
	return Traits{Name: "single", Allocates: true, FollowsAllocation: true, UsesFactors: true}
}

func (single) Routes(n *network.Network, solution network.Solution, i int, visit func(int, []Leg)) {
	var legs []Leg
	for j, l := range solution.Allocation {
		legs = throughHubs(legs[:0], n, i, solution.Allocation[i], l, j)
		visit(j, legs)
	}
}

// AddFlows carries the flow from the origin's hub straight to the hubs of its destinations:
//
//	Σ_l y_ikl = z_ik,    Σ_k y_ikl = Σ_j share_j · z_jl.
func (single) AddFlows(c *Compact, i int) {
	out := c.outflowOf(i, true)
	if out.total == 0 {
		return
	}
	leaving, entering := c.addFirstLegs(out)
	for _, k := range c.Sites {
		c.Require(network.Name("collect", i, k), leaving[k].Minus(c.Z(i, k)).Equals(0))
		wanted := model.SumOver(c.N, func(j int) model.Term { return c.Z(j, k).Times(out.share[j]) })
		c.Require(network.Name("distribute", i, k), entering[k].Minus(wanted).Equals(0))
		for j, flow := range c.Flow[i] {
			c.Vars[c.Z(j, k)].Cost += flow * c.Distribute * c.Time[k][j]
		}
	}
}

func (single) FlowVariables(_, sites int) int { return sites * sites }

// Formulate puts collection and distribution in the master, as each depends on one allocation alone.
// Only the transfer between hubs is left to the pairs.
func (single) Formulate(_ context.Context, f *network.Formulation) Model {
	out, in := f.Totals()
	for i, costs := range f.Linear {
		for _, k := range f.Sites {
			costs[k] += f.Collect*out[i]*f.Time[i][k] + f.Distribute*in[i]*f.Time[k][i]
		}
	}
	f.ListPairs(network.IsSymmetric(network.Among(f.Time, f.Sites)), false)
	return singleModel{f, transport.NewTraffic(f)}
}

type singleModel struct {
	*network.Formulation
	traffic *transport.Traffic
}

// WriteForm has x[k][l] ≥ 0 with Σₗ x[k][l] = z[i][k] and Σₖ x[k][l] = z[j][l].
func (m singleModel) WriteForm(b *Form, i, j int) {
	fromI := func(k int) model.Var { return m.Z(i, k) }
	fromJ := func(l int) model.Var { return m.Z(j, l) }
	firsts, seconds := b.sitesLeft(fromI), b.sitesLeft(fromJ)
	leave, enter := b.linkedRows("leave", firsts, 0, fromI), b.linkedRows("enter", seconds, 0, fromJ)
	for a, k := range firsts {
		for c, l := range seconds {
			b.addFlow(m.HubArc[k][l], leave+a, enter+c)
		}
	}
}

func (m singleModel) Networks() Solver { return transport.New(m.Formulation) }

func (m singleModel) Price(c *network.Clusters) float64 { return m.traffic.Improve(c) }
