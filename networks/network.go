// Package networks describes transport networks: nodes, spans, demands and
// risk groups. It holds the JSON network file, the built-in networks and the
// topology generators. Other file formats are read by package formats.
package networks

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"
)

// FormatVersion is the version of the network file that this release writes.
const FormatVersion = 1

// Network is an undirected multigraph with the traffic it must carry.
// Other packages refer to a node, span or demand by its position here.
type Network struct {
	Name       string      `json:"name,omitempty"`
	Source     string      `json:"source,omitempty"`
	Note       string      `json:"note,omitempty"`
	Nodes      []Node      `json:"nodes"`
	Spans      []Span      `json:"spans"`
	Demands    []Demand    `json:"demands,omitempty"`
	RiskGroups []RiskGroup `json:"risk_groups,omitempty"`
	// TrafficUnit says what one unit is, such as "Gbit/s", and Currency what
	// costs are in. They only label results.
	TrafficUnit string `json:"traffic_unit,omitempty"`
	Currency    string `json:"currency,omitempty"`
	// Equipment is the price list for spans that have no modules of their own.
	Equipment []Equipment `json:"equipment,omitempty"`
	// FirstYear is the calendar year of the demands' Units, unless zero.
	FirstYear int `json:"first_year,omitempty"`
	// InstalledCost is the price of all that is installed, which every design pays.
	InstalledCost float64 `json:"installed_cost,omitempty"`
}

// Node is a site. It has plane coordinates, geographic ones, or none.
type Node struct {
	ID  string   `json:"id"`
	X   *float64 `json:"x,omitempty"`
	Y   *float64 `json:"y,omitempty"`
	Lon *float64 `json:"lon,omitempty"`
	Lat *float64 `json:"lat,omitempty"`
	// Type is the planner's own label, such as "PoP", or Junction. No model reads it.
	Type string `json:"type,omitempty"`
	// A node with MTBFHours fails in availability analyses.
	MTBFHours float64 `json:"mtbf_hours,omitempty"`
	MTTRHours float64 `json:"mttr_hours,omitempty"`
}

// Junction is the Type of a node that is only a place where cables meet or end.
const Junction = "junction"

func (n Node) isJunction() bool { return strings.EqualFold(n.Type, Junction) }

// Span is a cable between two nodes; a cut takes all of it.
type Span struct {
	ID   string `json:"id"`
	From string `json:"from"`
	To   string `json:"to"`
	// Length ranks routes, and Cost prices one unit of capacity. Readers fill
	// in their defaults, so in a Span a zero means zero.
	Length float64 `json:"length"`
	Cost   float64 `json:"cost"`
	// RoutingCost is paid for each working unit, on top of its capacity.
	RoutingCost float64 `json:"routing_cost,omitempty"`
	// Working and Spare are units in use and units idle, where they are known.
	Working *int `json:"working,omitempty"`
	Spare   *int `json:"spare,omitempty"`
	// Installed units are already there, and need not be bought.
	Installed int `json:"installed,omitempty"`
	// MaxCapacity bounds working plus spare.
	MaxCapacity *int `json:"max_capacity,omitempty"`
	// Modules, where given, are the only ways to add capacity to this span.
	Modules []Module `json:"modules,omitempty"`
	// OneModule allows at most one of the Modules, once.
	OneModule bool `json:"one_module,omitempty"`
	// MTBFHours and MTTRHours override an analysis's defaults unless zero.
	MTBFHours float64 `json:"mtbf_hours,omitempty"`
	MTTRHours float64 `json:"mttr_hours,omitempty"`
	// BuildCost makes the span a candidate: unless that is paid, it has no
	// capacity and cannot fail.
	BuildCost *float64 `json:"build_cost,omitempty"`
	// Geometry is the cable's route on the ground, from either end. See Lines.
	Geometry orb.LineString `json:"geometry,omitempty"`
}

// Module is a block of Size units that one span can buy for Cost.
type Module struct {
	Size int     `json:"size"`
	Cost float64 `json:"cost"`
}

// Demand asks for Units of two-way capacity between two nodes.
type Demand struct {
	From  string `json:"from"`
	To    string `json:"to"`
	Units int    `json:"units"`
	Class Class  `json:"class,omitempty"`
	// ID names a customer or circuit. It is optional, and may repeat.
	ID string `json:"id,omitempty"`
	// Protection overrides an end-to-end model's.
	Protection Protection `json:"protection,omitempty"`
	// MaxLatencyMs limits the one-way delay, and AvailabilityTarget is the
	// percentage of time that the demand should be up, unless zero.
	MaxLatencyMs       float64 `json:"max_latency_ms,omitempty"`
	AvailabilityTarget float64 `json:"availability_target,omitempty"`
	// Traffic is the exact figure that Units rounds up, where that is not whole.
	Traffic float64 `json:"traffic,omitempty"`
	// Fixed, if given, has the routes that all its units must take.
	Fixed *FixedRoutes `json:"fixed,omitempty"`
	// Forecast is for plans over several years.
	Forecast *Forecast `json:"forecast,omitempty"`
}

// FixedRoutes leave a model no choice of routes for a demand. Each lists span
// ids from the demand's From to its To.
type FixedRoutes struct {
	Working []string `json:"working"`
	// Backup is optional, and counts only under a protection that has one.
	Backup []string `json:"backup,omitempty"`
}

// String gives the demand's ends, units and class, after its id if it has one.
func (d Demand) String() string {
	text := fmt.Sprintf("{%s %s %d %s}", d.From, d.To, d.Units, d.Class)
	if d.ID != "" {
		return d.ID + " " + text
	}
	return text
}

// RiskGroup is a set of spans that fail together, as in a shared duct.
type RiskGroup struct {
	ID    string   `json:"id"`
	Spans []string `json:"spans"`
	// A group with MTBFHours is a failure event in availability analyses.
	MTBFHours float64 `json:"mtbf_hours,omitempty"`
	MTTRHours float64 `json:"mttr_hours,omitempty"`
}

// Clone returns a copy whose nodes, spans, demands, groups and equipment can be
// replaced without changing n. What their fields point to is shared.
func (n *Network) Clone() *Network {
	c := *n
	c.Nodes = slices.Clone(n.Nodes)
	c.Spans = slices.Clone(n.Spans)
	c.Demands = slices.Clone(n.Demands)
	c.RiskGroups = slices.Clone(n.RiskGroups)
	c.Equipment = slices.Clone(n.Equipment)
	return &c
}

// GivesWorking reports whether the spans state their working units.
func (n *Network) GivesWorking() bool {
	return slices.ContainsFunc(n.Spans, func(s Span) bool { return s.Working != nil })
}

// HasCharges reports whether a design pays an InstalledCost or any RoutingCost.
func (n *Network) HasCharges() bool {
	return n.InstalledCost != 0 || slices.ContainsFunc(n.Spans, func(s Span) bool { return s.RoutingCost != 0 })
}

// parts labels the nodes so that connected ones share a label.
func (n *Network) parts() map[string]int {
	neighbours := map[string][]string{}
	for _, s := range n.Spans {
		neighbours[s.From] = append(neighbours[s.From], s.To)
		neighbours[s.To] = append(neighbours[s.To], s.From)
	}
	part := map[string]int{}
	for i, node := range n.Nodes {
		for queue := []string{node.ID}; len(queue) > 0; queue = queue[1:] {
			if _, labelled := part[queue[0]]; !labelled {
				part[queue[0]] = i
				queue = append(queue, neighbours[queue[0]]...)
			}
		}
	}
	return part
}
