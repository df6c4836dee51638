package decompose

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/internal/technique"
	"github.com/corepoint/corepoint/model"
)

// Options tunes a solve. The zero Options are good defaults. A time limit is the context's deadline.
//
// With no Selector, the solve chooses one from the work of its first rounds, and moves to the whole model if cuts are losing.
type Options struct {
	benders.Options

	// Groups is the number of cuts a round under [benders.ByGroup], which is the automatic aggregation here.
	// 0 chooses it from the sizes of the master and the blocks.
	Groups int

	// KeepCuts stays with cuts even if they are losing, as naming a Selector does.
	KeepCuts bool
}

// Result is the outcome of a solve. Its X has every variable of a model, and the first stage of a stochastic program.
// If the status is [model.Unbounded], X is nil or any solution.
type Result struct {
	benders.Result

	// Whole is empty if cuts solved the model. Otherwise it says why the whole model, or the deterministic
	// equivalent, was solved in their place.
	Whole string

	// Note is empty unless the solution pays a cost so huge that it may mean "forbidden". It then says which.
	Note string
}

// Solve finds the best solution. Infeasibility, unboundedness and limits are statuses.
func (d *Decomposition) Solve(ctx context.Context, options Options) (Result, error) {
	if err := options.validate(); err != nil {
		return Result{}, err
	}
	if options.Search == benders.Textbook {
		ctx = technique.Without(ctx, technique.Every)
		if options.Selector == nil {
			options.Selector = benders.Classic()
		}
	}
	if d.obstacle != "" {
		return d.solveWhole(ctx, options.Options, d.obstacle, Result{})
	}
	result, reason, err := d.solveByCuts(ctx, options)
	if err != nil || reason == "" {
		return result, err
	}
	return d.solveWhole(ctx, options.Options, reason, result)
}

// solveByCuts returns what cuts have found, and the reason if they have been given up.
func (d *Decomposition) solveByCuts(ctx context.Context, options Options) (result Result, reason string, err error) {
	watched, stop := context.WithCancel(ctx)
	defer stop()
	referee := d.newReferee(options, stop)
	if referee.mayStall || referee.mayLose {
		options.Observer = referee
	}
	isAutomatic := options.Aggregation == benders.AutoAggregation
	if isAutomatic {
		options.Aggregation = benders.ByGroup
	}
	load := d.open(ctx)
	problem, blocks := d.problem(ctx, load, options.Groups)
	blocks.mayRegroup = isAutomatic && options.Groups == 0
	if options.Selector == nil {
		options.Selector = d.chooseSelector(blocks)
		blocks.mayAscend = blocks.mayRegroup && d.sifted && !d.integerBlocks
	}
	if problem.SearchHeuristics && len(blocks.blocks) < benders.Lanes() { // More blocks keep the threads busy by themselves.
		problem.NewSubproblem = func() benders.Subproblem { return blocks.fork(technique.Off(ctx)) }
	}
	result.Result, err = benders.Solve(watched, problem, options.Options)
	if errors.Is(err, benders.ErrUnbounded) {
		return Result{}, "the relaxation is unbounded, so cuts cannot tell whether the model is infeasible or unbounded", nil
	}
	if err != nil {
		return Result{}, "", err
	}
	// A solve that a limit has stopped still owes its solution.
	if result.X != nil && d.source.expand(context.WithoutCancel(ctx), load, &result) != nil {
		result.Status, result.X = model.NumericalFailure, nil
		result.Objective, result.Gap = d.master.Sense.Sign()*math.Inf(1), math.Inf(1)
	}
	if result.Status == model.Interrupted {
		return result, referee.reason, nil
	}
	return result, d.doubt(result.Status), nil
}

func (o Options) validate() error {
	switch {
	case o.Groups < 0:
		return fmt.Errorf("the number of groups, %d, is negative", o.Groups)
	case o.Groups > 0 && o.Aggregation != benders.AutoAggregation && o.Aggregation != benders.ByGroup:
		return errors.New("a number of groups applies only to aggregation by group")
	}
	return nil
}
