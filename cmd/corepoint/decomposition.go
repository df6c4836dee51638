package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/flagtype"
)

// decompositionFlags are the flags of every command that runs Benders decomposition.
type decompositionFlags struct {
	cuts, search, aggregate string
	policy                  string
	pool                    int
	textbook                bool
	aggregations            map[string]benders.Aggregation // by name
}

// selectors are the words of --cuts that need no policy.
var selectors = []struct {
	word string
	make func(f *decompositionFlags) benders.Selector
}{
	{"classic", func(*decompositionFlags) benders.Selector { return benders.Classic() }},
	{"mw", func(f *decompositionFlags) benders.Selector { return benders.MagnantiWong(f.pool) }},
	{"papadakos", func(*decompositionFlags) benders.Selector { return benders.Papadakos() }},
	{"inout", func(*decompositionFlags) benders.Selector { return benders.InOut() }},
	{"mean", func(*decompositionFlags) benders.Selector { return benders.RunningMean() }},
	{"deepest", func(*decompositionFlags) benders.Selector { return benders.Deepest() }},
}

// bind adds the flags. Group and block are the command's own words for the two finer aggregations.
func (f *decompositionFlags) bind(cmd *cobra.Command, group, block string) {
	f.aggregations = map[string]benders.Aggregation{
		"auto": benders.AutoAggregation, "sum": benders.Summed, group: benders.ByGroup, block: benders.ByBlock,
	}
	words := []string{"auto"}
	for _, selector := range selectors {
		words = append(words, selector.word)
	}
	words = append(words, "learned-mw", "learned-lid", "learned")
	addChoice(cmd, &f.cuts, "cuts", "how cuts are chosen", words...)
	cmd.Flags().StringVar(&f.policy, "policy", "", "follow the policy in this `file`; under --cuts auto, only if it gained in training")
	cmd.Flags().Var(flagtype.Count(&f.pool), "pool", "average `N` solutions for the core point of --cuts mw (default 10000)")
	addChoice(cmd, &f.search, "search", "one tree with lazy cuts, or a new tree after each round", "tree", "loop")
	addChoice(cmd, &f.aggregate, "aggregate", "which cuts are added into one", "auto", "sum", group, block)
	cmd.Flags().BoolVar(&f.textbook, "textbook", false, "run the method as it is taught: an integer master, one cut a round, and nothing else")
}

func (f *decompositionFlags) isLearned() bool { return strings.HasPrefix(f.cuts, "learned") }

func (f *decompositionFlags) check(cmd *cobra.Command) error {
	if cmd.Flags().Changed("policy") && f.policy == "" {
		return usagef("--policy needs the name of a file")
	}
	if err := f.checkTextbook(cmd); err != nil {
		return err
	}
	var foreign []string
	if f.cuts != "mw" {
		foreign = append(foreign, "pool")
	}
	if !f.isLearned() && f.cuts != "auto" {
		foreign = append(foreign, "policy")
	}
	return refuse(cmd, "to --cuts "+f.cuts, foreign...)
}

func (f *decompositionFlags) checkTextbook(cmd *cobra.Command) error {
	switch {
	case !f.textbook:
		return nil
	case f.cuts == "auto" && f.policy != "":
		return usagef("--policy does not apply with --textbook, unless --cuts is learned-mw or learned-lid")
	case f.cuts == "deepest" || f.cuts == "learned":
		return usagef("--cuts %s does not apply with --textbook, in which --cuts only picks the dual at the master's point", f.cuts)
	}
	return refuse(cmd, "with --textbook, which solves the master again after each cut", "search", "aggregate", "groups")
}

// method describes the flags for a report.
func (f *decompositionFlags) method() string {
	if f.textbook {
		return "Benders decomposition as in the textbook; cuts: " + strings.Replace(f.cuts, "auto", "classic", 1)
	}
	return fmt.Sprintf("Benders decomposition; cuts: %s, search: %s, aggregation: %s", f.cuts, f.search, f.aggregate)
}

// options returns the settings of a solve. The Selector is nil for auto and for the learned cuts.
func (f *decompositionFlags) options(s *session) benders.Options {
	options := benders.Options{Gap: float64(s.gap), NodeLimit: s.nodeLimit, Threads: s.threads, Seed: s.seed, Itemize: s.trace}
	s.method, s.predicted = f.method(), strings.HasPrefix(f.cuts, "learned-")
	for _, selector := range selectors {
		if selector.word == f.cuts {
			options.Selector = selector.make(f)
		}
	}
	if f.search == "loop" {
		options.Search = benders.Loop
	}
	if f.textbook {
		options.Search = benders.Textbook
	}
	options.Aggregation = f.aggregations[f.aggregate]
	return options
}

// Observe shows the totals of a decomposition.
func (p *progress) Observe(event benders.Event) {
	isNews := event.Kind != benders.StepEvent || event.Step == benders.Eliminating // which may raise the bound
	if isNews && event.Kind != benders.CutEvent {
		p.update(progressState{
			searching: true, bound: number(event.Bound), incumbent: number(event.Objective), rounds: event.Rounds, nodes: event.Nodes,
		})
	}
}
