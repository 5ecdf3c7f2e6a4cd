package plot

import (
	"cmp"
	"fmt"
	"math"
	"strings"
)

const (
	ink       = "#1f2328"
	mutedInk  = "#57606a"
	gridInk   = "#d8dee4"
	faintInk  = "#f0f2f5"
	margin    = 12
	swatch    = 36 // the width of a legend's sample line
	titleSize = 15
	textSize  = 12
)

// figure is a chart being drawn, from top to bottom.
type figure struct {
	Chart
	x, y scale
	body strings.Builder
}

func newFigure(c Chart) *figure {
	var xs, ys []float64
	reach := 0.6 * c.barSpacing()
	for _, s := range c.Series {
		for _, p := range s.Points {
			if !c.shows(p) {
				if s.Kind == Steps {
					xs = append(xs, p.X) // the step before it still ends here
				}
				continue
			}
			xs, ys = append(xs, p.X), append(ys, p.Y)
			if s.Kind == Bars {
				xs, ys = append(xs, p.X-reach, p.X+reach), append(ys, 0)
				if c.Y.Log {
					ys = append(ys, p.Y/2) // so that the least bar has some height
				}
			}
		}
	}
	return &figure{Chart: c, x: c.X.fit(xs, c.Width/90), y: c.Y.fit(ys, c.Height/50)}
}

func (f *figure) printf(format string, args ...any) { fmt.Fprintf(&f.body, format+"\n", args...) }

func (f *figure) draw() string {
	top := f.drawTitles()
	f.x.start, f.x.end = margin+lineHeight+widest(f.y.ticks)+10, f.Width-margin-max(f.x.ticks[len(f.x.ticks)-1].width()/2, 6)
	f.y.start, f.y.end = top+f.Height-54, top+16
	f.drawYAxis()
	bottom := f.drawXAxis()
	for i := range f.Series {
		f.drawSeries(i)
	}
	height := f.drawLegend(bottom) + margin

	description := cmp.Or(f.Title, f.Y.Label+" against "+f.X.Label)
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0[1]f" height="%.0[2]f" viewBox="0 0 %.0[1]f %.0[2]f" `+
		`role="img" aria-label="%[3]s" font-family="Helvetica, Arial, sans-serif" font-size="%[4]d" fill="%[5]s">`+"\n"+
		`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n%[6]s</svg>\n",
		f.Width, height, escape(description), textSize, ink, f.body.String())
}

// drawTitles, like the other parts, returns the height reached.
func (f *figure) drawTitles() float64 {
	y, width := float64(margin), f.Width-2*margin
	for _, line := range wrap(f.Title, width*textSize/titleSize) {
		y += lineHeight
		f.printf(`<text x="%d" y="%.1f" font-size="%d" font-weight="bold">%s</text>`, margin, y-4, titleSize, escape(line))
	}
	for _, line := range wrap(f.Subtitle, width) {
		y += lineHeight
		f.printf(`<text x="%d" y="%.1f" fill="%s">%s</text>`, margin, y-4, mutedInk, escape(line))
	}
	return y
}

func (f *figure) drawYAxis() {
	for _, t := range f.y.ticks {
		y := f.y.pixel(t.value)
		f.printf(`<path d="M%.1f %.1fH%.1f" stroke="%s"/>`, f.x.start, y, f.x.end, t.ink())
		if t.text != "" {
			f.printf(`<text x="%.1f" y="%.1f" text-anchor="end">%s</text>`, f.x.start-6, y+4, t.markup())
		}
	}
	f.printf(`<text transform="translate(%d %.1f) rotate(-90)" text-anchor="middle">%s</text>`,
		margin+textSize-2, (f.y.start+f.y.end)/2, escape(f.Y.title()))
}

func (f *figure) drawXAxis() float64 {
	labelsHeight := float64(lineHeight)
	if len(f.X.Categories) > 0 {
		labelsHeight = f.drawCategories()
	} else {
		f.drawXTicks()
	}
	f.printf(`<path d="M%.1f %.1fV%.1fH%.1f" fill="none" stroke="%s"/>`, f.x.start, f.y.end, f.y.start, f.x.end, mutedInk)
	y := f.y.start + labelsHeight + lineHeight + 2
	f.printf(`<text x="%.1f" y="%.1f" text-anchor="middle">%s</text>`, (f.x.start+f.x.end)/2, y, escape(f.X.title()))
	return y
}

func (f *figure) drawXTicks() {
	taken := math.Inf(-1)
	for _, t := range f.x.ticks {
		x := f.x.pixel(t.value)
		f.printf(`<path d="M%.1f %.1fV%.1f" stroke="%s"/>`, x, f.y.start, f.y.end, t.ink())
		if t.text != "" && x-t.width()/2 > taken {
			f.printf(`<text x="%.1f" y="%.1f" text-anchor="middle">%s</text>`, x, f.y.start+lineHeight, t.markup())
			taken = x + t.width()/2
		}
	}
}

// drawCategories turns the names upright if they would collide, and thins them
// out if they still would. It returns the height they take.
func (f *figure) drawCategories() float64 {
	pitch, longest := f.x.pixel(1)-f.x.pixel(0), widest(f.x.ticks)
	if longest <= pitch {
		for _, t := range f.x.ticks {
			f.printf(`<text x="%.1f" y="%.1f" text-anchor="middle">%s</text>`, f.x.pixel(t.value), f.y.start+lineHeight, t.markup())
		}
		return lineHeight
	}
	for i := 0; i < len(f.x.ticks); i += max(int(math.Ceil(textSize/pitch)), 1) {
		t := f.x.ticks[i]
		f.printf(`<text transform="translate(%.1f %.1f) rotate(-90)" text-anchor="end">%s</text>`, f.x.pixel(t.value)+4, f.y.start+6, t.markup())
	}
	return longest + 6
}

func (f *figure) drawLegend(y float64) float64 {
	x := math.Inf(1)
	for i, s := range f.Series {
		if s.Name == "" {
			continue
		}
		name := shorten(s.Name, int((f.Width-f.x.start-swatch)/7.5))
		width := swatch + textWidth(name) + 2*margin
		if x+width > f.Width {
			x, y = f.x.start, y+lineHeight+4
		}
		f.drawSwatch(i, x, y-4)
		f.printf(`<text x="%.1f" y="%.1f">%s</text>`, x+swatch+6, y, escape(name))
		x += width
	}
	return y
}

func widest(ticks []tick) float64 {
	width := 0.0
	for _, t := range ticks {
		width = max(width, t.width())
	}
	return width
}

func (t tick) ink() string {
	if t.text == "" {
		return faintInk
	}
	return gridInk
}

func (t tick) markup() string {
	if t.power == "" {
		return escape(t.text)
	}
	return t.text + `<tspan dy="-5" font-size="10">` + t.power + `</tspan>`
}
