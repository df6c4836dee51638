package memory

// Gain sums up the children that one side of a variable's branchings has had. Rise/Distance is its pseudo-cost.
type Gain struct {
	Var, Side int     // 0 is down, and 1 up
	Rise      float64 // of the bound, as a share of it
	Distance  float64 // by which the variable was moved
}

// gainSize is about what a Gain takes in a file.
const gainSize = 24
