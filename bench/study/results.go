package study

import (
	"fmt"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
)

const recordFormat = "corepoint-study-runs 1"

// record is the file of one instance's runs.
type record struct {
	Format string
	Plan   string // its fingerprint
	Shards int    // how many the stage was divided into
	Build  string
	Nodes  int
	Runs   []run
}

// build identifies this program, since the times of different builds should not be compared.
func build() string {
	version := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		version = info.Main.Version
	}
	return fmt.Sprintf("%s, %s %s/%s", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

func (p Plan) readRecord(path string) (record, error) {
	var r record
	if err := readJSON(path, recordFormat, &r); err != nil {
		return r, fmt.Errorf("%w; remove it to run it again", err)
	}
	if r.Plan != p.fingerprint() {
		return r, fmt.Errorf("%s belongs to another study", path)
	}
	return r, nil
}

// find returns the run with a setting, if it was made.
func (r record) find(how setting) (run, bool) {
	if how.Strategy == withoutPool {
		found, ok := r.find(setting{baseline, how.Aggregation})
		found.Seconds -= found.PoolSeconds
		found.SelectorSeconds -= found.PoolSeconds
		found.setting, found.PoolSeconds = how, 0
		return found, ok
	}
	for _, made := range r.Runs {
		if made.setting == how {
			return made, true
		}
	}
	return run{}, false
}

func (r record) lacks(wanted []setting) []setting {
	return slices.DeleteFunc(slices.Clone(wanted), func(how setting) bool {
		_, made := r.find(how)
		return made
	})
}

// result is an instance with all its runs.
type result struct {
	instance
	record
}

// results gathers a stage from all directories, in the plan's order. Each instance must be complete, and there once.
func (s *study) results(stage Stage, chosen choices) ([]result, error) {
	if !slices.Contains(s.Stages(), stage) {
		return nil, nil
	}
	if s.studiesFamilies() && stage == Validate && len(s.find(string(stage))) == 0 { // Nothing depends on the oracles.
		return nil, nil
	}
	var (
		results []result
		missing []int
		shards  int
	)
	instances := s.instances(stage)
	for k, in := range instances {
		paths := s.find(filepath.Join(string(stage), in.fileName()))
		if len(paths) > 1 {
			return nil, fmt.Errorf("a shard is repeated: %s and %s are the same instance", paths[0], paths[1])
		}
		found := result{instance: in}
		if len(paths) == 1 {
			var err error
			found.record, err = s.readRecord(paths[0])
			if err != nil {
				return nil, err
			}
		}
		if len(found.lacks(s.settings(in, chosen))) > 0 {
			missing = append(missing, k)
		}
		results, shards = append(results, found), max(shards, found.Shards)
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("%w: the stage %s lacks %d of its %d instances%s, of which the first is %s",
			ErrIncomplete, stage, len(missing), len(instances), blame(missing, shards), instances[missing[0]].fileName())
	}
	return results, nil
}

// blame names the shards to which the missing instances fall.
func blame(missing []int, shards int) string {
	if shards < 2 {
		return ""
	}
	var guilty []int
	for _, k := range missing {
		guilty = append(guilty, k%shards+1)
	}
	slices.Sort(guilty)
	return fmt.Sprintf(" (shard %s of %d)", list(slices.Compact(guilty)), shards)
}

// checkAgreement requires that no run's bound exceeds the cost of a solution that another run found.
func checkAgreement(results []result) error {
	const tolerance = 1e-7
	for _, r := range results {
		for _, a := range r.Runs {
			for _, b := range r.Runs {
				if a.Bound != nil && b.Objective != nil && *a.Bound > *b.Objective*(1+tolerance) {
					return fmt.Errorf("the runs on %s, %s contradict each other: %v proved the bound %v, but %v found a solution that costs %v",
						r.routing, r.name, a.setting, *a.Bound, b.setting, *b.Objective)
				}
			}
		}
	}
	return nil
}
