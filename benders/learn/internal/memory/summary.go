package memory

import (
	"fmt"
	"hash/fnv"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/model"
)

// Summary tells one network from another, and one day of a network from another. Each list is a sample of the data,
// divided by the sum of its sizes, so that units and the number of scenarios do not count.
type Summary struct {
	Structure  uint64  // a hash of the names and kinds of the master's variables
	Costs      Numbers // of the master's variables
	BlockCosts Numbers // of the first block's
	Bounds     Numbers // of the first block's rows
}

// sampleSize is the length of each list, at most.
const sampleSize = 512

// Summarize describes a problem. Of a subproblem that is no [benders.Former] it says nothing.
func Summarize(problem *benders.Problem) Summary {
	var costs, blockCosts, bounds []float64
	hash := fnv.New64a()
	for _, v := range problem.Master.Vars {
		costs = append(costs, v.Cost)
		fmt.Fprintln(hash, v.Name, v.Integer)
	}
	form, _ := formOf(problem, 0)
	for _, v := range Spread(form.Problem.Vars, sampleSize) {
		blockCosts = append(blockCosts, v.Cost)
	}
	for _, row := range Spread(form.Problem.Rows, sampleSize) {
		bounds = append(bounds, max(numeric.FiniteSize(row.Lower), numeric.FiniteSize(row.Upper)))
	}
	return Summary{hash.Sum64(), normalized(Spread(costs, sampleSize)), normalized(blockCosts), normalized(bounds)}
}

// formOf returns a block's linear program and the number of blocks. The form is empty if there is none to be had.
func formOf(problem *benders.Problem, block int) (form *benders.Form, blocks int) {
	blocks = len(problem.Subproblem.Blocks())
	if former, ok := problem.Subproblem.(benders.Former); ok && 0 <= block && block < blocks {
		var lower, upper []float64
		for _, v := range problem.Master.Vars {
			lower, upper = append(lower, v.Lower), append(upper, v.Upper)
		}
		form = former.Form(block, lower, upper)
	}
	if form == nil || form.Problem == nil || len(form.Links) != len(form.Problem.Rows) {
		form = &benders.Form{Problem: &model.Problem{}}
	}
	return form, blocks
}

func normalized(values []float64) Numbers {
	if size := floats.Norm(values, 1); size > 0 {
		floats.Scale(1/size, values)
	}
	return Pack(values)
}

// sameNetwork is how far apart the costs of two days may be, in the master and the block together. Costs that each move
// by up to 50% are about 0.33 apart, and two random networks 0.6 or more.
const sameNetwork = 0.4

// Resembles reports whether two summaries could be days of one network.
func (s Summary) Resembles(other Summary) bool {
	return s.Structure == other.Structure && s.costDistance(other) <= sameNetwork
}

func (s Summary) costDistance(other Summary) float64 {
	return s.Costs.distance(other.Costs.Unpack()) + s.BlockCosts.distance(other.BlockCosts.Unpack())
}

// distance ranks days that resemble each other.
func (s Summary) distance(other Summary) float64 {
	const farthest = 2 // that two normalized lists can be
	return s.costDistance(other) + min(farthest, s.Bounds.distance(other.Bounds.Unpack()))
}
