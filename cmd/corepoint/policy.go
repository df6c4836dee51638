package main

import (
	"fmt"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
)

// applyPolicy sets the options of one solve to follow a policy, as far as --cuts says. After the solve, note says why it
// was not used, if it was not.
func (f *decompositionFlags) applyPolicy(policy *learn.Policy, options *benders.Options) (note func() string, err error) {
	var unused string
	switch timing := policy.Timing(); {
	case f.cuts != "auto" && f.cuts != string(policy.Kind()):
		return nil, fmt.Errorf("%s is a policy for --cuts %s, not %s", f.policy, policy.Kind(), f.cuts)
	case f.cuts != "auto" || timing != nil && timing.Gain.IsReal():
		return policy.Apply(options, ""), nil
	case timing == nil:
		unused = "its gain has not been measured"
	default:
		unused = fmt.Sprint("its gain in training, ", timing.Gain, ", was not clear")
	}
	return func() string {
		return fmt.Sprintf("the policy is not used, as %s; --cuts %s would use it", unused, policy.Kind())
	}, nil
}

func noNote() string { return "" }
