package cut

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/bnb/internal/relax"
	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/simplex"
)

const (
	familyWork = 5_000_000 // what one family may spend in one round

	// Gomory and zero-half cuts try their best sums first, and stop after this many in a row that give no cut.
	mostFailures = 8

	// A cut may have shortCut terms and a fifth of the variables more, but never over longCut.
	shortCut, longCut = 200, 1500

	// largestCoefficient is the greatest in a row that cuts are derived from. The round-off of a larger one is above the tolerance.
	largestCoefficient = 1e9
)

// Family is a kind of cut. It has one of these fields. The functions hand what they find to [Separator.emit].
type Family struct {
	separate func(*Separator) // does all the work

	// fromKnapsack reports whether it found a cut for the separator's knapsack. All such families share one pass over the rows.
	fromKnapsack func(*Separator) bool

	aggregates bool // that pass goes on from each row to sums of rows
}

// pass is a search for cuts. After finding nothing it sits out some rounds, twice as many each time.
type pass struct {
	run            func(*Separator)
	rest, nextRest int
}

// Separator finds cuts for a relaxation.
type Separator struct {
	relaxation *relax.Relaxation
	Problem    *milp.Problem // These three are the relaxation's.
	Domain     *domain.Domain
	LP         *simplex.LP

	ctx  context.Context
	n    int // variables; n+i stands for the activity of row i
	cuts []*relax.Cut

	passes       []pass
	knapsackCuts []func(*Separator) bool
	aggregates   bool

	// These cover the variables and then the rows.
	x, lower, upper []float64
	integer         []bool

	inexact      []bool    // by row: it must not enter a sum
	rowCost      []float64 // by row of the problem: its length if it is tight, and else +∞
	fractional   []int
	below, above []variableBound // for each continuous variable, the tightest at x
	table        *domain.Table
	probed       []bool // by literal
	mayProbe     bool   // the domain has no local bounds

	sum      sparse.Accumulator // of rows; it is zero at every point
	sizes    sparse.Accumulator // Σ |terms| for each entry of a tableau row
	shifted  sparse.Accumulator // the integer part of the sum on the way in, and the cut on the way out
	knapsack knapsack
	origins  []origin // by variable
	arcs     []arc

	work, limit int64
	longest     int // the most terms that a cut of the present family may have
	nextRow     int // where aggregation goes on
	random      *rand.Rand

	// Scratch space.
	coefs, divisors []float64
	terms           []model.Term
	order           []int
	conflicts       domain.Conflicts
}

// NewSeparator returns a separator that enters what it learns by probing in the relaxation's table.
func NewSeparator(ctx context.Context, r *relax.Relaxation, families []Family, seed uint64) *Separator {
	if r.Table == nil {
		r.UseTable(nil)
	}
	n := len(r.Problem.Cost)
	s := &Separator{
		relaxation: r, Problem: r.Problem, Domain: r.Domain, LP: r.LP,
		ctx: ctx, n: n, table: r.Table, random: rand.New(rand.NewPCG(seed, 2)),
		below: make([]variableBound, n), above: make([]variableBound, n), origins: make([]origin, n), probed: make([]bool, 2*n),
	}
	for _, f := range families {
		switch {
		case f.aggregates:
			s.aggregates = true
		case f.separate != nil:
			s.passes = append(s.passes, pass{run: f.separate})
		case s.knapsackCuts == nil:
			s.passes = append(s.passes, pass{run: (*Separator).separateRows})
			fallthrough
		default:
			s.knapsackCuts = append(s.knapsackCuts, f.fromKnapsack)
		}
	}
	return s
}

// Separate returns cuts for x, which solves the LP of a domain that holds for all solutions of interest. Its probing may also tighten the domain.
func (s *Separator) Separate(x []float64) []*relax.Cut {
	s.cuts, s.work, s.mayProbe = nil, 0, true
	s.fractional = s.Problem.Fractional(s.fractional[:0], x)
	if !s.probeFractional() {
		return nil
	}
	s.lower, s.upper = append(s.lower[:0], s.Domain.Lower...), append(s.upper[:0], s.Domain.Upper...)
	return s.runPasses(x)
}

// SeparateGlobally is like [Separator.Separate] for a domain with local bounds. It ignores those, and does not probe.
func (s *Separator) SeparateGlobally(x []float64) []*relax.Cut {
	s.cuts, s.work, s.mayProbe = nil, int64(5*s.n), false
	s.fractional = s.Problem.Fractional(s.fractional[:0], x)
	s.lower, s.upper = s.lower[:0], s.upper[:0]
	for j := range s.n {
		lower, upper := s.Domain.Global(j)
		s.lower, s.upper = append(s.lower, lower), append(s.upper, upper)
	}
	return s.runPasses(x)
}

func (s *Separator) runPasses(x []float64) []*relax.Cut {
	s.load(x)
	s.findVariableBounds()
	for k := range s.passes {
		s.run(&s.passes[k])
	}
	s.relaxation.Charge(2*s.work, 0)
	return s.cuts
}

func (s *Separator) run(p *pass) {
	if p.rest > 0 {
		p.rest--
		return
	}
	before := len(s.cuts)
	s.limit, s.longest = s.work+familyWork, min(shortCut+s.n/5, longCut)
	p.run(s)
	p.rest, p.nextRest = p.nextRest, 2*p.nextRest+1
	if len(s.cuts) > before {
		p.rest, p.nextRest = 0, 0
	}
}

// rationDense admits only sparse cuts once a family has found a few since the given one. More dense ones would slow
// the LP by more than they gain.
func (s *Separator) rationDense(first int) {
	const denseCuts, sparseCut = 5, 20
	if len(s.cuts)-first >= denseCuts {
		s.longest = min(sparseCut+s.n/sparseCut, s.longest)
	}
}

// spent reports whether the present family must stop.
func (s *Separator) spent() bool { return s.work > s.limit || s.ctx.Err() != nil }

// load takes in the point, and treats the activity of each row as one more variable.
func (s *Separator) load(x []float64) {
	s.x, s.integer = append(s.x[:0], x...), append(s.integer[:0], s.Problem.Integer...)
	s.inexact = s.inexact[:0]
	for i := range s.LP.NumRows() {
		row := s.relaxation.Row(i)
		lower, upper := row.Lower, row.Upper
		integer := !slices.ContainsFunc(row.Terms, func(t model.Term) bool { return !s.integer[t.Var] || t.Coef != math.Floor(t.Coef) })
		if integer {
			lower, upper = milp.Ceil(lower), milp.Floor(upper)
		}
		s.x, s.integer = append(s.x, row.Activity(x)), append(s.integer, integer)
		s.lower, s.upper = append(s.lower, lower), append(s.upper, upper)
		s.inexact = append(s.inexact, solving.LargestCoefficient(row.Terms) > largestCoefficient)
		s.work += int64(2 * len(row.Terms))
	}
	s.sum.Resize(len(s.x))
	s.shifted.Resize(len(s.x))
	s.sizes.Resize(len(s.x))
}

// addRow adds factor · (the terms of row i − its activity), which is zero, to the sum.
func (s *Separator) addRow(i int, factor float64) {
	terms := s.relaxation.Row(i).Terms
	for _, t := range terms {
		s.sum.AddCancelling(int(t.Var), factor*t.Coef)
	}
	s.sum.AddCancelling(s.n+i, -factor)
	s.work += int64(2 * len(terms))
}
