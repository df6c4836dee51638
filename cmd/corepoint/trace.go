package main

import (
	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/report"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/trace"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/model"
)

// observer returns what watches a decomposition: the progress line, --trace and --report, or nil if nothing does.
// The instance is nil unless the problem is one of hubs.
func (s *session) observer(in *hlrp.Instance) benders.Observer {
	var all observers
	if s.progress != nil {
		all = append(all, s.progress)
	}
	if s.report != "" {
		s.recorder = report.NewRecorder(s.start, in)
		all = append(all, s.recorder)
	}
	if s.trace {
		narrator := trace.Benders(s.cmd.ErrOrStderr(), variableNames(in))
		if s.recorder != nil {
			narrator = s.recorder.Narrating(narrator)
		}
		all = append(all, narrator)
	}
	if all == nil {
		return nil
	}
	return all
}

// watchSearch returns the observer of a MIP for --trace and --report, or nil, and what must follow its solve.
func (s *session) watchSearch(p *model.Problem, disabled bnb.Technique) (observe func(bnb.Event), finish func(bnb.Result)) {
	method, end := "Branch-and-cut", func(bnb.Result) {}
	if disabled == trace.Plain {
		method = "Branch-and-bound"
	}
	if s.trace {
		story := trace.Search(s.cmd.ErrOrStderr(), p, disabled)
		observe, end = story.Observe, story.End
	}
	if s.record(p, method) {
		observe = both(observe, s.recorder.Search())
	}
	if observe == nil {
		return nil, end
	}
	inOrder := trace.NewSequencer(p.Sense, observe)
	return inOrder.Observe, func(result bnb.Result) {
		inOrder.Flush()
		end(result)
	}
}

// both joins two observers, of which either may be nil.
func both[Event any](first, second func(Event)) func(Event) {
	switch {
	case first == nil:
		return second
	case second == nil:
		return first
	}
	return func(event Event) {
		first(event)
		second(event)
	}
}

func variableNames(in *hlrp.Instance) func(*model.Problem, model.Var) string {
	if in == nil {
		return nil
	}
	return report.HubVariables(in)
}

type observers []benders.Observer

func (all observers) Observe(event benders.Event) {
	for _, observer := range all {
		observer.Observe(event)
	}
}
