package report

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/plan"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/internal/dev/testenv"
	"github.com/corepoint/corepoint/model"
)

const (
	markup   = `<b>&"`
	breakout = `</script><img src=x>{{style}}<!--`
)

// sight is what testdata/inspect.js saw of a page.
type sight struct {
	Errors, Stories, Drawn                      []string
	Title, Answer, Labels, Readout, Captions    string
	Pictures, Overflow, Requests, Injected      int
	MapNodes, Trunks, TreeNodes, Curves, Shares int
	Tables, Heading                             string
	Tours, Counts, Folded                       int
	Broken                                      bool
}

// browse opens pages in headless Chromium, each in a frame of each width. Chromium can resolve no host.
func browse(t *testing.T, widths []int, pages ...string) []sight {
	t.Helper()
	chromium, directory := testenv.Peer(t, "chromium"), t.TempDir()
	script, err := os.ReadFile("testdata/inspect.js")
	if err != nil {
		t.Fatal(err)
	}
	frames := `<!DOCTYPE html><meta charset="utf-8"><script>` + string(script) + "</script><body>"
	for _, width := range widths {
		for _, page := range pages {
			watched := strings.Replace(page, "<head>", "<head><script>var errors = []; onerror = message => errors.push(message)</script>", 1)
			frames += fmt.Sprintf(`<iframe width="%d" height="800" srcdoc="%s"></iframe>`, width, escape(watched))
		}
	}
	path := filepath.Join(directory, "frames.html")
	if err := os.WriteFile(path, []byte(frames), 0o644); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	// The sandbox cannot start as root, which is how containers run tests.
	cmd := exec.CommandContext(ctx, chromium, "--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--user-data-dir="+filepath.Join(directory, "profile"), "--dump-dom", path)
	var messages strings.Builder
	cmd.Env, cmd.Stderr = append(os.Environ(), "HOME="+directory), &messages
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &messages)
	}
	_, body, _ := strings.Cut(string(output), "<body>")
	body, _, _ = strings.Cut(body, "<")
	body, _ = url.PathUnescape(body)
	var sights []sight
	if err := json.Unmarshal([]byte(body), &sights); err != nil || len(sights) != len(widths)*len(pages) {
		t.Fatalf("the inspection did not finish: %v\n%s", err, &messages)
	}
	return sights
}

// drawnPages returns a page of each kind that draws cuts or pivots.
func drawnPages(t *testing.T) (pages []string) {
	t.Helper()
	textbook := benders.Options{Search: benders.Textbook}
	add := func(recorder *Recorder, summary Summary) { pages = append(pages, page(t, recorder, summary)) }
	add(solveSplit(t, rationedWind, textbook))
	add(solveSplit(t, depot, benders.Options{Selector: benders.MagnantiWong(0)}))
	add(solveSplit(t, windAndSun, textbook))
	lp := parse(t, diet)
	lp.Vars[0].Name, lp.Rows[0].Name = markup, breakout
	add(solveWhole(t, lp, 0))
	mip := parse(t, fleet)
	mip.Vars[0].Name, mip.Vars[1].Name = markup, markup+"2"
	add(solveWhole(t, mip, bnb.AllCuts))
	add(solveWhole(t, mip, 0))
	return pages
}

// windFarm returns the page of a general model.
func windFarm(t *testing.T) string {
	t.Helper()
	p := new(model.Problem)
	turbines := p.AddVar(model.Variable{Name: markup, Upper: 8, Cost: 5, Integer: true})
	for season, need := range []float64{1.5, 3.5, 6.5} {
		p.Require("", model.Sum(turbines, p.AddVar(model.Variable{Upper: 9, Cost: float64(6 - 2*season)})).AtLeast(need))
	}
	split, err := decompose.Model(p, nil)
	if err != nil {
		t.Fatal(err)
	}
	recorder, problem := NewRecorder(time.Now(), nil), split.Problem(t.Context())
	problem.Heuristic, problem.CuttingPlanes = nil, false
	result, err := benders.Solve(t.Context(), problem, benders.Options{Observer: recorder})
	if err != nil {
		t.Fatal(err)
	}
	return page(t, recorder, Summary{Bound: result.Bound, Objective: result.Objective})
}

func TestPagesInABrowser(t *testing.T) {
	in := generate(t, 12, hlrp.Paper)
	in.Coordinates, in.Names = nil, make([]string, 12)
	for i := range in.Names {
		in.Names[i] = fmt.Sprint([]string{markup, breakout, strings.Repeat("long", 30)}[i%3], i)
	}
	recorder, summary, result := solveHubs(t, in, benders.Options{Selector: benders.MagnantiWong(20)})
	summary.Title, summary.Answer = markup+breakout, []Line{{"Names", strings.Join(in.Names, " ")}}
	planned, err := plan.New(in, result.Solution)
	if err != nil {
		t.Fatal(err)
	}
	summary.Tables, summary.Curve = planned.Tables(), [][2]float64{{2, 9e6}, {3, 7e6}, {5, 7.5e6}}
	summary.Solution.Tours = [][]int{{0, 1}, {0, 2, 3}} // The page only draws them.
	pages := []string{page(t, recorder, summary), windFarm(t), page(t, longRun(nil, 100, 2000), Summary{Bound: 999, Objective: 1001})}
	pages = append(pages, drawnPages(t)...)
	for _, odd := range []*hlrp.Instance{generate(t, 1, hlrp.Single), generate(t, 3, hlrp.Multiple), generate(t, 7, hlrp.Paper)} {
		recorder, summary, _ := solveHubs(t, odd, benders.Options{})
		pages = append(pages, page(t, recorder, summary))
	}

	sights := browse(t, []int{1200, 320}, pages...)
	for k, s := range sights {
		if len(s.Errors) > 0 || s.Broken || s.Overflow > 0 || s.Requests > 0 || s.Injected > 0 || s.Shares == 0 {
			t.Errorf("page %d at width %d: %+v", k%len(pages), k/len(pages), s)
		}
	}
	for seen := range slices.Chunk(sights, len(pages)) {
		hubs, general, long := seen[0], seen[1], seen[2]
		rationed, degenerate, plane, pivots, search, branching := seen[3], seen[4], seen[5], seen[6], seen[7], seen[8]
		count, last := len(result.Hubs), min(result.Rounds, 12)
		for claim, holds := range map[string]bool{
			"names stay text":               hubs.Title == summary.Title && strings.Contains(hubs.Answer, summary.Answer[0].Text),
			"names label the figures":       strings.Contains(hubs.Labels, markup) && strings.Contains(general.Labels, markup),
			"the map is whole":              hubs.MapNodes == 12 && hubs.Trunks == count*(count-1)/2,
			"tours and the curve are drawn": hubs.Tours == 2 && hubs.Counts == 3,
			"tables hold names as text":     strings.Contains(hubs.Tables, breakout) && general.Tables == "",
			"long lists are folded":         hubs.Folded == 3,
			"the map is laid out":           strings.Contains(hubs.Captions, "laid out from the times"),
			"a tap describes a node":        strings.Contains(hubs.Readout, ": a hub of") && strings.Contains(branching.Readout, " with "+markup),
			"the slider has each round":     len(hubs.Stories) == last && strings.HasPrefix(hubs.Stories[last-1], fmt.Sprintf("Round %d of %d", last, result.Rounds)),
			"the slider redraws":            hubs.Pictures > 2 && general.Pictures > 2,
			"gains are told":                strings.Contains(strings.Join(hubs.Stories, ""), "The bound gains"),
			"bounds and gap are drawn":      hubs.Curves == 3 && general.Curves == 3,
			"the tree is drawn":             branching.TreeNodes >= 3 && long.TreeNodes == mostTreeNodes,
			"a feasibility cut removes":     slices.Equal(rationed.Drawn, []string{"truth removed master best", "truth tangent master best"}),
			"a degenerate point has rivals": degenerate.Drawn[1] == "truth tangent classic master guide best" && strings.Contains(degenerate.Stories[1], "degenerate"),
			"two variables make a plane":    plane.Drawn[0] == rationed.Drawn[0] && strings.Contains(plane.Labels, "sun"),
			"more make a slice":             slices.Contains(hubs.Drawn, "truth tangent classic master best") && strings.Contains(hubs.Labels, "optimum"),
			"small runs count rounds":       rationed.Heading == "Bounds, round by round" && long.Heading == "Bounds over time",
			"pivots are drawn":              len(pivots.Drawn) == 3 && pivots.Drawn[2] == "best pivots feasible" && strings.Contains(pivots.Labels, markup),
			"a MIP has cuts and a tree":     search.Drawn[1] == "tangent removed best feasible" && search.TreeNodes > 0,
			"omissions are told":            strings.Contains(long.Captions, "first 1,000 of 2,000 nodes") && strings.Contains(long.Captions, "of the rounds"),
		} {
			if !holds {
				t.Errorf("it is false that %s: %+v", claim, seen[:3])
			}
		}
	}
}
