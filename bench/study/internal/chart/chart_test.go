package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestTicks(t *testing.T) {
	for _, c := range []struct{ got, want []float64 }{
		{linearTicks(0), []float64{0, 1}},
		{linearTicks(100), []float64{0, 20, 40, 60, 80, 100}},
		{logTicks(1, 1), []float64{1, 2}},
		{logTicks(3, 40), []float64{2, 5, 10, 20, 50}},
		{logTicks(0.3, 4000), []float64{0.1, 1, 10, 100, 1000, 10000}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}

func TestDotsLieWhereTheAxesSay(t *testing.T) {
	const title = `a < b & "c"`
	figure := Figure{Title: title, Y: Axis{Log: true}, Panels: []Panel{
		{Series: []Series{{Name: title, Mark: Dots, Points: []Point{{X: 0, Y: 1}, {X: 1, Y: 10}, {X: 2, Y: 100}}}}}, {},
	}}
	var out bytes.Buffer
	var svg struct {
		Texts []string `xml:"g>text"`
		Paths []struct {
			Outline string `xml:"d,attr"`
		} `xml:"g>path"`
	}
	if err := errors.Join(figure.WriteSVG(&out), xml.Unmarshal(out.Bytes(), &svg)); err != nil || !slices.Contains(svg.Texts, title) {
		t.Fatalf("%v in %s", err, &out)
	}
	var dots []Point
	for _, path := range svg.Paths {
		var dot Point
		if _, err := fmt.Sscanf(path.Outline, "M%f,%fA", &dot.X, &dot.Y); err == nil {
			dots = append(dots, dot)
		}
	}
	if len(dots) != 4 {
		t.Fatalf("got the dots %v, want the legend's and three more", dots)
	}
	a, b, c := dots[1], dots[2], dots[3]
	if math.Hypot(b.X-(a.X+c.X)/2, b.Y-(a.Y+c.Y)/2) > 0.1 || c.X <= a.X || c.Y <= a.Y {
		t.Errorf("the dots %v do not rise evenly across the panel", dots[1:])
	}
	out.Reset()
	if err := figure.WritePDF(&out); err != nil || !bytes.HasPrefix(out.Bytes(), []byte("%PDF-")) {
		t.Errorf("the PDF starts with %.10q (error %v)", &out, err)
	}
}

func TestManySeriesLookDifferent(t *testing.T) {
	const many = 24 // more than the study has strategies
	seen := map[string]int{}
	for style := range many {
		look := fmt.Sprint(Series{Style: style}.line().LineStyle)
		if other, ok := seen[look]; ok {
			t.Errorf("the styles %d and %d are both %s", other, style, look)
		}
		seen[look] = style
	}
}
