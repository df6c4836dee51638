package bnb

import (
	"fmt"
	"strings"
)

// Technique is a set of the solver's optional methods, which can be combined with |. None of them changes
// the optimal value.
type Technique uint64

// The techniques of presolve and of the search.
const (
	Presolve Technique = 1 << iota
	Probing            // within presolve
	Restarts
	Propagation
	ReducedCostFixing
	IntegralObjective
	StrongBranching
)

// The cutting planes.
const (
	GomoryCuts Technique = 1 << (16 + iota)
	MIRCuts
	CoverCuts
	CliqueCuts
	ImpliedBoundCuts
)

// The heuristics.
const (
	Rounding Technique = 1 << (32 + iota)
	Diving
	FeasibilityPump
	KernelSearch
	RENS
	RINS
)

// These two sets have bits to spare, and so also hold whatever later releases add.
const (
	AllCuts       Technique = 0xffff << 16
	AllHeuristics Technique = 0xffff << 32
)

// implemented holds each group up to its last member.
const implemented = (StrongBranching<<1 - Presolve) | (ImpliedBoundCuts<<1 - GomoryCuts) | (RINS<<1 - Rounding)

// techniqueNames has the sets before their members.
var techniqueNames = [...]struct {
	Technique
	name string
}{
	{Presolve, "Presolve"}, {Probing, "Probing"}, {Restarts, "Restarts"}, {Propagation, "Propagation"},
	{ReducedCostFixing, "ReducedCostFixing"}, {IntegralObjective, "IntegralObjective"}, {StrongBranching, "StrongBranching"},

	{AllCuts, "AllCuts"}, {GomoryCuts, "GomoryCuts"}, {MIRCuts, "MIRCuts"}, {CoverCuts, "CoverCuts"},
	{CliqueCuts, "CliqueCuts"}, {ImpliedBoundCuts, "ImpliedBoundCuts"},

	{AllHeuristics, "AllHeuristics"}, {Rounding, "Rounding"}, {Diving, "Diving"}, {FeasibilityPump, "FeasibilityPump"},
	{KernelSearch, "KernelSearch"}, {RENS, "RENS"}, {RINS, "RINS"},
}

// String writes the set as in "Presolve|AllCuts".
func (t Technique) String() string {
	var names []string
	for _, known := range techniqueNames {
		if t&known.Technique == known.Technique {
			names, t = append(names, known.name), t&^known.Technique
		}
	}
	if t != 0 || len(names) == 0 {
		names = append(names, fmt.Sprintf("%#x", uint64(t)))
	}
	return strings.Join(names, "|")
}

// uses reports whether any of the techniques is on.
func (o *Options) uses(techniques Technique) bool { return techniques&implemented&^o.Disable != 0 }
