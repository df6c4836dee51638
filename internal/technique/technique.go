// Package technique switches off parts of Benders decomposition, so that tests can check the cuts with and without each,
// and a benchmark can show what each gains. The switches travel in the context of a solve, and are no part of the API.
package technique

import (
	"context"
	"strings"
)

// Set is a set of techniques.
type Set uint32

// The techniques. docs/decomposition.md describes them.
const (
	Completion Set = 1 << iota
	Sifting
	Greedy
	PenalizedCuts
	RoundedCuts
	PatientRoot
	FirstBasis
	ShortCuts
	EarlyStop
	AdaptiveStep
	HeldRelaxation
	NormalizedRays
	KnownDuals
	LocalSearch
	DivesAndSubMIPs
	NodesAtOnce
	LateGains
	MeasuredAggregation
	DualAscent
	Screening
	GeneralCuts // the search's cutting planes other than covers
)

// Every is the set of all techniques, which the textbook method does without.
const Every = ^Set(0)

// BetterDuals are the techniques without which a block gives the duals or the ray of its LP as they come.
const BetterDuals = Completion | Sifting | Greedy | PenalizedCuts | NormalizedRays | KnownDuals

// All lists the techniques, with their names.
var All = []struct {
	Set
	Name string
}{
	{Completion, "completion"},
	{Sifting, "sifting"},
	{Greedy, "greedy"},
	{PenalizedCuts, "penalized-cuts"},
	{RoundedCuts, "rounded-cuts"},
	{PatientRoot, "patient-root"},
	{FirstBasis, "first-basis"},
	{ShortCuts, "short-cuts-by-block"},
	{EarlyStop, "early-stop"},
	{AdaptiveStep, "adaptive-step"},
	{HeldRelaxation, "held-relaxation"},
	{NormalizedRays, "normalized-rays"},
	{KnownDuals, "known-duals"},
	{LocalSearch, "local-search"},
	{DivesAndSubMIPs, "dives-and-sub-mips"},
	{NodesAtOnce, "nodes-at-once"},
	{LateGains, "late-gains"},
	{MeasuredAggregation, "measured-aggregation"},
	{DualAscent, "dual-ascent"},
	{Screening, "screening"},
	{GeneralCuts, "general-cuts"},
}

// Has reports whether s holds any of the given techniques.
func (s Set) Has(techniques Set) bool { return s&techniques != 0 }

// String returns names such as "sifting+greedy", or "none".
func (s Set) String() string {
	var names []string
	for _, t := range All {
		if s.Has(t.Set) {
			names = append(names, t.Name)
		}
	}
	if names == nil {
		return "none"
	}
	return strings.Join(names, "+")
}

type key struct{}

// Without returns a context whose solves do without the given techniques too.
func Without(ctx context.Context, off Set) context.Context {
	return context.WithValue(ctx, key{}, Off(ctx)|off)
}

// Off returns the techniques that are switched off.
func Off(ctx context.Context) Set {
	off, _ := ctx.Value(key{}).(Set)
	return off
}
