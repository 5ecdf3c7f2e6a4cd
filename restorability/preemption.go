package restorability

import (
	"context"
	"math"

	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/span"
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

// Preemption restores every single cut under a policy.
func (a *Analyzer) Preemption(ctx context.Context, policy Policy) (*Preemption, error) {
	economy := make([]int, len(a.loading.Working))
	for k, units := range a.loading.Working {
		economy[k] = units[networks.Economy]
	}
	if a.loading.Restores(networks.Economy) {
		clear(economy) // such a model protects economy like any class
	}
	cuts, err := parallel.Map(ctx, len(economy), func(_ context.Context, k int) (span.Seizure, error) {
		return span.Seize(a.loading, k, economy, policy.SpareFirst, policy.SilverSeizes), nil
	})
	if err != nil {
		return nil, err
	}
	return a.sumPreemption(policy, cuts, economy), nil
}

func (a *Analyzer) sumPreemption(policy Policy, cuts []span.Seizure, economy []int) *Preemption {
	p := &Preemption{Policy: policy, spans: a.existingSpans()}
	for _, class := range a.loading.Classes {
		restored, held, took := 0, 0, 0
		for _, cut := range cuts {
			restored, held, took = restored+cut.Restored[class], held+cut.Held[class], took+cut.Took[class]
		}
		p.Classes = append(p.Classes, ClassPreemption{class, loading.Share(restored, a.loading.UnitsOf(class)), float64(took) / float64(max(held, 1))})
	}
	all := a.loading.UnitsOf(networks.Economy)
	for k, cut := range cuts {
		p.Seized += float64(cut.Took.Total()) / float64(max(all-economy[k], 1))
	}
	p.Seized /= float64(max(p.spans, 1))
	return p
}
