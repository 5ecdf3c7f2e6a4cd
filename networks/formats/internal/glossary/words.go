package glossary

import (
	"maps"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/measure"
)

// words knows the headings and attribute names that stand for the fields of one kind of table.
type words struct {
	fields   []string
	meanings map[string]meaning
}

// meaning ranks a name: where two stand for one field, the lower rank is used.
type meaning struct {
	field string
	rank  int
}

var (
	fromNames = "from source src origin orig start a o u aend enda nodea anode sitea asite citya locationa fromnode fromsite fromcity sourcenode " +
		"sourcesite srcnode originnode startnode node1 site1 city1 end1 endpointa endpoint1 ingress " +
		endNames("from source src origin start", "a 1") + " near nearend von de desde"
	toNames = "to target dst dest destination end z b d v zend endz bend endb nodez znode nodeb bnode sitez zsite siteb bsite cityz cityb locationz locationb " +
		"tonode tosite tocity targetnode targetsite dstnode destnode destinationnode destinationsite endnode node2 site2 city2 end2 endpointz endpointb endpoint2 egress sink " +
		endNames("to target dst dest destination end", "z b 2") + " far farend nach vers hasta"
)

const (
	mtbfNames   = "mtbfhours mtbf mtbfh mttf mttfhours meantimebetweenfailures meantimetofailure"
	mttrNames   = "mttrhours mttr mttrh meantimetorepair repairtime timetorepair"
	statusNames = "status linkstatus circuitstatus operationalstatus lifecycle lifecyclestatus state active inservice enabled"
)

// endNames lists headings such as "Origin City", "source_id" and "A Location Name".
// Both ends rank them alike, so that a table with ids and names uses one or the other.
func endNames(words, letters string) string {
	const places = "node site city location pop end side termination endpoint"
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

// wordsOf has the words of each kind of table.
var wordsOf = map[string]*words{
	"nodes": newWords(map[string]string{
		"id":         "id node nodeid site siteid name nodename sitename label city code location pop sitecode nodecode clli",
		"type":       "type sitetype nodetype role category",
		"x":          "x xcoord xcoordinate easting",
		"y":          "y ycoord ycoordinate northing",
		"lon":        "lon longitude long lng " + compounds("lon long longitude", "dd deg degrees dms"),
		"lat":        "lat latitude " + compounds("lat latitude", "dd deg degrees dms"),
		"mtbf_hours": mtbfNames + " " + compounds("site node", mtbfNames), "mttr_hours": mttrNames + " " + compounds("site node", mttrNames),
	}),
	"spans": newWords(map[string]string{
		"id": "id span spanid link linkid edge edgeid cable cableid name spanname linkname " +
			compounds("span link route circuit segment section fibre fiber cable", "id ref reference no number code name") + " cid segment section route circuit ref offer offerid quote",
		"from": fromNames, "to": toNames,
		"length": "length km " + compounds("- span link route fibre fiber cable optical total", "length distance dist len", "- km kms inkm miles inmiles") +
			" kms kilometres kilometers routekm fibrekm fiberkm miles mileage " + compounds("span link route fibre fiber cable", "km miles metres meters") +
			" länge laenge entfernung longueur weight",
		"cost":              "cost unitcost costunit price unitprice " + compounds("cost price", "per", "unit wavelength lambda channel circuit wave") + " kosten preis coût",
		"cost_per_km":       "costperkm priceperkm",
		"cost_per_port":     "",
		"build_cost":        "buildcost " + compounds("build building construction lease leasing iru dig offer setup", "cost price") + " costtobuild lease iru oneoffcost",
		"build_cost_per_km": "buildcostperkm",
		"geometry":          "geometry wkt geom thegeom wktgeom",
		"one_module":        "onemodule",
		"working":           "working work workingunits workingcapacity",
		"spare":             "spare spareunits sparecapacity",
		"installed":         "installed installedunits installedcapacity existing existingunits existingcapacity litcapacity " + compounds("installed existing lit", "wavelengths waves lambdas channels"),
		"max_capacity":      "maxcapacity maximumcapacity maxcap maxunits max capacitylimit",
		"modules":           "modules",
		"risk_groups": compounds("- shared common", "riskgroup risklinkgroup srlg srg duct conduit trench", "- s id ids name names ref list") +
			" sharedrisk sharedrisks",
		"status":     statusNames,
		"mtbf_hours": mtbfNames, "mttr_hours": mttrNames,
	}),
	"demands": newWords(map[string]string{
		"id":   "id demandid " + compounds("service circuit customer client order route", "id ref name") + " name customer client circuit ref service",
		"from": fromNames, "to": toNames,
		"units": "units nbunits demandunits traffic trafficgbps demandgbps volume demandvalue value gbps gbs gbits mbps mbits wavelengths lambdas " +
			compounds("- numberof noof num", "channels circuits wavelengths units waves") + " amount demand demands bandwidth bandwidthgbps capacity size " +
			"pathbandwidth rate bitrate datarate linerate speed bw throughput peaktraffic offeredtraffic",
		"max_latency_ms": "maxlatencyms " + compounds("max maximum target required", "latency delay rtt") + " " +
			compounds("latency delay rtt", "limit max budget target sla requirement bound") + " latency delay rtt",
		"availability_target": "availabilitytarget " + compounds("target required min minimum sla", "availability uptime", "- pct percent") + " " +
			compounds("availability uptime sla", "target sla required requirement pct percent") + " availability uptime sla nines",
		"fixed_working": "fixedworking", "fixed_backup": "fixedbackup",
		"year":       "year",
		"count":      "quantity qty count",
		"class":      "class serviceclass qop classofservice servicelevel",
		"protection": "protection protectiontype protectionscheme protectionlevel protectionclass resilience",
		"status":     statusNames,
	}),
	"equipment": newWords(map[string]string{
		"name":          "name card equipment linecard cardtype cardname transponder muxponder transceiver optic optics module item product model part type description id",
		"size":          "size capacity rate linerate bitrate datarate speed bandwidth gbps gbs gbits units",
		"cost":          "cost price unitcost unitprice listprice capex fixedcost " + compounds("cost price", "per", "pair span link"),
		"cost_per_km":   "costperkm priceperkm",
		"cost_per_port": compounds("cost price", "per", "port end card") + " portcost portprice",
		"reach_km":      "reachkm reach maxreach opticalreach range maxdistance maxlength maxkm",
	}),
	"settings": newWords(map[string]string{"traffic_unit": "trafficunit", "currency": "currency", "first_year": "firstyear"}),
	"risk_groups": newWords(map[string]string{
		"id":         "riskgroup group groupid srlg srg duct " + compounds("riskgroup srlg duct conduit sharedduct", "- id name") + " id name",
		"spans":      "spans span spanid links link members spanids linkids routes routeids",
		"mtbf_hours": mtbfNames, "mttr_hours": mttrNames,
	}),
}

// kindOf says what the numbers of each field measure.
var kindOf = map[string]measure.Kind{
	"length": measure.Length, "x": measure.Length, "y": measure.Length,
	"reach_km": measure.Length, "max_latency_ms": measure.Time, "build_cost": measure.Money, "build_cost_per_km": measure.Money,
	"size": measure.Rate, ForecastField: measure.Rate,
	"mtbf_hours": measure.Time, "mttr_hours": measure.Time,
	"cost": measure.Money, "cost_per_km": measure.Money, "cost_per_port": measure.Money,
	"units": measure.Rate, "count": measure.Rate, "working": measure.Rate, "spare": measure.Rate,
	"installed": measure.Rate, "max_capacity": measure.Rate, "modules": measure.Rate,
}

var (
	// bareUnitFields are the fields of columns that are headed by a unit alone.
	bareUnitFields = map[measure.Kind][]string{measure.Length: {"length"}, measure.Rate: {"units", "size"}, measure.Money: {"cost"}}
	// additiveFields may have several columns.
	additiveFields = []string{Ignore, "risk_groups", "spans", "units", "installed", "working", "spare", "cost", "cost_per_km", "cost_per_port", "build_cost", ForecastField}
	// likeOtherWords are too close to headings such as "County" for those to be called misspelt.
	likeOtherWords = []string{"count", "status", "protection", "type", "year", "name", "size", "cost_per_km", "cost_per_port", "build_cost_per_km"}
)

func newWords(names map[string]string) *words {
	w := &words{fields: slices.Sorted(maps.Keys(names)), meanings: map[string]meaning{}}
	for _, field := range w.fields {
		for rank, name := range strings.Fields(names[field]) {
			if _, listed := w.meanings[name]; !listed {
				w.meanings[name] = meaning{field, rank}
			}
		}
	}
	return w
}
