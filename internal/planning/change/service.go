package change

import (
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// service is all the demands that agree in id and ends.
type service struct {
	key      key
	from, to string
	units    int
	routes   []design.WorkingRoute
}

func servicesIn(n *networks.Network) (services []service) {
	at := map[key]int{}
	for _, d := range n.Demands {
		k := keyOf(d.ID, d.From, d.To)
		if _, seen := at[k]; !seen {
			at[k], services = len(services), append(services, service{key: k, from: d.From, to: d.To})
		}
		services[at[k]].units += d.Units
	}
	return services
}

func servicesOf(d *design.Design) []service {
	services, routes := servicesIn(d.Network), map[key][]design.WorkingRoute{}
	for _, route := range d.WorkingRoutes {
		k := keyOf(route.Demand, route.From, route.To)
		routes[k] = append(routes[k], route)
	}
	for i := range services {
		services[i].routes = routes[services[i].key]
	}
	return services
}

// matchServices matches by id and ends, then by any looser likeness, then by ends.
func matchServices(old, now []service, looser ...func(key) (key, bool)) []int {
	return match(serviceKeys(old), serviceKeys(now), append(looser, byEnds)...)
}

func serviceKeys(services []service) []key {
	keys := make([]key, len(services))
	for i, s := range services {
		keys[i] = s.key
	}
	return keys
}

// byLoneID matches services by an id that neither side repeats, as when a
// customer moves.
func byLoneID(old, now []service) func(key) (key, bool) {
	repeated := map[string]bool{"": true}
	for _, services := range [][]service{old, now} {
		seen := map[string]bool{}
		for _, s := range services {
			repeated[s.key.id] = repeated[s.key.id] || seen[s.key.id]
			seen[s.key.id] = true
		}
	}
	return func(k key) (key, bool) { return key{id: k.id}, !repeated[k.id] }
}
