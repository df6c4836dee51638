package study

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/corepoint/corepoint/bench/study/internal/oracle"
	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
)

// The strategies of the study of families are the methods of a policy, and these.
const (
	shipped         = "shipped" // the method that training has chosen
	incumbentOracle = "oracle/incumbent"
	dualsOracle     = "oracle/duals"
	coreOracle      = "oracle/core"
	branchingOracle = "oracle/branching"
)

const noPolicy, network = string(learn.NoPolicy), string(learn.Network)

// strategies lists the runs that an instance needs. The oracles of the tree would show the same on days as on new
// instances, so they are measured once.
func (m *membership) strategies() []string {
	switch {
	case m.stage == Validate && m.days:
		return []string{noPolicy, incumbentOracle, dualsOracle}
	case m.stage == Validate:
		return []string{noPolicy, incumbentOracle, coreOracle, branchingOracle}
	case m.Public != "":
		return []string{noPolicy, network, shipped}
	}
	methods := []learn.Method{learn.NoPolicy, learn.Network}
	if m.days {
		methods = append(methods, learn.WholeMemory, learn.NearestDay)
	}
	methods = append(methods, learn.RunningMean, learn.Relaxation, learn.MoreHeuristic, learn.Untrained)
	return each(methods, func(method learn.Method) string { return string(method) })
}

func automatically(strategy string) setting {
	return setting{strategy, aggregationNames[benders.AutoAggregation]}
}

// familyTrial is an instance of a family, ready to be solved by each strategy.
type familyTrial struct {
	Plan
	solver  learn.Solver
	policy  string            // its file
	earlier *oracle.Recording // made when an oracle first needs it
}

func (s *study) newFamilyTrial(m *membership) (*familyTrial, error) {
	policy, err := s.coursePolicy(m.course)
	if err != nil {
		return nil, err
	}
	solver, err := m.Open(s.Data)
	return &familyTrial{Plan: s.Plan, solver: solver, policy: policy}, err
}

// solve times one solve on one thread. Reading the policy counts, and what an oracle has to find out does not.
func (t *familyTrial) solve(ctx context.Context, how setting) (run, error) {
	options := benders.Options{Gap: t.Gap, Threads: 1, Seed: t.Seed}
	now, free := t.clock(), time.Duration(0)
	advisor, err := t.oracle(ctx, how.Strategy, options, func(work func()) {
		start := now()
		work()
		free += now() - start
	})
	if err != nil {
		return run{}, fmt.Errorf("%s: %w", how.Strategy, err)
	}
	runtime.GC() // No run pays for the garbage of the one before.
	limit := t.TimeLimit
	if how.Strategy == branchingOracle {
		const oracleShare = 10 // Most of that run's time is off the clock.
		limit *= oracleShare
	}
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	start := now()
	options.Advisor = advisor
	if advisor == nil && how.Strategy != noPolicy {
		if err := t.applyPolicy(&options, how.Strategy); err != nil {
			return run{}, err
		}
	}
	result, err := t.solver(limited, options)
	elapsed := now() - start - free
	if ctx.Err() != nil {
		return run{}, ctx.Err()
	}
	if err != nil {
		return run{}, fmt.Errorf("%s: %w", how.Strategy, err)
	}
	return run{
		setting: how, Status: result.Status, Objective: finite(result.Objective), Bound: finite(result.Bound),
		Rounds: result.Rounds, Cuts: result.Cuts, Nodes: result.Nodes, Iterations: result.Iterations, Seconds: elapsed.Seconds(),
	}, nil
}

func (t *familyTrial) applyPolicy(options *benders.Options, strategy string) error {
	policy, err := learn.ReadPolicyFile(t.policy)
	if err != nil {
		return err
	}
	if strategy == shipped {
		strategy = ""
	}
	policy.Apply(options, learn.Method(strategy))
	return nil
}

// oracle returns the advisor of a strategy that is an oracle, and otherwise nil.
func (t *familyTrial) oracle(ctx context.Context, strategy string, options benders.Options, offClock func(func())) (benders.Advisor, error) {
	ctx, cancel := context.WithTimeout(ctx, t.TimeLimit)
	defer cancel()
	if strategy == dualsOracle {
		policy, err := learn.ReadPolicyFile(t.policy)
		if err != nil {
			return nil, err
		}
		return oracle.Duals(ctx, policy, t.solver, options)
	}
	advisor, isOracle := map[string]func(*oracle.Recording) benders.Advisor{
		incumbentOracle: (*oracle.Recording).Incumbent,
		coreOracle:      (*oracle.Recording).Core,
		branchingOracle: func(r *oracle.Recording) benders.Advisor { return r.Branching(offClock) },
	}[strategy]
	if !isOracle {
		return nil, nil
	}
	if t.earlier == nil {
		t.earlier = new(oracle.Recording)
		options.Observer = t.earlier
		if _, err := t.solver(ctx, options); err != nil {
			return nil, err
		}
	}
	return advisor(t.earlier), nil
}
