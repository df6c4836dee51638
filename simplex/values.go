package simplex

import (
	"math"

	"github.com/corepoint/corepoint/internal/linalg/kernel"
	"github.com/corepoint/corepoint/internal/linalg/sparse"
)

// basicValues keeps x_B = −B⁻¹N x_N, which it stores in the basis beside their bounds. A pivot changes them by a
// multiple of its column, and the moves of nonbasic variables by one solve for all.
type basicValues struct {
	*program
	basis   *basis
	factors *factors

	known    bool
	farthest float64            // the largest |xⱼ| in x_N, when the values were last computed or measured
	suspects shortlist          // positions that may be infeasible
	moved    sparse.Accumulator // Σ aⱼΔxⱼ over the nonbasic moves that the values have yet to follow

	residual, magnitude []float64 // by row
	solved              []sparse.Entry
}

// compute solves B x_B = −N x_N.
func (v *basicValues) compute() {
	for position := range v.basis.basics {
		v.basis.basics[position].value = 0
	}
	v.sumNonbasicColumns()
	v.correct()
	v.known = true
}

func (v *basicValues) sumNonbasicColumns() {
	v.residual, v.farthest = sparse.Zeroed(v.residual, v.m), 0
	for j, value := range v.basis.x[:v.n] {
		if value != 0 {
			v.farthest = max(v.farthest, math.Abs(value))
			sparse.AddTo(v.residual, value, v.matrix.Column(j))
		}
	}
	for i, value := range v.basis.x[v.n:] {
		v.residual[i] -= value
	}
}

// correct subtracts B⁻¹ times the residual.
func (v *basicValues) correct() {
	v.solved = v.factors.Solve(v.solved, sparse.Gather(v.solved, v.residual))
	for _, e := range v.solved {
		v.basis.basics[e.Index].value -= e.Value
	}
	v.work += int64(v.n + 4*v.m)
}

// measure sets the residual to Ax − r, and returns its largest ratio to what rounding can explain.
func (v *basicValues) measure() float64 {
	const share = 0.1 // of the tolerance, that a residual may use
	v.sumNonbasicColumns()
	v.magnitude = sparse.Zeroed(v.magnitude, v.m)
	b, residual, magnitude := v.basis, v.residual, v.magnitude
	for position, j := range b.head {
		if value := b.basics[position].value; value != 0 {
			for _, e := range v.column(int(j)) {
				residual[e.Index] += value * e.Value
				magnitude[e.Index] += math.Abs(value * e.Value)
			}
		}
	}
	worst, negligible := 0.0, share*leastTolerance*b.tolerances.strictness
	if b.tolerances.sealed {
		negligible = 0
	}
	for i, r := range residual {
		if size := math.Abs(r); !(size <= negligible) {
			worst = max(worst, size/(share*b.tolerances.primalSlack(v.n+i, b.value(v.n+i))+sumError*magnitude[i]))
		}
	}
	return worst
}

// step subtracts length · direction.
func (v *basicValues) step(length float64, direction []sparse.Entry) {
	basics := v.basis.basics
	for _, e := range direction {
		basics[e.Index].value -= length * e.Value
	}
	v.suspects.addAll(direction)
	v.work += int64(20 * len(direction))
}

// noteMove records that nonbasic variable j has changed its value.
func (v *basicValues) noteMove(j int, change float64) {
	for _, e := range v.column(j) {
		v.moved.Add(int(e.Index), change*e.Value)
	}
}

// followMoves subtracts B⁻¹ Σ aⱼΔxⱼ.
func (v *basicValues) followMoves() {
	v.solved = v.moved.Drain(v.solved)
	if len(v.solved) > 0 && v.known {
		v.solved = v.factors.Solve(v.solved, v.solved)
		v.step(1, v.solved)
	}
}

// objective returns the cost of the basic solution under the working costs.
func (v *basicValues) objective() float64 {
	b := v.basis
	sum := kernel.Dot(b.x, v.cost)
	for position, j := range b.head {
		sum += v.cost[j] * b.basics[position].value
	}
	return sum
}

// feasible reports whether every basic variable is within its bounds.
func (v *basicValues) feasible() bool {
	basics := v.basis.basics
	for position := range basics {
		if basics[position].violation() > 0 {
			return false
		}
	}
	return true
}
