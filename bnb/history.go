package bnb

// Pseudo-costs (Bénichou and others 1971): what branching on a variable has achieved so far predicts what it
// will achieve next. Ties are broken by how often it has led to a pruned node and how many bounds it has
// implied (Achterberg and Berthold 2009), which is all there is to go on when the objective does not move.

import (
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
)

// The things that are recorded about a branching.
const (
	unitGain   = iota // the rise of the LP bound for each unit that the variable was moved
	cutoffRate        // 1 if the child was pruned at once, else 0
	inferences        // the bounds that propagation then moved
	lateGain          // the further rise, in the same unit, that the Cuts callback then brought about
	measures
)

// The directions of a branching.
const (
	down = iota
	up
)

func direction(c domain.Change) int {
	if c.Upper {
		return down
	}
	return up
}

type mean struct{ sum, count float64 }

// or returns the mean, or the fallback if there is no sample.
func (m mean) or(fallback float64) float64 {
	if m.count == 0 {
		return fallback
	}
	return m.sum / m.count
}

type observation struct {
	variable           int32
	direction, measure uint8
	value              float64
}

// history is one worker's record of branchings, its own and those that it has been told of.
type history struct {
	means   [][2][measures]mean // by variable and direction
	overall [measures]mean
	news    []observation // its own, which the others have yet to hear
}

func newHistory(n int) history { return history{means: make([][2][measures]mean, n)} }

func (h *history) clone() history { return history{means: slices.Clone(h.means), overall: h.overall} }

func (h *history) learn(o observation) {
	for _, m := range [...]*mean{&h.means[o.variable][o.direction][o.measure], &h.overall[o.measure]} {
		m.sum += o.value
		m.count++
	}
}

func (h *history) observe(branch domain.Change, measure uint8, value float64) {
	o := observation{branch.Var, uint8(direction(branch)), measure, value}
	h.learn(o)
	h.news = append(h.news, o)
}

// takeNews returns the observations made since the last call. They are valid until the next is made.
func (h *history) takeNews() []observation {
	news := h.news
	h.news = news[:0]
	return news
}

func (h *history) observeCutoff(branch domain.Change) { h.observe(branch, cutoffRate, 1) }

// expect predicts a measure. A variable without a record is taken to be average.
func (h *history) expect(j, direction, measure int) float64 {
	return h.means[j][direction][measure].or(h.overall[measure].or(1))
}

// gains predicts the rise of the bound in the two children of a variable with the given fractional part.
func (h *history) gains(j int, fraction float64) [2]float64 {
	return [2]float64{fraction * h.expect(j, down, unitGain), (1 - fraction) * h.expect(j, up, unitGain)}
}

// withLateGains adds to the gains of two children what their cuts are expected to add. Only real children show that, and
// they are few, so a variable's own record is blended with that of all.
func (h *history) withLateGains(j int, fraction float64, gains [2]float64) [2]float64 {
	const prior = 4 // samples that the record of all counts for
	for side, distance := range [...]float64{down: fraction, up: 1 - fraction} {
		own := h.means[j][side][lateGain]
		gains[side] += distance * (own.sum + prior*h.overall[lateGain].or(0)) / (own.count + prior)
	}
	return gains
}

// samples is how often a measure has been seen in the direction that is known less well.
func (h *history) samples(j, measure int) float64 {
	return min(h.means[j][down][measure].count, h.means[j][up][measure].count)
}

// score rates a branching with the given gains. Products favour variables that do well on both sides.
func (h *history) score(j int, gains [2]float64) float64 {
	const (
		least     = 1e-6 // keeps a side without gain from hiding the other
		tieWeight = 1e-4
	)
	rate := func(measure int, down, up float64) float64 {
		average := max(h.overall[measure].or(1), least)
		product := max(down/average, least) * max(up/average, least)
		return product / (1 + product)
	}
	tieBreak := 0.0
	for _, measure := range [...]int{cutoffRate, inferences} {
		tieBreak += rate(measure, h.expect(j, down, measure), h.expect(j, up, measure))
	}
	return rate(unitGain, gains[down], gains[up]) + tieWeight*tieBreak
}
