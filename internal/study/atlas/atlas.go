// Package atlas puts a verified design on a map: what each span has, what to buy for it, and what stays exposed.
package atlas

import (
	"fmt"
	"io"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/networks/formats"
)

// The colours of the Okabe-Ito palette, which colour-blind readers can tell apart.
const (
	exposedColour = "#d55e00"
	newColour     = "#009e73"
	boughtColour  = "#0072b2"
	plainColour   = "#999999"
)

// IsMap reports whether a format is one that Write knows.
func IsMap(format formats.Format) bool { return format == formats.GeoJSON || format == formats.KML }

// Write writes a verified design's network, with its working and spare on the
// spans. A candidate that it builds is an ordinary span there.
func Write(w io.Writer, d *design.Design, format formats.Format) error {
	n, exposure := d.Network.Clone(), exposureOf(d)
	spans := formats.Overlay{Fields: []string{
		"capacity", "buy_units", "buy_items", "buy_cost", "build", "exposed", "exposed_units", "exposed_with",
	}}
	for k, p := range d.Purchases() {
		span := &n.Spans[k]
		var build any
		if span.Candidate() {
			build = p.BuildCost != nil
		}
		if span.Working, span.Spare = new(p.Working), new(p.Spare); p.BuildCost != nil {
			span.BuildCost = nil
		}
		units, colour := exposure.units[span.ID], plainColour
		switch {
		case units > 0:
			colour = exposedColour
		case p.BuildCost != nil:
			colour = newColour
		case p.Units > 0:
			colour = boughtColour
		}
		spans.Colours = append(spans.Colours, colour)
		spans.Rows = append(spans.Rows, []any{
			p.Working + p.Spare, p.Units, items(p), study.WithoutFloatNoise(p.Cost), build, units > 0, units, exposure.partners(span.ID),
		})
	}
	return formats.WriteMap(w, n, format, sitesOf(d), spans)
}

// sitesOf marks the sites whose loss is left out, if the design is meant to survive the loss of a site.
func sitesOf(d *design.Design) (sites formats.Overlay) {
	if !d.Options.NodeFailures {
		return sites
	}
	exposed := map[string]bool{}
	for _, id := range d.UnprotectedNodes {
		exposed[id] = true
	}
	for _, waiver := range d.Waivers {
		exposed[waiver.Node] = true
	}
	sites.Fields = []string{"exposed"}
	for _, node := range d.Network.Nodes {
		sites.Rows = append(sites.Rows, []any{exposed[node.ID]})
		sites.Colours = append(sites.Colours, map[bool]string{true: exposedColour, false: plainColour}[exposed[node.ID]])
	}
	return sites
}

// items writes "2 × 400G; 1 × 100G", or nil if capacity is bought by the unit.
func items(p design.Purchase) any {
	var texts []string
	for _, item := range p.Equipment {
		texts = append(texts, fmt.Sprintf("%d × %s", item.Count, item.Name))
	}
	for i := 0; i < len(p.Modules) && len(p.Equipment) == 0; i++ {
		texts = append(texts, fmt.Sprintf("%d × module of %d", p.Modules[i].Count, p.Modules[i].Size))
	}
	if texts == nil {
		return nil
	}
	return strings.Join(texts, "; ")
}
