package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/corepoint/corepoint/cmd/corepoint/internal/plan"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/internal/files/atomicfile"
)

// hubOutcome is what --json adds for a hub problem.
type hubOutcome struct {
	Tours  [][]int     `json:"tours,omitzero"`
	Costs  *plan.Costs `json:"costs,omitempty"`
	HubUse []plan.Hub  `json:"hub_use,omitempty"`
	Curve  []scenario  `json:"curve,omitempty"`
	Best   *rival      `json:"best,omitempty"`
}

// answer tells the result of a run, and makes it the one that a report shows.
func (h *hubSolver) answer(s *session, in namedInstance, run hubRun) (answer, error) {
	p, err := plan.New(in.Instance, run.Solution)
	if err != nil {
		return answer{}, err
	}
	s.recorder = run.recorder
	solution := hubSolution{p}
	found := answer{outcome: searchOutcome(run.Status, run.Objective, run.Bound, run.Gap), before: in.summary(), after: solution.summary(), solution: solution}
	found.Rounds, found.Cuts, found.Nodes, found.Iterations = &run.Rounds, &run.Cuts, &run.Nodes, &run.Iterations
	found.Hubs, found.Allocation, found.HubNames = plan.FromOne(run.Hubs), plan.FromOne(run.Allocation), hubNames(p, run.Hubs)
	found.Names, found.Notes, found.Costs, found.HubUse = in.Names, in.notes, p.Costs(), p.Hubs()
	if in.Tours != nil && !p.IsEmpty() {
		found.Tours = make([][]int, len(run.Tours))
		for k, tour := range run.Tours {
			found.Tours[k] = plan.FromOne(tour)
		}
	}
	for _, remark := range append(p.Warnings(), run.Reason, run.policyNote) {
		found.note(remark)
	}
	found.saveMore = func(result outcome) error { return h.planFiles.save(p, result.Curve) }
	return found, nil
}

// hubNames is nil if the nodes have no names.
func hubNames(p *plan.Plan, hubs []int) []string {
	if p.Instance.Names == nil {
		return nil
	}
	return p.Names(hubs)
}

func listNodes(p *plan.Plan, nodes []int) string {
	if p.Instance.Names == nil {
		return strings.Join(p.Names(nodes), " ")
	}
	return strings.Join(p.Names(nodes), ", ")
}

// hubSolution writes a plan for the terminal and for --solution.
type hubSolution struct{ *plan.Plan }

func (s hubSolution) summary() (lines summary) {
	if s.IsEmpty() {
		return nil
	}
	var costs, loads, clusters, tours []string
	for _, part := range s.Parts() {
		costs = append(costs, part.Kind+" "+figure(part.Cost))
	}
	for _, use := range s.Hubs() {
		load := s.Name(use.Hub-1) + ": " + figure(use.Throughput)
		if use.Capacity != nil {
			load += fmt.Sprintf("; load %s of %s (%.1f%%)", figure(*use.Load), figure(*use.Capacity), 100**use.Use)
		}
		loads = append(loads, load)
		var members []int
		for node, hub := range s.Solution.Allocation {
			if hub == use.Hub-1 {
				members = append(members, node)
			}
		}
		if members != nil {
			clusters = append(clusters, s.Name(use.Hub-1)+": "+listNodes(s.Plan, members))
		}
	}
	for _, tour := range s.Solution.Tours {
		tours = append(tours, s.Ring(tour))
	}
	lines.add("Hubs", "%s", listNodes(s.Plan, s.Solution.Hubs))
	lines.addAll("Allocation", clusters)
	lines.addAll("Tours", tours)
	lines.add("Costs", "%s", strings.Join(costs, ", "))
	lines.addAll("Throughput", loads)
	return lines
}

// figure spells an amount with six digits, or as a whole number if it has more.
func figure(amount float64) string {
	const digits, least, most = 6, 1e5, 1e15
	if amount >= least && amount < most {
		return strconv.FormatFloat(amount, 'f', 0, 64)
	}
	return strconv.FormatFloat(amount, 'g', digits, 64)
}

type hubSolutionFile struct {
	Format  string       `json:"format"`
	Routing hlrp.Routing `json:"routing"`
	outcome
	Links  []plan.Link  `json:"links,omitempty"`
	Routes []plan.Route `json:"routes,omitempty"`
}

func (s hubSolution) writeJSON(w io.Writer, result outcome) error {
	return writeJSON(w, hubSolutionFile{"corepoint-hub-solution/1", s.Instance.Routing, result, s.Links(), s.Routes()})
}

func (s hubSolution) records() [][]string {
	records := [][]string{{"node", "name", "is_hub", "hub", "hub_name"}}
	for node := 0; node < s.Instance.Size() && !s.IsEmpty(); node++ {
		record := []string{strconv.Itoa(node + 1), asText(s.Name(node)), strconv.FormatBool(slices.Contains(s.Solution.Hubs, node)), "", ""}
		if s.Solution.Allocation != nil {
			hub := s.Solution.Allocation[node]
			record[3], record[4] = strconv.Itoa(hub+1), asText(s.Name(hub))
		}
		records = append(records, record)
	}
	if s.Instance.Tours == nil {
		return records
	}
	places := make([][2]string, len(records))
	places[0] = [2]string{"tour", "stop"}
	for k, tour := range s.Solution.Tours {
		for stop, node := range tour[1:] {
			places[1+node] = [2]string{strconv.Itoa(k + 1), strconv.Itoa(stop + 1)}
		}
	}
	for line := range records {
		records[line] = append(records[line], places[line][:]...)
	}
	return records
}

// planFiles are the flags that name further files for a plan.
type planFiles struct{ tables, geoJSON string }

func (f *planFiles) bind(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.tables, "tables", "", "write the costs, hubs, tours, allocation, links and routes as CSV files in this `folder`")
	cmd.Flags().StringVar(&f.geoJSON, "geojson", "", "write the network to this GeoJSON `file`; it needs latitudes and longitudes")
}

func (f *planFiles) tablePath(name string) string { return filepath.Join(f.tables, name+".csv") }

// check fails before any work is done if a file cannot be written, is an input, or is named twice.
func (f *planFiles) check(cmd *cobra.Command, inputs []string, otherOutputs ...string) error {
	if err := checkOutput(cmd, "geojson", inputs...); err != nil {
		return err
	}
	paths := slices.Concat(otherOutputs, []string{f.geoJSON})
	if cmd.Flags().Changed("tables") {
		if err := os.MkdirAll(f.tables, 0o777); err != nil {
			return fmt.Errorf("--tables: %w", err)
		}
		for _, name := range append(plan.TableNames(), "curve") {
			if err := checkPath("tables", f.tablePath(name), inputs); err != nil {
				return err
			}
			paths = append(paths, f.tablePath(name))
		}
	}
	for k, path := range paths {
		isSame := func(other string) bool { return other != "" && filepath.Clean(other) == filepath.Clean(path) }
		if k >= len(otherOutputs) && slices.ContainsFunc(paths[:k], isSame) {
			return usagef("two flags would write %s", path)
		}
	}
	return nil
}

// save writes every table, even one with no rows, so that none is left over from an earlier solve.
func (f *planFiles) save(p *plan.Plan, curve []scenario) (err error) {
	if f.geoJSON != "" {
		err = atomicfile.Write(f.geoJSON, p.WriteGeoJSON)
	}
	if f.tables == "" {
		return err
	}
	for _, table := range append(p.Tables(), curveTable(curve)) {
		err = errors.Join(err, atomicfile.Write(f.tablePath(table.Name), func(w io.Writer) error { return writeCSV(w, recordsOf(table)) }))
	}
	return err
}

func recordsOf(table plan.Table) [][]string {
	records := [][]string{table.Headings}
	for k := range table.Len {
		record := make([]string, len(table.Headings))
		for j, cell := range table.Row(k) {
			record[j] = asText(cell.Text)
			if cell.Number != nil {
				record[j] = number(*cell.Number).exact()
			}
		}
		records = append(records, record)
	}
	return records
}
