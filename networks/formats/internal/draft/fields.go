package draft

import (
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/table"
)

// Vocabulary knows the headings and attribute names that stand for each field.
type Vocabulary map[string]meaning

// meaning ranks a name: where two stand for one field, the lower rank is used.
type meaning struct {
	field string
	rank  int
}

var (
	fromNames = "from source src origin orig start a o u aend enda nodea anode sitea asite citya locationa fromnode fromsite fromcity sourcenode " +
		"sourcesite srcnode originnode startnode node1 site1 city1 end1 endpointa endpoint1 ingress " +
		endNames("from source src origin start", "a 1")
	toNames = "to target dst dest destination end z b d v zend endz bend endb nodez znode nodeb bnode sitez zsite siteb bsite cityz cityb locationz locationb " +
		"tonode tosite tocity targetnode targetsite dstnode destnode destinationnode destinationsite endnode node2 site2 city2 end2 endpointz endpointb endpoint2 egress sink " +
		endNames("to target dst dest destination end", "z b 2")
)

const (
	mtbfNames = "mtbfhours mtbf mtbfh mttf mttfhours"
	mttrNames = "mttrhours mttr mttrh"
)

// endNames lists headings such as "Origin City", "source_id" and "A Location Name".
// Both ends rank them alike, so that a table with ids and names uses one or the other.
func endNames(words, letters string) string {
	const places = "node site city location pop end"
	var names []string
	for _, suffix := range []string{"-", "id", "name", "code"} {
		names = append(names, compounds(words, "- "+places, suffix), compounds(letters, places, suffix), compounds(places, letters, suffix))
	}
	return strings.Join(names, " ")
}

// compounds joins one word of each list, in every way. A hyphen stands for no word.
func compounds(lists ...string) string {
	names := []string{""}
	for _, list := range lists {
		var longer []string
		for _, name := range names {
			for word := range strings.FieldsSeq(list) {
				longer = append(longer, name+strings.TrimPrefix(word, "-"))
			}
		}
		names = longer
	}
	return strings.Join(names, " ")
}

// The vocabularies of each kind of record.
var (
	NodeWords = vocabulary(map[string]string{
		"id":  "id node nodeid site siteid name nodename sitename label city code location pop",
		"x":   "x xcoord xcoordinate easting",
		"y":   "y ycoord ycoordinate northing",
		"lon": "lon longitude long lng",
		"lat": "lat latitude",
	})
	SpanWords = vocabulary(map[string]string{
		"id":   "id span spanid link linkid edge edgeid cable cableid name spanname linkname",
		"from": fromNames, "to": toNames,
		"length": "length km " + compounds("- span link route fibre fiber cable optical total", "length distance dist len", "- km kms inkm miles inmiles") +
			" kms kilometres kilometers routekm fibrekm fiberkm miles mileage weight",
		"cost":         "cost unitcost costunit price unitprice " + compounds("cost price", "per", "unit wavelength lambda channel circuit"),
		"working":      "working work workingunits workingcapacity",
		"spare":        "spare spareunits sparecapacity",
		"installed":    "installed installedunits installedcapacity existing existingunits existingcapacity",
		"max_capacity": "maxcapacity maximumcapacity maxcap maxunits max capacitylimit",
		"modules":      "modules",
		"risk_groups":  "riskgroups riskgroup srlg srlgs srg duct ducts conduit",
		"mtbf_hours":   mtbfNames, "mttr_hours": mttrNames,
	})
	DemandWords = vocabulary(map[string]string{
		"id":   "id demandid name",
		"from": fromNames, "to": toNames,
		"units": "units nbunits demandunits traffic trafficgbps demandgbps volume demandvalue value gbps gbs gbits mbps mbits wavelengths lambdas " +
			compounds("- numberof noof num", "channels circuits wavelengths units") + " amount quantity qty demand demands bandwidth bandwidthgbps capacity size",
		"class": "class serviceclass qop protection protectionclass",
	})
	GroupWords = vocabulary(map[string]string{
		"id":         "riskgroup group groupid srlg srg duct id name",
		"spans":      "spans span spanid links link members",
		"mtbf_hours": mtbfNames, "mttr_hours": mttrNames,
	})
)

func vocabulary(names map[string]string) Vocabulary {
	v := Vocabulary{}
	for field, list := range names {
		for rank, name := range strings.Fields(list) {
			if _, listed := v[name]; !listed {
				v[name] = meaning{field, rank}
			}
		}
	}
	return v
}

// Field returns the field that a name stands for, or "".
func (v Vocabulary) Field(name string) string { return v[table.Heading(name)].field }

// Match returns, for each field that the names cover, the position of its best name.
func (v Vocabulary) Match(names []string) map[string]int {
	positions, ranks := map[string]int{}, map[string]int{}
	for i, name := range names {
		m, known := v[table.Heading(name)]
		if best, taken := ranks[m.field]; known && (!taken || m.rank < best) {
			positions[m.field], ranks[m.field] = i, m.rank
		}
	}
	return positions
}

// Attributes are the named values of a node or edge of a graph.
type Attributes struct{ names, values []string }

// Set adds an attribute, unless its value is empty. The first of one name wins.
func (a *Attributes) Set(name, value string) {
	if value = strings.TrimSpace(value); value != "" {
		a.names, a.values = append(a.names, name), append(a.values, value)
	}
}

// Get returns the value of the first of the names that is set.
func (a *Attributes) Get(names ...string) string {
	for _, wanted := range names {
		for i, name := range a.names {
			if strings.EqualFold(name, wanted) {
				return a.values[i]
			}
		}
	}
	return ""
}

// Fields reads the attributes in a vocabulary.
func (a *Attributes) Fields(v Vocabulary) func(field string) string {
	positions := v.Match(a.names)
	return func(field string) string {
		if i, found := positions[field]; found {
			return a.values[i]
		}
		return ""
	}
}

// FieldsBut returns, in order, the fields that are not among those matched.
func (v Vocabulary) FieldsBut(matched map[string]int) []string {
	var fields []string
	for _, m := range v {
		if _, found := matched[m.field]; !found && m.rank == 0 {
			fields = append(fields, m.field)
		}
	}
	slices.Sort(fields)
	return fields
}
