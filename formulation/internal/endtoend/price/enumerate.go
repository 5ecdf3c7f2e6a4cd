package price

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
)

// label is a route from the start to a node, as a span added to an earlier label.
type label struct {
	node, via, parent, hops int
	cost, length            float64
}

// enumerate tries working routes in order of weight, by best-first search over
// their beginnings. It skips the beginnings that are hopeless, and ends once a
// weight is enough. It returns the least weight of the routes left untried, which
// is +Inf unless it ran out of effort.
func (pr *Pricer) enumerate(d *traffic.Demand, weights []float64, best *Choice,
	hopeless func(weight float64, start routes.Route) bool, enough func(weight float64) bool,
) float64 {
	r := pr.router
	r.spread(d.To, -1, weights)
	toGo, labels := slices.Clone(r.toGo), []label{{node: d.From}}
	var open queue
	open.push(toGo[d.From], 0)
	for effort := pr.Effort; len(open) > 0; effort-- {
		weight, at := open.pop()
		if enough(weight) {
			break
		}
		if effort <= 0 {
			return weight
		}
		from := labels[at]
		if from.node == d.To {
			pr.try(d, pr.p.NewOption(d, trace(labels, at)), best)
			continue
		}
		if hopeless(weight, trace(labels, at)) {
			continue
		}
		for _, arc := range r.g.Arcs(from.node) {
			next := label{arc.To, arc.Span, at, from.hops + 1, from.cost + weights[arc.Span], from.length + r.lengths[arc.Span]}
			hops, length := r.g.Apart(arc.To, d.To)
			if next.cost+toGo[arc.To] < inf && d.Limit.Allow(next.hops+hops, next.length+length) && !visits(labels, at, arc.To) {
				labels = append(labels, next)
				open.push(next.cost+toGo[arc.To], len(labels)-1)
			}
		}
	}
	return inf
}

func visits(labels []label, at, node int) bool {
	for ; labels[at].node != node; at = labels[at].parent {
		if at == 0 {
			return false
		}
	}
	return true
}

// trace returns the route of a label.
func trace(labels []label, at int) routes.Route {
	route := make(routes.Route, labels[at].hops)
	for ; at != 0; at = labels[at].parent {
		route[labels[at].hops-1] = labels[at].via
	}
	return route
}
