package family

import (
	"path/filepath"
	"strings"

	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/internal/design"
)

// The generated networks have as many nodes and commodities as the public r04.
const (
	designNodes       = 10
	designCommodities = 10
	designScenarios   = 32

	openingFactor = 4 // With the generator's own opening costs, the root decides nearly all.
)

// designs is stochastic network design.
var designs = Family{
	Name: "design", Network: 2, DaySize: 50, NewSize: 40,
	Public: []string{"r04.1-64", "r04.3-64", "r05.1-64"},
	generate: func(size int, seed uint64) (network, error) {
		in := design.Generate(min(designNodes, max(2, size/3)), size, designCommodities, designScenarios, seed)
		for k := range in.Arcs {
			in.Arcs[k].Opening *= openingFactor
		}
		return arcs{in}, nil
	},
	read: func(data, name string) (network, error) {
		file, scenarios, _ := strings.Cut(name, "-")
		group, _, _ := strings.Cut(file, ".")
		in, err := design.ReadFile(filepath.Join(data, "families", "design", file+".txt.gz"))
		if err != nil {
			return nil, err
		}
		return arcs{in}, in.ReadScenarios(filepath.Join(data, "families", "scenarios", group+"-0.2-"+scenarios+".txt.gz"))
	},
}

type arcs struct{ *design.Instance }

func (a arcs) vary(demand, opening func() float64) {
	for k := range a.Commodities {
		factor := demand()
		a.Commodities[k].Demand *= factor
		for _, scenario := range a.Scenarios {
			scenario.Demands[k] *= factor
		}
	}
	for k := range a.Arcs {
		a.Arcs[k].Opening *= opening()
	}
}

func (a arcs) solver() Solver {
	program := a.Program()
	return byCuts(func() (*decompose.Decomposition, error) { return decompose.Stochastic(program) })
}
