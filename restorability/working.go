package restorability

import (
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// ClassUnits is a number of units of each class, indexed by networks.Class.
type ClassUnits [networks.Economy + 1]int

// Total is the sum over the classes.
func (u ClassUnits) Total() int {
	sum := 0
	for _, units := range u {
		sum += units
	}
	return sum
}

// mostUnits keeps sums of units exact, as integers and as floats.
const mostUnits = min(1e12, math.MaxInt/1000)

func countable(units int) bool { return units >= 0 && units <= mostUnits }

// checkShape finds what would make it senseless to look further.
func checkShape(d *design.Design) error {
	malformed := func(format string, args ...any) error { return malformedError{fmt.Errorf(format, args...)} }
	known := []design.Model{
		design.SCP, design.MSCP, design.JCP, design.MJCP, design.DFMC, design.DFMR,
		design.MRCP, design.QoP, design.PCycle, design.Ring, design.Given,
	}
	if !slices.Contains(known, d.Model) {
		return malformed("the model %q is unknown", d.Model)
	}
	if len(d.Spans) != len(d.Network.Spans) {
		return malformed("the design has %d spans, but its network has %d", len(d.Spans), len(d.Network.Spans))
	}
	for k, span := range d.Spans {
		if id := d.Network.Spans[k].ID; span.ID != id {
			return malformed("span %d of the design is %q, but in its network it is %q", k+1, span.ID, id)
		}
		if !countable(span.Working) || !countable(span.Spare) {
			return malformed("span %s has %d working and %d spare units: each must be from 0 to %d", span.ID, span.Working, span.Spare, int(mostUnits))
		}
	}
	return nil
}

// loading is what a design puts on each span.
type loading struct {
	model   design.Model
	working []ClassUnits
	spare   []int
	// usable is the spare, and the working units that restoration may seize.
	usable []int
}

// newLoading takes each span's classes from the working routes. Where those
// do not account for its working units, they all count as gold.
func newLoading(d *design.Design, routed []ClassUnits) *loading {
	l := &loading{model: d.Model, working: slices.Clone(routed)}
	for k, span := range d.Spans {
		if routed[k].Total() != span.Working {
			l.working[k] = ClassUnits{networks.Gold: span.Working}
		}
		usable := span.Spare
		for class, units := range l.working[k] {
			if d.Model.Seizes(networks.Class(class)) {
				usable += units
			}
		}
		l.spare, l.usable = append(l.spare, span.Spare), append(l.usable, usable)
	}
	return l
}

// promised gives the units on each span that must survive a number of cuts.
func (l *loading) promised(cuts int) []int {
	promised := make([]int, len(l.working))
	for k := range promised {
		for class, units := range l.working[k] {
			if l.model.CutsSurvived(networks.Class(class)) >= cuts {
				promised[k] += units
			}
		}
	}
	return promised
}

func routeOf(g *routes.Graph, route routes.Route, ids []string) (routes.Route, error) {
	for _, id := range ids {
		k, found := g.Span(id)
		if !found {
			return nil, fmt.Errorf("there is no span %q", id)
		}
		route = append(route, k)
	}
	return route, nil
}

// routeReader reads one stored route after another. Successive routes from one
// node mostly start alike, above all on long chains, so it looks up only the
// spans after their common start, and lets them share memory.
type routeReader struct {
	graph *routes.Graph
	from  string
	ids   []string
	route routes.Route
	nodes []int // nodes[n] is reached after n spans, or is −1 once the route has a gap
}

// read returns a route, and whether it leads from one node to the other.
func (r *routeReader) read(from, to string, ids []string) (route routes.Route, joins bool, err error) {
	if r.nodes == nil || from != r.from {
		start, found := r.graph.Node(from)
		if !found {
			start = -1
		}
		r.from, r.ids, r.route, r.nodes = from, nil, nil, append(r.nodes[:0], start)
	}
	same := 0
	for same < min(len(ids), len(r.ids)) && ids[same] == r.ids[same] {
		same++
	}
	if same < len(ids) {
		if same < len(r.ids) {
			r.route, r.nodes = slices.Clip(r.route[:same]), r.nodes[:same+1]
		}
		if route, err = routeOf(r.graph, r.route, ids[same:]); err != nil {
			r.nodes = nil
			return nil, false, err
		}
		r.ids, r.route = ids, route
		for _, k := range route[same:] {
			next, node := -1, r.nodes[len(r.nodes)-1]
			if a, b := r.graph.Ends(k); node == a || node == b {
				next = r.graph.Across(k, node)
			}
			r.nodes = append(r.nodes, next)
		}
	}
	end, found := r.graph.Node(to)
	return slices.Clip(r.route[:len(ids)]), found && len(ids) > 0 && r.nodes[len(ids)] == end, nil
}

// routedLoads sums the sound working routes, and reports the others.
func routedLoads(g *routes.Graph, d *design.Design, problemf func(string, ...any)) []ClassUnits {
	loads := make([]ClassUnits, g.NumSpans())
	reader := routeReader{graph: g}
	for _, w := range d.WorkingRoutes {
		switch route, joins, err := reader.read(w.From, w.To, w.Spans); {
		case err != nil:
			problemf("the working route from %s to %s is faulty: %v", w.From, w.To, err)
		case !countable(w.Units) || w.Class < 0 || w.Class > networks.Economy:
			problemf("the working route from %s to %s cannot carry %d %v units", w.From, w.To, w.Units, w.Class)
		case !joins:
			problemf("the working route %v does not lead from %s to %s", w.Spans, w.From, w.To)
		default:
			for _, k := range route {
				loads[k][w.Class] += w.Units
			}
		}
	}
	return loads
}

func (a *audit) checkWorking() {
	d := a.design
	routed := routedLoads(a.graph, d, a.problemf)
	a.loading = newLoading(d, routed)
	if d.Model == design.Given || d.Network.GivesWorking() && !d.Model.Joint() {
		a.checkGivenWorking()
		return
	}
	a.checkDemands()
	for k, span := range d.Spans {
		if units := routed[k].Total(); units != span.Working {
			a.problemf("span %s has %d working units, but the working routes put %d on it", span.ID, span.Working, units)
		}
	}
}

func (a *audit) checkGivenWorking() {
	if len(a.design.WorkingRoutes) > 0 && a.model != design.Given {
		a.problemf("the design has working routes, although its network gives the working units")
	}
	if !a.network.GivesWorking() {
		return
	}
	for k, span := range a.design.Spans {
		given := 0
		if units := a.network.Spans[k].Working; units != nil {
			given = *units
		}
		if span.Working != given {
			a.problemf("span %s has %d working units, but the network gives it %d", span.ID, span.Working, given)
		}
	}
}

func (a *audit) checkDemands() {
	type relation struct {
		from, to string
		class    networks.Class
	}
	type balance struct {
		relation
		asked, carried int
	}
	var balances []balance
	index := make(map[relation]int, len(a.network.Demands))
	find := func(from, to string, class networks.Class) *balance {
		key := relation{min(from, to), max(from, to), class}
		at, found := index[key]
		if !found {
			at, index[key] = len(balances), len(balances)
			balances = append(balances, balance{relation: key})
		}
		return &balances[at]
	}
	for _, demand := range a.network.Demands {
		find(demand.From, demand.To, demand.Class).asked += demand.Units
	}
	for _, w := range a.design.WorkingRoutes {
		find(w.From, w.To, w.Class).carried += w.Units
	}
	for _, b := range balances {
		if b.asked != b.carried {
			a.problemf("the %v demand between %s and %s is %d, but its working routes carry %d", b.class, b.from, b.to, b.asked, b.carried)
		}
	}
}
