package hubfile_test

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/hlrp/hubfile"
	"github.com/corepoint/corepoint/internal/dev/testenv"
)

// One small network, which every form below spells in its own way.
const (
	flowMatrix = ",Paris,Köln,New York,Oslo\nParis,0,1200.5,30,4\nKöln,5,0,0,7\nNew York,8,9,0,10\nOslo,11,12,13,0\n"
	timeMatrix = ",Paris,Köln,New York,Oslo\nParis,0,3,4,5\nKöln,3,0,5,4\nNew York,4,5,0,3\nOslo,5,4,3,0\n"
	bareFlows  = "0,1200.5,30,4\n5,0,0,7\n8,9,0,10\n11,12,13,0\n"
	bareTimes  = "0,3,4,5\n3,0,5,4\n4,5,0,3\n5,4,3,0\n"
	flowPairs  = "Paris,Köln,1200.5\nParis,New York,30\nParis,Oslo,4\nKöln,Paris,5\nKöln,Oslo,7\n" +
		"New York,Paris,8\nNew York,Köln,9\nNew York,Oslo,10\nOslo,Paris,11\nOslo,Köln,12\nOslo,New York,13\n"
	flowList  = "origin,destination,flow\n" + flowPairs
	timeList  = "from,to,minutes\nParis,Köln,3\nParis,New York,4\nParis,Oslo,5\nKöln,New York,5\nKöln,Oslo,4\nNew York,Oslo,3\n"
	nodeTable = "id,name,x,y,fixed cost\n14,Oslo,3,4,40\n11,Paris,0,0,10\n12,Köln,3,0,20\n13,New York,0,4,30\n"
)

func cities() []string { return []string{"Paris", "Köln", "New York", "Oslo"} }

func wantFlows() [][]float64 {
	return [][]float64{{0, 1200.5, 30, 4}, {5, 0, 0, 7}, {8, 9, 0, 10}, {11, 12, 13, 0}}
}

func wantTimes() [][]float64 {
	return [][]float64{{0, 3, 4, 5}, {3, 0, 5, 4}, {4, 5, 0, 3}, {5, 4, 3, 0}}
}

// readFiles saves the contents as a.csv and b.csv, and reads the first with two hubs and an alpha.
func readFiles(t *testing.T, a, b string, options hubfile.Options) (*hlrp.Instance, []string, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{"a.csv": a, "b.csv": b} {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	options.Hubs, options.Alpha = 2, new(0.5)
	return hubfile.ReadFile("a.csv", options)
}

// checkNetwork compares an instance with the network, in whatever order it names the nodes.
func checkNetwork(t *testing.T, in *hlrp.Instance, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	order := []int{0, 1, 2, 3}
	for k, city := range cities() {
		if in.Names != nil {
			order[k] = slices.IndexFunc(in.Names, func(name string) bool { return strings.EqualFold(name, city) })
		}
	}
	if in.Size() != len(order) || slices.Contains(order, -1) {
		t.Fatalf("got %d nodes, named %q", in.Size(), in.Names)
	}
	for i, from := range order {
		for j, to := range order {
			if in.Flow[from][to] != wantFlows()[i][j] || in.Time[from][to] != wantTimes()[i][j] {
				t.Fatalf("got flows %v and times %v for %q", in.Flow, in.Time, in.Names)
			}
		}
	}
}

func replace(s string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(s) }

func asUTF16(s string) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + s)) {
		out = append(out, byte(unit), byte(unit>>8))
	}
	return string(out)
}

func flowForms() map[string]string {
	return map[string]string{
		"matrix":           flowMatrix,
		"corner":           "from/to" + flowMatrix,
		"no corner":        flowMatrix[1:],
		"bare":             bareFlows,
		"names above":      "Paris,Köln,New York,Oslo\n" + bareFlows,
		"names beside":     strings.SplitN(flowMatrix, "\n", 2)[1],
		"numbers above":    "0,1,2,3\n" + bareFlows,
		"size above":       "4\n" + bareFlows,
		"columns shuffled": ",Oslo,Paris,New York,Köln\nKöln,7,5,0,0\nParis,4,0,30,1200.5\nOslo,0,11,13,12\nNew York,10,8,0,9\n",
		"names last":       "Paris,Köln,New York,Oslo,City\n0,1200.5,30,4,Paris\n5,0,0,7,Köln\n8,9,0,10,New York\n11,12,13,0,Oslo\n",
		"remarks":          replace(flowMatrix, "Oslo\n", "Oslo,Remarks\n", ",7\n", ",7,checked\n", "\n", ",\n"),
		"pandas": "destination,Paris,Köln,New York,Oslo,All\norigin,,,,,\nParis,0,1200.5,30,4,1234.5\nKöln,5,0,0,7,12\n" +
			"New York,8,9,0,10,27\nOslo,11,12,13,0,36\nAll,24,1221.5,43,21,1309.5\n",
		"list, bare total": flowList + ",,1309.5\n",
		"two borders":      ",,Paris,Köln,New York,Oslo\nName,ID,1,2,3,4\nParis,1,0,1200.5,30,4\nKöln,2,5,0,0,7\nNew York,3,8,9,0,10\nOslo,4,11,12,13,0\n",
		"pivot table": "Sum of flow,Column Labels,,,,\nRow Labels,Paris,Köln,New York,Oslo,Grand Total\nParis,,1200.5,30,4,1234.5\n" +
			"Köln,5,,,7,12\nNew York,8,9,,10,27\nOslo,11,12,13,,36\nGrand Total,24,1221.5,43,21,1309.5\n",
		"bare totals":         "0,1200.5,30,4,1234.5\n5,0,0,7,12\n8,9,0,10,27\n11,12,13,0,36\n24,1221.5,43,21,1309.5\n",
		"bare, total row":     bareFlows + "Total,1221.5,43,21\n",
		"dashes":              replace(flowMatrix, ",0,", ",-,", ",0\n", ",-\n"),
		"list":                flowList,
		"list, no headings":   flowPairs,
		"list, odd headings":  "von,nach,Menge\n" + flowPairs,
		"list, total":         flowList + "Total,,1309.5\n",
		"list, subtotals":     replace(flowList, "Köln,Paris", "Paris Total,,1234.5\nKöln,Paris"),
		"list, other columns": replace(flowList, "origin", "year,origin", "\nP", "\n2024,P", "\nK", "\n2024,K", "\nN", "\n2024,N", "\nO", "\n2024,O"),
	}
}

// savings are ways in which people and programs save any table.
func savings() map[string]func(string) string {
	swap := func(pairs ...string) func(string) string {
		return func(s string) string { return replace(s, pairs...) }
	}
	wrap := func(above, below string) func(string) string {
		return func(s string) string { return above + s + below }
	}
	return map[string]func(string) string{
		"clean":             swap(),
		"semicolons":        swap(",", ";"),
		"decimal commas":    swap(",", ";", ".", ","),
		"grouped":           swap("1200.5", `"1,200.5"`),
		"grouped by points": swap(",", ";", "1200.5", "1.200,5", ".", ","),
		"grouped by spaces": swap(",", "\t", "1200.5", "1\u00a0200,5", ".", ","),
		"tabs":              swap(",", "\t"),
		"bars":              swap(",", "|"),
		"padded":            swap(",", " , "),
		"CRLF":              swap("\n", "\r\n"),
		"trailing commas":   swap("\n", ",,\n"),
		"empty rows":        swap("\n", "\n,,\n\n"),
		"empty column":      func(s string) string { return "," + strings.ReplaceAll(s, "\n", "\n,") },
		"capitals":          strings.ToUpper,
		"Latin-1":           swap("ö", "\xf6"),
		"UTF-16":            asUTF16,
		"byte-order mark":   wrap("\ufeff", ""),
		"title":             wrap("Parcels in 2024\n\n", ""),
		"title with comma":  wrap("Northern network, draft\nExported 2024-03-01\n", ""),
		"comments":          wrap("# made by a script\n", "# the end\n"),
		"footnote":          wrap("", "\nSource: survey\n"),
		"signed":            wrap("", "Source:,survey\n"),
		"separator line":    func(s string) string { return "sep=;\n" + replace(s, ",", ";") },
	}
}

func TestEveryFormSavedInEveryWay(t *testing.T) {
	testenv.Costly(t, "it reads every form in every encoding")
	for form, content := range flowForms() {
		for saving, save := range savings() {
			t.Run(form+"/"+saving, func(t *testing.T) {
				in, _, err := readFiles(t, save(content), timeMatrix, hubfile.Options{Times: "b.csv"})
				checkNetwork(t, in, err)
			})
		}
	}
}

func TestSourcesOfTimes(t *testing.T) {
	type o = hubfile.Options
	ids := []string{"Paris", "11", "Köln", "12", "New York", "13", "Oslo", "14"}
	numbers := []string{"Paris", "1", "Köln", "2", "New York", "3", "Oslo", "4"}
	both := "origin,destination,distance,demand\nParis,Köln,3,1200.5\nParis,New York,4,30\nParis,Oslo,5,4\nKöln,Paris,3,5\nKöln,New York,5,0\n" +
		"Köln,Oslo,4,7\nNew York,Paris,4,8\nNew York,Köln,5,9\nNew York,Oslo,3,10\nOslo,Paris,5,11\nOslo,Köln,4,12\nOslo,New York,3,13\n"
	for name, c := range map[string]struct {
		a, b    string
		options o
	}{
		"list one way":         {flowMatrix, timeList, o{Times: "b.csv"}},
		"two lists":            {flowList, timeList, o{Times: "b.csv"}},
		"triangle":             {flowMatrix, replace(timeMatrix, "Köln,3,", "Köln,,", "York,4,5,", "York,,,", "Oslo,5,4,3,", "Oslo,,,,"), o{Times: "b.csv"}},
		"bare":                 {bareFlows, bareTimes, o{Times: "b.csv"}},
		"bare, empty diagonal": {bareFlows, replace(bareTimes, "0", ""), o{Times: "b.csv"}},
		"bare triangle":        {bareFlows, "0,3,4,5\n,0,5,4\n,,0,3\n,,,0\n", o{Times: "b.csv"}},
		"triangle of dashes":   {flowMatrix, replace(timeMatrix, "Paris,0,3,4,5", "Paris,-,-,-,-", "3,0,5,4", "3,-,-,-", "5,0,3", "5,-,-"), o{Times: "b.csv"}},
		"times first":          {timeMatrix, flowList, o{Flows: "b.csv"}},
		"decomposed accents":   {flowMatrix, replace(timeMatrix, "ö", "o\u0308"), o{Times: "b.csv"}},
		"numbered":             {replace(flowMatrix, numbers...), replace(timeList, numbers...), o{Times: "b.csv"}},
		"numbered and bare":    {replace(flowPairs, numbers...), bareTimes, o{Times: "b.csv"}},
		"coordinates":          {flowMatrix, nodeTable, o{Coordinates: "b.csv"}},
		"coordinates by id":    {replace(flowList, ids...), nodeTable, o{Coordinates: "b.csv"}},
		"bare coordinates":     {bareFlows, "0,0\n3,0\n0,4\n3,4\n", o{Coordinates: "b.csv"}},
		"named coordinates":    {flowList, "Oslo,3,4\nParis,0,0\nKöln,3,0\nNew York,0,4\n", o{Coordinates: "b.csv"}},
		"one list":             {both, "", o{}},
		"columns by name":      {replace(both, "distance", "p", "demand", "q"), "", o{Flows: "q", Times: "a.csv#P"}},
		"titled matrices":      {"Travel times\n" + timeMatrix + "\nFlows\n" + flowMatrix, "", o{}},
		"stacked matrices":     {bareTimes + bareFlows, "", o{Layout: hubfile.TimeFlow}},
		"Windows-1252":         {replace(flowMatrix, "New York", "New\xa0York", "ö", "\xf6"), timeMatrix, o{Times: "b.csv"}},
	} {
		t.Run(name, func(t *testing.T) {
			in, _, err := readFiles(t, c.a, c.b, c.options)
			checkNetwork(t, in, err)
		})
	}
}

func TestOneTableNamedForFlowsAndTimes(t *testing.T) {
	for _, options := range []hubfile.Options{{Times: "a.csv"}, {Times: "./a.csv"}, {Flows: "a.csv"}, {Flows: "a.csv", Times: "a.csv"}} {
		in, notes, err := readFiles(t, timeMatrix, "", options)
		if err != nil {
			t.Fatalf("%+v: %v", options, err)
		}
		if !slices.EqualFunc(in.Flow, wantTimes(), slices.Equal) || !slices.EqualFunc(in.Time, wantTimes(), slices.Equal) {
			t.Errorf("%+v: got flows %v and times %v", options, in.Flow, in.Time)
		}
		if !strings.Contains(strings.Join(notes, "\n"), "both the flows and the times") {
			t.Errorf("%+v: got the notes %q", options, notes)
		}
	}
	_, _, err := readFiles(t, timeList, "", hubfile.Options{Times: "a.csv"})
	wantError(t, err, "has no flows")
}

func TestBordersThatCountFromZero(t *testing.T) {
	const bordered = "0,1,2,3,4,5\n1,0,7,7,7,7\n2,7,0,7,7,7\n3,7,7,0,7,7\n4,7,7,7,0,7\n5,7,7,7,7,0\n"
	const onALine = "0,1,2,3,4,5\n1,0,1,2,3,4\n2,1,0,1,2,3\n3,2,1,0,1,2\n4,3,2,1,0,1\n5,4,3,2,1,0\n"
	const sumsByChance = "0,1,2,3\n1,0,3,4\n2,3,0,5\n3,4,5,0\n"
	for content, want := range map[string]int{bordered: 5, onALine: 6, sumsByChance: 4} {
		if in, _, err := readFiles(t, content, content, hubfile.Options{Times: "b.csv"}); err != nil || in.Size() != want {
			t.Errorf("%q: got %+v, %v; want %d nodes", content, in, err, want)
		}
	}
}

func TestHubCostsFollowNames(t *testing.T) {
	for _, options := range []hubfile.Options{{Coordinates: "b.csv", FixedCosts: true}, {Coordinates: "b.csv", HubCosts: "b.csv"}} {
		in, _, err := readFiles(t, flowMatrix, nodeTable, options)
		if err != nil || !slices.Equal(in.HubCost, []float64{10, 20, 30, 40}) || !slices.Equal(in.Names, cities()) {
			t.Errorf("%+v: got %+v, %v", options, in, err)
		}
	}
}

func TestLatitudeAndLongitude(t *testing.T) {
	in, _, err := readFiles(t, "from,to,flow\nA,B,1\n", "Longitude;Latitude;City\n0;0;A\n90;0;B\n-135,5;90;Pole\n", hubfile.Options{Coordinates: "b.csv"})
	if err != nil {
		t.Fatal(err)
	}
	const quarter = 10007.557 // of the equator, in kilometres
	for _, time := range []float64{in.Time[0][1], in.Time[2][0], in.Time[1][2]} {
		if math.Abs(time-quarter) > 1e-3 {
			t.Errorf("times are %v", in.Time)
		}
	}
}

func TestBadTablesNameTheCell(t *testing.T) {
	for name, c := range map[string]struct{ flows, times, want string }{
		"NaN":                {replace(flowMatrix, ",7", ",NaN"), timeMatrix, `a.csv, line 3, column 5: the flow from "Köln" to "Oslo" is "NaN"`},
		"NaN in first row":   {replace(bareFlows, "30", "NaN"), timeMatrix, "a.csv, line 1, column 3"},
		"word in first pair": {replace(flowPairs, "1200.5", "many"), timeMatrix, "a.csv, line 1, column 3"},
		"word under heading": {replace(flowList, "1200.5", "many"), timeMatrix, "a.csv, line 2, column 3"},
		"word in last pair":  {replace(flowList, "13", "lots"), timeMatrix, "a.csv, line 12, column 3"},
		"infinite":           {replace(flowMatrix, ",7", ",1e999"), timeMatrix, "a.csv, line 3, column 5"},
		"negative":           {flowMatrix, replace(timeMatrix, "Oslo,5", "Oslo,-5"), `b.csv, line 5, column 2: the time from "Oslo" to "Paris" is negative`},
		"diagonal":           {flowMatrix, replace(timeMatrix, "Paris,0", "Paris,1"), "b.csv, line 2, column 2"},
		"blank time":         {flowMatrix, replace(timeMatrix, "Oslo,5", "Oslo,"), "b.csv, line 5, column 2"},
		"absent time":        {flowMatrix, replace(timeList, "Köln,Oslo,4\n", ""), `the time from "Köln" to "Oslo" is missing`},
		"short row":          {replace(flowMatrix, ",0,7", ",7"), timeMatrix, "a.csv, line 3, column 5: the row has 4 cells"},
		"long row":           {replace(flowMatrix, ",7", ",7,1"), timeMatrix, "a.csv, line 3, column 6"},
		"short bare row":     {replace(bareFlows, ",0,7", ",7"), timeMatrix, "a.csv, line 2, column 4"},
		"cut short":          {flowMatrix[:strings.LastIndex(flowMatrix, "Oslo")], timeMatrix, `a.csv, line 1, column 5: "Oslo" has a column but no row`},
		"misspelt":           {replace(flowList, "Oslo,Köln", "Olso,Köln"), timeMatrix, `a.csv, line 11, column 1: "Olso" is not among the nodes`},
		"other names":        {flowMatrix, replace(timeMatrix, "Oslo", "Bergen"), `"Oslo" is not among the nodes`},
		"repeated name":      {replace(flowMatrix, "Oslo", "paris"), timeMatrix, `"paris" was already named at line 2`},
		"other size":         {bareFlows, "0,1,1\n1,0,1\n1,1,0\n", "times of 3 nodes"},
		"names against bare": {flowList, bareTimes, "b.csv has no names"},
		"open quote":         {replace(flowList, "Köln,Oslo", `"Köln,Oslo`), timeMatrix, "line 6, column 1: a quotation mark"},
		"thousands or not":   {replace(flowMatrix, ",", ";", "1200.5", "1.200"), timeMatrix, `line 2, column 3: "1.200" may be a fraction or thousands`},
		"prose":              {"Dear reader,\nthis is no table.\n", timeMatrix, "no table of numbers"},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := readFiles(t, c.flows, c.times, hubfile.Options{Times: "b.csv"})
			wantError(t, err, c.want)
		})
	}
}

func TestDecimalSettlesTheDoubt(t *testing.T) {
	for mark, want := range map[hubfile.Decimal]float64{hubfile.DecimalPoint: 1.2, hubfile.DecimalComma: 1200} {
		in, _, err := readFiles(t, replace(flowMatrix, ",", ";", "1200.5", "1.200"), timeMatrix, hubfile.Options{Times: "b.csv", Decimal: mark})
		if err != nil || in.Flow[0][1] != want {
			t.Errorf("%s: got %+v, %v", mark, in, err)
		}
	}
}

func TestAssumptionsAreNoted(t *testing.T) {
	_, notes, err := readFiles(t, flowList+"Total,,1309.5\nnot final\n", timeList, hubfile.Options{Times: "b.csv"})
	for _, want := range []string{"1 of the pairs", "taken for both", "not final", "line 13, column 1: this and any later rows of totals"} {
		if all := strings.Join(notes, "\n"); err != nil || !strings.Contains(all, want) {
			t.Errorf("no %q in %q; %v", want, notes, err)
		}
	}
}
