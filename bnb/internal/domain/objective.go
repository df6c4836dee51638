package domain

// Propagation of the objective (Achterberg 2007, §7.6). A solution of interest satisfies cᵀx ≤ cutoff, and that row implies
// bounds like any other. It says most where the objective is one variable, such as a makespan, that many rows rest on.

import (
	"math"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

// longestObjective is the most terms in an objective that is propagated. Reduced costs do better for a longer one.
const longestObjective = 1000

// objectiveRow is the place of cᵀx ≤ cutoff among the inequalities.
type objectiveRow struct {
	inequality int32 // −1 if there is none
	examined   int   // the length of the trail after it was first propagated with its present limit, or else unexamined
}

const unexamined = math.MaxInt

// watchObjective adds the row, with a limit that nothing reaches.
func (d *Domain) watchObjective(p *milp.Problem) {
	d.objective.inequality = -1
	var terms []model.Term
	for j, cost := range p.Cost {
		if cost != 0 && len(terms) <= longestObjective {
			terms = append(terms, model.Var(j).Times(cost))
		}
	}
	if len(terms) > 0 && len(terms) <= longestObjective {
		d.objective.inequality = int32(len(d.inequalities))
		d.watch(inequality{terms: terms, sign: 1})
		d.inequalities[d.objective.inequality].limit = math.Inf(1)
	}
}

// LimitObjective has propagation use cᵀx ≤ limit, unless it has a lower limit already.
func (d *Domain) LimitObjective(limit float64) {
	if i := d.objective.inequality; i >= 0 && limit < d.inequalities[i].limit {
		d.inequalities[i].limit, d.objective.examined = limit, unexamined
		d.resetSlack(int(i))
	}
}
