package bnb

// Cuts below the root (Balas, Ceria, Cornuéjols and Natraj 1996). They are derived from the global bounds, so they hold in
// the whole tree. A binary variable that a branching has fixed is still at one of those, so they often cut off the node's
// solution all the same.

import (
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/cut"
	"github.com/corepoint/corepoint/bnb/internal/relax"
)

// treeCuts is the most that enter at a node.
const treeCuts = 10

// treeCutRule says which nodes get cuts.
type treeCutRule struct {
	share    float64 // of the work
	start    int     // nodes; in a smaller tree, cuts cost more than they save
	distance float64 // the greatest share of the way from the global bound to the cutoff; the nearest have the largest subtrees
}

var (
	cheapNodes = treeCutRule{share: 0.05, start: 200, distance: 0.3}

	// A node that waits for slow cuts costs far more than its LP, so more is spent to save one.
	dearNodes = treeCutRule{share: 0.2, distance: 1}
)

// treeCutter separates at some of a worker's nodes, once at each.
type treeCutter struct {
	*workspace
	separator *cut.Separator
	news      []*relax.Cut // that have entered this worker's LP, and that the others have yet to hear of
	work      int64
	cutsPay   bool // they have closed a fair part of the gap at the root
}

// round reports whether it has added cuts to the LP of a worker that has seen so many nodes.
func (c *treeCutter) round(nodes int) bool {
	if !c.isDue(nodes) {
		return false
	}
	if c.separator == nil {
		c.separator = cut.NewSeparator(c.ctx, c.Relaxation, c.options.cutFamilies(), c.options.Seed)
	}
	start := c.Work()
	c.current.separated = true
	cuts := c.separator.SeparateGlobally(c.current.x)
	for _, found := range cuts {
		c.auditCut(found, 0)
		c.Pool.Add(found)
	}
	added := c.addCuts(treeCuts)
	c.news = append(c.news, slices.DeleteFunc(cuts, func(found *relax.Cut) bool { return !c.InLP(found) })...)
	c.work += c.Work() - start
	return added
}

func (c *treeCutter) isDue(nodes int) bool {
	rule := cheapNodes
	if c.options.SlowCuts {
		rule = dearNodes
	}
	wanted := c.options.uses(TreeCuts) && c.options.uses(AllCuts) && c.cutsPay && !c.nested
	far := c.current.node.bound-c.goal.bound > rule.distance*(c.goal.cutoff-c.goal.bound)
	afforded := nodes >= rule.start && float64(c.work) < rule.share*float64(c.Work())
	return wanted && afforded && !far && !c.current.separated
}
