package formulation

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/networks"
)

// These limits are far beyond real use, and catch a slip of the keyboard before it takes all memory.
const maxRouteCount, maxModuleSize, maxModuleSizes, maxModuleFactor = 10_000, 1_000_000, 32, 1e9

// Validate reports what is wrong with the problem as stated, without solving it.
func (p Problem) Validate() error {
	p = p.Settled()
	switch {
	case p.Network == nil:
		return errors.New("the problem has no network")
	case p.Model == design.TCMF:
		return fault.Errorf("model tcmf measures a design, and makes none: %s gives its optimum, and %s writes it", fault.MeasurePairs, fault.ExportPairs)
	case !slices.Contains(Models(), p.Model):
		var names []string
		for _, model := range Models() {
			names = append(names, string(model))
		}
		return fmt.Errorf("unknown model %q: use one of %s", p.Model, strings.Join(names, ", "))
	}
	return errors.Join(p.Network.Validate(), p.validateTraffic(), p.validateLimits(), p.validateModules(), p.validateBudget(), p.validateEndToEnd(),
		newScheme(p.Model).Validate(p.Network, p.Model, p.Options))
}

func (p Problem) validateTraffic() error {
	switch {
	case p.Network.HasCandidates() && !p.joint():
		return fault.Errorf("model %s has fixed working routes, so it cannot choose which candidate spans to build: "+
			"use %s jcp or dfmc, or remove the build_cost of the spans to build, and the other candidates", p.Model, fault.Model)
	case len(p.Network.Demands) > 0:
	case !p.Network.GivesWorking():
		return fault.Errorf("the network has no demands: give some with %s", fault.Demands)
	case p.Network.HasCandidates():
		return errors.New("choosing candidate spans means routing demands, but the network gives only its spans' working units: add demands")
	case p.joint():
		return fmt.Errorf("model %s routes demands, but the network gives only its spans' working units: add demands, or use scp, dfmc or dfmr", p.Model)
	}
	return nil
}

func (p Problem) validateLimits() error {
	const positive = "%s is %v: give a positive number"
	switch o := p.Options; {
	case o.Routes < 0 || o.Routes > maxRouteCount:
		return fault.Errorf("%s is %d: give 1 to %d, or all", fault.Routes, o.Routes, maxRouteCount)
	case o.WorkingRoutes < design.AllRoutes || o.WorkingRoutes > maxRouteCount:
		return fault.Errorf("%s is %d: give 1 to %d, or all", fault.WorkingRoutes, o.WorkingRoutes, maxRouteCount)
	case o.MaxHops < 0:
		return fault.Errorf(positive, fault.MaxHops, o.MaxHops)
	case !isAmount(o.MaxLength):
		return fault.Errorf(positive, fault.MaxLength, o.MaxLength)
	case !isAmount(o.MaxExposure):
		return fault.Errorf(positive, fault.MaxExposure, o.MaxExposure)
	}
	return nil
}

func (p Problem) validateModules() error {
	modules := p.Options.Modules
	if len(modules) > maxModuleSizes {
		return fault.Errorf("%s lists %d sizes: give at most %d", fault.Modules, len(modules), maxModuleSizes)
	}
	for i, m := range modules {
		if m.Size < 1 || m.Size > maxModuleSize || !(m.Factor > 0 && m.Factor <= maxModuleFactor) {
			return fmt.Errorf("module %d:%v is impossible: give a size from 1 to %d and a positive cost factor", m.Size, m.Factor, maxModuleSize)
		}
		if i > 0 && m.Size == modules[i-1].Size {
			return fault.Errorf("%s lists size %d twice: keep one", fault.Modules, m.Size)
		}
	}
	if p.Model.Traits().Modular && !p.modular() {
		return fault.Errorf("model %s buys modules: list them, as in %s", p.Model, fault.SomeModules)
	}
	return nil
}

func (p Problem) modular() bool {
	for k := range p.Network.Spans {
		if len(p.Options.Offer(p.Network, k).Modules) > 0 {
			return true
		}
	}
	return false
}

func (p Problem) validateBudget() error {
	switch given := p.Options.Budget != 0 || p.Premium != nil; {
	case given && !p.takesBudget():
		return fault.Errorf("model %s minimises cost and takes no budget: use %s dfmr, or drop %s", p.Model, fault.Model, fault.Budget)
	case !given && p.takesBudget():
		return fault.Errorf("model %s needs a budget: give a total, as in %s 532000, or a share over the SCP optimum, as in %s", p.Model, fault.Budget, fault.SomePremium)
	case !isAmount(p.Options.Budget), p.Premium != nil && !isAmount(*p.Premium):
		return errors.New("the budget must be a finite number, and not negative")
	}
	return nil
}

// validateEndToEnd refuses in other models what only the end-to-end ones take.
func (p Problem) validateEndToEnd() error {
	traits, o := p.Model.Traits(), p.Options
	if traits.Scheme == design.EndToEnd {
		return nil
	}
	const models = "dpp, sbpp, path or reroute"
	own := slices.IndexFunc(p.Network.Demands, func(d networks.Demand) bool { return d.Protection != "" })
	switch {
	case o.NodeFailures:
		return fault.Errorf("model %s recovers between the ends of a cut span, so it cannot survive the loss of a site: drop %s, or use %s %s",
			p.Model, fault.NodeFailures, fault.Model, models)
	case p.Network.HasCharges():
		return fault.Errorf("the network has a routing_cost or an installed_cost, which model %s does not take: use %s none, %s, or remove those costs",
			p.Model, fault.Model, models)
	case own >= 0:
		d := p.Network.Demands[own]
		return fault.Errorf("the demand from %s to %s has the protection %s, which model %s does not take: use %s none, %s, or remove the demands' protection",
			d.From, d.To, d.Protection, p.Model, fault.Model, models)
	case o.Joint && traits.JointModel != "":
		return fault.Errorf("model %s takes no %s: use %s %s, which chooses the working routes", p.Model, fault.Joint, fault.Model, traits.JointModel)
	case o.Joint && traits.Routing == design.FixedRouting:
		return fault.Errorf("model %s has fixed working routes: drop %s, or use %s jcp, sbpp or path", p.Model, fault.Joint, fault.Model)
	case o.StubRelease:
		return fault.Errorf("model %s frees no working routes: drop %s, or use %s path", p.Model, fault.StubRelease, fault.Model)
	case o.Unsplit:
		return fault.Errorf("model %s may split any demand: drop %s, or use %s none, %s", p.Model, fault.Unsplit, fault.Model, models)
	}
	return nil
}

func isAmount(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }

func (s Settings) validate() error {
	if s.Solver == nil {
		return errors.New("the settings name no solver")
	}
	if !(s.Gap >= 0 && s.Gap < 1) {
		return fmt.Errorf("the gap is %v: give a share from 0 to below 1, such as 0.001", s.Gap)
	}
	return nil
}
