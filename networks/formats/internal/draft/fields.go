package draft

import (
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// Node reads the fields of a node. The id becomes its key.
func (r Record) Node() Node {
	return Node{Key: r.Name("id"), Place: r.Place, Node: networks.Node{
		X: r.quantity("x").pointer(), Y: r.quantity("y").pointer(), Lon: r.degrees("lon", "EW"), Lat: r.degrees("lat", "NS"),
		Type: r.Name("type"), MTBFHours: r.quantity("mtbf_hours").value, MTTRHours: r.quantity("mttr_hours").value,
	}}
}

// mostListed limits the modules and the risk groups that one link names.
const mostListed = 100

// Link reads the fields of a span.
func (r Record) Link() Link {
	length := r.quantity("length")
	link := Link{Place: r.Place, HasLength: length.given, Groups: r.list("risk_groups"), Span: networks.Span{
		ID: r.Name("id"), From: r.Name("from"), To: r.Name("to"), Length: length.value,
		MTBFHours: r.quantity("mtbf_hours").value, MTTRHours: r.quantity("mttr_hours").value,
	}}
	link.Geometry = r.geometry(length.given)
	r.readPrices(&link)
	r.readBuildCost(&link)
	link.OneModule = slices.Contains([]string{"true", "yes", "1"}, Fold(r.Name("one_module")))
	for _, field := range capacityFields {
		switch q := r.quantity(field); {
		case q.given && q.unit.Given():
			link.rates = append(link.rates, rate{field, q.value})
		case q.given:
			if word := countWord(r.Columns[field][0].Heading); word != "" && word != "units" {
				r.Draft.traffic.countedCapacity = r.Columns[field][0].Heading
			}
			link.setUnits(field, r.whole(field, q.value))
		}
	}
	modules := r.list("modules")
	if len(modules) > mostListed || len(link.Groups) > mostListed {
		r.Draft.Errs.Addf(r.Place, "the span is over the limit of %d modules or risk groups: remove some", mostListed)
		modules, link.Groups = nil, nil
	}
	r.readModules(&link, modules)
	return link
}

func (r Record) readPrices(link *Link) {
	for _, field := range []string{"cost", "cost_per_km", "cost_per_port"} {
		for _, column := range r.Columns[field] {
			q := r.read(field, field, r.Cell(column))
			if link.HasCost = link.HasCost || q.given; field == "cost_per_port" {
				q.value *= portsOnASpan
			}
			switch perKm := field == "cost_per_km" || q.unit.Per == measure.Length; {
			case q.unit.Per == measure.Rate && perKm:
				r.Draft.Errs.Addf(r.Place, "%q is a price by both traffic and length: give the price of one unit, or of one unit for a km", column.Heading)
			case q.unit.Per == measure.Rate:
				link.costPerGbps += q.value
			case perKm:
				link.costPerKm += q.value
			default:
				link.Cost += q.value
			}
		}
	}
}

// readBuildCost makes the link a candidate. In a planner's own column, a cost
// of 0 is the way to say that a span is there already.
func (r Record) readBuildCost(link *Link) {
	for _, field := range []string{"build_cost", "build_cost_per_km"} {
		for _, column := range r.Columns[field] {
			q := r.read(field, field, r.Cell(column))
			if _, status := r.status(); !q.given || q.value == 0 && column.Heading != "build_cost" && !r.Offers && !slices.Contains(planned, status) {
				continue
			}
			if link.BuildCost == nil {
				link.BuildCost = new(0.0)
			}
			if field == "build_cost_per_km" || q.unit.Per == measure.Length {
				link.buildCostPerKm += q.value
			} else {
				*link.BuildCost += q.value
			}
		}
	}
}

func (r Record) readModules(link *Link, modules []string) {
	r.Parse = nil // commas part the modules, so their costs have decimal points
	for _, module := range modules {
		size, price, _ := strings.Cut(module, ":")
		q, cost := r.read("modules", "module size", Cell{Text: strings.TrimSpace(size), Unit: r.Columns["modules"][0].Unit}), r.read("cost", "module cost", Cell{Text: strings.TrimSpace(price)})
		switch {
		case !q.given || !cost.given:
			r.Draft.Errs.Addf(r.Place, "cannot read the module %q: write size:cost, as in 12:100; 48:300", module)
			return
		case q.unit.Given():
			link.rateModules = append(link.rateModules, Offer{q.value, cost.value})
		default:
			link.Modules = append(link.Modules, networks.Module{Size: r.whole("module size", q.value), Cost: cost.value})
		}
	}
}

// Demand reads the fields of a demand.
func (r Record) Demand() Demand {
	traffic, count := r.quantity("units"), r.quantity("count")
	switch {
	case !r.Columns.Has("units"):
		traffic = count
	case count.given:
		traffic.value *= count.value
	}
	if !traffic.given && !r.Columns.Has(glossary.ForecastField) {
		r.reportMissing("units")
	}
	if r.Columns.Has("units") && !traffic.unit.Given() && len(r.Draft.Demands) == 0 {
		r.Draft.traffic.countedAs = countWord(r.Columns["units"][0].Heading)
	}
	demand := Demand{From: r.Name("from"), To: r.Name("to"), Traffic: traffic.value, inGbps: traffic.unit.Given(), Place: r.Place}
	if err := demand.Service.Class.UnmarshalText([]byte(r.Name("class"))); err != nil {
		r.Draft.Errs.Addf(r.Place, "%v", err)
	}
	r.readService(&demand.Service)
	if r.Columns.Has(glossary.ForecastField) {
		r.readYears(&demand, traffic)
	} else {
		demand.year = r.readYear()
	}
	return demand
}

// countWord returns the word by which a heading says that it counts pieces of capacity.
func countWord(heading string) string {
	heading = strings.ToLower(heading)
	for _, word := range []string{"wavelengths", "waves", "lambdas", "channels", "circuits", "units"} {
		if strings.Contains(heading, word) {
			return word
		}
	}
	return ""
}

// DemandIn reads the demand in one cell of a matrix.
func (r Record) DemandIn(from, to string, cell Cell) Demand {
	q := r.read("units", "the demand to "+to, cell)
	return Demand{From: from, To: to, Traffic: q.value, inGbps: q.unit.Given(), year: r.Draft.Year, Place: r.Place}
}

// LinkIn reads the link whose length is in one cell of a matrix.
func (r Record) LinkIn(from, to string, cell Cell) Link {
	q := r.read("length", "the length to "+to, cell)
	return Link{Span: networks.Span{From: from, To: to, Length: q.value}, HasLength: q.given, Place: r.Place}
}

// Group reads the fields of a risk group. Its spans are one id, or a list that
// is split once the ids are known.
func (r Record) Group() Group {
	group := networks.RiskGroup{ID: r.Name("id"), MTBFHours: r.quantity("mtbf_hours").value, MTTRHours: r.quantity("mttr_hours").value}
	for _, column := range r.Columns["spans"] {
		group.Spans = append(group.Spans, r.Cell(column).parts()...)
	}
	return Group{group, r.Place}
}

// IsQuantity reports whether a cell is a number, with or without a unit.
func IsQuantity(cell string) bool { return table.IsNumber(cell) || measure.IsQuantity(cell) }
