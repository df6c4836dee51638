package study

import (
	"slices"
	"strings"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
)

const (
	baseline    = "mw"
	withoutPool = "mw-without-pool" // the runs of the baseline, less the time of filling the pool
	summed      = "sum"

	// smallPool is the baseline with a pool that costs next to nothing to fill.
	smallPool     = "mw-pool-50"
	smallPoolSize = 50

	greedyControl = "learned/greedy"
)

// aggregationNames are the words of the flag --aggregate, in the order of the constants of [benders.Aggregation].
var aggregationNames = []string{"auto", summed, "origin", "pair"}

// strategy is a way to choose cuts.
type strategy struct {
	name      string
	kind      learn.Kind // of the policy that it follows, if any
	untrained bool
	controls  []string // strategies that differ from it only in where the prediction comes from

	// One of these is set.
	selector func(trial) benders.Selector
	predict  func(trial, learn.Surveyor) ([]float64, error)
}

// isControl reports whether a strategy is a policy with something else in place of its trained network.
func isControl(name string) bool { return strings.Contains(name, "/") }

func strategies() []strategy {
	mw, lid, own := learn.MagnantiWong, learn.LastIterationDual, learn.Scout
	// A prediction that is a point alone has no matrix P, so these controls serve both of the paper's policies.
	points := []string{"learned-mw/constant", "learned-mw/root-lp", "learned-mw/center"}
	chances := []string{"learned/untrained", "learned/constant", greedyControl, "learned/root-lp", "learned/none"}
	return []strategy{
		{name: "classic", selector: fixed(benders.Classic)},
		{name: baseline, selector: func(t trial) benders.Selector { return benders.MagnantiWong(t.pool) }},
		{name: smallPool, selector: func(trial) benders.Selector { return benders.MagnantiWong(smallPoolSize) }},
		{name: "papadakos", selector: fixed(benders.Papadakos)},
		{name: "inout", selector: fixed(benders.InOut)},

		{name: string(mw), kind: mw, selector: follow, controls: append([]string{"learned-mw/untrained"}, points...)},
		{name: string(lid), kind: lid, selector: follow, controls: append([]string{"learned-lid/untrained"}, points...)},
		{name: string(own), kind: own, predict: scout, controls: chances},

		{name: "learned-mw/untrained", kind: mw, untrained: true, selector: follow},
		{name: "learned-mw/constant", selector: coreAt(constantPoint)},
		{name: "learned-mw/root-lp", selector: coreAt(masterPoint)},
		{name: "learned-mw/center", selector: coreAt(centerPoint)},
		{name: "learned-lid/untrained", kind: lid, untrained: true, selector: follow},
		{name: "learned/untrained", kind: own, untrained: true, predict: scout},
		{name: "learned/constant", predict: constantChances},
		{name: greedyControl, predict: greedyChances},
		{name: "learned/root-lp", predict: rootChances},
		{name: "learned/none", predict: noChances},
	}
}

// Strategies returns the names of all strategies and controls that a [Plan] may compare.
func Strategies() []string { return each(strategies(), func(s strategy) string { return s.name }) }

// strategyNamed returns the zero strategy for a name that is not listed.
func strategyNamed(name string) strategy {
	for _, s := range strategies() {
		if s.name == name {
			return s
		}
	}
	return strategy{}
}

// kinds lists the trained policies that the plan's strategies need.
func (p Plan) kinds() []learn.Kind {
	var kinds []learn.Kind
	for _, name := range p.Strategies {
		if s := strategyNamed(name); s.kind != "" && !s.untrained && !slices.Contains(kinds, s.kind) {
			kinds = append(kinds, s.kind)
		}
	}
	return kinds
}

func fixed(selector func() benders.Selector) func(trial) benders.Selector {
	return func(trial) benders.Selector { return selector() }
}

func follow(t trial) benders.Selector { return t.policy.Selector() }

func scout(t trial, problem learn.Surveyor) ([]float64, error) { return t.policy.PredictSites(problem) }
