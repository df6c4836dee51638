package chart

import (
	"fmt"
	"html"
	"io"
	"slices"
	"strings"
)

// Figure is a grid of panels with one legend. Each panel has its own ranges.
type Figure struct {
	Title, Subtitle string
	X, Y            Axis
	Panels          []Panel
}

// Axis is linear from zero, or logarithmic.
type Axis struct {
	Label string
	Log   bool
}

// Panel is one plot.
type Panel struct {
	Title  string
	Series []Series
}

// Series is a set of points. They must be finite, not negative, and positive on a logarithmic axis.
type Series struct {
	Name   string
	Mark   Mark
	Colour int // an index into a palette, which repeats
	Dashed bool
	Points []Point
}

// Point is a place in a panel.
type Point struct{ X, Y float64 }

// Mark says how a series is drawn.
type Mark int8

// The marks.
const (
	Line  Mark = iota
	Dots       // with no line between them
	Steps      // level from each point to the next, and from the last to the right edge
)

// The palette of Okabe and Ito, which colour-blind readers can tell apart, with grey and violet for its yellow.
var palette = []string{"#888888", "#000000", "#e69f00", "#009e73", "#0072b2", "#d55e00", "#56b4e9", "#cc79a7", "#5e3c99"}

// Sizes in pixels.
const (
	figureWidth  = 960
	headerHeight = 56
	legendRow    = 20
	legendColumn = 185
	leftMargin   = 64
	rightMargin  = 20
	topMargin    = 30
	bottomMargin = 48
)

// WriteSVG writes the figure.
func (f Figure) WriteSVG(w io.Writer) error {
	var body canvas
	body.text(20, 26, `font-size="17" font-weight="bold"`, f.Title)
	body.text(20, 45, `fill="#555"`, f.Subtitle)
	top := body.legend(f.Panels)

	columns := min(max(len(f.Panels), 1), 3)
	width := figureWidth / float64(columns)
	height := min(0.8*width, 440)
	for k, panel := range f.Panels {
		x, y := width*float64(k%columns), top+height*float64(k/columns)
		across := newScale(f.X, panel, func(p Point) float64 { return p.X }, x+leftMargin, x+width-rightMargin)
		up := newScale(f.Y, panel, func(p Point) float64 { return p.Y }, y+height-bottomMargin, y+topMargin)
		body.frame(panel.Title, across, up)
		for _, series := range panel.Series {
			body.series(series, across, up)
		}
	}
	rows := (len(f.Panels) + columns - 1) / columns
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%.0f" viewBox="0 0 %[1]d %.0[2]f" font-family="sans-serif" font-size="12">
<title>%s</title>
<rect width="100%%" height="100%%" fill="white"/>
%s</svg>
`, figureWidth, top+height*float64(rows), html.EscapeString(f.Title), body.String())
	return err
}

type canvas struct{ strings.Builder }

func (c *canvas) text(x, y float64, attributes, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, html.EscapeString(text))
}

func (c *canvas) rule(x1, y1, x2, y2 float64, style string) {
	fmt.Fprintf(c, `<path d="M%.1f %.1fL%.1f %.1f" %s/>`+"\n", x1, y1, x2, y2, style)
}

func (c *canvas) dot(x, y float64, s Series) {
	fmt.Fprintf(c, `<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`+"\n", x, y, s.colour())
}

func (s Series) colour() string { return palette[s.Colour%len(palette)] }

func (s Series) stroke() string {
	style := fmt.Sprintf(`fill="none" stroke="%s" stroke-width="1.8"`, s.colour())
	if s.Dashed {
		style += ` stroke-dasharray="4 3"`
	}
	return style
}

// legend names each series once, and returns the height at which the panels may begin.
func (c *canvas) legend(panels []Panel) (bottom float64) {
	const perRow = figureWidth / legendColumn
	var named []string
	y := float64(headerHeight)
	for _, panel := range panels {
		for _, s := range panel.Series {
			if slices.Contains(named, s.Name) {
				continue
			}
			x := float64(20 + legendColumn*(len(named)%perRow))
			y = float64(headerHeight + legendRow*(len(named)/perRow) + legendRow/2)
			if s.Mark == Dots {
				c.dot(x+12, y, s)
			} else {
				c.rule(x, y, x+25, y, s.stroke())
			}
			c.text(x+31, y+4, `text-anchor="start"`, s.Name)
			named = append(named, s.Name)
		}
	}
	return y + legendRow/2
}

// frame draws a panel's title, grid and labels.
func (c *canvas) frame(title string, across, up scale) {
	const grid, centred = `stroke="#e2e2e2"`, `text-anchor="middle"`
	for _, tick := range across.ticks {
		c.rule(across.at(tick), up.start, across.at(tick), up.end, grid)
		c.text(across.at(tick), up.start+16, centred, label(tick))
	}
	for _, tick := range up.ticks {
		c.rule(across.start, up.at(tick), across.end, up.at(tick), grid)
		c.text(across.start-6, up.at(tick)+4, `text-anchor="end"`, label(tick))
	}
	x, y := (across.start+across.end)/2, (up.start+up.end)/2
	c.text(x, up.end-9, centred+` font-weight="bold"`, title)
	c.text(x, up.start+34, centred, across.Label)
	c.text(-y, across.start-46, centred+` transform="rotate(-90)"`, up.Label)
}

func (c *canvas) series(s Series, across, up scale) {
	var path strings.Builder
	for k, p := range s.Points {
		x, y := across.at(p.X), up.at(p.Y)
		switch {
		case s.Mark == Dots || s.Mark == Line && len(s.Points) == 1:
			c.dot(x, y, s)
		case k == 0:
			fmt.Fprintf(&path, "M%.1f %.1f", x, y)
		case s.Mark == Steps:
			fmt.Fprintf(&path, "H%.1fV%.1f", x, y)
		default:
			fmt.Fprintf(&path, "L%.1f %.1f", x, y)
		}
	}
	if path.Len() == 0 {
		return
	}
	if s.Mark == Steps {
		fmt.Fprintf(&path, "H%.1f", across.end)
	}
	fmt.Fprintf(c, `<path d="%s" %s/>`+"\n", &path, s.stroke())
}
