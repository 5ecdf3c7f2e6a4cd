// Package draft holds what a reader found in a file, and turns it into a valid
// network. The rules that all formats share are here: defaults, one-way links,
// repeated demands and units of traffic.
package draft

import (
	"maps"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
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
	// Currency and FirstYear are set where the file states them as such.
	Currency  string
	FirstYear int
	// Priced says that the links' Capacity and Offers are used without being asked for.
	Priced        bool
	InstalledCost float64
	// BuildCostPerKm, if given, prices the planned links that have no build cost.
	BuildCostPerKm *float64

	Nodes   []Node
	Links   []Link
	Demands []Demand
	Groups  []Group
	Items   []Item

	// Distances gives a length to links that have none of their own.
	Distances []Link
	// Sites has the ids of the nodes, where the draft is only of demands for a network.
	Sites []string
	// Aliases has the node that each other name stands for, or "" if several nodes share it.
	Aliases map[string]string

	// Year, if set, is that of the demands being read.
	Year *int
	// Years has those for which the demands give traffic.
	Years map[int]bool
	// LeftOut has the ids of the links that are not in service.
	LeftOut map[string]bool

	Lexicon *glossary.Lexicon

	Direction Direction
	// Typed marks a table that a person wrote. Where a tool's file would be
	// tidied, with a note, a table is refused.
	Typed bool
	// MaybeGeographic says that X and Y may be longitude and latitude.
	MaybeGeographic bool
	// SeparateDemands says that demands are two-way already, and not to be merged.
	SeparateDemands bool
	// KeyedEdges says that an id may only tell apart the links between one pair of nodes.
	KeyedEdges bool
	// DemandsToCome says that the demands will be replaced by some that are counted in units.
	DemandsToCome bool
	// BareTraffic is the unit of all traffic and capacity, where a file states one.
	BareTraffic measure.Unit
	// CountedAs is the word, such as "wavelengths", that heads demands without a rate.
	CountedAs string
	// CountedCapacity is a heading, such as "Installed wavelengths", of capacity without a rate.
	CountedCapacity string

	Errs textfile.Errors

	notes                   notebook
	units                   map[string]fieldUnits
	trafficUnit             string // as the file states it
	pricedIn                string // the currency of the prices so far
	traffic                 trafficUnits
	overLimit, nodesSettled bool
}

// New returns an empty draft.
func New(lexicon *glossary.Lexicon) *Draft {
	return &Draft{
		Lexicon: lexicon, Aliases: map[string]string{}, units: map[string]fieldUnits{}, LeftOut: map[string]bool{}, Years: map[int]bool{},
		notes: notebook{items: map[string][]string{}, seen: map[[2]string]bool{}},
	}
}

// ForgetDemands empties the draft of demands, and of what they said of units.
func (d *Draft) ForgetDemands() {
	d.Demands, d.traffic.demands, d.CountedAs = nil, measure.Unit{}, ""
	clear(d.Years)
	delete(d.units, "units")
	delete(d.units, "count")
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
	// TwoWay marks an undirected edge among directed ones.
	TwoWay bool
	// Offered marks a link from a list of offers.
	Offered bool
	Place   textfile.Place

	// These wait for the link's length, and for the rate of a unit.
	CostPerKm, CostPerGbps, BuildCostPerKm float64
	Rates                                  []Rate
	RateModules                            []Offer
}

func (l *Link) label() string { return Label(l.ID, l.From, l.To) }

// Offer is a module that a link can buy.
type Offer struct{ Capacity, Cost float64 }

// Demand is traffic, perhaps in one direction only.
type Demand struct {
	From, To string
	Traffic  float64
	// Later has the traffic of each year after the first.
	Later []float64
	// Service has all that is asked for it, but for its ends and its units.
	Service networks.Demand
	Place   textfile.Place

	// OwnRow says that it is an item of a list, and not a cell of a matrix.
	OwnRow bool
	// InGbps says that the traffic is in Gb/s, and not as the file writes it.
	InGbps bool
	// A row gives the traffic of one Year, or of several in ByYear, until the years are settled.
	Year   *int
	ByYear map[int]float64
}

// Group is a risk group, or part of one: those with one ID are joined.
type Group struct {
	networks.RiskGroup
	Place textfile.Place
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

// AddDemand adds a demand, unless it has no traffic. That is noted if it has a
// row of its own; in a matrix, and in other tools' files, most pairs may have none.
func (d *Draft) AddDemand(demand Demand) {
	least := demand.Traffic
	for _, traffic := range slices.AppendSeq(slices.Clone(demand.Later), maps.Values(demand.ByYear)) {
		least = min(least, traffic)
	}
	switch {
	case least < 0:
		d.Errs.Addf(demand.Place, "demand from %q to %q has negative units %v: give 0 or more", demand.From, demand.To, least)
	case demand.hasTraffic() || demand.ByYear != nil || demand.Year != nil:
		add(d, &d.Demands, demand, networks.MaxDemands, "demands")
	case demand.OwnRow:
		d.NoteEmpty(demand.Service.ID, demand.From, demand.To)
	}
}

// Overflow returns the mistakes so far, once there is no point in reading on.
func (d *Draft) Overflow() error {
	if d.overLimit || d.Errs.Full() {
		return &d.Errs
	}
	return nil
}

func orZero[T any](given *T) (value T) {
	if given != nil {
		value = *given
	}
	return value
}
