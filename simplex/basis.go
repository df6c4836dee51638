package simplex

import (
	"math"

	"github.com/corepoint/corepoint/internal/numeric"
)

// place says where a variable is.
type place uint8

const (
	atLower place = iota
	atUpper
	atZero // nonbasic with no bound to rest on
	fixed  // nonbasic with equal bounds
	inBasis
)

// directions is the way in which a variable can move from each place; atZero can go both ways.
var directions = [8]float64{atLower: 1, atUpper: -1}

func (p place) direction() float64 { return directions[p&7] }

// dualViolation returns how far a reduced cost is on the wrong side of zero; it is not positive if feasible.
func (p place) dualViolation(reduced float64) float64 {
	if p == atZero {
		return math.Abs(reduced)
	}
	return -p.direction() * reduced
}

// opposite returns the other bound.
func (p place) opposite() place { return atLower + atUpper - p }

// basis says which variables are basic, and where the others rest.
type basis struct {
	*program
	tolerances *tolerances
	partition
}

// partition is the part of a basis that a [Snapshot] copies.
type partition struct {
	// By variable.
	place    []place
	x        []float64 // the value if nonbasic, and otherwise 0
	position []int32   // in the basis, if basic

	// By position in the basis. Edits may leave too many or too few, until the next factorization.
	head   []int32
	basics []basicVar

	warm bool // it is more than a first guess
}

// basicVar is what the iterations need to know about one basic variable, side by side.
type basicVar struct {
	value        float64
	lower, upper float64 // widened by the tolerance
	weight       float64 // ‖its row of B⁻¹‖², or an estimate
}

// violation returns the distance beyond the tolerance by which a basic variable misses its bounds;
// it is not positive if the variable is feasible.
func (v *basicVar) violation() float64 { return -min(v.value-v.lower, v.upper-v.value) }

// value returns the scaled value of any variable.
func (b *basis) value(j int) float64 {
	if b.place[j] == inBasis {
		return b.basics[b.position[j]].value
	}
	return b.x[j]
}

// put makes variable j nonbasic at a place. It does not touch the basic values.
func (b *basis) put(j int, where place) {
	if b.lower[j] == b.upper[j] {
		where = fixed
	}
	b.place[j] = where
	switch where {
	case atUpper:
		b.x[j] = b.upper[j]
	case atZero:
		b.x[j] = 0
	default:
		b.x[j] = b.lower[j]
	}
	if j < b.n {
		b.matrix.SetActive(j, where != fixed)
	}
}

// makeBasic puts variable j at a position of the basis.
func (b *basis) makeBasic(j, position int, value, weight float64) {
	b.head[position], b.position[j] = int32(j), int32(position)
	b.place[j], b.x[j] = inBasis, 0
	b.basics[position] = basicVar{value: value, weight: weight}
	b.loadBasicBounds(position)
	if j < b.n {
		b.matrix.SetActive(j, false)
	}
}

// appendBasic adds variable j to the basis at a new position.
func (b *basis) appendBasic(j int) {
	b.head, b.basics = append(b.head, 0), append(b.basics, basicVar{})
	b.makeBasic(j, len(b.head)-1, 0, 1)
}

func (b *basis) loadBasicBounds(position int) {
	j, v := int(b.head[position]), &b.basics[position]
	v.lower, v.upper = b.lower[j], b.upper[j]
	if v.lower > -infinity {
		v.lower -= b.tolerances.primalSlack(j, v.lower)
	}
	if v.upper < infinity {
		v.upper += b.tolerances.primalSlack(j, v.upper)
	}
}

func (b *basis) loadAllBasicBounds() {
	for position := range b.basics {
		b.loadBasicBounds(position)
	}
}

// setPlace makes variable j basic, or puts it as near to a place as its bounds allow.
func (b *basis) setPlace(j int, where place) {
	switch now := b.place[j]; {
	case where == now:
	case where == inBasis:
		b.appendBasic(j)
	case where == atLower && numeric.IsFinite(b.lower[j]), where == atUpper && numeric.IsFinite(b.upper[j]):
		b.put(j, where)
	default:
		b.put(j, b.restingPlace(j, where))
	}
}

// dropNonbasics closes the positions of variables that are no longer basic, and reports whether there were any.
func (b *basis) dropNonbasics() bool {
	count := 0
	for position, j := range b.head {
		if b.place[j] == inBasis {
			b.head[count], b.basics[count], b.position[j] = j, b.basics[position], int32(count)
			count++
		}
	}
	dropped := count < len(b.head)
	b.head, b.basics = b.head[:count], b.basics[:count]
	return dropped
}

// repair drops the variables at the dependent positions, and brings in the logicals of the uncovered rows.
func (b *basis) repair(dependent, uncovered []int) {
	for _, position := range dependent {
		j, value := int(b.head[position]), b.basics[position].value
		nearest := atLower
		if b.upper[j]-value < value-b.lower[j] {
			nearest = atUpper
		}
		b.put(j, b.restingPlace(j, nearest))
	}
	b.dropNonbasics()
	for _, i := range uncovered {
		b.appendBasic(b.n + i)
	}
}

func (b *basis) largestBasicCost() float64 {
	largest := 0.0
	for _, j := range b.head {
		if cost := math.Abs(b.trueCost[j]); cost > largest {
			largest = cost
		}
	}
	return largest
}
