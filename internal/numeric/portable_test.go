package numeric_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/corepoint/corepoint/internal/numeric"
)

func TestPortableFunctionsAgreeWithPackageMath(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 10000 {
		x, y := numeric.Uniform(random, -700, 700), numeric.Normal(random)
		for _, pair := range [][2]float64{{numeric.Exp(x), math.Exp(x)}, {numeric.Exp(y), math.Exp(y)}, {numeric.Hypot(x, y), math.Hypot(x, y)}} {
			if got, want := pair[0], pair[1]; !(math.Abs(got-want) <= 1e-15*want) {
				t.Fatalf("at %v and %v: got %v, want %v", x, y, got, want)
			}
		}
	}
	if numeric.Exp(0) != 1 || numeric.Hypot(0, 0) != 0 || numeric.Hypot(-3, 0) != 3 {
		t.Errorf("e⁰ = %v, and the lengths of (0, 0) and (−3, 0) are %v and %v", numeric.Exp(0), numeric.Hypot(0, 0), numeric.Hypot(-3, 0))
	}
}
