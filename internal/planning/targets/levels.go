package targets

import (
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
)

// level is a step of protection that a demand can be given.
type level struct {
	protection networks.Protection
	class      networks.Class
	// survives says that it recovers from a single failure at all.
	survives bool
	// safestPair fixes a 1+1 demand on its most available pair of routes.
	safestPair bool
}

func (l level) String() string {
	if l.protection != "" {
		return string(l.protection)
	}
	return l.class.String()
}

// ladder lists the levels that a model can give a demand, the least first. It
// starts at the demand's own protection, or at platinum if it has that class.
func ladder(model design.Traits, d networks.Demand) []level {
	switch {
	case model.Scheme == design.EndToEnd:
		levels := []level{{protection: networks.Unprotected}}
		if d.Protection == networks.Shared || d.Protection == "" && model.Protection == networks.Shared {
			levels = append(levels, level{protection: networks.Shared, survives: true})
		} else if d.Protection == networks.Restored || model.Protection != networks.Dedicated {
			levels = append(levels, level{protection: networks.Restored, survives: true})
		}
		levels = append(levels, level{protection: networks.Dedicated, survives: true})
		if d.Fixed == nil {
			levels = append(levels, level{protection: networks.Dedicated, survives: true, safestPair: true})
		}
		return levels[max(0, slices.IndexFunc(levels, func(l level) bool { return l.protection == d.Protection })):]
	case !hasClasses(model):
		return []level{{class: d.Class, survives: true}}
	case d.Class == networks.Platinum:
		return []level{{class: networks.Platinum, survives: true}}
	}
	return []level{{class: networks.Bronze}, {class: networks.Gold, survives: true}, {class: networks.Platinum, survives: true}}
}

// levelIn is the level that a model gives a demand as it stands.
func levelIn(model design.Model, d networks.Demand) level {
	switch traits := model.Traits(); {
	case traits.Scheme == design.EndToEnd:
		return level{protection: model.ProtectionOf(d)}
	case hasClasses(traits) && !traits.ByClass:
		return level{class: usualClass(traits)}
	}
	return level{class: d.Class}
}

// hasClasses reports whether the model protects by class, or is a case of one that does.
func hasClasses(model design.Traits) bool {
	return model.Scheme == design.SpanRestoration && model.Pairs != design.PairsMinimised
}

// usualClass is the class that stands for what a model without classes gives every demand.
func usualClass(model design.Traits) networks.Class {
	if model.Pairs == design.PairsSurvived {
		return networks.Platinum
	}
	return networks.Gold
}

// problemAt returns the problem with each service at its present level, and
// whether that is the problem as it was asked.
func (s *search) problemAt() (p formulation.Problem, asAsked bool) {
	p, asAsked = s.problem, true
	p.Network = p.Network.Clone()
	model := p.Model.Traits()
	for _, service := range s.services {
		d, l := &p.Network.Demands[service.demand], service.level()
		switch {
		case l.protection != "":
			asAsked = asAsked && l.protection == p.Model.ProtectionOf(*d) && !l.safestPair
			if d.Protection = l.protection; l.safestPair {
				d.Fixed = service.safest
			}
		case model.ByClass:
			asAsked, d.Class = asAsked && l.class == d.Class, l.class
		case hasClasses(model):
			asAsked = asAsked && l.class == usualClass(model)
		}
	}
	if !asAsked && hasClasses(model) {
		p = s.byClass(p)
	}
	return p, asAsked
}

// byClass restates a span model as one that protects each service by its level.
// A model with fixed routing keeps to its shortest routes.
func (s *search) byClass(p formulation.Problem) formulation.Problem {
	model := p.Model.Traits()
	if model.ByClass {
		return p
	}
	if p.Model, p.Network = design.MRCP, p.Network.Clone(); p.Options.WorkingRoutes == 0 {
		p.Options.WorkingRoutes = 1
	}
	for i := range p.Network.Demands {
		p.Network.Demands[i].Class = usualClass(model)
	}
	for _, service := range s.services {
		p.Network.Demands[service.demand].Class = service.level().class
	}
	return p
}

// relaxation returns a problem whose optimum is no more than that of any choice
// of levels at or above the present ones, given the design of the present ones.
// It also reports whether that is the design's own problem.
//
// In span models a higher class only adds constraints. End to end, a higher
// level may also move the working route, so the services are left free to.
func (s *search) relaxation(d *design.Design) (formulation.Problem, bool) {
	p, _ := s.problemAt()
	model := p.Model.Traits()
	if model.Scheme != design.EndToEnd {
		if hasClasses(model) && !model.ByClass && p.Options.WorkingRoutes == 0 { // by class, routes that tie are allowed too
			return s.byClass(p), false
		}
		return p, true
	}
	if d.Options.WorkingRoutes == design.AllRoutes && model.Protection != networks.Shared || model.Protection == networks.Dedicated {
		return p, true
	}
	free := map[int]bool{}
	for _, service := range s.services {
		free[service.demand] = true
	}
	for i, demand := range p.Network.Demands {
		demand.Protection = p.Model.ProtectionOf(demand)
		if !free[i] && demand.Protection != networks.Dedicated && model.Routing == design.EitherRouting && !p.Options.Joint {
			demand.Fixed = routeOf(d, demand)
		}
		if demand.Protection == networks.Shared && (demand.Fixed == nil || free[i]) {
			demand.Protection = networks.Restored
		}
		p.Network.Demands[i] = demand
	}
	if !model.Rearranges {
		p.Model, p.Options.Joint = design.Path, true
	}
	p.Options.WorkingRoutes = design.AllRoutes
	return p, false
}

// routeOf returns the one route that fixed routing gave a demand and those like
// it, or nil if they differ.
func routeOf(d *design.Design, demand networks.Demand) *networks.FixedRoutes {
	if demand.Fixed != nil {
		return demand.Fixed
	}
	var fixed *networks.FixedRoutes
	for _, route := range d.WorkingRoutes {
		if route.Demand != demand.ID || route.From != demand.From || route.To != demand.To {
			continue
		}
		if fixed != nil && !slices.Equal(fixed.Working, route.Spans) {
			return nil
		}
		fixed = &networks.FixedRoutes{Working: route.Spans}
	}
	return fixed
}
