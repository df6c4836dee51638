package decompose_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/internal/facility"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

const windFarm = `Minimize
 cost: 5 turbines + 6 buy_winter + 4 buy_autumn + 2 buy_summer
Subject To
 winter: turbines + buy_winter >= 1.5
 autumn: turbines + buy_autumn >= 3.5
 summer: turbines + buy_summer >= 6.5
Bounds
 turbines <= 8
 %s
General
 turbines`

func splitText(t *testing.T, text string) *decompose.Decomposition {
	t.Helper()
	d, err := decompose.Model(parse(t, text), nil)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// The steps were worked out without the solver.
func TestTextbookTakesTheStepsOfPencilAndPaper(t *testing.T) {
	for text, want := range map[string]string{
		fmt.Sprintf(windFarm, ""): `bound 0; at [0]; solution 36; optimality 36 [-12]; bound 15; at [3]; solution 24; optimality 27 [-6];
			bound 23; at [4]; optimality 13 [-2]; bound 24`,
		fmt.Sprintf(windFarm, "buy_summer <= 2"): `bound 0; at [0]; feasibility 4.5 [-1]; bound 25; at [5]; solution 28; optimality 13 [-2];
			bound 28`,
		// Rounding would make 0 ≥ 2 − trucks of the first cut.
		`Minimize
		 cost: 9 trucks + 1 near + 3 far
		Subject To
		 to_near: near >= 4
		 to_far: far >= 2
		 room: near + far - 4 trucks <= 0
		General
		 trucks`: `bound 0; at [0]; feasibility 1.5 [-1]; bound 18; at [2]; solution 28; optimality 10 []; bound 28`,
		// The block earns, so nothing bounds θ at first, and the first cut leaves the master unbounded.
		`Minimize
		 cost: 2 stock - 3 sold
		Subject To
		 supply: sold - stock <= 0
		 demand: sold <= 2.5
		General
		 stock`: `bound -Inf; at [0]; solution 0; optimality 0 [-3]; bound -Inf; at [4]; optimality -7.5 []; bound -2; at [2]; solution -2`,
	} {
		var steps []string
		observe := func(e benders.Event) {
			switch e.Kind {
			case benders.BoundEvent:
				steps = append(steps, fmt.Sprintf("bound %.6g", e.Bound+0))
			case benders.IncumbentEvent:
				steps = append(steps, fmt.Sprintf("solution %.6g", e.Objective))
			case benders.CutEvent:
				steps = append(steps, spellCut(e.Cut))
			case benders.StepEvent:
				if e.Step == benders.Separating {
					steps = append(steps, fmt.Sprint("at ", e.Choices[0].Point))
				} else if e.Step != benders.Searching && e.Step != benders.Selecting {
					steps = append(steps, e.Step.String())
				}
			}
		}
		options := benders.Options{Search: benders.Textbook, Observer: benders.ObserverFunc(observe)}
		result, err := splitText(t, text).Solve(t.Context(), decompose.Options{Options: options})
		if got := strings.Join(steps, "; "); err != nil || !slices.Equal(strings.Fields(got), strings.Fields(want)) {
			t.Errorf("got  %s, %v\nwant %s", got, err, want)
		}
		if result.Status != model.Optimal || result.Bound != result.Objective || result.Eliminated != 0 {
			t.Errorf("%+v", result)
		}
	}
}

// spellCut writes a cut in one variable. A feasibility cut has no scale of its own, and gets the slope −1.
func spellCut(cut *benders.Cut) string {
	scale, slopes := 1.0, []float64{}
	if cut.Kind == benders.Feasibility {
		scale = -cut.Terms[0].Coef
	}
	for _, t := range cut.Terms {
		slopes = append(slopes, t.Coef/scale)
	}
	return fmt.Sprintf("%v %.6g %.6g", cut.Kind, cut.Constant/scale+0, slopes)
}

// Capacities are where the blocks' techniques would choose better duals than the LP's own.
func TestTextbookSwitchesTheTechniquesOff(t *testing.T) {
	d, err := decompose.Model(facility.Generate(4, 6, 1).Model(), nil)
	if err != nil {
		t.Fatal(err)
	}
	cuts := func(ctx context.Context) (all []string) {
		observe := func(e benders.Event) {
			if e.Kind == benders.CutEvent {
				all = append(all, fmt.Sprint(e.Cut.Constant, e.Cut.Terms))
			}
		}
		options := benders.Options{Search: benders.Textbook, Observer: benders.ObserverFunc(observe)}
		if result, err := d.Solve(ctx, decompose.Options{Options: options}); err != nil || result.Cuts > result.Rounds {
			t.Fatal(result, err)
		}
		return all
	}
	if got, want := cuts(t.Context()), cuts(technique.Without(t.Context(), technique.Every)); got == nil || !slices.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestAProvedOptimumIsItsOwnBound(t *testing.T) {
	d := splitText(t, fmt.Sprintf(windFarm, ""))
	for seed := range uint64(8) {
		for _, s := range strategies(seed) {
			if got, err := d.Solve(t.Context(), s.Options); err != nil || got.Bound != got.Objective || got.Gap != 0 {
				t.Errorf("%s: got %v with the bound %v, %v", s.name, got.Objective, got.Bound, err)
			}
		}
	}
	// A stop within the gap has proved less: the third master gives 23.
	got, err := d.Solve(t.Context(), decompose.Options{Options: benders.Options{Search: benders.Textbook, Gap: 0.05}})
	if err != nil || got.Status != model.Optimal || got.Bound > 23+1e-9 || got.Bound < 23-1e-9 {
		t.Errorf("within 5%%: got %v with the bound %v, %v", got.Objective, got.Bound, err)
	}
}
