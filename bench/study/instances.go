package study

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/hlrp/hubfile"
)

// The first seed of each set. The shipped policies keep to the same ranges, so none has seen a test instance.
const (
	seedsApart     = 1_000_000
	trainingSeed   = 1 * seedsApart
	validationSeed = 2 * seedsApart
	testSeed       = 3 * seedsApart
)

// trainedFamily is the family of the generated instances of the plan's own sizes.
const trainedFamily = "generated"

// instance is a problem that every strategy solves.
type instance struct {
	routing hlrp.Routing
	family  string // instances that are summarized together
	group   string // those of one size or data set
	index   int    // within the group
	name    string // unique within the routing
	load    func() (*hlrp.Instance, error)

	member *membership // in the study of families, in place of the routing and load
}

func (in instance) fileName() string {
	if in.member != nil {
		return in.name + ".json"
	}
	return fmt.Sprintf("%s-%s.json", in.routing, in.name)
}

// generated lists the instances of one set. Odd seeds have clustered points.
func generated(routing hlrp.Routing, sizes []int, firstSeed uint64, count int) []hlrp.GenerateOptions {
	var list []hlrp.GenerateOptions
	for _, size := range sizes {
		for k := range count {
			seed := firstSeed + uint64(k)
			list = append(list, hlrp.GenerateOptions{Nodes: size, Seed: seed, Routing: routing, Clustered: seed%2 == 1})
		}
	}
	return list
}

// instances lists what the stage validate or test solves.
func (p Plan) instances(stage Stage) []instance {
	if p.studiesFamilies() {
		return p.familyInstances(stage)
	}
	var list []instance
	for _, routing := range p.Routings {
		if stage == Validate {
			list = p.appendGenerated(list, generated(routing, p.Sizes, validationSeed, min(p.Tuning, p.Validation)))
			continue
		}
		list = p.appendGenerated(list, generated(routing, p.Sizes, testSeed, p.Test))
		list = p.appendGenerated(list, generated(routing, p.Larger, testSeed, p.LargerTest))
		list = p.appendReal(list, routing)
	}
	return list
}

func (p Plan) appendGenerated(list []instance, set []hlrp.GenerateOptions) []instance {
	for _, options := range set {
		in := instance{
			routing: options.Routing, family: trainedFamily, group: fmt.Sprintf("n = %d", options.Nodes),
			index: int(options.Seed % seedsApart), name: fmt.Sprintf("n%d-seed%d", options.Nodes, options.Seed),
			load: func() (*hlrp.Instance, error) { return hlrp.Generate(options) },
		}
		if !slices.Contains(p.Sizes, options.Nodes) {
			in.family = in.group
		}
		list = append(list, in)
	}
	return list
}

func (p Plan) appendReal(list []instance, routing hlrp.Routing) []instance {
	for _, set := range p.Real {
		for k, file := range realSets()[set] {
			file.options.Routing = routing
			list = append(list, instance{
				routing: routing, family: set, group: set, index: k, name: set + "-" + file.name,
				load: func() (*hlrp.Instance, error) {
					in, _, err := hubfile.ReadFile(filepath.Join(p.Data, "hub", file.path), file.options)
					return in, err
				},
			})
		}
	}
	return list
}

type realInstance struct {
	name, path string
	options    hubfile.Options
}

// realSets returns the settings in which the literature uses the CAB and AP data.
func realSets() map[string][]realInstance {
	sets := map[string][]realInstance{}
	add := func(set, name, path string, options hubfile.Options) {
		sets[set] = append(sets[set], realInstance{name, path, options})
	}
	for hubs := 2; hubs <= 5; hubs++ {
		for _, alpha := range []float64{0.2, 0.4, 0.8} {
			add("cab", fmt.Sprintf("p%d-alpha%v", hubs, alpha), "cab/okelly.txt", hubfile.Options{Hubs: hubs, Alpha: &alpha, Normalize: true})
		}
		add("ap50", fmt.Sprint("p", hubs), "ap/50.3", hubfile.Options{Hubs: hubs})
	}
	for _, size := range []string{"100", "200"} {
		for _, hubs := range []int{5, 10, 15, 20} {
			add("ap"+size, fmt.Sprint("p", hubs), "zetina/"+size+"ll.txt", hubfile.Options{Hubs: hubs})
		}
		for _, costs := range []string{"lt", "tt"} {
			add("ap"+size, costs, "zetina/"+size+costs+".txt", hubfile.Options{FixedCosts: true})
		}
	}
	return sets
}
