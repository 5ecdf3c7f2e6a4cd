package draft

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
)

// notableRounding is the share of the traffic that rounding may add before the user is warned.
const notableRounding = 0.1

func (d *Draft) dropLocalDemands() {
	d.Demands = slices.DeleteFunc(d.Demands, func(demand Demand) bool {
		local := !d.Typed && demand.From == demand.To && demand.From != ""
		if local {
			d.Listf(demand.From, "dropped the demands from these nodes to themselves")
		}
		return local
	})
}

// convertDemands counts the traffic in units, which need not yet be whole.
func (d *Draft) convertDemands(scale Scale) {
	rated, bare := false, false
	for i := range d.Demands {
		demand, unit := &d.Demands[i], 1.0
		if demand.InGbps {
			unit, rated = scale.gbps(), true
		} else if !scale.counted {
			unit, bare = scale.bare(d), true
		}
		demand.Traffic /= unit
		for year := range demand.Later {
			demand.Later[year] /= unit
		}
	}
	switch {
	case rated && !scale.named && scale.rate.Size != 1 && !scale.inTraffic:
		d.Notef("one unit carries %v, since the demands are in %s; --unit also takes a rate, such as 100G", scale, scale.rate.Name)
	case bare && scale.rate.Given() && !d.BareTraffic.Given():
		d.Notef("the demands have no unit, so they were taken to be in %s; one unit carries %v", scale.rate.Name, scale)
	case scale.counted && len(d.Demands) > 0:
		d.Notef("took each of the demands' %s for one unit of %v", d.CountedAs, scale)
	}
}

// way is all that two demands must share to be added up.
type way struct {
	from, to string
	service  networks.Demand
}

func (demand Demand) way() way { return way{demand.From, demand.To, demand.Service} }

// mergeDemands adds up the traffic that is repeated in one direction. Since a
// unit is two-way, it then takes the larger direction. Demands with ids stay apart.
func (d *Draft) mergeDemands() {
	var sums []Demand
	position := make(map[way]int, len(d.Demands))
	for _, demand := range d.Demands {
		if i, repeated := position[demand.way()]; repeated && demand.Service.ID == "" {
			sums[i].combine(demand, func(a, b float64) float64 { return a + b })
		} else {
			position[demand.way()], sums = len(sums), append(sums, demand)
		}
	}
	if repeated := len(d.Demands) - len(sums); repeated > 0 {
		d.Notef("added %s to an earlier one in the same direction", Count(repeated, "repeated demand"))
	}
	d.Demands = d.Demands[:0]
	for i, demand := range sums {
		switch back, reversed := position[way{demand.To, demand.From, demand.Service}]; {
		case !reversed || back == i || demand.Service.ID != "":
		case back < i:
			continue
		default:
			demand.combine(sums[back], math.Max)
		}
		d.Demands = append(d.Demands, demand)
	}
	if bothWays := len(sums) - len(d.Demands); bothWays > 0 {
		d.Notef("%s given in both directions: took the larger, since a unit is two-way", Count(bothWays, "demand"))
	}
	d.noteNamedReverses()
}

// noteNamedReverses is for a list that gives each direction of a service an id.
func (d *Draft) noteNamedReverses() {
	type flow struct {
		from, to string
		traffic  float64
	}
	listed, mirrored := map[flow]bool{}, 0
	for _, demand := range d.Demands {
		if demand.Service.ID == "" {
			continue
		}
		if listed[flow{demand.From, demand.To, demand.Traffic}] = true; listed[flow{demand.To, demand.From, demand.Traffic}] {
			mirrored++
		}
	}
	if mirrored > 0 {
		d.Notef("%s listed in both directions, with ids: each is a two-way service, so both are carried; to merge them, ignore the ids with --column", Count(mirrored, "demand"))
	}
}

func (d *Draft) countUnits(scale Scale) []networks.Demand {
	var demands []networks.Demand
	rounded := 0
	for _, demand := range d.Demands {
		counted := demand.Service
		counted.From, counted.To, counted.Units, counted.Traffic, counted.Forecast = demand.From, demand.To, clamped(roundUp(demand.Traffic)), 0, nil
		if roundUp(demand.Traffic) != roundDown(demand.Traffic) {
			if rounded++; scale.inTraffic && math.Ceil(measure.Tidy(demand.Traffic)) == float64(counted.Units) {
				counted.Traffic = measure.Tidy(demand.Traffic)
			}
		}
		if len(demand.Later) > 0 {
			counted.Forecast = &networks.Forecast{}
			for _, traffic := range demand.Later {
				*counted.Forecast = append(*counted.Forecast, clamped(roundUp(traffic)))
			}
		}
		demands = append(demands, counted)
	}
	switch {
	case d.addedByRounding(1) > notableRounding:
		d.noteRounding(scale)
	case rounded > 0 && scale.amount == 1 && !scale.rate.Given():
		d.Notef("rounded %s up to whole units; --unit sets the traffic that one unit carries", Count(rounded, "demand"))
	case rounded > 0:
		d.Notef("rounded %s up to whole units of %v", Count(rounded, "demand"), scale)
	}
	return demands
}

// totals gives the units that are asked for, and those that result from rounding up to a part of a unit.
func (d *Draft) totals(parts float64) (asked, rounded float64) {
	for _, demand := range d.Demands {
		asked, rounded = asked+demand.Traffic, rounded+roundUp(demand.Traffic*parts)/parts
	}
	return asked, rounded
}

func (d *Draft) addedByRounding(parts float64) float64 {
	if asked, rounded := d.totals(parts); asked > 0 {
		return measure.Tidy(rounded/asked) - 1 - roundingSlack
	}
	return 0
}

// noteRounding finds the largest part of a unit that rounding does not inflate.
func (d *Draft) noteRounding(scale Scale) {
	parts := 10.0
	for parts < 1e6 && d.addedByRounding(parts) > notableRounding {
		parts *= 10
	}
	asked, rounded := d.totals(1)
	finer := scale
	finer.amount /= parts
	advice := fmt.Sprintf("If small demands can share a unit, give --unit %s, and design with --modules %.0f:1 to buy the same capacity at the same price", finer.flag(), parts)
	if scale.inTraffic {
		advice = "Give --unit " + finer.flag() + " to count more finely"
	}
	d.Notef("rounding the demands up to whole units of %v adds %.0f%% to the traffic (%.7g becomes %.7g), and the design pays for it. %s",
		scale, 100*d.addedByRounding(1), asked*scale.amount, rounded*scale.amount, advice)
}

// DemandOf returns a network's demand as traffic to be counted again.
func DemandOf(service networks.Demand) Demand {
	demand := Demand{From: service.From, To: service.To, Traffic: cmp.Or(service.Traffic, float64(service.Units)), Service: service}
	for _, units := range orZero(service.Forecast) {
		demand.Later = append(demand.Later, float64(units))
	}
	return demand
}
