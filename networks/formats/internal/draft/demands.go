package draft

import (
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
		switch demand := &d.Demands[i]; {
		case demand.inGbps:
			demand.Traffic, rated = demand.Traffic/scale.gbps(), true
		case !scale.counted:
			demand.Traffic, bare = demand.Traffic/scale.bare(d), true
		}
	}
	switch {
	case rated && !scale.named && scale.rate.Size != 1:
		d.Notef("one unit carries %v, since the demands are in %s; --unit also takes a rate, such as 100G", scale, scale.rate.Name)
	case bare && scale.rate.Given() && !d.BareTraffic.Given():
		d.Notef("the demands have no unit, so they were taken to be in %s; one unit carries %v", scale.rate.Name, scale)
	case scale.counted && len(d.Demands) > 0:
		d.Notef("took each of the demands' %s for one unit of %v", d.traffic.countedAs, scale)
	}
}

// mergeDemands adds up the traffic that is repeated in one direction. Since a
// unit is two-way, it then takes the larger direction.
func (d *Draft) mergeDemands() {
	type way struct {
		from, to string
		service  networks.Demand
	}
	traffic := make(map[way]float64, len(d.Demands))
	for _, demand := range d.Demands {
		traffic[way{demand.From, demand.To, demand.Service}] += demand.Traffic
	}
	if repeated := len(d.Demands) - len(traffic); repeated > 0 {
		d.Notef("added %s to an earlier one in the same direction", Count(repeated, "repeated demand"))
	}
	merged, bothWays := d.Demands[:0], 0
	for _, demand := range d.Demands {
		forth, back := way{demand.From, demand.To, demand.Service}, way{demand.To, demand.From, demand.Service}
		if traffic[forth] == 0 {
			continue
		}
		if traffic[back] > 0 && forth != back {
			bothWays++
		}
		demand.Traffic = max(traffic[forth], traffic[back])
		merged = append(merged, demand)
		delete(traffic, forth)
		delete(traffic, back)
	}
	if d.Demands = merged; bothWays > 0 {
		d.Notef("%s given in both directions: took the larger, since a unit is two-way", Count(bothWays, "demand"))
	}
}

func (d *Draft) countUnits(scale Scale) []networks.Demand {
	var demands []networks.Demand
	rounded := 0
	for _, demand := range d.Demands {
		units := max(1, roundUp(demand.Traffic))
		if units != roundDown(demand.Traffic) {
			rounded++
		}
		counted := demand.Service
		counted.From, counted.To, counted.Units = demand.From, demand.To, clamped(units)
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
		asked, rounded = asked+demand.Traffic, rounded+max(1, roundUp(demand.Traffic*parts))/parts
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
	d.Notef("rounding the demands up to whole units of %v adds %.0f%% to the traffic (%.7g becomes %.7g), and the design pays for it. "+
		"If small demands can share a unit, give --unit %s, and design with --modules %.0f:1 to buy the same capacity at the same price",
		scale, 100*d.addedByRounding(1), asked*scale.amount, rounded*scale.amount, finer.flag(), parts)
}
