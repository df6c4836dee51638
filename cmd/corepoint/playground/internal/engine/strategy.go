package engine

import (
	"fmt"
	"strings"

	"github.com/corepoint/corepoint/benders"
)

// Strategy is a way to solve, in the words of the command's flags.
type Strategy struct {
	Cuts      string `json:"cuts"`
	Search    string `json:"search"`
	Aggregate string `json:"aggregate"`

	// Policy is that of the learned cuts, from [PackPolicy]. The shipped ones are not linked in, since they would double the download.
	Policy []byte `json:"-"`
}

var (
	searches     = map[string]benders.Search{"tree": benders.Tree, "loop": benders.Loop, "textbook": benders.Textbook}
	aggregations = map[string]benders.Aggregation{"auto": benders.AutoAggregation, "sum": benders.Summed, "block": benders.ByBlock}
)

// options returns the solver's options.
func (s Strategy) options() (benders.Options, error) {
	search, known := searches[s.Search]
	if !known {
		return benders.Options{}, fmt.Errorf("there is no search %q", s.Search)
	}
	aggregation, known := aggregations[s.Aggregate]
	if !known {
		return benders.Options{}, fmt.Errorf("there is no aggregation %q", s.Aggregate)
	}
	selector, err := s.selector()
	return benders.Options{Selector: selector, Search: search, Aggregation: aggregation, Threads: 1, Itemize: true}, err
}

func (s Strategy) selector() (benders.Selector, error) {
	switch s.Cuts {
	case "auto":
		return nil, nil
	case "classic":
		return benders.Classic(), nil
	case "mw":
		return benders.MagnantiWong(0), nil
	case "papadakos":
		return benders.Papadakos(), nil
	case "inout":
		return benders.InOut(), nil
	case "mean":
		return benders.RunningMean(), nil
	case "deepest":
		return benders.Deepest(), nil
	}
	if !strings.HasPrefix(s.Cuts, "learned") {
		return nil, fmt.Errorf("there are no cuts %q", s.Cuts)
	}
	if s.Policy == nil {
		return nil, fmt.Errorf("the cuts %q need a policy, and there is none for this problem", s.Cuts)
	}
	policy, err := unpackPolicy(s.Policy)
	if err != nil {
		return nil, err
	}
	return policy.Selector(), nil
}
