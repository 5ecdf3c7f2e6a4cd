package networks

import "math"

// leastTarget catches a target that was given as a share, such as 0.9999.
const leastTarget = 1

func (v *validator) checkDemands() {
	part, total := v.parts(), 0.0
	v.list = "demands"
	for i, d := range v.Demands {
		v.index = i
		if v.checkEnds(d.From, d.To) && !v.lostSpan && !d.Empty() && part[d.From] != part[d.To] {
			v.faultf("to", "is unreachable, since no chain of spans joins the two: add a span, or remove the demand")
		}
		if d.Units < 0 {
			v.faultf("units", "has negative units %d: give 0 or more", d.Units)
		}
		if d.Class < 0 || int(d.Class) >= len(classNames) {
			v.faultf("class", "has the unknown %v: use platinum, gold, silver, bronze or economy", d.Class)
		}
		v.checkService(d)
		before := total
		if total += float64(max(d.Units, 0)); total > MaxUnits && before <= MaxUnits {
			v.faultf("units", "takes the total over the limit of %d units: count traffic in a larger unit", MaxUnits)
		}
	}
}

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

// checkRoute wants a chain of spans between the demand's ends that visits no node twice.
func (v *validator) checkRoute(d Demand, name string, route []string) {
	at, visited := d.From, map[string]bool{d.From: true}
	for _, id := range route {
		k, known := v.seen["spans"][id]
		if !known {
			v.faultf("fixed", "has the unknown span %.80q in its %s route: use a span's id", id, name)
			return
		}
		next := map[string]string{v.Spans[k].From: v.Spans[k].To, v.Spans[k].To: v.Spans[k].From}[at]
		if next == "" || visited[next] {
			v.faultf("fixed", "has a %s route that cannot go on from %q by span %q: list its spans in order, passing no node twice", name, at, id)
			return
		}
		at, visited[next] = next, true
	}
	if at != d.To {
		v.faultf("fixed", "has a %s route that ends at %q: list its spans all the way", name, at)
	}
}
