// Package endtoend designs networks whose demands recover between their own two
// ends: 1+1, shared backup, path restoration and global rerouting, or a mix.
//
// This package steers the search and writes the design. Those below it each do one thing:
//
//	traffic    the problem and its plans, by position
//	admit      from an instance to that problem, or to the reason why there is none
//	price      the cheapest routes of one demand at given prices
//	negotiate  plans in whole units, by local search
//	lagrange   prices, a bound and a fractional plan, at any size
//	master     the same exactly, by column generation
//	metric     the bound for whole units and modules
//	blend      a small integer program between plans, for designs
//	compact    the whole model
//	loading    a search of its own, for unprotected traffic in modules
package endtoend

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/admit"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/loading"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/networks"
)

// Scheme implements search.Scheme.
type Scheme struct{}

// Validate implements search.Scheme.
func (Scheme) Validate(n *networks.Network, model design.Model, o design.Options) error {
	traits := model.Traits()
	switch {
	case len(n.Demands) == 0 && n.GivesWorking() && !model.Joint() && !o.Joint: // every joint model is refused alike
		return fault.Errorf("model %s protects demands, but the network gives only its spans' working units: add %s, or use %s scp", model, fault.Demands, fault.Model)
	case o.Routes != 0:
		return fault.Errorf("model %s recovers over all routes, and takes no %s: use %s", model, fault.Routes, fault.AnyOf{fault.MaxHops, fault.MaxLength})
	case o.MaxExposure != 0:
		return fault.Errorf("model %s has no cycles for %s to limit: use %s pcycle or ring", model, fault.MaxExposure, fault.Model)
	case o.StubRelease && !restores(n, model):
		return fault.Errorf("%s is for restored demands, and model %s has none here: use %s path", fault.StubRelease, model, fault.Model)
	case o.WorkingRoutes == design.AllRoutes && traits.Protection == networks.Shared && !n.HasCandidates():
		return fault.Errorf("model %s chooses among listed working routes: give %s a number, such as 10, or use %s path", model, fault.WorkingRoutes, fault.Model)
	}
	return nil
}

func restores(n *networks.Network, model design.Model) bool {
	return model.Traits().Protection == networks.Restored ||
		slices.ContainsFunc(n.Demands, func(d networks.Demand) bool { return d.Protection == networks.Restored })
}

// Solve implements search.Scheme.
func (Scheme) Solve(ctx context.Context, in *instance.Instance, inc *search.Incumbent) error {
	p, err := admit.Admit(ctx, in)
	if err != nil {
		return err
	}
	r := newRun(in, p, inc)
	if inc.Settings.Whole {
		return explainSize(r.solveWhole(ctx, mostNonzeros), true)
	}
	if s := loading.New(in, p.Problem, inc, r.offer); s != nil {
		switch begun, err := s.Run(ctx); {
		case err != nil || inc.Done():
			return err
		case begun:
			return r.prove(ctx)
		}
	}
	if err := r.solve(ctx, tinyNonzeros); err != nil {
		return err
	}
	return r.finish(ctx)
}
