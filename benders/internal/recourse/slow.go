package recourse

// Nodes counts nodes of the search.
type Nodes int

// Slow is a subproblem whose blocks may take far longer to solve than a node of the search.
type Slow interface {
	// Spacing says that the tree should separate fractional points at only one node in this many.
	Spacing() Nodes
}

// Metered is a subproblem that counts its work.
type Metered interface {
	// Work is the effort of all its solves so far, in the unit of [simplex.LP.Work].
	Work() int64
}

// Regroupable is a subproblem whose groups may be only a first guess.
type Regroupable interface {
	// MayRegroup reports whether the solve may give each block a cut of its own, though it was asked for one by group.
	MayRegroup() bool
}

// Penalizing is a subproblem that may find an optimality cut for a block that is infeasible.
type Penalizing interface {
	// Penalized returns that cut for the lane's latest block, or nil.
	Penalized(lane int) *Cut
}
