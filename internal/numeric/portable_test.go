package numeric

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestPortableFunctionsAgreeWithPackageMath(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 10000 {
		x, y := Uniform(random, -700, 700), Normal(random)
		for _, pair := range [][2]float64{{Exp(x), math.Exp(x)}, {Exp(y), math.Exp(y)}, {Hypot(x, y), math.Hypot(x, y)}} {
			if got, want := pair[0], pair[1]; !(math.Abs(got-want) <= 1e-15*want) {
				t.Fatalf("at %v and %v: got %v, want %v", x, y, got, want)
			}
		}
	}
	if Exp(0) != 1 || Hypot(0, 0) != 0 || Hypot(-3, 0) != 3 {
		t.Errorf("e⁰ = %v, and the lengths of (0, 0) and (−3, 0) are %v and %v", Exp(0), Hypot(0, 0), Hypot(-3, 0))
	}
}
