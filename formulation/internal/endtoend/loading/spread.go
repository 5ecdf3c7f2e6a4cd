package loading

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/spanplan/spanplan/routes"
)

const (
	// slots is the most routes that a commodity has at a time.
	slots = 5
	// leastSaving, as a share of the price at a span's capacity, is not worth a shift.
	leastSaving = 0.02
)

// spread routes the traffic in fractions, as traffic assignment does: a span's price
// rises with its load, and traffic shifts to cheaper routes. It judges capacities in
// a small part of the time that a linear program takes, though only roughly.
//
//	energy = Σ_k toll_k·load_k + stiffness/2·max(0, load_k − brim_k)²
//	brim_k = capacity_k − margin − dread_k
type spread struct {
	p    *problem
	tree *tree

	// Commodity i has count[i] routes, from position i·slots. used is when each was last the cheapest.
	count, used []int
	routes      []routes.Route
	units, load []float64
	// undo returns to these.
	keptUnits, keptLoad []float64

	stiffness, margin float64
	// dread is a multiplier, in units. It grows on spans that stay overloaded.
	capacities, dread, brim, prices []float64
	// mark tells which spans two routes do not share.
	mark  []int
	clock int
}

func newSpread(from *routing, t *tree) *spread {
	m, n := len(from.load), len(from.flows)*slots
	s := &spread{
		p: from.p, tree: t, count: make([]int, len(from.flows)), used: make([]int, n), routes: make([]routes.Route, n), units: make([]float64, n),
		load: make([]float64, m), dread: make([]float64, m), brim: make([]float64, m), prices: make([]float64, m), mark: make([]int, m),
	}
	for i, flows := range from.flows {
		s.count[i] = min(len(flows), slots-1)
		for j, f := range flows {
			x := i*slots + min(j, s.count[i]-1)
			if s.units[x] += float64(f.units); s.routes[x] == nil {
				s.routes[x] = f.route
			}
			for _, k := range s.routes[x] {
				s.load[k] += float64(f.units)
			}
		}
	}
	s.keptUnits, s.keptLoad = slices.Clone(s.units), slices.Clone(s.load)
	return s
}

func (s *spread) keep() {
	copy(s.keptUnits, s.units)
	copy(s.keptLoad, s.load)
}

// undo must be followed by provide.
func (s *spread) undo() {
	copy(s.units, s.keptUnits)
	copy(s.load, s.keptLoad)
}

// provide sets the capacities, and the prices that follow.
func (s *spread) provide(capacities []float64) {
	s.capacities = capacities
	for k, units := range capacities {
		s.brim[k] = units - s.margin - s.dread[k]
		s.reprice(k)
	}
}

func (s *spread) reprice(k int) {
	s.prices[k] = s.p.toll[k]
	if over := s.load[k] - s.brim[k]; over > 0 {
		s.prices[k] += s.stiffness * over
	}
}

// congestion is the prices without the tolls.
func (s *spread) congestion() []float64 {
	prices := make([]float64, len(s.prices))
	for k, load := range s.load {
		prices[k] = s.stiffness * max(0, load-s.brim[k])
	}
	return prices
}

// tolls is the routing cost, less the least.
func (s *spread) tolls() float64 { return floats.Dot(s.p.toll, s.load) - s.p.leastToll }

// energy counts nothing for a span with no load.
func (s *spread) energy() float64 {
	sum := 0.0
	for k, load := range s.load {
		over, empty := max(0, load-s.brim[k]), max(0, -s.brim[k])
		sum += over*over - empty*empty
	}
	return s.tolls() + s.stiffness/2*sum
}

// overload is the most that any span has beyond its capacity.
func (s *spread) overload() (most float64) {
	for k, load := range s.load {
		most = max(most, load-s.capacities[k])
	}
	return most
}

// generate gives each commodity its cheapest route, and returns the metric inequality of the prices.
func (s *spread) generate() *inequality {
	s.clock++
	s.tree.work += len(s.units)
	return s.p.metric(s.tree, s.congestion(), s.p.tolled, s.addRoute)
}

// addRoute gives commodity i the tree's route if that is cheaper than its own, in place of the one longest idle.
func (s *spread) addRoute(i int) {
	to, idle := s.p.commodities[i].To, -1
	for x := i * slots; x < i*slots+s.count[i]; x++ {
		if priceOf(s.routes[x], s.prices) <= s.tree.distance[to] {
			s.used[x] = s.clock
			return
		}
		if s.units[x] == 0 && s.keptUnits[x] == 0 && (idle < 0 || s.used[x] < s.used[idle]) {
			idle = x
		}
	}
	if s.count[i] < slots {
		idle = i*slots + s.count[i]
		s.count[i]++
	}
	if idle >= 0 {
		s.routes[idle], s.used[idle] = s.tree.route(to), s.clock
	}
}

func priceOf(route routes.Route, prices []float64) (price float64) {
	for _, k := range route {
		price += prices[k]
	}
	return price
}

// sweep shifts each commodity from its dearest route towards its cheapest.
func (s *spread) sweep() {
	worth := leastSaving * s.stiffness * s.margin
	for i, count := range s.count {
		if count == 1 {
			continue
		}
		cheapest, dearest, lowest, highest := 0, 0, math.Inf(1), 0.0
		for x := i * slots; x < i*slots+count; x++ {
			price := priceOf(s.routes[x], s.prices)
			if price < lowest {
				cheapest, lowest = x, price
			}
			if price > highest && s.units[x] > 0 {
				dearest, highest = x, price
			}
		}
		if s.tree.work += count; highest > lowest*(1+noise)+worth {
			s.shift(dearest, cheapest, highest-lowest)
		}
	}
}

// shift moves about as many units as make two routes cost the same.
func (s *spread) shift(from, to int, saving float64) {
	left, taken := s.routes[from], s.routes[to]
	for _, k := range left {
		s.mark[k]--
	}
	for _, k := range taken {
		s.mark[k]++
	}
	units, priced := s.units[from], 0.0
	for _, k := range left {
		if s.mark[k] != 0 && s.load[k] > s.brim[k] {
			priced++
		}
	}
	reach := min(units, saving/s.stiffness/max(1, priced))
	for _, k := range taken {
		if s.mark[k] != 0 && s.load[k]+reach > s.brim[k] {
			priced++
		}
	}
	if priced > 0 {
		units = min(units, saving/s.stiffness/priced)
	}
	s.units[from], s.units[to], s.used[to] = s.units[from]-units, s.units[to]+units, s.clock
	for _, route := range [...]routes.Route{left, taken} {
		for _, k := range route {
			if s.mark[k] != 0 {
				s.load[k], s.mark[k] = s.load[k]+float64(s.mark[k])*units, 0
				s.reprice(k)
			}
		}
		s.tree.work += len(route)
	}
}

// likely lists the routes that an exact solution is likely to use.
func (s *spread) likely() (pieces []piece) {
	for x, route := range s.routes {
		if route != nil && (s.units[x] > 0 || s.used[x] >= s.clock-2) {
			pieces = append(pieces, piece{x / slots, flow{route: route}})
		}
	}
	return pieces
}
