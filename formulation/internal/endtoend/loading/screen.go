package loading

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// A screening has up to so many rounds of pricing, each after so many sweeps.
	screenRounds, sweepsPerRound = 12, 8
	// give is the overload, as a share of the mean load, that raises a price by the mean toll.
	give = 0.1
	// decisive is the share of a routing's excess that an inequality must prove, to end a search early.
	decisive = 0.3
	// negligibleOverload, in units, is too little to be told from none.
	negligibleOverload = 0.1
)

// screen turns down most of the capacities that the traffic does not fit. An
// overload that no shifting removes gives prices whose inequality is violated.
type screen struct{ *spread }

func newScreen(from *routing, t *tree) screen {
	s := screen{newSpread(from, t)}
	if s.stiffness = 1; s.p.tolled {
		s.stiffness = floats.Sum(s.p.toll) / (give * floats.Sum(s.load))
	}
	return s
}

// refute returns the inequality that some capacities and a budget for the routing cost
// violate most, of those that it finds. Without tolls, it is nil unless they do violate it.
func (s screen) refute(capacities []float64, budget float64) (found *inequality) {
	highest := 0.0
	if s.p.tolled {
		highest = math.Inf(-1)
	}
	for round := range screenRounds {
		s.provide(capacities)
		for range sweepsPerRound {
			s.sweep()
		}
		if s.keep(); !s.p.tolled && s.overload() < negligibleOverload {
			break
		}
		q := s.generate()
		proven := q.excess(capacities, budget)
		if proven > highest {
			found, highest = q, proven
		}
		// No inequality at these prices has a greater excess than the traffic as it is routed now.
		excess := 0.0
		if s.p.tolled {
			excess = s.tolls() - budget
		}
		for k, price := range s.congestion() {
			if excess += price * (s.load[k] - capacities[k]); s.p.tolled {
				s.dread[k] = price / s.stiffness
			}
		}
		if round > 0 && proven > max(0, decisive*excess) {
			break
		}
	}
	return found
}
