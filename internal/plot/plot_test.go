package plot

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// texts parses an SVG strictly, and returns its character data.
func texts(svg string) ([]string, error) {
	var found []string
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found, nil
		} else if err != nil {
			return nil, err
		}
		if text, ok := token.(xml.CharData); ok {
			found = append(found, string(text))
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const name = `<b>"A"&'B'</b>`
	svg := Chart{
		Title: name, Subtitle: name, X: Axis{Label: name, Categories: []string{name}}, Y: Axis{Label: name},
		Series: []Series{{Name: name, Kind: Bars, Points: []Point{{0, 1, name}}}, {Name: "bell\a"}},
	}.SVG()
	found, err := texts(svg)
	if err != nil {
		t.Fatal(err)
	}
	if n := len(slices.DeleteFunc(found, func(s string) bool { return s != name })); n != 7 {
		t.Errorf("the name is shown %d times, want 7:\n%s", n, svg)
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis   Axis
		values []float64
		want   string
	}{
		{Axis{}, []float64{3, 38}, "0 10 20 30 40"},
		{Axis{}, []float64{12000, 15500}, "12,000 13,000 14,000 15,000 16,000"},
		{Axis{}, []float64{0.99991, 0.99995}, "0.99991 0.99992 0.99993 0.99994 0.99995"},
		{Axis{Percent: true, Include: []float64{0}}, []float64{0.9}, "0% 20% 40% 60% 80% 100%"},
		{Axis{Whole: true}, []float64{1, 3}, "1 2 3"},
		{Axis{Log: true}, []float64{3, 40}, "2 5 10 20 50"},
		{Axis{Log: true}, []float64{0.02, 70}, "0.01 0.1 1 10 100"},
		{Axis{Log: true}, []float64{2e-9, 0, 5e-6}, "10^−9 10^−8 10^−7 10^−6 10^−5"},
		{Axis{Log: true}, []float64{1e-15, 1}, "10^−15 10^−10 10^−5 10^0"},
	} {
		var got []string
		for _, tick := range c.axis.fit(c.values, 4.5).ticks {
			if tick.text != "" {
				got = append(got, strings.TrimSuffix(tick.text+"^"+tick.power, "^"))
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%+v over %v: ticks %q, want %q", c.axis, c.values, got, c.want)
		}
	}
}

func TestLinesBreakWhereAPointIsLeftOut(t *testing.T) {
	c := Chart{Y: Axis{Log: true}, Series: []Series{{Points: []Point{{X: 0, Y: 1}, {X: 1, Y: 10}, {X: 2, Y: 0}, {X: 3, Y: 1}}}}}
	f := &figure{Chart: c, x: scale{high: 1, end: 10}, y: scale{log: true, low: 1, high: 10, end: 100}}
	for kind, want := range map[Kind]string{
		Lines: "M0.0 0.0L10.0 100.0M30.0 0.0",
		Steps: "M0.0 0.0H10.0L10.0 100.0H20.0M30.0 0.0",
	} {
		if got := f.trace(Series{Kind: kind, Points: c.Series[0].Points}); got != want {
			t.Errorf("kind %d is traced as %q, want %q", kind, got, want)
		}
	}
	if c.Omitted() != 1 {
		t.Errorf("%d points omitted, want 1", c.Omitted())
	}
}

func TestAnyDataIsDrawnWithinTheAxes(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.Float64Range(0, 100), rapid.SampledFrom([]float64{0, 1, 1e-300, 1e300, math.NaN(), math.Inf(1)}))
	point := rapid.Custom(func(t *rapid.T) Point { return Point{X: value.Draw(t, "x"), Y: value.Draw(t, "y")} })
	rapid.Check(t, func(t *rapid.T) {
		series := Series{Kind: Kind(rapid.IntRange(0, 3).Draw(t, "kind")), Points: rapid.SliceOfN(point, 0, 5).Draw(t, "points")}
		c := Chart{
			X: Axis{Log: rapid.Bool().Draw(t, "log x")}, Y: Axis{Log: rapid.Bool().Draw(t, "log y"), Whole: rapid.Bool().Draw(t, "whole")},
			Series: []Series{series}, Width: 720, Height: 400,
		}
		f := newFigure(c)
		svg := f.draw()
		if _, err := texts(svg); err != nil || strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
			t.Fatalf("error %v in\n%s", err, svg)
		}
		for _, p := range series.Points {
			x, y := f.x.pixel(p.X), f.y.pixel(p.Y)
			if c.shows(p) && (x < f.x.start-1 || x > f.x.end+1 || y > f.y.start+1 || y < f.y.end-1) {
				t.Fatalf("%v is drawn at %v, %v", p, x, y)
			}
		}
	})
}
