package bnb

import (
	"testing"

	"github.com/corepoint/corepoint/bnb/internal/domain"
)

// Two variables look alike to strong branching, but the cuts have raised only the children of the second.
func TestLateGainsDecideBetweenEqualVariables(t *testing.T) {
	h := newHistory(2)
	for j, gain := range []float64{0, 10} {
		for _, branch := range []domain.Change{domain.AtMost(j, 0), domain.AtLeast(j, 1)} {
			h.observe(branch, lateGain, gain)
		}
	}
	// Each has one sample of its own, and four of the mean, which is 5.
	for j, want := range [][2]float64{{1 + 0.25*4, 1 + 0.75*4}, {1 + 0.25*6, 1 + 0.75*6}} {
		if got := h.withLateGains(j, 0.25, [2]float64{1, 1}); got != want {
			t.Errorf("variable %d: got %v, want %v", j, got, want)
		}
	}
}
