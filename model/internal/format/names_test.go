package format_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/model/internal/format"
)

// The names are on both sides of the length that fits in a slot, and enough to make Expect work.
func TestNamesAgreeWithMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	words := make([]string, 150_000)
	for k := range words {
		word := make([]byte, random.IntN(12))
		for at := range word {
			word[at] = "ab\x00\xff"[random.IntN(4)]
		}
		words[k] = string(word)
	}
	var names format.Names
	indices, rest := map[string]int{}, strings.Join(words, " ")+" "
	for _, word := range words {
		names.Expect(rest)
		rest = rest[len(word)+1:]
		want, known := indices[word]
		if !known {
			want, indices[word] = len(indices), len(indices)
		}
		found := names.Find(word)
		if index, added := names.Add(word); index != want || added == known || known != (found == want) || !names.Is(want, word) {
			t.Fatalf("%q: found at %d, then got %d, %v; want %d, %v", word, found, index, added, want, !known)
		}
	}
}
