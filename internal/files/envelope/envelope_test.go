package envelope_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/internal/files/envelope"
)

func TestEveryDamageIsNoticed(t *testing.T) {
	format := envelope.Format[[]string]{Name: "corepoint-test", Version: 2}
	var file bytes.Buffer
	if err := format.Write(&file, []string{"two\nlines"}, []byte("pay\nload")); err != nil {
		t.Fatal(err)
	}
	data := file.Bytes()
	header, payload, err := format.Read(bytes.NewReader(data))
	if err != nil || !slices.Equal(header, []string{"two\nlines"}) || string(payload) != "pay\nload" {
		t.Fatalf("read %q and %q, error %v", header, payload, err)
	}
	for k := range data {
		flipped := slices.Clone(data)
		flipped[k] ^= 1
		for _, damaged := range [][]byte{flipped, data[:k]} {
			if _, _, err := format.Read(bytes.NewReader(damaged)); err == nil {
				t.Errorf("%q was accepted", damaged)
			}
		}
	}
	for want, other := range map[string]envelope.Format[[]string]{
		`has version "2", but this program reads version 3`:   {Name: "corepoint-test", Version: 3},
		"is a corepoint-test file, not a corepoint-else file": {Name: "corepoint-else", Version: 2},
	} {
		if _, _, err := other.Read(bytes.NewReader(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestOlderVersionsAreReadDownToTheOldest(t *testing.T) {
	for version := 1; version <= 4; version++ {
		var file bytes.Buffer
		if err := (envelope.Format[int]{Name: "corepoint-test", Version: version}).Write(&file, 7, nil); err != nil {
			t.Fatal(err)
		}
		_, _, err := envelope.Format[int]{Name: "corepoint-test", Version: 3, Oldest: 2}.Read(&file)
		if known := version == 2 || version == 3; known != (err == nil) {
			t.Errorf("version %d gives the error %v", version, err)
		}
	}
}
