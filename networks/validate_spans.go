package networks

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/internal/sphere"
	"github.com/spanplan/spanplan/networks/textfile"
)

func (v *validator) checkSpans() {
	givesWorking := v.GivesWorking()
	for k, s := range v.Spans {
		v.begin("spans", k, s.ID)
		v.lostSpan = !v.checkEnds(s.From, s.To) || v.lostSpan
		v.within("length", s.Length, 0, maxAmount)
		if math.Float64bits(s.Cost) != math.Float64bits(s.Length) { // else the cost is only the default
			v.within("cost", s.Cost, 0, maxAmount)
		}
		v.within("routing_cost", s.RoutingCost, 0, maxAmount)
		v.checkFailureTimes(s.MTBFHours, s.MTTRHours)
		if givesWorking && s.Working == nil {
			v.faultf("id", "gives no working units, though other spans do: give them on every span, 0 if need be, or on none")
		}
		v.checkCapacity(s)
		v.checkCandidate(s)
		v.checkGeometry(s)
	}
}

func (v *validator) checkCapacity(s Span) {
	units := func(field string, units *int) {
		if units != nil {
			v.within(field, float64(*units), 0, MaxUnits)
		}
	}
	units("working", s.Working)
	units("spare", s.Spare)
	units("installed", &s.Installed)
	units("max_capacity", s.MaxCapacity)
	if s.MaxCapacity != nil && *s.MaxCapacity >= 0 && s.Installed > *s.MaxCapacity {
		v.faultf("installed", "has %d units installed, more than its max_capacity of %d: correct one of them", s.Installed, *s.MaxCapacity)
	}
	if len(s.Modules) > maxModules {
		v.faultf("modules", "is over the limit of %d module sizes: remove some", maxModules)
		return
	}
	if s.OneModule && len(s.Modules) == 0 {
		v.faultf("one_module", "may buy one module, but lists none: list them, or remove one_module")
	}
	sizes := map[int]bool{}
	for _, m := range s.Modules {
		v.within("module size", float64(m.Size), 1, MaxUnits)
		v.within("module cost", m.Cost, 0, maxAmount)
		if sizes[m.Size] {
			v.faultf("modules", "has two modules of size %d: keep the cheaper", m.Size)
		}
		sizes[m.Size] = true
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

func notInDegrees(p orb.Point) bool { return !sphere.InDegrees(p) }

func (v *validator) checkGeometry(s Span) {
	if len(s.Geometry) == 0 {
		return
	}
	if odd := slices.IndexFunc(s.Geometry, notInDegrees); odd >= 0 {
		v.faultf("geometry", "has in its geometry %v", sphere.CheckDegrees(s.Geometry[odd]))
		return
	}
	if len(s.Geometry) == 1 {
		v.faultf("geometry", "has a geometry of one point: give two or more, or none")
		return
	}
	from, hasFrom := v.seen["nodes"][s.From]
	to, hasTo := v.seen["nodes"][s.To]
	if !hasFrom || !hasTo {
		return
	}
	// Only the nodes can show a swap where both numbers would pass for a latitude.
	const leastKm, timesCloser = 50, 20
	miss := func(first, last orb.Point) float64 {
		ends := orb.LineString{first, last}
		return math.Min(gap(ends, v.Nodes[from], v.Nodes[to]), gap(ends, v.Nodes[to], v.Nodes[from]))
	}
	first, last := s.Geometry[0], s.Geometry[len(s.Geometry)-1]
	if km := miss(first, last); km > leastKm && km > timesCloser*miss(orb.Point{first[1], first[0]}, orb.Point{last[1], last[0]}) {
		v.faultf("geometry", "has a geometry that meets its nodes only if latitude and longitude are swapped: give the longitude first")
	}
}

func (v *validator) checkRiskGroups() {
	spanIDs := make([]string, len(v.Spans))
	for k, s := range v.Spans {
		spanIDs[k] = s.ID
	}
	for i, group := range v.RiskGroups {
		v.begin("risk_groups", i, group.ID)
		v.checkFailureTimes(group.MTBFHours, group.MTTRHours)
		if len(group.Spans) == 0 {
			v.faultf("spans", "has no spans: list those that fail together, or remove it")
		}
		listed := map[string]bool{}
		for _, id := range group.Spans {
			if v.errs.Full() {
				return
			}
			if _, known := v.seen["spans"][id]; !known {
				v.faultf("spans", "names the unknown span %q: %s", id, textfile.Suggest(id, spanIDs, "use a span's id"))
			} else if listed[id] {
				v.faultf("spans", "lists span %q twice: remove one", id)
			}
			listed[id] = true
		}
	}
}
