package hubfile_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/hlrp/hubfile"
	"github.com/corepoint/corepoint/internal/dev/testenv"
)

const (
	flowsByDestination = ",Paris,Köln,New York,Oslo\nParis,0,5,8,11\nKöln,1200.5,0,9,12\nNew York,30,0,0,13\nOslo,4,7,10,0\n"
	flowsWithBareSums  = ",Paris,Köln,New York,Oslo,\nParis,0,1200.5,30,4,1234.5\nKöln,5,0,0,7,12\nNew York,8,9,0,10,27\nOslo,11,12,13,0,36\n"
	flowsWithPoints    = "city,x,y,Paris,Köln,New York,Oslo\nParis,0,0,0,1200.5,30,4\nKöln,3,0,5,0,0,7\nNew York,0,4,8,9,0,10\nOslo,3,4,11,12,13,0\n"
)

// listOf rewrites each record of the flows. The format refers to the origin, destination and flow as %[1]s to %[3]s.
func listOf(headings, format string) string {
	list := headings + "\n"
	for line := range strings.Lines(flowPairs) {
		fields := strings.Split(strings.TrimSpace(line), ",")
		list += fmt.Sprintf(format+"\n", fields[0], fields[1], fields[2])
	}
	return list
}

func listWithPoints() string {
	return replace(listOf("origin x,origin y,origin,dest,dest x,dest y,trips", "@%[1]s,%[1]s,%[2]s,@%[2]s,%[3]s"),
		"@Paris", "0,0", "@Köln", "3,0", "@New York", "0,4", "@Oslo", "3,4")
}

func TestWhatPeopleWriteAroundTheirTables(t *testing.T) {
	type o = hubfile.Options
	times, points := o{Times: "b.csv"}, o{Coordinates: "b.csv"}
	captioned := func(above, beside, matrix string) string {
		return ",," + above + ",,,\n," + replace(strings.TrimSuffix(matrix, "\n"), "\nParis", "\n"+beside+",Paris", "\n", "\n,") + "\n"
	}
	for name, c := range map[string]struct {
		a, b    string
		options o
		note    string
	}{
		"to and from in the corner":  {`To \ From` + flowsByDestination, timeMatrix, times, "makes each row a destination"},
		"destinations in the corner": {"destination" + flowsByDestination, timeMatrix, times, "makes each row a destination"},
		"destinations below it":      {"origin" + replace(flowsByDestination, "Oslo\n", "Oslo\ndestination,,,,\n"), timeMatrix, times, "line 2, column 1"},
		"destinations beside":        {captioned("Origin", "Destination", flowsByDestination), timeMatrix, times, "makes each row"},
		"origins beside":             {captioned("To", "From", flowMatrix), timeMatrix, times, ""},
		"names in the middle":        {"Paris,Köln,,New York,Oslo\n0,1200.5,Paris,30,4\n5,0,Köln,0,7\n8,9,New York,0,10\n11,12,Oslo,13,0\n", timeMatrix, times, ""},
		"phrase in the corner":       {"Parcels to deliver" + flowMatrix, timeMatrix, times, ""},
		"destination first":          {listOf("Nach,Von,Menge", "%[2]s,%[1]s,%[3]s"), timeMatrix, times, ""},
		"consignee first":            {listOf("Consignee,Shipper,Qty", "%[2]s,%[1]s,%[3]s"), timeMatrix, times, ""},
		"unknown ends":               {listOf("Mistä,Mihin,Määrä", "%[1]s,%[2]s,%[3]s"), timeMatrix, times, `"Mistä" is taken for the origin`},
		"countries first":            {listOf("Origin country,Origin city,Dest country,Dest city,Volume", "EU,%[1]s,EU,%[2]s,%[3]s"), timeMatrix, times, ""},
		"totals at both ends":        {flowList + "Paris,All,1234.5\nAll,Paris,24\nAll,All,1309.5\n", timeMatrix, times, "rows of totals"},
		"an identifier":              {listOf("Flow ID,From,To,Pallets", "7,%[1]s,%[2]s,%[3]s"), timeMatrix, times, ""},
		"a year as heading":          {listOf("From,To,2025", "%[1]s,%[2]s,%[3]s"), timeMatrix, times, `column "2025"`},
		"one year of two":            {listOf("From,To,2024,2025", "%[1]s,%[2]s,1,%[3]s"), timeMatrix, o{Flows: "2025", Times: "b.csv"}, ""},
		"bare column of sums":        {flowsWithBareSums, timeMatrix, times, "line 2, column 6: the sums"},
		"bare row of sums":           {flowMatrix + ",24,1221.5,43,21\n", timeMatrix, times, "line 6, column 2: the sums"},
		"both":                       {flowsWithBareSums + ",24,1221.5,43,21,1309.5\n", timeMatrix, times, "the sums"},
		"totals in Finnish":          {replace(flowsWithBareSums, "Oslo,\n", "Oslo,Yhteensä\n") + "Yhteensä,24,1221.5,43,21,1309.5\n", timeMatrix, times, "line 6, column 1: the sums"},
		"sums without any names":     {flowForms()["bare totals"], timeMatrix, times, "the sums"},
		"marked diagonal":            {flowMatrix, replace(timeMatrix, ",0", ",X"), times, ""},
		"zeros above the diagonal":   {flowMatrix, ",Paris,Köln,New York,Oslo\nParis,0,0,0,0\nKöln,3,0,0,0\nNew York,4,5,0,0\nOslo,5,4,3,0\n", times, "taken for both"},
		"zeros below the diagonal":   {bareFlows, "0,3,4,5\n0,0,5,4\n0,0,0,3\n0,0,0,0\n", times, "taken for both"},
		"region before the name":     {flowMatrix, "region,city,x,y\nN,Oslo,3,4\nS,Paris,0,0\nS,Köln,3,0\nN,New York,0,4\n", points, ""},
		"points in the list":         {listWithPoints(), "", o{}, `columns "origin x" and "origin y"`},
		"points in the matrix":       {flowsWithPoints, "", o{}, `columns "x" and "y"`},
		"two decimal marks": {
			replace(flowMatrix, ",", ";", "1200.5", "1.200,5"), replace(timeMatrix, ",3", ",3.0"), o{Times: "b.csv", Decimal: hubfile.DecimalComma}, "b.csv has decimal points",
		},
	} {
		t.Run(name, func(t *testing.T) {
			in, notes, err := readFiles(t, c.a, c.b, c.options)
			checkNetwork(t, in, err)
			if !strings.Contains(strings.Join(notes, "\n"), c.note) {
				t.Errorf("no %q in %q", c.note, notes)
			}
		})
	}
}

func TestOddValuesAreNamed(t *testing.T) {
	type o = hubfile.Options
	for name, c := range map[string]struct {
		a, b    string
		options o
		want    string
	}{
		"units":         {listOf("from,to,flow", "%s,%s,%s kg"), timeMatrix, o{Times: "b.csv"}, `a.csv, line 2, column 3: "1200.5 kg" is not a plain number`},
		"clock times":   {flowMatrix, replace(timeList, "\n", ":30\n"), o{Times: "b.csv"}, `b.csv, line 2, column 3: "3:30"`},
		"degrees":       {flowMatrix, "city,lat,lon\nParis,48.9° N,2.4° E\nOslo,59.9° N,10.8° E\n", o{Coordinates: "b.csv"}, `line 2, column 2: "48.9° N"`},
		"no sums":       {replace(flowsWithBareSums, ",27", ",28"), timeMatrix, o{Times: "b.csv"}, "line 2, column 6"},
		"two positions": {replace(listWithPoints(), "3,4,Oslo,Köln", "3,5,Oslo,Köln"), "", o{}, `line 11, column 2: "Oslo" has another coordinate at line 4`},
		"no names":      {replace(listWithPoints(), "origin,dest,", "remark,dest,"), "", o{}, `line 1, column 1: "origin x" is a coordinate`},
		"comment":       {"// mine\n" + `{"flow": [[0]], "time": [[0]]}`, "", o{}, "line 1, column 1"},
		"JSON's mark":   {`{"flow": [[0]], "time": [[0]]}`, "", o{Decimal: hubfile.DecimalComma}, "--decimal does not apply"},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := readFiles(t, c.a, c.b, c.options)
			wantError(t, err, c.want)
		})
	}
}

func TestSuspectValuesAreNoted(t *testing.T) {
	for want, c := range map[string]struct {
		b       string
		options hubfile.Options
	}{
		"line 5, column 2: this and any other time of 0": {replace(timeMatrix, "Oslo,5", "Oslo,0"), hubfile.Options{Times: "b.csv"}},
		"head them latitude and longitude":               {"Paris,48.9,2.4\nKöln,50.9,7.0\nNew York,40.7,-74.0\nOslo,59.9,10.8\n", hubfile.Options{Coordinates: "b.csv"}},
	} {
		if _, notes, err := readFiles(t, flowMatrix, c.b, c.options); err != nil || !strings.Contains(strings.Join(notes, "\n"), want) {
			t.Errorf("no %q in %q; %v", want, notes, err)
		}
	}
}

func TestMisspeltNameWithItsOwnCoordinatesIsNoted(t *testing.T) {
	_, notes, err := readFiles(t, replace(listWithPoints(), "Oslo,Köln", "Olso,Köln"), "", hubfile.Options{})
	if want := `line 11, column 3: "Olso" lies where "Oslo" does`; err != nil || !strings.Contains(strings.Join(notes, "\n"), want) {
		t.Errorf("no %q in %q; %v", want, notes, err)
	}
}

func TestNodeNamedLikeTotals(t *testing.T) {
	for _, flows := range []string{flowMatrix, flowList + "Total,,1309.5\n"} {
		in, _, err := readFiles(t, replace(flows, "Köln", "ALL"), replace(timeMatrix, "Köln", "ALL"), hubfile.Options{Times: "b.csv"})
		if err != nil || in.Names[1] != "ALL" {
			t.Fatalf("got %+v, %v", in, err)
		}
		in.Names[1] = "Köln"
		checkNetwork(t, in, nil)
	}
}

// Nodes may be called what headings and numbers are called. That may be refused, but never misread.
func TestMisleadingNamesAreNeverMisread(t *testing.T) {
	pool := strings.Split("X|Y|O|D|W|C|NA|Nan|Inf|To|From|End|Start|East End|Long Beach|Lat Krabang|Time Square|City|Depot 1|Depot 2|Hub|"+
		"Mall|1010|2024|01067|75001|1E5|A|B|Target|Source|No 1|#1|Cost|Null|Paris|Oslo", "|")
	forms, random, read := flowForms(), rand.New(rand.NewPCG(1, 2)), 0
	trials := testenv.Scaled(600)
	for range trials {
		random.Shuffle(len(pool), func(i, j int) { pool[i], pool[j] = pool[j], pool[i] })
		form := []string{"matrix", "corner", "columns shuffled", "list", "list, no headings", "pivot table"}[random.IntN(6)]
		rename := strings.NewReplacer("Paris", pool[0], "Köln", pool[1], "New York", pool[2], "Oslo", pool[3]).Replace
		times := []string{timeMatrix, timeList}[random.IntN(2)]
		in, notes, err := readFiles(t, rename(forms[form]), rename(times), hubfile.Options{Times: "b.csv"})
		if err != nil {
			continue
		}
		read++
		t.Run(fmt.Sprint(form, pool[:4]), func(t *testing.T) {
			t.Log(notes)
			for k, name := range in.Names {
				if at := slices.Index(pool[:4], name); at >= 0 {
					in.Names[k] = cities()[at]
				}
			}
			checkNetwork(t, in, nil)
		})
	}
	if read < trials/2 {
		t.Errorf("only %d of %d were read", read, trials)
	}
}
