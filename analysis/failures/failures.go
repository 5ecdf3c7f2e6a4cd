// Package failures says how often a network's spans and sites fail, how long repairs
// take, and how the network reacts. The availability and simulation packages
// both start from its Scenario, so their answers can be compared.
package failures

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Scenario is all that an analysis assumes beyond the design. Times are in hours.
type Scenario struct {
	// MTTR is the mean time to repair a span or risk group that gives none.
	MTTR float64
	// MTBF is the mean time from a repair to the next cut of a span that gives
	// none. If it is zero, LengthPerCut decides.
	MTBF float64
	// LengthPerCut is the length of cable that is cut once a year.
	LengthPerCut float64
	// RestorationTime is how long a path is down when a cut on its route is restored.
	RestorationTime float64
	// Mechanism is how a mesh design reacts. Cycles and rings have one way only.
	Mechanism restorability.Mechanism
	// Priority is the share of each demand that is restored first, in a design
	// whose demands are all gold. Results give those units as platinum.
	Priority float64
	// Checker is the help that the Optimal mechanism may use.
	Checker restorability.Options
	// NodeMTBF and NodeMTTR are for nodes that give none. A node with no MTBF
	// never fails, and one with no MTTR takes that of the spans.
	NodeMTBF, NodeMTTR float64
}

// DefaultScenario has repairs of 12 hours, one cut a year per 450 km, and
// partly adaptive restoration that takes no time.
func DefaultScenario() Scenario {
	return Scenario{MTTR: 12, LengthPerCut: 450, Mechanism: restorability.PartlyAdaptive}
}

// Event is a cause of failure: the cut of one span or of a risk group, or the loss of a site.
// Events come and go independently of each other.
type Event struct {
	ID string
	// Spans has positions in the network.
	Spans []int
	// Group tells a risk group from a span.
	Group      bool
	MTBF, MTTR float64
	// Site says that ID is a node's, which takes all its Spans down with it.
	Site bool
}

// OneSpan reports whether the event is a span's own cut.
func (e Event) OneSpan() bool { return !e.Group && !e.Site }

// Unavailability is the share of time for which the event lasts.
func (e Event) Unavailability() float64 { return e.MTTR / (e.MTBF + e.MTTR) }

// PerYear is the mean number of times that the event happens in a year.
func (e Event) PerYear() float64 { return Year / (e.MTBF + e.MTTR) }

// Events lists a valid network's spans, then those of its risk groups and nodes
// that have a rate. A span whose rate follows from a length of zero never fails,
// and is left out.
func (s Scenario) Events(n *networks.Network) ([]Event, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	var events []Event
	for f := range n.Failures(networks.SpanCut) {
		span := n.Spans[f.Index]
		e := Event{ID: f.ID, Spans: f.Spans, MTBF: span.MTBFHours, MTTR: span.MTTRHours}
		switch {
		case e.MTBF != 0:
		case s.MTBF != 0:
			e.MTBF = s.MTBF
		case span.Length == 0:
			continue
		default:
			e.MTBF = min(Year*s.LengthPerCut/span.Length, mostHours)
		}
		events = append(events, e)
	}
	for f := range n.Failures(networks.GroupCut) {
		if group := n.RiskGroups[f.Index]; group.MTBFHours != 0 {
			listed := func(k int) int { return slices.Index(group.Spans, n.Spans[k].ID) }
			slices.SortFunc(f.Spans, func(a, b int) int { return listed(a) - listed(b) })
			events = append(events, Event{ID: f.ID, Spans: f.Spans, Group: true, MTBF: group.MTBFHours, MTTR: group.MTTRHours})
		}
	}
	for f := range n.Failures(networks.NodeLoss) {
		node := n.Nodes[f.Index]
		if mtbf := cmp.Or(node.MTBFHours, s.NodeMTBF); mtbf != 0 {
			events = append(events, Event{ID: f.ID, Spans: f.Spans, Site: true, MTBF: mtbf, MTTR: cmp.Or(node.MTTRHours, s.NodeMTTR)})
		}
	}
	for i := range events {
		e := &events[i]
		if e.MTTR == 0 {
			e.MTTR = s.MTTR
		}
		if !isTime(e.MTBF) || !isTime(e.MTTR) {
			return nil, fmt.Errorf("%s has an MTBF of %g h and an MTTR of %g h: each must be from %g to %g h", e.ID, e.MTBF, e.MTTR, leastHours, mostHours)
		}
		if s.RestorationTime >= e.MTTR {
			return nil, fmt.Errorf("restoration takes %s, but %s is repaired in %s: give a restoration time far below the repair time",
				FormatDuration(s.RestorationTime), e.ID, FormatDuration(e.MTTR))
		}
	}
	return events, nil
}

func (s Scenario) validate() error {
	switch {
	case !isTime(s.MTTR):
		return fmt.Errorf("the MTTR is %g h: give a time from %g to %g h", s.MTTR, leastHours, mostHours)
	case s.MTBF != 0 && !isTime(s.MTBF):
		return fmt.Errorf("the MTBF is %g h: give a time from %g to %g h", s.MTBF, leastHours, mostHours)
	case s.NodeMTBF != 0 && !isTime(s.NodeMTBF):
		return fmt.Errorf("the nodes' MTBF is %g h: give a time from %g to %g h", s.NodeMTBF, leastHours, mostHours)
	case s.NodeMTTR != 0 && !isTime(s.NodeMTTR):
		return fmt.Errorf("the nodes' MTTR is %g h: give a time from %g to %g h", s.NodeMTTR, leastHours, mostHours)
	case s.MTBF == 0 && !(s.LengthPerCut > 0):
		return errors.New("give an MTBF, or a positive length of cable per yearly cut")
	case !(s.RestorationTime >= 0):
		return fmt.Errorf("the restoration time is %g h: give zero or more", s.RestorationTime)
	}
	return nil
}

// Routing says where an analysis took the paths of a design's traffic from.
type Routing string

// A network may give its spans' working units, and then its design has no routes.
const (
	// Designed paths are the design's working routes.
	Designed Routing = "designed"
	// Shortest paths stand in for them: each demand is taken to follow its
	// shortest route over spans that have working units.
	Shortest Routing = "shortest"
	// PerSpan paths are one hop long: without demands to follow, each span's
	// working units count as a demand between its ends.
	PerSpan Routing = "per_span"
)
