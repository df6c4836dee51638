package hubfile_test

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/hlrp/hubfile"
)

// storedFile has every field of its version. It is never rewritten.
const storedFile = "testdata/stored/hub-1.json"

func TestStoredInstanceOpens(t *testing.T) {
	want := &hlrp.Instance{
		Routing: hlrp.Single, Alpha: 0.25, Collect: 3, Distribute: 2, MinHubs: 1, MaxHubs: 3, MinCluster: 2,
		Names:          []string{"Åby", "Brno", "Cork", "Delft"},
		Coordinates:    [][2]float64{{0, 0.5}, {3, 0}, {20, 4}, {22, -1}},
		Transshipment:  []float64{0.1, 0.2, 0.3, 0.4},
		HubCost:        []float64{100, 110, 120, 130},
		Flow:           [][]float64{{1, 12, 13, 14}, {21, 0, 23, 24}, {31, 32, 0, 34}, {41, 42, 43, 0}},
		Time:           [][]float64{{0, 3, 20, 22}, {3.5, 0, 17, 19}, {21, 18, 0, 5}, {23, 19.5, 6, 0}},
		AllocationCost: [][]float64{{0, 1, 2, 3}, {4, 0, 5, 6}, {7, 8, 0, 9}, {10, 11, 1e-3, 0}},
	}
	if got, _, err := hubfile.ReadFile(storedFile, hubfile.Options{}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and error %v, want %+v", got, err, want)
	}
}

func TestLaterVersionIsRefused(t *testing.T) {
	stored, err := os.ReadFile(storedFile)
	if err != nil {
		t.Fatal(err)
	}
	later := strings.Replace(string(stored), `"format":"corepoint-hub/1"`, `"capacity":[],"format":"corepoint-hub/99"`, 1)
	if _, _, err := hubfile.Read(strings.NewReader(later), hubfile.Options{}); err == nil || !strings.Contains(err.Error(), `the format is "corepoint-hub/99", and this version reads`) {
		t.Errorf("the error is %v", err)
	}
}
