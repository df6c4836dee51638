package memory

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Memory is a list of days of one network.
type Memory struct{ Days []Day }

// Day is what one solve has found.
type Day struct {
	Name      string
	Summary   Summary
	Solutions []Numbers // the best first
	Root      []Stop    // the last is the solution of the relaxation
	Tree      []Stop
	Rays      []Dual // that made feasibility cuts
	Gains     []Gain // of its branchings

	TreeRounds int // how many there were, of which Tree is a sample
}

// Stop is a point of the master, with the dual of each block that was best there. If the subproblem reports no duals,
// the point stands for them, since solving the blocks there finds them again.
type Stop struct {
	Point Numbers
	Duals []Dual
}

// Dual holds the multipliers of a block's free rows, in their [Units] unless they are a ray.
type Dual struct {
	Block       int
	Ray         bool
	Multipliers Numbers
}

// Numbers are little-endian float32. As bytes they load at the speed of a copy, and only those in use are unpacked.
type Numbers []byte

const numberSize = 4

// Pack rounds values to single precision.
func Pack(values []float64) Numbers {
	packed := make(Numbers, 0, numberSize*len(values))
	for _, value := range values {
		packed = binary.LittleEndian.AppendUint32(packed, math.Float32bits(float32(value)))
	}
	return packed
}

func (n Numbers) len() int { return len(n) / numberSize }

func (n Numbers) at(k int) float64 {
	return float64(math.Float32frombits(binary.LittleEndian.Uint32(n[numberSize*k:])))
}

// Unpack returns the values.
func (n Numbers) Unpack() []float64 {
	values := make([]float64, n.len())
	for k := range values {
		values[k] = n.at(k)
	}
	return values
}

// distance returns Σ |nₖ − xₖ|, or +∞ if that is no number.
func (n Numbers) distance(x []float64) float64 {
	if n.len() != len(x) {
		return math.Inf(1)
	}
	sum := 0.0
	for k, value := range x {
		sum += math.Abs(n.at(k) - value)
	}
	if math.IsNaN(sum) {
		return math.Inf(1)
	}
	return sum
}

// The limits of a memory. Loading the most takes about two milliseconds.
const (
	MostBytes = 3 << 20
	MostDays  = 64
)

// New returns the memory of the days that share a network, or nil unless that is at least half of them, and two.
// It keeps the latest, and thins their stops out until they fit.
func New(days []Day) *Memory {
	days = days[max(0, len(days)-MostDays):]
	var m Memory
	for _, one := range days {
		alike := slices.DeleteFunc(slices.Clone(days), func(other Day) bool { return !one.Summary.Resembles(other.Summary) })
		if len(alike) > len(m.Days) {
			m.Days = alike
		}
	}
	if len(m.Days) < max(2, (len(days)+1)/2) {
		return nil
	}
	for m.Bytes() > MostBytes && len(m.Days) > 0 {
		m.shrink()
	}
	if len(m.Days) == 0 {
		return nil
	}
	return &m
}

// shrink thins out the largest day. Once they are all short, it forgets the oldest day.
func (m *Memory) shrink() {
	var largest *Day
	for k := range m.Days {
		day := &m.Days[k]
		canShrink := max(len(day.Root), len(day.Tree), len(day.Rays), len(day.Solutions)) > 1
		if canShrink && (largest == nil || day.bytes() > largest.bytes()) {
			largest = day
		}
	}
	if largest == nil {
		m.Days = m.Days[1:]
		return
	}
	largest.shrink()
}

// shrink halves the list that this takes most from. Stops are usually far larger than rays and solutions, and matter less.
func (d *Day) shrink() {
	half := func(count int) int { return (count + 1) / 2 }
	thinner := []Day{*d, *d, *d, *d}
	thinner[0].Root = Spread(d.Root, half(len(d.Root)))
	thinner[1].Tree = Spread(d.Tree, half(len(d.Tree)))
	thinner[2].Rays = Spread(d.Rays, half(len(d.Rays)))
	thinner[3].Solutions = d.Solutions[:half(len(d.Solutions))]
	*d = slices.MinFunc(thinner, func(a, b Day) int { return cmp.Or(a.bytes()-b.bytes(), a.items()-b.items()) })
}

func (d *Day) items() int { return len(d.Root) + len(d.Tree) + len(d.Rays) + len(d.Solutions) }

// Spread returns at most count evenly spaced items, of which the last is the last.
func Spread[Item any](items []Item, count int) []Item {
	if len(items) <= count {
		return items
	}
	kept := make([]Item, count)
	for k := range kept {
		kept[k] = items[(k+1)*len(items)/count-1]
	}
	return kept
}

// Bytes returns the size of the numbers in the memory.
func (m *Memory) Bytes() (size int) {
	for k := range m.Days {
		size += m.Days[k].bytes()
	}
	return size
}

func (d *Day) bytes() int {
	size := len(d.Summary.Costs) + len(d.Summary.BlockCosts) + len(d.Summary.Bounds) + gainSize*len(d.Gains)
	for _, x := range d.Solutions {
		size += len(x)
	}
	duals := slices.Clone(d.Rays)
	for _, stop := range slices.Concat(d.Root, d.Tree) {
		size, duals = size+len(stop.Point), append(duals, stop.Duals...)
	}
	for _, dual := range duals {
		size += len(dual.Multipliers)
	}
	return size
}

// Recall returns the days that resemble today, the nearest first.
func (m *Memory) Recall(today Summary) []Day {
	alike := slices.DeleteFunc(slices.Clone(m.Days), func(day Day) bool { return !today.Resembles(day.Summary) })
	return ranked(alike, func(day Day) float64 { return today.distance(day.Summary) })
}

// ranked returns the items in the order of their keys, each of which it computes once.
func ranked[Item any](items []Item, key func(Item) float64) []Item {
	keys, order := make([]float64, len(items)), make([]int, len(items))
	for k, item := range items {
		keys[k], order[k] = key(item), k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	sorted := make([]Item, len(items))
	for place, k := range order {
		sorted[place] = items[k]
	}
	return sorted
}

// Solutions returns the distinct solutions of the days: first the best of each, then the second best, and so on.
func Solutions(days []Day) (solutions []Numbers) {
	seen := map[string]bool{}
	for place, more := 0, true; more; place++ {
		more = false
		for _, day := range days {
			if place >= len(day.Solutions) {
				continue
			}
			more = true
			if x := day.Solutions[place]; !seen[string(x)] {
				seen[string(x)], solutions = true, append(solutions, x)
			}
		}
	}
	return solutions
}

// NearestSolutions returns up to count of the days' solutions, the nearest to x first.
func NearestSolutions(days []Day, x []float64, count int) []Numbers {
	solutions := ranked(Solutions(days), func(solution Numbers) float64 { return solution.distance(x) })
	return solutions[:min(count, len(solutions))]
}

// NearestStops returns up to count of the stops in the days' trees, the nearest to x first.
func NearestStops(days []Day, x []float64, count int) (stops []Stop) {
	for _, day := range days {
		stops = append(stops, day.Tree...)
	}
	stops = ranked(stops, func(stop Stop) float64 { return stop.Point.distance(x) })
	return stops[:min(count, len(stops))]
}

// LastRootStops returns the last stop of each day's root, then the one before that, and so on, until they hold
// the given number of duals.
func LastRootStops(days []Day, duals int) (stops []Stop) {
	for back, more := 1, true; more; back++ {
		more = false
		for _, day := range days {
			if back <= len(day.Root) && duals > 0 {
				stop := day.Root[len(day.Root)-back]
				stops, duals, more = append(stops, stop), duals-len(stop.Duals), true
			}
		}
	}
	return stops
}

// Optimum returns the day's best solution, or nothing.
func (d Day) Optimum() Numbers {
	if len(d.Solutions) == 0 {
		return nil
	}
	return d.Solutions[0]
}

// Relaxed returns the solution of the day's relaxation, or nothing.
func (d Day) Relaxed() Numbers {
	if len(d.Root) == 0 {
		return nil
	}
	return d.Root[len(d.Root)-1].Point
}

// Mean returns the mean over the days of a point with n entries, or nil if none has such a point.
func Mean(days []Day, n int, point func(Day) Numbers) []float64 {
	sum, count := make([]float64, n), 0.0
	for _, day := range days {
		if x := point(day); x.len() == n {
			floats.Add(sum, x.Unpack())
			count++
		}
	}
	if count == 0 {
		return nil
	}
	floats.Scale(1/count, sum)
	return sum
}
