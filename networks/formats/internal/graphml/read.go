// Package graphml reads and writes GraphML.
package graphml

import (
	"cmp"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/tree"
	"github.com/spanplan/spanplan/networks/textfile"
)

// GraphML has no place for demands and risk groups, so each list travels as
// JSON in an attribute of the graph.
const (
	demandsKey = "spanplan_demands"
	groupsKey  = "spanplan_risk_groups"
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
	if strings.EqualFold(graph.Attr("edgedefault"), "directed") {
		d.Direction = draft.OneWay
	}
	for e := range graph.All("node") {
		if err := d.Overflow(); err != nil {
			return err
		}
		d.AddGraphNode(e.Place(), e.Attr("id"), k.nodeAttributes(e))
	}
	for e := range graph.All("edge") {
		if err := d.Overflow(); err != nil {
			return err
		}
		if e.Attr("directed") == "true" {
			d.Direction = draft.OneWay
		}
		d.AddGraphEdge(e.Place(), k.edgeAttributes(e))
	}
	if graph.Child("hyperedge") != nil {
		d.Notef("ignored the hyperedges")
	}
	forgetRepeatedIDs(d.Links)
	return readGraphData(k.attributesOf(graph, &draft.Attributes{}), d)
}

// forgetRepeatedIDs is for NetworkX, which numbers the edges of each pair of nodes from 0.
func forgetRepeatedIDs(links []draft.Link) {
	zeros := 0
	for k := range links {
		if links[k].ID == "0" {
			if zeros++; zeros > 1 {
				links[k].ID = ""
			}
		}
	}
}

type keys struct {
	names       map[string]string
	withDefault []*tree.Element
}

func (k keys) attributesOf(e *tree.Element, attributes *draft.Attributes) *draft.Attributes {
	for _, data := range e.Children {
		if strings.EqualFold(data.Name, "data") {
			attributes.Set(cmp.Or(k.names[data.Attr("key")], data.Attr("key")), data.Text)
		}
	}
	for _, key := range k.withDefault {
		if scope := cmp.Or(key.Attr("for"), "all"); scope == "all" || scope == e.Name {
			attributes.Set(key.Attr("attr.name"), key.Value("default"))
		}
	}
	return attributes
}

// nodeAttributes includes the label and position that yEd keeps in its drawing.
func (k keys) nodeAttributes(e *tree.Element) *draft.Attributes {
	attributes := k.attributesOf(e, &draft.Attributes{})
	for label := range e.All("NodeLabel") {
		attributes.Set("label", label.Text)
		break
	}
	for geometry := range e.All("Geometry") {
		attributes.Set("x", geometry.Attr("x"))
		attributes.Set("y", geometry.Attr("y"))
		break
	}
	return attributes
}

func (k keys) edgeAttributes(e *tree.Element) *draft.Attributes {
	var attributes draft.Attributes
	attributes.Set("from", e.Attr("source"))
	attributes.Set("to", e.Attr("target"))
	k.attributesOf(e, &attributes).Set("id", e.Attr("id"))
	return &attributes
}

func readGraphData(attributes *draft.Attributes, d *draft.Draft) error {
	d.Name, d.Source, d.Note = attributes.Get("name", "label"), attributes.Get("source"), attributes.Get("note")
	lists := map[string]textfile.Value{}
	for _, key := range []string{demandsKey, groupsKey} {
		list, err := textfile.ParseJSON(cmp.Or(attributes.Get(key), "[]"))
		if err != nil {
			return textfile.Place{}.Errorf("in the graph's attribute %s: %v", key, err)
		}
		lists[key] = list
	}
	d.SeparateDemands = true
	d.AddJSONDemands(lists[demandsKey])
	for i := range d.Demands {
		d.Demands[i].Place = textfile.Place{} // the lines of the JSON are not those of the file
	}
	for item := range lists[groupsKey].Items() {
		group := draft.Record{Draft: d, Get: draft.JSONAttributes(item).Fields(draft.GroupWords)}.Group()
		for span := range item.Field("spans").Items() {
			group.Spans = []string{textfile.Clean(span.Text())}
			d.AddGroup(group)
		}
	}
	return nil
}
