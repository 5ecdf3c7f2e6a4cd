package span

import (
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/routes"
)

// sparePool is the spare capacity of a network while spans fail and are restored.
// It reuses its memory. Each goroutine needs its own.
type sparePool struct {
	graph    *routes.Graph
	finder   *routes.RoomFinder
	capacity []int
	left     []int // capacity not taken, less outOfService on a failed span
	arena    routes.Route
}

// outOfService keeps a span's count negative, whatever is released on it.
const outOfService = 4 * loading.MostUnits

// newSparePool returns a pool with the given spare units on each span.
func newSparePool(g *routes.Graph, spare []int) *sparePool {
	return &sparePool{graph: g, finder: g.NewRoomFinder(), capacity: slices.Clone(spare), left: slices.Clone(spare)}
}

// reset repairs every span and releases every path. It reuses the memory of
// the routes found so far, so call it whenever nothing is down.
func (p *sparePool) reset() {
	copy(p.left, p.capacity)
	p.arena = p.arena[:0]
}

// fail takes spans out of service. Paths over them hold their spare until released.
func (p *sparePool) fail(spans ...int) {
	for _, k := range spans {
		if p.left[k] > -outOfService/2 {
			p.left[k] -= outOfService
		}
	}
}

// fits is the number of units that a route can still carry.
func (p *sparePool) fits(route routes.Route) int {
	units := int(loading.MostUnits)
	for _, k := range route {
		units = min(units, max(0, p.left[k]))
	}
	return units
}

// take holds units on some spans, whether or not they are left. Taking a
// span's own spare withdraws it, as maintenance does.
func (p *sparePool) take(units int, spans ...int) {
	for _, k := range spans {
		p.left[k] -= units
	}
}

// release gives back what take or reroute held.
func (p *sparePool) release(units int, spans ...int) { p.take(-units, spans...) }

// reroute restores up to a number of units between a span's ends, without the
// span itself: it fills the shortest route that has spare left, and repeats.
// This is the "ksp" of the literature, and can fall short of the maximum flow.
// It appends the paths, whose routes are valid until reset, and returns the
// units restored.
func (p *sparePool) reroute(paths []protection.Path, span int, class networks.Class, units int) ([]protection.Path, int) {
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
		carried := min(lacking, p.fits(route))
		p.take(carried, route...)
		lacking -= carried
		paths = append(paths, protection.Path{Span: span, Class: class, Units: carried, Route: route})
	}
	p.left[span] = own
	return paths, units - lacking
}
