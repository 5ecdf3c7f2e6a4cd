package networks

import (
	"math"
	"strings"

	"github.com/spanplan/spanplan/networks/textfile"
)

// leastTarget catches a target that was given as a share, such as 0.9999.
const leastTarget = 1

func (v *validator) checkService(d Demand) {
	v.checkName("id", d.ID)
	if err := d.Protection.check(); err != nil {
		v.faultf("protection", "has the %v", err)
	}
	v.within("max_latency_ms", d.MaxLatencyMs, 0, maxAmount)
	if target := d.AvailabilityTarget; target != 0 && !(target > leastTarget && target < 100) {
		v.faultf("availability_target", "has the availability target %v: give a percentage below 100, such as 99.99", target)
	}
	if d.Traffic != 0 && math.Ceil(d.Traffic) != float64(d.Units) {
		v.faultf("traffic", "has traffic %v, which does not round up to its %d units: correct it, or remove it", d.Traffic, d.Units)
	}
	if d.Fixed != nil {
		v.checkRoute(d, "working", d.Fixed.Working)
		if len(d.Fixed.Backup) > 0 {
			v.checkRoute(d, "backup", d.Fixed.Backup)
		}
	}
	if len(d.later()) >= MaxYears {
		v.faultf("forecast", "is over the limit of %d years: shorten its forecast", MaxYears)
		return
	}
	for _, units := range d.later() {
		v.within("forecast", float64(units), 0, MaxUnits)
	}
}

func (v *validator) checkCandidate(s Span) {
	if !s.Candidate() {
		return
	}
	v.within("build_cost", *s.BuildCost, 0, maxAmount)
	if valueOr(s.Working, 0) > 0 || valueOr(s.Spare, 0) > 0 {
		v.faultf("build_cost", "is yet to be built, but has working or spare units: remove them, or its build cost")
	}
}

func (v *validator) checkEquipment() {
	if len(v.Equipment) > maxModules {
		v.errs.Addf(textfile.Place{}, "the equipment is over the limit of %d items: remove some", maxModules)
		return
	}
	named := map[string]bool{}
	for i, item := range v.Equipment {
		v.list, v.index, v.id = "equipment", i, item.Name
		switch {
		case strings.TrimSpace(item.Name) == "":
			v.faultf("name", `has no "name": give it one, such as 400G`)
		case v.checkName("name", item.Name) && named[item.Name]:
			v.faultf("name", "is listed twice: give each item its own name")
		}
		named[item.Name] = true
		v.within("size", float64(item.Size), 1, MaxUnits)
		v.within("cost", item.Cost, 0, maxAmount)
		v.within("cost_per_km", item.CostPerKm, 0, maxAmount)
		v.within("reach_km", item.ReachKm, 0, maxAmount)
	}
}
