package report

import (
	"fmt"
	"html/template"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/report/basemap"
	"github.com/spanplan/spanplan/internal/report/layout"
	"github.com/spanplan/spanplan/internal/study"
)

const (
	// A sample is drawn in a box of this size, about the line y = 0.
	sampleWidth, sampleDepth = 26, 20
	sampleLine               = "M3 0H23"
	// longestScale is the most room that the scale bar takes.
	longestScale = 130
)

// legendEntry explains one kind of mark. Without a Sample it is only a remark.
type legendEntry struct {
	Sample template.HTML
	Text   string
	// Layer is the class of the marks, if a reader may turn them off.
	Layer string
}

// legend explains what is on this map, and nothing else.
func (m *Map) legend() (entries []legendEntry) {
	add := func(present bool, sample, text, layer string) {
		if present {
			entries = append(entries, legendEntry{template.HTML(sample), text, layer})
		}
	}
	span := func(working, spare int) string {
		var s svg
		m.drawSpan(&s, sampleLine, working, spare)
		return s.String()
	}
	edged := func(present bool, e edging, above, text string) {
		add(present, e.draw(sampleLine, 2)+fmt.Sprintf(`<path d="%s" stroke="%s" stroke-width="2"/>`, sampleLine, workingInk)+above, text, e.class)
	}
	half := (m.mostUnits + 1) / 2
	add(true, span(half, 0), "working", "")
	add(true, span(0, half), "spare", "")
	add(true, span(half, m.mostUnits-half), "widest: "+study.Traffic(m.design.Network, m.mostUnits), "")
	add(slices.ContainsFunc(m.design.Spans, func(s design.Span) bool { return s.Working+s.Spare == 0 }), span(0, 0), "unused", "")
	add(len(m.marks.Tags) > 0, `<g transform="translate(13)" font-size="10" font-weight="700" text-anchor="middle">`+pill("…", false)+`</g>`, m.marks.TagMeans, "notes")
	edged(len(m.marks.New) > 0, newEdging, "", "new span")
	add(len(m.absent) > 0, absentLine.draw(sampleLine, 0), m.marks.AbsentMeans, absentLine.class)
	edged(len(m.marks.Highlighted) > 0, highlightEdging, "", m.marks.HighlightMeans)
	edged(len(m.design.Network.RiskGroups) > 0, ductEdging, `<g stroke-linecap="round">`+tie(13)+`</g>`, "shared duct")
	edged(len(m.spurs) > 0, spurEdging, "", "exposed spur")
	add(m.partlyGuessed(), fmt.Sprintf(`<g transform="translate(13)" fill="#fff" stroke="%s" stroke-width="1.5">%s</g>`, ink, nodeShape(4.5, true)), "no coordinates", "")
	return entries
}

// credit says what the map is drawn from.
func (m *Map) credit(backdrop *layout.Backdrop) string {
	switch {
	case backdrop != nil:
		return basemap.Credit
	case m.anyGuessed() && !m.partlyGuessed():
		return "Laid out automatically, and not to scale"
	case m.layout.Km == 0:
		return "Not to scale"
	}
	return ""
}

// drawLegend sets entries in lines of a width, for a map in a file of its own.
func drawLegend(entries []legendEntry, width float64) (markup string, depth float64) {
	var s svg
	s.printf(`<g font-family="%s" font-size="12" fill="%s">`, fontFamily, mutedInk)
	x, y := 0.0, sampleDepth/2.0
	for _, entry := range entries {
		indent := 0.0
		if entry.Sample != "" {
			indent = sampleWidth + 6
		}
		room := indent + textWidth(entry.Text, 11)
		if x > 0 && x+room > width {
			x, y = 0, y+sampleDepth
		}
		s.printf(`<g transform="translate(%.0f %.0f)"><g fill="none">%s</g><text x="%.0f" y="4">%s</text></g>`, x, y, entry.Sample, indent, escape(entry.Text))
		x += room + 16
	}
	s.printf(`</g>`)
	return s.String(), y + sampleDepth/2
}

// drawScale draws a bar of a round length. The page's script replaces it with one that follows the zoom.
func (m *Map) drawScale(s *svg) {
	if m.layout.Km == 0 {
		return
	}
	corner, size := m.frame()
	km := roundDown(longestScale * m.layout.Km)
	s.printf(`<g class="scale" transform="translate(%.0f %.0f)"><path d="M0 -5V0H%.1fV-5" fill="none" stroke="%s"/>`, real(corner)+16, imag(corner+size)-10, km/m.layout.Km, ink)
	s.printf(`<text x="5" y="-5" font-family="%s" font-size="11" fill="%s">%.6g km</text></g>`, fontFamily, ink, km)
}

// roundDown gives 1, 2 or 5 times a power of ten.
func roundDown(x float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, digit := range []float64{5, 2} {
		if digit*power <= x {
			return digit * power
		}
	}
	return power
}
