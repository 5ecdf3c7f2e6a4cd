package design

import "github.com/spanplan/spanplan/networks"

// Model names the problem that a design solves, and so what it promises.
type Model string

// The models. The manual's page on models gives their mathematics.
const (
	SCP    Model = "scp"    // spare capacity for any single cut, on shortest working routes
	MSCP   Model = "mscp"   // SCP with capacity bought in modules
	JCP    Model = "jcp"    // SCP with working routes chosen jointly
	MJCP   Model = "mjcp"   // JCP with capacity bought in modules
	DFMC   Model = "dfmc"   // any two cuts, at least cost
	DFMR   Model = "dfmr"   // any single cut, and as much of any two as a budget allows
	MRCP   Model = "mrcp"   // platinum survives two cuts and gold one, jointly routed
	QoP    Model = "qop"    // MRCP in which restoration may seize economy units
	PCycle Model = "pcycle" // preconfigured protection cycles
	Ring   Model = "ring"   // self-healing rings
	// Given marks capacities read from a network file. It promises what SCP does.
	Given Model = "given"
)

// Joint reports whether the model chooses working routes.
func (m Model) Joint() bool { return m == JCP || m == MJCP || m.ByClass() }

// ByClass reports whether protection depends on a demand's class. The other
// models protect every working unit alike.
func (m Model) ByClass() bool { return m == MRCP || m == QoP }

// Cyclic reports whether protection is by cycles, not by mesh restoration.
func (m Model) Cyclic() bool { return m == PCycle || m == Ring }

// CutsSurvived is the number of simultaneous cuts that the model promises a
// unit of the class will survive. One or more also covers every risk group.
func (m Model) CutsSurvived(class networks.Class) int {
	switch {
	case m == DFMC, m.ByClass() && class == networks.Platinum:
		return 2
	case !m.ByClass(), class == networks.Gold:
		return 1
	}
	return 0
}

// Seizes reports whether restoration may take the class's working units as spare.
func (m Model) Seizes(class networks.Class) bool { return m == QoP && class == networks.Economy }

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
