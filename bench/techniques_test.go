package bench

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// BenchmarkTechniques solves a fixed sample of each family by cuts, with all techniques and then without each in turn.
// It prints the geometric means of the ratios, without to with, of the time and of the rounds.
func BenchmarkTechniques(b *testing.B) {
	for _, family := range []struct {
		name, pattern string
		gap           float64
		only          technique.Set // if not 0, the others are passed over
		never         technique.Set // is off in all runs
	}{
		{"cflp", `^(T100x100_3_1|T100x100_5_2|T200x100_5_1)$`, 1e-4, 0, 0},
		{"ufl", `^(MO1|MP1|MP3)$`, 1e-4, technique.DualAscent, 0},
		{"ufl-by-lp", `^(MO1|MO2|MP3)$`, 1e-4, 0, technique.DualAscent},
		{"kg-by-lp", `^ga250a-2$`, 1.5e-3, technique.ShortCuts, technique.DualAscent},
		{"design", `^(r04\.9|r05\.3|r07\.7)$`, 1e-4, 0, 0},
		{"design-64", `^(r04\.3|r05\.1|r07\.3)-64$`, 1e-4, 0, 0},
	} {
		b.Run(family.name, func(b *testing.B) {
			var sample []*ablation
			for _, in := range matching(b, "families", family.pattern) {
				sample = append(sample, newAblation(b, in, family.gap, family.never))
			}
			for _, t := range technique.All {
				if len(sample) > 0 && (family.only == 0 || family.only.Has(t.Set)) {
					fmt.Printf("%-10s %-20s %s\n", family.name, t.Name, compareWithout(b, sample, t.Set))
				}
			}
		})
	}
}

// slowestRatio is the multiple of the time with all techniques at which a run without one is stopped.
const slowestRatio = 4

// ablation is an instance, with its solve by all techniques.
type ablation struct {
	name          string
	gap           float64
	never         technique.Set
	decomposition *decompose.Decomposition
	with          decompose.Result
	seconds       float64
}

func newAblation(b *testing.B, in instance, gap float64, never technique.Set) *ablation {
	p, err := familyModel(b, in.Row, filepath.Join(b.TempDir(), in.Name))
	if err != nil {
		b.Fatal(err)
	}
	a := &ablation{name: in.Name, gap: gap, never: never}
	a.decomposition, err = decompose.Model(p, nil)
	if err != nil {
		b.Fatal(err)
	}
	// Every ratio shares this time, so it is a mean of several unless it is long.
	const mostRuns, enoughSeconds = 3, 3
	runs := 0
	for ; runs < mostRuns && a.seconds < enoughSeconds; runs++ {
		result, seconds := a.solve(b, 0, time.Minute)
		a.with, a.seconds = result, a.seconds+seconds
	}
	a.seconds /= float64(runs)
	if a.with.Status != model.Optimal {
		b.Fatalf("%s: got %v", a.name, a.with.Status)
	}
	fmt.Printf("%-14s %.2f s, %d rounds, %d nodes\n", a.name, a.seconds, a.with.Rounds, a.with.Nodes)
	return a
}

func (a *ablation) solve(b *testing.B, off technique.Set, limit time.Duration) (decompose.Result, float64) {
	runtime.GC()
	ctx, stop := context.WithTimeout(technique.Without(b.Context(), off|a.never), limit)
	defer stop()
	start := time.Now()
	result, err := a.decomposition.Solve(ctx, decompose.Options{Options: benders.Options{Gap: a.gap, Threads: 1}, KeepCuts: true})
	if err != nil {
		b.Fatalf("%s without %v: %v", a.name, off, err)
	}
	return result, time.Since(start).Seconds()
}

// compareWithout returns a cell of the table. It marks a stopped run with >, and is = if no search has changed.
// The ratio of the times then shows the noise.
func compareWithout(b *testing.B, sample []*ablation, off technique.Set) string {
	mark, same, times, rounds := "", true, 1.0, 1.0
	for _, a := range sample {
		got, seconds := a.solve(b, off, time.Duration(slowestRatio*a.seconds*float64(time.Second)))
		if got.Status == model.TimeLimit {
			mark = ">"
		} else if got.Status != model.Optimal || math.Abs(got.Objective-a.with.Objective) > 2*a.gap*math.Abs(a.with.Objective) {
			b.Errorf("%s without %v: got %v %v; want %v", a.name, off, got.Status, got.Objective, a.with.Objective)
		}
		same = same && got.Rounds == a.with.Rounds && got.Nodes == a.with.Nodes && got.Iterations == a.with.Iterations
		times *= seconds / a.seconds
		rounds *= float64(got.Rounds) / float64(a.with.Rounds)
	}
	root := 1 / float64(len(sample))
	if same {
		return fmt.Sprintf("= (%.1f)", math.Pow(times, root))
	}
	return fmt.Sprintf("%s%.1f (%.1f)", mark, math.Pow(times, root), math.Pow(rounds, root))
}
