package bnb

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/corepoint/corepoint/bnb/internal/cut"
	"github.com/corepoint/corepoint/bnb/internal/heuristic"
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
	DualSubstitution     // within presolve
	Parity               // within presolve
	ConflictAnalysis     // needs Propagation
	Symmetry             // needs Presolve
	Components           // within presolve
	TreeCuts             // those of AllCuts, below the root
	Implications         // the table of what probing has found lasts from presolve through the tree, and propagates
	ObjectivePropagation // needs Propagation
)

// Further techniques within presolve.
const (
	CliqueMerging Technique = 1 << (48 + iota)
	ParallelColumns
	DominatedColumns
)

// The cutting planes.
const (
	GomoryCuts Technique = 1 << (16 + iota)
	MIRCuts
	CoverCuts
	CliqueCuts
	ImpliedBoundCuts
	CutsetCuts
	ZeroHalfCuts
	FlowCoverCuts
	PathCuts // MIR cuts and covers from sums of rows
)

// The heuristics.
const (
	Rounding Technique = 1 << (32 + iota)
	Diving
	FeasibilityPump // has no effect: diving and feasibility jump find what a pump would
	KernelSearch    // has no effect: RENS and RINS also free the columns with small reduced costs
	RENS
	RINS
	FeasibilityJump
	OneOpt // improves what the others find
)

// These two sets have bits to spare, and so also hold whatever later releases add.
const (
	AllCuts       Technique = 0xffff << 16
	AllHeuristics Technique = 0xffff << 32
)

// cutEntry is a family of cuts. They are sought in the order of the table.
type cutEntry struct {
	flag   Technique
	name   string
	family cut.Family
}

var cuts = [...]cutEntry{
	{ImpliedBoundCuts, "ImpliedBoundCuts", cut.ImpliedBounds},
	{CliqueCuts, "CliqueCuts", cut.Cliques},
	{MIRCuts, "MIRCuts", cut.MIR},
	{CoverCuts, "CoverCuts", cut.Covers},
	{FlowCoverCuts, "FlowCoverCuts", cut.FlowCovers},
	{PathCuts, "PathCuts", cut.Paths},
	{CutsetCuts, "CutsetCuts", cut.Cutsets},
	{ZeroHalfCuts, "ZeroHalfCuts", cut.ZeroHalves},
	{GomoryCuts, "GomoryCuts", cut.Gomory},
}

// heuristicEntry is a heuristic with the times at which it runs. Those that are due run in the order of the table.
type heuristicEntry struct {
	flag  Technique
	name  string
	run   func(*heuristic.Finder, heuristic.Start) bool
	kind  kind
	when  when
	needs condition
}

var heuristics = [...]heuristicEntry{
	{FeasibilityJump, "FeasibilityJump", (*heuristic.Finder).Jump, free, when{beforeLP: always}, outermost | emptyHanded},
	{Rounding, "Rounding", (*heuristic.Finder).RoundSafely, free, when{inTree: always}, 0},
	{Rounding, "Rounding", (*heuristic.Finder).Round, roundings, when{betweenRounds: afforded, afterCuts: afforded}, 0},
	{Diving, "Diving", (*heuristic.Finder).Dive, dives, when{betweenRounds: first, afterCuts: always}, untried},
	{Diving, "Diving", (*heuristic.Finder).Dive, dives, when{inTree: afforded}, 0},
	{Diving, "Diving", (*heuristic.Finder).Dive, dives, when{afterCuts: always}, unsolved},
	{FeasibilityJump, "FeasibilityJump", (*heuristic.Finder).RoundAndRepair, jumps, when{betweenRounds: afforded, inTree: afforded}, outermost | emptyHanded},
	{RENS, "RENS", (*heuristic.Finder).RENS, subMIPs, when{afterCuts: always}, outermost},
	{RENS, "RENS", (*heuristic.Finder).RENS, subMIPs, when{inTree: afforded}, outermost | unsolved | alone},
	{RINS, "RINS", (*heuristic.Finder).RINS, subMIPs, when{afterCuts: afforded, inTree: afforded}, outermost | solved},
}

// techniqueNames has every technique, and implemented is the set of them.
var techniqueNames, implemented = func() (map[Technique]string, Technique) {
	names := map[Technique]string{
		Presolve: "Presolve", Probing: "Probing", Restarts: "Restarts", Propagation: "Propagation",
		ReducedCostFixing: "ReducedCostFixing", IntegralObjective: "IntegralObjective", StrongBranching: "StrongBranching",
		DualSubstitution: "DualSubstitution", TreeCuts: "TreeCuts", Parity: "Parity", Symmetry: "Symmetry",
		ConflictAnalysis: "ConflictAnalysis", Components: "Components", Implications: "Implications",
		ObjectivePropagation: "ObjectivePropagation", CliqueMerging: "CliqueMerging", ParallelColumns: "ParallelColumns",
		DominatedColumns: "DominatedColumns", OneOpt: "OneOpt",
	}
	for _, c := range cuts {
		names[c.flag] = c.name
	}
	for _, h := range heuristics {
		names[h.flag] = h.name
	}
	var all Technique
	for technique := range names {
		all |= technique
	}
	names[AllCuts], names[AllHeuristics] = "AllCuts", "AllHeuristics"
	names[FeasibilityPump], names[KernelSearch] = "FeasibilityPump", "KernelSearch"
	return names, all
}()

// String writes the set as in "Presolve|AllCuts".
func (t Technique) String() string {
	var names []string
	for _, known := range slices.Backward(slices.Sorted(maps.Keys(techniqueNames))) { // A set comes before its members.
		if t&known == known {
			names, t = slices.Insert(names, 0, techniqueNames[known]), t&^known
		}
	}
	if t != 0 || len(names) == 0 {
		names = append(names, fmt.Sprintf("%#x", uint64(t)))
	}
	return strings.Join(names, "|")
}

// uses reports whether any of the techniques is on.
func (o *Options) uses(techniques Technique) bool       { return o.Disable.leaves(techniques) }
func (o *workerOptions) uses(techniques Technique) bool { return o.Disable.leaves(techniques) }

// leaves reports whether any of the techniques remains when t is disabled.
func (t Technique) leaves(techniques Technique) bool { return techniques&implemented&^t != 0 }

func (o *workerOptions) cutFamilies() []cut.Family {
	var families []cut.Family
	for _, c := range cuts {
		if o.uses(c.flag) {
			families = append(families, c.family)
		}
	}
	return families
}
