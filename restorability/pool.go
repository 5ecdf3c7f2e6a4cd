package restorability

import (
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// Path restores units of a failed span over a route from its From to its To.
type Path struct {
	Span  int
	Class networks.Class
	Units int
	Route routes.Route
}

// Pool is the spare capacity of a network while spans fail and are restored.
// It reuses its memory. Each goroutine needs its own.
type Pool struct {
	graph    *routes.Graph
	finder   *routes.RoomFinder
	capacity []int
	left     []int // capacity not taken, less outOfService on a failed span
	arena    routes.Route
}

const outOfService = 4 * mostUnits

// NewPool returns a pool with the given spare units on each span.
func NewPool(g *routes.Graph, spare []int) *Pool {
	return &Pool{graph: g, finder: g.NewRoomFinder(), capacity: slices.Clone(spare), left: slices.Clone(spare)}
}

// Reset repairs every span and releases every path. It reuses the memory of
// the routes found so far, so call it whenever nothing is down.
func (p *Pool) Reset() {
	copy(p.left, p.capacity)
	p.arena = p.arena[:0]
}

// Failed reports whether a span is out of service.
func (p *Pool) Failed(span int) bool { return p.left[span] < -outOfService/2 }

// Fail takes a span out of service. Paths over it hold their spare until released.
func (p *Pool) Fail(span int) {
	if !p.Failed(span) {
		p.left[span] -= outOfService
	}
}

// Repair puts a span back in service.
func (p *Pool) Repair(span int) {
	if p.Failed(span) {
		p.left[span] += outOfService
	}
}

// Left is the number of spare units that a span can still give.
func (p *Pool) Left(span int) int { return max(0, p.left[span]) }

// Fits is the number of units that a route can still carry.
func (p *Pool) Fits(route routes.Route) int {
	units := int(mostUnits)
	for _, k := range route {
		units = min(units, p.Left(k))
	}
	return units
}

// Take holds units on some spans, whether or not they are left. Taking a
// span's own spare withdraws it, as maintenance does.
func (p *Pool) Take(units int, spans ...int) {
	for _, k := range spans {
		p.left[k] -= units
	}
}

// Release gives back what Take or Reroute held.
func (p *Pool) Release(units int, spans ...int) { p.Take(-units, spans...) }

// Reroute restores up to a number of units between a span's ends, without the
// span itself: it fills the shortest route that has spare left, and repeats.
// This is the "ksp" of the literature, and can fall short of the maximum flow.
// It appends the paths, whose routes are valid until Reset, and returns the
// units restored.
func (p *Pool) Reroute(paths []Path, span int, class networks.Class, units int) ([]Path, int) {
	from, to := p.graph.Ends(span)
	own, lacking := p.left[span], units
	p.left[span] = 0
	for lacking > 0 {
		arena, found := p.finder.AppendShortest(p.arena, from, to, p.left)
		if !found {
			break
		}
		route := slices.Clip(arena[len(p.arena):])
		p.arena = arena
		carried := min(lacking, p.Fits(route))
		p.Take(carried, route...)
		lacking -= carried
		paths = append(paths, Path{span, class, carried, route})
	}
	p.left[span] = own
	return paths, units - lacking
}
