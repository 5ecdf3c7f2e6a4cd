// Package traffic states an end-to-end design problem by positions, and holds
// the plans that answer it. It knows no solver and no file.
//
// Every scheme is put in one form. The network is in one of several states:
// intact, or under a failure. A demand takes an Option, which is a working route
// and the Duties that come with it. A duty asks for recovery routes that avoid
// some failures and take capacity in some states.
//
// With w_k the load on span k of the intact network, and e_fk what failure f
// adds to that, the span needs the capacity w_k + max(0, max_f e_fk).
package traffic

import (
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// Intact is the state with no failure. The other states are the failures.
const Intact = 0

// Protection is what a demand does when a failure hits its working route.
type Protection int

// The protections.
const (
	None      Protection = iota // nothing
	Dedicated                   // a copy already runs on its backup
	Shared                      // its backup is lit
	Restored                    // it takes routes chosen for that failure
	Rerouted                    // the same, and it may move when it is not hit
)

// Demand is traffic between two nodes.
type Demand struct {
	From, To int
	// Units is a multiple of Lot, the fewest units that travel together.
	Units, Lot int
	Protection Protection
	// Releases says that a broken working route frees its surviving spans.
	Releases bool
	// Limit bounds the spans and the length of every route.
	Limit routes.Limits
	// Options lists the working routes to choose from. Nil allows every route.
	Options []*Option
	// Exempt lists, in order, the failures that it need not survive. Spurs lists
	// the spans that only those take down. Problem.Excuse sets both.
	Exempt, Spurs []int
}

// Fixed reports whether the demand has only one working route.
func (d *Demand) Fixed() bool { return len(d.Options) == 1 }

// Problem is what to design. Once its demands have their options it does not
// change, so goroutines may share it.
type Problem struct {
	Graph *routes.Graph
	// Failures is indexed by state, so its first entry takes down nothing.
	Failures []networks.Failure
	Demands  []Demand
	// Supply is indexed by span.
	Supply []Supply
	// Closed lists the spans that no route may take.
	Closed []int

	states     int
	failuresOf [][]int
	identity   []int
}

// NewProblem indexes a problem.
func NewProblem(g *routes.Graph, failures []networks.Failure, demands []Demand, supply []Supply) *Problem {
	p := &Problem{
		Graph: g, Failures: slices.Concat(make([]networks.Failure, 1), failures), Demands: demands, Supply: supply,
		states: 1, failuresOf: make([][]int, g.NumSpans()),
	}
	for f, failure := range p.Failures {
		p.identity = append(p.identity, f)
		for _, k := range failure.Spans {
			p.failuresOf[k] = append(p.failuresOf[k], f)
		}
	}
	if slices.ContainsFunc(demands, func(d Demand) bool { return d.Protection >= Shared }) {
		p.states = len(p.Failures)
	}
	return p
}

// With returns the problem for other demands.
func (p *Problem) With(demands []Demand) *Problem {
	return NewProblem(p.Graph, p.Failures[1:], demands, p.Supply).Closing(p.Closed)
}

// Closing returns the problem with other spans closed.
func (p *Problem) Closing(spans []int) *Problem {
	c := *p
	c.Closed = spans
	return &c
}

// Spans is the number of spans.
func (p *Problem) Spans() int { return len(p.Supply) }

// States is the number of states whose loads can differ. It is 1 if no failure moves traffic.
func (p *Problem) States() int { return p.states }

// Cells is the size of a table by state and span, which holds span k of state f at f·Spans + k.
func (p *Problem) Cells() int { return p.states * len(p.Supply) }

// Separable reports whether each demand's cost is its own: no capacity is shared, sold in modules, free or scarce.
func (p *Problem) Separable() bool {
	return p.states == 1 && !slices.ContainsFunc(p.Supply, func(s Supply) bool { return !s.Linear() })
}

// FailuresApart reports whether, in given capacities, each failure can be routed by itself.
func (p *Problem) FailuresApart() bool {
	return !slices.ContainsFunc(p.Demands, func(d Demand) bool { return d.Protection == Shared || !d.Fixed() && d.Protection != Rerouted })
}

// MostNeeded is the most capacity that any span can put to use.
func (p *Problem) MostNeeded() (units int) {
	for _, d := range p.Demands {
		units += d.Units
		if d.Protection == Restored && !d.Releases { // it may cross its own idle working route
			units += d.Units
		}
	}
	return units
}

// FailuresOf lists the failures that take down a span. The caller must not change it.
func (p *Problem) FailuresOf(span int) []int { return p.failuresOf[span] }

// Threatens reports whether a demand must be kept up through a failure.
func (p *Problem) Threatens(f int, d *Demand) bool {
	_, exempt := slices.BinarySearch(d.Exempt, f)
	return f != Intact && !exempt && !p.Failures[f].TakesEnd(d.From, d.To)
}

// Excuse replaces a demand's exemptions.
func (p *Problem) Excuse(d *Demand, failures []int) {
	d.Exempt, d.Spurs = slices.Sorted(slices.Values(failures)), nil
	for _, f := range d.Exempt {
		if failure := p.Failures[f]; failure.Kind == networks.SpanCut && len(p.Hits(d, failure.Spans)) == 0 {
			d.Spurs = append(d.Spurs, failure.Index)
		}
	}
}

// Breaking lists, in order, the failures that take down a span of a route.
func (p *Problem) Breaking(route routes.Route) []int {
	failures := make([]int, 0, len(route))
	for _, k := range route {
		failures = append(failures, p.failuresOf[k]...)
	}
	slices.Sort(failures)
	return slices.Compact(failures)
}

// Hits lists, in order, the failures that break a route and that its demand must survive.
func (p *Problem) Hits(d *Demand, route routes.Route) []int {
	return slices.DeleteFunc(p.Breaking(route), func(f int) bool { return !p.Threatens(f, d) })
}

// Fits reports whether a route is within a demand's limit.
func (p *Problem) Fits(d *Demand, route routes.Route) bool {
	return d.Limit.Allow(len(route), p.Graph.Length(route...))
}

// Option is a working route with all that follows from it.
type Option struct {
	Working routes.Route
	// Frees lists the failures in which the route gives up its capacity.
	Frees  []int
	Duties []Duty
}

// Duty asks for recovery routes that no failure of Avoid breaks. They take
// capacity in the states of Lit.
type Duty struct {
	Avoid, Lit []int
	// Along lists the spans where a backup rides on its working route's units.
	Along []int
	// Pinned, if not nil, is the only route allowed.
	Pinned routes.Route
}

// Takes returns the spans on which a route for the duty takes capacity.
func (u Duty) Takes(route routes.Route) routes.Route {
	if len(u.Along) == 0 {
		return route
	}
	return slices.DeleteFunc(slices.Clone(route), func(k int) bool { return slices.Contains(u.Along, k) })
}

// Equal reports whether two duties ask for the same.
func (u Duty) Equal(other Duty) bool {
	return slices.Equal(u.Avoid, other.Avoid) && slices.Equal(u.Lit, other.Lit) && slices.Equal(u.Along, other.Along)
}

// Detour is the duty to recover from one failure.
func (p *Problem) Detour(f int) Duty {
	only := p.identity[f : f+1 : f+1]
	return Duty{Avoid: only, Lit: only}
}

// NewOption works out what a working route asks of a demand.
func (p *Problem) NewOption(d *Demand, working routes.Route) *Option {
	o := &Option{Working: working}
	switch d.Protection {
	case None:
	case Dedicated, Shared:
		hits := p.Hits(d, working)
		if len(hits) == 0 {
			break
		}
		along := slices.DeleteFunc(slices.Clone(d.Spurs), func(k int) bool { return !working.Crosses(k) })
		o.Duties = []Duty{{Avoid: hits, Lit: hits, Along: along}}
		if d.Protection == Dedicated {
			o.Duties[0].Lit = p.identity[:1]
		}
	case Restored:
		for _, f := range p.Hits(d, working) {
			o.Duties = append(o.Duties, p.Detour(f))
		}
		if d.Releases {
			o.Frees = p.Breaking(working)
		}
	case Rerouted:
		o.Frees = p.identity[1:]
		for _, f := range o.Frees {
			if p.Threatens(f, d) {
				o.Duties = append(o.Duties, p.Detour(f))
			}
		}
	}
	return o
}
