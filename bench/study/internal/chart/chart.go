package chart

import (
	"image/color"
	"io"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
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
	Style  int // an index: the first have a colour each, and later ones repeat the colours with other dashes
	Points []Point
}

// Point is a place in a panel.
type Point = plotter.XY

// Mark says how a series is drawn.
type Mark int8

// The marks.
const (
	Line  Mark = iota
	Dots       // with no line between them
	Steps      // level from each point to the next, and from the last to the right edge
)

// The palette of Okabe and Ito, which colour-blind readers can tell apart, with grey and violet for its yellow.
var palette = []uint32{0x888888, 0x000000, 0xe69f00, 0x009e73, 0x0072b2, 0xd55e00, 0x56b4e9, 0xcc79a7, 0x5e3c99}

// Lines are solid, dashed, dotted, or both.
var dashes = [][]vg.Length{nil, {4, 2}, {1, 2}, {6, 2, 1, 2}}

// Sizes in points.
const (
	figureWidth   vg.Length = 720
	tallestPanel  vg.Length = 330
	margin        vg.Length = 14
	lineHeight    vg.Length = 16 // of the title, the subtitle and each row of the legend
	swatchWidth   vg.Length = 20
	titleSize     vg.Length = 13
	textSize      vg.Length = 9
	panelColumns            = 3
	legendColumns           = 5
)

// WriteSVG writes the figure as SVG.
func (f Figure) WriteSVG(w io.Writer) error { return f.write(w, vgsvg.New(figureWidth, f.height())) }

// WritePDF writes the figure as PDF, with its font.
func (f Figure) WritePDF(w io.Writer) error { return f.write(w, vgpdf.New(figureWidth, f.height())) }

func (f Figure) write(w io.Writer, canvas vg.CanvasWriterTo) error {
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	f.drawHeader(page)
	body := draw.Crop(page, 0, 0, 0, -f.headerHeight())
	tiles := f.tiles()
	for k, panel := range f.Panels {
		f.plot(panel).Draw(tiles.At(body, k%tiles.Cols, k/tiles.Cols))
	}
	_, err := canvas.WriteTo(w)
	return err
}

func (f Figure) tiles() draw.Tiles {
	columns := min(max(len(f.Panels), 1), panelColumns)
	return draw.Tiles{
		Cols: columns, Rows: (len(f.Panels) + columns - 1) / columns,
		PadX: margin, PadY: margin, PadLeft: margin, PadRight: margin, PadBottom: margin,
	}
}

func (f Figure) height() vg.Length {
	const aspect = 0.8
	tiles := f.tiles()
	return f.headerHeight() + vg.Length(tiles.Rows)*min(aspect*figureWidth/vg.Length(tiles.Cols), tallestPanel)
}

func (f Figure) headerHeight() vg.Length {
	legendRows := (len(f.legend()) + legendColumns - 1) / legendColumns
	return 2*margin + vg.Length(2+legendRows)*lineHeight
}

// legend returns each series once.
func (f Figure) legend() (named []Series) {
	for _, panel := range f.Panels {
		for _, s := range panel.Series {
			if !slices.ContainsFunc(named, func(other Series) bool { return other.Name == s.Name }) {
				named = append(named, s)
			}
		}
	}
	return named
}

// drawHeader draws the title, the subtitle and the legend.
func (f Figure) drawHeader(page draw.Canvas) {
	cell := func(row, column int) vg.Point {
		return vg.Point{X: margin + vg.Length(column)*figureWidth/legendColumns, Y: page.Max.Y - margin - (vg.Length(row)+0.5)*lineHeight}
	}
	style := text.Style{Color: color.Black, Font: sans(titleSize), YAlign: text.YCenter, Handler: plot.DefaultTextHandler}
	page.FillText(style, cell(0, 0), f.Title)
	style.Font = sans(textSize)
	page.FillText(style, cell(1, 0), f.Subtitle)
	for k, s := range f.legend() {
		at := cell(2+k/legendColumns, k%legendColumns)
		swatch := vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: swatchWidth})}
		if s.Mark == Dots {
			page.DrawGlyph(s.dots().GlyphStyle, at.Add(vg.Point{X: swatchWidth / 2}))
		} else {
			page.StrokeLines(s.line().LineStyle, []vg.Point{swatch.Min, swatch.Max})
		}
		page.FillText(style, swatch.Max.Add(vg.Point{X: textSize / 2}), s.Name)
	}
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func (f Figure) plot(panel Panel) *plot.Plot {
	p, grid := plot.New(), plotter.NewGrid()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = panel.Title, sans(textSize+1), textSize/2
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe2}, color.Gray{0xe2}
	p.Add(grid)
	var steps []*plotter.Line
	for _, s := range panel.Series {
		if s.Mark == Dots || s.Mark == Line && len(s.Points) == 1 {
			p.Add(s.dots())
			continue
		}
		line := s.line()
		p.Add(line)
		if s.Mark == Steps && len(s.Points) > 0 {
			steps = append(steps, line)
		}
	}
	f.X.apply(&p.X)
	f.Y.apply(&p.Y)
	for _, line := range steps {
		line.StepStyle = plotter.PostStep
		line.XYs = append(slices.Clip(line.XYs), Point{X: p.X.Max, Y: line.XYs[len(line.XYs)-1].Y})
	}
	return p
}

func (s Series) colour() color.Color {
	rgb := palette[s.Style%len(palette)]
	return color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xff}
}

func (s Series) dots() *plotter.Scatter {
	return &plotter.Scatter{XYs: s.Points, GlyphStyle: draw.GlyphStyle{Color: s.colour(), Radius: 2, Shape: draw.CircleGlyph{}}}
}

func (s Series) line() *plotter.Line {
	pattern := dashes[s.Style/len(palette)%len(dashes)]
	return &plotter.Line{XYs: s.Points, LineStyle: draw.LineStyle{Color: s.colour(), Width: 1.3, Dashes: pattern}}
}

// apply labels an axis that has the range of its data, and widens it to whole ticks.
func (a Axis) apply(axis *plot.Axis) {
	axis.Label.Text, axis.Label.TextStyle.Font, axis.Tick.Label.Font = a.Label, sans(textSize), sans(textSize)
	if axis.Min > axis.Max { // There are no points.
		axis.Min, axis.Max = 1, 1
	}
	var values []float64
	if a.Log {
		axis.Scale, values = plot.LogScale{}, logTicks(axis.Min, axis.Max)
	} else {
		values = linearTicks(axis.Max)
	}
	var ticks plot.ConstantTicks
	for _, value := range values {
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', -1, 32)})
	}
	axis.Min, axis.Max, axis.Tick.Marker = values[0], values[len(values)-1], ticks
}
