package restorability

import (
	"github.com/spanplan/spanplan/restorability/internal/audit"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
)

// The schemes answer in these types, which are therefore defined below them. Since
// go doc does not look behind an alias, each comment here lists the members.

// ClassUnits is a number of units of each class: an array of int, indexed by networks.Class.
//
//	Total() int // the sum over the classes
type ClassUnits = loading.ClassUnits

// Traffic is what a design carries.
//
//	Routing string            // where the routes come from, as a failures.Routing
//	Demands []networks.Demand // one for each id, pair of nodes, class and protection
//	Routes  []WorkingRoute
//	Units   int               // of all demands
//
//	Crossing(spans ...int) iter.Seq[int] // the positions of the routes over any of the spans
//
// A demand here has the strictest latency limit and availability target of those in it.
type Traffic = loading.Traffic

// WorkingRoute is units of a demand that share a route.
//
//	Demand int // a position in Traffic.Demands
//	Class  networks.Class
//	Units  int
//	Spans  routes.Route
type WorkingRoute = loading.WorkingRoute

// Shortfall is a failure that leaves units down.
//
//	Failed []int // the positions of the spans, in order
//	Down   []int // the units of each that stay down under the best routing in whole units
type Shortfall = audit.Shortfall

// Impact is what failures do to the working routes. A unit that crosses several
// failed spans counts once.
//
//	Down  []int     // the routes that have units down, by position in Traffic.Routes
//	Share []float64 // for every route, the share of its units that is down
//	Cuts  []Cut     // the failed spans that lose any of their working units
type Impact = protection.Impact

// Cut is the share of a failed span's working units that is not recovered.
//
//	Span  int
//	Share float64
type Cut = protection.Cut

// Recovery is units of a working route that now take another way.
//
//	Route int          // a position in Traffic.Routes
//	Units float64      // a mean, where a span's detours are shared among its working routes
//	Spans routes.Route // from one end to the other, in the direction of the working route
type Recovery = protection.Recovery

// Outcome is the state of the network once it has reacted to a failure.
//
//	Failed   []int        // the spans, in the order in which they failed
//	Down     []ClassUnits // the working units of each that stay down, even if never restored
//	Paths    []Path       // carry the rest
//	Seized   []Seizure    // the economy units that the paths take, in span order
//	Unproven bool         // Optimal had no solver, and a better routing may exist
//
// In an end-to-end design each unit is booked once, on the first failed span
// that hits it, and its path runs between the ends of its demand.
type Outcome = protection.Outcome

// Path restores units of a failed span over a route from its From to its To.
//
//	Span  int
//	Class networks.Class
//	Units int
//	Route routes.Route
type Path = protection.Path

// Seizure is a number of economy units on a span that restoration takes.
//
//	Span  int
//	Units int
type Seizure = protection.Seizure

// Work takes some of a span's capacity out of service on purpose.
//
//	Span      int
//	Withdrawn int // spare units that cannot be used; any opens every cycle over the span
//	Moved     int // working units, of the worst classes, that must be rerouted
type Work = protection.Work

// Mechanism is the way in which span restoration reacts to overlapping failures.
// Every mechanism may use any route, whatever limits the design was made under.
//
//	String() string // the name that flags and JSON use, such as "partly_adaptive"
//	MarshalText() ([]byte, error)
//	UnmarshalText(text []byte) error // takes hyphens too
type Mechanism = protection.Mechanism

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
