package draft

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Attributes are the named values of a node or edge of a graph.
type Attributes struct {
	names  []string
	values [][]string
}

// Set adds a value, unless it is empty. The first of one name counts, or all of them where a list is wanted.
func (a *Attributes) Set(name, value string) {
	const most = 1000
	switch value, i := strings.TrimSpace(value), slices.Index(a.names, name); {
	case value == "":
	case i >= 0:
		a.values[i] = append(a.values[i], value)
	case len(a.names) < most:
		a.names, a.values = append(a.names, name), append(a.values, []string{value})
	}
}

// Get returns the value of the first of the names that is set.
func (a *Attributes) Get(names ...string) string {
	for _, wanted := range names {
		for i, name := range a.names {
			if strings.EqualFold(name, wanted) {
				return a.values[i][0]
			}
		}
	}
	return ""
}

// JSONAttributes returns the fields of a JSON object. A list gives a value for each item.
func JSONAttributes(object textfile.Value) *Attributes {
	var attributes Attributes
	for name, value := range object.Fields() {
		if !value.IsList() {
			attributes.Set(name, jsonText(value))
		}
		for item := range value.Items() {
			attributes.Set(name, jsonText(item))
		}
	}
	return &attributes
}

// jsonText writes a module as size:cost, and any other object as its id, if it has one.
func jsonText(value textfile.Value) string {
	switch {
	case !value.IsObject() && !value.IsList():
		return value.Text()
	case value.Field("size").Given():
		return value.Field("size").Text() + ":" + value.Field("cost").Text()
	case value.Field("id").Given():
		return value.Field("id").Text()
	case value.Field("name").Given():
		return value.Field("name").Text()
	}
	return value.String()
}

// Record reads attributes in a vocabulary. It notes those that it ignores as
// belonging to the owners, such as "edges".
func (d *Draft) Record(place textfile.Place, a *Attributes, v *glossary.Vocabulary, owners string) Record {
	// Most records have the attributes of the one before.
	columns, inOrder, changed := v.MatchAgain(a.names)
	if changed {
		d.UseColumns(place, a.names, columns)
	}
	read := make([]bool, len(a.names))
	for _, c := range inOrder {
		read[c.Index] = c.Field != "id" || v != d.Lexicon.Nodes || c.Mapped // a graph's node is known by its label
		if values := a.values[c.Index]; len(values) > 1 && glossary.IsNumeric(c.Field) && slices.ContainsFunc(values, func(other string) bool { return other != values[0] }) {
			d.Errs.Addf(place, "%q has several values: give one", c.Heading)
		}
	}
	units := a.unitsOf(columns, read, place, d)
	for i, name := range a.names {
		if !read[i] && !slices.Contains(structuralNames, strings.ToLower(name)) {
			d.Listf(name, ignoredAttributes, owners)
		}
	}
	return Record{Draft: d, Place: place, Columns: columns, Cell: func(c glossary.Column) Cell {
		if unit, given := units[c.Field]; given {
			c.Unit = unit
		}
		return Cell{Text: a.values[c.Index][0], Items: a.values[c.Index], Unit: c.Unit}
	}}
}

const ignoredAttributes = "ignored these attributes of the %s (--column NAME=FIELD reads one)"

// structuralNames are read by the formats themselves.
var structuralNames = []string{"id", "label", "name", "source", "target", "key", "pos"}

// unitsOf finds the attributes, such as "length_unit", that give another its unit.
func (a *Attributes) unitsOf(columns glossary.Columns, read []bool, place textfile.Place, d *Draft) map[string]measure.Unit {
	var units map[string]measure.Unit
	for i, name := range a.names {
		if read[i] || !glossary.IsUnitHeading(name) {
			continue
		}
		for _, field := range glossary.FieldsOfUnit(name, i, a.values[i], columns) {
			if units == nil {
				units = map[string]measure.Unit{}
			}
			units[field], read[i] = d.At(place).Unit(field, a.values[i][0]), true
		}
	}
	return units
}

// AddGraphNode adds a node of a graph file, whose edges refer to it by key.
func (d *Draft) AddGraphNode(place textfile.Place, key string, attributes *Attributes) {
	r := d.Record(place, attributes, d.Lexicon.Nodes, "nodes")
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
func (d *Draft) AddGraphEdge(place textfile.Place, attributes *Attributes, drawn bool) {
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
	d.Record(place, attributes, d.Lexicon.Spans, "edges").AddLink()
}

// AddJSONDemands adds a list of objects with the fields of a demand.
func (d *Draft) AddJSONDemands(list textfile.Value) {
	for item := range list.Items() {
		if d.Errs.Full() {
			return
		}
		d.Record(item.Place(), demandAttributes(item), d.Lexicon.Demands, "demands").AddDemand()
	}
}

// demandAttributes flattens a demand of the network file into the columns that a table has for it.
func demandAttributes(item textfile.Value) *Attributes {
	var flat Attributes
	all := JSONAttributes(item)
	if !slices.ContainsFunc(all.names, func(name string) bool { return name == "forecast" || name == "fixed" || name == "traffic" }) {
		return all
	}
	units, _ := item.Field("units").Number()
	exact, _ := item.Field("traffic").Number()
	for i, name := range all.names {
		switch value := item.Field(name); {
		case name == "forecast" && value.IsList():
			for year, traffic := range all.values[i] {
				flat.Set("year "+strconv.Itoa(year+1), traffic)
			}
		case name == "fixed":
			flat.Set("fixed_working", value.Field("working").String())
			flat.Set("fixed_backup", value.Field("backup").String())
		case name != "units" || units != math.Ceil(exact) || exact == 0:
			flat.names, flat.values = append(flat.names, name), append(flat.values, all.values[i])
		}
	}
	return &flat
}
