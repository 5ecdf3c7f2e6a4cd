package record

import (
	"math"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/textfile"
)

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

// AddJSONDemands adds a list of objects with the fields of a demand.
func AddJSONDemands(d *draft.Draft, list textfile.Value) {
	for item := range list.Items() {
		if d.Errs.Full() {
			return
		}
		Of(d, item.Place(), demandAttributes(item), d.Lexicon.Demands, "demands").AddDemand()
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
