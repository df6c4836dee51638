package routing

import (
	"context"
	"math"
	"slices"

	"github.com/corepoint/corepoint/hlrp/internal/network"
	"github.com/corepoint/corepoint/hlrp/internal/router"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// paper sends every flow by its shortest path. Any arc is a spoke at t[k][l], and one between two hubs is also a hub
// arc at h(k,l). The pair's own arc needs no transshipment. This is Appendix A of Monemi and Gelareh.
type paper struct{}

func (paper) Traits() Traits { return Traits{Name: "paper", Allocates: true, GoesDirect: true} }

func (paper) Routes(n *network.Network, solution network.Solution, i int, visit func(int, []Leg)) {
	isHub := make([]bool, n.N)
	for _, k := range solution.Hubs {
		isHub[k] = true
	}
	last, times := shortestPaths(n, isHub, i)
	var legs []Leg
	for j := range n.N {
		legs = legs[:0]
		if own := n.Alpha * n.Time[i][j]; i != j && isHub[i] && isHub[j] && own <= times[j] {
			visit(j, append(legs, Leg{i, j, Transfer, own}))
			continue
		}
		for l := j; l != i; l = last[l].From {
			legs = append(legs, last[l])
		}
		slices.Reverse(legs)
		nameSpokes(legs)
		visit(j, legs)
	}
}

// shorter is the factor by which a path must beat another. Of paths that differ only by rounding the first is kept,
// which has fewer stops.
const shorter = 1 - 1e-14

// shortestPaths is Dijkstra's method. It returns the last leg of the path to each node, and the time of that path.
func shortestPaths(n *network.Network, isHub []bool, origin int) (last []Leg, times []float64) {
	last, times = make([]Leg, n.N), slices.Repeat([]float64{math.Inf(1)}, n.N)
	times[origin] = 0
	waiting := network.Without(numeric.Indices(n.N), origin)
	for k := origin; len(waiting) > 0; {
		start, spokes, fromHub := times[k], n.Time[k], isHub[k]
		next, nearest := 0, math.Inf(1)
		for position, l := range waiting {
			kind, time := Direct, spokes[l]
			if fromHub && isHub[l] && n.BetweenHubs(k, l) < time {
				kind, time = Transfer, n.BetweenHubs(k, l)
			}
			if start+time < shorter*times[l] {
				last[l], times[l] = Leg{k, l, kind, time}, start+time
			}
			if times[l] < nearest {
				next, nearest = position, times[l]
			}
		}
		k = waiting[next]
		waiting = slices.Delete(waiting, next, next+1)
	}
	return last, times
}

// nameSpokes calls the spokes before a route's first hub arc collection, and those after its last distribution.
func nameSpokes(legs []Leg) {
	if !slices.ContainsFunc(legs, func(leg Leg) bool { return leg.Kind == Transfer }) {
		return
	}
	for k := 0; legs[k].Kind != Transfer; k++ {
		legs[k].Kind = Collection
	}
	for k := len(legs) - 1; legs[k].Kind != Transfer; k-- {
		legs[k].Kind = Distribution
	}
}

// AddFlows conserves the flow on spokes s and hub arcs x. A hub arc that is the whole path costs no
// transshipment, so it is a variable of its own, d_ij, which nothing can follow.
func (paper) AddFlows(c *Compact, i int) {
	out := c.outflowOf(i, false)
	if out.total == 0 {
		return
	}
	spokesOut, spokesIn := c.addArcs("s", out, numeric.Indices(c.N), func(k, l int) (float64, bool) {
		return c.Time[k][l], k != l && l != i
	})
	hubArcsOut, hubArcsIn := c.addArcs("x", out, c.Sites, func(k, l int) (float64, bool) {
		return c.BetweenHubs(k, l), l != i && c.BetweenHubs(k, l) < c.Time[k][l]
	})
	for k, share := range out.share {
		c.requireHub(network.Name("leave", i, k), hubArcsOut[k], k)
		c.requireHub(network.Name("enter", i, k), hubArcsIn[k], k)
		if k == i {
			continue // The balance of the origin follows from the others.
		}
		kept := model.Sum(spokesIn[k], hubArcsIn[k]).Minus(spokesOut[k]).Minus(hubArcsOut[k])
		if share > 0 && c.Place[i] != network.None && c.Place[k] != network.None {
			direct := c.addFlow(network.Name("d", i, k), c.Flow[i][k]*c.Alpha*c.Time[i][k])
			c.requireHub(network.Name("direct_from", i, k), model.Sum(direct), i)
			c.requireHub(network.Name("direct_to", i, k), model.Sum(direct), k)
			kept = kept.Plus(direct.Times(share))
		}
		c.Require(network.Name("balance", i, k), kept.Equals(share))
	}
}

func (paper) FlowVariables(nodes, sites int) int { return nodes*nodes + sites*sites }

func (paper) Formulate(ctx context.Context, f *network.Formulation) Model {
	f.ListPairs(network.IsSymmetric(f.Time), false)
	return &paperModel{Formulation: f, legs: router.AlongSpokes(ctx, f)}
}

type paperModel struct {
	*network.Formulation
	legs *router.Legs
}

// WriteForm is a unit flow from i to j on spokes and hub arcs, with at most y[k] on the hub arcs out of k and at most
// y[l] on those into l. Spokes are shortest paths, so the nodes that are neither hubs nor ends can be left out.
func (m *paperModel) WriteForm(b *Form, i, j int) {
	hubs := b.sitesLeft(m.Hub)
	leave, enter := b.linkedRows("leave", hubs, math.Inf(-1), m.Hub), b.linkedRows("enter", hubs, math.Inf(-1), m.Hub)
	nodes, balance := slices.Clone(hubs), len(b.Links)
	for _, end := range []int{i, j} {
		if !slices.Contains(nodes, end) {
			nodes = append(nodes, end)
		}
	}
	for _, node := range nodes {
		supply := map[int]float64{i: 1, j: -1}[node]
		b.addRow("balance", node, supply, supply)
	}
	for a, k := range nodes {
		for c, l := range nodes {
			if k == l {
				continue
			}
			b.arriveAt(balance+c, b.addFlow(m.legs.Spoke[k][l], balance+a))
			if a < len(hubs) && c < len(hubs) {
				b.arriveAt(balance+c, b.addFlow(m.legs.HubArcFor(i, j, k, l), balance+a, leave+a, enter+c))
			}
		}
	}
}

func (m *paperModel) Networks() Solver { return router.New(m.Formulation, m.legs) }

func (m *paperModel) Price(c *network.Clusters) float64 { return m.legs.Price(c.Hubs) }
