package engine

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/hlrp"
)

var classic = Strategy{Cuts: "classic", Search: "tree", Aggregate: "sum"}

func town() *Cities {
	return &Cities{Routing: hlrp.Multiple, Alpha: 0.5, Places: [][2]float64{{0, 0}, {30, 40}, {100, 0}, {100, 100}, {30, 40}, {5, 90}}}
}

func TestMovedCitiesHaveNewTimesAndCosts(t *testing.T) {
	cities := town()
	cities.Routing = hlrp.Single
	in, err := cities.instance()
	if err != nil {
		t.Fatal(err)
	}
	usual := 100 * 50.0 / 6 // by hlrp.Generate, within 20%
	if math.Abs(in.Time[1][0]-50) > 1e-9 || math.Abs(in.AllocationCost[0][1]/usual-1) > 0.2 || in.AllocationCost[1][4] != 0 {
		t.Errorf("times %v, allocation costs %v", in.Time, in.AllocationCost)
	}
}

func TestEveryStrategyFindsTheBestHubs(t *testing.T) {
	in, err := town().instance()
	if err != nil {
		t.Fatal(err)
	}
	least := math.Inf(1)
	for set := range 1 << in.Size() {
		hubs := slices.DeleteFunc([]int{0, 1, 2, 3, 4, 5}, func(k int) bool { return set>>k&1 == 0 })
		cost, err := in.Cost(hlrp.Solution{Hubs: hubs})
		if err == nil {
			least = min(least, cost)
		}
	}
	for _, cuts := range []string{"auto", "classic", "mw", "papadakos", "inout", "mean", "deepest", "learned", "learned-mw", "learned-lid"} {
		var packed []byte
		policy, err := hlrp.Policy(in.Routing, learn.Kind(cuts))
		if err == nil {
			packed, _ = PackPolicy(policy) // Without it, the solve fails.
		}
		for search := range searches {
			reply, err := Solve(t.Context(), Request{Cities: town(), Strategy: Strategy{cuts, search, "block", packed}}, func(Reply) {})
			if err != nil || reply.Status != "optimal" || reply.Objective != spell(least) || reply.Page == "" {
				t.Errorf("%s, %s: %s at %s, not %g: %v", cuts, search, reply.Status, reply.Objective, least, err)
			}
		}
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	for cause, spoil := range map[string]func(*Request){
		"both":            func(r *Request) { r.Model = "End" },
		"takes 4 to 60":   func(r *Request) { r.Cities.Places = make([][2]float64, 61) },
		"city 2 is off":   func(r *Request) { r.Cities.Places[1][0] = 101 },
		"teleport":        func(r *Request) { r.Cities.Routing = "teleport" },
		"no cuts":         func(r *Request) { r.Strategy.Cuts = "" },
		"no search":       func(r *Request) { r.Strategy.Search = "" },
		"no aggregation":  func(r *Request) { r.Strategy.Aggregate = "" },
		"need a policy":   func(r *Request) { r.Cities, r.Strategy.Cuts = nil, "learned" },
		"line 3":          func(r *Request) { r.Cities, r.Model = nil, "Minimize x\nSubject To\n x >= >= 1\nEnd" },
		"playground take": func(r *Request) { r.Cities, r.Model = nil, strings.Repeat(" ", mostModelBytes+1) },
	} {
		request := Request{Cities: town(), Strategy: classic}
		spoil(&request)
		_, err := Solve(t.Context(), request, func(Reply) {})
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("the error should say %q: %v", cause, err)
		}
	}
}
