package study

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/corepoint/corepoint/benders/learn"
)

// group is the results that make one row or column of a table.
type group struct {
	title   string
	limit   float64 // in seconds
	results []result
	timing  *learn.Timing // of its policy
}

// times counts an unsolved run as the limit. It is empty if the strategy was not run.
func (g group) times(strategy string) (times []float64) {
	for _, r := range g.results {
		switch made, ok := r.find(automatically(strategy)); {
		case ok && made.solved():
			times = append(times, max(made.Seconds, 1e-6))
		case ok:
			times = append(times, g.limit)
		}
	}
	return times
}

// speed returns a strategy's speed as a multiple of a rival's, or nothing if either was not run.
func (g group) speed(strategy, rival string) string {
	ours, ratios := g.times(strategy), g.times(rival)
	if len(ours) == 0 || len(ours) != len(ratios) {
		return ""
	}
	for k := range ratios {
		ratios[k] /= ours[k]
	}
	return meanOfFew(each(ratios, math.Log)).exp().String()
}

// unsolved says how many of the runs, by any strategy, have not closed the gap.
func (g group) unsolved() string {
	count, all := 0, 0
	for _, r := range g.results {
		for _, made := range r.Runs {
			all++
			if !made.solved() {
				count++
			}
		}
	}
	return fmt.Sprintf("%d of %d", count, all)
}

// baseline returns the milliseconds, rounds and nodes with no policy.
func (g group) baseline() []string {
	var rounds, nodes []float64
	for _, r := range g.results {
		made, _ := r.find(automatically(noPolicy))
		rounds, nodes = append(rounds, float64(made.Rounds)), append(nodes, float64(made.Nodes))
	}
	return []string{brief(1000 * geometricMean(g.times(noPolicy)).value), brief(mean(rounds).value), brief(mean(nodes).value)}
}

// groups sorts results by their policy, with the public instances apart.
func (s *study) groups(results []result) (groups []group, err error) {
	for _, c := range s.courses() {
		path, err := s.coursePolicy(c)
		if err != nil {
			return nil, err
		}
		policy, err := learn.ReadPolicyFile(path)
		if err != nil {
			return nil, err
		}
		if policy.Timing() == nil {
			return nil, fmt.Errorf("%s has not been timed; remove it to train it again", path)
		}
		for _, part := range []struct{ group, title string }{{"", c.name()}, {publicGroup, c.family.Name + "-" + publicGroup}} {
			own := slices.DeleteFunc(slices.Clone(results), func(r result) bool { return r.family != c.name() || r.group != part.group })
			if len(own) > 0 {
				groups = append(groups, group{part.title, s.TimeLimit.Seconds(), own, policy.Timing()})
			}
		}
	}
	return groups, nil
}

func (s *study) summarizeFamilies(validation, test []result) (*page, error) {
	oracles, err := s.groups(validation)
	if err != nil {
		return nil, err
	}
	tests, err := s.groups(test)
	if err != nil {
		return nil, err
	}
	out := new(page)
	out.familyMethod(s.Plan, slices.Concat(validation, test))
	out.WriteString("\n## What training gains\n\nThe policy is the method that training chose on validation instances. `auto` uses it if its gain there was real.\n")
	out.table(gainTable(tests))
	generated := slices.DeleteFunc(tests, func(g group) bool { return g.results[0].group == publicGroup })
	out.WriteString("\n## Controls\n\nThe speed of each method over no policy.\n")
	out.table(methodTable(generated, 1, func(g group, strategy string) string { return g.speed(strategy, noPolicy) }))
	out.WriteString("\nThe speed of the network over each control.\n")
	out.table(methodTable(generated, 2, func(g group, strategy string) string { return g.speed(network, strategy) }))
	if len(oracles) == 0 {
		out.WriteString("\nThe oracles have not been measured. The stage validate does that.\n")
		return out, nil
	}
	out.WriteString("\n## Oracles\n\nThe speed over no policy when an answer is given for nothing, on validation instances.\n")
	out.table(oracleTable(oracles))
	return out, nil
}

func (out *page) familyMethod(p Plan, results []result) {
	clock := "wall-clock"
	if p.CPUTime {
		clock = "processor"
	}
	var sizes []string
	for _, c := range p.courses() {
		sizes = append(sizes, fmt.Sprint(c.name(), " ", c.size))
	}
	builds := each(results, func(r result) string { return r.Build })
	slices.Sort(builds)
	fmt.Fprintf(out, `# Study of families

- Sizes: %s; gap %.4g%%; one thread; time limit %v.
- Each policy is trained on %d instances, and validated on %d.
- Build: %s.
- Times are geometric means of %s milliseconds, with reading the policy. An unsolved run counts as the limit.
- Rounds and nodes are means. A speed is the geometric mean of the rival's time over the method's.
- Brackets hold 95%% intervals: Student's, on the logarithms of the ratios.
`, strings.Join(sizes, ", "), 100*p.Gap, p.TimeLimit, p.Training, p.Tuning, strings.Join(slices.Compact(builds), "; "), clock)
}

func gainTable(groups []group) [][]string {
	rows := [][]string{{"Instances", "Count", "No policy: ms", "rounds", "nodes", "Shortcuts", "Policy", "In training", "Used by auto", "On test", "The network on test", "Unsolved runs"}}
	for _, g := range groups {
		strategy, used := string(g.timing.Chosen), "no"
		if g.results[0].group == publicGroup {
			strategy = shipped
		}
		if g.timing.Gain.IsReal() {
			used = "yes"
		}
		rows = append(rows, slices.Concat([]string{g.title, strconv.Itoa(len(g.results))}, g.baseline(), []string{
			strings.Join(g.timing.Shortcuts, ", "), string(g.timing.Chosen), g.timing.Gain.String(), used, g.speed(strategy, noPolicy), g.speed(network, noPolicy), g.unsolved(),
		}))
	}
	return rows
}

// methodTable has a row for each method but the first few, and a column for each group.
func methodTable(groups []group, skipped int, cell func(g group, strategy string) string) [][]string {
	rows := [][]string{append([]string{"Method"}, each(groups, func(g group) string { return g.title })...)}
	for _, strategy := range (&membership{course: course{days: true}}).strategies()[skipped:] {
		rows = append(rows, append([]string{strategy}, each(groups, func(g group) string { return cell(g, strategy) })...))
	}
	return rows
}

func oracleTable(groups []group) [][]string {
	rows := [][]string{{"Instances", "Count", "No policy: ms", "rounds", "nodes", "Incumbent", "Duals", "Core point", "Branching", "Unsolved runs"}}
	for _, g := range groups {
		speeds := each([]string{incumbentOracle, dualsOracle, coreOracle, branchingOracle}, func(o string) string { return g.speed(o, noPolicy) })
		rows = append(rows, slices.Concat([]string{g.title, strconv.Itoa(len(g.results))}, g.baseline(), speeds, []string{g.unsolved()}))
	}
	return rows
}
