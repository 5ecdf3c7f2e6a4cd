package report

import (
	"fmt"
	"html/template"
	"slices"
	"strings"
)

// mostThumbnails limits the gallery. The explorer shows any cycle.
const mostThumbnails = 24

// cycleData is a p-cycle or ring, by the positions of its spans.
type cycleData struct {
	Name       string `json:"name"`
	Summary    string `json:"summary"`
	Spans      []int  `json:"spans"`
	Straddlers []int  `json:"straddlers"`
	// Protects has spans, each with the units of it that the cycle protects.
	Protects [][2]int `json:"protects"`
}

// CycleName names the design's cycle at a position.
func CycleName(position int) string { return fmt.Sprintf("C%d", position+1) }

func (m *Map) cycles() (cycles []cycleData) {
	for x, cycle := range m.design.Cycles {
		c := cycleData{Name: CycleName(x), Spans: m.positions(cycle.Spans), Straddlers: []int{}, Protects: [][2]int{}}
		for _, a := range cycle.Protects {
			k, _ := m.graph.Span(a.Span)
			if at := slices.IndexFunc(c.Protects, func(p [2]int) bool { return p[0] == k }); at >= 0 {
				c.Protects[at][1] += a.Units
				continue
			}
			c.Protects = append(c.Protects, [2]int{k, a.Units})
			if !slices.Contains(c.Spans, k) {
				c.Straddlers = append(c.Straddlers, k)
			}
		}
		c.Summary = fmt.Sprintf("%d spans, %d copies", len(c.Spans), cycle.Copies)
		if cycle.Copies == 1 {
			c.Summary = fmt.Sprintf("%d spans, 1 copy", len(c.Spans))
		}
		if cycle.Size > 1 {
			c.Summary += fmt.Sprintf(" of size %d", cycle.Size)
		}
		cycles = append(cycles, c)
	}
	return cycles
}

// Gallery shows a design's first cycles side by side, each on a small map.
type Gallery struct {
	ViewBox    string
	Outline    string
	Thumbnails []thumbnail
	More       int
}

type thumbnail struct {
	Name, Summary string
	Drawing       template.HTML
}

// Gallery draws the design's cycles.
func (m *Map) Gallery() *Gallery {
	all := make([]int, len(m.shapes))
	for k := range all {
		all[k] = k
	}
	cycles := m.cycles()
	corner, size := m.frame()
	g := &Gallery{ViewBox: xy(corner) + " " + xy(size), Outline: m.curves(all), More: max(len(cycles)-mostThumbnails, 0)}
	for _, c := range cycles[:len(cycles)-g.More] {
		drawing := fmt.Sprintf(`<path class="straddling" d="%s"/><path class="on-cycle" d="%s"/>`, m.curves(c.Straddlers), m.curves(c.Spans))
		g.Thumbnails = append(g.Thumbnails, thumbnail{c.Name, c.Summary, template.HTML(drawing)})
	}
	return g
}

func (m *Map) curves(spans []int) string {
	var path strings.Builder
	for _, k := range spans {
		path.WriteString(m.shapes[k].path())
	}
	return path.String()
}
