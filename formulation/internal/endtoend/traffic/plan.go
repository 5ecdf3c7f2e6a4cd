package traffic

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

// Plan routes every demand, in the order of Problem.Demands. Its units are
// fractions in a relaxation, and whole lots in a design.
type Plan []Routing

// Routing is one demand's part of a plan. The flows of a leg add up to the
// units of the shares that use it.
type Routing struct {
	Shares []Share
	Legs   []Leg
}

// Share is the units that take one option.
type Share struct {
	*Option
	Units float64
	// Legs gives, for each duty of the option, the leg that meets it.
	Legs []int
}

// Leg meets a duty, for all the shares of a demand that have it.
type Leg struct {
	Duty
	Flows []Flow
}

// Flow is units on a route, which is listed from the demand's From to its To.
type Flow struct {
	Route routes.Route
	Units float64
}

// Open returns the position of an option's share, which it adds, empty, if need be.
func (r *Routing) Open(o *Option) int {
	if s := slices.IndexFunc(r.Shares, func(s Share) bool { return slices.Equal(s.Working, o.Working) }); s >= 0 {
		return s
	}
	r.Append(o)
	return len(r.Shares) - 1
}

// Append adds an empty share for an option that has none, and returns its legs.
func (r *Routing) Append(o *Option) []int {
	share, known := Share{Option: o, Legs: make([]int, len(o.Duties))}, r.Legs
	for i, duty := range o.Duties {
		leg := i // where it is if all the options have the same duties
		if leg >= len(known) || !known[leg].Equal(duty) {
			leg = slices.IndexFunc(known, func(l Leg) bool { return l.Equal(duty) })
		}
		if leg < 0 {
			leg, r.Legs = len(r.Legs), append(r.Legs, Leg{Duty: duty})
		}
		share.Legs[i] = leg
	}
	r.Shares = append(r.Shares, share)
	return share.Legs
}

// Add puts units on an option, with a route for each of its duties.
func (r *Routing) Add(o *Option, recovery []routes.Route, units float64) {
	s := r.Open(o)
	share := &r.Shares[s]
	share.Units += units
	for x, l := range share.Legs {
		r.Legs[l].Add(recovery[x], units)
	}
}

// Open returns the position of a route's flow, which it adds, empty, if need be.
func (l *Leg) Open(route routes.Route) int {
	if i := slices.IndexFunc(l.Flows, func(f Flow) bool { return slices.Equal(f.Route, route) }); i >= 0 {
		return i
	}
	l.Flows = append(l.Flows, Flow{Route: route})
	return len(l.Flows) - 1
}

// Add puts units on a route.
func (l *Leg) Add(route routes.Route, units float64) {
	j := l.Open(route)
	l.Flows[j].Units += units
}

// Volume is the units that a leg must carry.
func (r *Routing) Volume(leg int) (units float64) {
	for _, share := range r.Shares {
		if leg < len(share.Legs) && share.Legs[leg] == leg || slices.Contains(share.Legs, leg) {
			units += share.Units
		}
	}
	return units
}

// Clone returns a copy whose units can change by themselves.
func (r *Routing) Clone() Routing {
	c := Routing{Shares: slices.Clone(r.Shares), Legs: slices.Clone(r.Legs)}
	for l := range c.Legs {
		c.Legs[l].Flows = slices.Clone(c.Legs[l].Flows)
	}
	return c
}

// Prune drops the shares, legs and flows that carry nothing.
func (r *Routing) Prune() {
	for l := range r.Legs {
		r.Legs[l].Flows = slices.DeleteFunc(r.Legs[l].Flows, func(f Flow) bool { return f.Units <= 0 })
	}
	if !slices.ContainsFunc(r.Shares, func(s Share) bool { return s.Units <= 0 }) {
		return
	}
	var kept Routing
	for _, share := range r.Shares {
		if share.Units > 0 {
			s := kept.Open(share.Option)
			kept.Shares[s].Units = share.Units
			for i, l := range kept.Shares[s].Legs {
				kept.Legs[l].Flows = r.Legs[share.Legs[i]].Flows
			}
		}
	}
	*r = kept
}

// Clone returns a copy whose units can change by themselves.
func (plan Plan) Clone() Plan {
	c := make(Plan, len(plan))
	for i := range plan {
		c[i] = plan[i].Clone()
	}
	return c
}

// Each calls visit for every route of a routing in every state that it
// concerns. The units are negative where a working route is freed.
func (r *Routing) Each(visit func(state int, route routes.Route, units float64)) {
	for _, share := range r.Shares {
		visit(Intact, share.Working, share.Units)
		for _, f := range share.Frees {
			visit(f, share.Working, -share.Units)
		}
	}
	for _, leg := range r.Legs {
		for _, flow := range leg.Flows {
			taken := leg.Takes(flow.Route)
			for _, f := range leg.Lit {
				visit(f, taken, flow.Units)
			}
		}
	}
}

// Loads returns the table of a plan's w_k and e_fk.
func (p *Problem) Loads(plan Plan) []float64 {
	loads := make([]float64, p.Cells())
	for i := range plan {
		plan[i].Each(func(state int, route routes.Route, units float64) {
			for _, k := range route {
				loads[state*p.Spans()+k] += units
			}
		})
	}
	return loads
}

// Needs returns the capacity that each span needs for a table of loads.
func (p *Problem) Needs(loads []float64) []float64 {
	needs := make([]float64, p.Spans())
	for row := range slices.Chunk(loads[p.Spans():], p.Spans()) {
		for k, load := range row {
			if load > needs[k] {
				needs[k] = load
			}
		}
	}
	for k := range needs {
		needs[k] += loads[k]
	}
	return needs
}

// Cost is the price of a plan in whole units, or +Inf if it exceeds a span's limit.
func (p *Problem) Cost(plan Plan) (cost float64) {
	for k, need := range p.Needs(p.Loads(plan)) {
		_, price := p.Supply[k].Buy(int(math.Round(need)))
		cost += price
	}
	return cost
}

// Round returns the plan in whole lots that is nearest to a fractional one.
func (p *Problem) Round(fractional Plan) Plan {
	plan := fractional.Clone()
	for i := range plan {
		r, d := &plan[i], &p.Demands[i]
		apportion(len(r.Shares), func(s int) *float64 { return &r.Shares[s].Units }, float64(d.Units), float64(d.Lot))
		for l, leg := range r.Legs {
			apportion(len(leg.Flows), func(j int) *float64 { return &leg.Flows[j].Units }, r.Volume(l), float64(d.Lot))
		}
		r.Prune()
	}
	return plan
}

// apportion scales n amounts to a total and rounds them to lots, by largest remainder.
func apportion(n int, amount func(int) *float64, total, lot float64) {
	sum := 0.0
	for i := range n {
		sum += max(0, *amount(i))
	}
	remainders, order, left := make([]float64, n), make([]int, n), total
	for i := range n {
		lots := total / lot / float64(n)
		if sum > 0 {
			lots = max(0, *amount(i)) / sum * total / lot
		}
		*amount(i), remainders[i], order[i] = math.Floor(lots)*lot, lots-math.Floor(lots), i
		left -= *amount(i)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(remainders[b], remainders[a]) })
	for _, i := range order {
		if left > 0 {
			*amount(i) += lot
			left -= lot
		}
	}
}
