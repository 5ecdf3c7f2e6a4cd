// Package nodelink reads the node-link JSON of NetworkX, TopoHub and D3.
package nodelink

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Edges returns the list of edges, under either of its names.
func Edges(root textfile.Value) textfile.Value {
	return cmp.Or(root.Field("links"), root.Field("edges"))
}

// Read reads nodes, edges and any demands: a list, or TopoHub's {from: {to: traffic}}.
func Read(root textfile.Value, d *draft.Draft) error {
	graph := root.Field("graph")
	d.Name = cmp.Or(graph.Field("name"), root.Field("name")).Text()
	d.KeyedEdges = true
	if root.Field("directed").Text() == "true" {
		d.Direction = draft.OneWay
	}
	for node := range root.Field("nodes").Items() {
		if err := d.Overflow(); err != nil {
			return err
		}
		readNode(node, d)
	}
	for edge := range Edges(root).Items() {
		if err := d.Overflow(); err != nil {
			return err
		}
		attributes := record.JSONAttributes(edge)
		attributes.Set("from", keyOf(edge.Field("source")))
		attributes.Set("to", keyOf(edge.Field("target")))
		record.AddGraphEdge(d, edge.Place(), attributes, false)
	}
	demands := cmp.Or(graph.Field("demands"), root.Field("demands"))
	record.AddJSONDemands(d, demands)
	if demands.IsObject() {
		readDemandMap(demands, d)
	}
	for _, owner := range []textfile.Value{root, graph} {
		for name, value := range owner.Fields() {
			if known := []string{"graph", "nodes", "links", "edges", "demands", "stats"}; (value.IsList() || value.IsObject()) && !slices.Contains(known, strings.ToLower(name)) {
				d.Listf(name, "ignored these lists of the graph")
			}
		}
	}
	if root.Field("risk_groups").Given() {
		return root.Field("risk_groups").Place().Errorf(`node-link JSON has no "risk_groups": call the edges "spans", as the network file does`)
	}
	return nil
}

func readNode(node textfile.Value, d *draft.Draft) {
	attributes := record.JSONAttributes(node)
	axes := []string{"x", "y"}
	for coordinate := range node.Field("pos").Items() {
		if len(axes) > 0 {
			attributes.Set(axes[0], coordinate.Text())
			axes, d.MaybeGeographic = axes[1:], true
		}
	}
	// Without ids, edges refer to nodes by their positions.
	record.AddGraphNode(d, node.Place(), cmp.Or(keyOf(node.Field("id")), node.Text(), strconv.Itoa(len(d.Nodes))), attributes)
}

// keyOf also accepts a tuple, such as the nodes of a NetworkX grid.
func keyOf(id textfile.Value) string {
	if id.IsList() {
		return strings.Join(strings.Fields(id.String()), "")
	}
	if id.IsObject() { // D3 puts the node itself in place of its id
		return id.Field("id").Text()
	}
	return id.Text()
}

// readDemandMap lists the demands in the order of the nodes, since that of an object's keys means nothing.
func readDemandMap(demands textfile.Value, d *draft.Draft) {
	for from, row := range demands.Fields() {
		for to, traffic := range row.Fields() {
			d.AddDemand(record.At(d, traffic.Place()).DemandIn(textfile.Clean(from), textfile.Clean(to), record.Cell{Text: cmp.Or(traffic.Text(), traffic.String())}))
		}
	}
	position := map[string]int{}
	for i, node := range d.Nodes {
		position[node.Key] = i
	}
	slices.SortStableFunc(d.Demands, func(a, b draft.Demand) int {
		return cmp.Or(position[a.From]-position[b.From], position[a.To]-position[b.To])
	})
}
