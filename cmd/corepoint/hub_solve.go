package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/report"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/internal/english"
)

// hubSolver holds the flags of "corepoint hub solve".
type hubSolver struct {
	solveFlags
	instance      instanceFlags
	decomposition decompositionFlags
	planFiles     planFiles
	subproblem    string
	reading       time.Duration // how long the instance took to read
	fewestHubs    int           // of a range of --hubs, whose other end is in the instance's options
}

func newHubSolveCommand() *cobra.Command {
	var h hubSolver
	cmd := &cobra.Command{
		Use:   "solve [FILE]",
		Short: "Find the best hubs and prove them optimal",
		Long: `Find the best hubs and allocations by Benders decomposition.
FILE is a JSON instance, a published benchmark file, or tables in CSV or xlsx; - is standard input.
Its layout is recognised by content. Flags override the file, and the summary says what was assumed.`,
		Example: `  corepoint hub solve --random 30 --cuts learned
  corepoint hub solve ap/25.3 --hubs 3
  corepoint hub solve flows.csv --times times.csv --hubs 3 --alpha 0.6 --solution hubs.csv
  corepoint hub solve flows.csv --coordinates sites.csv --hubs 2-8 --alpha 0.6 --report plan.html --tables plan
  corepoint hub solve network.xlsx --flows Parcels --coordinates Cities --fixed-costs --alpha 0.6`,
		RunE: func(cmd *cobra.Command, arguments []string) error {
			if err := errors.Join(h.instance.check(cmd, arguments), h.decomposition.check(cmd)); err != nil {
				return err
			}
			inputs := append(h.instance.files(), h.decomposition.policy)
			if err := h.planFiles.check(cmd, inputs, h.solution, h.report); err != nil {
				return err
			}
			return h.execute(cmd, inputs, h.solve)
		},
	}
	h.instance.bindGenerator(cmd)
	h.instance.bindFiles(cmd)
	h.bind(cmd, "1e-7")
	h.bindReport(cmd)
	h.planFiles.bind(cmd)
	hubs := cmd.Flags().Lookup("hubs")
	hubs.Value, hubs.Usage = hubRange{&h.fewestHubs, &h.instance.options.Hubs}, "open exactly `P` hubs, or compare each number in a range such as 2-8"
	h.decomposition.bind(cmd, "origin", "pair")
	addChoice(cmd, &h.subproblem, "subproblem", "how the routing of a pair is solved", "network", "lp")
	return cmd
}

func (h *hubSolver) solve(ctx context.Context, s *session) (answer, error) {
	in, err := h.instance.load(ctx, s.cmd, h.seed)
	if err != nil {
		return answer{}, err
	}
	if h.planFiles.geoJSON != "" && in.LonLat == nil {
		return answer{}, errors.New("--geojson needs coordinates that are headed latitude and longitude, and the input has none")
	}
	h.reading = time.Since(s.start)
	switch {
	case h.fewestHubs < h.instance.options.Hubs:
		in.MinHubs = h.fewestHubs
		return h.compareCounts(ctx, s, in)
	case len(in.OpenHubs) == in.MaxHubs:
		return h.compareWithBest(ctx, s, in)
	}
	run, err := h.run(ctx, s, in.Instance, nil)
	if err != nil {
		return answer{}, err
	}
	return h.answer(s, in, run)
}

// hubRun is one solve, with its record if there is to be a report.
type hubRun struct {
	hlrp.Result
	in         *hlrp.Instance
	recorder   *report.Recorder
	policyNote string
}

func (h *hubSolver) run(ctx context.Context, s *session, in *hlrp.Instance, starts []hlrp.Solution) (run hubRun, err error) {
	options := hlrp.Options{Options: h.decomposition.options(s), PlainLP: h.subproblem == "lp", Starts: starts}
	policyNote, err := h.followPolicy(in.Routing, &options)
	if err != nil {
		return run, err
	}
	own := *s // Its clock leaves out any earlier runs.
	own.start = time.Now().Add(-h.reading)
	options.Observer = own.observer(in)
	run.in, run.recorder = in, own.recorder
	run.Result, err = hlrp.Solve(ctx, in, options)
	run.policyNote = policyNote()
	if run.recorder != nil {
		run.recorder.Stop(run.Bound, run.Objective)
	}
	return run, err
}

// followPolicy applies the policy of --policy, or else a shipped one if --cuts asks for it.
func (h *hubSolver) followPolicy(routing hlrp.Routing, options *hlrp.Options) (note func() string, err error) {
	var policy *learn.Policy
	switch flags := &h.decomposition; {
	case flags.policy != "":
		policy, err = learn.ReadPolicyFile(flags.policy)
	case flags.isLearned():
		policy, err = hlrp.Policy(routing, learn.Kind(flags.cuts))
	default:
		return noNote, nil
	}
	if err != nil {
		return nil, err
	}
	return h.decomposition.applyPolicy(policy, &options.Options)
}

func (in namedInstance) summary() (lines summary) {
	lines.add("Instance", "%s: %s", in.name, english.Count(in.Size(), "node"))
	hubs := english.Count(in.MaxHubs, "hub")
	if in.MinHubs < in.MaxHubs {
		hubs = fmt.Sprint(in.MinHubs, " to ", hubs)
	}
	parts := []string{string(in.Routing) + " routing", hubs, fmt.Sprint("alpha ", in.Alpha)}
	allocates := in.Routing.Allocates()
	for _, part := range []struct {
		applies bool
		text    string
	}{
		{in.Routing.UsesFactors(), fmt.Sprint("collect ", in.Collect, ", distribute ", in.Distribute)},
		{in.HubCost != nil, "hub costs"},
		{in.AllocationCost != nil && allocates, "allocation costs"},
		{in.Transshipment != nil, "transshipment times"},
		{in.MinCluster > 1 && allocates, fmt.Sprint("clusters of at least ", in.MinCluster)},
		{in.Candidates != nil, english.Count(len(in.Candidates), "candidate")},
		{in.OpenHubs != nil, english.Count(len(in.OpenHubs), "open hub")},
		{in.Capacity != nil, "capacities"},
		{in.Tours != nil, describeTours(in.Tours)},
	} {
		if part.applies {
			parts = append(parts, part.text)
		}
	}
	lines.add("Model", "%s", strings.Join(parts, ", "))
	lines.addAll("Notes", in.notes)
	return lines
}

func describeTours(tours *hlrp.Tours) string {
	if tours == nil {
		return ""
	}
	terms := []string{fmt.Sprint("cost ", tours.Cost)}
	if tours.VehicleCost > 0 {
		terms = append(terms, fmt.Sprint("vehicle cost ", tours.VehicleCost))
	}
	if tours.MaxStops > 0 {
		terms = append(terms, "at most "+english.Count(tours.MaxStops, "stop"))
	}
	if tours.PerHub > 0 {
		terms = append(terms, fmt.Sprint("at most ", tours.PerHub, " a hub"))
	}
	return "tours (" + strings.Join(terms, ", ") + ")"
}
