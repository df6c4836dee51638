package qp

import (
	"math"

	"github.com/corepoint/corepoint/internal/linalg/kernel"
	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/internal/tolerance"
)

const (
	lastPlace = 0x1p-52

	// roundoff is the share of the magnitudes of its terms below which a sum cannot be told from zero.
	roundoff = 16 * lastPlace

	// Multipliers that cancel are trusted until their terms are this many times the objective.
	harmlessCancellation = 100

	// maxPurges bounds the rounds in which stray multipliers are set to zero.
	maxPurges = 20
)

// proof decides whether an iterate is optimal, by a test that no change of a variable's unit affects.
//
// Take x within its bounds, multipliers y for the rows, and the reduced costs d = c + Qx − Aᵀy. By convexity,
// no feasible point beats x by more than the duality gap
//
//	Σ |yᵢ| · (distance of row i from the bound that yᵢ presses on) + Σ |dⱼ| · (the same for xⱼ).
//
// So a tiny dⱼ counts if xⱼ has far to go. Where xⱼ has no such bound, dⱼ must vanish beside its own terms.
type proof struct {
	pair                       // x and Ax; the multipliers of the variables' bounds are zero
	forces                     // at that pair
	reduced          []float64 // d
	objective, scale float64   // without the offset; and what the gap is relative to
	quadraticTerms   float64   // |x|ᵀ|Q||x|

	magnitude []float64 // by quantity: |c| + |Q||x| + |A|ᵀ|y|, and then |A||x|
	own       []float64 // by variable: the part of that which no multiplier inflates
	stray     []bool    // by variable: its reduced cost alone spoils the proof
}

func (p *proof) resize(f *form) {
	p.pair.resize(f)
	p.forces.resize(f)
	p.magnitude = sparse.Zeroed(p.magnitude, f.quantities())
	p.reduced, p.own = sparse.Zeroed(p.reduced, f.variables()), sparse.Zeroed(p.own, f.variables())
	p.stray = sparse.Zeroed(p.stray, f.variables())
}

// holds reports whether the point meets the rows, and has a relative gap of at most maxGap.
func (p *proof) holds(f *form, point pair, maxGap float64) bool {
	p.load(f, point)
	p.evaluate(f)
	if !p.meetsRows(f, max(1, maxGap/(relaxation*defaultTolerance))) {
		return false
	}
	for range maxPurges {
		if p.relativeGap(f, maxGap) <= maxGap {
			return true
		}
		if !p.purge(f) {
			break
		}
		p.evaluate(f)
	}
	return false
}

// load takes the variables into their bounds, and the multipliers of the rows.
func (p *proof) load(f *form, point pair) {
	for j := range f.variables() {
		p.v[j] = min(max(point.v[j], f.lower[j]/f.unit[j]), f.upper[j]/f.unit[j])
	}
	for _, c := range f.capped {
		p.v[c.variable] = c.bound / f.unit[c.variable]
	}
	for c, con := range f.constraints {
		p.z[c] = 0
		if int(con.quantity) >= f.variables() {
			p.z[c] = point.z[c]
		}
	}
}

// evaluate computes the objective, the reduced costs, and the sizes of their terms.
func (p *proof) evaluate(f *form) {
	n := f.variables()
	x := p.v[:n]
	f.evaluate(p.pair, &p.forces)
	p.objective = f.quadratic(p.pair, &p.forces)/2 + kernel.Dot(x, f.cost)
	p.scale = f.gapScale(p.objective)

	// The diagonal of Q gives a size to a reduced cost whose terms all vanish: with the slope √(scale · Qⱼⱼ),
	// moving xⱼ gains about as much as the objective is worth.
	f.fullDiagonal(p.own)
	clear(p.magnitude)
	f.rows.multiplyMagnitudes(x, p.magnitude[n:], p.multiplier[n:], p.magnitude)
	bending := p.reduced // |Q||x|, until the reduced costs take its place
	f.multiplyQuadraticMagnitudes(x, bending)
	p.quadraticTerms = 0
	for j, cost := range f.cost {
		p.own[j] = math.Abs(cost) + math.Sqrt(p.scale*p.own[j])
		p.quadraticTerms += bending[j] * math.Abs(x[j])
		p.magnitude[j] += p.own[j] + bending[j]
		p.reduced[j] = cost + p.curvature[j] - p.reaction[j]
	}
	for _, c := range f.capped {
		p.reduced[c.variable] += f.surcharge(c)
	}
}

// meetsRows applies the rule of package tolerance, with its allowance widened by a factor.
func (p *proof) meetsRows(f *form, widening float64) bool {
	n := f.variables()
	for k := n; k < f.firstFactor(); k++ {
		activity := p.v[k] * f.unit[k]
		if f.lower[k] <= activity && activity <= f.upper[k] {
			continue
		}
		var row tolerance.Row
		index, values := f.rows.row(k - n)
		for e, j := range index {
			row.Add(values[e]*f.unit[k]/f.unit[j], p.v[j]*f.unit[j], false)
		}
		if !row.MeetsWithin(f.lower[k], f.upper[k], widening*tolerance.Feasibility) {
			return false
		}
	}
	return true
}

// relativeGap returns the duality gap, and marks the variables whose own share of it exceeds maxGap.
func (p *proof) relativeGap(f *form, maxGap float64) float64 {
	n, gap := f.variables(), 0.0
	dualTerms := 0.0 // |y|ᵀ|A||x|
	for k := n; k < f.firstFactor(); k++ {
		if y := math.Abs(p.multiplier[k]); y != 0 {
			gap += y * max(0, p.distance(f, k, p.multiplier[k])-roundoff*p.magnitude[k])
			dualTerms += y * p.magnitude[k]
		}
	}
	// Multipliers far above the costs drown them in rounding, and so does a point far out along a flat valley.
	costTerms := 0.0
	for j, x := range p.v[:n] {
		costTerms += (math.Abs(f.cost[j]) + math.Abs(p.curvature[j])) * math.Abs(x)
	}
	gap += lastPlace * max(0, dualTerms+p.quadraticTerms-harmlessCancellation*costTerms)

	vanishing := maxGap / relaxation
	trust := min(1, harmlessCancellation*(p.scale+costTerms)/dualTerms)
	for j, d := range p.reduced {
		share := 0.0
		if size := math.Abs(d) - roundoff*p.magnitude[j]; !(size <= 0) {
			distance := p.distance(f, j, d)
			if math.IsInf(distance, 1) && size <= vanishing*max(p.own[j], trust*p.magnitude[j]) {
				distance = math.Abs(p.v[j])
			}
			share = size * distance
		}
		gap += share
		p.stray[j] = share > maxGap*p.scale
	}
	return gap / p.scale
}

// distance returns how far quantity k is from the bound on which a multiplier presses.
func (p *proof) distance(f *form, k int, multiplier float64) float64 {
	if multiplier > 0 {
		return math.Abs(p.v[k] - f.lower[k]/f.unit[k])
	}
	return math.Abs(p.v[k] - f.upper[k]/f.unit[k])
}

// purge sets to zero the multipliers of the rows that hold a stray variable, and reports whether any changed.
// An interior point leaves multipliers that should be zero merely small, and for a variable without a cost they
// are all the terms there are. Any y gives a valid gap, so a wrong guess only fails the proof.
func (p *proof) purge(f *form) (changed bool) {
	for c, con := range f.constraints {
		if p.z[c] == 0 {
			continue
		}
		index, values := f.rows.row(int(con.quantity) - f.variables())
		for e, j := range index {
			if p.stray[j] && values[e] != 0 {
				p.z[c], changed = 0, true
				break
			}
		}
	}
	return changed
}
