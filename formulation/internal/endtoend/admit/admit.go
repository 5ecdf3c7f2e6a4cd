// Package admit turns an instance into an end-to-end problem. It gives each demand
// its protection, limit and working routes, and settles which failures it cannot
// survive: those are refused by name, or excused where the options say so.
package admit

import (
	"cmp"
	"context"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// Admitted is a problem in which every demand can be protected.
type Admitted struct {
	// Problem has the demands of the instance, in the same order.
	*traffic.Problem
	// Fallback holds, for each demand, a working route that it may take. Where
	// it needs a backup, which a search might miss, that is there too.
	Fallback []price.Choice
}

// Admit prepares an instance's problem.
func Admit(ctx context.Context, in *instance.Instance) (*Admitted, error) {
	failures := slices.Collect(in.Network.Failures(in.Options.Failures()...))
	a := &Admitted{
		Problem:  traffic.NewProblem(in.Graph, failures, demandsOf(in), traffic.NewSupply(in.Network, in.Catalogues)),
		Fallback: make([]price.Choice, len(in.Demands)),
	}
	refusals := make([]error, len(in.Demands))
	err := parallel.Do(ctx, len(in.Demands), func(ctx context.Context) func(int) error {
		s := newSurveyor(in, a.Problem)
		return func(i int) error {
			a.Fallback[i], refusals[i] = s.survey(ctx, i)
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	return a, summarise(refusals)
}

func demandsOf(in *instance.Instance) []traffic.Demand {
	type service struct {
		id   string
		ends [2]int
	}
	serviceOf := func(d instance.Demand) service {
		return service{d.ID, [2]int{min(d.Source, d.Target), max(d.Source, d.Target)}}
	}
	reach := map[service]float64{}
	for _, d := range in.Demands {
		reach[serviceOf(d)] = tighter(reach[serviceOf(d)], in.Options.LatencyKm(d.Demand))
	}
	demands := make([]traffic.Demand, len(in.Demands))
	for i, d := range in.Demands {
		protection := protections[in.Model.ProtectionOf(d.Demand)]
		if protection == traffic.Restored && in.Traits.Rearranges {
			protection = traffic.Rerouted
		}
		demands[i] = traffic.Demand{
			From: d.Source, To: d.Target, Units: d.Units, Lot: 1, Protection: protection,
			Releases: protection == traffic.Rerouted || protection == traffic.Restored && in.Options.StubRelease,
			Limit:    routes.Limits{MaxHops: in.Options.MaxHops, MaxLength: tighter(in.Options.MaxLength, reach[serviceOf(d)])},
		}
		if in.Options.Unsplit {
			demands[i].Lot = d.Units
		}
	}
	return demands
}

var protections = map[networks.Protection]traffic.Protection{
	networks.Unprotected: traffic.None, networks.Dedicated: traffic.Dedicated,
	networks.Shared: traffic.Shared, networks.Restored: traffic.Restored,
}

// tighter returns the stricter of two limits, of which zero is none.
func tighter(a, b float64) float64 { return min(cmp.Or(a, b), cmp.Or(b, a)) }
