package simplex

import (
	"fmt"
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// SetBounds changes the bounds of a variable. A lower bound above the upper one makes the LP infeasible.
func (lp *LP) SetBounds(v model.Var, lower, upper float64) error {
	if err := lp.data.checkVar(v); err != nil {
		return err
	}
	if err := checkBounds(lower, upper); err != nil {
		return fmt.Errorf("simplex: variable %d: %w", v, err)
	}
	lp.data.setBounds(int(v), lower, upper)
	return nil
}

// SetRowBounds changes the bounds of row i.
func (lp *LP) SetRowBounds(i int, lower, upper float64) error {
	if err := lp.data.checkRow(i); err != nil {
		return err
	}
	if err := checkBounds(lower, upper); err != nil {
		return fmt.Errorf("simplex: row %d: %w", i, err)
	}
	lp.data.setBounds(lp.data.n+i, lower, upper)
	return nil
}

// SetCost changes the cost of a variable.
func (lp *LP) SetCost(v model.Var, cost float64) error {
	if err := lp.data.checkVar(v); err != nil {
		return err
	}
	if !numeric.IsFinite(cost) {
		return fmt.Errorf("simplex: variable %d: the cost is %v", v, cost)
	}
	if cost != lp.data.given[v].cost {
		lp.data.given[v].cost = cost
		lp.data.loadCost(int(v))
		lp.reduced.known, lp.data.hasNoRay, lp.tolerances.typicalCost = false, false, 0
	}
	return nil
}

// catchUp applies the pending edits between two solves. The proved bound keeps to the bounds of the last one.
func (lp *LP) catchUp() {
	if len(lp.data.edited) > 0 && lp.status == model.Optimal {
		lp.proof.refresh()
	}
	lp.refresh()
}

func checkBounds(lower, upper float64) error {
	if math.IsNaN(lower) || lower == infinity {
		return fmt.Errorf("the lower bound is %v", lower)
	}
	if math.IsNaN(upper) || upper == -infinity {
		return fmt.Errorf("the upper bound is %v", upper)
	}
	return nil
}
