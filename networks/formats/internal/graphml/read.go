// Package graphml reads and writes GraphML.
package graphml

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/internal/tree"
	"github.com/spanplan/spanplan/networks/textfile"
)

// GraphML has no place for demands, risk groups and equipment, so each list travels as
// JSON in an attribute of the graph.
const (
	demandsKey   = "spanplan_demands"
	groupsKey    = "spanplan_risk_groups"
	equipmentKey = "spanplan_equipment"
)

const maxKeys = 1000

// Read reads the first graph, with any that are nested in its nodes.
func Read(root *tree.Element, d *draft.Draft) error {
	graph := root.Child("graph")
	if graph == nil {
		return root.Place().Errorf("the GraphML has no <graph>")
	}
	k := keys{names: map[string]string{}}
	for key := range root.All("key") {
		k.names[key.Attr("id")] = key.Attr("attr.name")
		if key.Value("default") != "" {
			k.withDefault = append(k.withDefault, key)
		}
	}
	if len(k.withDefault) > maxKeys {
		return root.Place().Errorf("the GraphML is over the limit of %d keys with defaults: remove those that are not needed", maxKeys)
	}
	linked := map[string]bool{}
	for e := range graph.All("edge") {
		linked[e.Attr("source")], linked[e.Attr("target")] = true, true
	}
	for e := range graph.All("node") {
		if err := d.Overflow(); err != nil {
			return err
		}
		if attributes := k.nodeAttributes(e); e.Child("graph") != nil && !linked[e.Attr("id")] {
			d.Listf(cmp.Or(attributes.Get("label", "name"), e.Attr("id")), "took these for boxes around nodes, not for nodes")
		} else {
			record.AddGraphNode(d, e.Place(), e.Attr("id"), attributes)
		}
	}
	if err := k.readEdges(graph, d); err != nil {
		return err
	}
	if graph.Child("hyperedge") != nil {
		d.Notef("ignored the hyperedges")
	}
	if graphs := len(slices.DeleteFunc(slices.Clone(root.Children), func(e *tree.Element) bool { return e.Name != "graph" })); graphs > 1 {
		d.Notef("read only the first of the file's %d graphs", graphs)
	}
	return readGraphData(k.attributesOf(graph, &record.Attributes{}), d)
}

// readEdges lets each edge say for itself whether it is directed.
func (k keys) readEdges(graph *tree.Element, d *draft.Draft) error {
	d.Direction, d.KeyedEdges = draft.OneWay, true
	byDefault := strconv.FormatBool(strings.EqualFold(graph.Attr("edgedefault"), "directed"))
	for e := range graph.All("edge") {
		if err := d.Overflow(); err != nil {
			return err
		}
		var attributes record.Attributes
		attributes.Set("from", e.Attr("source"))
		attributes.Set("to", e.Attr("target"))
		k.attributesOf(e, &attributes).Set("id", e.Attr("id"))
		label := drawnLabel(e, "EdgeLabel")
		attributes.Set("label", label)
		before := len(d.Links)
		if record.AddGraphEdge(d, e.Place(), &attributes, label != ""); len(d.Links) > before {
			directed, _ := strconv.ParseBool(cmp.Or(e.Attr("directed"), byDefault)) // anything else is undirected
			d.Links[before].TwoWay = !directed
		}
	}
	return nil
}

// drawnLabel returns the first text that yEd shows on a node or edge.
func drawnLabel(e *tree.Element, name string) string {
	for label := range e.All(name) {
		if text := textfile.Clean(label.Text); text != "" {
			return text
		}
	}
	for label := range e.All("Label") { // as yEd Live writes it
		return cmp.Or(label.Attr("Text"), label.Value("Label.Text"))
	}
	return ""
}

type keys struct {
	names       map[string]string
	withDefault []*tree.Element
}

func (k keys) attributesOf(e *tree.Element, attributes *record.Attributes) *record.Attributes {
	for _, data := range e.Children {
		if strings.EqualFold(data.Name, "data") {
			attributes.Set(cmp.Or(k.names[data.Attr("key")], data.Attr("key")), data.Text)
		}
	}
	for _, key := range k.withDefault {
		if scope := cmp.Or(key.Attr("for"), "all"); (scope == "all" || scope == e.Name) && attributes.Get(key.Attr("attr.name")) == "" {
			attributes.Set(key.Attr("attr.name"), key.Value("default"))
		}
	}
	return attributes
}

// nodeAttributes includes the label and position that yEd keeps in its drawing.
func (k keys) nodeAttributes(e *tree.Element) *record.Attributes {
	attributes := k.attributesOf(e, &record.Attributes{})
	attributes.Set("label", drawnLabel(e, "NodeLabel"))
	for geometry := range e.All("Geometry") {
		if attributes.Get("x", "y") != "" {
			break
		}
		attributes.Set("x", geometry.Attr("x"))
		attributes.Set("y", geometry.Attr("y"))
		break
	}
	return attributes
}

func readGraphData(attributes *record.Attributes, d *draft.Draft) error {
	d.Name, d.Source, d.Note = attributes.Get("name", "label"), attributes.Get("source"), attributes.Get("note")
	lists := map[string]textfile.Value{}
	for _, key := range []string{demandsKey, groupsKey, equipmentKey} {
		list, err := textfile.ParseJSON(cmp.Or(attributes.Get(key), "[]"))
		if err != nil {
			return textfile.Place{}.Errorf("in the graph's attribute %s: %v", key, err)
		}
		lists[key] = list
	}
	d.SeparateDemands = true
	record.AddJSONDemands(d, lists[demandsKey])
	for i := range d.Demands {
		d.Demands[i].Place = textfile.Place{} // the lines of the JSON are not those of the file
	}
	var settings record.Attributes
	for _, name := range []string{"traffic_unit", "currency", "first_year"} {
		settings.Set(name, attributes.Get(name))
	}
	record.Of(d, textfile.Place{}, &settings, d.Lexicon.Settings, "graph").ReadSettings()
	for item := range lists[equipmentKey].Items() {
		record.Of(d, textfile.Place{}, record.JSONAttributes(item), d.Lexicon.Equipment, "equipment").AddItem()
	}
	for item := range lists[groupsKey].Items() {
		d.AddGroup(record.Of(d, textfile.Place{}, record.JSONAttributes(item), d.Lexicon.Groups, "risk groups").Group())
	}
	return nil
}
