package loading

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/spanplan/spanplan/routes"
)

const (
	// mostEjections ends a fit that does not settle. Each chooses among at most mostTried flows.
	mostEjections, mostTried = 1000, 60
	// A span's congestion rises by this share of the mean price each time that it is found overloaded.
	congestionStep = 0.2
	// A flow pays this multiple of the congestion even where there is room, which keeps that room for those that need it.
	congestionWeight = 2
)

// fitter moves traffic off overloaded spans. A flow may overload others, whose prices
// then rise until some flow gives way, as in PathFinder (McMurchie and Ebeling, 1995).
type fitter struct {
	*routing
	tree       *tree
	levels     []int
	congestion []float64
	// mean is the mean price of a unit on a span.
	mean float64
}

// fit tries to bring the loads within some levels, and reports whether it did.
func (r *routing) fit(levels []int, t *tree, random *rand.Rand) bool {
	f := fitter{r, t, levels, make([]float64, len(levels)), (floats.Sum(r.p.toll) + floats.Sum(r.p.slope)) / float64(len(levels))}
	for range mostEjections {
		var overloaded []int
		for k := range levels {
			if f.room(k) < 0 {
				overloaded = append(overloaded, k)
			}
		}
		if overloaded == nil {
			return true
		}
		k := overloaded[random.IntN(len(overloaded))]
		pieces := r.crossing(k)
		random.Shuffle(len(pieces), func(x, y int) { pieces[x], pieces[y] = pieces[y], pieces[x] })
		f.eject(k, pieces[:min(len(pieces), mostTried)])
		t.work += len(r.flows)
	}
	return r.within(levels)
}

func (f *fitter) room(k int) int { return f.p.stairs[k][f.levels[k]].Capacity - f.load[k] }

// weight is what each of some units pays on span k.
func (f *fitter) weight(k, units int) float64 {
	over := max(0, units-max(0, f.room(k)))
	return f.p.toll[k] + wear*f.p.slope[k] + congestionWeight*f.congestion[k] + (f.mean+f.congestion[k])*float64(over)/float64(units)
}

// eject makes span k dearer, and moves off it the one of some flows that loses least, if that then gains.
func (f *fitter) eject(k int, pieces []piece) {
	var moved piece
	var onto routes.Route
	lowest := math.Inf(1)
	for _, part := range pieces {
		c := &f.p.commodities[part.commodity]
		part.units = min(part.units, max(-f.room(k), c.lot))
		f.add(part.commodity, part.route, -part.units)
		f.tree.grow(c.From, c.To, func(other int) float64 {
			if other == k || f.p.stairs[other][f.levels[other]].Capacity == 0 {
				return math.Inf(1)
			}
			return f.weight(other, part.units)
		})
		loss := f.tree.distance[c.To]
		for _, k := range part.route {
			loss -= f.weight(k, part.units)
		}
		if f.add(part.commodity, part.route, part.units); loss < lowest {
			moved, onto, lowest = part, f.tree.route(c.To), loss
		}
		if loss < -f.mean/2 { // it has found room
			break
		}
	}
	if f.congestion[k] += congestionStep * f.mean; lowest < congestionStep*f.mean {
		f.add(moved.commodity, moved.route, -moved.units)
		f.add(moved.commodity, onto, moved.units)
	}
}

// shorten gives each flow the shortest route that has room for it, so that a
// design takes no detour for nothing. The cost does not rise.
func (r *routing) shorten(t *tree) {
	p, levels := r.p, r.levels()
	weights := p.toll
	if !p.tolled {
		weights = make([]float64, len(levels))
		for k := range weights {
			weights[k] = p.g.Length(k) + leastLength
		}
	}
	for i, c := range p.commodities {
		for _, f := range slices.Clone(r.flows[i]) {
			r.add(i, f.route, -f.units)
			t.grow(c.From, c.To, func(k int) float64 {
				if r.load[k]+f.units > p.stairs[k][levels[k]].Capacity {
					return math.Inf(1)
				}
				return weights[k]
			})
			if route := t.route(c.To); route != nil {
				f.route = route
			}
			r.add(i, f.route, f.units)
		}
	}
}

// leastLength breaks ties between routes by their number of spans.
const leastLength = 1e-6
