package main

import (
	"fmt"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
)

// learnedSelector returns the selector of the learned cuts. Its network is that of --policy, or else a shipped one.
// The cuts "learned" take a policy of either kind, and by default the one that predicts the optimum.
func (f *decompositionFlags) learnedSelector(shipped func(learn.Kind) (*learn.Policy, error)) (benders.Selector, error) {
	kind, guided := learn.Kind(f.cuts), f.cuts == "learned"
	if guided {
		kind = learn.LastIterationDual
	}
	load := shipped
	if f.policy != "" {
		load = func(learn.Kind) (*learn.Policy, error) { return learn.ReadPolicyFile(f.policy) }
	}
	switch policy, err := load(kind); {
	case err != nil:
		return nil, err
	case guided:
		return learn.Guided(policy.Predict), nil
	case policy.Kind() != kind:
		return nil, fmt.Errorf("%s is a policy for --cuts %s, not %s", f.policy, policy.Kind(), kind)
	default:
		return policy.Selector(), nil
	}
}
