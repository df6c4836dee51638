package study

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const resamples = 2000

// estimate is a statistic with its 95% interval.
type estimate struct{ value, low, high float64 }

// mean returns the mean of one value for each instance, with the percentile interval of Efron's bootstrap:
// the middle 95% of the means of samples drawn with replacement.
func mean(values []float64) estimate {
	random := rand.New(rand.NewPCG(1, 1))
	means := make([]float64, resamples)
	for k := range means {
		for range values {
			means[k] += values[random.IntN(len(values))]
		}
		means[k] /= float64(len(values))
	}
	slices.Sort(means)
	const tail = resamples / 40 // 2.5% at each end
	return estimate{stat.Mean(values, nil), means[tail], means[resamples-1-tail]}
}

// meanOfFew has Student's interval. The bootstrap's is too narrow for a few values: of three, it is only their range.
func meanOfFew(values []float64) estimate {
	count := float64(len(values))
	center, deviation := stat.MeanStdDev(values, nil)
	margin := distuv.StudentsT{Sigma: stat.StdErr(deviation, count), Nu: count - 1}.Quantile(0.975)
	return estimate{center, center - margin, center + margin}
}

func geometricMean(values []float64) estimate { return mean(each(values, math.Log)).exp() }

func (e estimate) exp() estimate {
	return estimate{math.Exp(e.value), math.Exp(e.low), math.Exp(e.high)}
}

func (e estimate) String() string {
	return fmt.Sprintf("%s [%s, %s]", brief(e.value), brief(e.low), brief(e.high))
}

// brief writes a number with three significant digits, at most two of them decimals, and no exponent.
func brief(value float64) string {
	decimals := 2
	switch { // The limits are where rounding would add a digit.
	case value == 0 || value >= 99.95:
		decimals = 0
	case value >= 9.995:
		decimals = 1
	}
	return strconv.FormatFloat(value, 'f', decimals, 64)
}

func each[From, To any](items []From, f func(From) To) []To {
	mapped := make([]To, len(items))
	for k, item := range items {
		mapped[k] = f(item)
	}
	return mapped
}
