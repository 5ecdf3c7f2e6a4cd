package record

import (
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

// AddGraphNode adds a node of a graph file, whose edges refer to it by key.
func AddGraphNode(d *draft.Draft, place textfile.Place, key string, attributes *Attributes) {
	r := Of(d, place, attributes, d.Lexicon.Nodes, "nodes")
	node := r.Node()
	if c := r.Columns["type"]; len(c) > 0 && !c[0].Mapped && table.Heading(c[0].Heading) != "sitetype" { // other tools mean other things by it
		node.Type = ""
		d.Listf(c[0].Heading, ignoredAttributes, "nodes")
	}
	node.Key, node.ID = textfile.Clean(key), textfile.Clean(attributes.Get("label", "name"))
	if r.Columns.Has("id") && r.Columns["id"][0].Mapped {
		node.ID = r.Name("id")
	}
	d.AddNode(node)
}

// AddGraphEdge adds an edge of a graph file. In a drawing, a label that is only a number is a length.
func AddGraphEdge(d *draft.Draft, place textfile.Place, attributes *Attributes, drawn bool) {
	columns, label := d.Lexicon.Spans.Match(attributes.names), attributes.Get("label")
	switch length := measure.LengthIn(label); {
	case columns.Has("length"):
		if c := columns["length"][0]; table.Heading(c.Heading) == "weight" && !c.Mapped {
			d.Notef(`took each edge's "weight" for its length`)
		}
	case d.Lexicon.IsMapped("label") || label == "":
	case length != "":
		attributes.Set("length", length)
		d.Notef("took the edges' lengths from their labels")
	case drawn && table.IsNumber(label):
		attributes.Set("length", label)
		d.Notef("took the edges' lengths from their labels")
	default:
		d.Notef("found no length in some edges' labels, and ignored them; --column label=FIELD reads them")
	}
	Of(d, place, attributes, d.Lexicon.Spans, "edges").AddLink()
}
