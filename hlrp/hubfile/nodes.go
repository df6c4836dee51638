package hubfile

import (
	"fmt"
	"math"
	"slices"
)

// pointColumns returns the columns headed as longitude and latitude, or else as x and y.
func pointColumns(headings row) (x, y int, geographic, ok bool) {
	if x, y = findHeading(headings, longitudeWords), findHeading(headings, latitudeWords); x >= 0 && y >= 0 && x != y {
		return x, y, true, true
	}
	axis := func(vocabulary string) int {
		return slices.IndexFunc(headings, func(c cell) bool {
			return slices.ContainsFunc(words(c.text), func(word string) bool { return isAmong(word, vocabulary) })
		})
	}
	x, y = axis("x easting"), axis("y northing")
	return x, y, false, x >= 0 && y >= 0 && x != y
}

func isAxis(heading cell) bool {
	const axes = "x y easting northing " + latitudeWords + " " + longitudeWords
	return slices.ContainsFunc(words(heading.text), func(word string) bool { return isAmong(word, axes) })
}

func hasNodeHeadings(r row) bool {
	_, _, _, ok := pointColumns(r)
	return ok || findHeading(r, nameWords+" "+idWords) >= 0 && findHeading(r, hubCostWords) >= 0
}

// looksLikeNodes reports whether each row is a name and two numbers.
func (b block) looksLikeNodes() bool {
	_, body := b.headings()
	names := column(body, 0)
	return usualLength(body) == 3 && (names.count(cell.isWord) == len(names) || isNumbering(names))
}

// readNodes reads a table with a row for each node: its coordinates, and any amounts such as its hub cost.
func (b block) readNodes() ([]*table, error) {
	headings, body := b.headings()
	if len(body) == 1 && !body[0].hasWord() && headings.filled() == 0 { // a vector on one line
		return []*table{{shape: amounts, size: len(body[0]), cells: body[0]}}, nil
	}
	if err := checkSize(len(body)); err != nil {
		return nil, within(b.String(), err)
	}
	if err := b.checkWidths(body, len(headings)); err != nil {
		return nil, err
	}
	base := table{size: len(body)}
	name, id := nameColumns(headings, body)
	if name >= 0 {
		base.labels = column(body, name)
		if _, err := b.index(base.labels); err != nil {
			return nil, err
		}
	}
	if id >= 0 {
		base.ids = column(body, id)
	}
	rest := slices.DeleteFunc(inOrder(len(headings)).positions, func(k int) bool {
		return k == name || k == id || column(body, k).count(cell.isNumber) == 0 && !mentions(headings[k].text, hubCostWords)
	})
	x, y, geographic, hasPoints := pointColumns(headings)
	if headings.filled() == 0 && len(rest) == 2 {
		x, y, hasPoints = rest[0], rest[1], true
	}

	var tables []*table
	if hasPoints {
		t := base
		t.shape, t.role, t.geographic = points, positionRole, geographic
		for _, cells := range body {
			t.cells = append(t.cells, cells[x], cells[y])
		}
		tables = append(tables, &t)
		rest = slices.DeleteFunc(rest, func(k int) bool { return k == x || k == y })
	}
	for _, k := range rest {
		t := base
		t.shape, t.heading, t.cells = amounts, headings[k].text, column(body, k)
		if hasPoints || len(rest) > 1 {
			t.part = fmt.Sprintf("column %d", t.cells[0].column)
		}
		tables = append(tables, &t)
	}
	if tables == nil {
		return nil, b.errorAt(body[0].at(len(headings)-1), "the table has no column of numbers")
	}
	return tables, nil
}

// nameColumns returns the column that names the nodes and one that numbers them, or −1.
func nameColumns(headings row, body []row) (name, id int) {
	name, id = -1, -1
	for k, heading := range headings {
		cells := column(body, k)
		isText := 2*cells.count(cell.isWord) > len(cells) && cells.count(cell.isNumber) < max(1, len(cells)/2)
		switch {
		case mentions(heading.text, hubCostWords+" x y "+latitudeWords+" "+longitudeWords):
		case id < 0 && (mentions(heading.text, idWords) || k == 0 && len(headings) > 1 && !mentions(heading.text, nameWords) && isNumbering(cells)):
			id = k
		case !mentions(heading.text, nameWords) && (!isText || len(headings) == 1):
		case name < 0, repeats(column(body, name)) && !repeats(cells): // A region may come before the name.
			name = k
		}
	}
	if name < 0 {
		return id, -1
	}
	return name, id
}

func repeats(labels row) bool { return len(distinct(labels)) < len(labels) }

// points returns the coordinates of the nodes.
func (t *table) points(nodes ordering) ([][2]float64, error) {
	const mostLongitude, mostLatitude = 360, 90
	result := make([][2]float64, len(nodes.positions))
	for i, position := range nodes.positions {
		for axis, limit := range [2]float64{mostLongitude, mostLatitude} {
			c := t.cells[2*position+axis]
			value, err := t.grid.number(c, "a coordinate of "+nodes.name(i))
			if err != nil {
				return nil, err
			}
			if t.geographic && math.Abs(value) > limit {
				return nil, t.grid.errorAt(c, "%s is beyond ±%v degrees; are latitude and longitude swapped?", c.text, limit)
			}
			result[i][axis] = value
		}
	}
	return result, nil
}

func (t *table) costs(nodes ordering) ([]float64, error) {
	costs := make([]float64, len(nodes.positions))
	for i, position := range nodes.positions {
		var err error
		if costs[i], err = t.grid.amount(t.cells[position], "the hub cost of "+nodes.name(i)); err != nil {
			return nil, err
		}
	}
	return costs, nil
}

// mayBeDegrees reports whether points without such headings look like latitudes and longitudes.
func mayBeDegrees(points [][2]float64) bool {
	return !slices.ContainsFunc(points, func(p [2]float64) bool {
		x, y := math.Abs(p[0]), math.Abs(p[1])
		return min(x, y) > 90 || max(x, y) > 180 || x == math.Floor(x) && y == math.Floor(y)
	})
}

const radiansPerDegree = math.Pi / 180

// greatCircle is the distance in kilometres between two points of longitude and latitude, by the haversine formula.
func greatCircle(from, to [2]float64) float64 {
	const meanEarthRadius = 6371.0088
	haversine := func(degrees float64) float64 { return math.Pow(math.Sin(degrees*radiansPerDegree/2), 2) }
	h := haversine(to[1]-from[1]) + math.Cos(from[1]*radiansPerDegree)*math.Cos(to[1]*radiansPerDegree)*haversine(to[0]-from[0])
	return 2 * meanEarthRadius * math.Asin(math.Sqrt(max(0, min(1, h))))
}

// flatten narrows longitudes so that a map has true proportions at the mean latitude.
func flatten(globe [][2]float64) [][2]float64 {
	mean := 0.0
	for _, point := range globe {
		mean += point[1] / float64(len(globe))
	}
	flat := make([][2]float64, len(globe))
	for i, point := range globe {
		flat[i] = [2]float64{point[0] * math.Cos(mean*radiansPerDegree), point[1]}
	}
	return flat
}
