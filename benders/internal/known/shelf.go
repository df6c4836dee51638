package known

import (
	"cmp"
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/linalg/kernel"
	"github.com/corepoint/corepoint/internal/numeric"
)

// Cut is the completed cut of a known dual.
type Cut struct {
	Constant, Rounding float64
	Slopes             []float64 // by variable of the master
	Summands           int       // the terms that were added up to make the slopes

	record   Record
	size     float64 // in which it is measured: 1, or the largest slope of a feasibility cut
	lastUsed int     // the scan
}

// shelf holds the cuts of one block.
type shelf struct {
	cuts   []*Cut
	scans  int
	latest [2]*Cut // that a scan has returned

	found      []Dual // by the block itself in this round
	waiting    []Dual // to be completed
	seedsSeen  int
	roundsSeen int
	scratch    recourse.Cut
	spare      *Cut // storage for the next cut
}

// put adds a cut that is new and finite. On a full shelf, it replaces the one that has gone unused the longest.
func (s *shelf) put(record Record, sparse *recourse.Cut, variables, capacity int) {
	if s.spare == nil {
		s.spare = &Cut{Slopes: make([]float64, variables)}
	}
	cut := s.spare
	*cut = Cut{
		Constant: sparse.Constant, Rounding: sparse.Rounding, Slopes: cut.Slopes, Summands: len(sparse.Terms),
		record: record, size: 1, lastUsed: s.scans,
	}
	clear(cut.Slopes)
	for _, t := range sparse.Terms {
		cut.Slopes[t.Var] += t.Coef
	}
	if record.Ray && variables > 0 {
		cut.size = cmp.Or(max(slices.Max(cut.Slopes), -slices.Min(cut.Slopes)), 1)
	}
	isFinite := numeric.IsFinite(cut.Constant-cut.Rounding) && numeric.FirstNotFinite(cut.Slopes) < 0
	if !isFinite || capacity == 0 || slices.ContainsFunc(s.cuts, cut.equals) {
		return
	}
	if len(s.cuts) < capacity {
		s.cuts, s.spare = append(s.cuts, cut), nil
		return
	}
	stalest := 0
	for k, old := range s.cuts {
		if old.lastUsed < s.cuts[stalest].lastUsed {
			stalest = k
		}
	}
	s.cuts[stalest], s.spare = cut, s.cuts[stalest]
}

func (c *Cut) at(x []float64) float64 { return c.Constant - c.Rounding + kernel.Dot(c.Slopes, x) }

func (c *Cut) equals(other *Cut) bool {
	return c.Constant == other.Constant && c.record.Ray == other.record.Ray && slices.Equal(c.Slopes, other.Slopes)
}

// brokenBy is the violation, in its largest slope, from which a known ray counts. Finer verdicts are left to the LP.
const brokenBy = 1e-3

func (s *shelf) scan(x []float64) (optimality, feasibility *Cut) {
	highest, deepest := math.Inf(-1), brokenBy
	for _, cut := range s.cuts {
		value := cut.at(x)
		if !cut.record.Ray && value > highest {
			optimality, highest = cut, value
		} else if cut.record.Ray && value > deepest*cut.size {
			feasibility, deepest = cut, value/cut.size
		}
	}
	s.scans++
	s.latest = [2]*Cut{optimality, feasibility}
	for _, cut := range s.latest {
		if cut != nil {
			cut.lastUsed = s.scans
		}
	}
	return optimality, feasibility
}
