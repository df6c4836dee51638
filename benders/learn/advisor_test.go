package learn

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/benders/learn/internal/memory"
	"github.com/corepoint/corepoint/internal/design"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/internal/facility"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

const daySites = 7

// facilityDay returns capacitated facility location with demands moved by up to 20%.
func facilityDay(network, day uint64) *model.Problem {
	in, random := facility.Generate(daySites, 9, network), rand.New(rand.NewPCG(day, 0))
	for j := range in.Demand {
		factor := numeric.Uniform(random, 0.8, 1.2)
		in.Demand[j] *= factor
		for i := range in.Serving[j] {
			in.Serving[j][i] *= factor
		}
	}
	return in.Model()
}

// designDay has as many binaries, of the same names, and needs feasibility cuts.
func designDay(network, day uint64) *model.Problem {
	in, random := design.Generate(3, daySites, 3, 0, network), rand.New(rand.NewPCG(day, 0))
	for k := range in.Commodities {
		in.Commodities[k].Demand *= numeric.Uniform(random, 0.8, 1.2)
	}
	return in.Model()
}

// enumerated solves the linear program of every choice of the leading binaries.
func enumerated(t *testing.T, p *model.Problem) float64 {
	t.Helper()
	lp, err := simplex.New(p)
	must(t, err)
	best := math.Inf(1)
	for choice := range 1 << daySites {
		for j := range daySites {
			must(t, lp.SetBounds(model.Var(j), float64(choice>>j&1), float64(choice>>j&1)))
		}
		if lp.Solve(t.Context(), simplex.Options{}) == model.Optimal {
			best = min(best, lp.Objective())
		}
	}
	return best
}

func solverOf(p *model.Problem) Solver {
	return func(ctx context.Context, options benders.Options) (benders.Result, error) {
		d, err := decompose.Model(p, nil)
		if err != nil {
			return benders.Result{}, err
		}
		result, err := d.Solve(ctx, decompose.Options{Options: options})
		return result.Result, err
	}
}

// collectedDays collects ten instances, whose sources are their numbers.
func collectedDays(t *testing.T, instance func(k uint64) *model.Problem) (training, validation *Dataset) {
	t.Helper()
	var instances []Instance
	for k := range uint64(10) {
		instances = append(instances, Instance{Name: fmt.Sprint("day ", k), Load: func() (Solver, []byte, error) {
			return solverOf(instance(k)), fmt.Append(nil, k), nil
		}})
	}
	directory := t.TempDir()
	must(t, Collect(t.Context(), directory, instances, CollectOptions{}))
	samples, err := Open(directory)
	must(t, err)
	return samples.Split()
}

func daysOf(day func(network, day uint64) *model.Problem) func(uint64) *model.Problem {
	return func(k uint64) *model.Problem { return day(1, k) }
}

func untrainedOn(t *testing.T, instance func(k uint64) *model.Problem) *Policy {
	t.Helper()
	training, _ := collectedDays(t, instance)
	policy, err := training.NewPolicy(Scout, 1)
	must(t, err)
	return policy
}

func reread(t *testing.T, p *Policy) *Policy {
	t.Helper()
	var file bytes.Buffer
	must(t, p.Write(&file))
	again, err := ReadPolicy(&file)
	must(t, err)
	return again
}

// spoil replaces every remembered solution, point and dual. The summaries stay, so the memory is still believed to fit.
func spoil(m *memory.Memory, replace func(values []float64) []float64) {
	change := func(n *memory.Numbers) { *n = memory.Pack(replace(n.Unpack())) }
	for _, day := range m.Days {
		for k, g := range day.Gains {
			numbers := append(replace([]float64{g.Rise, g.Distance, float64(g.Var)}), -1, -1)
			day.Gains[k] = memory.Gain{Var: int(numbers[2]), Side: g.Side, Rise: numbers[0], Distance: numbers[1]}
		}
		for k := range day.Solutions {
			change(&day.Solutions[k])
		}
		for _, stops := range [][]memory.Stop{day.Root, day.Tree, {{Duals: day.Rays}}} {
			for k := range stops {
				change(&stops[k].Point)
				for d := range stops[k].Duals {
					change(&stops[k].Duals[d].Multipliers)
				}
			}
		}
	}
}

func TestAnyWeightsAndMemoriesGiveTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	filled := func(value func() float64) func([]float64) []float64 {
		return func(values []float64) []float64 {
			for k := range values {
				values[k] = value()
			}
			return values
		}
	}
	cases := []struct {
		name    string
		weights float64
		replace func([]float64) []float64
	}{
		{"as it is", 1, slices.Clone[[]float64]},
		{"random", 30, filled(func() float64 { return 100 * random.NormFloat64() })},
		{"random bits", 1, filled(func() float64 { return float64(random.IntN(2)) })},
		{"huge", 1e30, filled(func() float64 { return 1e37 * random.NormFloat64() })},
		{"NaN", math.NaN(), filled(math.NaN)},
		{"too short", 0, func(values []float64) []float64 { return values[:len(values)/2] }},
	}
	families := []func(network, day uint64) *model.Problem{facilityDay, designDay}
	policies := []*Policy{untrainedOn(t, daysOf(facilityDay)), untrainedOn(t, daysOf(designDay))}
	for f, day := range families {
		// Another day; another network, for which the memory is stale; and another family, for which it is foreign.
		for k, today := range []*model.Problem{day(1, 99), day(2, 99), families[1-f](3, 99)} {
			want, summary := enumerated(t, today), summaryOf(t, today)
			for turn, c := range cases {
				policy := reread(t, policies[f])
				days := policy.model.(forecaster).memory
				spoil(days, c.replace)
				for d := range days.Days {
					days.Days[d].Summary = summary
				}
				weights := policy.weights()
				for w := range weights {
					weights[w] *= float32(c.weights)
				}
				policy.setWeights(weights)
				for m, method := range []Method{Network, policy.methods()[2+(turn+k)%6]} {
					policy.timing = &Timing{Shortcuts: someShortcuts(func() bool { return m == 0 || random.IntN(2) == 0 })}
					options := benders.Options{Threads: 1, SkipRoot: turn%3 == k}
					note := policy.Apply(&options, method)
					got, err := solverOf(today)(t.Context(), options)
					if err != nil || got.Status != model.Optimal || math.Abs(got.Objective-want) > 2e-6*want || note() != "" {
						t.Errorf("family %d, problem %d, %s, %s: got %v %v, %v %s; want %v", f, k, c.name, method, got.Status, got.Objective, err, note(), want)
					}
				}
			}
		}
	}
}

func someShortcuts(takes func() bool) (names []string) {
	for _, s := range shortcuts {
		if takes() {
			names = append(names, s.name)
		}
	}
	return names
}

func summaryOf(t *testing.T, p *model.Problem) memory.Summary {
	t.Helper()
	d, err := decompose.Model(p, nil)
	must(t, err)
	return memory.Summarize(d.Problem(t.Context()))
}

func TestDaysAreRememberedAndOtherModelsNoticed(t *testing.T) {
	if days := untrainedOn(t, func(k uint64) *model.Problem { return facilityDay(k, 0) }).Days(); days != 0 {
		t.Errorf("%d different networks are remembered as days of one", days)
	}
	policy := reread(t, untrainedOn(t, daysOf(facilityDay)))
	if policy.Days() != 8 {
		t.Fatalf("%d of 8 days are remembered", policy.Days())
	}
	solve := func(p *model.Problem, method Method) (benders.Result, string) {
		options := benders.Options{Threads: 1}
		note := policy.Apply(&options, method)
		result, err := solverOf(p)(t.Context(), options)
		must(t, err)
		return result, note()
	}
	cold, warm := 0, 0
	for day := range uint64(4) {
		plain, _ := solve(facilityDay(1, 100+day), NoPolicy)
		advised, note := solve(facilityDay(1, 100+day), Network)
		cold, warm = cold+plain.Rounds, warm+advised.Rounds
		if note != "" {
			t.Errorf("a day of the same network gets the note %q", note)
		}
	}
	if 3*warm > 2*cold {
		t.Errorf("the memory takes %d rounds, and no policy %d", warm, cold)
	}
	policy.timing = &Timing{Shortcuts: someShortcuts(func() bool { return true })}
	for _, other := range []*model.Problem{facilityDay(2, 0), designDay(1, 0), facility.Generate(5, 9, 1).Model()} {
		plain, _ := solve(other, NoPolicy)
		for _, method := range []Method{Network, RunningMean, MoreHeuristic} {
			if got, note := solve(other, method); note == "" || got.Rounds != plain.Rounds || got.Iterations != plain.Iterations {
				t.Errorf("%s: another model gets the note %q and %+v, against %+v with no policy", method, note, got, plain)
			}
		}
	}
}

// If a customer's demand and costs are multiplied, so is its remembered price.
func TestRememberedDualsFollowTheCosts(t *testing.T) {
	units := func(factor float64) *memory.Units {
		in := facility.Generate(3, 2, 1)
		for i := range in.Serving[1] {
			in.Serving[1][i] *= factor
		}
		d, err := decompose.Model(in.Model(), nil)
		must(t, err)
		return memory.NewUnits(d.Problem(t.Context()))
	}
	then := units(1)
	remembered := then.Remember(then.Recall(memory.Dual{Multipliers: memory.Pack([]float64{1, 1})}))
	before, after := then.Recall(remembered).Multipliers, units(1.5).Recall(remembered).Multipliers
	if math.Abs(after[0]/before[0]-1) > 1e-6 || math.Abs(after[1]/before[1]-1.5) > 1e-6 {
		t.Errorf("the prices %v have become %v", before, after)
	}
}

func TestTheMemoryKeepsToItsLimit(t *testing.T) {
	for _, multipliers := range []int{1_000, 100_000} {
		stop := memory.Stop{Duals: []memory.Dual{{Multipliers: memory.Pack(make([]float64, multipliers))}}}
		m := memory.New(slices.Repeat([]memory.Day{{Tree: slices.Repeat([]memory.Stop{stop}, 16), Rays: make([]memory.Dual, 8)}}, 70))
		if rays := len(m.Days[0].Rays); multipliers == 1_000 && rays != 8 {
			t.Errorf("%d of 8 rays are left, though they take no room", rays)
		}
		if size := m.Bytes(); size > memory.MostBytes || size < memory.MostBytes/2 || len(m.Days) > memory.MostDays {
			t.Errorf("duals of %d numbers make %d days of %d bytes", multipliers, len(m.Days), size)
		}
	}
}

func TestTheForecastLearns(t *testing.T) {
	var instances []Instance
	for k := range uint64(10) {
		instances = append(instances, Instance{Name: fmt.Sprint(k), Load: func() (Solver, []byte, error) {
			return solverOf(facility.Generate(10, 10, k).Model()), nil, nil
		}})
	}
	directory := t.TempDir()
	must(t, Collect(t.Context(), directory, instances, CollectOptions{}))
	samples, err := Open(directory)
	must(t, err)
	training, validation := samples.Split()
	policy, history, err := Train(t.Context(), training, validation, TrainOptions{Kind: Scout, Epochs: 8, Rate: 1e-2, Patience: 8})
	must(t, err)
	if first, last := history[1].Training.Point, history[8].Training.Point; policy.IsScout() || !(last < 0.9*first) {
		t.Errorf("the loss goes from %v to %v", first, last)
	}
}

// The clock here is moved by the solves, by as much as the method is meant to take.
func TestMeasureChoosesByTheTimes(t *testing.T) {
	training, validation := collectedDays(t, daysOf(facilityDay))
	untimed, err := training.NewPolicy(Scout, 0)
	must(t, err)
	for _, c := range []struct {
		seconds map[Method]float64 // 1 for the others
		chosen  Method
		real    bool
	}{
		{map[Method]float64{Network: 0.5}, Network, true},
		{map[Method]float64{Network: 0.5, NearestDay: 0.5, WholeMemory: 0.7}, NearestDay, true},
		{map[Method]float64{NoPolicy: 0.5, Network: 0.7}, Network, false},
	} {
		var now time.Duration
		open := func(source []byte) (Solver, error) {
			k, err := strconv.Atoi(string(source))
			return func(_ context.Context, options benders.Options) (benders.Result, error) {
				method := NoPolicy
				if a, ok := options.Advisor.(*advisor); ok {
					method = a.method
				}
				seconds, ok := c.seconds[method]
				if !ok {
					seconds = 1
				}
				now += time.Duration(seconds * float64(1+k) * float64(time.Second))
				return benders.Result{}, nil
			}, err
		}
		policy, err := untimed.Measure(t.Context(), validation, MeasureOptions{Open: open, Clock: func() time.Duration { return now }})
		must(t, err)
		if got := reread(t, policy).Timing(); got.Chosen != c.chosen || got.Gain.IsReal() != c.real || c.real && math.Abs(got.Gain.Speed-2) > 1e-6 {
			t.Errorf("the times %v give %+v", c.seconds, got)
		}
	}
	_, err = untimed.Measure(t.Context(), storedSamples(t), MeasureOptions{Open: func([]byte) (Solver, error) { return nil, nil }})
	wantError(t, err, "hold their instances")
}

// Ratios of 1 and 4 have the logarithms ln 2 · (1 ± 1), and Student's quantile for two samples is 12.706.
func TestTheIntervalOfAGain(t *testing.T) {
	got := gain([]float64{3, 1}, []float64{3, 4})
	if math.Abs(got.Speed-2) > 1e-9 || math.Abs(math.Log2(got.High)-13.706) > 1e-3 || math.Abs(math.Log2(got.Low)+11.706) > 1e-3 {
		t.Errorf("got %+v", got)
	}
}

// The checksum catches damage. Here it is made right again, as if the writer had been at fault.
func TestADamagedPolicyIsRefusedOrHarmless(t *testing.T) {
	var file bytes.Buffer
	must(t, untrainedOn(t, daysOf(designDay)).Write(&file))
	_, err := ReadPolicy(bytes.NewReader(file.Bytes()[:file.Len()/2]))
	wantError(t, err, "cut short")
	header, payload, err := policyFormat.Read(&file)
	must(t, err)
	today, random, read := designDay(1, 99), rand.New(rand.NewPCG(1, 2)), 0
	want := enumerated(t, today)
	for range testenv.Scaled(100) {
		damaged := slices.Clone(payload)
		for range 3 {
			damaged[header.WeightBytes+random.IntN(len(damaged)-header.WeightBytes)] = byte(random.Uint32())
		}
		must(t, policyFormat.Write(&file, header, damaged))
		policy, err := ReadPolicy(&file)
		if err != nil {
			continue
		}
		read++
		options := benders.Options{Threads: 1}
		policy.Apply(&options, WholeMemory)
		if got, err := solverOf(today)(t.Context(), options); err != nil || math.Abs(got.Objective-want) > 2e-6*want {
			t.Errorf("got %v, %v; want %v", got.Objective, err, want)
		}
	}
	if read == 0 {
		t.Error("no damaged policy was read, so none was tried")
	}
	for want, header := range map[string]policyHeader{
		"bytes of weights":  {WeightBytes: -1},
		"does not know":     {WeightBytes: header.WeightBytes, Timing: &Timing{Chosen: Network, Shortcuts: []string{"guess"}}},
		"chosen the method": {WeightBytes: header.WeightBytes, Timing: &Timing{Chosen: NearestDay}},
	} {
		must(t, policyFormat.Write(&file, header, payload))
		_, err := ReadPolicy(&file)
		wantError(t, err, want)
	}
}
