package bnb_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/mps"
)

// hubMaster returns a Benders master with n² binaries: assignment rows, cluster sizes and a few dense cuts.
func hubMaster(n int) *model.Problem {
	random := rand.New(rand.NewPCG(1, 2))
	p := &model.Problem{}
	z := func(i, k int) model.Var { return model.Var(i*n + k) }
	for range n * n {
		p.AddVar(model.Variable{Upper: 1, Cost: 10 * random.Float64(), Integer: true})
	}
	theta := p.AddVar(model.Variable{Upper: math.Inf(1), Cost: 1})
	for i := range n {
		p.Vars[z(i, i)].Cost = 500 + 500*random.Float64()
		p.Require("", model.SumOver(n, func(k int) model.Var { return z(i, k) }).Equals(1))
		p.Require("", model.SumOver(n, func(j int) model.Var { return z(j, i) }).Minus(z(i, i).Times(3)).AtLeast(0))
		for k := range n {
			if k != i {
				p.Require("", model.Sum(z(i, k)).Minus(z(k, k)).AtMost(0))
			}
		}
	}
	p.Require("", model.SumOver(n, func(k int) model.Var { return z(k, k) }).Between(2, math.Floor(math.Sqrt(float64(n)))+1))
	for range 3 {
		p.Require("", model.SumOver(n*n, func(j int) model.Term { return model.Var(j).Times(100 * random.Float64()) }).Minus(theta).AtMost(0))
	}
	return p
}

// BenchmarkFillPool reports the time from the end of a one-node search to a pool of 10,000.
func BenchmarkFillPool(b *testing.B) {
	for _, n := range []int{30, 70} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p := hubMaster(n)
			var searched time.Time
			var filling time.Duration
			options := bnb.Options{NodeLimit: 1, PoolSize: 10_000, FillPool: true, Disable: everything &^ (bnb.Rounding | bnb.Propagation)}
			options.Observer = func(event bnb.Event) {
				if event.Kind == bnb.NodeEvent {
					searched = time.Now()
				}
			}
			for b.Loop() {
				if result := solve(b, p, options); len(result.Pool) != options.PoolSize {
					b.Fatalf("the pool has %d solutions", len(result.Pool))
				}
				filling += time.Since(searched)
			}
			b.ReportMetric(filling.Seconds()*1000/float64(b.N), "fill-ms")
		})
	}
}

// BenchmarkOpenNodes reports the live heap for each open node, ancestors included.
func BenchmarkOpenNodes(b *testing.B) {
	const open = 100_000
	for b.Loop() {
		ctx, cancel := context.WithCancel(b.Context())
		_, err := bnb.Solve(ctx, marketSplit(8, 70, 1), bnb.Options{Threads: 1, Observer: func(event bnb.Event) {
			if event.Open >= open && ctx.Err() == nil {
				var memory runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&memory)
				b.ReportMetric(float64(memory.HeapAlloc)/float64(event.Open), "B/open-node")
				cancel()
			}
		}})
		cancel()
		must(b, err)
	}
}

// techniqueProblems are those of the MIPLIB 2017 sample that the whole solver finishes within about two and a half seconds.
const techniqueProblems = `22433 acc-tight2 app3 b-ball beavma bppc8-02 drayage-100-23 drayage-25-23 enlight_hard f2gap201600
	f2gap401600 f2gap801600 gr4x6 h80x6320 manna81 mik-250-20-75-3 neos-1122047 neos-1445532 neos-1599274 neos-2987310-joes
	neos-3045796-mogo neos-3116779-oban neos-3226448-wkra neos-3610051-istra neos-3611689-kaihu neos-5192052-neckar neos-633273
	neos-787933 neos-827175 neos17 neos22 neos859080 nexp-150-20-1-5 ns4-pr6 nu25-pr12 opt1217 p200x1188c sp150x300d supportcase14`

// BenchmarkTechniques solves those problems without each technique in turn, and with other seeds to show what chance does.
// It reports geometric means of the time, shifted by 1 s, and of the work, which is the same in every run. It logs the work of each.
func BenchmarkTechniques(b *testing.B) {
	problems := readProblems(b, "miplib2017", techniqueProblems)
	run := func(name string, options bnb.Options) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				measureTechniques(b, problems, options)
			}
		})
	}
	for seed := range uint64(3) {
		run(fmt.Sprint("seed=", seed), bnb.Options{Seed: seed})
	}
	for _, technique := range append(bnb.Techniques(), bnb.AllCuts, bnb.AllHeuristics) {
		run("without="+technique.String(), bnb.Options{Disable: technique})
	}
}

func readProblems(b *testing.B, set, names string) (problems []*model.Problem) {
	for name := range strings.FieldsSeq(names) {
		p, _, err := mps.ReadFile(testenv.Path(b, set, name+".mps.gz"))
		must(b, err)
		p.Name, problems = name, append(problems, p)
	}
	return problems
}

// BenchmarkSpecialists runs problems of the kind that a technique is for, with and without it. It logs each result,
// and reports the geometric mean of the work.
func BenchmarkSpecialists(b *testing.B) {
	const million = 1e6
	for _, c := range []struct {
		technique  bnb.Technique
		limit      int64 // of work
		set, names string
	}{
		{bnb.Symmetry, 1.5e9, "miplib3", "stein27"},
		{bnb.ParallelColumns, 1.5e9, "miplib3", "nw04"},
		{bnb.CoverCuts, 1.5e9, "miplib3", "cap6000 fiber gen gesa2 gesa2_o gt2 lseu mitre modglob p0033 p0201 p0548 p2756 pp08acuts vpm1 vpm2"},
		{bnb.RENS, 3.5e9, "miplib2017", "h80x6320d"},
		{bnb.RINS, 1.5e9, "miplib3", "mkc"},
	} {
		for _, disabled := range [...]bnb.Technique{0, c.technique} {
			b.Run(fmt.Sprintf("%v=%v", c.technique, disabled == 0), func(b *testing.B) {
				problems := readProblems(b, c.set, c.names)
				for b.Loop() {
					var log strings.Builder
					works := 0.0
					for _, p := range problems {
						result, work := bnb.SolveWithinWork(b.Context(), p, bnb.Options{Threads: 1, Disable: disabled}, c.limit)
						works += math.Log(float64(work) / million)
						fmt.Fprintf(&log, " %s: %.6g in %d nodes;", p.Name, result.Objective, result.Nodes)
					}
					b.Log(log.String())
					b.ReportMetric(math.Exp(works/float64(len(problems))), "work-millions")
				}
			})
		}
	}
}

func measureTechniques(b *testing.B, problems []*model.Problem, options bnb.Options) {
	const limit, shift, million = 1.5e9, 1e8, 1e6 // of work; the limit is about four seconds
	var solved, works, seconds float64
	var log strings.Builder
	options.Threads = 1
	for _, p := range problems {
		start := time.Now()
		result, work := bnb.SolveWithinWork(b.Context(), p, options, limit)
		seconds += math.Log(time.Since(start).Seconds() + 1)
		if result.Status == model.Optimal || result.Status == model.Infeasible {
			solved++
		} else {
			work = limit
		}
		works += math.Log(float64(work) + shift)
		fmt.Fprintf(&log, " %s=%d", p.Name, work/million)
	}
	count := float64(len(problems))
	b.Log(log.String())
	b.ReportMetric(solved, "solved")
	b.ReportMetric((math.Exp(works/count)-shift)/million, "work-millions")
	b.ReportMetric(math.Exp(seconds/count)-1, "mean-s")
}

// BenchmarkCancel reports the longest wait for a cancelled solve, on the largest problems and at moments
// that fall in presolve, the first LP, cut generation and the heuristics.
func BenchmarkCancel(b *testing.B) {
	for _, name := range []string{"nw04", "fast0507", "mod011", "air05"} {
		b.Run(name, func(b *testing.B) {
			p, _, err := mps.ReadFile(testenv.Path(b, "miplib3", name+".mps.gz"))
			must(b, err)
			var longest time.Duration
			for b.Loop() {
				for limit := 10 * time.Millisecond; limit < 2*time.Second; limit += limit / 2 {
					ctx, cancel := context.WithTimeout(b.Context(), limit)
					deadline, _ := ctx.Deadline()
					_, err := bnb.Solve(ctx, p, bnb.Options{})
					longest = max(longest, time.Since(deadline))
					cancel()
					must(b, err)
				}
			}
			b.ReportMetric(longest.Seconds()*1000, "longest-ms")
		})
	}
}
