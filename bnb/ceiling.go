package bnb

// Sparing strong branching (after Fischetti and Monaci 2012). The LP solution of one candidate's child often lies in a child
// of another candidate too. That child then gains no more, and such a ceiling may show that the candidate is not worth its LPs.

import (
	"math"

	"github.com/corepoint/corepoint/bnb/internal/milp"
)

// optimism is the most by which a gain is taken to exceed what its pseudo-cost predicts.
const optimism = 4

func noCeilings() [2]float64 { return [2]float64{math.Inf(1), math.Inf(1)} }

// lowerCeilings takes in a solution of the node's LP that costs the given gain more than the best.
func (b *brancher) lowerCeilings(x []float64, gain float64) {
	for k := range b.unreliable {
		c := &b.unreliable[k]
		below := math.Floor(b.current.x[c.variable])
		if value := x[c.variable]; value <= below+milp.Tolerance {
			c.ceilings[down] = min(c.ceilings[down], gain)
		} else if value >= below+1-milp.Tolerance {
			c.ceilings[up] = min(c.ceilings[up], gain)
		}
	}
}

// isHopeless reports whether a candidate has a ceiling, and no real chance against the best. A node that waits for slow cuts
// costs far more than a trial, so there every candidate gets one.
func (b *brancher) isHopeless(c, best candidate) bool {
	if c.ceilings == noCeilings() || b.options.SlowCuts {
		return false
	}
	gains := b.gains(c.variable)
	for side, ceiling := range c.ceilings {
		gains[side] = min(ceiling, optimism*gains[side])
	}
	c.score = b.score(c.variable, gains)
	return !c.beats(best)
}
