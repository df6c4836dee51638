package trace

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
	"github.com/corepoint/corepoint/internal/english"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

const (
	mostTerms  = 100 // of a cut that are written out
	mostValues = 24  // of a point

	// A search loosens its cuts by about this many times round-off, to be safe from it, and its points inherit that.
	safety = 100
)

// Namer returns the name of a variable.
type Namer func(v model.Var) string

// NamesOf names the variables of a problem.
func NamesOf(p *model.Problem) Namer {
	return func(v model.Var) string { return label(p.Vars[v].Name, "x", int(v)) }
}

// merged returns a copy of some terms with one for each variable, in order.
func merged(terms []model.Term) []model.Term { return model.Expr{Terms: terms}.Equals(0).Terms }

// Affine spells constant + terms, as in "70 - 12 north - south", with at most so many terms.
func (name Namer) Affine(constant float64, terms []model.Term, most int) string {
	terms = merged(terms)
	size := max(math.Abs(constant), solving.LargestCoefficient(terms))
	terms = slices.DeleteFunc(terms, func(t model.Term) bool { return roundoff.Clean(t.Coef, size) == 0 })
	terms, omitted := leading(terms, most)
	var words []string
	constant = roundoff.Clean(constant, size)
	if constant != 0 || len(terms) == 0 {
		words = append(words, number(constant))
	}
	for _, t := range terms {
		word := name(t.Var)
		if factor := number(math.Abs(t.Coef)); factor != "1" {
			word = factor + glue + word
		}
		switch {
		case len(words) == 0 && t.Coef < 0:
			word = "-" + word
		case t.Coef < 0:
			word = "-" + glue + word
		case len(words) > 0:
			word = "+" + glue + word
		}
		words = append(words, word)
	}
	if omitted > 0 {
		words = append(words, "+ "+english.Count(omitted, "smaller term"))
	}
	return strings.Join(words, " ")
}

// Row spells a row, as in "vans + 2 trucks ≤ 7". It is turned round if most of its terms are negative, and scaled if
// that makes them small whole numbers.
func (name Namer) Row(row model.Row, most int) string {
	left, balance := model.Expr{Terms: row.Terms}, 0.0
	for _, t := range row.Terms {
		balance += math.Copysign(1, t.Coef)
	}
	factor := wholeFactor(row.Terms)
	left, row.Lower, row.Upper = left.Times(factor), factor*row.Lower, factor*row.Upper
	if balance < 0 {
		left, row.Lower, row.Upper = left.Times(-1), -row.Upper, -row.Lower
	}
	text, size := name.Affine(0, left.Terms, most), safety*solving.LargestCoefficient(left.Terms)
	lower, upper := number(roundoff.Clean(row.Lower, size)), number(roundoff.Clean(row.Upper, size))
	switch {
	case row.Lower == row.Upper:
		return text + " = " + upper
	case math.IsInf(row.Lower, -1):
		return text + " ≤ " + upper
	case math.IsInf(row.Upper, 1):
		return text + " ≥ " + lower
	}
	return lower + " ≤ " + text + " ≤ " + upper
}

// wholeFactor returns a factor that makes all coefficients whole and the least of them small, or else 1.
func wholeFactor(terms []model.Term) float64 {
	const largest, whole = 12, 1e-7
	least := math.Inf(1)
	for _, t := range terms {
		least = min(least, math.Abs(t.Coef))
	}
	for multiple := 1.0; multiple <= largest && 0 < least && least < math.Inf(1); multiple++ {
		broken := func(t model.Term) bool { return math.Abs(math.Remainder(t.Coef*multiple/least, 1)) > whole }
		if !slices.ContainsFunc(terms, broken) {
			return multiple / least
		}
	}
	return 1
}

// Point spells a point, as in "north = 1, south = 0.5". Zeros are left out, unless the point is short.
// The size is that of a typical value.
func (name Namer) Point(x []float64, size float64) string {
	const short = 4
	var terms []model.Term
	for j, value := range roundoff.Vector(x, safety*size) {
		if value != 0 || len(x) <= short {
			terms = append(terms, model.Var(j).Times(value))
		}
	}
	terms, omitted := leading(terms, mostValues)
	if len(terms) == 0 {
		return "all variables 0"
	}
	var words []string
	for _, t := range terms {
		words = append(words, name(t.Var)+glue+"="+glue+rounded(t.Coef, 4))
	}
	if omitted > 0 {
		words = append(words, fmt.Sprintf("and %d more", omitted))
	}
	return strings.Join(words, ", ")
}

// leading keeps at most count terms, the largest.
func leading(terms []model.Term, count int) (kept []model.Term, omitted int) {
	if len(terms) <= count {
		return terms, 0
	}
	slices.SortStableFunc(terms, func(a, b model.Term) int { return cmp.Compare(math.Abs(b.Coef), math.Abs(a.Coef)) })
	slices.SortFunc(terms[:count], func(a, b model.Term) int { return cmp.Compare(a.Var, b.Var) })
	return terms[:count], len(terms) - count
}
