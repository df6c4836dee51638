package hubfile

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// role is what a table stands for.
type role string

const (
	unknown      role = ""
	flowRole     role = "flows"
	timeRole     role = "times"
	costRole     role = "costs" // of pairs: the times, if nothing else is
	hubCostRole  role = "hub costs"
	positionRole role = "coordinates"
	alphaRole    role = "alpha"
)

// The words by which titles and headings are understood.
const (
	flowWords        = "flow flows demand demands volume volumes traffic trips passengers shipments parcels tonnes tons pallets quantity qty w wij"
	timeWords        = "time times distance distances dist duration durations minutes hours km miles tij dij"
	costWords        = "cost costs c cij"
	hubCostWords     = "cost costs fixed setup opening fk"
	originWords      = "origin origins orig from source src start shipper sender von origine origen i o"
	destinationWords = "destination destinations dest to target dst end consignee receiver recipient nach destino j d"
	nameWords        = "name names city node site location place town airport station depot label"
	idWords          = "id code no nr number index"
	latitudeWords    = "lat latitude latitud breite breitengrad"
	longitudeWords   = "lon long lng longitude longitud länge längengrad"
	totalWords       = "all total totals sum subtotal summe gesamt gesamtergebnis totaal eindtotaal razem totale suma toplam итого 合計 合计 总计 σ"
	totalQualifiers  = "grand row column sub in out inbound outbound général general geral complessivo " + flowWords
)

// words cuts "fixCost(fk)" into fix, cost and fk.
func words(title string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range title {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) })
}

func isAmong(word, vocabulary string) bool {
	return strings.Contains(" "+vocabulary+" ", " "+word+" ")
}

// mentions reports whether a title has a word of the vocabulary. A single letter counts only if it stands alone.
func mentions(title, vocabulary string) bool {
	all := words(title)
	return slices.ContainsFunc(all, func(word string) bool {
		return (len(word) > 1 || len(all) == 1) && isAmong(word, vocabulary)
	})
}

func roleOfPairs(title string) role {
	switch flow, time := mentions(title, flowWords), mentions(title, timeWords); {
	case flow && time, mentions(title, "id code"): // "flow id"
		return unknown
	case time:
		return timeRole
	case mentions(title, costWords): // "cost per unit of flow"
		return costRole
	case flow:
		return flowRole
	}
	return unknown
}

// isTotal reports whether a label marks a row or column of sums.
func isTotal(label cell) bool {
	const longest = 30
	if !label.isWord() || len(label.text) > longest {
		return false
	}
	rest := slices.DeleteFunc(words(label.text), func(word string) bool { return isAmong(word, totalQualifiers) })
	return len(rest) == 1 && isAmong(rest[0], totalWords)
}

// key is what two spellings of one name share: it ignores case, spacing, the way that accents and apostrophes are stored,
// and the way that a whole number is written.
func key(label cell) string {
	if label.isNumber() && isCount(label.value) {
		return strconv.Itoa(int(label.value))
	}
	return foldName(label.text)
}

func foldName(name string) string {
	name = norm.NFKC.String(strings.ReplaceAll(name, "’", "'"))
	return strings.ToLower(strings.Join(strings.Fields(name), " "))
}
