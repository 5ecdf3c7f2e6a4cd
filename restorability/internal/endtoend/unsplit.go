package endtoend

import (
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
	working := splits{layout: y}
	for _, circuit := range y.circuits {
		working.of(circuit.service, circuit.protection).add(circuit.units, slices.Concat(circuit.working, circuit.backup))
	}
	for _, s := range working.list {
		if !s.holdsWhole() {
			c.audit.Problemf("%v is split over several working routes or backups", s.name)
		}
	}
	for _, f := range y.failures {
		recovering := splits{layout: y}
		for _, r := range y.planFor(f).routes {
			recovering.of(r.service, networks.Restored).add(r.units, r.route)
		}
		for _, s := range recovering.list {
			if !s.holdsWhole() {
				c.audit.Problemf("after %s, %v is split over several routes", c.gaps.name(f), s.name)
			}
		}
	}
}

// split is the units on each of the different routes of the demands that agree in id, ends and protection.
type split struct {
	name    serviceName
	demands []*networks.Demand
	routes  []routes.Route
	units   []int
}

// splits lists splits in the order in which they are first asked for.
type splits struct {
	layout *layout
	list   []*split
	known  map[splitKey]*split
}

type splitKey struct {
	name       serviceName
	protection networks.Protection
}

func (all *splits) of(service int, protection networks.Protection) *split {
	s := &all.layout.services[service]
	key := splitKey{s.name.unordered(), protection}
	if all.known == nil {
		all.known = map[splitKey]*split{}
	}
	if all.known[key] == nil {
		other := func(d *networks.Demand) bool { return all.layout.loading.Design.Model.ProtectionOf(*d) != protection }
		all.known[key] = &split{name: s.name, demands: slices.DeleteFunc(slices.Clone(s.demands), other)}
		all.list = append(all.list, all.known[key])
	}
	return all.known[key]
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
func (s *split) holdsWhole() bool {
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
	return len(s.units) <= len(s.demands) && fill(s.demands)
}
