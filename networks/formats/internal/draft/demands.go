package draft

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/networks"
)

// roundingSlack keeps a quotient such as 0.3/0.1 from being rounded the wrong way.
const roundingSlack = 1e-12

func (d *Draft) dropLocalDemands() {
	before := len(d.Demands)
	d.Demands = slices.DeleteFunc(d.Demands, func(demand Demand) bool { return !d.Typed && demand.From == demand.To && demand.From != "" })
	if dropped := before - len(d.Demands); dropped > 0 {
		d.Notef("dropped %s from a node to itself", Count(dropped, "demand"))
	}
}

// mergeDemands adds up the traffic that is repeated in one direction. Since a
// unit is two-way, it then takes the larger direction.
func (d *Draft) mergeDemands() {
	type way struct {
		from, to string
		class    networks.Class
	}
	traffic := make(map[way]float64, len(d.Demands))
	for _, demand := range d.Demands {
		traffic[way{demand.From, demand.To, demand.Class}] += demand.Traffic
	}
	if repeated := len(d.Demands) - len(traffic); repeated > 0 {
		d.Notef("added %s to an earlier one in the same direction", Count(repeated, "repeated demand"))
	}
	merged, bothWays := d.Demands[:0], 0
	for _, demand := range d.Demands {
		forth, back := way{demand.From, demand.To, demand.Class}, way{demand.To, demand.From, demand.Class}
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

func (d *Draft) countUnits(unit float64) []networks.Demand {
	var demands []networks.Demand
	rounded, asked, given := 0, 0.0, 0.0
	for _, demand := range d.Demands {
		exact := demand.Traffic / unit
		units := max(1, math.Ceil(exact*(1-roundingSlack)))
		if units > exact*(1+roundingSlack) {
			rounded++
		}
		asked, given = asked+exact, given+units
		demands = append(demands, networks.Demand{From: demand.From, To: demand.To, Units: int(min(units, networks.MaxUnits+1)), Class: demand.Class})
	}
	switch {
	case given > 1.1*asked:
		d.Notef("rounding up to whole units of %v adds %.0f%% to the traffic: give a smaller --unit, and buy whole wavelengths with --modules", unit, 100*(given/asked-1))
	case rounded > 0 && unit == 1:
		d.Notef("rounded %s up to whole units; --unit sets the traffic that one unit carries", Count(rounded, "demand"))
	case rounded > 0:
		d.Notef("rounded %s up to whole units of %v", Count(rounded, "demand"), unit)
	}
	return demands
}
