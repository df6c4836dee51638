package bnb

// Admission, the one way to become a solution. Whatever found a candidate (the LP of a node, strong branching,
// a heuristic, a sub-MIP, a start or presolve), it is judged here, in the caller's own variables.

import (
	"fmt"
	"math"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/bnb/internal/relax"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

// judgement is what is made of a candidate.
type judgement int8

const (
	doubtful   judgement = iota // it could not be judged
	infeasible                  // it violates a bound, a row, or a lazy row from before
	rejected                    // it violates a row that the Lazy callback has just returned
	unneeded                    // it is of no use to the incumbent or the pool
	pooled
	improving
)

// submit judges x with its integers rounded. That point is left in s.candidate.
func (s *solver) submit(x []float64) judgement { return s.admit(x, s.isRough) }

func (s *solver) admit(x []float64, violates func(*model.Row, []float64) bool) judgement {
	if s.err != nil {
		return doubtful
	}
	if !s.roundCandidate(x) {
		return infeasible
	}
	x = s.candidate
	objective, capped := s.costs.values(x)
	improves, lowersTarget := beats(objective, s.objective), beats(capped, s.target)
	switch {
	case anyViolated(s.problem.Rows, x, violates), anyViolated(s.lazyRows.rows, x, violates), anyViolated(indicatorRows(s.problem, x), x, violates):
		return infeasible
	case !improves && !lowersTarget && !(objective < s.cutoff && s.pool.wants(s.pool.key(x), objective)):
		return unneeded
	}
	if s.options.Lazy != nil {
		known := len(s.lazyRows.rows)
		rows, err := s.options.Lazy(slices.Clone(x))
		if !s.collect("Lazy", &s.lazyRows, rows, err) {
			return doubtful
		}
		switchMoved := s.learnRows(s.lazyRows.rows[known:])
		if switchMoved || anyViolated(s.lazyRows.rows[known:], x, s.isRough) { // No LP has seen these, so they get no leniency.
			return rejected
		}
	}
	if lowersTarget {
		s.target = capped
	}
	if objective < s.cutoff {
		s.pool.addDense(x, objective)
	}
	if !improves {
		return pooled
	}
	s.incumbent, s.objective, s.makeshift = append([]float64{}, x...), objective, false
	s.report(Event{Kind: IncumbentEvent})
	return improving
}

// learnRows tells the rule of new lazy rows, and reports whether the switches that they make have moved the candidate.
func (s *solver) learnRows(rows []model.Row) bool {
	if len(rows) == 0 {
		return false
	}
	s.leverage = max(s.leverage, leverageOf(s.problem.Vars, rows))
	s.rule.AddRows(rows...)
	before := slices.Clone(s.candidate)
	s.rule.Round(s.candidate)
	return !slices.Equal(before, s.candidate)
}

// beats reports whether a value is below another by more than the round-off of its sum.
func beats(value, other float64) bool {
	const roundoff = 1e-12
	return value < other-roundoff*math.Abs(value)
}

// roundCandidate copies x to s.candidate, rounding the integers and moving the others into their bounds.
// It reports whether the point is finite and within its bounds.
func (s *solver) roundCandidate(x []float64) bool {
	s.candidate = append(s.candidate[:0], x...)
	s.costs.clean(s.candidate, s.units)
	valid := true
	for j, value := range s.candidate {
		v := &s.problem.Vars[j]
		if v.Integer {
			value = milp.Round(value)
		} else {
			value = min(max(value, v.Lower), v.Upper) + 0
		}
		s.candidate[j] = value
		valid = valid && numeric.IsFinite(value) && v.Lower-milp.Tolerance <= value && value <= v.Upper+milp.Tolerance
	}
	s.rule.Round(s.candidate)
	return valid
}

func anyViolated(rows []model.Row, x []float64, violates func(*model.Row, []float64) bool) bool {
	for i := range rows {
		if violates(&rows[i], x) {
			return true
		}
	}
	return false
}

// submitOrRepair submits x and, if that is infeasible, the best point with the same integers.
func (s *solver) submitOrRepair(x []float64) judgement {
	verdict := s.submit(x)
	if verdict == infeasible {
		return s.repair(x)
	}
	return verdict
}

// repair rounds the integers of x, solves for the continuous variables and submits the result. The
// integers are moved into the rows' bounds, so a large coefficient on one of them cannot blur the LP.
// Its judgement holds for every point with these integers.
func (s *solver) repair(x []float64) judgement {
	if !s.roundCandidate(x) {
		return infeasible
	}
	x = slices.Clone(s.candidate)
	lp, continuous, feasible := s.continuousPart(x)
	if !feasible {
		return infeasible
	}
	solved, err := simplex.Solve(s.ctx, lp, simplex.Options{})
	s.iterations += solved.Iterations
	if err == nil && solved.Status == model.Infeasible {
		return infeasible
	}
	if err != nil || solved.Status != model.Optimal {
		return doubtful
	}
	for k, j := range continuous {
		x[j] = solved.X[k] * s.units.of[j]
	}
	if verdict := s.admit(x, s.violates); verdict != infeasible {
		return verdict
	}
	return doubtful
}

// violates applies the rule for feasibility.
func (s *solver) violates(row *model.Row, x []float64) bool { return !s.rule.Meets(*row, x) }

// continuousPart returns the LP that is left when the integers are fixed as in x, and its variables. It moves the switches
// that they decide to their values. It is not feasible if x violates a row that has no others.
func (s *solver) continuousPart(x []float64) (lp *model.Problem, continuous []int, feasible bool) {
	lp = &model.Problem{}
	position, fixed := make([]model.Var, len(x)), make([]bool, len(x))
	lower, upper := s.rule.Bounds(x)
	for j := range s.problem.Vars {
		fixed[j] = lower[j] == upper[j]
		if fixed[j] {
			x[j] = lower[j] + 0 // never −0
			continue
		}
		free := s.units.variable(j, s.costs.cappedCost(j))
		free.Lower, free.Upper = lower[j]/s.units.of[j], upper[j]/s.units.of[j]
		position[j], continuous = lp.AddVar(free), append(continuous, j)
	}
	for _, row := range slices.Concat(s.problem.Rows, s.lazyRows.rows, indicatorRows(s.problem, x)) {
		var rest model.Row
		var constants milp.Constants
		scaled := s.units.row(row)
		for _, t := range scaled.Terms {
			if fixed[t.Var] {
				constants.AddProduct(t.Coef, x[t.Var]/s.units.of[t.Var])
			} else if t.Coef != 0 {
				rest.Terms = append(rest.Terms, model.Term{Var: position[t.Var], Coef: t.Coef})
			}
		}
		if len(rest.Terms) > 0 {
			rest.Lower, rest.Upper = constants.From(scaled.Lower, scaled.Upper)
			lp.Rows = append(lp.Rows, rest)
		} else if s.violates(&row, x) {
			return nil, nil, false
		}
	}
	return lp, continuous, true
}

// rowSet holds a copy of each distinct row that a callback has returned, in order.
type rowSet struct {
	rows []model.Row
	keys map[uint64]bool
}

// collect checks what a callback has returned and adds the rows to a set. It reports whether all is well.
func (s *solver) collect(callback string, set *rowSet, rows []model.Row, err error) bool {
	if err == nil && len(rows) > 0 {
		err = (&model.Problem{Vars: s.problem.Vars, Rows: rows}).Validate()
	}
	if err != nil {
		s.fail(fmt.Errorf("the %s callback: %w", callback, err))
		return false
	}
	if set.keys == nil {
		set.keys = map[uint64]bool{}
	}
	for _, row := range rows {
		if key := relax.Key(row); !set.keys[key] {
			set.keys[key] = true
			row.Terms = slices.Clone(row.Terms)
			set.rows = append(set.rows, row)
		}
	}
	return true
}
