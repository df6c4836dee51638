package hubfile

import (
	"fmt"
	"slices"
)

// findHeading returns the first column whose heading has a word of the vocabulary, or −1.
func findHeading(headings row, vocabulary string) int {
	return slices.IndexFunc(headings, func(c cell) bool { return mentions(c.text, vocabulary) })
}

// endpointColumns returns the columns headed as the origin and the destination.
func endpointColumns(headings row) (from, to int, ok bool) {
	from, to = findHeading(headings, originWords), findHeading(headings, destinationWords)
	return from, to, from >= 0 && to >= 0 && from != to && len(headings) > 2
}

func hasListHeadings(r row) bool {
	_, _, ok := endpointColumns(r)
	return ok
}

// finestEndpoint returns the column for one end of the trips. Of several, such as a country and a city, it is the one
// with the most names.
func finestEndpoint(headings row, body []row, vocabulary string) int {
	var candidates []int
	for k, heading := range headings {
		if mentions(heading.text, vocabulary) && roleOfPairs(heading.text) == unknown && !isAxis(heading) {
			candidates = append(candidates, k)
		}
	}
	if candidates == nil {
		return findHeading(headings, vocabulary)
	}
	return slices.MaxFunc(candidates, func(a, b int) int { return len(distinct(column(body, a))) - len(distinct(column(body, b))) })
}

// looksLikeList reports whether the first two columns name nodes, and some more than once.
func (b block) looksLikeList() bool {
	_, body := b.headings()
	if usualLength(body) < 3 {
		return false
	}
	from, to := column(body, 0), column(body, 1)
	both := slices.Concat(from, to)
	if 2*from.count(cell.isWord) > len(from) {
		return 2*to.count(cell.isWord) > len(to) && len(distinct(both)) < len(both)
	}
	return 10*both.count(isWhole) >= 9*len(both) && overlap(to, from) && 2*len(distinct(both)) <= len(body)+2
}

// distinct returns each label once, in order of appearance, or in order of size if all are whole numbers.
func distinct(labels row) row {
	spelt, seen := map[string]bool{}, map[string]bool{}
	var once row
	for _, label := range labels {
		if spelt[label.text] { // This saves most calls of key on a long list.
			continue
		}
		spelt[label.text] = true
		if k := key(label); !seen[k] {
			seen[k] = true
			once = append(once, label)
		}
	}
	if once.count(isWhole) == len(once) {
		slices.SortFunc(once, byValue)
	}
	return once
}

// readList makes a table of each column of values in a list of origins and destinations.
func (b block) readList() ([]*table, error) {
	const mostColumns = 16
	headings, body := b.headings()
	from, to := finestEndpoint(headings, body, originWords), finestEndpoint(headings, body, destinationWords)
	var notes []string
	if from < 0 || to < 0 || from == to {
		if from, to = 0, 1; headings.filled() > 0 {
			notes = []string{b.errorAt(headings[0], `%s is taken for the origin; head the columns "from" and "to" if it is not`, quote(headings[0].text)).Error()}
		}
	}
	for _, k := range []int{from, to} {
		if notes == nil && isAxis(headings[k]) {
			return nil, b.errorAt(headings[k], "%s is a coordinate, and no column names the nodes at that end", quote(headings[k].text))
		}
	}
	if err := b.checkWidths(body, len(headings)); err != nil {
		return nil, err
	}
	labels, slots, err := b.placeRecords(column(body, from), column(body, to))
	if err != nil {
		return nil, err
	}
	positions, axes := b.endpointPoints(labels, slots)
	var tables []*table
	for k, heading := range headings {
		values := column(body, k)
		if k == from || k == to || slices.Contains(axes, k) || values.count(cell.isNumber) == 0 && roleOfPairs(heading.text) == unknown {
			continue
		}
		if len(tables) == mostColumns {
			return nil, b.errorAt(heading, "a list may have at most %d columns of numbers", mostColumns)
		}
		t := &table{shape: pairs, size: len(labels), labels: labels, isList: true, heading: heading.text, notes: notes}
		t.part = fmt.Sprintf("column %d", values[0].column)
		t.cells = slices.Repeat(row{newCell("", 0, 0)}, t.size*t.size)
		for record, slot := range slots {
			t.cells[slot] = values[record]
		}
		tables = append(tables, t)
	}
	switch len(tables) {
	case 0:
		return nil, b.errorAt(body[0].at(len(headings)-1), "the list has no column of numbers")
	case 1:
		tables[0].part = ""
	}
	if positions != nil {
		tables = append(tables, positions)
	}
	return tables, nil
}

// endpointPoints reads the coordinates that a list gives with both ends of each record, and returns their columns.
func (b block) endpointPoints(labels row, slots []int) (t *table, axes []int) {
	headings, body := b.headings()
	n := len(labels)
	t = &table{shape: points, role: positionRole, size: n, labels: labels, cells: make(row, 2*n)}
	for _, end := range []string{originWords, destinationWords} {
		own := slices.Clone(headings)
		for k := range own {
			if !mentions(own[k].text, end) {
				own[k].text = ""
			}
		}
		x, y, geographic, ok := pointColumns(own)
		if !ok {
			return nil, nil
		}
		axes, t.geographic = append(axes, x, y), geographic
	}
	t.part = columnsTitle(headings[axes[0]], headings[axes[1]])
	for record, slot := range slots {
		for place, k := range axes {
			node := [2]int{slot / n, slot % n}[place/2]
			switch known, c := &t.cells[2*node+place%2], body[record][k]; {
			case known.isBlank():
				*known = c
			case !c.isBlank() && c.text != known.text && c.value != known.value && t.err == nil:
				t.err = b.errorAt(c, "%s has another coordinate at %s", quote(labels[node].text), b.place(*known))
			}
		}
	}
	t.noteSharedPlace(b.grid)
	return t, axes
}

// noteSharedPlace warns of two names for one place. No other table is there to show that one is misspelt.
func (t *table) noteSharedPlace(g *grid) {
	first := map[[2]float64]cell{}
	for i, label := range t.labels {
		place := [2]float64{t.cells[2*i].value, t.cells[2*i+1].value}
		if other, ok := first[place]; ok {
			t.notes = append(t.notes, g.errorAt(label, "%s lies where %s does, but is another node", quote(label.text), quote(other.text)).Error())
			return
		}
		first[place] = label
	}
}

// placeRecords returns the nodes of a list, and where each record lies in their matrix.
func (b block) placeRecords(origins, destinations row) (labels row, slots []int, err error) {
	labels = distinct(slices.Concat(distinct(origins), distinct(destinations)))
	n := len(labels)
	if err := checkSize(n); err != nil {
		return nil, nil, within(b.String(), err)
	}
	node, err := b.index(labels)
	if err != nil {
		return nil, nil, err
	}
	spelt := map[string]int{}
	nodeOf := func(label cell) int {
		if _, ok := spelt[label.text]; !ok {
			spelt[label.text] = node[key(label)]
		}
		return spelt[label.text]
	}
	recordIn, complete := make([]int32, n*n), true
	for record, origin := range origins {
		slot := nodeOf(origin)*n + nodeOf(destinations[record])
		if before := recordIn[slot]; before > 0 {
			return nil, nil, b.errorAt(origin, "the pair from %s to %s was already given at %s; give each pair once",
				quote(origin.text), quote(destinations[record].text), b.place(origins[before-1]))
		}
		recordIn[slot], complete = int32(record+1), complete && slot == record
		slots = append(slots, slot)
	}
	if last := len(slots) - 1; complete && len(slots) > n && len(slots) < n*n-1 {
		return nil, nil, b.errorAt(origins[last], "the list has every pair up to here, but ends after %d of %d; is it cut short?", len(slots), n*n)
	}
	return labels, slots, nil
}
