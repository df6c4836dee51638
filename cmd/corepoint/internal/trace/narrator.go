package trace

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/corepoint/corepoint/cmd/corepoint/internal/roundoff"
	"github.com/corepoint/corepoint/internal/numeric"
)

const (
	lineWidth = 100
	mostSteps = 1000 // that are told; a longer solve is no story

	glue = "\u00a0" // a space at which no line is broken
)

// narrator writes the story. A step starts at the margin, and its details are indented.
type narrator struct {
	out      io.Writer
	steps    int
	costSize float64 // of the numbers from which objectives are computed
}

func (n *narrator) step(format string, args ...any) {
	n.steps++
	if n.steps == mostSteps+1 {
		n.wrap("", fmt.Sprintf("The trace ends here, after %d steps. The solve goes on.", mostSteps))
	}
	if !n.hasEnded() {
		n.wrap("", fmt.Sprintf(format, args...))
	}
}

func (n *narrator) detail(format string, args ...any) {
	if !n.hasEnded() {
		n.wrap("  ", fmt.Sprintf(format, args...))
	}
}

func (n *narrator) hasEnded() bool { return n.steps > mostSteps }

func (n *narrator) wrap(indent, text string) {
	var lines strings.Builder
	column := 0
	for k, word := range strings.Split(text, " ") {
		width := utf8.RuneCountInString(word)
		switch {
		case k == 0:
			lines.WriteString(indent)
			column = len(indent)
		case column+1+width > lineWidth:
			lines.WriteString("\n    " + indent)
			column = len(indent) + 4
		default:
			lines.WriteByte(' ')
			column++
		}
		lines.WriteString(word)
		column += width
	}
	fmt.Fprintln(n.out, strings.ReplaceAll(lines.String(), glue, " "))
}

// label returns a name that is safe to print on a terminal, or a prefix and a number from 1 if there is none.
func label(name, prefix string, index int) string {
	if name == "" {
		return prefix + strconv.Itoa(index+1)
	}
	return strings.Map(func(r rune) rune {
		if r == ' ' || unicode.IsControl(r) {
			return '\u00a0'
		}
		return r
	}, name)
}

// number spells a value with six digits.
func number(value float64) string { return rounded(value, 6) }

// objectiveDigits are enough to tell a bound from a solution's value.
const objectiveDigits = 8

func (n *narrator) objective(value float64) string {
	return rounded(roundoff.Clean(value, n.costSize), objectiveDigits)
}

// rounded uses an exponent only for the very large and the very small.
func rounded(value float64, digits int) string {
	if math.IsInf(value, 0) {
		return strings.Replace(fmt.Sprint(value), "Inf", "∞", 1)
	}
	text := strconv.FormatFloat(value+0, 'g', digits, 64)
	const longest = 1e12 // Below it a number is easier to read without an exponent.
	if size := math.Abs(value); size >= 1 && size < longest {
		value, _ = strconv.ParseFloat(text, 64)
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return text
}

// standing says where a search stands.
func (n *narrator) standing(bound, incumbent float64) string {
	objective := n.objective
	switch {
	case !numeric.IsFinite(bound) && !numeric.IsFinite(incumbent) && bound != incumbent:
		return "There is no bound, and no solution yet."
	case !numeric.IsFinite(bound) && bound == incumbent:
		return "There is no solution."
	case !numeric.IsFinite(incumbent):
		return fmt.Sprintf("Bound %s, no solution yet.", objective(bound))
	case !numeric.IsFinite(bound):
		return fmt.Sprintf("No bound yet, best solution %s.", objective(incumbent))
	case objective(incumbent) == "0":
		return fmt.Sprintf("Bound %s, best solution %s.", objective(bound), objective(incumbent))
	}
	return fmt.Sprintf("Bound %s, best solution %s, gap %s.", objective(bound), objective(incumbent), Percent(math.Abs((incumbent-bound)/incumbent)))
}

// Percent spells a finite relative gap with three digits and no exponent.
func Percent(gap float64) string {
	switch {
	case roundoff.Clean(gap, 1) == 0:
		return "0%"
	case gap < 1e-6:
		return "under 0.0001%"
	case gap >= 10:
		return "over 1000%"
	}
	return rounded(100*gap, 3) + "%"
}
