package learn

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn/internal/memory"
)

// Gain is one method's speed as a multiple of another's: a geometric mean over instances, with its 95% interval.
type Gain struct {
	Speed float64 `json:"speed"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

// IsReal reports whether the whole interval is above 1.
func (g Gain) IsReal() bool { return g.Low > 1 }

// String returns a text such as "1.52× [1.31, 1.77]".
func (g Gain) String() string { return fmt.Sprintf("%.2f× [%.2f, %.2f]", g.Speed, g.Low, g.High) }

// Timing is what [Policy.Measure] has found on the validation instances.
type Timing struct {
	Instances int    `json:"instances"`
	Chosen    Method `json:"chosen"` // the network, or the fastest of the controls that match it
	Gain      Gain   `json:"gain"`   // of that over no policy, in runs that played no part in the choice

	// Shortcuts name the parts of the ordinary solve that the training instances were faster without. Every method but [NoPolicy] takes them.
	Shortcuts []string `json:"shortcuts,omitempty"`

	Methods        []MethodTiming `json:"methods"`
	HeuristicTries int            `json:"heuristic_tries"` // that take as long as the network
}

// MethodTiming compares a method with two others.
type MethodTiming struct {
	Method      Method `json:"method"`
	OverNone    Gain   `json:"over_none"`
	NetworkOver Gain   `json:"network_over"` // the network's speed over its own
}

// Timing returns what the policy gained on its validation instances, or nil if it has not been timed.
func (p *Policy) Timing() *Timing { return p.timing }

// MeasureOptions tunes [Policy.Measure]. Open is required.
type MeasureOptions struct {
	Open     func(source []byte) (Solver, error) // makes an instance again from what its [Instance.Load] gave
	Clock    func() time.Duration                // the wall clock if nil
	Progress func(done, total int)               // if set, is called at the start and after each step

	// Training, if set, holds the instances that the policy was trained on. Shortcuts are tried on those.
	Training *Dataset
}

// ErrNoInstances reports samples that do not hold their instances, and so cannot be timed.
var ErrNoInstances = errors.New("fewer than two of the validation samples hold their instances")

// mostTimed is how many validation instances are timed, at most.
const mostTimed = 40

// Measure solves the validation instances with each of the policy's methods, one at a time and on one thread. It returns
// a policy with the same weights that has its [Timing], and follows the chosen method. A time includes reading the policy.
func (p *Policy) Measure(ctx context.Context, validation *Dataset, options MeasureOptions) (*Policy, error) {
	files := validation.withSources()
	switch {
	case options.Open == nil:
		return nil, errors.New("timing needs a function that opens the instances")
	case len(files) < 2:
		return nil, ErrNoInstances
	}
	timing, methods := &Timing{Instances: min(mostTimed, len(files)), Chosen: Network}, p.methods()
	r := &race{MeasureOptions: options, policy: &Policy{p.model, timing}, files: files[:timing.Instances]}
	r.start(len(methods))
	if err := r.tune(ctx); err != nil {
		return nil, err
	}
	if err := r.warmUp(ctx); err != nil {
		return nil, err
	}
	times, err := r.run(ctx, methods, 0)
	if err != nil {
		return nil, err
	}
	for _, method := range methods {
		timing.Methods = append(timing.Methods, MethodTiming{method, gain(times[method], times[NoPolicy]), gain(times[Network], times[method])})
	}
	timing.Chosen = choose(timing.Methods)
	// The fastest of several methods has been lucky too, so it is timed again, with another seed.
	times, err = r.run(ctx, []Method{NoPolicy, timing.Chosen}, 1)
	if err != nil {
		return nil, err
	}
	timing.Gain = gain(times[timing.Chosen], times[NoPolicy])
	return r.policy, nil
}

// choose returns the fastest of the controls that the network does not clearly beat, or else the network.
func choose(methods []MethodTiming) Method {
	best := MethodTiming{Method: Network}
	for _, m := range methods {
		isControl := m.Method != NoPolicy && m.Method != Network
		if isControl && !m.NetworkOver.IsReal() && m.OverNone.Speed > best.OverNone.Speed {
			best = m
		}
	}
	return best.Method
}

// gain compares paired times. They are too few for a bootstrap, so the interval is Student's, on the logarithms.
func gain(ours, theirs []float64) Gain {
	logs := make([]float64, len(ours))
	for k := range logs {
		logs[k] = math.Log(theirs[k] / ours[k])
	}
	count := float64(len(logs))
	mean, deviation := stat.MeanStdDev(logs, nil)
	margin := distuv.StudentsT{Sigma: 1, Nu: count - 1}.Quantile(0.975) * stat.StdErr(deviation, count)
	return Gain{math.Exp(mean), math.Exp(mean - margin), math.Exp(mean + margin)}
}

// race is one call of Measure.
type race struct {
	MeasureOptions
	policy      *Policy
	files       []sampleFile
	limits      []time.Duration // by instance
	done, total int
}

// A solve is stopped at this multiple of the time that it takes with no policy, and a second more.
const patience = 20

func (r *race) start(methods int) {
	const otherSolves = 3 // of each instance: the warm-up, and the two that give the gain
	r.total = len(r.files) * (methods + otherSolves)
	r.total += len(shortcuts)
	if r.Clock == nil {
		begun := time.Now()
		r.Clock = func() time.Duration { return time.Since(begun) }
	}
	if r.Progress == nil {
		r.Progress = func(_, _ int) {}
	}
	r.Progress(0, r.total)
}

func (r *race) advance() {
	r.done++
	r.Progress(r.done, r.total)
}

func (r *race) open(file sampleFile) (Solver, benders.Options, error) {
	var shown demonstration
	if _, err := loadFile(file.path, sampleFormat, &shown); err != nil {
		return nil, benders.Options{}, err
	}
	solve, err := r.Open(shown.Source)
	if err != nil {
		return nil, benders.Options{}, fmt.Errorf("%s: %w", file.path, err)
	}
	return solve, benders.Options{Gap: shown.Gap, NodeLimit: shown.NodeLimit, Threads: 1}, nil
}

// tune gives the policy its shortcuts, if it is of the kind that takes any and has instances to try them on.
func (r *race) tune(ctx context.Context) (err error) {
	var days []sampleFile
	if r.Training != nil {
		days = r.Training.withSources()
	}
	network, ok := r.policy.model.(forecaster)
	if !ok || len(days) < 2 {
		r.done += len(shortcuts)
		return nil
	}
	r.policy.timing.Shortcuts, err = r.findShortcuts(ctx, network, memory.Spread(days, mostTrials))
	return err
}

// warmUp solves each instance once, to set its time limit and to see how often the heuristic can run in the network's time.
func (r *race) warmUp(ctx context.Context) error {
	tries, searches := 0, 0
	for _, file := range r.files {
		solve, options, err := r.open(file)
		if err != nil {
			return err
		}
		if m, ok := r.policy.model.(forecaster); ok {
			options.Advisor = &pacer{m, r.Clock, &tries, &searches}
		}
		begun := time.Now()
		if _, err := solve(ctx, options); err != nil || ctx.Err() != nil {
			return errors.Join(err, ctx.Err())
		}
		r.limits = append(r.limits, time.Second+patience*time.Since(begun))
		r.advance()
	}
	r.policy.timing.HeuristicTries = max(1, (tries+searches-1)/max(1, searches))
	return nil
}

// pacer times the network, and counts the heuristic's runs in as long again.
type pacer struct {
	network         forecaster
	clock           func() time.Duration
	tries, searches *int
}

func (p *pacer) Advise(_ context.Context, state *benders.State, root *benders.Root) benders.Advice {
	if root == nil {
		return benders.Advice{}
	}
	begun := p.clock()
	view := newRootView(state, root)
	_, _ = p.network.predict(view, nil, len(state.Lower)) // Only its time is wanted.
	end := 2*p.clock() - begun
	*p.searches++
	return benders.Advice{Guesses: perturbations(view.widen(len(state.Lower)), func(tried int) bool {
		if tried >= mostTries || tried > 0 && p.clock() >= end {
			return false
		}
		*p.tries++
		return true
	})}
}

// mostTries ends the count where the heuristic takes no time, as when there is none.
const mostTries = 1000

// run returns each method's times. Their order turns from one instance to the next.
func (r *race) run(ctx context.Context, methods []Method, seed uint64) (map[Method][]float64, error) {
	var saved bytes.Buffer
	if err := r.policy.Write(&saved); err != nil {
		return nil, err
	}
	times := map[Method][]float64{}
	for k, file := range r.files {
		solve, options, err := r.open(file)
		if err != nil {
			return nil, err
		}
		options.Seed = seed
		turn := k % len(methods)
		for _, method := range slices.Concat(methods[turn:], methods[:turn]) {
			runtime.GC() // No solve pays for the garbage of the one before.
			limited, cancel := context.WithTimeout(ctx, r.limits[k])
			begun := r.Clock()
			err := solveWith(limited, solve, options, saved.Bytes(), method)
			times[method] = append(times[method], max(r.Clock()-begun, time.Microsecond).Seconds())
			cancel()
			if err != nil || ctx.Err() != nil {
				return nil, errors.Join(err, ctx.Err())
			}
			r.advance()
		}
	}
	return times, nil
}

func solveWith(ctx context.Context, solve Solver, options benders.Options, policy []byte, method Method) error {
	if method != NoPolicy {
		p, err := ReadPolicy(bytes.NewReader(policy))
		if err != nil {
			return err
		}
		p.Apply(&options, method)
	}
	_, err := solve(ctx, options)
	return err
}
