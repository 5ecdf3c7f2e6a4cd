package plot

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// The colours are from Okabe and Ito's palette for colour-blind readers. The
// lengths of the three lists share no factor, so 210 series all differ.
var (
	colours = []string{"#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9"}
	dashes  = []string{"none", "8 4", "2 3", "10 3 2 3", "14 5"}
	markers = []string{
		"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z", // circle
		"m-3.7-3.7h7.4v7.4h-7.4z",            // square
		"m0-5l5 9h-10z",                      // triangle
		"m0-5.5l5 5.5l-5 5.5l-5-5.5z",        // diamond
		"m0 5l5-9h-10z",                      // inverted triangle
		"m-2-5h4v3h3v4h-3v3h-4v-3h-3v-4h3z",  // cross
	}
)

// markerSpacing is the least distance in pixels between markers on a crowded line.
const markerSpacing = 45

func colour(series int) string { return colours[series%len(colours)] }

func (f *figure) drawSeries(i int) {
	s := f.Series[i]
	shown := slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return !f.shows(p) })
	if s.Kind == Bars {
		f.drawBars(i, shown)
		return
	}
	if s.Kind != Points && len(shown) > 0 {
		f.drawLine(i, f.trace(s))
	}
	crowded := s.Kind != Points && len(shown) > 20
	lastX, lastY := math.Inf(1), math.Inf(1)
	for _, p := range shown {
		x, y := f.x.pixel(p.X), f.y.pixel(p.Y)
		if !crowded || math.Hypot(x-lastX, y-lastY) >= markerSpacing {
			f.drawMarker(i, x, y, p.Label)
			lastX, lastY = x, y
		}
	}
}

// trace returns the SVG path of a series of lines or steps.
func (f *figure) trace(s Series) string {
	var path strings.Builder
	joined := false
	for _, p := range s.Points {
		if joined && s.Kind == Steps && f.X.shows(p.X) {
			fmt.Fprintf(&path, "H%.1f", f.x.pixel(p.X))
		}
		command := "M"
		if joined {
			command = "L"
		}
		if joined = f.shows(p); joined {
			fmt.Fprintf(&path, "%s%.1f %.1f", command, f.x.pixel(p.X), f.y.pixel(p.Y))
		}
	}
	return path.String()
}

func (f *figure) drawLine(i int, path string) {
	f.printf(`<path d="%s" fill="none" stroke="%s" stroke-width="2" stroke-dasharray="%s"/>`, path, colour(i), dashes[i%len(dashes)])
}

func (f *figure) drawMarker(i int, x, y float64, label string) {
	f.printf(`<path d="M%.1f %.1f%s" fill="%s" stroke="#fff" stroke-width="0.8">%s</path>`, x, y, markers[i%len(markers)], colour(i), tooltip(label))
}

// drawBars tops each bar with its series' marker when there are several to tell apart.
func (f *figure) drawBars(i int, shown []Point) {
	place, places := float64(countBars(f.Series[:i])), float64(countBars(f.Series))
	spacing, base := f.barSpacing(), f.y.start
	if !f.Y.Log {
		base = f.y.pixel(0)
	}
	for _, p := range shown {
		group := 0.8 * (f.x.pixel(p.X+spacing) - f.x.pixel(p.X))
		width, y := group/places, f.y.pixel(p.Y)
		x := f.x.pixel(p.X) - group/2 + place*width
		f.printf(`<rect x="%.2f" y="%.1f" width="%.2f" height="%.1f" fill="%s">%s</rect>`,
			x, min(y, base), width, math.Abs(base-y), colour(i), tooltip(p.Label))
		if places > 1 {
			f.drawMarker(i, x+width/2, y-6, p.Label)
		}
	}
}

func (f *figure) drawSwatch(i int, x, y float64) {
	switch f.Series[i].Kind {
	case Lines, Steps:
		f.drawLine(i, fmt.Sprintf("M%.1f %.1fh%d", x, y, swatch))
	case Bars:
		f.printf(`<rect x="%.1f" y="%.1f" width="10" height="12" fill="%s"/>`, x+swatch-10, y-6, colour(i))
	case Points:
	}
	f.drawMarker(i, x+swatch/2, y, "")
}

func countBars(series []Series) int {
	n := 0
	for _, s := range series {
		if s.Kind == Bars {
			n++
		}
	}
	return n
}

// barSpacing is the least distance between the positions of bars.
func (c Chart) barSpacing() float64 {
	var xs []float64
	for _, s := range c.Series {
		for _, p := range s.Points {
			if s.Kind == Bars && c.X.shows(p.X) {
				xs = append(xs, p.X)
			}
		}
	}
	slices.Sort(xs)
	if xs = slices.Compact(xs); len(xs) < 2 || len(c.X.Categories) > 0 {
		return 1
	}
	spacing := math.Inf(1)
	for i := 1; i < len(xs); i++ {
		spacing = min(spacing, xs[i]-xs[i-1])
	}
	return spacing
}

func tooltip(label string) string {
	if label == "" {
		return ""
	}
	return "<title>" + escape(label) + "</title>"
}
