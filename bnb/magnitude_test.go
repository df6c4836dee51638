package bnb_test

// Each habit rewrites a tame problem with the magnitudes that people use, in a way that leaves its optimum known.

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/lpfile"
)

// habit returns two problems with the same optimum: one to solve, and one that can be enumerated.
type habit func(random *rand.Rand, p *model.Problem) (wild, tame *model.Problem)

// forbid gives some variables a huge cost, where the tame problem fixes them at 0.
func forbid(random *rand.Rand, p *model.Problem) (wild, tame *model.Problem) {
	wild, tame = p.Clone(), p.Clone()
	exponent := 8 + random.IntN(23)
	for j, v := range p.Vars {
		if v.Lower == 0 && random.IntN(3) == 0 {
			wild.Vars[j].Cost, tame.Vars[j].Upper = p.Sense.Sign()*math.Pow10(exponent), 0
		}
		if random.IntN(8) == 0 {
			exponent = 8 + random.IntN(23)
		}
	}
	return wild, tame
}

// switchRows lets binaries turn some inequalities off, through one big M or two that cancel.
func switchRows(random *rand.Rand, p *model.Problem) (wild, tame *model.Problem) {
	const enough = 1e4 // no row can be missed by more
	wild, tame = p.Clone(), p.Clone()
	both := func(edit func(p *model.Problem, bigM float64)) {
		edit(wild, math.Pow10(6+random.IntN(10)))
		edit(tame, enough)
	}
	both(func(p *model.Problem, _ float64) {
		for j := range p.Vars {
			p.Vars[j].Upper = min(p.Vars[j].Upper, 50)
		}
	})
	for i, row := range p.Rows[:2] {
		if !math.IsInf(row.Lower, 0) || row.Upper != math.Round(4*row.Upper)/4 {
			continue
		}
		form, reward := random.IntN(3), p.Sense.Sign()*float64(random.IntN(20))
		both(func(p *model.Problem, bigM float64) {
			row, on := &p.Rows[i], p.AddVar(model.Variable{Upper: 1, Integer: true, Cost: -reward})
			switch form {
			case 0:
				row.Terms, row.Upper = append(row.Terms, on.Times(bigM)), row.Upper+bigM
			case 1:
				row.Terms, p.Vars[on].Cost = append(row.Terms, on.Times(-bigM)), reward
			default:
				off := p.AddVar(model.Variable{Upper: 1, Integer: true, Cost: -reward / 2})
				row.Terms = append(row.Terms, on.Times(bigM), off.Times(-bigM))
			}
		})
	}
	return wild, tame
}

// roundShares writes each row as shares of a total, to eight digits.
func roundShares(random *rand.Rand, p *model.Problem) (wild, tame *model.Problem) {
	wild = p.Clone()
	for i := range wild.Rows {
		row, total := &wild.Rows[i], float64(13+2*random.IntN(20))
		share := func(x float64) float64 {
			rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x/total, 'e', 8, 64), 64)
			return rounded
		}
		row.Lower, row.Upper = share(row.Lower), share(row.Upper)
		for k, t := range row.Terms {
			row.Terms[k].Coef = share(t.Coef)
		}
	}
	return wild, p
}

// changeUnits rescales the rows and the continuous variables.
func changeUnits(random *rand.Rand, p *model.Problem) (wild, tame *model.Problem) {
	return rescale(p, random.Uint64()), p
}

// shrinkRows writes the rows in very small units.
func shrinkRows(random *rand.Rand, p *model.Problem) (wild, tame *model.Problem) {
	wild = p.Clone()
	for i := range wild.Rows {
		row, unit := &wild.Rows[i], math.Pow10(-random.IntN(12))
		row.Lower, row.Upper = unit*row.Lower, unit*row.Upper
		for k := range row.Terms {
			row.Terms[k].Coef *= unit
		}
	}
	return wild, p
}

// addConstant adds a constant that dwarfs the rest of the objective.
func addConstant(random *rand.Rand, p *model.Problem) (wild, tame *model.Problem) {
	wild = p.Clone()
	wild.Offset = math.Pow10(6+random.IntN(20)) * float64(1-2*random.IntN(2))
	return wild, p
}

func TestMagnitudesDoNotMatter(t *testing.T) {
	for name, rewrite := range map[string]habit{
		"forbidden": forbid, "bigM": switchRows, "shares": roundShares, "units": changeUnits, "small": shrinkRows, "constant": addConstant,
	} {
		t.Run(name, func(t *testing.T) {
			forEachSeed(t, func(t *testing.T, seed uint64) {
				wild, tame := rewrite(rand.New(rand.NewPCG(seed, 19)), randomProblem(seed))
				solutions := enumerate(t, tame)
				if name == "forbidden" && len(solutions) == 0 {
					return // A huge cost must be paid, if anything will do.
				}
				for _, disabled := range []bnb.Technique{0, bnb.AllHeuristics, bnb.Presolve} {
					t.Log("without", disabled)
					expectSameValue(t, wild, tame, solve(t, wild, bnb.Options{Gap: tight, Disable: disabled}), solutions)
					visible, lazy := hideRowsByRule(wild, seed)
					t.Log("and with lazy rows")
					expectSameValue(t, wild, tame, solve(t, visible, bnb.Options{Gap: tight, Disable: disabled, Lazy: lazy}), solutions)
				}
			})
		})
	}
}

// Scaling makes a binary's upper bound seem huge here. A proof that took it for missing once pruned the optimum.
func TestAScaledBoundIsStillABound(t *testing.T) {
	const seed = 328
	wild, tame := switchRows(rand.New(rand.NewPCG(seed, 19)), randomProblem(seed))
	solutions := enumerate(t, tame)
	for _, disabled := range []bnb.Technique{0, bnb.AllHeuristics, bnb.Presolve} {
		visible, lazy := hideRowsByRule(wild, seed)
		expectSameValue(t, wild, tame, solve(t, wild, bnb.Options{Gap: tight, Disable: disabled}), solutions)
		expectSameValue(t, wild, tame, solve(t, visible, bnb.Options{Gap: tight, Disable: disabled, Lazy: lazy}), solutions)
	}
}

// hideRowsByRule moves some rows of p behind a lazy callback, which returns the first that the shared rule finds violated.
func hideRowsByRule(p *model.Problem, seed uint64) (*model.Problem, func([]float64) ([]model.Row, error)) {
	visible, hidden := splitRows(p, seed)
	return visible, func(x []float64) ([]model.Row, error) {
		for k := range hidden {
			if one := (model.Problem{Vars: p.Vars, Rows: hidden[k : k+1]}); one.CheckFeasible(x) != nil {
				return one.Rows, nil
			}
		}
		return nil, nil
	}
}

// expectSameValue checks a result for the wild problem against the solutions of the tame one, constants aside.
func expectSameValue(t *testing.T, wild, tame *model.Problem, result bnb.Result, solutions [][]float64) {
	t.Helper()
	if len(solutions) == 0 {
		expectBest(t, wild, result, nil)
		return
	}
	if result.Status != model.Optimal {
		t.Fatalf("got %v, want the optimum %v", result.Status, tame.Objective(solutions[0]))
	}
	must(t, wild.CheckFeasible(result.X))
	got, want := (&model.Problem{Vars: wild.Vars, Offset: tame.Offset}).Objective(result.X), tame.Objective(solutions[0])
	if math.Abs(got-want) > 1e-4*max(1, math.Abs(want)) || !near(result.Objective, wild.Objective(result.X)) || result.Gap > 1e-6 && want != 0 {
		t.Fatalf("got %v, reported as %v with the bound %v; want %v", got, result.Objective, result.Bound, want)
	}
}

// The shared rule would let the first row be missed by a twelfth of its right-hand side. The optimum is exact.
func TestLazyRowInSmallUnits(t *testing.T) {
	p := parse(t, "max; -8.7 a + 2410000 b - 6.85e-9 c - 9.23e-5 d; st; 9e-6 a + 2 b + 7e-15 c - 3e-11 d >= 1.2e-5;"+
		"7e-7 a + 0.5 b - 3e-16 c + 6e-12 d <= 1.3e-6; bounds; a <= 2; b <= 3e-6; c <= 6e9; general; a")
	visible, hidden := p.Clone(), p.Rows[:1]
	visible.Rows = visible.Rows[1:]
	lazy := func([]float64) ([]model.Row, error) { return hidden, nil }
	expectOptimum(t, p, solve(t, visible, bnb.Options{Gap: tight, Lazy: lazy}), 1.35857142857)
}

// The values are from enumeration, the Hungarian method and dynamic programming.
func TestSmallHardModels(t *testing.T) {
	for name, want := range map[string]float64{
		"forbidden-3x3-1e30": 18, "forbidden-4x4-1e18": 14, "forbidden-12x12-1e13": 5.91, "forbidden-30x30-1e11": 12.39,
		"bigm-two-jobs-1e13": 1, "budget-over-by-one": 5, "bigm-lot-sizing-1e8": 3229, "two-teams": 1, "independent-orders": 11590,
		"wide-integers": -5849.0 / 9,
	} {
		t.Run(name, func(t *testing.T) {
			p, _, err := lpfile.ReadFile("testdata/" + name + ".lp")
			must(t, err)
			result := solve(t, p, bnb.Options{Gap: tight, NodeLimit: 1000})
			expectOptimum(t, p, result, want)
			must(t, p.CheckFeasible(result.X))
		})
	}
}

// The shares are met only within the tolerance, so every bound falls just short, whatever the value of the idle integer.
func TestAnIdleUnboundedIntegerIsNotSplitForEver(t *testing.T) {
	p := parse(t, "min; 1000 a + 2000 b + x; st; a + b = 1; a = 0.33333333; b = 0.66666666; x - 1e6 w <= 0; x + w - n <= 7.5; x >= 1; general; n")
	for _, disabled := range []bnb.Technique{0, bnb.Presolve} {
		if result := solve(t, p, bnb.Options{Gap: 1e-12, NodeLimit: 20_000, Disable: disabled}); result.Status == model.NodeLimit {
			t.Errorf("without %b: the search does not end", disabled)
		}
	}
}

// x is in large units, so its reward is no forbidden cost, and no solution comes near its bound.
func TestALargeRewardWithAFarBound(t *testing.T) {
	for _, bound := range []string{"1e4", "1e9", "1e12"} {
		p := parse(t, "max; 2e7 x + 7 a + 9 b + 12 c + 4 d; st; 1e7 x + 3 a + 4 b + 5 c + 2 d <= 9.5; bounds; x <= "+bound+"; binary; a b c d")
		expectOptimum(t, p, solve(t, p, bnb.Options{Gap: tight}), 22)
	}
}
