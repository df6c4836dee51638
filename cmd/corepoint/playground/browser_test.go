package main

import (
	"encoding/base64"
	"flag"
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/corepoint/corepoint/internal/dev/testenv"
)

var (
	pictures = flag.String("pictures", "", "save screenshots of the playground in this `folder`")
	idle     = flag.Duration("idle", 0, "let the browser finish starting for this long, so that the time of the first page is its own")
)

const (
	sizeLimit                = 5e6 // bytes, of all files
	desktopWidth, phoneWidth = 1200, 360
	windowHeight             = 800

	firstReport, secondReport = "article:first-child iframe", "article:last-child iframe"
	firstCuts, secondCuts     = "#strategies > :first-child [name=cuts]", "#strategies > :last-child [name=cuts]"
)

func TestPlaygroundInABrowser(t *testing.T) {
	testenv.Costly(t, "this compiles the solver to WebAssembly")
	files, err := build()
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("%d bytes in all, of which the solver has %d", files.size(), len(files[solverFile]))
	if files.size() > sizeLimit {
		t.Errorf("the playground is over %g bytes", sizeLimit)
	}
	server := httptest.NewServer(files)
	defer server.Close()
	b := openTab(t)
	time.Sleep(*idle)
	for _, story := range []struct {
		name string
		play func(p scope, address string)
	}{
		{"model", editModel}, {"text", keepText}, {"race", raceOnCities}, {"stop", stopSolve}, {"links", refuseLinks}, {"phone", usePhone},
	} {
		t.Run(story.name, func(t *testing.T) {
			b.t, b.thrown = t, nil
			b.resize(desktopWidth, windowHeight)
			b.open(server.URL)
			b.page().solved()
			b.frame(firstReport)
			t.Logf("the report showed %.0f ms after the navigation began", evaluate[float64](b.page(), "performance.now()"))
			story.play(b.page(), server.URL)
			if b.thrown != nil {
				t.Errorf("scripts threw %s", b.thrown)
			}
		})
	}
}

// solved waits until no lane is solving.
func (s scope) solved() {
	s.t.Helper()
	s.await(query("#scores td") + " && " + query("#stop") + ".disabled")
}

// scores returns the status and the best solution of a lane, counting from 1.
func (s scope) scores(lane int) string {
	s.t.Helper()
	s.solved()
	cell := func(row int) string {
		return s.text(fmt.Sprintf("#scores tr:nth-child(%d) td:nth-of-type(%d)", row, lane))
	}
	return cell(2) + " " + cell(3)
}

func (s scope) expect(what, got, part string) {
	s.t.Helper()
	if !strings.Contains(got, part) {
		s.t.Errorf("%s is %q, which lacks %q", what, got, part)
	}
}

// look checks that nothing is wider than the window, and saves a picture if asked to.
func (s scope) look(name string) {
	s.t.Helper()
	for _, part := range []scope{s, s.tab.frame(firstReport)} {
		if evaluate[bool](part, "document.documentElement.scrollWidth > innerWidth") {
			s.t.Errorf("%s: %q is wider than its window", name, part.frame)
		}
	}
	if *pictures != "" {
		width := evaluate[int](s, "innerWidth")
		s.resize(width, evaluate[int](s, "document.body.offsetHeight")) // A frame is drawn only while it is in sight.
		evaluate[bool](s, settled)
		shot := s.call("Page.captureScreenshot", object{})
		s.resize(width, windowHeight)
		s.check(os.WriteFile(filepath.Join(*pictures, name+".png"), shot.Data, 0o644))
	}
}

func (s scope) reload() {
	s.t.Helper()
	s.open(evaluate[string](s, "location.href"))
	s.solved()
}

func editModel(p scope, _ string) {
	p.expect("the first answer", p.scores(1), "optimal 24")
	p.expect("the textbook's trace", p.text("pre"), "winter   6 × (1.5 - turbines)")
	report := p.tab.frame(firstReport)
	report.click("#next")
	report.await(query("#rounds .tangent") + " && " + query("#rounds .truth"))
	p.expect("the story after a step", report.text("#story"), "Round 2 ")
	p.look("model")

	p.typeModel(strings.Replace(evaluate[string](p, query("#model")+".value"), "5 turbines", "7 turbines", 1))
	p.click("#solve")
	p.expect("the answer with dearer turbines", p.scores(1), "optimal 29") // 2 turbines: 14 + 4·1.5 + 2·4.5
	p.reload()
	p.expect("the answer from the link", p.scores(1), "optimal 29")

	for _, name := range evaluate[[]string](p, "[..."+query("#example")+".options].slice(1).map(option => option.value)") {
		p.choose("#example", name)
		p.expect(name, p.scores(1), "optimal")
	}
}

func keepText(p scope, _ string) {
	const name = `a&amp;"{{title}}é` // LP format allows no < in a name.
	p.typeModel(fmt.Sprintf("Minimize\n 5 %[1]s + 9 y\nSubject To\n %[1]s + y >= 1.5\nGeneral\n %[1]s\nEnd", name))
	p.click("#solve")
	p.expect("the answer", p.scores(1), "optimal 9.5")
	p.reload()
	p.expect("the trace", p.text("pre"), name)
	p.expect("the report", p.tab.frame(firstReport).text("#answer"), name)

	p.typeModel("Minimize\n x\nBounds\n x >= &lt;b\nEnd")
	p.click("#solve")
	p.expect("the status", p.scores(1), "error")
	p.expect("the error", p.text("#error"), "line 4")
	p.expect("the error", p.text("#error"), "&lt;b")
}

func raceOnCities(p scope, _ string) {
	p.click("#choose-cities")
	before := p.scores(1)
	p.expect("the answer", before, "optimal")
	p.drag("#cities .open", 40, 40)
	moved := p.scores(1)
	if moved == before {
		p.t.Errorf("moving a hub left the answer at %s", before)
	}
	p.click("#race")
	for _, cuts := range evaluate[[]string](p, "[..."+query(secondCuts)+".options].map(option => option.value)") {
		p.choose(secondCuts, cuts)
		p.expect("the answer of "+cuts, p.scores(2), moved)
	}
	p.reload()
	p.expect("the race from the link", p.scores(2), moved)
	p.expect("its cuts", evaluate[string](p, query(secondCuts)+".value"), "learned")

	first, second := p.tab.frame(firstReport), p.tab.frame(secondReport)
	first.click("#next")
	second.await(query("#story") + ".textContent.startsWith('Round 2 ')")
	p.look("race")

	for _, routing := range []string{"paper", "multiple"} { // The second has no learned cuts to offer.
		p.choose("#routing", routing)
		p.expect("the status with "+routing, p.scores(1), "optimal")
		p.expect("the race with "+routing, p.scores(2), p.scores(1))
	}
}

func stopSolve(p scope, _ string) {
	// A market split problem: half of each row's weight is to be chosen. No search finishes it soon.
	var model strings.Builder
	model.WriteString("Minimize\n slack0 + slack1 + slack2 + slack3 + slack4 + slack5\nSubject To\n")
	const columns = 50
	for i := range 6 {
		total := 0
		for j := range columns {
			weight := (i*columns + j + 7) * (i*columns + j + 7) * (j + 3) % 97
			total += weight
			fmt.Fprintf(&model, " + %d x%d", weight, j)
		}
		fmt.Fprintf(&model, " + slack%d = %d\n", i, total/2)
	}
	model.WriteString("Binary\n")
	for j := range columns {
		fmt.Fprintf(&model, " x%d", j)
	}
	p.typeModel(model.String() + "\nEnd")
	p.click("#solve")
	p.await(query("#scores") + ".textContent.includes('solving')")
	p.click("#stop")
	p.expect("the status", p.scores(1), "stopped")
	p.choose("#example", evaluate[string](p, query("#example")+".options[1].value"))
	p.expect("the next solve", p.scores(1), "optimal 24")
}

func refuseLinks(p scope, address string) {
	link := func(state string) string { return "1." + base64.RawURLEncoding.EncodeToString([]byte(state)) }
	const strategies = `"strategies": [{"cuts": "classic", "search": "tree", "aggregate": "sum"}]`
	for reason, fragment := range map[string]string{
		"the most is 32000":      link(`{"model": "` + strings.Repeat(" ", 30_000) + `", ` + strategies + `}`),
		"cut short":              link(`{"model": "Minim`),
		"this version":           "2.e30",
		"strategies are unknown": link(`{"model": "", "strategies": [{"cuts": "<b>"}]}`),
		"fit the map":            link(`{"cities": {"seed": 1, "alpha": 0.5, "routing": "single", "places": [[1, 1]]}, ` + strategies + `}`),
	} {
		p.open(address + "/#" + fragment)
		p.expect("the default's answer", p.scores(1), "optimal 24")
		p.expect("the notice", p.text("#notice"), reason)
	}
	p.typeModel("Minimize\n x\nEnd\n\\" + strings.Repeat("long ", 6000))
	p.click("#solve")
	p.expect("the answer", p.scores(1), "optimal 0")
	p.expect("the notice", p.text("#notice"), "too large for a link")
}

func usePhone(p scope, _ string) {
	p.resize(phoneWidth, windowHeight)
	p.call("Emulation.setTouchEmulationEnabled", object{"enabled": true})
	p.reload()
	report := p.tab.frame(firstReport)
	report.click("#next")
	report.await(query("#story") + ".textContent.startsWith('Round 2 ')")
	p.look("phone-model")
	p.click("#choose-cities")
	before := p.scores(1)
	p.swipe("#cities .open", 40, 40)
	if p.scores(1) == before {
		p.t.Errorf("moving a hub with a finger left the answer at %s", before)
	}
	p.choose(firstCuts, "inout")
	p.click("#race")
	p.expect("the race", p.scores(2), p.scores(1))
	p.look("phone-race")
}
