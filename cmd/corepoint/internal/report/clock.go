package report

import (
	"slices"
	"time"

	"github.com/corepoint/corepoint/benders"
)

// clock shares the time out among the kinds of work. The solver does one kind at a time, so the shares add up.
type clock struct {
	shares  []share // in the order in which they were first met
	current int
	since   time.Time
}

type share struct {
	Title   string `json:"title"`
	Seconds number `json:"seconds"`
}

func newClock(start time.Time) clock {
	c := clock{shares: []share{{Title: "Reading"}}, since: start}
	c.turnTo("Setting up")
	return c
}

func (c *clock) turnTo(title string) {
	c.charge()
	c.current = slices.IndexFunc(c.shares, func(s share) bool { return s.Title == title })
	if c.current < 0 {
		c.current, c.shares = len(c.shares), append(c.shares, share{Title: title})
	}
}

// charge books the time since the last call to the current work.
func (c *clock) charge() {
	now := time.Now()
	c.shares[c.current].Seconds += seconds(now.Sub(c.since))
	c.since = now
}

// Narrating returns an observer whose time has its own share, so that it is not taken for the solver's.
func (r *Recorder) Narrating(narrator benders.Observer) benders.Observer {
	return benders.ObserverFunc(func(e benders.Event) {
		work := r.clock.shares[r.clock.current].Title
		r.clock.turnTo(narration)
		narrator.Observe(e)
		r.clock.turnTo(work)
	})
}

const narration = "Writing the trace"

// NarrationTime returns how long that observer has taken.
func (r *Recorder) NarrationTime() time.Duration {
	for _, s := range r.clock.shares {
		if s.Title == narration {
			return time.Duration(float64(s.Seconds) * float64(time.Second))
		}
	}
	return 0
}

func seconds(duration time.Duration) number { return number(duration.Seconds()) }

func stepTitle(step benders.Step) string {
	switch step {
	case benders.Relaxing:
		return "Master's relaxation"
	case benders.Selecting:
		return "Choosing cuts"
	case benders.Separating:
		return "Subproblems"
	case benders.Costing:
		return "Integer subproblems"
	case benders.Improving:
		return "Heuristic"
	case benders.Eliminating:
		return "Elimination"
	}
	return "Tree search"
}
