// Package nodelink reads the node-link JSON of NetworkX, TopoHub and D3.
package nodelink

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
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
		attributes := draft.JSONAttributes(edge)
		attributes.Set("source", keyOf(edge.Field("source")))
		attributes.Set("target", keyOf(edge.Field("target")))
		d.AddGraphEdge(edge.Place(), attributes)
	}
	demands := cmp.Or(graph.Field("demands"), root.Field("demands"))
	d.AddJSONDemands(demands)
	if demands.IsObject() {
		readDemandMap(demands, d)
	}
	if root.Field("risk_groups").Given() {
		return root.Field("risk_groups").Place().Errorf(`node-link JSON has no "risk_groups": call the edges "spans", as the network file does`)
	}
	return nil
}

func readNode(node textfile.Value, d *draft.Draft) {
	attributes := draft.JSONAttributes(node)
	axes := []string{"x", "y"}
	for coordinate := range node.Field("pos").Items() {
		if len(axes) > 0 {
			attributes.Set(axes[0], coordinate.Text())
			axes, d.MaybeGeographic = axes[1:], true
		}
	}
	// Without ids, edges refer to nodes by their positions.
	d.AddGraphNode(node.Place(), cmp.Or(keyOf(node.Field("id")), node.Text(), strconv.Itoa(len(d.Nodes))), attributes)
}

// keyOf also accepts a tuple, such as the nodes of a NetworkX grid.
func keyOf(id textfile.Value) string {
	if id.IsList() {
		return strings.Join(strings.Fields(id.String()), "")
	}
	return id.Text()
}

// readDemandMap lists the demands in the order of the nodes, since that of an object's keys means nothing.
func readDemandMap(demands textfile.Value, d *draft.Draft) {
	for from, row := range demands.Fields() {
		for to, traffic := range row.Fields() {
			amount := d.At(traffic.Place()).Amount("demand", traffic.Text())
			d.AddDemand(draft.Demand{From: textfile.Clean(from), To: textfile.Clean(to), Traffic: amount, Place: traffic.Place()})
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
