package routes

import (
	"math"
	"slices"
)

// lengthTolerance lets 0.1 + 0.2 meet a limit of 0.3.
const lengthTolerance = 1e-9

// Allow reports whether a route of so many spans and that length is within MaxHops and MaxLength.
func (l Limits) Allow(hops int, length float64) bool {
	return (l.MaxHops == 0 || hops <= l.MaxHops) && (l.MaxLength == 0 || length <= l.MaxLength*(1+lengthTolerance))
}

// Query asks for routes between two nodes, which must differ.
type Query struct {
	From, To int
	// Limits bound a route's spans and length. Count plays no part.
	Limits Limits
	// Weights are by span. They must not be negative, and +Inf closes a span.
	Weights []float64
	// Below leaves out the routes that weigh as much or more. It may be +Inf.
	Below float64
	// ToGo, if not nil, speeds the search with a lower bound on the weight from each
	// node to To. It must differ by no more than a span's weight between its ends.
	ToGo []float64
}

// Pricer finds routes of least weight within limits, without listing the routes
// that the limits allow. It reuses its memory. Each goroutine needs its own.
type Pricer struct {
	g      *Graph
	labels []label
	open   labelQueue
	// settled has each node's last settled label, or −1, and touched the nodes that have one.
	settled []int32
	touched []int32
}

// label is a route from the start to a node, as a span added to an earlier label.
type label struct {
	node, via, parent, hops int32
	earlier                 int32 // the label settled at the node before this one, or −1
	weight, length          float64
}

// NewPricer returns a Pricer for the graph.
func (g *Graph) NewPricer() *Pricer {
	return &Pricer{g: g, settled: slices.Repeat([]int32{-1}, g.NumNodes())}
}

// Cheapest returns the route of least weight and that weight, or nil and +Inf.
// Of equal routes it favours one that leaves most of the limits unused, or with
// no limits a short one.
//
// It sets labels in order of weight (Desrochers and Soumis, 1988). A label that is
// settled later weighs no less, so it is kept only if it uses less of a limit.
func (p *Pricer) Cheapest(q Query) (Route, float64) {
	for _, node := range p.touched {
		p.settled[node] = -1
	}
	near, perHop, perLength := p.g.nearnessTo(q.To), 0.0, 0.0
	if q.Limits.MaxHops > 0 {
		perHop = 1 / float64(q.Limits.MaxHops)
	}
	if q.Limits.MaxLength > 0 {
		perLength = 1 / q.Limits.MaxLength
	} else if perHop == 0 {
		perLength = 1
	}
	p.touched, p.labels = p.touched[:0], append(p.labels[:0], label{node: int32(q.From)})
	for p.open = append(p.open[:0], queued{}); len(p.open) > 0 && q.Below > 0; {
		at := p.open.pop()
		from := p.labels[at]
		if int(from.node) == q.To {
			return p.trace(at), from.weight
		}
		if p.dominated(&from, q.Limits) {
			continue
		}
		if p.labels[at].earlier = p.settled[from.node]; p.settled[from.node] < 0 {
			p.touched = append(p.touched, from.node)
		}
		p.settled[from.node] = at
		for _, arc := range p.g.arcs[from.node] {
			next := label{
				node: int32(arc.To), via: int32(arc.Span), parent: at, hops: from.hops + 1,
				weight: from.weight + q.Weights[arc.Span], length: from.length + p.g.lengths[arc.Span],
			}
			weight, hops, length := next.weight, next.hops+near.hops[arc.To], next.length+near.length[arc.To]
			if q.ToGo != nil {
				weight += q.ToGo[arc.To]
			}
			if weight < q.Below && q.Limits.Allow(int(hops), length) && !p.dominated(&next, q.Limits) {
				p.open.push(queued{weight, perHop*float64(hops) + perLength*length, int32(len(p.labels))})
				p.labels = append(p.labels, next)
			}
		}
	}
	return nil, math.Inf(1)
}

func (p *Pricer) dominated(l *label, limits Limits) bool {
	for at := p.settled[l.node]; at >= 0; at = p.labels[at].earlier {
		if old := &p.labels[at]; (limits.MaxHops == 0 || old.hops <= l.hops) && (limits.MaxLength == 0 || old.length <= l.length) {
			return true
		}
		if limits.MaxHops == 0 || limits.MaxLength == 0 {
			break // under one limit, the last label settled uses least of it
		}
	}
	return false
}

func (p *Pricer) trace(at int32) Route {
	route := make(Route, p.labels[at].hops)
	for ; at != 0; at = p.labels[at].parent {
		route[p.labels[at].hops-1] = int(p.labels[at].via)
	}
	return route
}

// stepsPerRoute bounds the dead ends that Few may explore for each route that it may find.
const stepsPerRoute = 200

// Few returns the routes that answer a query, depth first, and reports whether
// those are all. It gives up at most routes, or after as much work as those should take.
func (g *Graph) Few(q Query, most int) (found []Route, all bool) {
	near, visited, steps := g.nearnessTo(q.To), make([]bool, g.NumNodes()), stepsPerRoute*most
	var route Route
	var extend func(node int, weight, length float64) bool
	extend = func(node int, weight, length float64) bool {
		if steps--; steps < 0 || node == q.To && len(found) == most {
			return false
		}
		if node == q.To {
			found = append(found, slices.Clone(route))
			return true
		}
		visited[node] = true
		for _, arc := range g.arcs[node] {
			weight, length := weight+q.Weights[arc.Span], length+g.lengths[arc.Span]
			if visited[arc.To] || weight >= q.Below || !q.Limits.Allow(len(route)+1+int(near.hops[arc.To]), length+near.length[arc.To]) {
				continue
			}
			if route = append(route, arc.Span); !extend(arc.To, weight, length) {
				return false
			}
			route = route[:len(route)-1]
		}
		visited[node] = false
		return true
	}
	all = extend(q.From, 0, 0)
	return found, all
}

// labelQueue is a binary heap of labels, by weight and then by their use of the limits.
type labelQueue []queued

type queued struct {
	weight, use float64
	label       int32
}

func (a queued) before(b queued) bool {
	return a.weight < b.weight || a.weight == b.weight && a.use < b.use
}

func (h *labelQueue) push(item queued) {
	items := append(*h, item)
	i := len(items) - 1
	for ; i > 0 && item.before(items[(i-1)/2]); i = (i - 1) / 2 {
		items[i] = items[(i-1)/2]
	}
	items[i], *h = item, items
}

func (h *labelQueue) pop() int32 {
	items, last := *h, len(*h)-1
	top, item, i := items[0], items[last], 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && items[child+1].before(items[child]) {
			child++
		}
		if !items[child].before(item) {
			break
		}
		items[i], i = items[child], child
	}
	items[i], *h = item, items[:last]
	return top.label
}
