package report

import (
	"bytes"
	"encoding/base64"
	"html/template"
	"image"
	"image/color"
	"image/png"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability"
)

const (
	// heatPixels bounds the image's side, and so its number of cells.
	heatPixels = 1000
	heatSide   = 440
	heatLabels = 44
)

// shades darken steadily as less is restored, so they read without colour.
var shades = []struct {
	atLeast float64
	text    string
	colour  color.RGBA
}{
	{1, "100%", color.RGBA{0xf1, 0xf4, 0xf8, 0xff}},
	{0.9, "90%+", color.RGBA{0xfd, 0xdf, 0x9f, 0xff}},
	{0.75, "75%+", color.RGBA{0xf9, 0xab, 0x55, 0xff}},
	{0.5, "50%+", color.RGBA{0xe2, 0x66, 0x35, 0xff}},
	{0.25, "25%+", color.RGBA{0xa6, 0x2a, 0x42, 0xff}},
	{0, "less", color.RGBA{0x47, 0x10, 0x3e, 0xff}},
}

// HeatMap shows the R2 of every ordered pair of spans.
type HeatMap struct {
	SVG template.HTML
	// SpansPerCell is more than 1 where each cell shows the worst of several pairs.
	SpansPerCell int
}

// NewHeatMap draws the first cut down the side and the second along the top.
func NewHeatMap(d *design.Design, r2 *restorability.R2) (*HeatMap, error) {
	spans := len(d.Spans)
	h := &HeatMap{SpansPerCell: max((spans+heatPixels-1)/heatPixels, 1)}
	var picture bytes.Buffer
	if err := png.Encode(&picture, heatImage(r2, spans, h.SpansPerCell)); err != nil {
		return nil, err
	}
	const longest, textSize = 14, 9.5
	step, margin := 1, 0.0
	if spans > heatLabels {
		step = 2*spans/heatLabels + 1
	}
	var labels svg
	for k := 0; k < spans; k += step {
		at, id := (float64(k)+0.5)*heatSide/float64(spans)+3, shorten(d.Spans[k].ID, longest)
		margin = max(margin, textWidth(id, textSize)+24)
		labels.printf(`<text x="-4" y="%.1[1]f" text-anchor="end">%[2]s</text><text transform="translate(%.1[1]f -4) rotate(-90)">%[2]s</text>`, at, escape(id))
	}
	var s svg
	s.printf(`<svg viewBox="%.0[1]f %.0[1]f %.0[2]f %.0[3]f" font-family="%[4]s" font-size="%[5]g" fill="%[6]s" role="img" aria-label="R2 of each pair of cuts">`,
		-margin, margin+heatSide+4, margin+heatSide+36, fontFamily, textSize, mutedInk)
	s.printf(`<image width="%[1]d" height="%[1]d" href="data:image/png;base64,%[2]s"/>%[3]s`, heatSide, base64.StdEncoding.EncodeToString(picture.Bytes()), labels.String())
	s.printf(`<rect class="cursor" fill="none"/><g font-size="11.5">`)
	s.printf(`<g text-anchor="middle"><text x="%[1]d" y="%.0[2]f">Second cut</text><text transform="translate(%.0[2]f %[1]d) rotate(-90)">First cut</text></g>`, heatSide/2, 12-margin)
	s.printf(`<text y="%d">Restored</text>`, heatSide+25)
	for i, shade := range shades {
		c, x := shade.colour, 62+64*i
		s.printf(`<rect x="%d" y="%d" width="14" height="14" rx="2" fill="#%02x%02x%02x" stroke="#c9d1db" stroke-width=".5"/><text x="%d" y="%d">%s</text>`,
			x, heatSide+14, c.R, c.G, c.B, x+19, heatSide+25, shade.text)
	}
	s.printf(`</g></svg>`)
	h.SVG = template.HTML(s.String())
	return h, nil
}

// heatImage draws whole cells, since printers blur an image that they enlarge.
func heatImage(r2 *restorability.R2, spans, perCell int) image.Image {
	cells := max((spans+perCell-1)/perCell, 1)
	size, gap := heatPixels/cells, 0
	if size >= 10 {
		gap = 1 + size/30
	}
	palette := color.Palette{color.White}
	for _, shade := range shades {
		palette = append(palette, shade.colour)
	}
	darkest := make([]uint8, cells*cells)
	for i := range spans {
		for j := range spans {
			if i == j {
				continue
			}
			shade, restored := uint8(0), r2.Pair(i, j).R2()
			for restored < shades[shade].atLeast {
				shade++
			}
			cell := i/perCell*cells + j/perCell
			darkest[cell] = max(darkest[cell], shade+1)
		}
	}
	picture := image.NewPaletted(image.Rect(0, 0, cells*size, cells*size), palette)
	for y := range cells * size {
		for x := range cells * size {
			if x%size >= gap && y%size >= gap {
				picture.SetColorIndex(x, y, darkest[y/size*cells+x/size])
			}
		}
	}
	return picture
}
