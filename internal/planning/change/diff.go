package change

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
)

// Kind says how a span or a service differs.
type Kind string

// The kinds of difference.
const (
	Added   Kind = "added"
	Removed Kind = "removed"
	Changed Kind = "changed"
)

// Diff lists the spans and services that differ between two designs, in the
// new one's order, and then those that it lacks. A candidate that is not built
// counts as absent.
type Diff struct {
	Spans    []SpanChange    `json:"spans"`
	Services []ServiceChange `json:"services"`
}

// SpanChange is a span that was added or removed, or whose capacity, use or id differs.
type SpanChange struct {
	Kind Kind   `json:"change"`
	ID   string `json:"id"`
	// OldID is set if the span had another id.
	OldID string   `json:"old_id,omitempty"`
	From  string   `json:"from"`
	To    string   `json:"to"`
	Old   Capacity `json:"old"`
	New   Capacity `json:"new"`
	// Bought is the capacity that the new design has beyond the old one's.
	Bought int `json:"bought"`
}

// Capacity is the units of one span.
type Capacity struct {
	Working int `json:"working"`
	Spare   int `json:"spare"`
}

// Total is all of the span's capacity.
func (c Capacity) Total() int { return c.Working + c.Spare }

// ServiceChange is a service that was added or removed, or whose id, units, working
// routes or protection differ.
type ServiceChange struct {
	Kind Kind   `json:"change"`
	ID   string `json:"id,omitempty"`
	// OldID is set if the service had another id.
	OldID    string `json:"old_id,omitempty"`
	From     string `json:"from"`
	To       string `json:"to"`
	OldUnits int    `json:"old_units"`
	NewUnits int    `json:"new_units"`
	// Rerouted counts the units that both designs carry, but on other working routes.
	Rerouted int `json:"rerouted_units"`
	// OldProtection and NewProtection are in words, such as "1+1" or "gold".
	OldProtection string `json:"old_protection,omitempty"`
	NewProtection string `json:"new_protection,omitempty"`
}

// Compare lists what differs between two verified designs.
func Compare(old, now *design.Design) (*Diff, error) {
	if err := sameMeasures(old.Network, now.Network); err != nil {
		return nil, err
	}
	old, now = old.AsBuilt(), now.AsBuilt()
	diff, renamed := &Diff{Spans: []SpanChange{}, Services: []ServiceChange{}}, map[string]string{}
	for k, was := range matchSpans(old.Network, now.Network) {
		span := now.Network.Spans[k]
		c := SpanChange{Kind: Added, ID: span.ID, From: span.From, To: span.To, New: capacityOf(now.Spans[k])}
		if was != unmatched {
			c.Kind, c.Old, renamed[old.Spans[was].ID] = Changed, capacityOf(old.Spans[was]), span.ID
			if old.Spans[was].ID != span.ID {
				c.OldID = old.Spans[was].ID
			}
		}
		if c.Bought = max(0, c.New.Total()-c.Old.Total()); c.Kind == Added || c.Old != c.New || c.OldID != "" {
			diff.Spans = append(diff.Spans, c)
		}
	}
	for k, span := range old.Network.Spans {
		if renamed[span.ID] == "" {
			diff.Spans = append(diff.Spans, SpanChange{Kind: Removed, ID: span.ID, From: span.From, To: span.To, Old: capacityOf(old.Spans[k])})
		}
	}
	diff.compareServices(old, now, renamed)
	return diff, nil
}

func capacityOf(span design.Span) Capacity { return Capacity{span.Working, span.Spare} }

func (diff *Diff) compareServices(old, now *design.Design, renamed map[string]string) {
	before, after := servicesOf(old), servicesOf(now)
	survives := make([]bool, len(before))
	for i, was := range matchServices(before, after, byLoneID(before, after)) {
		s := after[i]
		c := ServiceChange{Kind: Added, ID: s.key.id, From: s.from, To: s.to, NewUnits: s.units, NewProtection: protection(now.Model, s)}
		if was != unmatched {
			survives[was] = true
			c.Kind, c.OldUnits, c.OldProtection = Changed, before[was].units, protection(old.Model, before[was])
			c.Rerouted = rerouted(before[was], s, renamed)
			if id := before[was].key.id; id != c.ID {
				c.OldID = id
			}
		}
		if c.Kind == Added || c.OldID != "" || c.OldUnits != c.NewUnits || c.Rerouted > 0 || c.OldProtection != c.NewProtection {
			diff.Services = append(diff.Services, c)
		}
	}
	for i, s := range before {
		if !survives[i] {
			diff.Services = append(diff.Services, ServiceChange{
				Kind: Removed, ID: s.key.id, From: s.from, To: s.to, OldUnits: s.units, OldProtection: protection(old.Model, s),
			})
		}
	}
}

func rerouted(old, now service, renamed map[string]string) int {
	if len(old.routes) == 0 || len(now.routes) == 0 {
		return 0
	}
	// A route is known by its set of spans, which has no direction.
	name := func(spans []string) string { return fmt.Sprintf("%q", slices.Sorted(slices.Values(spans))) }
	onRoute, moved := map[string]int{}, min(old.units, now.units)
	for _, route := range old.routes {
		spans, _ := translate(route, route.From, renamed)
		onRoute[name(spans)] += route.Units
	}
	for _, route := range now.routes {
		stayed := min(route.Units, onRoute[name(route.Spans)])
		onRoute[name(route.Spans)] -= stayed
		moved -= stayed
	}
	return moved
}

// protection names what a service's routes have, where that can differ from
// one service to the next.
func protection(model design.Model, s service) string {
	var names []string
	for _, route := range s.routes {
		class := ""
		if model.ByClass() {
			class = route.Class.String()
		}
		names = append(names, cmp.Or(string(route.Protection), class))
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " and ")
}
