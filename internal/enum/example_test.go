package enum_test

import (
	"fmt"

	"github.com/corepoint/corepoint/internal/enum"
)

type side int8

func (s side) String() string { return enum.Name(s, "left", "right") }

func ExampleName() {
	fmt.Println(side(1), side(2), side(-1))
	// Output: right enum_test.side(2) enum_test.side(-1)
}
