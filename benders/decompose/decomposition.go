package decompose

import (
	"context"
	"fmt"
	"math"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/english"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// Decomposition is a model that has been split. It can be solved any number of times, also concurrently.
// The model must not change meanwhile.
type Decomposition struct {
	master *model.Problem
	source source
	links  linkage

	blockSize     float64 // the variables, rows and nonzeros of all blocks
	largestBlock  float64
	sifted        bool // that block is wide enough for a working set
	integerBlocks bool
	indicators    bool
	description   string
	obstacle      string // why cuts cannot solve it, if they cannot
}

// source holds the blocks: those of a model, or the scenarios of a stochastic program.
type source interface {
	// bounds returns a bound below the cost of each block.
	bounds() []float64
	// form returns a block as a linear program. It may be called concurrently.
	form(block int) *benders.Form
	// named returns a copy of a block's form at a point, with names for the block and its variables.
	named(block int, point []float64) *benders.Form
	// open returns a loader with LPs of its own.
	open(off technique.Set) loader
	// openCold returns a loader for work that needs no simplex method, and that leaves the warm starts of load alone.
	openCold(load loader, off technique.Set) loader
	// fork returns a loader with LPs of its own, which may start where those of load stand.
	fork(load loader, off technique.Set) loader
	// blocksPerLP returns how many blocks take turns in each LP of a loader.
	blocksPerLP() int
	// guess returns a point that is likely to be near the master's optimum, or nil.
	guess(ctx context.Context) []float64
	// expand turns a result whose X is a solution of the master into that of the model.
	expand(ctx context.Context, load loader, result *Result) error
	// whole returns the undivided model, and how many of its leading variables make the X of a [Result].
	whole() (p *model.Problem, reported int, err error)
}

// loader readies a block for solving. Different lanes may call it concurrently.
type loader func(lane, block int) (liveBlock, error)

// liveBlock is a block's LP, and what the LP does not know of it.
type liveBlock struct {
	*recourse.LP
	weight   float64 // of its cost
	integers []model.Var
}

// String describes the split, as in "master of 16 variables (16 integer) and 1 row; 50 blocks of …".
func (d *Decomposition) String() string { return d.description }

// Problem returns the decomposition for one call of [benders.Solve], or nil if the model must be solved whole.
// The master has the model's variables that the split gives it, in their order. The subproblem is a [benders.Former],
// unless the model has indicator rows.
func (d *Decomposition) Problem(ctx context.Context) *benders.Problem {
	if d.obstacle != "" {
		return nil
	}
	p, blocks := d.problem(ctx, d.open(ctx), 0)
	if d.indicators { // A form cannot say that a row is an indicator row.
		p.Subproblem = struct{ benders.Subproblem }{blocks}
	}
	return p
}

// open returns a loader for one solve. Slacks at a penalty make every LP larger, and repay that only in a tree.
func (d *Decomposition) open(ctx context.Context) loader {
	off := technique.Off(ctx)
	if !d.master.HasIntegers() {
		off |= technique.PenalizedCuts
	}
	return d.source.open(off)
}

func (d *Decomposition) problem(ctx context.Context, load loader, groups int) (*benders.Problem, *subproblem) {
	bounds, greedy, completed := d.source.bounds(), false, false
	if first, err := load(0, 0); err == nil && d.master.HasIntegers() {
		greedy = first.IsGreedy() && !d.integerBlocks
		completed = first.Completes() && !greedy && !d.integerBlocks && !d.indicators
	}
	if groups == 0 {
		groups = d.defaultGroups(greedy, completed)
	}
	blocks := make([]benders.Block, len(bounds))
	for b, lower := range bounds {
		blocks[b] = benders.Block{Group: int(int64(b) * int64(min(groups, len(bounds))) / int64(len(bounds))), Lower: lower}
	}
	relaxation := subproblem{source: d.source, blocks: blocks, load: load, spacing: d.spacing(), penalized: make([]*recourse.Cut, benders.Lanes()), work: make([]int64, benders.Lanes())}
	p := &benders.Problem{Master: d.master, Subproblem: &relaxation, Center: d.source.guess(ctx), CuttingPlanes: true}
	if completed {
		relaxation.mayRelax = true
		p.Completer = completer{d.source.openCold(load, technique.Off(ctx))}
	}
	if p.Center == nil {
		p.Center = d.links.center(d.master)
	}
	if d.integerBlocks {
		p.Exact = &integerSubproblem{subproblem: relaxation, linked: d.links.variables(), known: map[string][]float64{}}
	} else if d.master.HasIntegers() {
		p.Heuristic = (&rounder{master: d.master, links: d.links, seen: map[string]bool{}}).round
		p.SearchHeuristics = !d.hasWideIntegers() // on which a sub-MIP would stall out of the referee's sight
	}
	return p, &relaxation
}

// defaultGroups weighs the two costs of a round. More groups tell the master more, and so save rounds. But G dense
// cuts on n variables take its LP about G²n work, which should stay below that of the blocks, and more so in a tree.
// Blocks that need no LP cost next to nothing. Completed blocks need fewer groups, as each picks the best of its known
// duals before the sum is taken.
func (d *Decomposition) defaultGroups(greedy, completed bool) int {
	const least, leastIfCompleted, withoutLPs = 32, 8, 4
	if greedy {
		return withoutLPs
	}
	groups := math.Sqrt(d.blockSize / float64(1+len(d.links.variables())))
	if completed {
		return max(leastIfCompleted, int(groups/6))
	}
	if d.master.HasIntegers() {
		groups /= 2
	}
	return max(least, int(groups))
}

// spacing estimates how many nodes cost as much as a round, from the size of the blocks and that of a dense basis.
func (d *Decomposition) spacing() recourse.Nodes {
	const pivotsPerNode, most = 16, 200
	n := float64(1 + len(d.master.Vars))
	return recourse.Nodes(min(most, d.blockSize/(pivotsPerNode*n*n)))
}

// formSize counts the variables, rows and nonzeros of a block.
func formSize(form benders.Form) float64 {
	size := len(form.Problem.Vars)
	for i, row := range form.Problem.Rows {
		size += 1 + len(row.Terms) + len(form.Links[i])
	}
	return float64(size)
}

// findObstacle notes why cuts cannot be exact, if the blocks have integers and depend on more than binaries.
func (d *Decomposition) findObstacle() {
	if !d.integerBlocks {
		return
	}
	for _, j := range d.links.variables() {
		if v := d.master.Vars[j]; !v.Integer || v.Lower < 0 || v.Upper > 1 {
			d.obstacle = fmt.Sprintf("the blocks have integer variables and depend on %s, which is not binary", label(v.Name, int(j)))
			return
		}
	}
}

// size counts the variables, the integers among them, and the rows.
type size struct{ vars, integers, rows int }

func sizeOf(vars []model.Variable, rows int) size {
	s := size{vars: len(vars), rows: rows}
	for _, v := range vars {
		if v.Integer {
			s.integers++
		}
	}
	return s
}

func (s size) String() string {
	text := english.Count(s.vars, "variable")
	if s.integers > 0 {
		text += fmt.Sprintf(" (%d integer)", s.integers)
	}
	return text + " and " + english.Count(s.rows, "row")
}
