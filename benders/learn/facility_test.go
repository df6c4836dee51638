package learn

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/model"
)

// facilities is the tests' family: open from one to three sites, and serve each customer from the nearest.
type facilities struct {
	opening  []float64
	distance [][]float64 // by customer, then site
}

func newFacilities(seed uint64) facilities {
	const sites, customers = 9, 12
	random := rand.New(rand.NewPCG(seed, 0))
	var f facilities
	for range sites {
		f.opening = append(f.opening, 2+6*random.Float64())
	}
	for range customers {
		row := make([]float64, sites)
		for k := range row {
			row[k] = 10 * random.Float64()
		}
		f.distance = append(f.distance, row)
	}
	return f
}

func (f facilities) Blocks() []benders.Block { return make([]benders.Block, len(f.distance)) }

// Form is min Σ d[k]·y[k] with Σ y = 1 and y[k] ≤ x[k].
func (f facilities) Form(customer int, _, upper []float64) *benders.Form {
	p := &model.Problem{Rows: []model.Row{{Lower: 1, Upper: 1}}}
	links := [][]model.Term{nil}
	for k, d := range f.distance[customer] {
		if upper[k] == 0 {
			continue
		}
		y := model.Term{Var: model.Var(len(p.Vars)), Coef: 1}
		p.Vars = append(p.Vars, model.Variable{Upper: math.Inf(1), Cost: d})
		p.Rows[0].Terms = append(p.Rows[0].Terms, y)
		p.Rows = append(p.Rows, model.Row{Lower: math.Inf(-1), Terms: []model.Term{y}})
		links = append(links, []model.Term{{Var: model.Var(k), Coef: -1}})
	}
	return &benders.Form{Problem: p, Links: links}
}

func (f facilities) problem() *benders.Problem {
	master := &model.Problem{Rows: []model.Row{{Lower: 1, Upper: 3}}}
	for k, cost := range f.opening {
		master.Vars = append(master.Vars, model.Variable{Upper: 1, Cost: cost, Integer: true})
		master.Rows[0].Terms = append(master.Rows[0].Terms, model.Term{Var: model.Var(k), Coef: 1})
	}
	center := slices.Repeat([]float64{2 / float64(len(f.opening))}, len(f.opening))
	return &benders.Problem{Master: master, Subproblem: benders.Linear(f), Center: center}
}

func (f facilities) enumerate() float64 {
	best, n := math.Inf(1), len(f.opening)
	for choice := range n * n * n {
		open := []int{choice % n, choice / n % n, choice / n / n}
		slices.Sort(open)
		cost := 0.0
		for _, k := range slices.Compact(slices.Clone(open)) {
			cost += f.opening[k]
		}
		for _, d := range f.distance {
			cost += min(d[open[0]], d[open[1]], d[open[2]])
		}
		best = min(best, cost)
	}
	return best
}

func facilityInstances(first, count int) []Instance {
	var instances []Instance
	for seed := first; seed < first+count; seed++ {
		instances = append(instances, Instance{Name: fmt.Sprint("facilities ", seed), Build: func(context.Context) (*benders.Problem, error) {
			return newFacilities(uint64(seed)).problem(), nil
		}})
	}
	return instances
}

const testPool = 12

func collected(t *testing.T, first, count int) *Dataset {
	t.Helper()
	directory := t.TempDir()
	must(t, Collect(t.Context(), directory, facilityInstances(first, count), CollectOptions{PoolSize: testPool}))
	d, err := Open(directory)
	must(t, err)
	return d
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error %v, want %q", err, want)
	}
}

var kinds = []Kind{MagnantiWong, LastIterationDual}
