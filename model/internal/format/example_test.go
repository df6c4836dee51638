package format_test

import (
	"fmt"

	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/internal/format"
)

// For a format that forbids blanks, a blank is escaped. A repeated or empty name is numbered by its position.
func ExampleSpell() {
	p := &model.Problem{}
	for _, name := range []string{"oak table", "chair", "chair", ""} {
		p.Binary(name)
	}
	spelling := format.Spell(p, func(name string, at int) bool { return name[at] != ' ' })
	fmt.Println(spelling.Vars, spelling.Escaped)
	// Output: [oak%20table chair chair_3 x4] true
}
