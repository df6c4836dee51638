package hlrp

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
	"testing"
)

// A seed names an instance in published results, so no processor or release may change a bit of it.
// These seeds include draws from the tail of the normal distribution.
func TestGenerateGivesTheSameBitsEverywhere(t *testing.T) {
	checksum := crc32.NewIEEE()
	for seed := range uint64(200) {
		in, err := Generate(GenerateOptions{Nodes: 20, Seed: seed, Clustered: seed%2 == 1})
		if err != nil {
			t.Fatal(err)
		}
		rows := slices.Concat(in.Flow, in.Time, in.AllocationCost, [][]float64{in.HubCost, in.Transshipment, {in.Alpha}})
		if err := binary.Write(checksum, binary.LittleEndian, slices.Concat(rows...)); err != nil {
			t.Fatal(err)
		}
	}
	if got, want := checksum.Sum32(), uint32(0x7f79c73f); got != want {
		t.Errorf("the checksum of the instances is %#x, want %#x", got, want)
	}
}
