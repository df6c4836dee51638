package bnb

// What is searched is a relaxation of the caller's problem, in better units. Almost always its verdict carries over.
// Where it does not, the verdict itself says which liberty is to be withdrawn.

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/internal/tolerance"
	"github.com/corepoint/corepoint/model"
)

// widening is the share of the tolerance by which a row is widened. The LP may use the rest.
const widening = 0.9

// formulation says how the problem that is searched differs from the caller's, apart from its [objective].
type formulation struct {
	widened  bool // the rows include their tolerance
	cautious bool // presolve keeps every solution
}

// decide searches until a verdict holds for the caller's problem, or a limit is reached.
func (s *solver) decide() model.Status {
	for {
		status := s.optimize()
		if status == model.Unbounded && !s.costs.capped() {
			status = s.settleUnbounded()
		}
		if again := s.reformulate(status); !again {
			return status
		}
		s.discarded, s.unresolved = math.Inf(1), math.Inf(1)
	}
}

// reformulate prepares another search, unless the status of the last one is final.
func (s *solver) reformulate(status model.Status) bool {
	finished := status == model.Optimal || status == model.Cutoff
	paysHugeCost := finished && s.target < s.objective && !s.withinGap(s.objective, s.bound)
	switch {
	case s.err != nil:
		return false
	case s.costs.capped() && (paysHugeCost || status == model.Unbounded):
		s.costs.raiseCeiling()
		s.target = s.cutoff
		if s.incumbent != nil {
			_, s.target = s.costs.values(s.incumbent)
		}
	case status == model.NumericalFailure && s.reducesDually():
		s.cautious = true
	case status == model.Infeasible && !s.widened && s.hasRoundedData():
		s.widened, s.bound = true, math.Inf(-1)
	case status == model.Infeasible && s.widened && !s.units.areCallers():
		s.units, s.bound = callersUnits(s.problem), math.Inf(-1) // Small units have held the rows to less than the rule forgives.
	default:
		return false
	}
	return true
}

// reducesDually reports whether presolve may remove a solution for the sake of a better one. That takes sight of every row.
func (s *solver) reducesDually() bool {
	o := &s.options
	seesEveryRow, keepsEverySolution := o.Lazy == nil && o.Cuts == nil, s.enumerating || s.cautious
	return o.uses(Presolve) && seesEveryRow && !keepsEverySolution
}

func (s *solver) hasRoundedData() bool {
	return solving.HasRoundedData(s.problem) || slices.ContainsFunc(s.lazyRows.rows, solving.IsRoundedRow)
}

// formulate returns the problem to search.
func (s *solver) formulate() *model.Problem {
	p := &model.Problem{Offset: s.costs.cappedOffset(), Vars: make([]model.Variable, len(s.problem.Vars)), Rows: slices.Clone(s.problem.Rows)}
	for j := range p.Vars {
		p.Vars[j] = s.units.variable(j, s.costs.cappedCost(j))
	}
	for i, row := range p.Rows {
		p.Rows[i] = s.formulateRow(row)
	}
	if len(s.problem.Indicators) > 0 {
		s.addIndicators(p)
	}
	return p
}

func (s *solver) formulateRow(row model.Row) model.Row {
	continuous := func(t model.Term) bool { return !s.problem.Vars[t.Var].Integer }
	mixed := slices.ContainsFunc(row.Terms, continuous)
	if !mixed && solving.IsRoundedRow(row) {
		if whole, found := s.inWholeNumbers(row); found {
			return whole
		}
	}
	if s.widened && (mixed || solving.IsRoundedRow(row)) {
		width := widening * tolerance.Feasibility * s.units.ofRow(&row)
		row.Lower, row.Upper = row.Lower-width, row.Upper+width
	}
	return s.units.row(row)
}

// inWholeNumbers restores a row of integers whose coefficients are rounded multiples of one number, such as
// 0.33333333x + 0.66666667y = 1. As it stands, an LP would refuse points that the tolerance admits.
func (s *solver) inWholeNumbers(row model.Row) (model.Row, bool) {
	const largestDenominator, largestMultiple = 100, 1e4
	allowed, smallest := tolerance.Feasibility*s.units.ofRow(&row), math.Inf(1)
	for _, t := range row.Terms {
		if t.Coef != 0 {
			smallest = min(smallest, math.Abs(t.Coef))
		}
	}
	for denominator := 1.0; denominator <= largestDenominator; denominator++ {
		step, drift := smallest/denominator, 0.0 // the most by which the two rows differ at a point
		drifts := func(t model.Term) bool {
			v := &s.problem.Vars[t.Var]
			drift += math.Abs(math.Remainder(t.Coef, step)) * max(math.Abs(v.Lower), math.Abs(v.Upper))
			return !(drift <= allowed/4) || math.Abs(t.Coef) > largestMultiple*step
		}
		if !numeric.IsFinite(step) || slices.ContainsFunc(row.Terms, drifts) {
			continue
		}
		row.Lower, row.Upper = math.Ceil((row.Lower-allowed+drift)/step), math.Floor((row.Upper+allowed-drift)/step)
		if row.Lower > row.Upper { // No point meets it, and the search can find that out.
			row.Lower = row.Upper + 0.5
			row.Upper = row.Lower
		}
		row.Terms = slices.Clone(row.Terms)
		for k, t := range row.Terms {
			row.Terms[k].Coef = math.Round(t.Coef / step)
		}
		return row, true
	}
	return row, false
}
