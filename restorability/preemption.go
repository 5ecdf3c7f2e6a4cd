package restorability

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/networks"
)

// Policy says how restoration seizes economy units. Platinum and gold always
// may, and on any one span spare is used first.
type Policy struct {
	// SpareFirst searches the spare alone, and adds economy units only for
	// what is left. Otherwise both are searched together, and of equally short
	// routes the one that seizes least is taken.
	SpareFirst bool
	// SilverSeizes lets silver seize economy units too.
	SilverSeizes bool
}

// Policies lists policies 1 to 4 of Clouqueur's thesis (2004), in that order.
func Policies() []Policy { return []Policy{{false, false}, {false, true}, {true, false}, {true, true}} }

// Preemption is the effect of a policy over all single cuts, when each class
// in turn fills its shortest routes.
type Preemption struct {
	Policy Policy
	// Classes has the classes that are present and restored, best first.
	Classes []ClassPreemption
	// Seized is the mean, over cuts, of the share of the economy units on
	// other spans that is seized.
	Seized float64

	spans int
}

// ClassPreemption is how one class fares under a policy.
type ClassPreemption struct {
	Class networks.Class
	// R1 is the share of its units that is restored.
	R1 float64
	// Preempted is the share of its restoration capacity, in units times
	// spans, that was seized from economy.
	Preempted float64
}

// EconomyOutages is the number of outages that an economy path of some hops
// suffers in the time in which each span is cut once on average. It goes down
// when it is cut itself, and when another cut seizes any of its units.
func (p *Preemption) EconomyOutages(hops int) float64 {
	return float64(hops) + float64(p.spans-hops)*(1-math.Pow(1-p.Seized, float64(hops)))
}

// seizing is the restoration of one cut under a policy.
type seizing struct {
	*Analyzer
	failed               int
	spare, economy       []int // left on each span
	restored, held, took ClassUnits
}

// Preemption restores every single cut under a policy.
func (a *Analyzer) Preemption(ctx context.Context, policy Policy) (*Preemption, error) {
	economy := make([]int, len(a.working))
	for k, units := range a.working {
		economy[k] = units[networks.Economy]
	}
	if a.restores(networks.Economy) {
		clear(economy) // such a model protects economy like any class
	}
	cuts := make([]seizing, len(economy))
	err := inParallel(ctx, len(cuts), a.totalLength, func(length float64, k int) error {
		s := seizing{Analyzer: a, failed: k, spare: slices.Clone(a.spare), economy: slices.Clone(economy)}
		for _, class := range a.classes {
			maySeize := class != networks.Silver || policy.SilverSeizes
			if policy.SpareFirst || !maySeize {
				s.restore(class, false, length)
			}
			if maySeize {
				s.restore(class, true, length)
			}
		}
		cuts[k] = seizing{restored: s.restored, held: s.held, took: s.took}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return a.sumPreemption(policy, cuts, economy), nil
}

func (a *Analyzer) totalLength() float64 {
	length := 0.0
	for k := range a.working {
		length += a.graph.Length(k)
	}
	if length == 0 {
		return 1
	}
	return length
}

func (s *seizing) restore(class networks.Class, maySeize bool, totalLength float64) {
	// These are too small to change the order by length, and so only break ties.
	perSeizure, perHop := 1e-10*totalLength, 1e-13*totalLength
	price := func(k int) float64 {
		switch {
		case k != s.failed && s.spare[k] > 0:
			return s.graph.Length(k) + perHop
		case k != s.failed && s.economy[k] > 0 && maySeize:
			return s.graph.Length(k) + perHop + perSeizure
		}
		return math.Inf(1)
	}
	source := func(k int) []int {
		if s.spare[k] > 0 {
			return s.spare
		}
		return s.economy
	}
	from, to := s.graph.Ends(s.failed)
	for s.restored[class] < s.working[s.failed][class] {
		route := s.graph.Cheapest(from, to, price)
		if route == nil {
			return
		}
		units := s.working[s.failed][class] - s.restored[class]
		for _, k := range route {
			units = min(units, source(k)[k])
		}
		for _, k := range route {
			if s.spare[k] == 0 {
				s.took[class] += units
			}
			source(k)[k] -= units
		}
		s.restored[class] += units
		s.held[class] += units * len(route)
	}
}

func (a *Analyzer) sumPreemption(policy Policy, cuts []seizing, economy []int) *Preemption {
	p := &Preemption{Policy: policy, spans: len(cuts)}
	for _, class := range a.classes {
		restored, held, took := 0, 0, 0
		for _, cut := range cuts {
			restored, held, took = restored+cut.restored[class], held+cut.held[class], took+cut.took[class]
		}
		p.Classes = append(p.Classes, ClassPreemption{class, share(restored, a.unitsOf(class)), float64(took) / float64(max(held, 1))})
	}
	all := a.unitsOf(networks.Economy)
	for k, cut := range cuts {
		p.Seized += float64(cut.took.Total()) / float64(max(all-economy[k], 1))
	}
	p.Seized /= float64(max(len(cuts), 1))
	return p
}
