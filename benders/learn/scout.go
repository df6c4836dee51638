package learn

import (
	"context"
	"fmt"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn/internal/scout"
	"github.com/corepoint/corepoint/model"
)

// Survey is what a [Scout] reads: a location problem as n places, each both a client and a possible site.
// Matrices are stored row after row. Costs are in units of what the clients of one open site pay, and distances in
// units of the gap between open sites.
type Survey struct {
	Features []float32 // n × 7, each of about unit size; the problem chooses their meaning
	Guess    []float32 // how open each site is by a greedy rule
	Opening  []float32 // the cost of opening each site
	Cost     []float32 // n × n: roughly what a client pays at a site, beyond what it pays at its best
	Distance []float32 // n × n

	Fewest, Most float32 // the limits on the number of open sites
}

// Surveyor is a problem whose master chooses among sites. [Collect] makes a [Scout] an example of each subproblem that is one.
type Surveyor interface {
	Survey() *Survey
	Sites() []model.Var // the master's variable that opens each site, or −1 where none can be opened
}

// PredictSites returns how likely each site is to be open. A policy that is no [Scout], or whose weights give no number,
// returns an error.
func (p *Policy) PredictSites(problem Surveyor) ([]float64, error) {
	m, ok := p.model.(scoutModel)
	if !ok {
		return nil, fmt.Errorf("a policy of the kind %s reads the master's state, not a survey", p.Kind())
	}
	return m.PredictSites(problem)
}

// IsScout reports whether the policy reads a [Survey], and so serves only location problems. Other policies of the kind
// `learned` read the master's relaxation.
func (p *Policy) IsScout() bool {
	_, ok := p.model.(scoutModel)
	return ok
}

// scoutModel is the model of the kind [Scout].
type scoutModel struct{ *scout.Network }

func (scoutModel) kind() Kind                     { return Scout }
func (m scoutModel) selector() benders.Selector   { return scoutSelector{m} }
func (scoutModel) twin() (policyModel, error)     { return scoutModel{scout.New(0)}, nil }
func (scoutModel) examples(file sampleHeader) int { return file.Lessons }

// The network is small, and learns well in larger steps than the paper's.
func (scoutModel) recipe() recipe {
	return recipe{batchSize: 8, rate: 3e-3, source: "location problems that have a survey"}
}

func (m scoutModel) PredictSites(problem Surveyor) ([]float64, error) {
	return m.Predict((*scout.Survey)(problem.Survey()))
}

func (m scoutModel) loss(_ context.Context, s *student, shown *demonstration, example int, _ bool) (cut, point *tensor, err error) {
	if example >= len(shown.Lessons) {
		return nil, nil, errChanged
	}
	point, err = m.Loss(s.tape, &shown.Lessons[example])
	return scalar(s.tape, 0), point, err
}

// scoutLesson is what a solve teaches a scout.
func (e *expert) scoutLesson(problem Surveyor) scout.Lesson {
	l := scout.Lesson{Survey: scout.Survey(*problem.Survey())}
	for _, v := range problem.Sites() {
		optimum, visited := 0.0, 0.0
		if v >= 0 {
			optimum, visited = e.optimum[v], (e.optimum[v]+e.rootSum[v])/float64(e.rootRounds+1)
		}
		l.Optimum, l.Visited = append(l.Optimum, float32(optimum)), append(l.Visited, float32(visited))
	}
	return l
}

// scoutSelector serves programs that hand a scout over as a selector. A solver that can start from a prediction finds
// the method PredictSites on it. Where that is hidden, as behind a wrapper, the scout works in the first round instead.
type scoutSelector struct{ scoutModel }

// Select separates at the master's point, and in the first round also at the solution to which the prediction leads.
func (s scoutSelector) Select(ctx context.Context, state *benders.State) ([]benders.Choice, error) {
	choices := []benders.Choice{{Point: state.Point}}
	if state.Round > 0 {
		return choices, nil
	}
	if solution := s.predictSolution(ctx, state.Problem); solution != nil {
		choices = append(choices, benders.Choice{Point: solution})
	}
	return choices, nil
}

// predictSolution has the problem's heuristic round the predicted chances. It returns nil if that cannot be done.
func (s scoutSelector) predictSolution(ctx context.Context, problem *benders.Problem) []float64 {
	surveyor, ok := problem.Subproblem.(Surveyor)
	if !ok || problem.Heuristic == nil {
		return nil
	}
	chances, err := s.PredictSites(surveyor)
	sites := surveyor.Sites()
	if err != nil || len(chances) != len(sites) {
		return nil
	}
	point := make([]float64, len(problem.Master.Vars))
	for k, site := range sites {
		if site >= 0 {
			point[site] = chances[k]
		}
	}
	return problem.Heuristic(ctx, point)
}
