package heuristic

// Feasibility jump (Luteberget and Sartor 2023) needs no LP. It lowers a weighted sum of the rows' violations by
// moving one variable at a time to its jump: the other value at which that sum is least. Where no jump helps,
// the violated rows get more weight, and one of them forces a move.
// It also repairs what rounding with propagation leaves violated.

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

const (
	jumpSample = 25 // improving variables that are compared in a step

	// The search gives up after visiting each nonzero this often, or mostPatience nonzeros, without a new least count
	// of violated rows; and in any case after jumpRenewals times that.
	jumpPatience, mostPatience, jumpRenewals = 100, 5_000_000, 8

	// Without an objective the first solution ends the solve, which is worth this many times the patience.
	feasibilityPatience = 4

	leastScore = 1e-9 // of an improving jump; a smaller one is round-off
	jumpWork   = 5    // for each nonzero visited
)

// Jump searches from the point of the domain that is nearest to 0.
func (f *Finder) Jump(Start) bool {
	passes := int64(jumpPatience)
	if !slices.ContainsFunc(f.Problem.Cost, func(cost float64) bool { return cost != 0 }) {
		passes *= feasibilityPatience
	}
	return f.jumpFrom(make([]float64, len(f.Problem.Cost)), passes)
}

// RoundAndRepair rounds an LP solution with propagation for as long as that works, and searches from there.
func (f *Finder) RoundAndRepair(start Start) bool {
	x, mark := slices.Clone(start.X), f.Domain.Mark()
	f.fixAll(x, func(_ int, value float64) float64 { return milp.Round(value) })
	for _, j := range f.Problem.Integers {
		x[j] = min(max(milp.Round(x[j]), f.Domain.Lower[j]), f.Domain.Upper[j])
	}
	f.Domain.Undo(mark)
	return f.jumpFrom(x, jumpPatience*int64(1+start.Turn))
}

func (f *Finder) jumpFrom(x []float64, passes int64) bool {
	s := newJumper(f, x)
	patience := min(passes*int64(f.Problem.Nonzeros), passes*mostPatience/jumpPatience)
	fewest, end := math.MaxInt, patience
	for len(s.violated.members) > 0 && s.visits < end && f.ctx.Err() == nil {
		if count := len(s.violated.members); count < fewest {
			fewest, end = count, min(s.visits+patience, jumpRenewals*patience)
		}
		s.step()
	}
	f.Charge(jumpWork*s.visits, 0)
	return len(s.violated.members) == 0 && f.submitPolished(x)
}

// jumper is a point with each variable's jump, and the score of that: how much it would lower the weighted violation.
type jumper struct {
	*Finder
	x, jump, score   []float64
	activity, weight []float64
	unit             []float64 // by row: the weight that it starts with and gains, so that its scale does not matter
	violated, good   indexSet  // rows, and variables with a positive score
	breaks           []breakpoint
	visits           int64
}

// breakpoint is a value of a variable at which the slope of the weighted violation rises.
type breakpoint struct{ at, rise float64 }

func newJumper(f *Finder, x []float64) *jumper {
	n, m := len(x), len(f.Problem.Rows)
	s := &jumper{
		Finder: f, x: x, jump: make([]float64, n), score: make([]float64, n), activity: make([]float64, m), unit: make([]float64, m),
		violated: indexSet{position: make([]int, m)}, good: indexSet{position: make([]int, n)},
	}
	for j := range x {
		x[j] = min(max(x[j], f.Domain.Lower[j]), f.Domain.Upper[j])
	}
	for i := range f.Problem.Rows {
		row := &f.Problem.Rows[i]
		s.activity[i], s.unit[i] = row.Activity(x), 1/max(1, solving.LargestCoefficient(row.Terms))
		s.violated.set(i, milp.Outside(row, s.activity[i]))
	}
	s.weight = slices.Clone(s.unit)
	for j := range x {
		s.findJump(j)
	}
	return s
}

func violation(row *model.Row, activity float64) float64 {
	if activity < row.Lower {
		return row.Lower - activity
	}
	if activity > row.Upper {
		return activity - row.Upper
	}
	return 0
}

// step makes the best jump of a sample. If none helps, it raises the weights and makes the best jump in one violated row.
func (s *jumper) step() {
	s.visits += jumpSample
	if len(s.good.members) == 0 {
		s.raiseWeights()
		s.escape(s.violated.draw(s.random))
		return
	}
	best := s.good.draw(s.random)
	for range min(jumpSample, len(s.good.members)) - 1 {
		if j := s.good.draw(s.random); s.score[j] > s.score[best] {
			best = j
		}
	}
	s.move(best)
}

func (s *jumper) move(best int) {
	distance := s.jump[best] - s.x[best]
	for _, e := range s.Problem.Columns[best] {
		s.rescore(e.Row, s.activity[e.Row]+e.Coef*distance, s.weight[e.Row])
	}
	s.x[best] = s.jump[best]
	s.findJump(best)
}

func (s *jumper) raiseWeights() {
	for _, i := range s.violated.members {
		s.rescore(i, s.activity[i], s.weight[i]+s.unit[i])
	}
}

// escape makes the best jump in row i, even if it does harm. It first renews those of wide variables, which go stale as others move.
func (s *jumper) escape(i int) {
	best := -1
	for _, t := range s.Problem.Rows[i].Terms {
		j := int(t.Var)
		if !s.Domain.Binary(j) {
			s.findJump(j)
		}
		if s.jump[j] != s.x[j] && (best < 0 || s.score[j] > s.score[best]) {
			best = j
		}
	}
	if best >= 0 {
		s.move(best)
	}
}

// rescore gives row i a new activity and weight, and updates the scores of its variables.
func (s *jumper) rescore(i int, activity, weight float64) {
	row, oldActivity, oldWeight := &s.Problem.Rows[i], s.activity[i], s.weight[i]
	before, after := violation(row, oldActivity), violation(row, activity)
	for _, t := range row.Terms {
		move := t.Coef * (s.jump[t.Var] - s.x[t.Var])
		if change := weight*(after-violation(row, activity+move)) - oldWeight*(before-violation(row, oldActivity+move)); change != 0 {
			s.score[t.Var] += change
			s.good.set(int(t.Var), s.score[t.Var] > leastScore)
		}
	}
	s.visits += int64(len(row.Terms))
	s.activity[i], s.weight[i] = activity, weight
	s.violated.set(i, milp.Outside(row, activity))
}

// findJump sets the jump of variable j and its score.
func (s *jumper) findJump(j int) {
	lower, upper := s.Domain.Lower[j], s.Domain.Upper[j]
	if s.Domain.Binary(j) || lower == upper {
		s.jump[j] = lower + upper - s.x[j]
	} else {
		s.jump[j] = s.bestValue(j, lower, upper)
	}
	s.score[j] = 0
	for _, e := range s.Problem.Columns[j] {
		row, activity := &s.Problem.Rows[e.Row], s.activity[e.Row]
		s.score[j] += s.weight[e.Row] * (violation(row, activity) - violation(row, activity+e.Coef*(s.jump[j]-s.x[j])))
	}
	s.visits += int64(len(s.Problem.Columns[j]))
	s.good.set(j, s.score[j] > leastScore)
}

// bestValue returns the breakpoint, other than the present value, at which the weighted violation stops falling.
func (s *jumper) bestValue(j int, lower, upper float64) float64 {
	slope := 0.0
	s.breaks = s.breaks[:0]
	for _, e := range s.Problem.Columns[j] {
		row, rest := &s.Problem.Rows[e.Row], s.activity[e.Row]-e.Coef*s.x[j]
		a, b, rise := (row.Lower-rest)/e.Coef, (row.Upper-rest)/e.Coef, s.weight[e.Row]*math.Abs(e.Coef)
		from, to := min(a, b), max(a, b)
		if s.Problem.Integer[j] {
			from, to = milp.Ceil(from), milp.Floor(to)
		}
		if numeric.IsFinite(from) {
			slope, s.breaks = slope-rise, append(s.breaks, breakpoint{from, rise})
		}
		if numeric.IsFinite(to) {
			s.breaks = append(s.breaks, breakpoint{to, rise})
		}
	}
	slices.SortFunc(s.breaks, func(a, b breakpoint) int { return cmp.Compare(a.at, b.at) })
	s.visits += int64(4 * len(s.breaks))
	best := s.x[j]
	for _, b := range s.breaks {
		if value := min(max(b.at, lower), upper); math.Abs(value-s.x[j]) > milp.Tolerance/10 && math.Abs(value) < domain.LargestBound {
			best = value
		}
		slope += b.rise
		if slope >= -leastScore && best != s.x[j] {
			break
		}
	}
	return best
}

// indexSet is a set of small numbers from which one can be drawn at random.
type indexSet struct {
	members  []int
	position []int // in members, plus 1
}

func (s *indexSet) draw(random *rand.Rand) int { return s.members[random.IntN(len(s.members))] }

func (s *indexSet) set(k int, member bool) {
	if at := s.position[k]; member && at == 0 {
		s.members = append(s.members, k)
		s.position[k] = len(s.members)
	} else if !member && at > 0 {
		last := s.members[len(s.members)-1]
		s.members[at-1], s.position[last] = last, at
		s.members, s.position[k] = s.members[:len(s.members)-1], 0
	}
}
