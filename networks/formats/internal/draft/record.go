package draft

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Record is a table's row or a graph's node or edge, with its fields as text.
// Its methods report their mistakes to the draft.
type Record struct {
	Draft *Draft
	Place textfile.Place
	Get   func(field string) string
	// Parse reads a number. If it is nil, numbers are written as in Go.
	Parse func(text string) (float64, error)
}

// At returns a record without fields, for readers that find their own.
func (d *Draft) At(place textfile.Place) Record { return Record{Draft: d, Place: place} }

// IsBlank reports whether text is one of the ways to say "no value".
func IsBlank(text string) bool {
	switch strings.ToLower(text) {
	case "", "-", "–", "—", "n/a", "na", "null", "none":
		return true
	}
	return false
}

// Number reads text as the number that the name calls for. Blank text gives nil.
func (r Record) Number(name, text string) *float64 {
	if IsBlank(text) {
		return nil
	}
	parse := r.Parse
	if parse == nil {
		parse = parsePlain
	}
	x, err := parse(text)
	if err != nil {
		r.Draft.Errs.Addf(r.Place, "%s %v", name, err)
	}
	return &x
}

// Amount is Number for a value that must be there.
func (r Record) Amount(name, text string) float64 {
	x := r.Number(name, text)
	if x == nil {
		r.Draft.Errs.Addf(r.Place, "%s is missing: give a number, 0 if need be", name)
	}
	return orZero(x)
}

func parsePlain(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a finite number: give one such as 12 or 2.5", text)
	}
	return x, nil
}

func orZero[T any](given *T) (value T) {
	if given != nil {
		value = *given
	}
	return value
}

func (r Record) number(field string) *float64 { return r.Number(field, r.Get(field)) }

func (r Record) name(field string) string { return textfile.Clean(r.Get(field)) }

func (r Record) whole(name, text string) *int {
	x := r.Number(name, text)
	switch {
	case x == nil:
		return nil
	case *x != math.Trunc(*x):
		r.Draft.Errs.Addf(r.Place, "%s is %v: give a whole number of units", name, *x)
	case math.Abs(*x) > networks.MaxUnits:
		r.Draft.Errs.Addf(r.Place, "%s is %v, beyond the limit of %d: count in a larger unit", name, *x, networks.MaxUnits)
	default:
		return new(int(*x))
	}
	return new(0)
}

// Node reads the fields of NodeWords. The id becomes the node's key.
func (r Record) Node() Node {
	return Node{Key: r.name("id"), Place: r.Place, Node: networks.Node{X: r.number("x"), Y: r.number("y"), Lon: r.number("lon"), Lat: r.number("lat")}}
}

// mostListed limits the modules and the risk groups that one link names.
const mostListed = 100

// Link reads the fields of SpanWords.
func (r Record) Link() Link {
	length, cost := r.number("length"), r.number("cost")
	units := func(field string) *int { return r.whole(field, r.Get(field)) }
	link := Link{Place: r.Place, HasLength: length != nil, HasCost: cost != nil, Groups: splitList(r.Get("risk_groups")), Span: networks.Span{
		ID: r.name("id"), From: r.name("from"), To: r.name("to"), Length: orZero(length), Cost: orZero(cost),
		Working: units("working"), Spare: units("spare"), Installed: orZero(units("installed")), MaxCapacity: units("max_capacity"),
		MTBFHours: orZero(r.number("mtbf_hours")), MTTRHours: orZero(r.number("mttr_hours")),
	}}
	modules := splitList(r.Get("modules"))
	if len(modules) > mostListed || len(link.Groups) > mostListed {
		r.Draft.Errs.Addf(r.Place, "the span is over the limit of %d modules or risk groups: remove some", mostListed)
		modules, link.Groups = nil, nil
	}
	r.Parse = nil // commas part the modules, so their costs have decimal points
	for _, module := range modules {
		size, price, priced := strings.Cut(module, ":")
		if !priced {
			r.Draft.Errs.Addf(r.Place, "cannot read the module %q: write size:cost, as in 12:100; 48:300", module)
			break
		}
		link.Modules = append(link.Modules, networks.Module{
			Size: orZero(r.whole("module size", strings.TrimSpace(size))), Cost: r.Amount("module cost", strings.TrimSpace(price)),
		})
	}
	return link
}

// Demand reads the fields of DemandWords.
func (r Record) Demand() Demand {
	demand := Demand{From: r.name("from"), To: r.name("to"), Traffic: r.Amount("units", r.Get("units")), Place: r.Place}
	if err := demand.Class.UnmarshalText([]byte(r.name("class"))); err != nil {
		r.Draft.Errs.Addf(r.Place, "%v", err)
	}
	return demand
}

// Group reads the fields of GroupWords. Its spans are one id, or a list that is
// split once the ids are known.
func (r Record) Group() Group {
	group := networks.RiskGroup{ID: r.name("id"), MTBFHours: orZero(r.number("mtbf_hours")), MTTRHours: orZero(r.number("mttr_hours"))}
	if spans := r.name("spans"); spans != "" {
		group.Spans = []string{spans}
	}
	return Group{group, r.Place}
}

// splitList reads names parted by semicolons, commas or bars. It stops where
// there are more than any limit allows.
func splitList(text string) []string {
	var names []string
	for name := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ';' || r == ',' || r == '|' }) {
		if name = textfile.Clean(name); !IsBlank(name) {
			names = append(names, name)
		}
		if len(names) > networks.MaxSpans {
			break
		}
	}
	return names
}

// ModulesText writes modules as Link reads them.
func ModulesText(modules []networks.Module) string {
	parts := make([]string, len(modules))
	for i, m := range modules {
		parts[i] = fmt.Sprintf("%d:%v", m.Size, m.Cost)
	}
	return strings.Join(parts, "; ")
}

// AddGraphNode adds a node of a graph file, whose edges refer to it by key.
func (d *Draft) AddGraphNode(place textfile.Place, key string, attributes *Attributes) {
	node := Record{Draft: d, Place: place, Get: attributes.Fields(NodeWords)}.Node()
	node.Key, node.ID = textfile.Clean(key), textfile.Clean(attributes.Get("label", "name"))
	d.AddNode(node)
}

// AddGraphEdge adds an edge of a graph file.
func (d *Draft) AddGraphEdge(place textfile.Place, attributes *Attributes) {
	get := attributes.Fields(SpanWords)
	if weight := attributes.Get("weight"); weight != "" && weight == get("length") {
		d.Notef(`took each edge's "weight" for its length`)
	}
	d.AddLink(Record{Draft: d, Place: place, Get: get}.Link())
}

// JSONAttributes returns the strings and numbers of a JSON object.
func JSONAttributes(object textfile.Value) *Attributes {
	const most = 1000
	var attributes Attributes
	for name, value := range object.Fields() {
		if len(attributes.names) < most {
			attributes.Set(name, value.Text())
		}
	}
	return &attributes
}

// AddJSONDemands adds a list of objects with the fields of DemandWords.
func (d *Draft) AddJSONDemands(list textfile.Value) {
	for item := range list.Items() {
		if d.Errs.Full() {
			return
		}
		d.AddDemand(Record{Draft: d, Place: item.Place(), Get: JSONAttributes(item).Fields(DemandWords)}.Demand())
	}
}
