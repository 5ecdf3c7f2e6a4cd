// Package networks describes transport networks: nodes, spans, demands and
// risk groups. It holds the JSON network file, the built-in networks and the
// topology generators. Other file formats are read by package formats.
package networks

import "slices"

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
}

// Node is a site. It has plane coordinates, geographic ones, or none.
type Node struct {
	ID  string   `json:"id"`
	X   *float64 `json:"x,omitempty"`
	Y   *float64 `json:"y,omitempty"`
	Lon *float64 `json:"lon,omitempty"`
	Lat *float64 `json:"lat,omitempty"`
}

// Span is a cable between two nodes; a cut takes all of it.
type Span struct {
	ID   string `json:"id"`
	From string `json:"from"`
	To   string `json:"to"`
	// Length ranks routes, and Cost prices one unit of capacity. Readers fill
	// in their defaults, so in a Span a zero means zero.
	Length float64 `json:"length"`
	Cost   float64 `json:"cost"`
	// Working and Spare are units in use and units idle, where they are known.
	Working *int `json:"working,omitempty"`
	Spare   *int `json:"spare,omitempty"`
	// Installed units are already there, and cost nothing.
	Installed int `json:"installed,omitempty"`
	// MaxCapacity bounds working plus spare.
	MaxCapacity *int `json:"max_capacity,omitempty"`
	// Modules, where given, are the only ways to add capacity to this span.
	Modules []Module `json:"modules,omitempty"`
	// MTBFHours and MTTRHours override an analysis's defaults unless zero.
	MTBFHours float64 `json:"mtbf_hours,omitempty"`
	MTTRHours float64 `json:"mttr_hours,omitempty"`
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
}

// RiskGroup is a set of spans that fail together, as in a shared duct.
type RiskGroup struct {
	ID    string   `json:"id"`
	Spans []string `json:"spans"`
	// A group with MTBFHours is a failure event in availability analyses.
	MTBFHours float64 `json:"mtbf_hours,omitempty"`
	MTTRHours float64 `json:"mttr_hours,omitempty"`
}

// Clone returns a copy whose nodes, spans, demands and groups can be replaced
// without changing n. What their fields point to is shared.
func (n *Network) Clone() *Network {
	c := *n
	c.Nodes = slices.Clone(n.Nodes)
	c.Spans = slices.Clone(n.Spans)
	c.Demands = slices.Clone(n.Demands)
	c.RiskGroups = slices.Clone(n.RiskGroups)
	return &c
}

// GivesWorking reports whether the spans state their working units.
func (n *Network) GivesWorking() bool {
	return slices.ContainsFunc(n.Spans, func(s Span) bool { return s.Working != nil })
}
