package routing

import (
	"context"
	"math"

	"github.com/corepoint/corepoint/hlrp/internal/network"
	"github.com/corepoint/corepoint/hlrp/internal/router"
	"github.com/corepoint/corepoint/model"
)

// multiple sends every flow by whichever two hubs k and l are cheapest for it:
//
//	Collect·t[i][k] + h(k,l) + Distribute·t[l][j].
type multiple struct{}

func (multiple) Traits() Traits { return Traits{Name: "multiple", UsesFactors: true} }

func (multiple) Routes(n *network.Network, solution network.Solution, i int, visit func(int, []Leg)) {
	first, arrival := make([]int, n.N), make([]float64, n.N) // by last hub
	for _, l := range solution.Hubs {
		via := func(k int) float64 { return n.Collect*n.Time[i][k] + n.BetweenHubs(k, l) }
		first[l] = network.Best(solution.Hubs, via)
		arrival[l] = via(first[l])
	}
	var legs []Leg
	for j := range n.N {
		last := network.Best(solution.Hubs, func(l int) float64 { return arrival[l] + n.Distribute*n.Time[l][j] })
		legs = throughHubs(legs[:0], n, i, first[last], last, j)
		visit(j, legs)
	}
}

// AddFlows lets x_ilj, the part of the flow from i to j that leaves by hub l, go through any two hubs:
//
//	Σ_l x_ilj = 1,    x_ilj ≤ z_ll,    Σ_k y_ikl = Σ_j share_j · x_ilj,    Σ_l y_ikl ≤ z_kk.
func (multiple) AddFlows(c *Compact, i int) {
	out := c.outflowOf(i, true)
	if out.total == 0 {
		return
	}
	leaving, entering := c.addFirstLegs(out)
	for j, share := range out.share {
		if share == 0 {
			continue
		}
		var delivered model.Expr
		for _, l := range c.Sites {
			x := c.addFlow(network.Name("x", i, l, j), c.Flow[i][j]*c.Distribute*c.Time[l][j])
			c.requireHub(network.Name("last", i, l, j), model.Sum(x), l)
			entering[l].Terms = append(entering[l].Terms, x.Times(-share))
			delivered.Terms = append(delivered.Terms, x.Times(1))
		}
		c.Require(network.Name("deliver", i, j), delivered.Equals(1))
	}
	for _, k := range c.Sites {
		c.requireHub(network.Name("first", i, k), leaving[k], k)
		c.Require(network.Name("distribute", i, k), entering[k].Equals(0))
	}
}

func (multiple) FlowVariables(nodes, sites int) int { return sites * (sites + nodes) }

func (multiple) Formulate(_ context.Context, f *network.Formulation) Model {
	f.ListPairs(network.IsSymmetric(f.Time) && f.Collect == f.Distribute, true)
	return &multipleModel{Formulation: f, legs: router.ThroughHubs(f)}
}

type multipleModel struct {
	*network.Formulation
	legs *router.Legs
}

// WriteForm has x[k][l] ≥ 0 with Σ x = 1, Σₗ x[k][l] ≤ y[k] and Σₖ x[k][l] ≤ y[l].
func (m *multipleModel) WriteForm(b *Form, i, j int) {
	hubs := b.sitesLeft(m.Hub)
	leave, enter := b.linkedRows("leave", hubs, math.Inf(-1), m.Hub), b.linkedRows("enter", hubs, math.Inf(-1), m.Hub)
	unit := b.addRow("send", i, 1, 1)
	for a, k := range hubs {
		for c, l := range hubs {
			b.addFlow(m.Collect*m.Time[i][k]+m.HubArc[k][l]+m.Distribute*m.Time[l][j], leave+a, enter+c, unit)
		}
	}
}

func (m *multipleModel) Networks() Solver { return router.New(m.Formulation, m.legs) }

func (m *multipleModel) Price(c *network.Clusters) float64 { return m.legs.Price(c.Hubs) }
