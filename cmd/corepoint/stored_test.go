package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/internal/dev/testenv"
)

const storedInstance = "../../hlrp/hubfile/testdata/stored/hub-1.json"

// Other programs read solution files, so today's must hold all that the stored ones do, in the same places.
// The stored files are never rewritten. Each of their problems has only one answer.
func TestStoredSolutionsAreStillWritten(t *testing.T) {
	for name, command := range map[string]string{
		"solution-1":     "solve testdata/stored/workshop.lp --ranging",
		"hub-solution-1": "hub solve " + storedInstance,
	} {
		for extension, flatten := range map[string]func(*testing.T, []byte) map[string]string{".json": jsonLeaves, ".csv": csvCells} {
			path := filepath.Join(t.TempDir(), name+extension)
			var messages bytes.Buffer
			if run(t.Context(), append(strings.Fields(command), "--solution", path), nil, io.Discard, &messages) != exitOK {
				t.Fatalf("%s: %s", command, &messages)
			}
			written := flatten(t, contentOf(t, path))
			for place, want := range flatten(t, contentOf(t, "testdata/stored/"+name+extension)) {
				if got, found := written[place]; !found || !mayVary(place) && !sameValue(got, want) {
					t.Errorf("%s%s: %s is %q, want %q", name, extension, place, got, want)
				}
			}
		}
	}
}

// mayVary reports whether a field measures the work, or is in words.
func mayVary(place string) bool {
	field := strings.Split(place, "/")[1]
	return slices.Contains([]string{"seconds", "iterations", "nodes", "rounds", "cuts", "notes"}, field)
}

func sameValue(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return a == b || errX == nil && errY == nil && math.Abs(x-y) <= 1e-6*max(1, math.Abs(y))
}

// jsonLeaves returns each plain value by its path, such as "/rows/0/dual".
func jsonLeaves(t *testing.T, data []byte) map[string]string {
	t.Helper()
	var list []json.RawMessage
	members := map[string]json.RawMessage{}
	switch {
	case !json.Valid(data):
		t.Fatalf("%s is not JSON", data)
	case data[0] == '[' && json.Unmarshal(data, &list) == nil:
		for k, member := range list {
			members[strconv.Itoa(k)] = member
		}
	case data[0] != '{' || json.Unmarshal(data, &members) != nil:
		return map[string]string{"": string(data)}
	}
	leaves := map[string]string{}
	for name, member := range members {
		for path, value := range jsonLeaves(t, member) {
			leaves["/"+name+path] = value
		}
	}
	return leaves
}

// csvCells returns each cell by its row and column, such as "/0/2".
func csvCells(t *testing.T, data []byte) map[string]string {
	t.Helper()
	records, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	cells := map[string]string{}
	for i, record := range records {
		for j, cell := range record {
			cells["/"+strconv.Itoa(i)+"/"+strconv.Itoa(j)] = cell
		}
	}
	return cells
}

func contentOf(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestStoredSolutionsPassTheirCheck(t *testing.T) {
	for _, name := range []string{"solution-1.json", "solution-1.csv"} {
		var said strings.Builder
		status := run(t.Context(), []string{"check", "testdata/stored/workshop.lp", "testdata/stored/" + name}, nil, &said, &said)
		if status != exitOK || !strings.Contains(said.String(), "passed: optimal") {
			t.Errorf("%s: exit status %d; %s", name, status, &said)
		}
	}
}

// Timing needs the instances, which the stored samples hold.
func TestStoredSamplesAreTimed(t *testing.T) {
	testenv.Costly(t, "it trains and times a policy")
	const samples = "../../benders/learn/testdata/stored/samples-2/"
	arguments := []string{
		"train", samples + "training", "--validation", samples + "validation", "--cuts", "learned", "--epochs", "1", "--json", "--quiet",
		"--output", filepath.Join(t.TempDir(), "policy"),
	}
	var output bytes.Buffer
	status := run(t.Context(), arguments, nil, &output, &output)
	var got trainingResult
	if err := json.Unmarshal(output.Bytes(), &got); err != nil || status != exitOK || got.Days != 2 || got.Timing == nil || got.Timing.Instances != 2 {
		t.Errorf("the exit status is %d: %s", status, &output)
	}
}
