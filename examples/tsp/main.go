package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
)

type city struct{ x, y float64 }

func distance(a, b city) float64 { return math.Hypot(a.x-b.x, a.y-b.y) }

func main() {
	n := flag.Int("cities", 40, "the number of cities, at least 3")
	seed := flag.Uint64("seed", 1, "the seed of their positions")
	flag.Parse()
	if *n < 3 {
		log.Fatalf("a tour needs at least 3 cities, not %d", *n)
	}
	tour, result, err := shortestTour(context.Background(), randomCities(*n, *seed))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("length %.2f, proved in %d nodes\n%v\n", result.Objective, result.Nodes, tour)
}

func randomCities(n int, seed uint64) []city {
	random := rand.New(rand.NewPCG(seed, 0))
	cities := make([]city, n)
	for i := range cities {
		cities[i] = city{100 * random.Float64(), 100 * random.Float64()}
	}
	return cities
}

// edges holds the variable of each pair of cities, in both orders.
type edges [][]model.Var

func shortestTour(ctx context.Context, cities []city) ([]int, bnb.Result, error) {
	p, edge := &model.Problem{}, make(edges, len(cities))
	for i := range cities {
		edge[i] = make([]model.Var, len(cities))
		for j := range i {
			edge[i][j] = p.AddVar(model.Variable{Upper: 1, Integer: true, Cost: distance(cities[i], cities[j])})
			edge[j][i] = edge[i][j]
		}
	}
	for i := range cities {
		var degree model.Expr
		for j := range cities {
			if j != i {
				degree = degree.Plus(edge[i][j])
			}
		}
		p.Require(fmt.Sprint("degree ", i), degree.Equals(2))
	}

	result, err := bnb.Solve(ctx, p, bnb.Options{Lazy: edge.forbidSubtours})
	if err != nil {
		return nil, result, err
	}
	if result.Status != model.Optimal {
		return nil, result, fmt.Errorf("the solve ended as %v", result.Status)
	}
	return edge.loops(result.X)[0], result, nil
}

// forbidSubtours returns, for each loop S that misses some city, the row "at most |S| − 1 edges lie within S".
func (edge edges) forbidSubtours(x []float64) ([]model.Row, error) {
	loops := edge.loops(x)
	if len(loops) == 1 {
		return nil, nil
	}
	var rows []model.Row
	for _, loop := range loops {
		var within model.Expr
		for k, i := range loop {
			for _, j := range loop[:k] {
				within.Terms = append(within.Terms, edge[i][j].Times(1))
			}
		}
		rows = append(rows, within.AtMost(float64(len(loop)-1)))
	}
	return rows, nil
}

// loops follows the chosen edges, and returns the cities of each loop in order.
func (edge edges) loops(x []float64) [][]int {
	visited := make([]bool, len(edge))
	next := func(i int) int {
		for j := range edge {
			if !visited[j] && x[edge[i][j]] == 1 {
				return j
			}
		}
		return -1
	}
	var loops [][]int
	for start := range edge {
		var loop []int
		for i := start; i >= 0 && !visited[i]; i = next(i) {
			visited[i], loop = true, append(loop, i)
		}
		if loop != nil {
			loops = append(loops, loop)
		}
	}
	return loops
}
