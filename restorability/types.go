package restorability

import (
	"github.com/spanplan/spanplan/restorability/internal/audit"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
)

// These types are shared with the schemes, and their fields are described where they are defined.
type (
	// ClassUnits is a number of units of each class, indexed by networks.Class.
	ClassUnits = loading.ClassUnits
	// Traffic is a design's Demands and the working Routes that carry them.
	Traffic = loading.Traffic
	// WorkingRoute is Units of a Demand that share a route over Spans.
	WorkingRoute = loading.WorkingRoute
	// Shortfall is a failure that leaves Down[x] units of span Failed[x] down.
	Shortfall = audit.Shortfall
	// Impact is a failure by working route: those that are Down, and the Share of each.
	Impact = protection.Impact
	// Cut is the Share of a failed Span's working units that is not recovered.
	Cut = protection.Cut
	// Recovery is Units of a working Route that now run over other Spans, from end to end.
	Recovery = protection.Recovery
	// Outcome is a failure by span: the Failed spans in order, the units of each
	// that stay Down, the Paths that carry the rest, and the economy units Seized.
	Outcome = protection.Outcome
	// Path restores Units of one Class of a failed Span over a Route.
	Path = protection.Path
	// Seizure is a number of economy Units on a Span that restoration takes.
	Seizure = protection.Seizure
	// Work is planned on a Span: spare units are Withdrawn, and working units Moved.
	Work = protection.Work
	// Mechanism is the way in which span restoration reacts to overlapping failures.
	// Every mechanism may use any route, whatever limits the design was made under.
	Mechanism = protection.Mechanism
)

// The mechanisms, from the least adaptive to the most. The first three are
// Models 1 to 3 of Clouqueur's thesis (2004).
const (
	// Static follows each span's single-failure plan. Routes that a later
	// failure cuts are lost and keep their spare, and a later plan is cut back
	// to the spare that is left.
	Static = protection.Static
	// PartlyAdaptive reroutes all that a failed span carried, restoration
	// paths included, between that span's ends. To reroute is to fill the
	// shortest route that has spare left, then the next, and so on.
	PartlyAdaptive = protection.PartlyAdaptive
	// FullyAdaptive reroutes a failed span's working units, then releases the
	// restoration paths that it carried and reroutes those from end to end.
	FullyAdaptive = protection.FullyAdaptive
	// Optimal restores the most whole units that fit together.
	Optimal = protection.Optimal
)

// Mechanisms lists every mechanism, the least adaptive first.
func Mechanisms() []Mechanism { return []Mechanism{Static, PartlyAdaptive, FullyAdaptive, Optimal} }
