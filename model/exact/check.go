package exact

import (
	"errors"
	"fmt"
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

const (
	// accuracy is the relative duality gap that counts as closed, and the share of its terms up to which a
	// remainder counts as cancelled.
	accuracy = 1e-6

	// objectiveAccuracy is the relative error allowed in a stated objective, which may have been printed in ten digits.
	objectiveAccuracy = 1e-9
)

// Solution is a claim about a problem. A vector that it lacks is nil. The signs are those of package model.
type Solution struct {
	Status    model.Status // Unsolved claims only what the vectors show
	Objective *float64
	X, Ray    []float64 // one entry for each variable
	Duals     []float64 // one entry for each row
	Farkas    []float64 // likewise
}

// Report is what [Check] found. A figure that does not apply is NaN.
type Report struct {
	// Faults says what is wrong with the solution. There are none if it passes.
	Faults []string
	// Notes says what could not be checked.
	Notes []string
	// Proved is Optimal, Infeasible or Unbounded if the solution proves that, and otherwise Unsolved.
	Proved model.Status

	Objective float64 // at the point
	Violation float64 // the most by which the point misses a bound, an integer or a row, forgiven or not
	Violated  string  // the one that it misses by that much
	Gap       float64 // between the objective and the bound that the duals prove
	Margin    float64 // by which a Farkas ray's combined row cannot be met, or at which a ray improves the objective
	Residual  float64 // the largest remainder that was set aside, as a share of its terms
}

// checker gathers the report on one problem.
type checker struct {
	*model.Problem
	report   Report
	isSwitch []bool // by variable, once a point is checked
}

// Check verifies the solution. It returns an error only if the problem is invalid, or the solution does not fit it or
// holds nothing to check.
func Check(p *model.Problem, s Solution) (Report, error) {
	if err := validate(p, s); err != nil {
		return Report{}, err
	}
	none := math.NaN()
	c := checker{Problem: p, report: Report{Objective: none, Violation: none, Gap: none, Margin: none, Residual: none}}
	if s.X != nil && s.Farkas == nil {
		c.checkPoint(s.X, s.Objective)
	}
	shown := model.Unsolved
	isContinuous := !p.HasIntegers() && !p.HasDisjunctions()
	switch {
	case s.Farkas != nil:
		shown = model.Infeasible
		c.checkFarkas(s.Farkas)
	case s.Ray != nil && !p.HasDisjunctions():
		shown = model.Unbounded
		c.checkRay(s.Ray)
	case s.Duals != nil && isContinuous:
		shown = model.Optimal
		c.checkDuals(s.X, s.Duals)
	}
	c.compareClaim(s.Status, shown)
	if len(c.report.Faults) == 0 {
		c.report.Proved = shown
	}
	return c.report, nil
}

// compareClaim holds the stated status against the one that the vectors are meant to show.
func (c *checker) compareClaim(claimed, shown model.Status) {
	isVerdict := claimed == model.Optimal || claimed == model.Infeasible || claimed == model.Unbounded
	switch {
	case !isVerdict || claimed == shown:
		return
	case shown != model.Unsolved:
		c.fault("the status is %s, but the solution holds a proof of %q", claimed, shown)
	case claimed == model.Infeasible:
		c.fault("the status is infeasible, but the solution holds a point and no Farkas ray")
	default:
		c.note("only the point was checked, since the solution holds no proof of %q", claimed)
	}
}

func validate(p *model.Problem, s Solution) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if s.X == nil && s.Farkas == nil {
		return errors.New("the solution holds neither values nor a Farkas ray, so there is nothing to check")
	}
	if s.Objective != nil && !numeric.IsFinite(*s.Objective) {
		return fmt.Errorf("the solution's objective is %v", *s.Objective)
	}
	return errors.Join(
		validateVector("values", s.X, len(p.Vars)), validateVector("ray", s.Ray, len(p.Vars)),
		validateVector("duals", s.Duals, len(p.Rows)), validateVector("Farkas ray", s.Farkas, len(p.Rows)),
	)
}

func validateVector(what string, vector []float64, length int) error {
	if vector != nil && len(vector) != length {
		return fmt.Errorf("there are %d entries in the solution's %s, not %d", len(vector), what, length)
	}
	if k := numeric.FirstNotFinite(vector); k >= 0 {
		return fmt.Errorf("entry %d of the solution's %s is %v", k, what, vector[k])
	}
	return nil
}

func (c *checker) fault(format string, args ...any) {
	c.report.Faults = append(c.report.Faults, fmt.Sprintf(format, args...))
}

func (c *checker) note(format string, args ...any) {
	c.report.Notes = append(c.report.Notes, fmt.Sprintf(format, args...))
}

// setAside records a remainder that is taken for zero.
func (c *checker) setAside(remainder *sum) {
	c.report.Residual = max(c.report.Residual, remainder.share())
}

func (c *checker) variable(j int) string {
	return fmt.Sprintf("variable %q", solving.VariableName(c.Problem, j))
}
func (c *checker) row(i int) string { return fmt.Sprintf("row %q", solving.RowName(c.Problem, i)) }
