package milp

import (
	"math"

	"github.com/corepoint/corepoint/model"
)

// lastPlaces is the relative error of a number after a few operations.
const lastPlaces = 1e-15

// commonDenominator is a multiple of most small denominators: 2⁴·3³·5²·7.
const commonDenominator = 75600

// Floor rounds down, unless x is within the tolerance of the integer above.
func Floor(x float64) float64 { return math.Floor(x + Tolerance) }

// Ceil rounds up, unless x is within the tolerance of the integer below. It never returns −0.
func Ceil(x float64) float64 { return 0 - math.Floor(Tolerance-x) }

// Round returns the nearest integer. It never returns −0.
func Round(x float64) float64 { return math.RoundToEven(x) + 0 }

// Fraction returns x − ⌊x⌋.
func Fraction(x float64) float64 { return x - math.Floor(x) }

// IsInteger reports whether x is within the tolerance of an integer.
func IsInteger(x float64) bool { return math.Abs(x-math.RoundToEven(x)) <= Tolerance }

// Allowance is how far a row whose unit is 1 may pass the given bound: the tolerance, and the bound's last places.
func Allowance(bound float64) float64 { return Tolerance + lastPlaces*math.Abs(bound) }

// Noise is the round-off to allow for in a sum whose terms have the given total size. It is 0 where
// the tolerance covers it, so that round data give round results.
func Noise(magnitude float64) float64 { return max(0, 1e-14*magnitude-1e-8) }

// Outside reports whether an activity passes one of the row's bounds by more than the allowance.
func Outside(row *model.Row, activity float64) bool {
	if activity < row.Lower {
		return row.Lower-activity > Allowance(row.Lower)
	}
	return activity > row.Upper && activity-row.Upper > Allowance(row.Upper)
}

// CommonDivisor returns the greatest number that divides all the values, if they are multiples of a
// simple fraction, and otherwise 0.
func CommonDivisor(values []float64) float64 {
	for _, denominator := range [...]float64{1, 600, commonDenominator, 1e6} {
		if divisor := integerDivisor(values, denominator); divisor > 0 {
			return float64(divisor) / denominator
		}
	}
	return 0
}

// integerDivisor returns the greatest common divisor of the scaled values, or 0 if they are not integers.
func integerDivisor(values []float64, scale float64) int64 {
	const largest = 1e12 // Beyond it, the last places would hide a fraction of a thousandth.
	var divisor int64
	for _, value := range values {
		scaled := math.Abs(value * scale)
		nearest := math.RoundToEven(scaled)
		if scaled > largest || math.Abs(scaled-nearest) > lastPlaces*scaled {
			return 0
		}
		for rest := int64(nearest); rest != 0 && divisor != 1; {
			divisor, rest = rest, divisor%rest
		}
	}
	return divisor
}

// Mix folds a value into a hash, by the finalizer of SplitMix64.
func Mix(hash, value uint64) uint64 {
	hash = (hash ^ value) + 0x9e3779b97f4a7c15
	hash = (hash ^ hash>>30) * 0xbf58476d1ce4e5b9
	hash = (hash ^ hash>>27) * 0x94d049bb133111eb
	return hash ^ hash>>31
}
