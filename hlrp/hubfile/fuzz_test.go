package hubfile_test

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/hlrp/hubfile"
	"github.com/corepoint/corepoint/internal/dev/testenv"
)

// checkAnyInput requires an error, or a valid instance that survives a round trip.
func checkAnyInput(t *testing.T, content string, setting uint8) {
	layouts := []hubfile.Layout{"", hubfile.AP, hubfile.FlowTime, hubfile.TimeFlow}
	in, err := readText(content, hubfile.Options{Hubs: 1, Alpha: new(0.5), Layout: layouts[setting%4], FixedCosts: setting&4 != 0, Nodes: int(setting >> 6)})
	if err != nil {
		return
	}
	var saved bytes.Buffer
	if err := hubfile.Write(&saved, in); err != nil {
		t.Fatal(err)
	}
	if again, err := readText(saved.String(), hubfile.Options{}); err != nil || !reflect.DeepEqual(again.Flow, in.Flow) || !reflect.DeepEqual(again.Time, in.Time) {
		t.Errorf("%+v came back as %+v, %v", in, again, err)
	}
}

func FuzzRead(f *testing.F) {
	seeds := []string{jsonFile, apFile + "1 2 3\n", "3 2 0.75 3 2\n" + apData, "4\n" + replace(bareFlows+bareTimes, ",", " "),
		"param: W C :=\n1 1 0 0\n1 2 3 4\n2 1 5 4\n2 2 0 0\n;", "Flows\n" + flowList + "Nodes\n" + nodeTable, flowsWithPoints, listWithPoints(), tntpTrips}
	for _, form := range flowForms() {
		seeds = append(seeds, "Flows\n"+form+"Times\n"+timeList)
	}
	for _, seed := range seeds {
		f.Add(seed, uint8(0))
	}
	f.Fuzz(checkAnyInput)
}

// Mutations of a zip archive hardly ever pass its checksums, so the sheets are mutated before they are packed.
func FuzzWorkbook(f *testing.F) {
	for _, form := range flowForms() {
		f.Add(form, nodeTable, uint8(0))
		f.Add(form, `<c r="C2" t="s"><v>0</v></c>`+timeMatrix, uint8(0))
	}
	f.Fuzz(func(t *testing.T, first, second string, setting uint8) {
		checkAnyInput(t, workbook("flows", first, "Sheet2", second), setting)
	})
}

// Edits of whole cells and rows reach corners of the table readers that mutations of bytes seldom do.
func TestRandomEdits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	forms := append(slices.Sorted(maps.Values(flowForms())), timeList, timeMatrix, nodeTable, replace(apFile, " ", ","), "4\n"+bareFlows+bareTimes)
	forms = append(forms, flowsWithPoints, listWithPoints(), flowsWithBareSums, "to"+flowsByDestination, listOf("from,to,2025", "%s,%s,%s"))
	forms = append(forms, toTwoHubs, sitesWith("can be hub,existing hub,capacity", "no,,0", "yes,,", "1,x,50", "no,no,1"), tntpTrips)
	for range testenv.Scaled(3000) {
		first, second := edit(random, pick(forms)), edit(random, pick(forms))
		content := pick([]string{first, "Flows\n" + first + "\nTimes\n" + second, first + "\nNodes\n" + second})
		content = replace(content, ",", pick([]string{",", ",", ";", "\t", " "}))
		func() {
			defer func() {
				if problem := recover(); problem != nil {
					t.Fatalf("%q: %v\n%s", content, problem, debug.Stack())
				}
			}()
			checkAnyInput(t, content, uint8(random.IntN(3)/2*random.IntN(256)))
		}()
	}
}

func edit(random *rand.Rand, table string) string {
	tokens := []string{"", "", "0", "1", "2", "3", "-", "NaN", "Paris", "Oslo", "Total", "x", "y", "from", "to", "id", "name", "cost", "#", "1.5", "1,2"}
	lines := strings.Split(table, "\n")
	for range random.IntN(6) {
		i, token := random.IntN(len(lines)), tokens[random.IntN(len(tokens))]
		cells := strings.Split(lines[i], ",")
		k := random.IntN(len(cells))
		switch random.IntN(7) {
		case 0:
			lines = lines[:i+1]
		case 1:
			lines = lines[i:]
		case 2:
			lines = slices.Insert(lines, i, token)
		case 3:
			lines[i] = strings.Join(cells[:k], ",")
		case 4:
			lines[i] = strings.Join(slices.Insert(cells, k, token), ",")
		default:
			cells[k] = token
			lines[i] = strings.Join(cells, ",")
		}
	}
	return strings.Join(lines, "\n")
}
