package hlrp

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/model"
)

// sideRules each add one rule to an instance, where its routing takes that. Together they may leave no solution.
var sideRules = []func(in *Instance, random *rand.Rand){
	func(in *Instance, random *rand.Rand) { in.Candidates = random.Perm(in.Size())[random.IntN(in.Size()):] },
	func(in *Instance, random *rand.Rand) {
		in.OpenHubs = random.Perm(in.Size())[:min(in.Size(), 1+random.IntN(2))]
		if in.Candidates != nil && random.IntN(8) > 0 {
			in.OpenHubs = in.Candidates[:min(len(in.Candidates), len(in.OpenHubs))]
		}
	},
	func(in *Instance, random *rand.Rand) {
		if !in.Routing.Allocates() {
			return
		}
		whole := random.IntN(2) == 0 // Whole loads often fill a hub exactly.
		for i := 0; whole && i < in.Size(); i++ {
			in.Load = append(in.Load, float64(random.IntN(5)))
		}
		total := floats.Sum(in.Loads())
		for range in.Size() {
			limit := total * (0.7 + random.Float64()) / float64(in.MaxHubs)
			if whole {
				limit = math.Round(limit)
			}
			if random.IntN(10) == 0 {
				limit = math.Inf(1)
			}
			in.Capacity = append(in.Capacity, limit)
		}
	},
	addRandomTours,
}

// RuledInstance returns an odd instance with about two thirds of the side rules, and its optimum by enumeration.
func RuledInstance(t testing.TB, seed uint64, size int) (*Instance, float64) {
	t.Helper()
	in, random := oddInstance(t, seed, size)
	for _, addRule := range sideRules {
		if random.IntN(3) > 0 {
			addRule(in, random)
		}
	}
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	return in, enumeratedOptimum(in)
}

func agrees(status model.Status, objective, optimum float64) bool {
	if math.IsInf(optimum, 1) {
		return status == model.Infeasible
	}
	return status == model.Optimal && math.Abs(objective-optimum) <= 1e-7*optimum
}

// Each instance meets every selector, with the other settings drawn at random. Half the solves have no heuristic.
func TestMixturesOfRulesGiveTheEnumeratedOptimum(t *testing.T) {
	selectors := map[Routing][]benders.Selector{}
	for _, routing := range routings {
		selectors[routing] = []benders.Selector{nil, benders.Classic(), benders.MagnantiWong(20), benders.Papadakos(), benders.InOut()}
		for _, kind := range append(policyKinds, learn.Scout) {
			if policy, err := Policy(routing, kind); err == nil {
				selectors[routing] = append(selectors[routing], policy.Selector())
			}
		}
	}
	for seed := range seeds(60) {
		in, optimum := RuledInstance(t, seed, 6)
		random := rand.New(rand.NewPCG(seed, 4))
		for k, selector := range selectors[in.Routing] {
			options := benders.Options{
				Selector: selector, Aggregation: benders.Aggregation(random.IntN(4)), Search: benders.Search(random.IntN(2)),
				SkipRoot: random.IntN(4) == 0, Threads: 1, Gap: 1e-8,
			}
			result, err := Solve(t.Context(), in, Options{Options: options})
			if err != nil || !agrees(result.Status, result.Objective, optimum) {
				t.Fatalf("seed %d, selector %d, %+v: %+v, %v; the optimum is %v", seed, k, options, result, err, optimum)
			}
			if result.Reason != "" {
				continue
			}
			if found := solveUnaided(t, in, options); !agrees(found.Status, found.Objective, optimum) {
				t.Fatalf("seed %d, selector %d, %+v, no heuristic: %+v; the optimum is %v", seed, k, options, found, optimum)
			}
		}
	}
}

// Two hubs have room for all the load, but for only three nodes each.
func TestTheSearchProvesWhatNoSimpleReasonShows(t *testing.T) {
	for _, routing := range []Routing{Single, Paper} {
		in, _ := Generate(GenerateOptions{Nodes: 7, Routing: routing})
		in.MaxHubs, in.Load, in.Capacity = 2, slices.Repeat([]float64{2}, 7), slices.Repeat([]float64{7}, 7)
		for _, search := range []benders.Search{benders.Tree, benders.Loop, benders.Textbook} {
			result, err := Solve(t.Context(), in, Options{Options: benders.Options{Search: search}})
			if err != nil || result.Status != model.Infeasible || result.Reason != "" || result.Hubs != nil {
				t.Errorf("%s, %v: %+v, %v", routing, search, result, err)
			}
		}
	}
}

func solveUnaided(t *testing.T, in *Instance, options benders.Options) benders.Result {
	t.Helper()
	problem, err := Decompose(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	problem.Heuristic = nil
	found, err := benders.Solve(t.Context(), problem, options)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestAnInfeasiblePlanSaysWhy(t *testing.T) {
	for reason, change := range map[string]func(in *Instance){
		"the total load is 6, but":    func(in *Instance) { in.Capacity = slices.Repeat([]float64{2.5}, 6) },
		"node 3 has a load of 9":      func(in *Instance) { in.Load[2] = 9 },
		`"C" has a load of 9`:         func(in *Instance) { in.Load[2], in.Names = 9, strings.Split("ABCDEF", "") },
		`"E" must be a hub`:           func(in *Instance) { in.OpenHubs, in.Capacity[4], in.Names = []int{4}, 0, strings.Split("ABCDEF", "") },
		"only 1 of the candidates":    func(in *Instance) { in.Candidates, in.Capacity[4] = []int{3, 4}, 0 },
		"3 hubs must be open":         func(in *Instance) { in.OpenHubs = []int{0, 1, 2} },
		"node 5 must be a hub":        func(in *Instance) { in.OpenHubs, in.Candidates = []int{4}, []int{0, 1} },
		"there must be 2 hubs":        func(in *Instance) { in.Candidates = []int{3} },
		"6 nodes need 3 hubs":         func(in *Instance) { in.Tours = &Tours{MaxStops: 1, PerHub: 1} },
		"6 nodes are too few for 2 ×": func(in *Instance) { in.MinCluster = 4 },
	} {
		in, _ := Generate(GenerateOptions{Nodes: 6, Routing: Single})
		in.MaxHubs, in.Load, in.Capacity = 2, slices.Repeat([]float64{1}, 6), slices.Repeat([]float64{8}, 6)
		change(in)
		if result, err := Solve(t.Context(), in, Options{}); err != nil || result.Status != model.Infeasible || !strings.Contains(result.Reason, reason) {
			t.Errorf("%s: %+v, %v", reason, result, err)
		}
	}
}

func TestBadRulesAreRefused(t *testing.T) {
	ones := []float64{1, 1, 1}
	for message, change := range map[string]func(in *Instance){
		"candidates is empty":      func(in *Instance) { in.Candidates = []int{} },
		"there is no node 4":       func(in *Instance) { in.Candidates = []int{3} },
		"node 2 is listed twice":   func(in *Instance) { in.OpenHubs = []int{1, 1} },
		"no capacities":            func(in *Instance) { in.Load = ones },
		"allocates none":           func(in *Instance) { in.Routing, in.Capacity = Multiple, ones },
		"capacity has 2 values":    func(in *Instance) { in.Capacity = ones[:2] },
		"capacity, node 1: NaN":    func(in *Instance) { in.Capacity = []float64{math.NaN(), 1, 1} },
		"load, node 2: -1":         func(in *Instance) { in.Capacity, in.Load = ones, []float64{1, -1, 1} },
		"tours need single":        func(in *Instance) { in.Routing, in.Tours = Paper, &Tours{Cost: 1} },
		"vehicle cost: -2 is nega": func(in *Instance) { in.Tours = &Tours{VehicleCost: -2} },
	} {
		in, _ := Generate(GenerateOptions{Nodes: 3, Routing: Single})
		change(in)
		if err := in.Validate(); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%s: got %v", message, err)
		}
	}
}

func TestTheMasterShrinksWithTheCandidates(t *testing.T) {
	for _, routing := range routings {
		in, _ := Generate(GenerateOptions{Nodes: 30, Routing: routing})
		in.Candidates = []int{20, 3, 11}
		problem, err := Decompose(t.Context(), in)
		variables := in.MasterVariables()
		if err != nil || len(problem.Master.Vars) != len(variables) || len(variables) > 90 {
			t.Fatalf("%s: %d variables, %v", routing, len(variables), err)
		}
		for j, v := range variables {
			if !slices.Contains(in.Candidates, v.Hub) || (problem.Priorities[j] > 0) != (v.Node == v.Hub) {
				t.Errorf("%s: variable %d is %+v", routing, j, v)
			}
		}
	}
}

func TestAStartIsKeptOrMended(t *testing.T) {
	for seed := range seeds(18) {
		in, optimum := RuledInstance(t, seed, 6)
		starts := []Solution{{}, {Hubs: []int{-1, 99, 0, 0}}, {Hubs: []int{0, 1, 2, 3, 4, 5, 6}, Allocation: []int{9}}}
		enumerate(in, func(solution Solution, cost float64) {
			if cost == optimum {
				starts = append(starts[:3], solution)
			}
		})
		first := math.Inf(1)
		observer := benders.ObserverFunc(func(event benders.Event) {
			if event.Kind == benders.IncumbentEvent && math.IsInf(first, 1) {
				first = event.Objective
			}
		})
		result, err := Solve(t.Context(), in, Options{Options: benders.Options{Observer: observer}, Starts: starts})
		if err != nil || !agrees(result.Status, result.Objective, optimum) || first > optimum*(1+1e-9) {
			t.Errorf("seed %d: %+v, %v; the first solution cost %v, and the optimum is %v", seed, result, err, first, optimum)
		}
	}
}

func TestRoutesAreConnectedAndAddUpToTheCost(t *testing.T) {
	for seed := range seeds(30) {
		in, _ := oddInstance(t, seed, 7)
		in.HubCost, in.AllocationCost = nil, nil
		f := formulated(t, in)
		f.start(t.Context())
		solution := f.solution(f.point(f.Best))
		routes, err := in.Routes(solution)
		if err != nil {
			t.Fatal(err)
		}
		cost := 0.0
		for route := range routes {
			at := route.Origin
			for _, leg := range route.Legs {
				betweenHubs := slices.Contains(solution.Hubs, leg.From) && slices.Contains(solution.Hubs, leg.To)
				if leg.From != at || leg.To == at || leg.Kind == Transfer && !betweenHubs {
					t.Fatalf("seed %d: %+v", seed, route)
				}
				at, cost = leg.To, cost+in.Flow[route.Origin][route.Destination]*leg.Time
			}
			if at != route.Destination {
				t.Fatalf("seed %d: %+v", seed, route)
			}
		}
		if math.Abs(cost-f.BestCost) > 1e-9*cost {
			t.Errorf("seed %d: the routes cost %v, but the heuristic says %v", seed, cost, f.BestCost)
		}
	}
}
