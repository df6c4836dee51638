package study

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/hlrp"
)

// page is a summary in Markdown, with the figures that it links to.
type page struct {
	strings.Builder
	figures []figure
}

func (p Plan) summarize(validation, test []result, chosen choices) *page {
	out := new(page)
	out.method(p, slices.Concat(validation, test))
	for _, routing := range p.Routings {
		results := withRouting(test, routing)
		if slices.Contains(p.Aggregations, summed) {
			asInPaper := p.allAt(summed)
			maps.DeleteFunc(asInPaper, func(strategy, _ string) bool { return p.ChosenOnly && len(validation) > 0 && isControl(strategy) })
			out.section(routing, summed, "one summed cut", p.contest(results, asInPaper))
		}
		if len(validation) > 0 {
			out.choices(p, routing, withRouting(validation, routing), chosen[routing])
			out.section(routing, "best", "each strategy's best aggregation", p.contest(results, chosen[routing]))
		} else if only := p.Aggregations[0]; only != summed {
			out.section(routing, only, "aggregation "+only, p.contest(results, p.allAt(only)))
		}
	}
	return out
}

func (out *page) method(p Plan, results []result) {
	clock, policies := "wall-clock", fmt.Sprintf("trained on %d instances of each size, with %d for validation; the paper's for %d epochs", p.Training, p.Validation, p.Epochs)
	if p.CPUTime {
		clock = "processor"
	}
	if p.Shipped {
		policies = "as shipped"
	}
	builds := each(results, func(r result) string { return r.Build })
	slices.Sort(builds)
	fmt.Fprintf(out, `# Study

- Sizes %s; gap %.4g%%; pool of %d; one thread; time limit %v.
- Policies: %s.
- Build: %s.
- Times are geometric means of %s milliseconds, with inference and the pool. An unsolved run counts as the limit.
- Rounds and nodes are means. A speed-up is the geometric mean of the rival's time over the strategy's.
- Wins are in percent of all instances. It is a tie if both fail, or if the gap closes before either is called.
- Brackets hold 95%% intervals from %d bootstrap samples of the instances.
`, list(p.Sizes), 100*p.Gap, p.PoolSize, p.TimeLimit, policies, strings.Join(slices.Compact(builds), "; "), clock, resamples)
}

// choices shows the times from which the aggregations were chosen.
func (out *page) choices(p Plan, routing hlrp.Routing, validation []result, chosen map[string]string) {
	fmt.Fprintf(out, "\n## Routing %s: time on %d validation instances\n", routing, len(validation))
	contests := each(p.Aggregations, func(aggregation string) contest { return p.contest(validation, p.allAt(aggregation)) })
	rows := [][]string{slices.Concat([]string{"strategy"}, p.Aggregations, []string{"chosen"})}
	for _, strategy := range p.Strategies {
		times := each(contests, func(c contest) string { return brief(c.typicalTime(strategy)) })
		rows = append(rows, slices.Concat([]string{strategy}, times, []string{chosen[strategy]}))
	}
	out.table(rows)
}

// section reports the test instances of one routing at one choice of aggregations.
func (out *page) section(routing hlrp.Routing, key, description string, c contest) {
	if len(c.results) == 0 || len(c.entrants) == 0 {
		return
	}
	title := fmt.Sprintf("Routing %s, %s", routing, description)
	fmt.Fprintf(out, "\n## %s\n", title)
	for _, family := range c.split(byFamily) {
		fmt.Fprintf(out, "\n### Test instances: %s (%d)\n", family.results[0].family, len(family.results))
		out.table(strategyTable(family))
		out.table(duelTable(family))
	}
	fmt.Fprint(out, "\n### Time by size\n")
	out.table(sizeTable(c))
	figures := draw(c, fmt.Sprintf("%s-%s", routing, key), title)
	fmt.Fprintln(out)
	for _, f := range figures {
		fmt.Fprintf(out, "- [%s](%s/%s.svg) ([PDF](%[2]s/%[3]s.pdf))\n", f.Title, figureDirectory, f.name)
	}
	out.figures = append(out.figures, figures...)
}

func strategyTable(c contest) [][]string {
	rival := baseline
	if !c.has(rival) {
		rival = c.entrants[0]
	}
	rows := [][]string{{"strategy", "solved", "time, ms", "selector, %", "rounds", "nodes", "wins over " + rival + ", %"}}
	for _, strategy := range c.entrants {
		runs, solved, wins := c.runs[strategy], 0, ""
		for _, made := range runs {
			if made.solved() {
				solved++
			}
		}
		if strategy != rival {
			wins = c.duel(strategy, rival).wins.String()
		}
		rows = append(rows, []string{
			strategy, strconv.Itoa(solved), geometricMean(c.times(strategy)).String(), brief(selectorShare(runs)),
			mean(each(runs, func(r run) float64 { return float64(r.Rounds) })).String(),
			mean(each(runs, func(r run) float64 { return float64(r.Nodes) })).String(),
			wins,
		})
	}
	return rows
}

// selectorShare returns the percentage of the runs' time that was spent in their selectors.
func selectorShare(runs []run) float64 {
	total := floats.Sum(each(runs, func(r run) float64 { return r.Seconds }))
	if total == 0 {
		return 0
	}
	return 100 * floats.Sum(each(runs, func(r run) float64 { return r.SelectorSeconds })) / total
}

// duelTable sets each trained policy against the baseline, the fastest classical strategies and its controls.
func duelTable(c contest) [][]string {
	rows := [][]string{{"policy", "rival", "speed-up", "wins, %", "ties", "rounds over the rival's"}}
	for _, name := range c.entrants {
		s := strategyNamed(name)
		if s.kind == "" || s.untrained {
			continue
		}
		stabilized := c.fastest(baseline, smallPool, "papadakos", "inout")
		rivals := slices.Concat([]string{baseline, withoutPool, smallPool, stabilized, c.fastest(stabilized, "classic")}, s.controls)
		if name == string(learn.MagnantiWong) { // as in the paper's third figure
			rivals = append(rivals, string(learn.LastIterationDual))
		}
		for k, rival := range rivals {
			if c.has(rival) && !slices.Contains(rivals[:k], rival) {
				d := c.duel(name, rival)
				rows = append(rows, []string{name, rival, d.speedUp.String(), d.wins.String(), strconv.Itoa(d.ties), d.rounds.String()})
			}
		}
	}
	return rows
}

func sizeTable(c contest) [][]string {
	groups := c.split(byGroup)
	rows := [][]string{append([]string{"strategy"}, each(groups, func(g contest) string { return g.results[0].group })...)}
	for _, strategy := range c.entrants {
		rows = append(rows, append([]string{strategy}, each(groups, func(g contest) string { return brief(g.typicalTime(strategy)) })...))
	}
	return rows
}

// table writes a heading and rows, padded so that they can be read as plain text. It skips a table without rows.
func (out *page) table(rows [][]string) {
	if len(rows) < 2 {
		return
	}
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for k, cell := range row {
			widths[k] = max(widths[k], utf8.RuneCountInString(cell))
		}
	}
	rule := each(widths, func(width int) string { return strings.Repeat("-", width) })
	fmt.Fprintln(out)
	for _, row := range slices.Insert(rows, 1, rule) {
		for k, cell := range row {
			fmt.Fprintf(out, "| %-*s ", widths[k], cell)
		}
		fmt.Fprintln(out, "|")
	}
}

func list(numbers []int) string { return strings.Join(each(numbers, strconv.Itoa), ", ") }
