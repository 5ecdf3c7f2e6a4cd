package endtoend

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/routes"
)

// layout is a design's sound routes, in positions. It does not change.
type layout struct {
	loading *loading.Loading
	traffic *loading.Traffic
	// circuits is in the order of traffic.Routes.
	circuits []circuit
	services []service
	named    map[serviceName]int
	// pool is the spare that 1+1 backups leave for shared use. It is negative
	// where they do not fit.
	pool []int
	// failures has each failure to survive once, and plans their stored plans. The
	// failures include candidates that are not built, and the plans' keys do not.
	failures []networks.Failure
	plans    map[failureKey]*rerouting
	// releases says that a restored circuit frees its working route on leaving it.
	releases bool
}

// circuit is units that share a working route and a protection.
type circuit struct {
	service, units  int
	protection      networks.Protection
	working, backup routes.Route
	// reserved has the backup's spans that take spare: those off the working route.
	reserved []int
}

// service is the demands that agree in id and ends. Plans do not tell them apart.
type service struct {
	name     serviceName
	from, to int
	circuits []int
	// demands includes those that run the other way, since a file may list a route
	// from either end. The limit is the strictest of them all.
	demands []*networks.Demand
	limit   limit
}

type serviceName struct{ id, from, to string }

func (n serviceName) reversed() serviceName { return serviceName{n.id, n.to, n.from} }

// unordered is the same for a name and its reverse.
func (n serviceName) unordered() serviceName {
	return serviceName{n.id, min(n.from, n.to), max(n.from, n.to)}
}

func (n serviceName) String() string {
	if n.id == "" {
		return fmt.Sprintf("the demand from %s to %s", n.from, n.to)
	}
	return fmt.Sprintf("%s (%s to %s)", n.id, n.from, n.to)
}

// readLayout reports the faulty backups and plans, and leaves them out.
func readLayout(l *loading.Loading, problemf loading.Problemf) *layout {
	traffic, _ := l.Traffic() // faulty working routes are reported with the loading
	d := l.Design
	y := &layout{loading: l, traffic: traffic, named: map[serviceName]int{}, pool: slices.Clone(l.Spare), releases: d.Options.StubRelease || l.Traits.Rearranges}
	for p, w := range traffic.Routes {
		stored := loading.Stored(traffic, p)
		name := serviceName{stored.Demand, stored.From, stored.To}
		s, found := y.named[name]
		if !found {
			from, _ := l.Graph.Node(name.from)
			to, _ := l.Graph.Node(name.to)
			s, y.named[name] = len(y.services), len(y.services)
			y.services = append(y.services, service{name: name, from: from, to: to, limit: limit{d.Options.MaxHops, d.Options.MaxLength}})
		}
		y.services[s].circuits = append(y.services[s].circuits, p)
		y.circuits = append(y.circuits, circuit{service: s, units: w.Units, protection: stored.Protection, working: w.Spans})
	}
	for n := range d.Network.Demands {
		demand := &d.Network.Demands[n]
		name := serviceName{demand.ID, demand.From, demand.To}
		for _, name := range []serviceName{name, name.reversed()} {
			if s, found := y.named[name]; found && demand.Units > 0 {
				y.services[s].demands = append(y.services[s].demands, demand)
				y.services[s].limit.length = loading.Stricter(y.services[s].limit.length, d.Options.LatencyKm(*demand))
			}
		}
	}
	for p := range y.circuits {
		y.readCircuit(&y.circuits[p], loading.Stored(traffic, p).Backup, problemf)
	}
	y.readPlans(problemf)
	return y
}

// find returns the service of a name, or else the one that runs the other way.
func (y *layout) find(name serviceName) (s int, reversed, found bool) {
	if s, found = y.named[name]; found {
		return s, false, true
	}
	s, found = y.named[name.reversed()]
	return s, true, found
}

func (y *layout) readCircuit(c *circuit, backup []string, problemf loading.Problemf) {
	s := &y.services[c.service]
	if err := s.limit.check(y.loading.Graph, c.working); err != nil {
		problemf("the working route of %v %v", s.name, err)
	}
	if len(backup) == 0 {
		return
	}
	route, err := y.readRoute(s, backup, false)
	if !c.protection.HasBackup() {
		err = fmt.Errorf("is of no use under the protection %q", c.protection)
	}
	if err != nil {
		problemf("the backup %v of %v %v", backup, s.name, err)
		return
	}
	c.backup = route
	for _, k := range route {
		if !slices.Contains(c.working, k) {
			c.reserved = append(c.reserved, k)
		}
	}
	if c.protection == networks.Dedicated {
		add(y.pool, -c.units, c.reserved)
	}
}

// readRoute returns a route between a service's ends that keeps to its limits.
func (y *layout) readRoute(s *service, ids []string, reversed bool) (routes.Route, error) {
	g := y.loading.Graph
	route, err := loading.RouteOf(g, ids)
	if err != nil {
		return nil, fmt.Errorf("is faulty: %w", err)
	}
	if reversed {
		slices.Reverse(route)
	}
	if !loading.Joins(g, route, s.from, s.to) {
		return nil, errors.New("does not lead from one of its ends to the other")
	}
	return route, s.limit.check(g, route)
}

// add adds units to the count of each of the spans.
func add(counts []int, units int, spans []int) {
	for _, k := range spans {
		counts[k] += units
	}
}
