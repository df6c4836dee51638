package main

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/hlrp/hubfile"
)

// instances lists what the command line names. A name reflects the data, so that an edited file or another flag
// is not taken for what was collected before.
func (f *collectFlags) instances(arguments []string) ([]learn.Instance, error) {
	paths, err := expandDirectories(arguments)
	if err != nil {
		return nil, err
	}
	if f.sense != (senseFlags{}) && !slices.ContainsFunc(paths, isModelFile) {
		return nil, usagef("--maximize and --minimize do not apply to hub instances")
	}
	var instances []learn.Instance
	for _, path := range paths {
		read := f.hubFile
		if isModelFile(path) {
			read = f.modelFile
		}
		instance, err := read(path)
		if err != nil {
			return nil, err
		}
		instances = append(instances, instance)
	}
	for _, size := range f.sizes {
		for k := range f.count {
			seed := f.options.Seed + uint64(k)
			clustered := f.points == "clustered" || f.points == "mixed" && seed%2 == 1
			instances = append(instances, f.generated(hlrp.GenerateOptions{Nodes: size, Seed: seed, Routing: f.model.Routing, Clustered: clustered}))
		}
	}
	return instances, nil
}

func isModelFile(path string) bool {
	return formatOf(path) == "mps" || formatOf(path) == "lp" || isStochastic(path)
}

// isInstanceFile leaves out a .smps file, which would repeat the .cor file that it lists.
func isInstanceFile(path string) bool {
	return formatOf(path) == "json" || isModelFile(path) && formatOf(path) != "smps"
}

// expandDirectories replaces each directory by the models and JSON instances in it.
func expandDirectories(arguments []string) (paths []string, err error) {
	for _, argument := range arguments {
		if info, err := os.Stat(argument); err != nil || !info.IsDir() {
			paths = append(paths, argument)
			continue
		}
		found, err := filesIn(argument, isInstanceFile)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("%s holds no .mps, .lp, .cor or .json files", argument)
		}
		paths = append(paths, found...)
	}
	return paths, nil
}

func filesIn(directory string, wanted func(name string) bool) (paths []string, err error) {
	entries, err := os.ReadDir(directory)
	for _, entry := range entries {
		if !entry.IsDir() && wanted(entry.Name()) {
			paths = append(paths, filepath.Join(directory, entry.Name()))
		}
	}
	return paths, err
}

// modelFile is split as 'corepoint benders' would split it. It is read once now, so that a bad file shows at once.
func (f *collectFlags) modelFile(path string) (learn.Instance, error) {
	if f.model != (hubfile.Options{}) {
		return learn.Instance{}, usagef("the flags of hub instances do not apply to the model %s", path)
	}
	file, err := readDecomposition(nil, path, "", f.sense)
	if err != nil {
		return learn.Instance{}, err
	}
	if err := file.RefuseDisjunctions("'corepoint collect'"); err != nil {
		return learn.Instance{}, fmt.Errorf("%s: %w", path, err)
	}
	parts, hash := []string{path}, sha256.New()
	if isStochastic(path) {
		stem, _, _ := strings.Cut(filepath.Base(path), ".")
		scenarios, err := filesIn(filepath.Dir(path), func(name string) bool {
			if formatOf(path) == "smps" { // It may list any of these.
				return slices.Contains([]string{"cor", "core", "tim", "time", "sto", "stoch"}, formatOf(name))
			}
			return strings.HasPrefix(name, stem+".") && slices.Contains([]string{"tim", "time", "sto", "stoch"}, formatOf(name))
		})
		if err != nil {
			return learn.Instance{}, err
		}
		parts = append(parts, scenarios...)
	}
	if f.sense != (senseFlags{}) {
		fmt.Fprint(hash, f.sense)
	}
	files, err := readSourceFiles(parts)
	if err != nil {
		return learn.Instance{}, err
	}
	for _, file := range files {
		hash.Write(file.data)
	}
	return learn.Instance{Name: fileLabel(path, hash.Sum(nil)), Load: f.modelLoader(parts), Build: func(ctx context.Context) (*benders.Problem, error) {
		m, err := readDecomposition(nil, path, "", f.sense)
		if err != nil {
			return nil, err
		}
		if problem := m.Decomposition.Problem(ctx); problem != nil {
			return problem, nil
		}
		return nil, errors.New("the model does not split into a master and blocks")
	}}, nil
}

// modelLoader returns the Load of a model with the given files, the main one first.
func (f *collectFlags) modelLoader(paths []string) func() (learn.Solver, []byte, error) {
	return func() (learn.Solver, []byte, error) {
		m, err := readDecomposition(nil, paths[0], "", f.sense)
		if err != nil {
			return nil, nil, err
		}
		files, err := readSourceFiles(paths)
		if err != nil {
			return nil, nil, err
		}
		source, err := packSource(files, f.sense)
		return m.solver(true), source, err
	}
}

func (f *collectFlags) hubFile(path string) (learn.Instance, error) {
	read := func() (*hlrp.Instance, []string, error) { return hubfile.ReadFile(path, f.model) }
	in, _, err := read()
	if err != nil {
		return learn.Instance{}, err
	}
	hash := sha256.New()
	err = hubfile.Write(hash, in)
	return hubInstance(fileLabel(path, hash.Sum(nil)), read), err
}

func fileLabel(path string, hash []byte) string {
	return fmt.Sprintf("%s (%.4x)", filepath.Base(path), hash)
}

// generated applies the model's flags, if there are any, to a generated instance.
func (f *collectFlags) generated(options hlrp.GenerateOptions) learn.Instance {
	name := options.TrainingInstance().Name
	if f.model == (hubfile.Options{Routing: f.model.Routing}) {
		return hubInstance(name, func() (*hlrp.Instance, []string, error) {
			in, err := hlrp.Generate(options)
			return in, nil, err
		})
	}
	overrides, _ := json.Marshal(f.model) // It holds only strings and finite numbers.
	return hubInstance(fmt.Sprintf("%s, changed (%.4x)", name, sha256.Sum256(overrides)), func() (*hlrp.Instance, []string, error) {
		in, err := hlrp.Generate(options)
		if err != nil {
			return nil, nil, err
		}
		return hubfile.Override(in, f.model)
	})
}

func hubInstance(name string, read func() (in *hlrp.Instance, notes []string, err error)) learn.Instance {
	build := func(ctx context.Context) (*benders.Problem, error) {
		in, _, err := read()
		if err != nil {
			return nil, err
		}
		return hlrp.Decompose(ctx, in)
	}
	load := func() (learn.Solver, []byte, error) {
		in, _, err := read()
		if err != nil {
			return nil, nil, err
		}
		source, err := packHubSource(in)
		return solverOfHubs(in), source, err
	}
	return learn.Instance{Name: name, Build: build, Load: load}
}
