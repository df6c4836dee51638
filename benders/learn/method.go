package learn

import (
	"slices"

	"github.com/corepoint/corepoint/benders"
)

// Method is a way to use a policy: with its network, or as one of the controls, which do without a part of it.
type Method string

// The methods.
const (
	NoPolicy      Method = "none"
	Network       Method = "network"
	Untrained     Method = "untrained"   // random weights
	Relaxation    Method = "root-lp"     // the relaxation's solution in place of the prediction
	WholeMemory   Method = "all-memory"  // no network: every remembered solution and dual
	NearestDay    Method = "nearest-day" // no network: those of the day whose data are nearest
	RunningMean   Method = "mean"        // no network and no memory: the mean of the tree's points as core point
	MoreHeuristic Method = "heuristic"   // neither: the problem's heuristic is given the time that the network takes
)

// methods returns those that apply to the policy, starting with [NoPolicy] and [Network].
func (p *Policy) methods() []Method {
	methods := []Method{NoPolicy, Network}
	m, forecasts := p.model.(forecaster)
	if forecasts && m.memory != nil {
		methods = append(methods, WholeMemory, NearestDay)
	}
	if forecasts {
		methods = append(methods, RunningMean, Relaxation, MoreHeuristic, Untrained)
	}
	return methods
}

// Days returns the number of earlier solves that the policy remembers.
func (p *Policy) Days() int {
	if m, ok := p.model.(forecaster); ok && m.memory != nil {
		return len(m.memory.Days)
	}
	return 0
}

// Apply sets the options of one solve to follow the policy. The method "" is the one that [Policy.Measure] has chosen, or
// else [Network]. One that does not apply to the policy is [NoPolicy].
//
// After the solve, note says why the policy was not used, if the problem is not the one that it remembers.
func (p *Policy) Apply(options *benders.Options, method Method) (note func() string) {
	a := &advisor{method: method, tries: 1}
	if p.timing != nil {
		a.tries, a.shortcuts = p.timing.HeuristicTries, p.timing.Shortcuts
	}
	if method == "" {
		a.method = p.chosenMethod()
	}
	m, forecasts := p.model.(forecaster)
	switch {
	case a.method == NoPolicy || !slices.Contains(p.methods(), a.method):
	case !forecasts:
		options.Selector = p.Selector()
	case a.method == Untrained:
		a.network, _ = newForecaster(m.memory, 0) // Its shape is valid.
		options.Advisor = a
	default:
		a.network, options.Advisor = m, a
	}
	return func() string { return a.note }
}

func (p *Policy) chosenMethod() Method {
	if p.timing == nil {
		return Network
	}
	return p.timing.Chosen
}
