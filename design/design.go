// Package design holds a capacity design and its file. Package formulation
// makes designs, and package restorability verifies them.
package design

import (
	"math"

	"github.com/spanplan/spanplan/networks"
)

// FormatVersion is the version of the design file that this release writes.
const FormatVersion = 1

// Design says how much capacity each span has, how demands are routed and how
// failures are restored. It carries its network, so it stands alone.
type Design struct {
	FormatVersion int               `json:"format_version"`
	Model         Model             `json:"model"`
	Options       Options           `json:"options"`
	Network       *networks.Network `json:"network"`

	Status Status `json:"status"`
	// Objective is TotalCost, except in DFMR, where it is the units left down,
	// summed over ordered pairs of cuts.
	Objective float64 `json:"objective"`
	// Bound is a proven lower bound on the objective, and Gap is
	// (Objective − Bound)/Objective. Both are nil when nothing is proven.
	Bound *float64 `json:"bound"`
	Gap   *float64 `json:"gap"`

	// TotalCost prices what must be bought. On each span it is split between
	// working and spare in proportion to the bought units that each takes,
	// with installed units going to working first.
	TotalCost   float64 `json:"total_cost"`
	WorkingCost float64 `json:"working_cost"`
	SpareCost   float64 `json:"spare_cost"`
	// Built lists the candidate spans to build, in the network's order, and
	// BuildCost is the third part of TotalCost. A file has both if its network
	// has candidates.
	Built     []string `json:"built,omitempty"`
	BuildCost float64  `json:"build_cost,omitempty"`
	// RoutingCost, for the spans' working units, and the network's InstalledCost
	// are the last parts of TotalCost. They buy nothing.
	RoutingCost   float64 `json:"routing_cost,omitempty"`
	InstalledCost float64 `json:"installed_cost,omitempty"`

	Solver Solver `json:"solver"`

	// Spans is in the order of Network.Spans.
	Spans []Span `json:"spans"`
	// WorkingRoutes is empty when the network gave its spans' working units.
	WorkingRoutes []WorkingRoute `json:"working_routes"`
	// Cycles protect the working units in the models PCycle and Ring.
	Cycles []Cycle `json:"cycles,omitempty"`
	// Restoration is the plan for each single cut.
	Restoration []Restoration `json:"restoration"`
	// Witnesses restore those multiple failures that took a solver to route,
	// so that the design can be verified without one.
	Witnesses []Witness `json:"witnesses,omitempty"`
	// Rerouting has a plan for each failure that hits a restored demand, and in
	// the model Reroute for each that lights a shared backup too.
	Rerouting []Rerouting `json:"rerouting,omitempty"`
	// Unprotected lists the bridges, two-span cuts and risk groups that the
	// topology cannot survive and the design therefore leaves out.
	Unprotected [][]string `json:"unprotected"`
	// UnprotectedNodes lists the nodes whose loss it leaves out, for cutting off
	// a protected demand that passes through.
	UnprotectedNodes []string `json:"unprotected_nodes,omitempty"`
	// Waivers list what else it leaves out.
	Waivers []Waiver `json:"waivers,omitempty"`

	// Targets is set if the design was made to meet availability targets.
	Targets *Targets `json:"targets,omitempty"`
}

// Redundancy is a verified design's spare over its working units, each weighted
// by its span's unit cost. It is nil if the working units cost nothing.
func (d *Design) Redundancy() *float64 {
	var working, spare float64
	for k, span := range d.Spans {
		working += float64(span.Working) * d.Network.Spans[k].Cost
		spare += float64(span.Spare) * d.Network.Spans[k].Cost
	}
	if share := spare / working; !math.IsNaN(share) && !math.IsInf(share, 0) {
		return &share
	}
	return nil
}

// Status says what is known of a design's objective.
type Status string

// The statuses.
const (
	Optimal     Status = "optimal"     // the bound meets the objective
	WithinGap   Status = "within_gap"  // the search ended without closing the gap
	TimeLimit   Status = "time_limit"  // time ran out
	Interrupted Status = "interrupted" // the search was cancelled
)

// Solver records what solved the model.
type Solver struct {
	Name    string  `json:"name"`
	Version string  `json:"version"`
	Seconds float64 `json:"seconds"`
}

// Span is one span's capacity. Working plus Spare is all of it: what was
// installed and what is bought.
type Span struct {
	ID      string        `json:"id"`
	Working int           `json:"working"`
	Spare   int           `json:"spare"`
	Modules []ModuleCount `json:"modules,omitempty"`
}

// ModuleCount is a number of modules of one size to buy.
type ModuleCount struct {
	Size  int `json:"size"`
	Count int `json:"count"`
}

// WorkingRoute carries units of a demand over spans, listed from From to To.
type WorkingRoute struct {
	From  string         `json:"from"`
	To    string         `json:"to"`
	Class networks.Class `json:"class"`
	Units int            `json:"units"`
	Spans []string       `json:"spans"`
	// Demand is the demand's id, if it has one.
	Demand string `json:"demand,omitempty"`
	// Protection is set in end-to-end designs, and in no others.
	Protection networks.Protection `json:"protection,omitempty"`
	// Backup is the route of a protection that has one, from From to To. Its
	// units count as spare. On a span that it shares with the working route, as
	// behind a spur, the working units serve both and it takes no spare.
	Backup []string `json:"backup,omitempty"`
}

// Restoration reroutes the protected units of one failed span.
type Restoration struct {
	Failed string  `json:"failed"`
	Routes []Route `json:"routes"`
}

// Route carries units over spans, listed from the failed span's From to its To.
type Route struct {
	Units int      `json:"units"`
	Spans []string `json:"spans"`
}

// Witness restores spans that fail together, in whole units.
type Witness struct {
	Failed      []string      `json:"failed"`
	Restoration []Restoration `json:"restoration"`
}
