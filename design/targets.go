package design

// Targets records how a design meets its services' availability targets.
// Package restorability does not judge it; package availability confirms it.
type Targets struct {
	// Mechanism is the restoration mechanism that the figures assume, if the
	// model has a choice of them.
	Mechanism string `json:"mechanism,omitempty"`
	// Rates are the failure rates that the figures assume.
	Rates *Rates `json:"rates,omitempty"`
	// AddedCost is the design's cost less that of one without the targets. It is
	// negative where services need less than the model's usual protection, and
	// nil if no such design was found.
	AddedCost *float64 `json:"added_cost"`
	Services  []Target `json:"services"`
}

// Rates say how often spans and sites fail where the network does not, and how
// long repair and restoration take. They mean what they do in failures.Scenario.
type Rates struct {
	MTTRHours              float64 `json:"mttr_hours"`
	MTBFHours              float64 `json:"mtbf_hours,omitempty"`
	KmPerCut               float64 `json:"km_per_cut,omitempty"`
	NodeMTBFHours          float64 `json:"node_mtbf_hours,omitempty"`
	NodeMTTRHours          float64 `json:"node_mttr_hours,omitempty"`
	RestorationTimeSeconds float64 `json:"restoration_time_seconds,omitempty"`
}

// Target is one demand's target, and what it got.
type Target struct {
	Demand string `json:"demand,omitempty"`
	From   string `json:"from"`
	To     string `json:"to"`
	// Target is in percent.
	Target float64 `json:"target"`
	// Level is the protection or the class that the demand was given.
	Level string `json:"level"`
	// The share of time for which it is down is at most Unavailability plus ErrorBound.
	Unavailability float64 `json:"unavailability"`
	ErrorBound     float64 `json:"error_bound"`
}
