package engine

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/report"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/trace"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// Request is a problem, and the way to solve it.
type Request struct {
	Model    string   `json:"model"`  // in LP format
	Cities   *Cities  `json:"cities"` // in place of a model
	Strategy Strategy `json:"strategy"`
}

// Reply is the state of a solve. The last one has a Page or an Error.
type Reply struct {
	Error     string `json:"error"`
	Status    string `json:"status"`
	Objective string `json:"objective"`
	Bound     string `json:"bound"`
	Rounds    int    `json:"rounds"`
	Nodes     int    `json:"nodes"`
	Millis    int64  `json:"millis"`
	Hubs      []int  `json:"hubs"`
	Trace     string `json:"trace"`
	Page      string `json:"page"` // the report
}

const progressInterval = 100 * time.Millisecond

// Solve returns the last reply to a request. Until then it tells of its progress, a few times a second.
func Solve(ctx context.Context, request Request, progress func(Reply)) (Reply, error) {
	switch {
	case request.Cities == nil:
		return solveModel(ctx, request.Model, request.Strategy, progress)
	case request.Model != "":
		return Reply{}, errors.New("the request has both a model and cities")
	}
	return solveHubs(ctx, *request.Cities, request.Strategy, progress)
}

// watcher observes a solve for the report, the trace and the scoreboard.
type watcher struct {
	recorder    *report.Recorder
	narrator    benders.Observer
	story       strings.Builder
	progress    func(Reply)
	start, told time.Time
}

// newWatcher starts the clock. The instance is nil for a model.
func newWatcher(in *hlrp.Instance, progress func(Reply)) *watcher {
	w := &watcher{start: time.Now(), progress: progress}
	var names func(*model.Problem, model.Var) string
	if in != nil {
		names = report.HubVariables(in)
	}
	w.recorder = report.NewRecorder(w.start, in)
	w.narrator = w.recorder.Narrating(trace.Benders(&w.story, names))
	return w
}

func (w *watcher) Observe(e benders.Event) {
	w.recorder.Observe(e)
	w.narrator.Observe(e)
	if time.Since(w.told) >= progressInterval {
		w.told = time.Now()
		w.progress(w.reply("solving", benders.Result{Objective: e.Objective, Bound: e.Bound, Rounds: e.Rounds, Nodes: e.Nodes}))
	}
}

func (w *watcher) reply(status string, r benders.Result) Reply {
	return Reply{
		Status: status, Objective: spell(r.Objective), Bound: spell(r.Bound), Rounds: r.Rounds, Nodes: r.Nodes,
		Millis: (time.Since(w.start) - w.recorder.NarrationTime()).Milliseconds(),
	}
}

// finish returns the last reply. The summary holds what only the caller knows.
func (w *watcher) finish(result benders.Result, summary report.Summary) (Reply, error) {
	reply := w.reply(result.Status.String(), result)
	summary.Bound, summary.Objective, summary.Optimal = result.Bound, result.Objective, result.Status == model.Optimal
	summary.Answer = append([]report.Line{{Label: "Status", Text: reply.Status}}, summary.Answer...)
	var page strings.Builder
	err := w.recorder.Write(&page, summary)
	reply.Page, reply.Trace, reply.Hubs = page.String(), w.story.String(), summary.Solution.Hubs
	return reply, err
}

// spell writes seven digits, which is as many as the solvers' gaps leave certain.
func spell(value float64) string {
	if !numeric.IsFinite(value) {
		return "none"
	}
	return strconv.FormatFloat(value+0, 'g', 7, 64)
}
