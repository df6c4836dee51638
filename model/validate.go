package model

import (
	"errors"
	"fmt"
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
)

// Validate returns an error that names the first piece of meaningless data: a NaN, an infinite
// coefficient, a lower bound of +∞ or an upper bound of −∞, or a variable that is unknown or repeated
// within a row. A lower bound above its upper bound is not an error; it makes the problem infeasible.
func (p *Problem) Validate() error {
	if p == nil {
		return errors.New("the problem is nil")
	}
	if p.objectiveErr != nil {
		return p.objectiveErr
	}
	if p.Sense != Minimize && p.Sense != Maximize {
		return fmt.Errorf("sense %d is neither Minimize nor Maximize", p.Sense)
	}
	if !numeric.IsFinite(p.Offset) {
		return fmt.Errorf("the objective's constant is %v", p.Offset)
	}
	for j, v := range p.Vars {
		if err := validateBounds(v.Lower, v.Upper); err != nil {
			return fmt.Errorf("%s: %w", p.describeVar(j), err)
		}
		if !numeric.IsFinite(v.Cost) {
			return fmt.Errorf("%s: the cost is %v", p.describeVar(j), v.Cost)
		}
	}
	lastRow := make([]int, len(p.Vars))
	for i := range p.Rows {
		if err := p.validateRow(i, lastRow); err != nil {
			return fmt.Errorf("%s: %w", p.describeRow(i), err)
		}
	}
	for k, q := range p.Quadratic {
		if !p.has(q.I) || !p.has(q.J) {
			return fmt.Errorf("quadratic term %d: variables %d and %d are not both among the %d of the problem", k, q.I, q.J, len(p.Vars))
		}
		if !numeric.IsFinite(q.Coef) {
			return fmt.Errorf("quadratic term %d: the coefficient is %v", k, q.Coef)
		}
	}
	return nil
}

// validateRow checks row i. lastRow holds, for each variable, one more than the last row it was seen in.
func (p *Problem) validateRow(i int, lastRow []int) error {
	row := &p.Rows[i]
	for _, t := range row.Terms {
		switch {
		case !p.has(t.Var):
			return fmt.Errorf("variable %d is not among the %d of the problem", t.Var, len(p.Vars))
		case !numeric.IsFinite(t.Coef):
			return fmt.Errorf("the coefficient of %s is %v", p.describeVar(int(t.Var)), t.Coef)
		case lastRow[t.Var] == i+1:
			return fmt.Errorf("%s appears twice", p.describeVar(int(t.Var)))
		}
		lastRow[t.Var] = i + 1
	}
	return validateBounds(row.Lower, row.Upper)
}

func validateBounds(lower, upper float64) error {
	if math.IsNaN(lower) || math.IsInf(lower, 1) {
		return fmt.Errorf("the lower bound is %v", lower)
	}
	if math.IsNaN(upper) || math.IsInf(upper, -1) {
		return fmt.Errorf("the upper bound is %v", upper)
	}
	return nil
}

func (p *Problem) has(v Var) bool { return v >= 0 && int(v) < len(p.Vars) }
