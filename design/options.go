package design

import "github.com/spanplan/spanplan/networks"

// Options are the choices, beside the model, that define a design problem.
type Options struct {
	// Routes limits each span to its N shortest restoration routes and those
	// that tie with the last. Zero allows all routes.
	Routes int `json:"routes,omitempty"`
	// MaxHops and MaxLength limit a restoration route, or a cycle, unless zero.
	MaxHops   int     `json:"max_hops,omitempty"`
	MaxLength float64 `json:"max_length,omitempty"`
	// MaxExposure limits a cycle's spans plus half its straddlers, unless zero.
	MaxExposure float64 `json:"max_exposure,omitempty"`
	// WorkingRoutes is the number of routes a joint model may choose among for
	// each demand, ties included. Zero means 5.
	WorkingRoutes int `json:"working_routes,omitempty"`
	// Modules are the sizes in which capacity is sold. They replace any that
	// the spans give.
	Modules []Module `json:"modules,omitempty"`
	// Budget limits DFMR's total cost.
	Budget float64 `json:"budget,omitempty"`
	// SkipUnprotectable exempts a failed span wherever the failure disconnects
	// its end nodes.
	SkipUnprotectable bool `json:"skip_unprotectable,omitempty"`
}

// Module is a block of Size units that costs Factor times a span's unit cost.
type Module struct {
	Size   int     `json:"size"`
	Factor float64 `json:"factor"`
}

// ModulesOn returns the modules that a span can buy, with their prices. It is
// empty where capacity is bought by the unit.
func (o Options) ModulesOn(span networks.Span) []networks.Module {
	if len(o.Modules) == 0 {
		return span.Modules
	}
	priced := make([]networks.Module, len(o.Modules))
	for i, m := range o.Modules {
		priced[i] = networks.Module{Size: m.Size, Cost: m.Factor * span.Cost}
	}
	return priced
}
