// Package restoration is what restore finds: the reaction to one failure, and what stays down.
package restoration

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/routes"
)

// The document that "restore --json" prints.
type (
	// Document is the reaction to a failure.
	Document struct {
		Failed      []string                `json:"failed"`
		Mechanism   restorability.Mechanism `json:"mechanism"`
		Working     int                     `json:"working"`
		Restored    int                     `json:"restored"`
		Unrestored  int                     `json:"unrestored"`
		Unproven    bool                    `json:"unproven,omitempty"`
		Spans       []failedSpanDocument    `json:"spans"`
		Seized      []seizureDocument       `json:"seized"`
		FailedNodes []string                `json:"failed_nodes,omitempty"`
		// DemandsDown counts each unit once, and UnitsDown is their sum. Of those,
		// UnitsAtNodes start or end at a failed node.
		DemandsDown  []study.DemandDown `json:"demands_down"`
		UnitsDown    int                `json:"units_down"`
		UnitsAtNodes int                `json:"units_at_failed_nodes"`
		// Rerouted has the new routes, where demands recover between their own ends.
		Rerouted []reroutedDocument `json:"rerouted,omitempty"`
	}
	reroutedDocument struct {
		ID   string `json:"id,omitempty"`
		From string `json:"from"`
		To   string `json:"to"`
		detourDocument
	}
	failedSpanDocument struct {
		ID         string                 `json:"id"`
		From       string                 `json:"from"`
		To         string                 `json:"to"`
		Working    int                    `json:"working"`
		Restored   int                    `json:"restored"`
		Unrestored int                    `json:"unrestored"`
		DownBy     map[networks.Class]int `json:"unrestored_by_class"`
		Severed    bool                   `json:"severed"`
		Routes     []detourDocument       `json:"routes"`
	}
	detourDocument struct {
		Class  networks.Class `json:"class"`
		Units  int            `json:"units"`
		Length float64        `json:"length"`
		Spans  []string       `json:"spans"`
		Nodes  []string       `json:"nodes"`
	}
	seizureDocument struct {
		Span  string `json:"span"`
		Units int    `json:"units"`
	}
)

// New puts a design through failures, the oldest first.
func New(ctx context.Context, d *design.Design, m restorability.Mechanism, failures []networks.Failure, o restorability.Options) (*Document, error) {
	analyzer, err := restorability.NewAnalyzer(ctx, d, o)
	if err != nil {
		return nil, err
	}
	after, err := analyzer.NewRestorer().Explain(ctx, m, failures...)
	if err != nil {
		return nil, err
	}
	g := analyzer.Graph()
	doc := &Document{Mechanism: m, DemandsDown: study.DemandsDown(after.Demands), UnitsDown: after.UnitsDown}
	doc.addSpans(d.Network, g, after.Outcome)
	for _, f := range failures {
		if f.Kind == networks.NodeLoss {
			doc.FailedNodes = append(doc.FailedNodes, f.ID)
		}
	}
	for _, down := range doc.DemandsDown {
		if down.AtSite {
			doc.UnitsAtNodes += down.Units
		}
	}
	if !study.ByDemand(d.Model) {
		return doc, nil
	}
	traffic, err := analyzer.Traffic()
	if err != nil {
		return nil, err
	}
	listed := map[string]int{}
	for _, way := range after.Recoveries {
		demand := traffic.Demands[traffic.Routes[way.Route].Demand]
		from, _ := g.Node(demand.From)
		entry := reroutedDocument{demand.ID, demand.From, demand.To, newDetour(d.Network, g, from, demand.Class, int(way.Units), way.Spans)}
		key := fmt.Sprint(traffic.Routes[way.Route].Demand, way.Spans)
		if at, seen := listed[key]; seen { // from another of the demand's working routes
			doc.Rerouted[at].Units += entry.Units
		} else {
			listed[key], doc.Rerouted = len(doc.Rerouted), append(doc.Rerouted, entry)
		}
	}
	return doc, nil
}

func (doc *Document) addSpans(n *networks.Network, g *routes.Graph, out *restorability.Outcome) {
	doc.Failed, doc.Unproven, doc.Spans, doc.Seized = append([]string{}, g.SpanIDs(out.Failed)...), out.Unproven, []failedSpanDocument{}, []seizureDocument{}
	severed := g.Severed(out.Failed...)
	for x, k := range out.Failed {
		span, down := n.Spans[k], out.Down[x].Total()
		entry := failedSpanDocument{
			ID: span.ID, From: span.From, To: span.To, Unrestored: down,
			DownBy: map[networks.Class]int{}, Severed: slices.Contains(severed, k), Routes: detoursOf(n, g, k, out.Paths),
		}
		for _, route := range entry.Routes {
			entry.Restored += route.Units
		}
		entry.Working = entry.Restored + down
		for class, units := range out.Down[x] {
			if units > 0 {
				entry.DownBy[networks.Class(class)] = units
			}
		}
		doc.Spans = append(doc.Spans, entry)
		doc.Working, doc.Restored, doc.Unrestored = doc.Working+entry.Working, doc.Restored+entry.Restored, doc.Unrestored+down
	}
	for _, s := range out.Seized {
		doc.Seized = append(doc.Seized, seizureDocument{n.Spans[s.Span].ID, s.Units})
	}
}

// detoursOf lists a failed span's paths, with like ones merged.
func detoursOf(n *networks.Network, g *routes.Graph, span int, paths []restorability.Path) []detourDocument {
	detours := []detourDocument{}
	for _, p := range paths {
		if p.Span != span {
			continue
		}
		ids := g.SpanIDs(p.Route)
		if at := slices.IndexFunc(detours, func(d detourDocument) bool { return d.Class == p.Class && slices.Equal(d.Spans, ids) }); at >= 0 {
			detours[at].Units += p.Units
			continue
		}
		from, _ := g.Ends(span)
		detours = append(detours, newDetour(n, g, from, p.Class, p.Units, p.Route))
	}
	return detours
}

// newDetour lists a route with its nodes, from the given one if it starts there.
func newDetour(n *networks.Network, g *routes.Graph, from int, class networks.Class, units int, route routes.Route) detourDocument {
	a, b := g.Ends(route[0])
	nodes := walk(g, from, route)
	for _, start := range []int{a, b} {
		if nodes == nil {
			nodes = walk(g, start, route)
		}
	}
	doc := detourDocument{Class: class, Units: units, Length: study.WithoutFloatNoise(g.Length(route...)), Spans: g.SpanIDs(route)}
	for _, node := range nodes {
		doc.Nodes = append(doc.Nodes, n.Nodes[node].ID)
	}
	return doc
}

// walk returns the nodes of a route, or nil if it does not start at from.
func walk(g *routes.Graph, from int, route routes.Route) []int {
	nodes := []int{from}
	for _, k := range route {
		if a, b := g.Ends(k); from != a && from != b {
			return nil
		}
		from = g.Across(k, from)
		nodes = append(nodes, from)
	}
	return nodes
}

// WhatIsDown ends a line on a failed span with its losses by class, if it has any.
func (s failedSpanDocument) WhatIsDown() string {
	var parts []string
	for _, class := range networks.Classes() {
		if units := s.DownBy[class]; units > 0 {
			parts = append(parts, fmt.Sprintf("%s %v", words.Number(units), class))
		}
	}
	switch {
	case len(parts) == 0:
		return ""
	case s.Severed:
		return "; down: " + strings.Join(parts, ", ") + ", since no route joins its ends"
	}
	return "; down: " + strings.Join(parts, ", ")
}
