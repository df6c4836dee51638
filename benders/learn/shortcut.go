package learn

// Shortcuts.
//
// The solver's defaults must serve any model. Models of one kind may not need all of that care, least of all when a memory
// has done the work already. No rule foretells which part can go, so each shortcut is tried on the training instances, on top
// of those that have paid so far. This is algorithm configuration, by one pass of coordinate search.

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/corepoint/corepoint/benders/learn/internal/memory"
	"github.com/corepoint/corepoint/internal/hint"
	"github.com/corepoint/corepoint/internal/technique"
)

// shortcut is a part of the ordinary solve that a policy may leave out or replace. Policy files hold its name.
type shortcut struct {
	name        string
	needsMemory bool
	off         technique.Set
}

const (
	trustDuals       = "trust-duals"
	noCuttingPlanes  = "no-cutting-planes"
	noCorePoint      = "no-core-point"
	rememberBranches = "remembered-pseudo-costs"
)

// shortcuts are in the order in which they are tried: those that change the most come first.
var shortcuts = []shortcut{
	{name: trustDuals, needsMemory: true, off: technique.HeldRelaxation},
	{name: "short-root", off: technique.HeldRelaxation | technique.PatientRoot},
	{name: "no-heuristics", off: technique.LocalSearch | technique.DivesAndSubMIPs},
	{name: rememberBranches, needsMemory: true},
	{name: noCuttingPlanes},
	{name: noCorePoint},
}

func isShortcut(name string) bool {
	return slices.ContainsFunc(shortcuts, func(s shortcut) bool { return s.name == name })
}

// trustedNodes is several times what a search on trust takes where it pays.
const trustedNodes = 1000

// planOf returns the plan that takes the named shortcuts, as far as a solve with or without a memory can.
func planOf(names []string, hasMemory bool) (plan hint.Plan) {
	for _, s := range shortcuts {
		if slices.Contains(names, s.name) && (hasMemory || !s.needsMemory) {
			plan.Off |= s.off
		}
	}
	plan.NoCuttingPlanes = slices.Contains(names, noCuttingPlanes)
	if hasMemory && slices.Contains(names, trustDuals) {
		plan.TrustedNodes = trustedNodes
	}
	return plan
}

// A shortcut is tried on this many instances, fewer once the interval of its speed decides, and must reach this speed.
const (
	leastTrials, mostTrials = 4, 12
	worthwhileSpeed         = 1.05
	hopelessSpeed           = 0.85 // below which the trial ends, however wide the interval
)

// tuner is one search for the shortcuts that pay.
type tuner struct {
	*race
	network forecaster
	days    []sampleFile // the training instances that are tried
	taken   []string
	times   []float64 // with those shortcuts, on the first of the instances
}

// findShortcuts returns the names of those that pay.
func (r *race) findShortcuts(ctx context.Context, network forecaster, days []sampleFile) ([]string, error) {
	t := &tuner{race: r, network: network, days: days}
	for _, s := range shortcuts {
		if network.memory != nil || !s.needsMemory {
			if err := t.try(ctx, s.name); err != nil {
				return nil, err
			}
		}
		r.advance()
	}
	return t.taken, nil
}

// try takes one more shortcut if it pays.
func (t *tuner) try(ctx context.Context, name string) error {
	names := append(slices.Clone(t.taken), name)
	var times []float64
	var speed Gain
	for k, file := range t.days {
		if k == len(t.times) {
			seconds, err := t.solve(ctx, file, t.taken, 0)
			if err != nil {
				return err
			}
			t.times = append(t.times, seconds)
		}
		seconds, err := t.solve(ctx, file, names, time.Second+time.Duration(patience*t.times[k]*float64(time.Second)))
		if err != nil {
			return err
		}
		times = append(times, seconds)
		if len(times) < min(leastTrials, len(t.days)) {
			continue
		}
		speed = gain(times, t.times)
		if speed.Low > worthwhileSpeed || speed.High < worthwhileSpeed || speed.Speed < hopelessSpeed {
			break
		}
	}
	if speed.Speed >= worthwhileSpeed {
		t.taken, t.times = names, times
	}
	return nil
}

// solve returns the seconds that an instance takes, within any limit. It is left out of the memory, as tomorrow's will be.
// The network, which has been trained on it, is left out too.
func (t *tuner) solve(ctx context.Context, file sampleFile, names []string, limit time.Duration) (float64, error) {
	solve, options, err := t.open(file)
	if err != nil {
		return 0, err
	}
	network := t.network
	if network.memory != nil {
		isToday := func(day memory.Day) bool { return day.Name == file.Name }
		network.memory = &memory.Memory{Days: slices.DeleteFunc(slices.Clone(network.memory.Days), isToday)}
	}
	(&Policy{network, &Timing{Shortcuts: names}}).Apply(&options, Relaxation)
	limited := ctx
	if limit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	runtime.GC()
	begun := t.Clock()
	_, err = solve(limited, options)
	return max(t.Clock()-begun, time.Microsecond).Seconds(), errors.Join(err, ctx.Err())
}
