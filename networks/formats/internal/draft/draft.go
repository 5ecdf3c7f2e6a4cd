// Package draft holds what a reader found in a file, and turns it into a valid
// network. The rules that all formats share are here: defaults, one-way links,
// repeated demands and units of traffic.
package draft

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Direction says what it means when two links join two nodes in opposite ways.
type Direction int

// The meanings.
const (
	TwoWay  Direction = iota // they are parallel spans
	OneWay                   // they are the two directions of one span
	Unknown                  // the file does not say
)

// Draft is a network as a file gives it. A reader fills it, and leaves the
// mistakes it finds in Errs.
type Draft struct {
	Name, Source, Note string

	Nodes   []Node
	Links   []Link
	Demands []Demand
	Groups  []Group

	Lexicon *Lexicon

	Direction Direction
	// Typed marks a table that a person wrote. Where a tool's file would be
	// tidied, with a note, a table is refused.
	Typed bool
	// MaybeGeographic says that X and Y may be longitude and latitude.
	MaybeGeographic bool
	// SeparateDemands says that demands are two-way already, and not to be merged.
	SeparateDemands bool

	Errs  textfile.Errors
	Notes []string

	overLimit bool
}

// Node is a site. Links and demands refer to its Key; its ID, if it has one,
// is the label that people know it by.
type Node struct {
	networks.Node
	Key   string
	Place textfile.Place
}

// Link is a span, or one direction of it.
type Link struct {
	networks.Span
	HasLength, HasCost bool
	// Capacity and Offers are in units of traffic, and used only on request.
	Capacity float64
	Offers   []Offer
	// Groups names the risk groups that the link is in.
	Groups []string
	Place  textfile.Place
}

// Offer is a module that a link can buy.
type Offer struct{ Capacity, Cost float64 }

// Demand is traffic, perhaps in one direction only.
type Demand struct {
	From, To string
	Traffic  float64
	Class    networks.Class
	Place    textfile.Place
}

// Group is a risk group, or part of one: those with one ID are joined.
type Group struct {
	networks.RiskGroup
	Place textfile.Place
}

// Notef says, once, what was merged, dropped or assumed.
func (d *Draft) Notef(format string, args ...any) {
	const mostNotes = 30
	if note := fmt.Sprintf(format, args...); len(d.Notes) < mostNotes && !slices.Contains(d.Notes, note) {
		d.Notes = append(d.Notes, note)
	}
}

// add appends an item, unless the list is far enough past its limit to be refused.
func add[T any](d *Draft, list *[]T, item T, most int, what string) {
	// One-way links and demands count twice until they are merged.
	if len(*list) < 2*most+networks.MaxNodes {
		*list = append(*list, item)
		return
	}
	if !d.overLimit {
		d.Errs.Addf(textfile.Place{}, "the network is over the limit of %d %s: merge small sites, or split it into regions", most, what)
	}
	d.overLimit = true
}

// AddNode adds a node.
func (d *Draft) AddNode(node Node) { add(d, &d.Nodes, node, networks.MaxNodes, "nodes") }

// AddLink adds a link.
func (d *Draft) AddLink(link Link) { add(d, &d.Links, link, networks.MaxSpans, "spans") }

// AddGroup adds a risk group, or more spans to one.
func (d *Draft) AddGroup(group Group) {
	add(d, &d.Groups, group, networks.MaxGroupMembers, "spans listed in risk groups")
}

// AddDemand adds a demand, unless it has no traffic.
func (d *Draft) AddDemand(demand Demand) {
	if demand.Traffic < 0 {
		d.Errs.Addf(demand.Place, "demand from %q to %q has negative units %v: give 0 or more", demand.From, demand.To, demand.Traffic)
	} else if demand.Traffic > 0 {
		add(d, &d.Demands, demand, networks.MaxDemands, "demands")
	}
}

// Count writes "1 span" or "2 spans".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Some quotes the first few names.
func Some(names []string) string {
	const few = 4
	var quoted []string
	for _, name := range names[:min(len(names), few)] {
		quoted = append(quoted, fmt.Sprintf("%.40q", name))
	}
	if len(names) > few {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-few))
	}
	return strings.Join(quoted, ", ")
}

// Overflow returns the mistakes so far, once there is no point in reading on.
func (d *Draft) Overflow() error {
	if d.overLimit || d.Errs.Full() {
		return &d.Errs
	}
	return nil
}
