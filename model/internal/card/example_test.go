package card_test

import (
	"fmt"

	"github.com/corepoint/corepoint/model/internal/card"
)

// The name "RAW WOOD" holds a blank, so the free layout finds a field too many, and the fixed layout is used.
func ExampleEither() {
	const source = "* a comment\n L  LABOUR\n G  RAW WOOD\n"
	names, err := card.Either(source, func(s *card.Scanner) (names []string, err error) {
		for s.Next() {
			if len(s.Fields) != 2 {
				return nil, s.Unexpected("a type and a name")
			}
			names = append(names, s.Fields[1])
		}
		return names, nil
	})
	fmt.Printf("%q %v\n", names, err)
	// Output: ["LABOUR" "RAW WOOD"] <nil>
}
