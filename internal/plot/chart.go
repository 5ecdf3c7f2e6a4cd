// Package plot draws charts as SVG. A chart is one svg element with no ids,
// styles or scripts, so it serves as a file and any number fit in one HTML
// page. Series differ in dash and marker as well as in colour.
package plot

import (
	"cmp"
	"io"
	"math"
)

// Chart is one pair of axes with its series. All its text is escaped.
type Chart struct {
	Title string
	// Subtitle is smaller text under the title, such as the fixed parameters.
	Subtitle string
	X, Y     Axis
	Series   []Series
	// Width and Height are in pixels, 720 by 400 unless set. Titles and the
	// legend add to the height.
	Width, Height float64
}

// Axis describes one direction. Its range is fitted to the data.
type Axis struct {
	Label string
	// Log makes the scale logarithmic, and says so in the label.
	Log bool
	// Percent writes 0.5 as 50%.
	Percent bool
	// Whole keeps ticks on whole numbers.
	Whole bool
	// Include lists values that the range must cover, such as 0.
	Include []float64
	// Categories, on the X axis, name the positions 0, 1, 2 and so on.
	Categories []string
}

// Kind is a way to draw a series.
type Kind int

// The kinds of series.
const (
	Lines  Kind = iota // straight from point to point
	Steps              // each Y holds until the next X
	Points             // markers alone
	Bars               // from zero; series at the same X stand side by side
)

// Series is a sequence of points. It is in the legend if it has a name.
type Series struct {
	Name   string
	Kind   Kind
	Points []Point
}

// Point is one value. One that its axes cannot show (not finite, or not
// positive on a logarithmic axis) is left out, and breaks the line.
type Point struct {
	X, Y float64
	// Label is shown when the pointer rests on the point's marker or bar.
	Label string
}

// SVG returns the chart as an svg element.
func (c Chart) SVG() string {
	c.Width, c.Height = cmp.Or(c.Width, 720), cmp.Or(c.Height, 400)
	return newFigure(c).draw()
}

// Write writes the chart as an SVG file.
func (c Chart) Write(w io.Writer) error {
	_, err := io.WriteString(w, c.SVG())
	return err
}

// Omitted counts the points that the axes cannot show.
func (c Chart) Omitted() int {
	omitted := 0
	for _, s := range c.Series {
		for _, p := range s.Points {
			if !c.shows(p) {
				omitted++
			}
		}
	}
	return omitted
}

func (c Chart) shows(p Point) bool { return c.X.shows(p.X) && c.Y.shows(p.Y) }

// shows stops short of the extremes of float64, to leave room for a round range.
func (a Axis) shows(v float64) bool {
	return math.Abs(v) <= 1e300 && (!a.Log || v >= 1e-300)
}

func (a Axis) title() string {
	switch {
	case !a.Log:
		return a.Label
	case a.Label == "":
		return "log scale"
	}
	return a.Label + " (log scale)"
}
