package formattest_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/internal/files/text"
	"github.com/corepoint/corepoint/model"
	"github.com/corepoint/corepoint/model/internal/formattest"
	"github.com/corepoint/corepoint/model/lpfile"
	"github.com/corepoint/corepoint/model/mps"
	"github.com/corepoint/corepoint/qp"
)

var (
	exchanges = flag.Int("exchanges", 2, "how many random models are exchanged with each other solver")

	peers   = []testenv.Solver{testenv.CBC, testenv.GLPK, testenv.HiGHS, testenv.SCIP}
	writers = []struct {
		extension string
		writeFile func(string, *model.Problem) error
		caveats   func(*model.Problem) []string
	}{{".lp", lpfile.WriteFile, lpfile.Caveats}, {".mps", mps.WriteFile, mps.Caveats}}
)

// sample is a problem, and its optimum as found by hand.
type sample struct {
	*model.Problem
	optimum float64
}

func parse(t *testing.T, source string, optimum float64) sample {
	t.Helper()
	p, _, err := lpfile.Read(strings.NewReader(strings.ReplaceAll(source, "|", "\n") + "\nend\n"))
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	return sample{p, optimum}
}

// named returns a problem that has an integer variable and a row of each name. Each pair adds 1 to the optimum.
func named(names ...string) sample {
	p := &model.Problem{}
	for _, name := range names {
		x := p.AddVar(model.Variable{Name: name, Upper: 7, Cost: 1, Integer: true})
		p.Require(name, model.Sum(x.Times(2)).AtLeast(1))
	}
	return sample{p, float64(len(names))}
}

// punctuated returns names that have each ASCII sign at the start, and within.
func punctuated() (names []string) {
	for _, sign := range "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~" {
		names = append(names, string(sign)+"a", "a"+string(sign)+"b")
	}
	return names
}

// samples has each feature of the formats where misreading it would change the optimum.
func samples(t *testing.T) map[string]sample {
	all := map[string]sample{
		"constant":        parse(t, "min x + 10|st|x >= 2", 12),
		"maximum":         parse(t, "max x - 1|st|x <= 3", 2),
		"bounds":          parse(t, "min a + b - c + d + e - f|st|a >= -5|b >= -7|bounds|a free|-inf <= b <= 4|-inf <= c <= -2|d = 3|-4 <= e <= -1|f <= 0", -11),
		"integers":        parse(t, "min - a + b + c - d - e|st|a <= 7.5|b >= -2.5|c >= -8.5|bounds|b free|-inf <= c <= 3|-3 <= d <= -1|gen|a b c d|bin|e", -17),
		"fractional":      parse(t, "min a - b|st|a + b <= 9|bounds|0.5 <= a <= 3|b <= 2.5|gen|a b", -1),
		"ranges":          parse(t, "min a - b + c|st|1 <= a <= 2|-9 <= b - a <= 3|-5 <= c <= -3|a + b >= -inf|bounds|c free", -8),
		"empty row":       parse(t, "min x + 0 unused|st|x >= 1|0 x <= 1", 1),
		"no rows":         parse(t, "min x|bounds|x >= 1", 1),
		"no objective":    parse(t, "min|st|x >= 1", 0),
		"digits":          parse(t, "min 0.12345678901234567 x + 1e-05 y|st|0.30000000000000004 x >= 3000|y >= 1e+06", 1244.5678901234567),
		"quadratic":       parse(t, "min - 3 x + [ 2 x^2 - 2 x * y + 2 y^2 ] / 2 + 1|st|x + y <= 5", -2),
		"concave":         parse(t, "max 2 x + [ - 2 x^2 ] / 2|st|x <= 5", 1),
		"semi-continuous": parse(t, "min x + 3 y + z + 9 w|st|x + y >= 1|z + w >= 1|bounds|5 <= x <= 9|2.5 <= z <= 9|semi|x z", 5.5),
		"semi-integer":    parse(t, "min x + 3 y + z|st|x + y >= 1|z >= 2.5|bounds|5 <= x <= 9|2 <= z <= 9|gen|x z|semi|x z", 6),
		"semi-unbounded":  parse(t, "min x + 3 y + z|st|x + y >= 1|z >= 2e5|bounds|x >= 5|z >= 2|semi|x z", 200003),
		"semi-negative":   parse(t, "min - x + z|st|z >= -1|bounds|-5 <= x <= -2|-5 <= z <= -2|semi|x z", 0),
		"sets":            parse(t, "min - a - b - 3 c - d - 4 e|st|a + c <= 9|bounds|a <= 1|b <= 2|c <= 1|d <= 1|e <= 1|sos|S1:: a:1 b:2|S2:: c:1 d:2 e:3", -7),
		"indicators":      parse(t, "min - x - y + z|st|x + y <= 9|z = 0 -> x + y <= 2|z = 1 -> 1 <= x + y <= 5|bin|z", -4),
		"awkward names":   named(formattest.AwkwardNames...),
		"punctuation":     named(punctuated()...),
		"short names":     named("a", "bb", "ccccc", "dddddddd"),
		"middling names":  named("a", "123456789", "twelve_chars", "thirteen_char"),
		"names of 159":    named(strings.Repeat("a", 159), strings.Repeat("a", 158)+"b"),
		"names of 160":    named(strings.Repeat("a", 160), strings.Repeat("a", 159)+"b"),
		"names of 255":    named(strings.Repeat("a", 255), strings.Repeat("a", 254)+"b"),
		"names of 256":    named(strings.Repeat("a", 256), strings.Repeat("a", 255)+"b"),
	}
	random := rand.New(rand.NewPCG(3, 4))
	for k := range *exchanges {
		p := planted(random)
		all["random "+strconv.Itoa(k)] = sample{p, solve(t, p)}
	}
	return all
}

// planted returns a small mixed-integer problem that has an optimum, with names and numbers of many lengths.
func planted(random *rand.Rand) *model.Problem {
	const variables, rows = 6, 4
	names := random.Perm(len(formattest.AwkwardNames))
	name := func(k int) string {
		return formattest.AwkwardNames[names[k]] + "abcdefghij"[:random.IntN(2)*random.IntN(10)]
	}
	number := func() float64 { return float64(random.IntN(19)-9) / []float64{1, 4, 1000}[random.IntN(3)] }
	p, point := &model.Problem{Sense: model.Sense(random.IntN(2)), Offset: number()}, make([]float64, variables)
	for j := range point {
		point[j] = float64(random.IntN(7) - 3)
		lower, upper := point[j]-float64(random.IntN(3)), point[j]+float64(random.IntN(3))
		p.AddVar(model.Variable{Name: name(j), Lower: lower, Upper: upper, Cost: number(), Integer: random.IntN(2) == 0})
	}
	for i := range rows {
		sum := model.SumOver(variables, func(j int) model.Term { return model.Var(j).Times(number()) })
		at := sum.AtMost(0).Activity(point)
		p.Require(name(variables+i), []model.Row{sum.AtMost(at + 1), sum.AtLeast(at - 1), sum.Between(at-1, at+2)}[random.IntN(3)])
	}
	return p
}

func solve(t *testing.T, p *model.Problem) float64 {
	t.Helper()
	if len(p.Quadratic) > 0 {
		result, err := qp.Solve(t.Context(), p, qp.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return result.Objective
	}
	result, err := bnb.Solve(t.Context(), p, bnb.Options{Gap: 1e-9})
	if err != nil {
		t.Error(err)
	}
	return result.Objective
}

// expectOptimum reads and solves a file.
func expectOptimum(t *testing.T, what, path string, optimum float64) {
	t.Helper()
	written, _ := text.ReadFile(path)
	p, _, err := readFile(path)
	if err != nil {
		t.Errorf("%s: %v\n%.1000s", what, err, written)
	} else if got := solve(t, p); !near(got, optimum) {
		t.Errorf("%s: got %v, want %v\n%.1000s", what, got, optimum, written)
	}
}

// near allows for the default gap of the other solvers, and for the digits that they write.
func near(value, optimum float64) bool {
	return math.Abs(value-optimum) <= 1e-4*max(1, math.Abs(optimum))
}

func hasCaveat(caveats []string, peer testenv.Solver) bool {
	return strings.Contains(strings.Join(caveats, " "), peer.Name)
}

func TestSamplesHaveTheirOptima(t *testing.T) {
	for name, s := range samples(t) {
		if got := solve(t, s.Problem); !near(got, s.optimum) {
			t.Errorf("%s: got %v, want %v", name, got, s.optimum)
		}
	}
}

// Each other solver finds our optimum in what we write, unless a caveat names it.
func TestPeersReadOurFiles(t *testing.T) {
	for _, peer := range peers {
		t.Run(peer.Name, func(t *testing.T) {
			for name, s := range samples(t) {
				for _, w := range writers {
					if hasCaveat(w.caveats(s.Problem), peer) {
						continue
					}
					path := filepath.Join(t.TempDir(), "ours"+w.extension)
					if err := w.writeFile(path, s.Problem); err != nil {
						t.Fatal(err)
					}
					if got, err := peer.Optimum(t, path); err != nil || !near(got, s.optimum) {
						written, _ := os.ReadFile(path)
						t.Errorf("%s as %s: got %v, want %v; %v\n%.1000s", name, w.extension, got, s.optimum, err, written)
					}
				}
			}
		})
	}
}

// loses reports whether the peer leaves a part of the problem out of the file that it writes.
func loses(peer testenv.Solver, p *model.Problem) bool {
	hasSemi := slices.ContainsFunc(p.Vars, func(v model.Variable) bool { return v.Semi })
	hasSemiInteger := slices.ContainsFunc(p.Vars, func(v model.Variable) bool { return v.Semi && v.Integer })
	tooLong := len(p.Vars[0].Name) > 255
	return hasSemi && peer.Name != "HiGHS" || hasSemiInteger || tooLong && peer.Name == "SCIP"
}

// We find each other solver's optimum in what it writes.
func TestWeReadPeersFiles(t *testing.T) {
	for _, peer := range peers {
		t.Run(peer.Name, func(t *testing.T) {
			for name, s := range samples(t) {
				if hasCaveat(lpfile.Caveats(s.Problem), peer) || loses(peer, s.Problem) {
					continue
				}
				folder := t.TempDir()
				ours := filepath.Join(folder, "ours.lp")
				if err := lpfile.WriteFile(ours, s.Problem); err != nil {
					t.Fatal(err)
				}
				for _, w := range writers {
					theirs, optimum := filepath.Join(folder, "theirs"+w.extension), s.optimum
					if peer.Name == "CBC" { // It writes a maximum as the minimum of the negative.
						optimum *= s.Sense.Sign()
					}
					if peer.Name == "GLPK" && w.extension == ".mps" && s.Sense == model.Maximize { // It writes no sense.
						continue
					}
					peer.Convert(t, ours, theirs)
					expectOptimum(t, name+" as "+w.extension, theirs, optimum)
				}
			}
		})
	}
}

// A constant must reach each solver as a constant, for it to write one.
func TestWeReadPeersConstants(t *testing.T) {
	const source = "NAME t\nROWS\n N c\n G r\nCOLUMNS\n    x         c         1\n    x         r         1\n" +
		"RHS\n    b         c         -10\n    b         r         2\nENDATA\n"
	for _, peer := range peers {
		t.Run(peer.Name, func(t *testing.T) {
			folder := t.TempDir()
			given := filepath.Join(folder, "given.mps")
			if err := os.WriteFile(given, []byte(source), 0o600); err != nil {
				t.Fatal(err)
			}
			optimum, err := peer.Optimum(t, given) // 12, but −8 for GLPK
			if err != nil {
				t.Fatal(err)
			}
			for _, w := range writers {
				theirs := filepath.Join(folder, "theirs"+w.extension)
				if peer.Name == "CBC" && w.extension == ".lp" { // It writes no constant.
					continue
				}
				peer.Convert(t, given, theirs)
				expectOptimum(t, w.extension, theirs, optimum)
			}
		})
	}
}

func TestWeReadModellersFiles(t *testing.T) {
	for _, module := range []string{"pulp", "pyomo"} {
		t.Run(module, func(t *testing.T) {
			script, err := filepath.Abs("testdata/write_" + module + ".py")
			if err != nil {
				t.Fatal(err)
			}
			command := exec.CommandContext(t.Context(), testenv.Python(t, module), script)
			command.Dir, command.Stderr = t.TempDir(), t.Output()
			listing, err := command.Output()
			if err != nil || len(listing) == 0 {
				t.Fatalf("%v after %q", err, listing)
			}
			for line := range strings.Lines(string(listing)) {
				name, spelled, _ := strings.Cut(strings.TrimSpace(line), " ")
				optimum, ok := text.ParseFloat(spelled)
				if !ok {
					t.Fatalf("the script printed %q", line)
				}
				expectOptimum(t, name, filepath.Join(command.Dir, name), optimum)
			}
		})
	}
}
