package study

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/corepoint/corepoint/bench/study/internal/chart"
	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/internal/numeric"
)

const figureDirectory = "figures"

type figure struct {
	chart.Figure
	name string // of its files, without the extension
}

// draw returns those of the paper's three figures whose strategies took part, and a performance profile.
func draw(c contest, stem, subtitle string) []figure {
	mw, lid := string(learn.MagnantiWong), string(learn.LastIterationDual)
	var figures []figure
	for k, pair := range [][2]string{{baseline, mw}, {baseline, lid}, {mw, lid}} {
		if !c.has(pair[0]) || !c.has(pair[1]) {
			continue
		}
		f := figure{name: fmt.Sprintf("%s-figure%d", stem, k+1), Figure: chart.Figure{
			Title: fmt.Sprintf("Figure %d: %s against %s", k+1, pair[0], pair[1]), Subtitle: subtitle,
			X: chart.Axis{Label: "instances, in order of the time of " + pair[0]}, Y: chart.Axis{Label: "time, ms", Log: true},
		}}
		for _, group := range c.split(byGroup) {
			f.Panels = append(f.Panels, timePanel(group, pair[0], pair[1]))
		}
		figures = append(figures, f)
	}
	profile := figure{name: stem + "-profile", Figure: chart.Figure{
		Title: "Performance profile", Subtitle: subtitle,
		X: chart.Axis{Label: "time over the fastest strategy's", Log: true}, Y: chart.Axis{Label: "instances solved, %"},
	}}
	profile.Panels = each(c.split(byFamily), profilePanel)
	return append(figures, profile)
}

// timePanel shows the time on each instance: one strategy's as a rising line, and the other's as dots.
func timePanel(c contest, first, second string) chart.Panel {
	own, other := c.times(first), c.times(second)
	order := numeric.Indices(len(own))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(own[a], own[b]) })
	line, dots := series(first, chart.Line), series(second, chart.Dots)
	for rank, k := range order {
		line.Points = append(line.Points, chart.Point{X: float64(rank + 1), Y: own[k]})
		dots.Points = append(dots.Points, chart.Point{X: float64(rank + 1), Y: other[k]})
	}
	title := fmt.Sprintf("%s: %s wins %.0f%%", c.results[0].group, second, c.duel(second, first).wins.value)
	return chart.Panel{Title: title, Series: []chart.Series{line, dots}}
}

// profilePanel shows the share of instances that each strategy solves within a factor of the fastest.
// The baseline without its pool is left out, since nobody can run it.
func profilePanel(c contest) chart.Panel {
	field := slices.DeleteFunc(slices.Clone(c.entrants), func(strategy string) bool { return strategy == withoutPool })
	panel := chart.Panel{Title: fmt.Sprintf("%s: %d instances", c.results[0].family, len(c.results))}
	for _, strategy := range field {
		steps := series(strategy, chart.Steps)
		steps.Points = []chart.Point{{X: 1, Y: 0}}
		for k, ratio := range c.ratios(strategy, field) {
			steps.Points = append(steps.Points, chart.Point{X: ratio, Y: 100 * float64(k+1) / float64(len(c.results))})
		}
		panel.Series = append(panel.Series, steps)
	}
	return panel
}

// series gives a strategy a style of its own, the same in every figure.
func series(name string, mark chart.Mark) chart.Series {
	return chart.Series{Name: name, Mark: mark, Style: slices.IndexFunc(strategies(), func(s strategy) bool { return s.name == name })}
}
