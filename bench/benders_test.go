package bench

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/internal/facility"
	"github.com/corepoint/corepoint/internal/files/text"
	"github.com/corepoint/corepoint/model/mps"
	"github.com/corepoint/corepoint/model/smps"
)

func decomposition(b *testing.B, flags ...string) solver {
	return corepoint(b, append([]string{"benders", "--threads", "1"}, flags...)...)
}

// matching returns the instances of a set whose names match a pattern and COREPOINT_BENCH_ONLY,
// so that no file is written for nothing.
func matching(b *testing.B, set, pattern string) []instance {
	return slices.DeleteFunc(published(b, set), func(in instance) bool {
		chosen, _ := regexp.MatchString(os.Getenv("COREPOINT_BENCH_ONLY"), in.Name)
		return !chosen || !regexp.MustCompile(pattern).MatchString(in.Name)
	})
}

func stochastic(b *testing.B, name, pattern string) suite {
	instances := matching(b, "stoch", pattern)
	for k, in := range instances {
		instances[k].Path = testenv.Path(b, "stoch", in.Name+".cor.gz")
	}
	return suite{name: name, instances: instances, limit: 10 * time.Minute, shift: 100 * time.Millisecond, tolerance: 2e-4}
}

// onEquivalent makes a peer solve the deterministic equivalent, which is written before its clock starts.
func onEquivalent(b *testing.B, peer solver, instances []instance) solver {
	folder, arguments := b.TempDir(), peer.arguments
	for _, in := range instances {
		p, _, err := smps.ReadFile(in.Path)
		if err != nil {
			b.Fatal(err)
		}
		whole, err := p.DeterministicEquivalent()
		if err = cmp.Or(err, mps.WriteFile(filepath.Join(folder, in.Name+".mps"), whole)); err != nil {
			b.Fatal(err)
		}
	}
	peer.arguments = func(in instance, limit time.Duration) []string {
		in.Path = filepath.Join(folder, in.Name+".mps")
		return arguments(in, limit)
	}
	return peer
}

// BenchmarkStochastic runs the two-stage programs beside CLP or CBC on their deterministic equivalents.
// The large ones also report how many times faster than the peer each is.
func BenchmarkStochastic(b *testing.B) {
	for _, group := range []struct {
		name, pattern   string
		integer, single bool
	}{
		{"small", `^(4node-16|airl|assets|chem|env|fxm|lands|pgp2|phone1|pltexp|stormg2_(8|27|125)$)`, false, false},
		{"large", `^(4node-1024|phone|stormg2_1000)$`, false, true},
		{"integer-small", `^(farmer|sslp_5_|sslp_15_)`, true, false},
		{"integer-large", `^sslp_10_50_(100|500)$`, true, true},
		{"integer-rest", `^(sslp_10_50_\d000|dcap|sizes)`, true, false},
	} {
		b.Run(group.name, func(b *testing.B) {
			rules, peer := stochastic(b, "stoch-"+group.name, group.pattern), clp(b, "-dualsimplex")
			if group.integer {
				peer = cbc(b, "1e-6")
			}
			all := rules.compare(b, decomposition(b), onEquivalent(b, peer, rules.instances))
			all.report(b, "")
			for _, e := range all.entries {
				if group.single {
					b.ReportMetric(e.runs[1].charged.Seconds()/e.runs[0].charged.Seconds(), e.Name+"-speedup")
				}
			}
		})
	}
}

// BenchmarkScenarioGrowth reports what ten times the scenarios cost in time and memory.
func BenchmarkScenarioGrowth(b *testing.B) {
	for name, pair := range map[string]func(b *testing.B) []instance{
		"storm": func(b *testing.B) []instance { return sampled(b, "stormg2_1000", 300, 3000) },
		"4node": func(b *testing.B) []instance { return sampled(b, "4node-1024", 1000, 10000) },
		"sslp":  func(b *testing.B) []instance { return stochastic(b, "", `^sslp_10_50_1000?$`).instances },
	} {
		b.Run(name, func(b *testing.B) {
			rules := suite{name: "growth-" + name, instances: pair(b), limit: 10 * time.Minute, tolerance: 2e-4}
			entries := rules.compare(b, decomposition(b)).entries
			if len(entries) != 2 {
				b.Skip("COREPOINT_BENCH_ONLY leaves one size out")
			}
			few, many := entries[0].runs[0], entries[1].runs[0]
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(many.charged.Seconds()/few.charged.Seconds(), "times-the-time")
			b.ReportMetric(float64(many.peakBytes)/float64(max(1, few.peakBytes)), "times-the-memory")
		})
	}
}

// sampled writes programs with the given numbers of scenarios, drawn from one whose rows have random lower bounds.
// Each bound is then lowered by up to 5%, so that no two scenarios are the same.
func sampled(b *testing.B, name string, counts ...int) []instance {
	source := testenv.Path(b, "stoch", name+".cor.gz")
	p, _, readErr := smps.ReadFile(source)
	core, coreErr := text.ReadFile(source)
	stages, stagesErr := text.ReadFile(testenv.Path(b, "stoch", name+".tim.gz"))
	if err := cmp.Or(readErr, coreErr, stagesErr); err != nil {
		b.Fatal(err)
	}
	words := strings.Fields(string(stages))
	period := words[len(words)-2] // before ENDATA

	var instances []instance
	for _, count := range counts {
		r, random := rand.New(rand.NewPCG(1, 1)), []byte("STOCH\nBLOCKS DISCRETE\n")
		for range count {
			random = fmt.Appendln(random, " BL all", period, 1/float64(count))
			for _, c := range p.Scenario(r.IntN(p.NumScenarios())).Changes {
				random = fmt.Appendln(random, " RHS", p.Core.Rows[c.Row].Name, float32(c.Value*(1-0.05*r.Float64())))
			}
		}
		stem := filepath.Join(b.TempDir(), fmt.Sprint(name, "-sample-", count))
		for extension, content := range map[string][]byte{".cor": core, ".tim": stages, ".sto": append(random, "ENDATA\n"...)} {
			if err := os.WriteFile(stem+extension, content, 0o666); err != nil {
				b.Fatal(err)
			}
		}
		instances = append(instances, instance{Row: testenv.Row{Name: filepath.Base(stem), Path: stem + ".cor", Status: "optimal", Objective: math.NaN()}})
	}
	return instances
}

func facilities(b *testing.B, name, pattern string) suite {
	instances, folder := matching(b, "cflp", pattern), b.TempDir()
	for k, in := range instances {
		data, err := facility.ReadPublished(testenv.Path(b, "cflp"), in.Name)
		if err != nil {
			b.Fatal(err)
		}
		instances[k].Path = writeFacility(b, folder, in.Name, data)
	}
	return suite{name: name, instances: instances, limit: 10 * time.Minute, shift: 10 * time.Millisecond, tolerance: 1e-6}
}

func writeFacility(b *testing.B, folder, name string, data *facility.Instance) string {
	path := filepath.Join(folder, name+".mps")
	if err := mps.WriteFile(path, data.Model()); err != nil {
		b.Fatal(err)
	}
	return path
}

// BenchmarkFacilityLocation runs OR-Library's instances beside CBC on the same file.
func BenchmarkFacilityLocation(b *testing.B) {
	for _, group := range [][2]string{{"capacitated", `^cap\d+$`}, {"uncapacitated", `_uncap$`}, {"large", `^cap(a_10000|b_7000|c_6500)$`}} {
		b.Run(group[0], func(b *testing.B) {
			facilities(b, "cflp-"+group[0], group[1]).compare(b, decomposition(b), cbc(b, "1e-6")).report(b, "")
		})
	}
}
