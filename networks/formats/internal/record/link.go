package record

import (
	"strings"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/internal/shape"
)

const portsOnASpan = 2

// Link reads the fields of a span.
func (r Record) Link() draft.Link {
	length := r.quantity("length")
	link := draft.Link{Place: r.Place, HasLength: length.given, Groups: r.list("risk_groups"), Span: networks.Span{
		ID: r.Name("id"), From: r.Name("from"), To: r.Name("to"), Length: length.value,
		MTBFHours: r.quantity("mtbf_hours").value, MTTRHours: r.quantity("mttr_hours").value,
	}}
	link.Geometry = r.geometry(length.given)
	r.readPrices(&link)
	r.readBuildCost(&link)
	link.OneModule = r.isYes("one_module")
	for _, field := range draft.CapacityFields {
		switch q := r.quantity(field); {
		case q.given && q.unit.Given():
			link.Rates = append(link.Rates, draft.Rate{Field: field, Gbps: q.value})
		case q.given:
			if word := countWord(r.Columns[field][0].Heading); word != "" && word != "units" {
				r.Draft.CountedCapacity = r.Columns[field][0].Heading
			}
			link.SetUnits(field, r.whole(field, q.value))
		}
	}
	modules := r.list("modules")
	if len(modules) > draft.MostListed || len(link.Groups) > draft.MostListed {
		r.Draft.Errs.Addf(r.Place, "the span is over the limit of %d modules or risk groups: remove some", draft.MostListed)
		modules, link.Groups = nil, nil
	}
	r.readModules(&link, modules)
	return link
}

func (r Record) readPrices(link *draft.Link) {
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
				link.CostPerGbps += q.value
			case perKm:
				link.CostPerKm += q.value
			default:
				link.Cost += q.value
			}
		}
	}
}

// readBuildCost makes the link a candidate. In a planner's own column, a cost
// of 0 is the way to say that a span is there already.
func (r Record) readBuildCost(link *draft.Link) {
	for _, field := range []string{"build_cost", "build_cost_per_km"} {
		for _, column := range r.Columns[field] {
			q := r.read(field, field, r.Cell(column))
			if _, status := r.status(); !q.given || q.value == 0 && column.Heading != "build_cost" && !r.Offers && !isPlanned(status) {
				continue
			}
			if link.BuildCost == nil {
				link.BuildCost = new(0.0)
			}
			if field == "build_cost_per_km" || q.unit.Per == measure.Length {
				link.BuildCostPerKm += q.value
			} else {
				*link.BuildCost += q.value
			}
		}
	}
}

func (r Record) readModules(link *draft.Link, modules []string) {
	r.Parse = nil // commas part the modules, so their costs have decimal points
	for _, module := range modules {
		size, price, _ := strings.Cut(module, ":")
		q, cost := r.read("modules", "module size", Cell{Text: strings.TrimSpace(size), Unit: r.Columns["modules"][0].Unit}), r.read("cost", "module cost", Cell{Text: strings.TrimSpace(price)})
		switch {
		case !q.given || !cost.given:
			r.Draft.Errs.Addf(r.Place, "cannot read the module %q: write size:cost, as in 12:100; 48:300", module)
			return
		case q.unit.Given():
			link.RateModules = append(link.RateModules, draft.Offer{Capacity: q.value, Cost: cost.value})
		default:
			link.Modules = append(link.Modules, networks.Module{Size: r.whole("module size", q.value), Cost: cost.value})
		}
	}
}

// LinkIn reads the link whose length is in one cell of a matrix.
func (r Record) LinkIn(from, to string, cell Cell) draft.Link {
	q := r.read("length", "the length to "+to, cell)
	return draft.Link{Span: networks.Span{From: from, To: to, Length: q.value}, HasLength: q.given, Place: r.Place}
}

// geometry reads a span's route from well-known text. A span that has its length
// can do without one that is of no use.
func (r Record) geometry(hasLength bool) orb.LineString {
	text := r.Name("geometry")
	if draft.IsBlank(text) {
		return nil
	}
	line, err := shape.ParseLine(text)
	switch {
	case err == nil:
	case hasLength || !shape.IsWKT(text):
		r.Draft.Listf(r.label(), "ignored geometries that are not a LINESTRING in longitude and latitude, on these spans")
	default:
		r.Draft.Errs.Addf(r.Place, "%v", err)
	}
	return line
}
