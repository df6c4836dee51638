package recourse

// Nodes counts nodes of the search.
type Nodes int

// Slow is a subproblem whose blocks may take far longer to solve than a node of the search.
type Slow interface {
	// Spacing says that the tree should separate fractional points at only one node in this many.
	Spacing() Nodes
}
