package bnb

// Why a node was pruned, for [Event.Reason].

// pruning is the step that ended a node, and what came before it there.
type pruning struct{ before, step string }

const (
	byPropagation    = "its rows, and the need to beat the best solution, leave some variable no value."
	byVariableBounds = "the bounds of its variables allow no better solution."
	byEmptyLP        = "its LP has no solution."
	byLPBound        = "its LP's bound does not beat the best solution."
	byReducedCosts   = "its reduced costs rule out every better integer point."
)

// prune records the step at which the current node ends.
func (w *workspace) prune(step string) Outcome {
	v := &w.current
	v.pruning = pruning{"That is because ", step}
	switch {
	case v.tightenings > 0:
		v.pruning.before = "Strong branching has ruled out one side of a fractional variable, and then "
	case v.solves > 1:
		v.pruning.before = "It has gained cuts or tighter bounds, and then "
	case v.solves == 1 && v.propagated && step != byReducedCosts:
		v.pruning.before = "Its rows, and the need to beat the best solution, have tightened its bounds, and then "
	}
	return Pruned
}
