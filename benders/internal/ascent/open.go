package ascent

import (
	"cmp"
	"math"
	"slices"
)

// Node is a node of the search.
type Node struct {
	ID, Parent, Depth int // the root is 1, and has the parent 0
	Binary            int // that sets it apart from its parent
	Setting           Setting
	Bound             float64
	Outcome           Outcome

	start *iterate // its parent's, which its sibling shares
}

// Outcome is what became of a node.
type Outcome int8

// The outcomes.
const (
	Branched Outcome = iota
	Pruned
	Fixed // all its binaries are
)

// openNodes gives out the node of least bound. While it is full, it searches depth first, which takes little more room.
type openNodes struct {
	sorted []*Node // the least bound last
	stack  []*Node
	room   int // in sorted
}

// openBytes is the memory that the open nodes may take.
const openBytes = 32 << 20

func newOpenNodes(p *Problem) openNodes {
	const perBinary, perBlock, perNode = 9, 8, 200
	return openNodes{room: openBytes / (perBinary*len(p.Costs) + perBlock*len(p.Blocks) + perNode)}
}

func (o *openNodes) len() int { return len(o.sorted) + len(o.stack) }

func (o *openNodes) push(n *Node) {
	if len(o.sorted) >= o.room {
		o.stack = append(o.stack, n)
		return
	}
	k, _ := slices.BinarySearchFunc(o.sorted, n, func(a, b *Node) int { return cmp.Compare(b.Bound, a.Bound) })
	o.sorted = slices.Insert(o.sorted, k, n)
}

func (o *openNodes) pop() *Node {
	from := &o.sorted
	if len(o.stack) > 0 {
		from = &o.stack
	}
	last := len(*from) - 1
	n := (*from)[last]
	*from = slices.Delete(*from, last, last+1)
	return n
}

func (o *openNodes) bound() float64 {
	bound := math.Inf(1)
	if len(o.sorted) > 0 {
		bound = o.sorted[len(o.sorted)-1].Bound
	}
	for _, n := range o.stack {
		bound = min(bound, n.Bound)
	}
	return bound
}
