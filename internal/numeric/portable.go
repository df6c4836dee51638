package numeric

import (
	"math"
	"math/rand/v2"
)

// The functions of package math differ in the last bit from one processor to another, and on some the compiler fuses
// a·b + c into one operation with one rounding. The functions here give the same bits everywhere, for data that is
// generated from a seed. They use only operations that IEEE 754 defines exactly, and a conversion float64(a*b), which
// rounds the product, wherever it must not be fused.

// Uniform draws a number from [low, high).
func Uniform(random *rand.Rand, low, high float64) float64 {
	return low + float64((high-low)*random.Float64())
}

// Normal draws a number from the standard normal distribution.
func Normal(random *rand.Rand) float64 {
	const tail = 3.4426 // where the tables of the ziggurat method end, and it calls math.Log
	x := random.NormFloat64()
	if math.Abs(x) > tail {
		return float64(float32(x)) // drops the doubtful bits
	}
	return float64(x)
}

// Hypot returns √(x² + y²) for finite x and y.
func Hypot(x, y float64) float64 {
	short, long := min(math.Abs(x), math.Abs(y)), max(math.Abs(x), math.Abs(y))
	if long == 0 {
		return 0
	}
	ratio := short / long
	return float64(long * math.Sqrt(1+float64(ratio*ratio)))
}

// Exp returns eˣ for |x| < 700, by the method of Shibata (2010). With x = k·ln 2 + 16r, a short Taylor series gives
// eʳ − 1, and e²ʳ − 1 = (eʳ − 1)(eʳ − 1 + 2) doubles r four times.
func Exp(x float64) float64 {
	const ln2Head = 0x1.62e42fefa3p-1 // short enough for k·ln2Head to be exact
	k := math.RoundToEven(x * math.Log2E)
	r := math.FMA(-k, math.Ln2-ln2Head, math.FMA(-k, ln2Head, x)) / 16
	series := 0.0
	for _, factorial := range [...]float64{40320, 5040, 720, 120, 24, 6, 2, 1} {
		series = math.FMA(series, r, 1/factorial)
	}
	excess := float64(series * r)
	for range 3 {
		excess = float64(excess * (excess + 2))
	}
	return math.Ldexp(math.FMA(excess, excess+2, 1), int(k))
}
