package roundoff_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
	"github.com/corepoint/corepoint/model/lpfile"
)

func TestOnlyRoundOffIsHidden(t *testing.T) {
	for _, c := range []struct {
		rows string
		x    []float64
		want string
	}{
		{"x + y >= 4", []float64{4, 8.88178e-16}, "[4 0]"},
		{"x - y <= 0", []float64{8.88178e-16, 0}, "[0 0]"},
		{"x >= 4;y >= 1e-15", []float64{4, 1e-15}, "[4 1e-15]"},
		{"x - y = 0;y <= 1e-15", []float64{1e-15, 1e-15}, "[1e-15 1e-15]"},
		{"x + 1e15 y >= 4", []float64{3, 1e-15}, "[3 1e-15]"},
		{"x + y >= 4;bounds;y <= 1e-15", []float64{4, 1e-15}, "[4 1e-15]"},
		{"x + y >= 1e18", []float64{1e18, 0.5}, "[1e+18 0.5]"},
	} {
		p, _, err := lpfile.Read(strings.NewReader(strings.ReplaceAll("min;x + y;st;"+c.rows+";end", ";", "\n")))
		if err != nil {
			t.Fatal(err)
		}
		clean := roundoff.Solution(p, c.x)
		if got := fmt.Sprint(clean); got != c.want {
			t.Errorf("%s: got %s, want %s", c.rows, got, c.want)
		}
		if got, want := roundoff.Objective(p, c.x, p.Objective(c.x)), p.Objective(clean); (got == 0) != (want == 0) {
			t.Errorf("%s: the objective is %v, not %v", c.rows, got, want)
		}
	}
}

func ExampleClean() {
	fmt.Println(roundoff.Clean(8.88178e-16, 36), roundoff.Clean(8.88178e-16, 1e-14), roundoff.Clean(0.5, 1e20))
	// Output: 0 8.88178e-16 0.5
}
