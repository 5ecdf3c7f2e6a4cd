package formats

import (
	"fmt"
	"io"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/dot"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/graphml"
	"github.com/spanplan/spanplan/networks/formats/internal/tabular"
	"github.com/spanplan/spanplan/networks/formats/internal/tabulate"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// Writable lists the formats that Write knows.
func Writable() []Format { return []Format{JSON, CSV, XLSX, GraphML, DOT, GeoJSON, KML} }

// Write writes a valid network. JSON, GraphML and the maps hold all of it, XLSX
// and CSV all but its name, source and note, and DOT only its topology. CSV has
// the Tables one under another. Routing and installed costs are refused in all but JSON and DOT.
func Write(w io.Writer, n *networks.Network, format Format) error {
	if n.HasCharges() && format != JSON && format != DOT {
		return fmt.Errorf("the network has a routing_cost or an installed_cost, which %s would lose: write it as json", format)
	}
	switch format {
	case JSON:
		return n.WriteJSON(w)
	case GraphML:
		return graphml.Write(w, n)
	case DOT:
		return dot.Write(w, n)
	case GeoJSON, KML:
		return WriteMap(w, n, format, Overlay{}, Overlay{})
	case CSV:
		return writeTables(w, n, format)
	case XLSX:
		return writeTables(w, withinCells(n), format)
	default:
		return fmt.Errorf("cannot write the format %q: use json, csv, xlsx, graphml, dot, geojson or kml", format)
	}
}

func writeTables(w io.Writer, n *networks.Network, format Format) error {
	var filled []table.Output
	var stacked [][]any
	for _, t := range Tables(n) {
		if len(t.Rows) > 1 {
			filled, stacked = append(filled, t), append(append(stacked, nil), t.Rows...)
		}
	}
	if format == XLSX {
		return table.WriteXLSX(w, filled...)
	}
	return table.WriteCSV(w, stacked[1:])
}

// Tables lays a network out as the tables "spans", "demands", "nodes",
// "risk_groups", "equipment" and "settings". A table with nothing to say has only its header.
func Tables(n *networks.Network) []table.Output {
	n = withOneDirection(n)
	nodes := tabulate.Nodes(n)
	if len(nodes[0]) == 1 {
		if nodes[0] = []any{"id", "x", "y"}; spansImplyNodes(n) {
			nodes = nodes[:1]
		}
	}
	return []table.Output{
		{Name: "spans", Rows: tabulate.Spans(n)}, {Name: "demands", Rows: tabulate.Demands(n)},
		{Name: "nodes", Rows: nodes}, {Name: "risk_groups", Rows: tabulate.Groups(n)},
		{Name: "equipment", Rows: tabulate.Equipment(n)}, {Name: "settings", Rows: tabulate.Settings(n)},
	}
}

// spansImplyNodes reports whether the spans name all the nodes, in their order
// and in spellings that a reader keeps apart, from each other and from totals.
func spansImplyNodes(n *networks.Network) bool {
	named, folded := map[string]bool{}, map[string]bool{}
	for _, s := range n.Spans {
		for _, end := range []string{s.From, s.To} {
			if !named[end] && n.Nodes[len(named)].ID != end {
				return false
			}
			if tabular.IsTotal(end) {
				return false
			}
			named[end], folded[draft.Fold(end)] = true, true
		}
	}
	return len(folded) == len(n.Nodes)
}

// withOneDirection turns spans and demands that run against an earlier one
// between the same nodes, since a table's reader may merge the two.
func withOneDirection(n *networks.Network) *networks.Network {
	n = n.Clone()
	listed := map[[2]string]bool{}
	align := func(from, to *string) {
		if listed[[2]string{*to, *from}] {
			*from, *to = *to, *from
		}
		listed[[2]string{*from, *to}] = true
	}
	for k := range n.Spans {
		align(&n.Spans[k].From, &n.Spans[k].To)
	}
	clear(listed)
	for i := range n.Demands {
		if d := &n.Demands[i]; d.ID == "" && d.Fixed == nil {
			align(&d.From, &d.To)
		}
	}
	return n
}
