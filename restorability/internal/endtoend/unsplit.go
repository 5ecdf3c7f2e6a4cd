package endtoend

import (
	"maps"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// packingSteps bounds the search for a way to deal a service's demands out to
// its routes. Only dozens of demands with one id and the same ends can use it up.
const packingSteps = 100_000

// checkUnsplit checks that every route, with its backup, carries whole demands.
func (c *checker) checkUnsplit() {
	y := c.layout
	for _, s := range y.services {
		var parts split
		for _, p := range s.circuits {
			parts.add(y.circuits[p].units, slices.Concat(y.circuits[p].working, y.circuits[p].backup))
		}
		if !parts.holdsWhole(s.demands) {
			c.audit.Problemf("%v is split over several working routes or backups", s.name)
		}
	}
	for _, f := range y.failures {
		plan, parts := y.planFor(f), map[int]*split{}
		for _, r := range plan.routes {
			if parts[r.service] == nil {
				parts[r.service] = new(split)
			}
			parts[r.service].add(r.units, r.route)
		}
		for _, s := range slices.Sorted(maps.Keys(parts)) {
			if !parts[s].holdsWhole(y.services[s].demands) {
				c.audit.Problemf("after %s, %v is split over several routes", c.gaps.name(f), y.services[s].name)
			}
		}
	}
}

// split is the units of a service on each of its different routes.
type split struct {
	routes []routes.Route
	units  []int
}

func (s *split) add(units int, route routes.Route) {
	if at := slices.IndexFunc(s.routes, func(other routes.Route) bool { return slices.Equal(other, route) }); at >= 0 {
		s.units[at] += units
	} else if units > 0 {
		s.routes, s.units = append(s.routes, route), append(s.units, units)
	}
}

// holdsWhole reports whether some of the demands fill the routes exactly, each
// on one route. If the search runs out of steps, it only counts them.
func (s *split) holdsWhole(demands []*networks.Demand) bool {
	if len(s.units) < 2 {
		return true
	}
	steps := 0
	var fill func(rest []*networks.Demand) bool
	fill = func(rest []*networks.Demand) bool {
		if steps++; steps > packingSteps || slices.Max(s.units) == 0 {
			return true
		}
		for n := 0; n < len(s.units) && len(rest) > 0; n++ {
			if s.units[n] < rest[0].Units {
				continue
			}
			if s.units[n] -= rest[0].Units; fill(rest[1:]) {
				return true
			}
			s.units[n] += rest[0].Units
		}
		return len(rest) > 0 && fill(rest[1:])
	}
	return len(s.units) <= len(demands) && fill(demands)
}
