package loading

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

const (
	// The temperature falls from hottest to coldest, as shares of a typical level's price.
	hottest, coldest = 0.4, 0.03
	// wear is the share of a span's price by the unit that a flow pays for using room that is there.
	wear = 0.3
	// Of the moves, this share lowers a span. Of those, these shares close it if it has at most lowLevels,
	// free some traffic on a span nearby, and grant that a level more.
	loweringShare, closingShare, freeingShare, grantShare = 0.7, 0.25, 0.3, 0.5
	lowLevels                                             = 2
	// A move is worth a second pass if it loses less than this many typical levels.
	nearMiss = 3
	// mostPieces is the most parts that a flow is split into, to fill what room there is.
	mostPieces = 4
	// mostStirred is the flows that a move frees when it changes no level.
	mostStirred = 12
	// A flow is freed for a raised span if the way through it is at most this much longer.
	slightDetour = 1.05
)

// annealer improves a routing by ruin and recreation. A move takes traffic off a
// span, so that it can do with less, and routes it again at marginal cost.
type annealer struct {
	*routing
	tree   *tree
	random *rand.Rand

	// During a move, held is the capacity that is paid for, and paid its price. The span barred may buy no more.
	held   []int
	paid   []float64
	barred int
	// log has the move's changes, to undo them.
	log, ripped []piece
}

// anneal returns the best routing that it meets within some work.
func anneal(ctx context.Context, start *routing, t *tree, random *rand.Rand, work int, enough float64) *routing {
	p := start.p
	a := &annealer{routing: start.clone(), tree: t, random: random, held: make([]int, len(p.stairs)), paid: make([]float64, len(p.stairs))}
	best, cost := start, start.cost()
	lowest := cost
	for begun := t.work; t.work < begun+work && lowest > enough && ctx.Err() == nil; t.work += len(p.commodities) + len(p.stairs) {
		temperature := p.step * hottest * math.Pow(coldest/hottest, float64(t.work-begun)/float64(work))
		if now, kept := a.move(cost + temperature*random.ExpFloat64()); kept {
			if cost = now; cost < lowest {
				best, lowest = a.clone(), cost
			}
		}
	}
	return best
}

// move tries one change, and undoes it unless the cost stays below a limit.
func (a *annealer) move(limit float64) (cost float64, kept bool) {
	a.log, a.ripped, a.barred = a.log[:0], a.ripped[:0], -1
	k := a.random.IntN(len(a.load))
	level := a.p.stairs[k].level(a.load[k])
	switch {
	case level > 0 && a.random.Float64() < loweringShare:
		a.lower(k, level)
	case a.random.Float64() < 0.5:
		a.raise(k, level)
	default:
		a.stir(k)
	}
	a.recreate()
	if cost = a.cost(); cost < limit+nearMiss*a.p.step {
		a.straighten()
		cost = a.cost()
	}
	if kept = cost < limit; !kept {
		for _, change := range slices.Backward(a.log) {
			a.add(change.commodity, change.route, -change.units)
		}
	}
	return cost, kept
}

func (a *annealer) change(i int, route routes.Route, units int) {
	a.add(i, route, units)
	a.log = append(a.log, piece{i, flow{route, units}})
}

// rip takes up to so many units off some flows, in random order.
func (a *annealer) rip(pieces []piece, units int) {
	a.random.Shuffle(len(pieces), func(x, y int) { pieces[x], pieces[y] = pieces[y], pieces[x] })
	for _, part := range pieces {
		if units <= 0 {
			break
		}
		part.units = min(part.units, max(units, a.p.commodities[part.commodity].lot))
		a.change(part.commodity, part.route, -part.units)
		a.ripped, units = append(a.ripped, part), units-part.units
	}
}

// hold notes what each span has paid for.
func (a *annealer) hold() {
	for k, load := range a.load {
		a.holdFor(k, load)
	}
}

func (a *annealer) holdFor(k, load int) {
	a.held[k], a.paid[k] = a.p.stairs[k][a.p.stairs[k].level(load)].Capacity, a.p.price(k, load)
}

// grant lets a span have a level more for nothing, which no single flow would pay for.
func (a *annealer) grant(k int) {
	a.holdFor(k, min(a.held[k]+1, a.p.stairs[k][len(a.p.stairs[k])-1].Capacity))
}

// beside picks a span at or next to an end of span k.
func (a *annealer) beside(k int) int {
	for range 1 + a.random.IntN(2) {
		v, other := a.p.g.Ends(k)
		if a.random.IntN(2) == 0 {
			v = other
		}
		arcs := a.p.g.Arcs(v)
		k = arcs[a.random.IntN(len(arcs))].Span
	}
	return k
}

// lower has span k do with a level less, or with none.
func (a *annealer) lower(k, level int) {
	if level--; level <= lowLevels && a.random.Float64() < closingShare {
		level = 0
	}
	excess := a.load[k] - a.p.stairs[k][level].Capacity
	if a.random.IntN(2) == 0 { // more than must go, so that those with the best detours can
		excess = 3 * excess
	}
	a.rip(a.crossing(k), excess)
	other := a.beside(k)
	if other != k && a.random.Float64() < freeingShare {
		a.rip(a.crossing(other), a.load[other]/4)
	}
	a.hold()
	a.holdFor(k, a.p.stairs[k][level].Capacity)
	if a.barred = k; other != k && a.random.Float64() < grantShare {
		a.grant(other)
	}
}

// raise grants span k a level, and frees the flows that it would shorten.
func (a *annealer) raise(k, level int) {
	from, to := a.p.g.Ends(k)
	weight := func(k int) float64 {
		if a.load[k] == 0 {
			return math.Inf(1)
		}
		return a.p.toll[k] + a.p.slope[k]
	}
	a.tree.grow(from, everywhere, weight)
	near := slices.Clone(a.tree.distance)
	a.tree.grow(to, everywhere, weight)
	var pieces []piece
	for i, c := range a.p.commodities {
		through := min(near[c.From]+a.tree.distance[c.To], near[c.To]+a.tree.distance[c.From]) + a.p.toll[k] + a.p.slope[k]
		for _, f := range a.flows[i] {
			now := 0.0
			for _, span := range f.route {
				now += weight(span)
			}
			if through < now*slightDetour && !f.route.Crosses(k) {
				pieces = append(pieces, piece{i, f})
			}
		}
	}
	granted := a.p.stairs[k][min(level+1, len(a.p.stairs[k])-1)].Capacity
	a.rip(pieces, 2*(granted-a.load[k]))
	a.hold()
	a.holdFor(k, max(granted, a.load[k]))
}

// stir frees some of the flows on and beside span k.
func (a *annealer) stir(k int) {
	pieces := a.crossing(k, a.beside(k))
	a.random.Shuffle(len(pieces), func(x, y int) { pieces[x], pieces[y] = pieces[y], pieces[x] })
	a.rip(pieces[:min(len(pieces), mostStirred)], a.p.units)
	a.hold()
}

// recreate routes what was ripped, the largest flows first, or the shortest, or in any order.
func (a *annealer) recreate() {
	switch a.random.IntN(3) {
	case 0:
		slices.SortStableFunc(a.ripped, func(x, y piece) int { return cmp.Compare(y.units, x.units) })
	case 1:
		slices.SortStableFunc(a.ripped, func(x, y piece) int { return cmp.Compare(len(x.route), len(y.route)) })
	}
	for _, part := range a.ripped {
		a.place(part.commodity, part.units)
	}
}

// straighten routes again what the move has placed, now that all its purchases are known.
func (a *annealer) straighten() {
	for _, placed := range a.log[len(a.ripped):] {
		j := slices.IndexFunc(a.flows[placed.commodity], func(f flow) bool { return slices.Equal(f.route, placed.route) })
		if j < 0 {
			continue
		}
		units := min(placed.units, a.flows[placed.commodity][j].units)
		a.change(placed.commodity, placed.route, -units)
		for _, k := range placed.route {
			if k != a.barred {
				a.holdFor(k, a.load[k])
			}
		}
		a.place(placed.commodity, units)
	}
}

// place routes units of commodity i at the least marginal cost. Where that would
// buy capacity, it first fills what room there is, if the commodity may split.
func (a *annealer) place(i, units int) {
	c, p := &a.p.commodities[i], a.p
	for pieces := 1; units > 0; pieces++ {
		amount := float64(units)
		a.tree.grow(c.From, c.To, func(k int) float64 {
			weight := amount * (p.toll[k] + wear*p.slope[k])
			if load := a.load[k] + units; load > a.held[k] {
				if weight += p.price(k, load) - a.paid[k]; k == a.barred {
					weight += p.overload
				}
			}
			return weight
		})
		route, taken, whole := a.tree.route(c.To), units, a.tree.distance[c.To]
		if c.lot == 1 && units > 1 && pieces < mostPieces && a.room(route) < units {
			least := max(1, units/mostPieces/2)
			a.tree.grow(c.From, c.To, func(k int) float64 {
				if a.held[k]-a.load[k] < least {
					return math.Inf(1)
				}
				return amount * (p.toll[k] + wear*p.slope[k])
			})
			if a.tree.distance[c.To] < whole {
				route = a.tree.route(c.To)
				taken = min(units, a.room(route))
			}
		}
		a.change(i, route, taken)
		for _, k := range route {
			if a.load[k] > a.held[k] {
				a.holdFor(k, a.load[k])
			}
		}
		units -= taken
	}
}

// room is the units that a route has left, in what is paid for.
func (a *annealer) room(route routes.Route) int {
	room := math.MaxInt
	for _, k := range route {
		room = min(room, a.held[k]-a.load[k])
	}
	return room
}
