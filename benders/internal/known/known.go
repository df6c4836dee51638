// Package known keeps the duals that a solve has met, so that they can be tried before a block's LP.
//
// Multipliers of a block's free rows give a cut at every point, and for every block with as many of them, once they
// are completed on that block's data. The store completes a dual once for each block that takes it, and keeps the cut
// as a dense vector. Trying all of a block's duals at a point is then one product of a matrix and a vector.
//
// Each block has a shelf of its own, so different blocks may be served concurrently, with the same result.
package known

import (
	"math"
	"slices"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/numeric"
)

// Dual holds multipliers of a block's free rows: those that hold no variable of the master.
type Dual struct {
	Block       int // that is to take it, or AnyBlock
	Ray         bool
	Multipliers []float64
}

// AnyBlock offers a dual to all blocks.
const AnyBlock = -1

// Record is a dual on the shelf of its Block.
type Record struct {
	Dual
	Seed int // its position among all that were seeded, or NotSeeded
	Uses int // how often it has made a cut in place of the block's LP
}

// NotSeeded marks a dual that the solve has found itself.
const NotSeeded = -1

// Keeper is an advisor that supplies the store of its solve, to seed it before and to read it afterwards.
type Keeper interface{ KnownDuals() *Store }

// Completion writes the cut of a dual for the block in hand, and reports whether there is one.
type Completion func(dual Dual, cut *recourse.Cut) bool

// Store holds the known duals of one solve. Its zero value is empty.
type Store struct {
	// Familiar says that the seeds, and the solutions that came with them, are from solves much like this one. The search
	// then does without its dives and sub-MIPs, and lets shallower cuts of known duals stand in for the blocks' LPs.
	Familiar bool

	seeds     []Record
	shelves   []shelf // by block
	variables int
	shared    []Dual // the latest round's, for other blocks to try
	rounds    int    // calls of Share
}

const (
	budget       = 64 << 20 // bytes, for the numbers on all shelves
	mostPerBlock = 1000     // Scanning more would cost as much as an LP.
)

// Seed adds duals from elsewhere, the most promising first: a block takes them until its shelf is full.
// They need not fit any block. The store keeps their multipliers, and does not change them.
func (s *Store) Seed(duals ...Dual) {
	for _, dual := range duals {
		s.seeds = append(s.seeds, Record{Dual: dual, Seed: len(s.seeds)})
	}
}

// Open empties the shelves for a master with the given number of variables. The seeds will be completed afresh.
func (s *Store) Open(blocks, variables int) {
	s.shelves, s.variables, s.shared, s.rounds = make([]shelf, blocks), variables, nil, 0
}

// capacity returns how many duals of the given length a shelf may hold.
func (s *Store) capacity(multipliers int) int {
	const wordSize = 8
	return min(mostPerBlock, budget/wordSize/len(s.shelves)/(1+s.variables+multipliers))
}

// Add keeps a copy of a dual that a block's solve has found. If its cut is nil, it is completed when it is first tried.
func (s *Store) Add(dual Dual, cut *recourse.Cut) {
	shelf, capacity := &s.shelves[dual.Block], s.capacity(len(dual.Multipliers))
	if capacity == 0 {
		return
	}
	dual.Multipliers = slices.Clone(dual.Multipliers)
	shelf.found = append(shelf.found, dual)
	if cut != nil {
		shelf.put(Record{Dual: dual, Seed: NotSeeded}, cut, s.variables, capacity)
	} else if len(shelf.waiting) < capacity {
		shelf.waiting = append(shelf.waiting, dual)
	}
}

// Share ends a round of LPs. It offers the duals of one block, a different one each time, to all the others.
// More would cost each block as much to complete as its own LP does.
func (s *Store) Share() {
	s.shared = s.shared[:0]
	if len(s.shelves) > 1 {
		s.shared = append(s.shared, s.shelves[s.rounds%len(s.shelves)].found...)
	}
	for b := range s.shelves {
		s.shelves[b].found = s.shelves[b].found[:0]
	}
	s.rounds++
}

// Deepest returns a block's highest optimality cut at x, and the feasibility cut that x breaks most. Either may be nil.
// They are valid until the next call for that block.
func (s *Store) Deepest(block int, x []float64, complete Completion) (optimality, feasibility *Cut) {
	shelf := &s.shelves[block]
	take := func(r Record) {
		r.Block = block
		if numeric.FirstNotFinite(r.Multipliers) < 0 && complete(r.Dual, &shelf.scratch) {
			shelf.put(r, &shelf.scratch, s.variables, s.capacity(len(r.Multipliers)))
		}
	}
	for _, seed := range s.seeds[shelf.seedsSeen:] {
		isMeant := seed.Block == block || seed.Block == AnyBlock
		if isMeant && len(shelf.cuts) < s.capacity(len(seed.Multipliers)) {
			take(seed)
		}
	}
	for _, dual := range shelf.waiting {
		take(Record{Dual: dual, Seed: NotSeeded})
	}
	for _, dual := range s.shared {
		if dual.Block != block && shelf.roundsSeen < s.rounds {
			take(Record{Dual: dual, Seed: NotSeeded})
		}
	}
	shelf.seedsSeen, shelf.waiting, shelf.roundsSeen = len(s.seeds), shelf.waiting[:0], s.rounds
	return shelf.scan(x)
}

// Credit counts a use for the cuts that Deepest has last returned.
func (s *Store) Credit() {
	for b := range s.shelves {
		for _, cut := range s.shelves[b].latest {
			if cut != nil {
				cut.record.Uses++
			}
		}
	}
}

// Records returns the duals that are on the shelves, by block. One that was found at a solution which no scan has
// followed is among them, though it has no cut yet.
func (s *Store) Records() []Record {
	var records []Record
	for _, shelf := range s.shelves {
		for _, cut := range shelf.cuts {
			records = append(records, cut.record)
		}
		for _, dual := range shelf.waiting {
			records = append(records, Record{Dual: dual, Seed: NotSeeded})
		}
	}
	return records
}

// Best returns, for each block that has one, the dual whose optimality cut is highest at x.
func (s *Store) Best(x []float64) []Record {
	var records []Record
	for b := range s.shelves {
		if cut, _ := s.shelves[b].scan(x); cut != nil {
			records = append(records, cut.record)
		}
	}
	return records
}

// Bound returns the least that a block can cost at x by its known cuts, or −∞.
func (s *Store) Bound(block int, x []float64) float64 {
	if cut, _ := s.shelves[block].scan(x); cut != nil {
		return cut.at(x)
	}
	return math.Inf(-1)
}
