package benders

import (
	"math"
	"testing"

	"github.com/corepoint/corepoint/model"
)

// The master's solutions are all 256 choices of eight binaries, and the first costs more than the others together.
// So every solution that the filter by cost keeps has the first at zero.
func TestTheCorePointStaysInteriorUnderAGoodIncumbent(t *testing.T) {
	const n = 8
	master := &model.Problem{}
	for range n {
		master.Vars = append(master.Vars, model.Variable{Upper: 1, Cost: 1, Integer: true})
	}
	master.Vars[0].Cost = 100
	zero := make([]float64, n)
	state := &State{Problem: &Problem{Master: master}, Point: zero, Center: zero, Incumbent: zero, Cuts: []Cut{{Kind: Optimality}}}
	selector := MagnantiWong(1 << n)
	core := func() []float64 {
		choices, err := selector.Select(t.Context(), state)
		if err != nil {
			t.Fatal(err)
		}
		state.Round++
		return choices[0].Core
	}
	// 128 of the 206 costly solutions have the first at one.
	if got, want := core()[0], costlyShare*128/206; math.Abs(got-want) > 1e-12 {
		t.Errorf("the first entry of the core point is %v, want %v", got, want)
	}
	state.Cuts = []Cut{{Kind: Feasibility, Terms: []model.Term{{Var: 0, Coef: 1}}}}
	if got := core()[0]; got != 0 {
		t.Errorf("a feasibility cut holds the first entry at zero, but it is %v", got)
	}
}
