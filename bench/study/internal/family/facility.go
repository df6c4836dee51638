package family

import (
	"path/filepath"

	"gonum.org/v1/gonum/floats"

	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/internal/facility"
)

// facilities is capacitated facility location, with three customers for each site.
var facilities = Family{
	Name: "facility", Network: 2, DaySize: 95, NewSize: 60,
	Public: []string{"T100x100_3_1", "T100x100_5_1", "T100x100_10_1", "T100x100_10_2", "T200x100_5_1"},
	generate: func(size int, seed uint64) (network, error) {
		return sites{facility.Generate(size, 3*size, seed)}, nil
	},
	read: func(data, name string) (network, error) {
		in, err := facility.ReadFamily(filepath.Join(data, "families", "cflp", name+".txt.gz"), "cflp")
		return sites{in}, err
	},
}

type sites struct{ *facility.Instance }

func (s sites) vary(demand, opening func() float64) {
	for j := range s.Demand {
		factor := demand()
		s.Demand[j] *= factor
		floats.Scale(factor, s.Serving[j])
	}
	for i := range s.Opening {
		s.Opening[i] *= opening()
	}
}

func (s sites) solver() Solver {
	whole := s.Model()
	return byCuts(func() (*decompose.Decomposition, error) { return decompose.Model(whole, nil) })
}
