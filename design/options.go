package design

import "github.com/spanplan/spanplan/networks"

// Options are the choices, beside the model, that define a design problem.
type Options struct {
	// Routes limits each span to its N shortest restoration routes and those
	// that tie with the last. Zero allows all routes.
	Routes int `json:"routes,omitempty"`
	// MaxHops and MaxLength limit a restoration route or a cycle, unless zero.
	// In end-to-end models they limit working and recovery routes alike.
	MaxHops   int     `json:"max_hops,omitempty"`
	MaxLength float64 `json:"max_length,omitempty"`
	// MaxExposure limits a cycle's spans plus half its straddlers, unless zero.
	MaxExposure float64 `json:"max_exposure,omitempty"`
	// WorkingRoutes is the number of routes a joint model may choose among for
	// each demand, ties included. AllRoutes allows every route, and zero means
	// the model's default.
	WorkingRoutes int `json:"working_routes,omitempty"`
	// Modules are the sizes in which capacity is sold. They replace any that
	// the spans give, and the network's equipment.
	Modules []Module `json:"modules,omitempty"`
	// Budget limits DFMR's total cost.
	Budget float64 `json:"budget,omitempty"`
	// SkipUnprotectable exempts a failed span wherever the failure disconnects
	// its end nodes. End-to-end models exempt a demand from each failure that
	// leaves its ends no route within the limits.
	SkipUnprotectable bool `json:"skip_unprotectable,omitempty"`
	// LatencyPerKm is in microseconds. Zero means DefaultLatencyPerKm.
	LatencyPerKm float64 `json:"latency_per_km,omitempty"`

	// The rest are for end-to-end models.

	// NodeFailures adds the loss of each node to the failures to survive.
	NodeFailures bool `json:"node_failures,omitempty"`
	// Joint lets a model with EitherRouting choose the working routes.
	Joint bool `json:"joint,omitempty"`
	// StubRelease lets restoration reuse the surviving spans of the broken
	// working routes of restored demands.
	StubRelease bool `json:"stub_release,omitempty"`
	// Unsplit keeps each demand on one working route, and on one backup or one
	// recovery route in each failure.
	Unsplit bool `json:"unsplit,omitempty"`
}

// AllRoutes is the Options.WorkingRoutes that allows every working route.
const AllRoutes = -1

// Failures lists the kinds of single failure that a design must survive.
func (o Options) Failures() []networks.FailureKind {
	kinds := []networks.FailureKind{networks.SpanCut, networks.GroupCut}
	if o.NodeFailures {
		kinds = append(kinds, networks.NodeLoss)
	}
	return kinds
}
