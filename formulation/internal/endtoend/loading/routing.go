package loading

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
)

// flow is whole units of a commodity on a route. Routes are never changed, so flows may share them.
type flow struct {
	route routes.Route
	units int
}

// routing carries the commodities in whole units. It buys on each span the least that holds the load.
type routing struct {
	p     *problem
	flows [][]flow
	load  []int
}

func newRouting(p *problem) *routing {
	return &routing{p, make([][]flow, len(p.commodities)), make([]int, len(p.stairs))}
}

func (r *routing) clone() *routing {
	c := &routing{r.p, make([][]flow, len(r.flows)), slices.Clone(r.load)}
	for i, flows := range r.flows {
		c.flows[i] = slices.Clone(flows)
	}
	return c
}

// add puts units of commodity i on a route, or takes them off if they are negative.
func (r *routing) add(i int, route routes.Route, units int) {
	for _, k := range route {
		r.load[k] += units
	}
	j := slices.IndexFunc(r.flows[i], func(f flow) bool { return slices.Equal(f.route, route) })
	if j < 0 {
		r.flows[i] = append(r.flows[i], flow{route, units})
	} else if r.flows[i][j].units += units; r.flows[i][j].units == 0 {
		r.flows[i] = slices.Delete(r.flows[i], j, j+1)
	}
}

// cost is that of the design, less the charges that none avoids, and with a penalty for passing a limit.
func (r *routing) cost() float64 {
	cost := -r.p.leastToll
	for k, load := range r.load {
		cost += r.p.price(k, load) + r.p.toll[k]*float64(load)
	}
	return cost
}

// levels returns what each span buys.
func (r *routing) levels() []int {
	levels := make([]int, len(r.load))
	for k, load := range r.load {
		levels[k] = r.p.stairs[k].level(load)
	}
	return levels
}

// within reports whether the loads fit some levels.
func (r *routing) within(levels []int) bool {
	for k, level := range levels {
		if r.load[k] > r.p.stairs[k][level].Capacity {
			return false
		}
	}
	return true
}

// cheaper returns the best routing, unless another is not nil and costs less.
func cheaper(best, other *routing) *routing {
	if other != nil && other.cost() < best.p.toBeat(best) {
		return other
	}
	return best
}

// piece is a flow of a commodity.
type piece struct {
	commodity int
	flow
}

// crossing lists the flows on any of some spans.
func (r *routing) crossing(spans ...int) (list []piece) {
	for i, flows := range r.flows {
		for _, f := range flows {
			for _, k := range f.route {
				if slices.Contains(spans, k) {
					list = append(list, piece{i, f})
					break
				}
			}
		}
	}
	return list
}

// plan shares out each commodity's flows among its demands.
func (r *routing) plan() traffic.Plan {
	t := r.p.traffic
	plan := make(traffic.Plan, len(t.Demands))
	for i, c := range r.p.commodities {
		flows := slices.Clone(r.flows[i])
		for _, demand := range c.demands {
			d := &t.Demands[demand]
			for left := d.Units; left > 0; {
				route, units := slices.Clone(flows[0].route), min(left, flows[0].units)
				if d.From != c.From {
					slices.Reverse(route)
				}
				plan[demand].Add(t.NewOption(d, route), nil, float64(units))
				if left, flows[0].units = left-units, flows[0].units-units; flows[0].units == 0 {
					flows = flows[1:]
				}
			}
		}
	}
	return plan
}
