package report

import (
	_ "embed" // for the parts of the page
	"encoding/json"
	"io"
	"slices"
	"strings"

	"github.com/corepoint/corepoint/cmd/corepoint/internal/plan"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/model"
)

var (
	//go:embed page/page.html
	frame string
	//go:embed page/page.css
	style string
	//go:embed page/draw.js
	drawScript string
	//go:embed page/map.js
	mapScript string
	//go:embed page/graph.js
	graphScript string
	//go:embed page/cuts.js
	cutsScript string
	//go:embed page/walk.js
	walkScript string
	//go:embed page/rounds.js
	roundsScript string
	//go:embed page/charts.js
	chartsScript string
)

// Summary is what a page says beside the record.
type Summary struct {
	Title         string
	Input, Answer []Line // what was read and assumed, and what was found

	Bound, Objective float64 // at the end; not finite where there is none
	Optimal          bool
	X                []float64     // of a model that is solved whole
	Solution         hlrp.Solution // of a hub problem
	Tables           []plan.Table  // of that solution
	Curve            [][2]float64  // the cost of each number of hubs, if they were compared
	Predicted        bool          // a network chose the core points
}

// Line is a labelled line of text. One with no label continues the line before.
type Line struct{ Label, Text string }

// record is the data that the page's scripts draw.
type record struct {
	Seconds   number       `json:"seconds"`
	Predicted bool         `json:"predicted"`
	Network   *network     `json:"network"`
	Curve     [][2]float64 `json:"curve"`
	Moments   []moment     `json:"moments"`
	Rounds    []round      `json:"rounds"`
	Landscape *landscape   `json:"landscape"`
	Walk      *walk        `json:"walk"`
	Tree      tree         `json:"tree"`
	Nodes     int          `json:"nodes"` // with those of which the solver did not tell
	Shares    []share      `json:"shares"`

	// The entries of a general model's views, and how many variables its master has.
	Variables  []string `json:"variables"`
	MasterSize int      `json:"masterSize"`
}

// Write ends the recording and writes the page.
func (r *Recorder) Write(w io.Writer, summary Summary) error {
	data, err := json.Marshal(r.finish(summary)) // It escapes <, > and &, so no name can end the script element.
	if err != nil {
		return err
	}
	// One pass, so that nothing in a name is taken for a placeholder.
	_, err = strings.NewReplacer(
		"{{title}}", escape(summary.Title),
		"{{input}}", definitions(summary.Input),
		"{{answer}}", definitions(summary.Answer),
		"{{tables}}", sections(summary.Tables),
		"{{style}}", style,
		"{{record}}", string(data),
		"{{script}}", drawScript+mapScript+graphScript+cutsScript+roundsScript+walkScript+chartsScript,
	).WriteString(w, frame)
	return err
}

// Stop ends the recording, with the final bound and objective. Only the first call counts.
func (r *Recorder) Stop(bound, objective float64) {
	if r.stopped {
		return
	}
	rounds := 0
	if last := r.rounds.last(); last != nil {
		rounds = last.Number
	} else if r.walk != nil {
		rounds = r.tree.Total
	}
	r.noteBounds(rounds, bound, objective)
	r.clock.charge()
	r.stopped = true
}

func (r *Recorder) finish(summary Summary) record {
	r.Stop(summary.Bound, summary.Objective)
	whole := record{
		Seconds: seconds(r.clock.since.Sub(r.start)), Predicted: summary.Predicted, Curve: summary.Curve,
		Moments: r.moments.items, Rounds: slices.Clone(r.rounds.items), Tree: r.tree, Nodes: r.nodes, Shares: r.clock.shares,
	}
	whole.Landscape, whole.Walk = r.drawCuts(whole.Rounds, summary), r.finishWalk(summary.X)
	switch {
	case r.instance != nil:
		breakdown, _ := r.instance.Breakdown(summary.Solution) // It is empty if there is no solution.
		whole.Network = newNetwork(r.instance, summary.Solution, breakdown.Links)
	case len(whole.Rounds) > 0:
		whole.MasterSize = len(r.decomposed().Vars)
		shown := liveliest(whole.Rounds, min(whole.MasterSize, followedVariables))
		for _, j := range shown {
			whole.Variables = append(whole.Variables, r.masterName(model.Var(j)))
		}
		for k, round := range whole.Rounds {
			whole.Rounds[k].Point, whole.Rounds[k].Guide = round.Point.only(shown), round.Guide.only(shown)
		}
	}
	return whole
}

// escape makes text safe within an element or a quoted attribute.
func escape(text string) string {
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;").Replace(strings.ToValidUTF8(text, "\ufffd"))
}
